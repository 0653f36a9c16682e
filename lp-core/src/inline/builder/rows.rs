//! Making what was gathered a constraint.

use std::mem::replace;

use super::scalar::ZERO;
use super::state::Builder;
use crate::__private::fault::{Cause, Place};
use crate::model::{Bounds, Claim, Expression, Relation, checked_weight};
use crate::number::{Flaw, Rational, Scalar};

/// How the two sides of a constraint compare.
#[derive(Clone, Copy)]
pub enum Comparator {
    /// `<=`
    AtMost,
    /// `>=`
    AtLeast,
    /// `==`
    Equal,
}

impl Comparator {
    pub(super) fn relation(self) -> Relation {
        match self {
            Self::AtMost => Relation::AtMost,
            Self::AtLeast => Relation::AtLeast,
            Self::Equal => Relation::Equal,
        }
    }
}

/// A constraint of literals: its terms as for [`Builder::literal_terms`], and the numerator and
/// denominator of its right-hand side.
pub struct LiteralRow(pub &'static [i64], pub Comparator, pub i64, pub i64);

impl Builder {
    /// Begins a statement that makes any number of constraints.
    pub fn open_block(&mut self) {
        self.notes.get_or_insert_default().blocks.push(Vec::new());
    }

    /// Announces a label of the open block.
    pub fn add_label(&mut self, name: &'static str) {
        self.notes.get_or_insert_default().labels.push((name, Vec::new()));
    }

    /// Gives the next constraint a label, by its number among those announced.
    pub fn under_label(&mut self, label: usize) {
        let row = self.next_row();
        self.notes.get_or_insert_default().labels[label].1.push(row);
    }

    /// Notes the line in the source of the next constraint of the open block.
    pub fn at_line(&mut self, line: u32) {
        if let Some(lines) = self.notes.as_mut().and_then(|notes| notes.blocks.last_mut()) {
            lines.push(line);
        }
    }

    /// Compares what was gathered, which is the left side less the right, with zero.
    pub fn finish_row(&mut self, comparator: Comparator) {
        if self.has_calls() {
            let claim = Claim::compare(self.take_expression(), comparator.relation());
            return self.finish_rule(claim);
        }
        match self.constant.as_small() {
            Some((numerator, denominator)) => {
                self.constant = ZERO;
                self.push_small_side(comparator, -numerator, denominator);
            }
            None => {
                let (relation, side) = (comparator.relation(), -replace(&mut self.constant, ZERO));
                self.push_row(relation, Bounds::from_right_side(relation, side));
            }
        }
    }

    /// Holds what was gathered between two constants.
    pub fn finish_between(&mut self, lower: Scalar, upper: Scalar) {
        if self.has_calls() {
            let [lower, upper] = [lower, upper].map(Expression::of_scalar);
            let claim = Claim::between(lower, self.take_expression(), upper);
            return self.finish_rule(claim);
        }
        let constant = replace(&mut self.constant, ZERO);
        let ends = (lower - constant.clone(), upper - constant);
        self.push_row(Relation::Between, Bounds::from_ends(ends));
    }

    /// Adds constraints from a table.
    pub fn literal_rows(&mut self, rows: &[LiteralRow]) {
        for &LiteralRow(terms, comparator, numerator, denominator) in rows {
            self.literal_terms(terms);
            self.push_small_side(comparator, numerator, denominator);
        }
    }

    /// The usual row, made from words so that it never passes through memory on its way.
    #[inline(always)]
    fn push_small_side(&mut self, comparator: Comparator, numerator: i64, denominator: i64) {
        self.locate_fault(Place::Row(self.next_row()));
        let relation = comparator.relation();
        let side = |is_present: bool| is_present.then(|| Rational::small(numerator, denominator));
        let bounds = self.program.finish_free_row(relation, self.stamp);
        bounds.lower = side(relation != Relation::AtMost);
        bounds.upper = side(relation != Relation::AtLeast);
    }

    /// Makes the last constraint soft.
    pub fn soften(&mut self, weight: Scalar) {
        let row = self.next_row() - 1;
        let logic = &mut self.extras.get_or_insert_default().logic;
        match checked_weight(weight, logic.rule_number(row).is_none()) {
            Ok(weight) => logic.soft.push((row, weight)),
            Err(cause) => self.complain(&cause),
        }
        self.locate_fault(Place::Row(row));
    }

    /// Adds a constraint that is no linear row.
    pub(super) fn finish_rule(&mut self, claim: Claim) {
        let row = self.next_row();
        self.extras.get_or_insert_default().logic.rules.push((row, claim));
        self.push_row(Relation::Between, Ok(Bounds::FREE));
    }

    #[inline]
    pub(super) fn push_row(&mut self, relation: Relation, bounds: Result<Bounds, Flaw>) {
        let bounds = bounds.unwrap_or_else(|flaw| {
            self.note_cause(Cause::Constant(flaw));
            Bounds::FREE
        });
        self.locate_fault(Place::Row(self.next_row()));
        self.program.finish_row(relation, bounds, self.stamp);
    }
}
