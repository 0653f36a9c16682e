//! A constraint's label, and the sides of one comparison.

use super::cursor::Parser;
use super::keyword::{Section, is_juxtaposed};
use super::operator::{
    has_clauses, is_soft_label, is_strict, label_length, operator, weight_length,
};
use crate::ast::{Claim, Comparison, Constraint, Declared, Expr, Operator, Softness};
use crate::token::{Extent, starts_with};

impl Parser<'_> {
    pub(super) fn constraint(&mut self, section: Section) -> Constraint {
        let start = self.at;
        let (softness, (label, is_sound)) =
            self.soft_label().unwrap_or_else(|| (Softness::Hard, self.label()));
        let claim = if is_sound {
            self.claim(section)
        } else {
            let skipped = std::mem::replace(&mut self.at, self.tokens.len());
            Claim::unreadable(&self.tokens[skipped..])
        };
        Constraint { label, softness, claim, extent: self.since(start) }
    }

    /// Reads `soft`, a label and perhaps a weight, if `soft` is a keyword here.
    fn soft_label(&mut self) -> Option<(Softness, (Option<Declared>, bool))> {
        let [soft, next, ..] = self.rest() else { return None };
        if !is_soft_label(self.rest()) {
            if !soft.is_word("soft") || !is_juxtaposed(next) {
                return None;
            }
            self.error(soft.extent(), "a soft constraint needs a label, by which its miss is read; write `soft name: ...`");
            self.at += 1;
            return Some((Softness::Soft(None), (None, false)));
        }
        self.at += 1;
        let (label, mut weight) = (self.declared(), None);
        if let Some(length) = weight_length(self.rest()) {
            let (keyword, written) = (self.rest()[0].extent(), &self.rest()[1..length]);
            weight = Some(Box::new(self.whole_expression(written, keyword)));
            self.at += length;
        }
        self.eat(':');
        let is_sound = label.is_ok();
        Some((Softness::Soft(weight), (label.ok(), is_sound)))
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
        while let Some(((written, comparator, complaint), length)) = operator(self.rest()) {
            if starts_with(self.rest(), "<=>") || self.is_at_implication(&first, &comparisons) {
                break;
            }
            if let Some(previous) = comparisons.last_mut() {
                previous.line_end = self.line_end(side_range);
            }
            let operator = Operator {
                comparator,
                is_strict: is_strict(written),
                extent: Extent::of(&self.rest()[..length]),
            };
            self.at += length;
            if let Some(complaint) = complaint {
                self.error(operator.extent, complaint);
            }
            let side_start = self.at;
            let mut side = self.expression_or_skip();
            side_range = side_start..self.at;
            if complaint.is_some() && operator.is_strict {
                side = Expr::unreadable(&self.tokens[side_range.clone()]);
            }
            comparisons.push(Comparison { operator, side, line_end: None });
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
