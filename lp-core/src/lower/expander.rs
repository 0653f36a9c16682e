//! What is known while a model is expanded, and the ways to add a row.

use std::cmp::Ordering;
use std::collections::HashMap;

use super::checked::CheckedSum;
use super::expansion::{Affine, Expansion, PendingRow};
use super::functions::Node;
use super::provenance::{Owner, Source};
use super::whole::Steps;
use crate::model::{Bounds, Content, InvalidModel, Literal};
use crate::number::Rational;

pub(super) const NON_POSITIVE: Bounds = Bounds { lower: None, upper: Some(Rational::ZERO) };
pub(super) const EXACTLY_ZERO: Bounds =
    Bounds { lower: Some(Rational::ZERO), upper: Some(Rational::ZERO) };
pub(super) const AT_LEAST_ONE: Bounds = Bounds { lower: Some(Rational::ONE), upper: None };
pub(super) const AT_MOST_ONE: Bounds = Bounds { lower: None, upper: Some(Rational::ONE) };

pub(super) struct Expander<'a> {
    pub(super) content: &'a Content,
    pub(super) nodes: &'a [Node],
    pub(super) expansion: Expansion,
    /// For each function so far, the sum that stands for it, unless nothing needs one.
    pub(super) values: Vec<Option<Affine>>,
    pub(super) pending_rows: Vec<PendingRow>,
    pub(super) steps: Steps,
    /// These wait until the ranges of their members are known.
    pub(super) distinct: Vec<Distinct>,
    /// By the columns of a binary and another variable.
    pub(super) products: HashMap<(usize, usize), SharedProduct>,
    /// The variables that may be taken to be zero while a binary is, each with that binary.
    pub(super) idle_when_off: HashMap<usize, usize>,
    /// For each of the user's columns, its rows that may bound a sum from above. Filled when first wanted.
    pub(super) packing_rows: Vec<Vec<usize>>,
}

/// A sum whose values are its constant plus whole multiples of a step.
#[derive(Clone)]
pub(super) struct WholeSum {
    pub(super) sum: Affine,
    pub(super) step: Rational,
}

/// Sums that have to differ while all of some conditions hold.
pub(super) struct Distinct {
    pub(super) members: Vec<WholeSum>,
    pub(super) conditions: Vec<Literal>,
    pub(super) owner: Owner,
}

/// The helper for a product that several functions have in common.
#[derive(Clone, Copy)]
pub(super) struct SharedProduct {
    pub(super) column: usize,
    /// Whether it has the rows against being too small, and against being too large.
    pub(super) has_rows: [bool; 2],
}

impl WholeSum {
    /// The closed range that has just those of its values that lie strictly beyond `end`, toward a side.
    pub(super) fn beyond(&self, end: &Rational, side: Ordering) -> Bounds {
        // A constant moves in steps of any size.
        let step = if self.step.is_zero() { &Rational::ONE } else { &self.step };
        let steps = (end - &self.sum.constant) / step;
        let nearest = if side.is_gt() { steps.floor() + 1 } else { steps.ceil() - 1 };
        let mut range = Bounds::FREE;
        *range.side_mut(side.reverse()) = Some(nearest * step + &self.sum.constant);
        range
    }
}

impl<'a> Expander<'a> {
    pub(super) fn new(content: &'a Content, nodes: &'a [Node]) -> Self {
        let mut expansion = Expansion::default();
        expansion.program.columns = content.program.columns.clone();
        let (values, pending_rows, steps, distinct, products, idle_when_off, packing_rows) =
            Default::default();
        Self {
            content,
            nodes,
            expansion,
            values,
            pending_rows,
            steps,
            distinct,
            products,
            idle_when_off,
            packing_rows,
        }
    }

    pub(super) fn affine(&self, form: &CheckedSum) -> Affine {
        let mut sum = Affine { terms: form.terms.clone(), constant: form.constant.clone() };
        for (node, coefficient) in &form.nodes {
            let value =
                self.values[*node].as_ref().expect("a function that a row holds has a helper");
            sum.add_terms(&value.terms, coefficient);
        }
        sum
    }

    /// `need` ends the complaint about a continuous variable in the sum.
    pub(super) fn whole(
        &mut self,
        form: &CheckedSum,
        owner: Owner,
        need: &str,
    ) -> Result<WholeSum, InvalidModel> {
        match self.steps.of(form, self.nodes, &self.content.program) {
            Ok(step) => Ok(WholeSum { sum: self.affine(form).merged(), step }),
            Err(column) => {
                let cause =
                    format!("`{}` is continuous, but {need}", self.content.column_name(column));
                Err(owner.blame(self.content, &cause))
            }
        }
    }

    /// Holds a sum within bounds while all of some conditions hold.
    pub(super) fn require(
        &mut self,
        sum: Affine,
        bounds: &Bounds,
        conditions: &[Literal],
        source: Source,
    ) {
        let mut bounds = bounds.clone();
        // The two sides of an indicator row are switched off by different amounts.
        if !conditions.is_empty() && bounds.lower.is_some() && bounds.upper.is_some() {
            let lower_side = Bounds { lower: bounds.lower.take(), upper: None };
            self.pending_rows.push(PendingRow::new(sum.clone(), &lower_side, conditions, source));
        }
        self.pending_rows.push(PendingRow::new(sum, &bounds, conditions, source));
    }

    /// One of the literals holds, or one of the conditions fails.
    pub(super) fn require_one_of(
        &mut self,
        literals: &[Literal],
        conditions: &[Literal],
        source: Source,
    ) {
        let mut count = Affine::count_of(literals);
        for condition in conditions {
            count.add_literal(condition.negated(), &Rational::ONE);
        }
        self.require(count, &AT_LEAST_ONE, &[], source);
    }

    /// New literals, of which exactly one holds.
    pub(super) fn add_choice(&mut self, count: usize, source: Source) -> Vec<Literal> {
        if count == 2 {
            let first = self.expansion.add_binary();
            return vec![first, first.negated()];
        }
        let literals: Vec<Literal> = (0..count).map(|_| self.expansion.add_binary()).collect();
        self.require(Affine::count_of(&literals), &Bounds::fixed(Rational::ONE), &[], source);
        self.expansion.switching.choices.push(literals.clone());
        literals
    }

    /// For each of some cases, the conditions under which it has to hold, if one has to under `conditions`.
    pub(super) fn add_cases(
        &mut self,
        count: usize,
        conditions: &[Literal],
        source: Source,
    ) -> Vec<Vec<Literal>> {
        let literals = match count {
            1 => return vec![conditions.to_vec()],
            2.. if conditions.is_empty() => self.add_choice(count, source),
            _ => {
                let literals: Vec<Literal> =
                    (0..count).map(|_| self.expansion.add_binary()).collect();
                self.require_one_of(&literals, conditions, source);
                literals
            }
        };
        literals.into_iter().map(|literal| vec![literal]).collect()
    }
}
