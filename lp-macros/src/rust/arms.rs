//! The arms of a `match`, whose bodies may be algebra or constraints and so no Rust.

use proc_macro2::Delimiter;

use super::delimit::{
    expression_length, is_expression, match_length, operand_length, pattern_length, split_commas,
};
use crate::token::{self, Token, starts_with};

/// `match subject { .. }`, whatever its arms hold.
pub struct Match<'a> {
    pub subject: &'a [Token],
    pub arms: Vec<Arm<'a>>,
    pub length: usize,
}

pub struct Arm<'a> {
    /// The pattern with its guard.
    pub head: &'a [Token],
    /// With its braces, if it has any.
    pub written: &'a [Token],
}

impl<'a> Arm<'a> {
    /// The body without its braces.
    pub fn body(&self) -> &'a [Token] {
        match self.written {
            [only] => only.inside(Delimiter::Brace).unwrap_or(self.written),
            _ => self.written,
        }
    }
}

/// Reads a `match` that begins with the first token, if it has arms and their heads are Rust.
pub fn match_arms(tokens: &[Token]) -> Option<Match<'_>> {
    let length = match_length(tokens)?;
    let (mut rest, mut arms) = (tokens[length - 1].inside(Delimiter::Brace)?, Vec::new());
    while !rest.is_empty() {
        let (arm, after) = first_arm(rest)?;
        arms.push(arm);
        rest = after;
    }
    (!arms.is_empty()).then_some(Match { subject: &tokens[1..length - 1], arms, length })
}

/// If a `match` at the start is no Rust for the form of an arm, where that arm begins.
pub fn malformed_arm(tokens: &[Token]) -> Option<&Token> {
    let code = &tokens[..match_length(tokens)?];
    let mut rest = code.last()?.inside(Delimiter::Brace)?;
    while let Some((_, after)) = first_arm(rest) {
        rest = after;
    }
    rest.first().filter(|_| !is_expression(code))
}

/// The arm at the start, and what follows its comma.
pub fn first_arm(tokens: &[Token]) -> Option<(Arm<'_>, &[Token])> {
    let (head, after) = tokens.split_at(head_length(tokens)?);
    let (written, after) = after[2..].split_at(body_length(&after[2..])?);
    let has_comma = after.first().is_some_and(|next| next.is(','));
    Some((Arm { head, written }, &after[usize::from(has_comma)..]))
}

/// The pattern of an arm's head, and its guard if it has one.
pub fn split_guard(head: &[Token]) -> (&[Token], Option<&[Token]>) {
    match head.iter().position(|token| token.is_word("if")) {
        Some(at) => (&head[..at], Some(&head[at + 1..])),
        None => (head, None),
    }
}

/// The number of tokens before the first `=>`, if they are a pattern and perhaps a guard.
fn head_length(tokens: &[Token]) -> Option<usize> {
    let length = (0..tokens.len()).find(|&at| starts_with(&tokens[at..], "=>"))?;
    let (pattern, guard) = split_guard(&tokens[..length]);
    let is_sound = pattern_length(pattern).is_ok_and(|length| length == pattern.len())
        && guard.is_none_or(|guard| expression_length(guard).is_ok_and(|end| end == guard.len()));
    is_sound.then_some(length)
}

fn body_length(tokens: &[Token]) -> Option<usize> {
    let first = tokens.first()?;
    let block = match first.word() {
        Some("if" | "match") => operand_length(tokens),
        Some("for") => tokens.iter().position(Token::is_block).map_or(0, |at| at + 1),
        _ => usize::from(first.is_block()),
    };
    // As in Rust, no comma is needed after a block.
    if block > 0 && head_length(&tokens[block..]).is_some() {
        return Some(block);
    }
    Some(split_commas(tokens)[0].len()).filter(|&length| length > 0)
}

/// Whether code is a `return` or a panic, and so has no value.
pub fn diverges(code: &[Token]) -> bool {
    const PANICS: [&str; 4] = ["panic", "todo", "unimplemented", "unreachable"];
    match token::unwrapped(code) {
        [name, bang, _] if bang.is('!') => PANICS.iter().any(|panic| name.is_word(panic)),
        [first, next, ..] => first.is_word("return") && next.word().is_some(),
        _ => false,
    }
}
