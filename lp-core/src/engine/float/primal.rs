//! The primal simplex method with Devex pricing and Harris' ratio test.

use std::cmp::Ordering;

use super::Guess;
use super::state::Simplex;
use crate::engine::{Budget, Limit, Status};

impl Simplex {
    /// Pivots from a primal feasible basis until it is dual feasible too, for the working bounds.
    pub(super) fn run_primal(&mut self, budget: &mut Budget) -> Result<Guess, Limit> {
        let mut weights = vec![1.0; self.working.len()];
        let (mut stalled, mut patience) = (0, 20);
        loop {
            if self.factor.is_worn() {
                self.renew(budget)?;
            }
            let Some(entering) = self.steepest_gain(&weights) else { return Ok(Guess::Optimal) };
            let direction = 0.0_f64.total_cmp(&self.reduced_costs[entering]);
            self.compute_entering_column(entering);
            let range = self.working[entering].upper - self.working[entering].lower;
            let stop =
                self.first_to_stop(f64::from(direction as i8)).filter(|&(_, step)| step < range);
            if stop.is_none() && range.is_infinite() && self.factor.updates() < 10 {
                return Ok(Guess::Unbounded { variable: entering, direction });
            }
            if !self.may_pivot(budget)? {
                return Ok(Guess::Undecided);
            }
            match stop {
                None if range.is_infinite() => self.renew(budget)?,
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
                    stalled = if step > self.tolerance { 0 } else { stalled + 1 };
                }
            }
            if stalled > patience {
                self.perturb_bounds();
                (stalled, patience) = (0, 4 * patience);
            }
        }
    }

    fn steepest_gain(&self, weights: &[f64]) -> Option<usize> {
        let (mut best, mut steepest) = (None, 0.0);
        self.movable.for_each(|variable| {
            let gain = self.gain(variable);
            if (gain > self.tolerance) & (gain * gain > steepest * weights[variable]) {
                (best, steepest) = (Some(variable), gain * gain / weights[variable]);
            }
        });
        best
    }

    /// Of the slots that stop the entering variable at nearly the same step, the largest pivot.
    fn first_to_stop(&self, heading: f64) -> Option<(usize, f64)> {
        let least_rate = if self.factor.updates() < 10 { 1e-9 } else { 1e-7 };
        let stops =
            self.entering_column.entries.iter().filter(|entry| entry.value.abs() > least_rate).map(
                |entry| {
                    let slot = &self.slots[entry.index];
                    let room = if entry.value * heading > 0.0 {
                        slot.value - slot.lower
                    } else {
                        slot.upper - slot.value
                    };
                    (entry.index, if room > 0.0 { room } else { 0.0 }, entry.value.abs())
                },
            );
        let longest = stops
            .clone()
            .map(|(_, room, rate)| (room + self.tolerance) / rate)
            .fold(f64::INFINITY, f64::min);
        let within = stops.filter(|&(_, room, rate)| room.is_finite() && room <= longest * rate);
        within
            .max_by(|a, b| a.2.total_cmp(&b.2))
            .map(|(position, room, rate)| (position, room / rate))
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
            return self.renew(budget);
        }

        // A variable that has strayed past its bound leaves where it is, so the step is never backwards.
        let (slot, falls) = (self.slots[position], (pivot > 0.0) == direction.is_gt());
        let datum = &mut self.working[slot.variable];
        if falls {
            datum.lower = datum.lower.min(slot.value);
        } else {
            datum.upper = datum.upper.max(slot.value);
        }

        let weight = weights[entering] / (pivot * pivot);
        for entry in self.pivot_row.entries.iter() {
            let grown = weight * entry.value * entry.value;
            weights[entry.index] =
                if grown > weights[entry.index] { grown } else { weights[entry.index] };
        }
        weights[slot.variable] = weight.max(1.0);
        if weights[entering] > 1e6 {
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
        for slot in self.slots.iter_mut().filter(|slot| slot.lower < slot.upper) {
            let size = 5e-7 * (1.0 + slot.value.abs().min(1e3)) * self.random.factor();
            (slot.lower, slot.upper) = (slot.lower - size, slot.upper + size);
            (self.working[slot.variable].lower, self.working[slot.variable].upper) =
                (slot.lower, slot.upper);
        }
    }
}
