//! Choosing the next pivot on a tableau.

use std::cmp::Ordering;

use super::Grid;
use super::cell::{Cell, Overflow};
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Entering {
    pub(crate) column: usize,
    pub(crate) direction: Ordering,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Move {
    pub(crate) entering: Entering,
    /// The pivot row; `None` if the entering variable meets its own other bound first.
    pub(crate) row: Option<usize>,
    /// Where the variable that stops the move comes to rest.
    pub(crate) rests: Status,
    /// Whether the point stays where it is.
    pub(crate) is_degenerate: bool,
}

impl<C: Cell> Grid<C> {
    pub(crate) fn next_step(&mut self, pricing: Pricing) -> Result<Step, Overflow> {
        let objective = self.current_objective()?;
        self.step_for(objective, pricing)
    }

    /// The next step, given the row that [`Self::current_objective`] has named.
    #[inline]
    pub(crate) fn step_for(&self, objective: usize, pricing: Pricing) -> Result<Step, Overflow> {
        Ok(match self.entering(objective, pricing) {
            None if objective == self.rows => Step::Optimal,
            None => Step::Infeasible,
            Some(entering) => {
                self.ratio_test(entering)?.map_or(Step::Unbounded(entering), Step::Move)
            }
        })
    }

    /// The row to minimise: the objective, or in phase 1 the total violation, computed here.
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
        let (value, variable) = (self.entry(row, self.columns), &self.variables[self.basic(row)]);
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
        let variable = self.nonbasic(column);
        let direction = bland::improving_direction(
            self.entry(objective, column).sign(),
            self.basis.status[variable],
        )?;
        (!self.variables[variable].is_fixed()).then_some(Entering { column, direction })
    }

    fn entering(&self, objective: usize, pricing: Pricing) -> Option<Entering> {
        let prices = self.row(objective);
        (0..self.columns).filter_map(|column| self.improving(objective, column)).min_by(|a, b| {
            let by_size = match pricing {
                Pricing::Bland => Ordering::Equal,
                Pricing::Greedy => {
                    C::compare_sizes([&prices[b.column], &C::ONE], [&prices[a.column], &C::ONE])
                }
            };
            by_size.then_with(|| self.nonbasic(a.column).cmp(&self.nonbasic(b.column)))
        })
    }

    /// The move up to the first bound that the entering variable drives any variable to.
    pub(crate) fn ratio_test(&self, entering: Entering) -> Result<Option<Move>, Overflow> {
        struct Stop<C> {
            variable: usize,
            row: Option<usize>,
            side: Ordering,
            gap: C,
            rate: C,
        }
        let variable = self.nonbasic(entering.column);
        let mut first = None;
        if let (Some(lower), Some(upper)) =
            (&self.variables[variable].lower, &self.variables[variable].upper)
        {
            let gap = upper.plus_product(lower, &C::ONE.negated()?)?;
            first = Some(Stop { variable, row: None, side: entering.direction, gap, rate: C::ONE });
        }
        let minus_denominator = self.denominator.negated()?;
        for row in 0..self.rows {
            let (variable, rate) = (self.basic(row), self.entry(row, entering.column));
            if rate.sign().is_ne()
                && let Some(side) = bland::blocking_side(
                    self.violation(row),
                    bland::times(rate.sign(), entering.direction),
                )
                && let Some(bound) = self.variables[variable].bound(side)
            {
                let gap = self.entry(row, self.columns).plus_product(bound, &minus_denominator)?;
                let beats = |best: &Stop<C>| {
                    bland::leaves_first(
                        C::compare_sizes([&gap, &best.rate], [&best.gap, rate]),
                        variable,
                        best.variable,
                    )
                };
                if first.as_ref().is_none_or(beats) {
                    first = Some(Stop { variable, row: Some(row), side, gap, rate: rate.clone() });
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
