//! The `pattern in iterable` and `if condition` clauses of families, sums and blocks.

use super::cursor::Parser;
use crate::ast::Clause;
use crate::diagnostic::Reported;
use crate::rust;
use crate::token::{self, Extent, Token};

const EXPECTED_CLAUSE: &str = "expected an index with what it runs over, as in `i in 0..n`";

/// How syn finds the end of an iterable or a condition.
type Delimit = fn(&[Token]) -> syn::Result<usize>;

impl Parser<'_> {
    /// Reads tokens that are nothing but clauses. `around` is blamed if there are none.
    pub(super) fn all_clauses(
        &mut self,
        tokens: &[Token],
        around: Extent,
    ) -> Result<Vec<Clause>, Reported> {
        if tokens.is_empty() {
            return Err(self.error(around, EXPECTED_CLAUSE));
        }
        let mut parser = self.within(tokens);
        let clauses = parser.clauses(rust::expression_length)?;
        match parser.peek() {
            None => Ok(clauses),
            Some(stray) => Err(parser.error(stray.extent(), STRAY_WORD)),
        }
    }

    /// Reads clauses, which a `,`, a `for` or an `if` separates, as far as they go.
    pub(super) fn clauses(&mut self, delimit: Delimit) -> Result<Vec<Clause>, Reported> {
        let mut clauses = Vec::new();
        loop {
            let has_comma = !clauses.is_empty() && self.eat(',');
            if !clauses.is_empty() && self.is_at_word("if") {
                self.at += 1;
                if self.rest().is_empty() {
                    return Err(self.error(self.previous(), "`if` needs a condition"));
                }
                clauses.push(Clause::If(self.rust_code(delimit(self.rest()))?.to_vec()));
            } else if clauses.is_empty()
                || self.is_at_word("for")
                || (has_comma && self.peek().is_some())
            {
                self.at += usize::from(self.is_at_word("for"));
                clauses.push(self.iteration(delimit)?);
            } else {
                return Ok(clauses);
            }
        }
    }

    fn iteration(&mut self, delimit: Delimit) -> Result<Clause, Reported> {
        let rest = self.rest();
        let has_iterable = |&end: &usize| end + 1 < rest.len() && rest[end].is_word("in");
        let Some(end) = rust::pattern_length(rest).ok().filter(has_iterable) else {
            let clause =
                rust::split_commas(rest).first().map_or(self.here(), |clause| Extent::of(clause));
            return Err(self.error(clause, EXPECTED_CLAUSE));
        };
        self.at += end + 1;
        let iterable = self.rust_code(delimit(self.rest()))?;
        if let Some(complaint) = range_complaint(iterable) {
            return Err(self.error(Extent::of(iterable), complaint));
        }
        Ok(Clause::For { pattern: rest[..end].to_vec(), iterable: iterable.to_vec() })
    }
}

pub(super) const STRAY_WORD: &str =
    "expected `for` before another index, or `if` before a condition";

/// What is wrong with an iterable, as far as it is a range that can be judged by its tokens.
fn range_complaint(iterable: &[Token]) -> Option<String> {
    let (start, is_inclusive, end) = rust::split_range(iterable)?;
    if start.is_empty() || end.is_empty() {
        return Some("the range of an index needs both ends, as in `0..n`".to_owned());
    }
    let (first, last) = (token::signed_literal(start)?, token::signed_literal(end)?);
    // A range that merely has no items, such as `0..0`, is a fair way to write an empty sum.
    (first > &last + i64::from(is_inclusive)).then(|| {
        let least = last + i64::from(!is_inclusive);
        format!(
            "this range is empty, as it runs backwards; to count from {first} down to {least}, \
             write `({least}..={first}).rev()`"
        )
    })
}
