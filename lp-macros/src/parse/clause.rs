//! The `pattern in iterable` and `if condition` clauses of families and sums.

use super::{Parser, literal};
use crate::ast::Clause;
use crate::diagnostic::{Extent, Reported};
use crate::token::{self, Kind, Token};

impl Parser<'_> {
    /// Reads clauses, which a `,` or a `for` separates. `around` is blamed if there are none.
    pub(super) fn clauses(
        &mut self,
        mut tokens: &[Token],
        around: Extent,
    ) -> Result<Vec<Clause>, Reported> {
        let mut clauses = Vec::new();
        while let [first, after @ ..] = tokens {
            if first.is(',') && !clauses.is_empty() {
                tokens = after;
                continue;
            }
            let is_condition = first.is_word("if") && !clauses.is_empty();
            let body = if is_condition || first.is_word("for") { after } else { tokens };
            let length = clause_length(body);
            let (clause, extent) = (&body[..length], Extent::of(&tokens[..1]));
            clauses.push(match clause {
                [] if is_condition => return Err(self.error(extent, "`if` needs a condition")),
                [] => return Err(self.error(extent, EXPECTED_CLAUSE)),
                _ if is_condition => Clause::If(clause.to_vec()),
                _ => self.iteration(clause)?,
            });
            tokens = &body[length..];
        }
        if clauses.is_empty() { Err(self.error(around, EXPECTED_CLAUSE)) } else { Ok(clauses) }
    }

    fn iteration(&mut self, tokens: &[Token]) -> Result<Clause, Reported> {
        let keyword = tokens.iter().position(|token| token.is_word("in"));
        let Some(at) = keyword.filter(|&at| at > 0 && at + 1 < tokens.len()) else {
            return Err(self.error(Extent::of(tokens), EXPECTED_CLAUSE));
        };
        let (pattern, iterable) = (&tokens[..at], &tokens[at + 1..]);
        if let Some(stray) = stray_word(iterable) {
            let message = "expected `for` before another index, or `if` before a condition";
            return Err(self.error(stray.extent(), message));
        }
        if let Some(complaint) = range_complaint(iterable) {
            return Err(self.error(Extent::of(iterable), complaint));
        }
        Ok(Clause::For { pattern: pattern.to_vec(), iterable: iterable.to_vec() })
    }
}

const EXPECTED_CLAUSE: &str = "expected an index with what it runs over, as in `i in 0..n`";

fn clause_length(tokens: &[Token]) -> usize {
    // An `if` where an expression begins is Rust's own.
    let is_separator = |at: usize| {
        let is_after = |word| at > 0 && tokens[at - 1].is_word(word);
        tokens[at].is(',')
            || tokens[at].is_word("for")
            || (tokens[at].is_word("if") && at > 0 && !is_after("in") && !is_after("else"))
    };
    token::find(tokens, is_separator).unwrap_or(tokens.len())
}

/// A word that follows a complete operand, as `where` does in `0..n where i > 0`.
fn stray_word(iterable: &[Token]) -> Option<&Token> {
    const KEYWORDS: [&str; 9] = ["as", "const", "dyn", "else", "if", "let", "match", "move", "mut"];
    let is_keyword = |token: &Token| token.word().is_some_and(|word| KEYWORDS.contains(&word));
    let is_stray = |pair: &&[Token]| {
        !matches!(pair[0].kind, Kind::Punct(..))
            && pair[1].word().is_some()
            && !pair.iter().any(is_keyword)
    };
    // The type of a cast has a grammar of its own, as in `as &'a str`.
    let has_lifetime = iterable.iter().any(|token| token.is('\''));
    iterable.windows(2).find(is_stray).filter(|_| !has_lifetime).map(|pair| &pair[1])
}

/// What is wrong with an iterable, as far as it is a range that can be judged by its tokens.
fn range_complaint(iterable: &[Token]) -> Option<String> {
    let (start, is_inclusive, end) = token::split_range(iterable)?;
    if start.is_empty() || end.is_empty() {
        return Some("the range of an index needs both ends, as in `0..n`".to_owned());
    }
    let (first, last) = (literal::signed(start)?, literal::signed(end)?);
    // A range that merely has no items, such as `0..0`, is a fair way to write an empty sum.
    (first > last + i64::from(is_inclusive)).then(|| {
        let dots = if is_inclusive { "..=" } else { ".." };
        let (start, end) = (token::quoted(start), token::quoted(end));
        format!("this range is empty, as it runs backwards; write `{end}{dots}{start}`")
    })
}
