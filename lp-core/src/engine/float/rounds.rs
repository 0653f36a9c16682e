//! A whole solve by the sparse simplex, in rounds of the primal or the dual method.

use super::guess::Guess;
use super::state::Simplex;
use super::tuning::TOLERANCE;
use crate::engine::{Budget, Limit};

/// Most solves take two or three rounds. More mean that rounding errors undo each round's work, so
/// after the strict ones the tolerance is loosened each time.
const ROUNDS: usize = 12;
const STRICT_ROUNDS: usize = 4;
const LOOSENING: f64 = 4.0;
/// Together, many times the pivots of a solve that does not cycle.
const SPARE_PIVOTS: usize = 1000;
const PIVOTS_PER_ROW: usize = 30;
const PIVOTS_PER_VARIABLE: usize = 3;
/// Factors with more updates are too inexact to judge a basis by.
const TRUSTED_UPDATES: usize = 30;
/// From this many variables on, the dual method on perturbed costs wins even from a feasible start.
const LARGE_MODEL: usize = 300;
/// A smaller violation is more likely rounding noise than a sign of infeasibility.
const NOISE: f64 = 1e-6;

impl Simplex {
    /// Solves from the current basis. Each round removes the shifts that the last one made.
    ///
    /// `is_near` says that the basis is nearly optimal, so that no variable should leap to its other bound.
    pub(crate) fn optimize(&mut self, is_near: bool, budget: &mut Budget) -> Result<Guess, Limit> {
        self.tolerance = TOLERANCE;
        self.pivots_left = SPARE_PIVOTS
            + PIVOTS_PER_ROW * self.slots.len()
            + PIVOTS_PER_VARIABLE * self.given.len();
        for round in 0..ROUNDS {
            self.working.copy_from_slice(&self.given);
            if self.factor.updates() > TRUSTED_UPDATES {
                self.refactor(budget)?;
            }
            self.compute_reduced_costs();
            self.compute_values();
            let is_cold = round == 0 && !is_near;
            let guess = match (self.is_primal_feasible(), self.is_dual_feasible()) {
                (true, true) => return Ok(Guess::Optimal),
                (true, false) if !is_cold || self.given.len() < LARGE_MODEL => {
                    self.run_primal(budget)?
                }
                (_, is_dual_feasible) => {
                    if is_cold && self.given.len() >= LARGE_MODEL {
                        self.perturb_bounded_costs();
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
                Guess::Optimal if round >= STRICT_ROUNDS => self.tolerance *= LOOSENING,
                Guess::Optimal => {}
                Guess::Infeasible { by, .. } if by < NOISE => {
                    self.tolerance = self.tolerance.max(2.0 * by)
                }
                _ => return Ok(guess),
            }
        }
        Ok(Guess::Undecided)
    }
}
