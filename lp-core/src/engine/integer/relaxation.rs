//! A node's linear relaxation in floating point, with what can be proven from the result.

use std::cmp::Ordering;

use super::dual_bound::DualBound;
use super::float_program::FloatProgram;
use super::propagation::Trail;
use crate::engine::float::{Guess, Simplex};
use crate::engine::safe_rounding::{EXACT_INTEGERS, floor};
use crate::engine::{Basis, Budget, Limit};
use crate::model::Program;

/// A value this near a whole number is not worth a branch, unless a big coefficient magnifies it.
pub(super) const INTEGRALITY_TOLERANCE: f64 = 1e-6;
/// Rounding errors in a reduced cost, times a bound beyond this, would spoil a dual bound.
const FAR: f64 = 1e7;

pub(crate) struct Relaxation {
    pub(super) floats: FloatProgram,
    pub(super) simplex: Simplex,
    /// Of the columns and then the rows, at the last optimum.
    pub(super) values: Vec<f64>,
    /// The objective where the last solve ended.
    pub(super) estimate: f64,
    pub(super) dual_bound: DualBound,
    decisions: Vec<usize>,
    /// By decision: how far from whole a value has to be to count as fractional.
    thresholds: Vec<f64>,
    /// The work of starting a solve, of one pivot, and of all since it was last taken.
    solve_work: u64,
    pivot_work: u64,
    pub(super) work: u64,
}

pub(super) enum Relaxed {
    /// Nothing is left, because the dual bound is above this.
    Closed { threshold: f64 },
    /// The dual bound has been evaluated; `estimate` is the objective at `values`.
    Solved { estimate: f64 },
    /// Floats cannot settle it.
    Unclear,
}

/// How far an estimate has to be from the cutoff for a dual bound to be worth trying, or a branch.
pub(super) fn margin(cutoff: f64) -> f64 {
    if cutoff.is_finite() { INTEGRALITY_TOLERANCE * (1.0 + cutoff.abs()) } else { 0.0 }
}

impl Relaxation {
    pub(super) fn new(
        program: &Program,
        floats: FloatProgram,
        decisions: &[usize],
        basis: Basis,
        trail: &Trail,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let mut simplex = Simplex::new(program, basis, budget)?;
        for column in 0..program.columns.len() {
            let range = trail.root_range(column);
            if range.upper > FAR && -range.lower < range.upper {
                simplex.bias_away_from_bound(column, 1.0);
            } else if -range.lower > FAR && range.upper < -range.lower {
                simplex.bias_away_from_bound(column, -1.0);
            }
        }
        let mut thresholds = Vec::with_capacity(decisions.len());
        for &column in decisions {
            let mut largest = 1.0_f64;
            for entry in floats.columns.get(column) {
                largest = largest.max(entry.value.abs());
            }
            thresholds.push((1e3 * INTEGRALITY_TOLERANCE / largest).min(INTEGRALITY_TOLERANCE));
        }
        let (rows, columns) = (program.rows.len() as u64, program.columns.len() as u64);
        let terms = program.terms.len() as u64;
        Ok(Self {
            estimate: f64::NEG_INFINITY,
            dual_bound: DualBound::new(&floats),
            floats,
            simplex,
            values: vec![0.0; program.variable_count()],
            decisions: decisions.to_vec(),
            thresholds,
            solve_work: 500 + 15 * (rows + columns) + 2 * terms,
            pivot_work: 400 + 10 * rows + 2 * columns + terms / 2,
            work: 100 * (rows + columns) + 30 * terms,
        })
    }

    /// Counts the work of some solves, which began when the budget had this many pivots.
    pub(super) fn count_work(&mut self, solves: u64, pivots_before: u64, budget: &Budget) {
        self.work +=
            solves * self.solve_work + (budget.progress.pivots - pivots_before) * self.pivot_work;
    }

    /// Solves from a basis that need not be dual feasible.
    pub(super) fn start(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        let pivots_before = budget.progress.pivots;
        self.simplex.optimize(false, budget)?;
        self.count_work(2, pivots_before, budget);
        Ok(())
    }

    pub(super) fn move_to(&mut self, basis: &Basis, budget: &Budget) -> Result<(), Limit> {
        if *basis != self.simplex.basis {
            self.work += 3 * self.solve_work;
        }
        self.simplex.set_basis(basis, budget)
    }

    /// Solves within the trail's bounds on the decisions, without proving anything.
    pub(super) fn guess(
        &mut self,
        trail: &Trail,
        cutoff: f64,
        budget: &mut Budget,
    ) -> Result<Guess, Limit> {
        for &column in &self.decisions {
            let range = trail.range(column);
            self.simplex.set_bounds(column, range.lower, range.upper);
        }
        let pivots_before = budget.progress.pivots;
        let guess = self.simplex.reoptimize(cutoff + margin(cutoff), budget)?;
        self.count_work(1, pivots_before, budget);
        self.estimate = self.simplex.objective();
        if matches!(guess, Guess::Optimal) {
            self.simplex.read_values(&mut self.values);
        }
        Ok(guess)
    }

    pub(super) fn solve(
        &mut self,
        trail: &Trail,
        cutoff: f64,
        budget: &mut Budget,
    ) -> Result<Relaxed, Limit> {
        // The simplex may stop at the cutoff. If the dual bound then falls short, it goes on to the optimum.
        for stop_at in [cutoff, f64::INFINITY] {
            let guess = self.guess(trail, stop_at, budget)?;
            self.work += self.solve_work / 2;
            if let Guess::Infeasible { side, by, .. } = guess {
                return Ok(self.refute(side, by, trail, cutoff));
            }
            self.simplex.read_duals(&mut self.dual_bound.multipliers);
            if self.dual_bound.evaluate(&self.floats, true, trail) > cutoff {
                return Ok(Relaxed::Closed { threshold: cutoff });
            }
            if matches!(guess, Guess::Optimal) {
                return Ok(Relaxed::Solved { estimate: self.estimate });
            }
        }
        Ok(Relaxed::Unclear)
    }

    /// What every solution at the node costs at least, by the last solve. It is infinite at a closed node.
    pub(super) fn proven_cost(&self, relaxed: &Relaxed) -> f64 {
        match relaxed {
            Relaxed::Closed { .. } => f64::INFINITY,
            Relaxed::Solved { .. } => self.dual_bound.value,
            Relaxed::Unclear => f64::NEG_INFINITY,
        }
    }

    /// Tries to prove what the simplex claims: by Farkas' lemma, or else by a bound above the cutoff.
    fn refute(&mut self, side: Ordering, violation: f64, trail: &Trail, cutoff: f64) -> Relaxed {
        self.dual_bound.multipliers.fill(0.0);
        self.simplex.add_dual_ray(side, 1.0, &mut self.dual_bound.multipliers);
        if self.dual_bound.evaluate(&self.floats, false, trail) > 0.0 {
            return Relaxed::Closed { threshold: 0.0 };
        }
        // Along the ray the duals keep reduced costs of provable sign, and pass any cutoff.
        let distance =
            (cutoff + margin(cutoff) - self.estimate).abs() * self.simplex.matrix.objective_scale;
        self.simplex.read_duals(&mut self.dual_bound.multipliers);
        self.simplex.add_dual_ray(
            side,
            2.0 * distance / violation,
            &mut self.dual_bound.multipliers,
        );
        if self.dual_bound.evaluate(&self.floats, true, trail) > cutoff {
            Relaxed::Closed { threshold: cutoff }
        } else {
            Relaxed::Unclear
        }
    }

    /// The decisions whose value lies clearly between two whole numbers of their range.
    pub(super) fn fractional(&self, trail: &Trail) -> Vec<(usize, f64)> {
        let mut fractional = Vec::new();
        for (&column, &threshold) in self.decisions.iter().zip(&self.thresholds) {
            let (value, range) = (self.values[column], trail.range(column));
            if value > range.lower && value < range.upper && value.abs() < EXACT_INTEGERS {
                let above = value - floor(value);
                if above.min(1.0 - above) > threshold.max(1e-12 * value.abs()) {
                    fractional.push((column, value));
                }
            }
        }
        fractional
    }

    /// As [`Self::fractional`], after rounding in `values` those that no row or cost objects to.
    pub(super) fn unroundable(&mut self, trail: &Trail) -> Vec<(usize, f64)> {
        let mut fractional = self.fractional(trail);
        fractional.retain(|&(column, value)| {
            self.floats.costs[column] != 0.0
                || !self.try_move(column, value.floor()) && !self.try_move(column, value.ceil())
        });
        fractional
    }

    /// Gives a column another value if all its rows have room for that.
    fn try_move(&mut self, column: usize, value: f64) -> bool {
        let (entries, moved) = (self.floats.columns.get(column), value - self.values[column]);
        let (columns, activities) = self.values.split_at_mut(self.floats.costs.len());
        for entry in entries {
            let activity = activities[entry.index] + moved * entry.value;
            let excess = activity - self.floats.sides[entry.index].nearest(activity);
            if excess.abs() > 1e-3 * INTEGRALITY_TOLERANCE {
                return false;
            }
        }
        for entry in entries {
            activities[entry.index] += moved * entry.value;
        }
        columns[column] = value;
        true
    }
}
