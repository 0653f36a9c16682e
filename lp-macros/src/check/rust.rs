//! What can be told about Rust code from its tokens: the names it binds and the names it reads.

use proc_macro2::Delimiter;

use crate::token::{Kind, Token, starts_with};

/// Visits every word, including the name glued to a number.
pub fn each_word(tokens: &[Token], visit: &mut dyn FnMut(&str)) {
    for token in tokens {
        match &token.kind {
            Kind::Group(_, inner) => each_word(inner, visit),
            _ => token.mentioned_name().into_iter().for_each(&mut *visit),
        }
    }
}

/// Whether the word at this position stands for a value, not a field, function, type or the like.
fn is_value(tokens: &[Token], at: usize) -> bool {
    let (before, after) = (&tokens[..at], &tokens[at + 1..]);
    let ends_with = |operator: &str| {
        starts_with(&before[before.len().saturating_sub(operator.len())..], operator)
    };
    let is_member = (ends_with(".") && !ends_with("..")) || ends_with("::") || ends_with("'");
    let is_head = starts_with(after, ":")
        || (starts_with(after, "!") && !starts_with(after, "!="))
        || after.first().is_some_and(|next| next.inside(Delimiter::Parenthesis).is_some());
    !is_member && !is_head && !before.last().is_some_and(|previous| previous.is_word("as"))
}

/// The names that a pattern binds.
pub fn pattern_names(pattern: &[Token]) -> Vec<&Token> {
    let mut names = Vec::new();
    for (at, token) in pattern.iter().enumerate() {
        let is_struct =
            || pattern.get(at + 1).is_some_and(|t| t.inside(Delimiter::Brace).is_some());
        match &token.kind {
            Kind::Group(_, inner) => names.extend(pattern_names(inner)),
            Kind::Word(word) if ["_", "mut", "ref", "true", "false"].contains(&&**word) => {}
            Kind::Word(_) if is_value(pattern, at) && !is_struct() => names.push(token),
            _ => {}
        }
    }
    names
}

/// The names that closures, `let`s, loops and `match` arms in the code may bind.
///
/// It errs towards too many, which only leaves a mistake for rustc to report in its own words.
pub fn bound_names(code: &[Token]) -> Vec<String> {
    let mut names = Vec::new();
    for (at, token) in code.iter().enumerate() {
        let after = &code[at + 1..];
        let up_to = |is_end: &dyn Fn(&Token) -> bool| {
            &after[..after.iter().position(is_end).unwrap_or(after.len())]
        };
        let starts_closure =
            || at == 0 || code[at - 1].is_word("move") || ",=".chars().any(|c| code[at - 1].is(c));
        let pattern = match &token.kind {
            Kind::Group(_, inner) if at >= 2 && code[at - 2].is_word("matches") => {
                inner.splitn(2, |token| token.is(',')).nth(1).unwrap_or_default()
            }
            Kind::Group(_, inner) => {
                names.extend(bound_names(inner));
                continue;
            }
            Kind::Punct('|', _) if starts_closure() => up_to(&|token| token.is('|')),
            Kind::Word(word) if word == "let" => up_to(&|token| token.is('=') || token.is(';')),
            Kind::Word(word) if word == "for" => up_to(&|token| token.is_word("in")),
            Kind::Punct('=', _) if starts_with(&code[at..], "=>") => {
                code[..at].rsplit(|token| token.is(',')).next().unwrap_or_default()
            }
            _ => continue,
        };
        each_word(pattern, &mut |word| names.push(word.to_owned()));
    }
    names
}

/// The words that read a value. A name alone in braces is left out: that always means Rust's.
pub fn value_names<'a>(code: &'a [Token], names: &mut Vec<&'a Token>) {
    for (at, token) in code.iter().enumerate() {
        match &token.kind {
            Kind::Group(Delimiter::Brace, inner) => argument_names(inner, names),
            Kind::Group(_, inner) => value_names(inner, names),
            Kind::Word(_) if is_value(code, at) => names.push(token),
            Kind::Literal(_) if token.mentioned_name().is_some() => names.push(token),
            _ => {}
        }
    }
}

/// The words that read a value inside the calls and indices of the code.
pub fn argument_names<'a>(code: &'a [Token], names: &mut Vec<&'a Token>) {
    for (at, token) in code.iter().enumerate() {
        let Kind::Group(delimiter, inner) = &token.kind else { continue };
        let is_applied = at > 0 && !matches!(code[at - 1].kind, Kind::Punct(..));
        match delimiter {
            Delimiter::Parenthesis | Delimiter::Bracket if is_applied => value_names(inner, names),
            _ => argument_names(inner, names),
        }
    }
}
