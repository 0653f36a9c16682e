//! Matching the indices of a reference with the loops of its family.

use proc_macro2::Delimiter;

use super::state::Checker;
use crate::ast::Clause;
use crate::linear::{Key, SymbolId};
use crate::rust::{self, split_commas, tuple_parts};
use crate::token::{self, Extent, Token};

/// The longest tuple that the run-time support can look up.
const MOST_INDICES: usize = 8;

const MISSING_INDEX: &str = "an index is missing before a comma";

impl Checker<'_> {
    pub(super) fn key(
        &self,
        id: SymbolId,
        brackets: Option<&[Token]>,
    ) -> Result<Option<Key>, String> {
        let name = &self.model.symbols[id].name;
        let loops = loops(self.facts[id].clauses);
        let mut given: Vec<Key> =
            split_commas(brackets.unwrap_or_default()).into_iter().map(index).collect();
        if loops.is_empty() {
            return match brackets {
                None => Ok(None),
                Some(_) => Err(format!(
                    "`{name}` takes no index; to make it a family, declare it as `{name}[i in ...]`"
                )),
            };
        }
        if given.iter().any(|key| matches!(key, Key::Rust(code) if code.is_empty())) {
            return Err(MISSING_INDEX.to_owned());
        }
        if brackets.unwrap_or_default().iter().any(|token| token.is_word("in")) {
            return Err(format!(
                "`in` only declares an index; to add up a family, write `sum({name}[i] for i in ...)`"
            ));
        }
        if let [Key::Tuple(parts)] = &mut given[..] {
            given = std::mem::take(parts);
        }
        let widths =
            || loops.iter().map(|(pattern, _)| tuple_parts(pattern).map_or(1, |p| p.len()));
        match (given.len(), &loops[..]) {
            (1, [_]) => Ok(given.pop()),
            (1, _) if self.may_be_whole_key(&given[0], &loops) => Ok(given.pop()),
            (count, _) if count == loops.len() => Ok(Some(Key::Tuple(given))),
            // Only rustc knows whether the items are tuples.
            (2.., [(_, iterable)]) if rust::split_range(iterable).is_none() => {
                Ok(Some(Key::Tuple(given)))
            }
            (count, _) if count == widths().sum::<usize>() => {
                let mut given = given.into_iter();
                let groups = widths().filter_map(|width| match width {
                    1 => given.next(),
                    _ => Some(Key::Tuple(given.by_ref().take(width).collect())),
                });
                Ok(Some(Key::Tuple(groups.collect())))
            }
            (count, _) => {
                let patterns: Vec<_> = loops.iter().map(|(p, _)| token::quoted(p)).collect();
                let wanted = if loops.len() == 1 { "index" } else { "indices" };
                Err(format!(
                    "`{name}` takes {} {wanted}, not {count}; write `{name}[{}]`",
                    loops.len(),
                    patterns.join(", ")
                ))
            }
        }
    }

    /// Whether a lone index may hold the tuple for all of a family's loops, which rustc then checks.
    fn may_be_whole_key(&self, key: &Key, loops: &[(&[Token], &[Token])]) -> bool {
        let Key::Rust(code) = key else { return false };
        let code = &code[code.iter().take_while(|token| token.is('*') || token.is('&')).count()..];
        match code {
            [only] if only.inside(Delimiter::Parenthesis).is_some() => {
                matches!(index(code), Key::Tuple(parts) if parts.len() == loops.len())
            }
            [only] => only.name().is_some_and(|name| {
                let index = self.index(name);
                let is_like = |(pattern, iterable): &(&[Token], &[Token])| {
                    token::text(pattern) == name
                        || index.is_some_and(|index| index.iterable == token::text(iterable))
                };
                !index.is_some_and(|index| index.is_number) && !loops.iter().any(is_like)
            }),
            _ => token::is_postfix(code) && !code.iter().any(|token| token.is(':')),
        }
    }

    /// Whether a family's keys are short enough.
    pub(super) fn check_key_size(&mut self, clauses: &[Clause]) -> bool {
        let loops = loops(clauses);
        let wide = loops.iter().find(|(pattern, _)| {
            tuple_parts(pattern).is_some_and(|parts| parts.len() > MOST_INDICES)
        });
        let Some((pattern, _)) = loops.get(MOST_INDICES).or(wide) else { return true };
        let message =
            format!("a key has at most {MOST_INDICES} parts; group some of them in a struct");
        self.error(Extent::of(pattern), message);
        false
    }
}

/// The pattern and the iterable of each loop.
fn loops(clauses: &[Clause]) -> Vec<(&[Token], &[Token])> {
    (clauses.iter())
        .filter_map(|clause| match clause {
            Clause::For { pattern, iterable } => Some((&pattern[..], &iterable[..])),
            Clause::If(_) => None,
        })
        .collect()
}

/// The first `_` that stands for an index, or for a part of one.
pub(super) fn wildcard(indices: &[Token]) -> Option<&Token> {
    indices.split(|token| token.is(',')).find_map(|index| match token::unwrapped(index) {
        [only] if only.is_word("_") => Some(only),
        [only] => {
            only.inside(Delimiter::Parenthesis).filter(|inner| inner.len() > 1).and_then(wildcard)
        }
        _ => None,
    })
}

/// The indices as they stand, for a family whose loops are not known.
pub(super) fn written_key(indices: &[Token]) -> Result<Key, String> {
    let mut parts = split_commas(indices);
    match parts.len() {
        _ if parts.iter().any(|part| part.is_empty()) => Err(MISSING_INDEX.to_owned()),
        1 => Ok(index(parts.remove(0))),
        _ => Ok(Key::Tuple(parts.into_iter().map(index).collect())),
    }
}

/// Takes a written tuple apart, so that each part can be borrowed.
fn index(code: &[Token]) -> Key {
    let parts = match token::unwrapped(code) {
        [only] if only.is_word("_") => return Key::Wild,
        [only] => only.inside(Delimiter::Parenthesis).map(split_commas).unwrap_or_default(),
        _ => Vec::new(),
    };
    match parts.len() {
        2..=MOST_INDICES if parts.iter().all(|part| !part.is_empty()) => {
            Key::Tuple(parts.into_iter().map(index).collect())
        }
        _ => Key::Rust(code.to_vec()),
    }
}
