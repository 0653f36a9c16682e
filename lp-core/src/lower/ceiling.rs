//! How far a sum can go: by the columns' ranges if they tell, and otherwise by an LP.

use super::expansion::{Affine, Selection, Switching};
use super::implied_bounds::{ImpliedBounds, rounded_up};
use super::relaxation::{Maximum, Relaxation};
use crate::engine::{Budget, Limit};
use crate::model::{Bounds, Program, Term};
use crate::number::Rational;
use crate::order::sorted_by_key;

pub(super) struct Ceilings<'a> {
    switching: &'a Switching,
    program: &'a Program,
    ranges: ImpliedBounds,
    /// Made when it is first wanted.
    relaxation: Option<Relaxation<'a>>,
    /// For each selection, whether its candidates have been looked into.
    is_examined: Vec<bool>,
}

impl<'a> Ceilings<'a> {
    pub(super) fn new(
        switching: &'a Switching,
        program: &'a Program,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let ranges = ImpliedBounds::new(switching, program, budget)?;
        Ok(Self {
            switching,
            program,
            ranges,
            relaxation: None,
            is_examined: vec![false; switching.selections.len()],
        })
    }

    /// An upper limit on a sum in which no column repeats, if one is found.
    pub(super) fn ceiling(
        &mut self,
        sum: &Affine,
        budget: &mut Budget,
    ) -> Result<Option<Rational>, Limit> {
        if self.ranges.furthest(&sum.terms, true).is_none() {
            self.bound_selections_of(sum, budget)?;
        }
        if let Some(ceiling) = self.ceiling_by_lp(sum, budget)? {
            return Ok(Some(ceiling));
        }
        // In `max(x, y) - x`, the selection may have no bound where each `candidate - x` has one.
        let open = sum.terms.iter().filter(|term| self.ranges.end(term, true).is_none());
        let selections = open.filter_map(|term| {
            Some((term, &self.switching.selections[self.selection_number(term.column)?]))
        });
        let unlimited = selections
            .filter(|(term, selection)| term.coefficient.is_positive() || !selection.is_greatest);
        let Some((term, selection)) = unlimited.max_by_key(|(term, _)| term.column) else {
            return Ok(None);
        };
        let mut replacements = Vec::new();
        for candidate in &selection.candidates {
            let mut replaced = sum.clone();
            replaced.add_term(term.column, -&term.coefficient);
            replaced.add(candidate, &term.coefficient);
            replacements.push(replaced.merged());
        }
        self.ceiling_of_all(&replacements, budget)
    }

    fn ceiling_of_all(
        &mut self,
        sums: &[Affine],
        budget: &mut Budget,
    ) -> Result<Option<Rational>, Limit> {
        let mut highest = None;
        for sum in sums {
            let Some(ceiling) = self.ceiling_by_lp(sum, budget)? else { return Ok(None) };
            highest = highest.max(Some(ceiling));
        }
        Ok(highest)
    }

    fn selection_number(&self, column: usize) -> Option<usize> {
        self.switching.selections.binary_search_by_key(&column, |selection| selection.column).ok()
    }

    /// No row keeps a helper at its true value, so an LP cannot bound it. Its candidates have to be
    /// bounded instead, innermost first.
    fn bound_selections_of(&mut self, sum: &Affine, budget: &mut Budget) -> Result<(), Limit> {
        let (selections, mut pending, mut wanted) =
            (&self.switching.selections, vec![sum], Vec::new());
        while let Some(sum) = pending.pop() {
            for term in &sum.terms {
                if let Some(number) = self.selection_number(term.column)
                    && !std::mem::replace(&mut self.is_examined[number], true)
                {
                    wanted.push(number);
                    pending.extend(&selections[number].candidates);
                }
            }
        }
        for place in sorted_by_key(wanted.len(), &|place| wanted[place] as u64) {
            budget.poll()?;
            self.bound(&selections[wanted[place]], budget)?;
        }
        Ok(())
    }

    fn bound(
        &mut self,
        Selection { column, candidates, is_greatest }: &Selection,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        // The greatest is above any one candidate, and another selection only above the least.
        let negated: Vec<Affine> = candidates.iter().map(Affine::negated).collect();
        for group in negated.chunks(if *is_greatest { 1 } else { negated.len() }) {
            if self.ranges.of_column[*column].lower.is_none() {
                let lower = self.ceiling_of_all(group, budget)?.map(|ceiling| -ceiling);
                self.ranges.narrow(self.program, *column, Bounds { lower, upper: None });
            }
        }
        if self.ranges.of_column[*column].upper.is_none() {
            let upper = self.ceiling_of_all(candidates, budget)?;
            self.ranges.narrow(self.program, *column, Bounds { lower: None, upper });
        }
        Ok(())
    }

    fn ceiling_by_lp(
        &mut self,
        sum: &Affine,
        budget: &mut Budget,
    ) -> Result<Option<Rational>, Limit> {
        if let Some(most) = self.ranges.furthest(&sum.terms, true) {
            return Ok(Some(most + &sum.constant));
        }
        if !self.ranges.is_empty {
            let relaxation = self
                .relaxation
                .get_or_insert_with(|| Relaxation::new(self.switching, self.program));
            match relaxation.maximum(&sum.terms, &self.ranges.of_column, budget)? {
                Maximum::Finite(most) => {
                    let most = rounded_up(most);
                    self.remember(&sum.terms, &most);
                    return Ok(Some(most + &sum.constant));
                }
                Maximum::Unlimited => return Ok(None),
                Maximum::Empty => self.ranges.is_empty = true,
            }
        }
        Ok(Some(sum.constant.clone()))
    }

    /// A limit on one column spares the next sum with that column its LP.
    fn remember(&mut self, terms: &[Term], most: &Rational) {
        if let [term] = terms {
            let mut bounds = Bounds::FREE;
            *bounds.side_mut(term.coefficient.sign()) = Some(most / &term.coefficient);
            self.ranges.narrow(self.program, term.column, bounds);
        }
    }
}
