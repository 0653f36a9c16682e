//! Recognising the words that begin a statement, also when misspelt. None of them is reserved.

use proc_macro2::Delimiter;

use super::operator::{holds_claim, is_soft_label, label_length, operator};
use crate::rust;
use crate::spelling::intended_keyword;
use crate::token::{self, Token, starts_with_colon};

/// How far into a model a statement stands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Section {
    Declarations,
    Objective,
    Constraints,
}

#[derive(Clone, Copy)]
pub enum Keyword {
    Extend,
    Use,
    Tolerance,
    Var,
    Let,
    Then,
    Objective { maximize: bool },
    SubjectTo,
}

const OBJECTIVES: [&str; 4] = ["maximize", "minimize", "maximise", "minimise"];

/// Whether the tokens begin with a keyword in a way that no expression does.
pub fn is_unmistakable(tokens: &[Token]) -> bool {
    let [first, second, ..] = tokens else { return false };
    match first.word() {
        Some("let") => true,
        Some("soft") => is_soft_label(tokens),
        Some("subject") => second.is_word("to"),
        Some("var" | "extend" | "use" | "tolerance") => is_juxtaposed(second),
        Some("then") => second.word().is_some_and(|word| OBJECTIVES.contains(&word)),
        Some(word) => OBJECTIVES.contains(&word) && is_juxtaposed(second),
        None => false,
    }
}

/// Whether an objective's keyword opens a line here, whatever follows it.
pub fn opens_objective_line(tokens: &[Token], at: usize) -> bool {
    let [.., previous, next] = tokens.get(..=at).unwrap_or_default() else { return false };
    next.word().is_some_and(|word| OBJECTIVES.contains(&word))
        && token::line(next.span()) > token::line(previous.span())
}

/// Whether a token cannot follow a name in an expression.
pub fn is_juxtaposed(token: &Token) -> bool {
    token.is_literal()
        || token.word().is_some_and(|word| !["as", "for", "if", "in"].contains(&word))
        || token.inside(Delimiter::Brace).is_some()
        || token.inside(Delimiter::None).is_some()
}

fn has_comparison(tokens: &[Token]) -> bool {
    let end = (1..tokens.len())
        .find(|&at| is_unmistakable(&tokens[at..]) || label_length(&tokens[at..]).is_some())
        .unwrap_or(tokens.len());
    holds_claim(&tokens[..end])
}

/// The keyword meant, its right spelling, and the number of tokens that stand for it.
pub fn recognise(tokens: &[Token], section: Section) -> Option<(Keyword, &'static str, usize)> {
    let (first, after) = tokens.split_first()?;
    let word = first.word()?;
    let stands_apart = after.first().is_some_and(is_juxtaposed);
    // A struct literal such as `Max { a: 1 }.a` is an operand.
    if after.first().is_some_and(Token::is_block)
        && rust::operand_length(tokens) > 1
        && !is_unmistakable(tokens)
    {
        return None;
    }
    if word == "let" {
        return Some((Keyword::Let, "let", 1));
    }
    if word == "var" && (stands_apart || after.is_empty()) {
        return Some((Keyword::Var, "var", 1));
    }
    let is_statement =
        || stands_apart || (label_length(tokens).is_none() && !has_comparison(tokens));
    match word {
        "extend" if is_statement() => return Some((Keyword::Extend, "extend", 1)),
        "use" if stands_apart => return Some((Keyword::Use, "use", 1)),
        "tolerance" if is_statement() => return Some((Keyword::Tolerance, "tolerance", 1)),
        "then" if stands_apart => return Some((Keyword::Then, "then", 1)),
        _ => {}
    }
    if let Some(length) = heading_length(tokens, section) {
        return Some((Keyword::SubjectTo, "subject to", length));
    }
    let exact = OBJECTIVES.into_iter().find(|objective| *objective == word);
    let is_expected = exact.is_some()
        && section == Section::Declarations
        && (operator(after).is_none() || rust::operand_length(after) > 0)
        && label_length(tokens).is_none();
    // Followed by an operator, the word may be a variable at the start of a constraint.
    if !stands_apart && !is_expected && has_comparison(tokens) {
        return None;
    }
    if let Some(spelling) = exact.or_else(|| {
        let is_possible = stands_apart || section < Section::Constraints;
        intended_keyword(word, &OBJECTIVES[..2]).filter(|_| is_possible)
    }) {
        return Some((Keyword::Objective { maximize: spelling.starts_with("max") }, spelling, 1));
    }
    let is_before_name = stands_apart && after[0].word().is_some();
    match intended_keyword(word, &["var", "let", "extend", "tolerance"]).filter(|_| stands_apart)? {
        "tolerance" => Some((Keyword::Tolerance, "tolerance", 1)),
        _ if !is_before_name => None,
        "extend" => Some((Keyword::Extend, "extend", 1)),
        "var" => Some((Keyword::Var, "var", 1)),
        _ => Some((Keyword::Let, "let", 1)),
    }
}

/// The number of tokens that stand for `subject to`, rightly spelt or not.
fn heading_length(tokens: &[Token], section: Section) -> Option<usize> {
    let lowercase = |at: usize| tokens.get(at).and_then(Token::word).map(str::to_lowercase);
    let is_dot = |at: usize| tokens.get(at).is_some_and(|token| token.is('.'));
    if tokens[0].is_word("subject") && tokens.get(1).is_some_and(|next| next.is_word("to")) {
        return Some(2);
    }
    let first = lowercase(0)?;
    if first == "s" && is_dot(1) && lowercase(2).is_some_and(|t| t == "t") && is_dot(3) {
        return (section < Section::Constraints).then_some(4);
    }
    let is_like_subject = intended_keyword(&first, &["subject"]).is_some();
    let second = lowercase(1).unwrap_or_default();
    let is_like_to = ["to", "too", "ot", "t", "tp", "ti", "two"].contains(&&*second);
    if (is_like_subject && is_like_to) || (first == "such" && second == "that") {
        return Some(2);
    }
    let is_heading = is_like_subject || ["st", "constraints", "where"].contains(&&*first);
    let stands_apart = match &tokens[1..] {
        [] => true,
        // After a colon a label is no heading, but a second label shows that it was one.
        after if starts_with_colon(after) => label_length(&after[1..]).is_some(),
        [next, ..] => is_juxtaposed(next),
    };
    (is_heading && stands_apart && section < Section::Constraints).then_some(1)
}
