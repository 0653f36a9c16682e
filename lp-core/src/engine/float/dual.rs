//! The dual simplex method with steepest-edge pricing.

use super::guess::Guess;
use super::problem::VariableData;
use super::state::Simplex;
use super::tuning::{Stall, perturbation};
use super::vector::for_each_bit;
use crate::engine::{Budget, Limit, Status};

/// Cancellation can leave an updated weight at zero or below, so it is kept above this.
const LEAST_UPDATED_WEIGHT: f64 = 1e-4;
/// The same for a weight that is computed afresh, which only must not be zero.
const LEAST_WEIGHT: f64 = 1e-12;
/// A slot whose weight was under this share of the true one was chosen in error.
const TRUSTED_WEIGHT_SHARE: f64 = 0.25;
/// The violations that a scan looks at: at the least, and for each entry that the last pivot touched.
const LEAST_SCAN: usize = 256;
const SCAN_PER_ENTRY: usize = 8;
/// A shifted cost lies this many tolerances on its right side, so that shifts make no ties.
const SHIFT_MARGIN: f64 = 100.0;
/// In phase 1 a free variable gets a wider box than the others, so that it enters the basis first.
const FREE_BOX: f64 = 1000.0;

impl Simplex {
    /// Pivots from a dual feasible basis until it is primal feasible too, for the working costs,
    /// or until the objective has risen by `headroom`.
    pub(super) fn run_dual(
        &mut self,
        mut headroom: f64,
        budget: &mut Budget,
    ) -> Result<Guess, Limit> {
        let mut stall = Stall::NONE;
        loop {
            if self.factor.is_worn() {
                self.recompute_for_dual(budget)?;
            }
            let Some(position) = self.choose_leaving(budget)? else { return Ok(Guess::Optimal) };
            let (leaving, violation) =
                (self.slots[position].variable, self.slots[position].violation());
            self.compute_pivot_row();
            let Some(entering) = self.choose_entering(violation) else {
                if !self.factor.is_fresh() {
                    self.recompute_for_dual(budget)?;
                    continue;
                }
                return Ok(Guess::Infeasible {
                    variable: leaving,
                    side: violation.total_cmp(&0.0),
                    by: violation.abs(),
                });
            };
            if !self.may_pivot(budget)? {
                return Ok(Guess::Undecided);
            }
            self.compute_entering_column(entering);
            let pivot = self.entering_column.gathered(position);
            if !self.is_accurate(pivot, self.pivot_row.gathered(entering)) {
                if self.factor.updates() == 0 {
                    // Even fresh factors cannot resolve this row, so leave it to the next renewal.
                    self.violated.set(position, false);
                } else {
                    self.recompute_for_dual(budget)?;
                }
                continue;
            }

            if self.gain(entering) > 0.0 {
                self.shift_cost(entering, 0.0);
            }
            let step = (self.reduced_costs[entering] / pivot).abs();
            self.flip_passed();
            headroom -= step * self.slots[position].violation().abs();
            self.update_weights(position, pivot);
            self.exchange(position, entering, Status::reached(violation.total_cmp(&0.0)), pivot);
            if headroom < 0.0 {
                return Ok(Guess::Undecided);
            }

            if stall.has_lasted(step > self.tolerance) {
                self.perturb_costs();
            }
        }
    }

    /// The slot with the steepest violation. Its row of the inverse is left in `inverse_row`.
    fn choose_leaving(&mut self, budget: &Budget) -> Result<Option<usize>, Limit> {
        loop {
            let Some(position) = self.steepest_violation() else { return Ok(None) };
            self.factor.solve_leaving(position, &mut self.inverse_row);
            let mut weight = 0.0;
            for entry in self.inverse_row.entries.iter() {
                weight += entry.value * entry.value;
            }
            let weight = LEAST_WEIGHT.max(weight);
            let estimate = std::mem::replace(&mut self.slots[position].weight, weight);
            if estimate >= TRUSTED_WEIGHT_SHARE * weight {
                return Ok(Some(position));
            }
            // After a new start every weight may be wrong, and each takes a solve to mend.
            budget.poll()?;
        }
    }

    /// Where pivots touch few entries, looking at every violation would cost far more than the pivot
    /// itself. So the scan goes round, and stops once it has cost about as much.
    fn steepest_violation(&mut self) -> Option<usize> {
        let mut allowance = LEAST_SCAN
            + SCAN_PER_ENTRY * (self.entering_column.entries.len() + self.pivot_row.entries.len());
        let (mut best, mut steepest, words) = (None, 0.0, &self.violated.words);
        for step in self.scan_from..self.scan_from + words.len() {
            let word = if step < words.len() { step } else { step - words.len() };
            if allowance == 0 && best.is_some() {
                self.scan_from = word;
                break;
            }
            for_each_bit(word, words[word], |position| {
                let slot = &self.slots[position];
                let squared = slot.violation() * slot.violation();
                if squared > steepest * slot.weight {
                    (best, steepest) = (Some(position), squared / slot.weight);
                }
                allowance = allowance.saturating_sub(1);
            });
        }
        best
    }

    fn flip_passed(&mut self) {
        if self.ratio_test.flipped == 0 {
            return;
        }
        for breakpoint in &self.ratio_test.breakpoints[..self.ratio_test.flipped] {
            let variable = breakpoint.index;
            let (data, status) = (&self.working[variable], &mut self.basis.status[variable]);
            let from = data.value(*status);
            *status = if *status == Status::AtLower { Status::AtUpper } else { Status::AtLower };
            Self::add_column(
                &self.matrix,
                &self.factor,
                &mut self.spare,
                variable,
                data.value(*status) - from,
            );
        }
        self.factor.solve(&mut self.spare);
        Self::move_values(&mut self.slots, &mut self.violated, &self.spare, 1.0, self.tolerance);
    }

    /// Forrest and Goldfarb's recurrence for the lengths of the rows of the inverse.
    fn update_weights(&mut self, position: usize, pivot: f64) {
        self.spare.expect(self.entering_column.entries.len());
        self.spare.add_multiple(1.0, &self.inverse_row.entries);
        self.factor.solve_partly(&mut self.spare, &self.entering_column.entries);
        let (weight, cross_factor) = (self.slots[position].weight / (pivot * pivot), -2.0 / pivot);
        for entry in self.entering_column.entries.iter() {
            let slot = &mut self.slots[entry.index];
            let updated = slot.weight
                + entry.value
                    * (weight * entry.value
                        + cross_factor
                            * self.spare.values[entry.index]
                            * self.factor.inverse_pivots[entry.index]);
            slot.weight =
                if updated > LEAST_UPDATED_WEIGHT { updated } else { LEAST_UPDATED_WEIGHT };
        }
        self.slots[position].weight = weight.max(LEAST_UPDATED_WEIGHT);
        self.spare.discard();
    }

    fn recompute_for_dual(&mut self, budget: &Budget) -> Result<(), Limit> {
        self.recompute(budget)?;
        self.shift_to_dual_feasible();
        Ok(())
    }

    /// Changes a non-basic variable's working cost so that it loses `margin` per unit moved.
    fn shift_cost(&mut self, variable: usize, margin: f64) {
        let target = match self.basis.status[variable] {
            Status::AtLower => margin,
            Status::AtUpper => -margin,
            Status::AtZero | Status::Basic => 0.0,
        };
        self.working[variable].cost += target - self.reduced_costs[variable];
        self.reduced_costs[variable] = target;
    }

    pub(super) fn shift_to_dual_feasible(&mut self) {
        self.movable.clone().for_each(|variable| {
            if self.gain(variable) > self.tolerance {
                let margin = SHIFT_MARGIN * self.tolerance * self.random.factor();
                self.shift_cost(variable, margin);
            }
        });
    }

    /// Breaks the ties that stall. The reduced cost of a free variable, which has no side, goes to zero.
    fn perturb_costs(&mut self) {
        self.perturb_bounded_costs();
        self.movable.clone().for_each(|variable| {
            if self.basis.status[variable] == Status::AtZero {
                self.shift_cost(variable, 0.0);
            }
        });
    }

    /// Moves the reduced cost of each variable at a bound a little further to its own side.
    pub(super) fn perturb_bounded_costs(&mut self) {
        self.movable.clone().for_each(|variable| {
            let size = perturbation(self.given[variable].cost) * self.random.factor();
            if self.basis.status[variable] != Status::AtZero {
                self.shift_cost(variable, size - self.gain(variable));
            }
        });
    }

    /// Puts each variable with two bounds on the one that its reduced cost favours, and tells
    /// whether any other variable still has a reduced cost of the wrong sign.
    pub(super) fn flip_to_dual_feasible(&mut self) -> bool {
        let mut any_wrong = false;
        let reduced_costs = &self.reduced_costs[..];
        let statuses = &mut self.basis.status[..reduced_costs.len()];
        for variable in 0..reduced_costs.len() {
            let (reduced, status) = (reduced_costs[variable], &mut statuses[variable]);
            if *status != Status::Basic && reduced.abs() > self.tolerance.max(self.noise) {
                let favoured = if reduced > 0.0 { Status::AtLower } else { Status::AtUpper };
                *status = self.working[variable].resting(favoured);
                any_wrong |= *status != favoured;
            }
        }
        any_wrong
    }

    /// Phase 1: with every variable boxed near zero, the optimum is dual feasible if any basis is.
    pub(super) fn find_dual_feasible(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        for data in &mut self.working {
            let (lower, upper) = match (data.lower.is_finite(), data.upper.is_finite()) {
                (true, true) => (0.0, 0.0),
                (true, false) => (0.0, 1.0),
                (false, true) => (-1.0, 0.0),
                (false, false) => (-FREE_BOX, FREE_BOX),
            };
            *data = VariableData { lower, upper, ..*data };
        }
        self.flip_to_dual_feasible();
        self.compute_values();
        self.run_dual(f64::INFINITY, budget)?;
        for variable in 0..self.working.len() {
            self.working[variable] =
                VariableData { cost: self.working[variable].cost, ..self.given[variable] };
        }
        self.compute_reduced_costs();
        self.flip_to_dual_feasible();
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;
    use std::sync::atomic::{AtomicU64, Ordering};
    use std::time::Duration;

    use super::*;
    use crate::engine::{Basis, Controls};
    use crate::model::{Model, Variable};

    #[test]
    fn mending_wrong_weights_looks_at_the_limits_between_solves() {
        // With every column of an odd ring basic, each row of the inverse is full, and its weight far above 1.
        const COUNT: usize = 401;
        let mut model = Model::new();
        let x: Vec<Variable> = (0..COUNT).map(|_| model.add_variable("", 0.0..=0.25)).collect();
        for at in 0..COUNT {
            model.add_constraint("", (x[at] + x[(at + 1) % COUNT]).at_most(1));
        }
        let basis = Basis { status: [[Status::Basic; COUNT], [Status::AtUpper; COUNT]].concat() };
        let readings = AtomicU64::new(0);
        let clock = Arc::new(move || Duration::from_secs(readings.fetch_add(1, Ordering::Relaxed)));
        let (time_limit, pivot_limit) = (Some(Duration::from_secs(50)), Some(0));
        let controls =
            Controls { time_limit, pivot_limit, clock: Some(clock), ..Controls::default() };
        let mut simplex =
            Budget::without_limits(|budget| Simplex::new(&model.content.program, basis, budget));
        assert_eq!(
            simplex.reoptimize(f64::INFINITY, &mut Budget::new(&controls)),
            Err(Limit::Time)
        );
    }
}
