//! The patterns that `lp_const!` matches itself: whole numbers, their ranges, names and tuples.

use proc_macro2::Delimiter;

use crate::rust;
use crate::token::{self, Token};

/// Data that a pattern can take apart.
pub enum Value {
    Whole(i64),
    Tuple(Vec<Value>),
}

/// Whether a value fits, or `None` if the pattern is of another kind. Its names go to `bound`.
pub fn matches(pattern: &[Token], value: &Value, bound: &mut Vec<(String, i64)>) -> Option<bool> {
    let (pattern, outer) = (token::unwrapped(pattern), bound.len());
    if pattern.iter().any(|token| token.is('|')) {
        for case in pattern.split(|token| token.is('|')).filter(|case| !case.is_empty()) {
            if matches(case, value, bound)? {
                return Some(true);
            }
            bound.truncate(outer);
        }
        return Some(false);
    }
    match (pattern, value) {
        ([only], _) if only.is_word("_") => Some(true),
        (_, Value::Tuple(values)) => {
            let parts = rust::tuple_parts(pattern).filter(|parts| parts.len() == values.len())?;
            let mut is_match = true;
            for (part, value) in parts.into_iter().zip(values) {
                is_match &= matches(part, value, bound)?;
            }
            Some(is_match)
        }
        ([only], _) if only.inside(Delimiter::Parenthesis).is_some() => {
            matches(only.inside(Delimiter::Parenthesis)?, value, bound)
        }
        ([name, at, rest @ ..], _) if at.is('@') => {
            Some(matches(std::slice::from_ref(name), value, bound)? & matches(rest, value, bound)?)
        }
        (_, &Value::Whole(whole)) => matches_whole(pattern, whole, bound),
    }
}

fn matches_whole(pattern: &[Token], whole: i64, bound: &mut Vec<(String, i64)>) -> Option<bool> {
    let literal = |code: &[Token]| token::signed_literal(code)?.to_i64();
    if let Some((start, is_inclusive, end)) = rust::split_at_dots(pattern) {
        let is_above = start.is_empty() || literal(start)? <= whole;
        let is_below =
            end.is_empty() || whole < literal(end)? || (is_inclusive && whole == literal(end)?);
        return Some(is_above && is_below);
    }
    match pattern {
        [only] if only.is_word("true") || only.is_word("false") => {
            Some(only.is_word("true") == (whole != 0))
        }
        // A name in capitals is a constant, which a macro cannot see.
        [only] if only.name().is_some_and(|name| !name.starts_with(char::is_uppercase)) => {
            bound.push((only.name()?.to_owned(), whole));
            Some(true)
        }
        _ => Some(literal(pattern)? == whole),
    }
}
