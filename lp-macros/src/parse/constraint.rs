//! A constraint's label, and the sides of one comparison.

use proc_macro2::Delimiter;

use super::cursor::Parser;
use super::keyword::Section;
use super::operator::{NOT_EQUAL, label_length, operator};
use crate::ast::{Claim, Comparison, Constraint, Declared, Expr};
use crate::token::{Extent, Token};

pub fn has_clauses(token: &Token) -> bool {
    token.inside(Delimiter::Bracket).is_some_and(|inner| inner.iter().any(|t| t.is_word("in")))
}

impl Parser<'_> {
    pub(super) fn constraint(&mut self, section: Section) -> Constraint {
        let start = self.at;
        let (label, is_sound) = self.label();
        let claim = if is_sound {
            self.claim(section)
        } else {
            let skipped = std::mem::replace(&mut self.at, self.tokens.len());
            Claim::unreadable(&self.tokens[skipped..])
        };
        Constraint { label, claim, extent: self.since(start) }
    }

    /// The label, and whether the names in the rest of the constraint can be understood.
    fn label(&mut self) -> (Option<Declared>, bool) {
        match self.rest() {
            rest if label_length(rest).is_some() => {
                let label = self.declared();
                self.eat(':');
                let is_sound = label.is_ok();
                (label.ok(), is_sound)
            }
            [name, indices, ..] if name.word().is_some() && has_clauses(indices) => {
                self.error(indices.extent(), "missing `:` after this label");
                (self.declared().ok(), false)
            }
            _ => (None, true),
        }
    }

    /// Reads sides and the operators between them. With no operator, it gives the one side.
    pub(super) fn sides(&mut self) -> (Expr, Vec<Comparison>) {
        let first = self.expression_or_skip();
        let start = self.at;
        let mut comparisons: Vec<Comparison> = Vec::new();
        let mut side_range = start..start;
        while let Some(((_, comparator, complaint), length)) = operator(self.rest()) {
            if self.is_at_implication(&first, &comparisons) {
                break;
            }
            if let Some(previous) = comparisons.last_mut() {
                previous.line_end = self.line_end(side_range);
            }
            let operator = Extent::of(&self.rest()[..length]);
            self.at += length;
            if let Some(complaint) = complaint {
                self.error(operator, complaint);
            }
            let side_start = self.at;
            let mut side = self.expression_or_skip();
            side_range = side_start..self.at;
            if complaint == Some(NOT_EQUAL) {
                side = Expr::unreadable(&self.tokens[side_range.clone()]);
            }
            comparisons.push(Comparison { comparator, operator, side, line_end: None });
        }
        (first, comparisons)
    }

    pub(super) fn no_comparison(&mut self, expression: Extent, section: Section) {
        const ADD_ONE: &str = "this constraint has no comparison; add `<=`, `>=` or `==`";
        if self.rest().is_empty() || self.is_at_statement() {
            match section {
                Section::Declarations => self.error(
                    expression,
                    format!("{ADD_ONE}, or write `maximize` or `minimize` before an objective"),
                ),
                _ => self.error(expression, ADD_ONE),
            };
        } else {
            match self.rest() {
                [next, ..] if next.is_word("in") => self.error(
                    next.extent(),
                    "`in` belongs in a `var` statement; as a constraint, write `lo <= x <= hi`",
                ),
                _ => self.unexpected(),
            };
            self.skip_to_next_statement();
        }
    }
}
