//! A sparse revised simplex method in floating point. It only guesses a basis, for the exact
//! engine to confirm, so its tolerances and failures cost time and never correctness.

mod dual;
mod dual_ratio;
mod factor;
mod node;
mod pivot;
mod primal;
mod scaling;
mod state;
mod vector;

use std::cmp::Ordering;

pub(super) use state::{Datum, Simplex};

use super::{Budget, Limit};

/// What the final basis seems to show.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Guess {
    Optimal,
    /// A basic variable lies beyond its bound on one side, and nothing brings it back.
    Infeasible {
        variable: usize,
        side: Ordering,
        by: f64,
    },
    /// A non-basic variable can move without end.
    Unbounded {
        variable: usize,
        direction: Ordering,
    },
    Undecided,
}

const TOLERANCE: f64 = 1e-9;

impl Simplex {
    /// Solves from the current basis. Each round removes the shifts that the last one made.
    ///
    /// `is_near` says that the basis is nearly optimal, so that no variable should leap to its other bound.
    pub(super) fn optimize(&mut self, is_near: bool, budget: &mut Budget) -> Result<Guess, Limit> {
        const ROUNDS: usize = 12;
        self.tolerance = TOLERANCE;
        self.pivots_left = 1000 + 30 * self.slots.len() + 3 * self.given.len();
        for round in 0..ROUNDS {
            self.working.copy_from_slice(&self.given);
            if self.factor.updates() > 30 {
                self.refactor(budget)?;
            }
            self.compute_reduced_costs();
            self.compute_values();
            let is_cold = round == 0 && !is_near;
            let guess = match (self.is_primal_feasible(), self.is_dual_feasible()) {
                (true, true) => return Ok(Guess::Optimal),
                (true, false) if !is_cold || self.given.len() < 300 => self.run_primal(budget)?,
                (_, is_dual_feasible) => {
                    if is_cold && self.given.len() >= 300 {
                        self.perturb_costs();
                    }
                    if is_cold && !is_dual_feasible {
                        if self.flip_to_dual_feasible() {
                            self.find_dual_feasible(budget)?;
                        }
                        self.compute_values();
                    }
                    self.shift_to_dual_feasible();
                    self.run_dual(f64::INFINITY, budget)?
                }
            };
            match guess {
                Guess::Optimal if round >= 4 => self.tolerance *= 4.0,
                Guess::Optimal => {}
                // So small a violation is more likely rounding noise.
                Guess::Infeasible { by, .. } if by < 1e-6 => {
                    self.tolerance = self.tolerance.max(2.0 * by)
                }
                _ => return Ok(guess),
            }
        }
        Ok(Guess::Undecided)
    }
}
