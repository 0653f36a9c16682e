//! The primal simplex method with Devex pricing and Harris' ratio test.

use std::cmp::Ordering;

use super::breakpoint::{Breakpoint, first_reached};
use super::guess::Guess;
use super::state::Simplex;
use super::tuning::{Stall, perturbation};
use crate::engine::{Budget, Limit, Status};

/// Devex weights only grow. One this large says little about its edge, so all start again.
const STALE_WEIGHT: f64 = 1e6;

impl Simplex {
    /// Pivots from a primal feasible basis until it is dual feasible too, for the working bounds.
    pub(super) fn run_primal(&mut self, budget: &mut Budget) -> Result<Guess, Limit> {
        let mut weights = vec![1.0; self.working.len()];
        let mut stall = Stall::NONE;
        loop {
            if self.factor.is_worn() {
                self.recompute(budget)?;
            }
            let Some(entering) = self.steepest_gain(&weights) else { return Ok(Guess::Optimal) };
            let direction = 0.0_f64.total_cmp(&self.reduced_costs[entering]);
            self.compute_entering_column(entering);
            let range = self.working[entering].upper - self.working[entering].lower;
            let stop =
                self.first_to_stop(f64::from(direction as i8)).filter(|&(_, step)| step < range);
            if stop.is_none() && range.is_infinite() && self.factor.is_fresh() {
                return Ok(Guess::Unbounded { variable: entering, direction });
            }
            if !self.may_pivot(budget)? {
                return Ok(Guess::Undecided);
            }
            match stop {
                None if range.is_infinite() => self.recompute(budget)?,
                None => {
                    let step = range * f64::from(direction as i8);
                    Self::move_values(
                        &mut self.slots,
                        &mut self.violated,
                        &self.entering_column,
                        step,
                        self.tolerance,
                    );
                    self.basis.status[entering] = Status::reached(direction);
                }
                Some((position, step)) => {
                    self.primal_pivot(position, entering, direction, &mut weights, budget)?;
                    if stall.has_lasted(step > self.tolerance) {
                        self.perturb_bounds();
                    }
                }
            }
        }
    }

    fn steepest_gain(&self, weights: &[f64]) -> Option<usize> {
        let (mut best, mut steepest, least_gain) = (None, 0.0, self.tolerance.max(self.noise));
        self.movable.for_each(|variable| {
            let gain = self.gain(variable);
            if (gain > least_gain) & (gain * gain > steepest * weights[variable]) {
                (best, steepest) = (Some(variable), gain * gain / weights[variable]);
            }
        });
        best
    }

    /// Of the slots that stop the entering variable at nearly the same step, the largest pivot.
    fn first_to_stop(&mut self, heading: f64) -> Option<(usize, f64)> {
        self.ratio_test.make_room(self.entering_column.entries.len());
        let (least_rate, mut count) = (self.factor.least_pivot().max(self.noise), 0);
        for entry in self.entering_column.entries.iter() {
            let (slot, rate) = (&self.slots[entry.index], entry.value.abs());
            let room = if entry.value * heading > 0.0 {
                slot.value - slot.lower
            } else {
                slot.upper - slot.value
            };
            self.ratio_test.breakpoints[count] = Breakpoint { index: entry.index, room, rate };
            count += usize::from((rate > least_rate) & room.is_finite());
        }
        let stop = first_reached(&self.ratio_test.breakpoints[..count], self.tolerance)?;
        Some((stop.index, stop.room.max(0.0) / stop.rate))
    }

    fn primal_pivot(
        &mut self,
        position: usize,
        entering: usize,
        direction: Ordering,
        weights: &mut [f64],
        budget: &Budget,
    ) -> Result<(), Limit> {
        let pivot = self.entering_column.gathered(position);
        self.factor.solve_leaving(position, &mut self.inverse_row);
        self.compute_pivot_row();
        if !self.is_accurate(pivot, self.pivot_row.gathered(entering)) {
            if self.factor.updates() == 0 {
                // Even fresh factors cannot resolve this column, so leave it to the next renewal.
                self.reduced_costs[entering] = 0.0;
                return Ok(());
            }
            return self.recompute(budget);
        }

        // A variable that has strayed past its bound leaves where it is, so the step is never backwards.
        let (slot, falls) = (self.slots[position], (pivot > 0.0) == direction.is_gt());
        let data = &mut self.working[slot.variable];
        if falls {
            data.lower = data.lower.min(slot.value);
        } else {
            data.upper = data.upper.max(slot.value);
        }

        let weight = weights[entering] / (pivot * pivot);
        for entry in self.pivot_row.entries.iter() {
            let grown = weight * entry.value * entry.value;
            weights[entry.index] =
                if grown > weights[entry.index] { grown } else { weights[entry.index] };
        }
        weights[slot.variable] = weight.max(1.0);
        if weights[entering] > STALE_WEIGHT {
            weights.fill(1.0);
        }
        self.slots[position].weight = 1.0;
        self.exchange(
            position,
            entering,
            if falls { Status::AtLower } else { Status::AtUpper },
            pivot,
        );
        Ok(())
    }

    /// Widens the basic variables' bounds a little, which breaks the ties that stall.
    fn perturb_bounds(&mut self) {
        for slot in &mut self.slots {
            if slot.lower >= slot.upper {
                continue;
            }
            let size = perturbation(slot.value) * self.random.factor();
            (slot.lower, slot.upper) = (slot.lower - size, slot.upper + size);
            (self.working[slot.variable].lower, self.working[slot.variable].upper) =
                (slot.lower, slot.upper);
        }
    }
}
