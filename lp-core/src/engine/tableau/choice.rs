//! Choosing the next pivot on a tableau.

use std::cmp::Ordering;

use super::cell::{Cell, Overflow};
use super::grid::{Entering, Grid, Move, Scaled};
use crate::engine::{Status, bland};

/// Which of the improving columns enters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pricing {
    /// The variable with the lowest index.
    Bland,
    /// The largest coefficient.
    Greedy,
}

pub(crate) enum Step {
    Move(Move),
    Optimal,
    Infeasible,
    Unbounded(Entering),
}

impl<C: Cell> Grid<C> {
    /// The next step, given the row that [`Self::current_objective`] has named.
    #[inline]
    pub(crate) fn step_for(&self, objective: usize, pricing: Pricing) -> Result<Step, Overflow> {
        Ok(match self.entering(objective, pricing) {
            None if objective == self.rows => Step::Optimal,
            None => Step::Infeasible,
            Some(entering) => {
                self.ratio_test(objective, entering)?.map_or(Step::Unbounded(entering), Step::Move)
            }
        })
    }

    /// The row to minimise: the objective, or in phase 1 the total violation, computed here.
    #[inline]
    pub(crate) fn current_objective(&mut self) -> Result<usize, Overflow> {
        let mut objective = self.rows;
        for row in 0..self.rows {
            let violation = self.violation(row);
            if violation.is_ne() {
                if objective == self.rows {
                    objective += 1;
                    self.row_mut(objective).fill(C::ZERO);
                }
                self.add_to_phase_one(
                    row,
                    &if violation.is_gt() { C::ONE } else { C::ONE.negated()? },
                )?;
            }
        }
        Ok(objective)
    }

    /// Whether a basic variable lies above its bounds, within them or below them.
    #[inline]
    pub(crate) fn violation(&self, row: usize) -> Ordering {
        let (value, variable) =
            (self.entry(row, self.columns), &self.variables[self.columns + row]);
        match (&variable.lower, &variable.upper) {
            (Some(lower), _) if value.cmp_product(lower, &self.denominator).is_lt() => {
                Ordering::Less
            }
            (_, Some(upper)) if value.cmp_product(upper, &self.denominator).is_gt() => {
                Ordering::Greater
            }
            _ => Ordering::Equal,
        }
    }

    /// The direction in which a column lowers the row `objective`, if it may move that way.
    #[inline]
    pub(crate) fn improving(&self, objective: usize, column: usize) -> Option<Entering> {
        let direction = self.direction(self.entry(objective, column), &self.variables[column])?;
        Some(Entering { column, direction })
    }

    #[inline(always)]
    fn direction(&self, reduced_cost: &C, variable: &Scaled<C>) -> Option<Ordering> {
        bland::improving_direction(reduced_cost.sign(), self.basis.status[variable.index])
            .filter(|_| !variable.is_fixed())
    }

    #[inline]
    fn entering(&self, objective: usize, pricing: Pricing) -> Option<Entering> {
        let mut best: Option<(Entering, &C, usize)> = None;
        let (reduced_costs, variables) =
            (&self.row(objective)[..self.columns], &self.variables[..self.columns]);
        for column in 0..self.columns {
            let (reduced_cost, variable) = (&reduced_costs[column], &variables[column]);
            let Some(direction) = self.direction(reduced_cost, variable) else { continue };
            let beats = |(_, best_cost, best_index): (Entering, &C, usize)| {
                let by_size = match pricing {
                    Pricing::Bland => Ordering::Equal,
                    Pricing::Greedy => {
                        C::compare_sizes([best_cost, &C::ONE], [reduced_cost, &C::ONE])
                    }
                };
                by_size.then(variable.index.cmp(&best_index)).is_lt()
            };
            if best.is_none_or(beats) {
                best = Some((Entering { column, direction }, reduced_cost, variable.index));
            }
        }
        best.map(|(entering, ..)| entering)
    }

    /// The move up to the first bound that the entering variable drives any variable to.
    #[inline]
    pub(crate) fn ratio_test(
        &self,
        objective: usize,
        entering: Entering,
    ) -> Result<Option<Move>, Overflow> {
        struct Stop<C> {
            variable: usize,
            row: Option<usize>,
            side: Ordering,
            gap: C,
            rate: C,
        }
        let mut first = None;
        if let Scaled { index, lower: Some(lower), upper: Some(upper), .. } =
            &self.variables[entering.column]
        {
            let gap = upper.plus_product(lower, &C::ONE.negated()?)?;
            first = Some(Stop {
                variable: *index,
                row: None,
                side: entering.direction,
                gap,
                rate: C::ONE,
            });
        }
        let minus_denominator = self.denominator.negated()?;
        for row in 0..self.rows {
            let (variable, rate) =
                (&self.variables[self.columns + row], self.entry(row, entering.column));
            let violation =
                if objective == self.rows { Ordering::Equal } else { self.violation(row) };
            if let Some(side) =
                bland::blocking_side(violation, bland::times(rate.sign(), entering.direction))
                && let Some(bound) = variable.bound(side)
            {
                let gap = self.entry(row, self.columns).plus_product(bound, &minus_denominator)?;
                let beats = |best: &Stop<C>| {
                    bland::leaves_first(
                        C::compare_sizes([&gap, &best.rate], [&best.gap, rate]),
                        variable.index,
                        best.variable,
                    )
                };
                if first.as_ref().is_none_or(beats) {
                    first = Some(Stop {
                        variable: variable.index,
                        row: Some(row),
                        side,
                        gap,
                        rate: rate.clone(),
                    });
                }
            }
        }
        Ok(first.map(|stop| Move {
            entering,
            row: stop.row,
            rests: Status::reached(stop.side),
            is_degenerate: stop.gap.sign().is_eq(),
        }))
    }
}
