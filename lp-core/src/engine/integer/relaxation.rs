//! A node's linear relaxation in floating point, with what can be proven from the result.

use std::cmp::Ordering;

use super::domain::{Domain, EXACT_INTEGERS};
use super::shadow::{Price, Shadow};
use crate::engine::float::{Guess, Simplex};
use crate::engine::{Basis, Budget, Limit};
use crate::model::Program;

pub(super) struct Relaxation {
    pub(super) shadow: Shadow,
    pub(super) simplex: Simplex,
    pub(super) integers: Vec<usize>,
    pub(super) values: Vec<f64>,
    pub(super) prices: Vec<Price>,
    multipliers: Vec<f64>,
}

pub(super) enum Relaxed {
    /// Proven to hold nothing below the cutoff.
    Closed,
    /// `bound` is proven and goes with `prices`; `estimate` is the objective at `values`.
    Solved { estimate: f64, bound: f64 },
    /// Floats cannot settle it.
    Unclear,
}

impl Relaxation {
    /// `None` if the program's numbers are too large or too small to prove anything in floats.
    pub(super) fn new(
        program: &Program,
        basis: Basis,
        budget: &Budget,
    ) -> Result<Option<Self>, Limit> {
        let Some(shadow) = Shadow::new(program) else { return Ok(None) };
        let mut simplex = Simplex::new(program, basis, budget)?;
        for (index, column) in program.columns.iter().enumerate() {
            match (&column.bounds.lower, &column.bounds.upper) {
                (Some(_), None) => simplex.lean_away_from_bound(index, Ordering::Greater),
                (None, Some(_)) => simplex.lean_away_from_bound(index, Ordering::Less),
                _ => {}
            }
        }
        let columns = program.columns.len();
        Ok(Some(Self {
            integers: (0..columns).filter(|&column| shadow.is_integer[column]).collect(),
            shadow,
            simplex,
            values: vec![0.0; columns],
            prices: vec![Price::default(); columns],
            multipliers: vec![0.0; program.rows.len()],
        }))
    }

    /// Solves over a domain without proving anything.
    pub(super) fn guess(
        &mut self,
        domain: &Domain,
        cutoff: f64,
        budget: &mut Budget,
    ) -> Result<Guess, Limit> {
        for &column in &self.integers {
            self.simplex.set_bounds(
                column,
                domain.ranges[column].lower,
                domain.ranges[column].upper,
            );
        }
        let guess = self.simplex.reoptimize(cutoff + margin(cutoff), budget)?;
        if matches!(guess, Guess::Optimal) {
            self.simplex.read_values(&mut self.values);
        }
        Ok(guess)
    }

    pub(super) fn solve(
        &mut self,
        domain: &Domain,
        cutoff: f64,
        budget: &mut Budget,
    ) -> Result<Relaxed, Limit> {
        for stop_at in [cutoff, f64::INFINITY] {
            let guess = self.guess(domain, stop_at, budget)?;
            if let Guess::Infeasible { side, by, .. } = guess {
                return Ok(if self.refutes(side, by, domain, cutoff) {
                    Relaxed::Closed
                } else {
                    Relaxed::Unclear
                });
            }
            self.simplex.read_duals(&mut self.multipliers);
            let bound =
                self.shadow.proven_bound(&self.multipliers, true, &domain.ranges, &mut self.prices);
            if bound > cutoff {
                return Ok(Relaxed::Closed);
            }
            if matches!(guess, Guess::Optimal) {
                return Ok(Relaxed::Solved { estimate: self.simplex.objective(), bound });
            }
        }
        Ok(Relaxed::Unclear)
    }

    fn refutes(&mut self, side: Ordering, violation: f64, domain: &Domain, cutoff: f64) -> bool {
        self.multipliers.fill(0.0);
        self.simplex.add_dual_ray(side, 1.0, &mut self.multipliers);
        if self.shadow.proven_bound(&self.multipliers, false, &domain.ranges, &mut self.prices)
            > 0.0
        {
            return true;
        }
        // Along the ray the duals keep prices of provable sign, and pass any cutoff.
        let distance = (cutoff + margin(cutoff) - self.simplex.objective()).abs()
            * self.simplex.matrix.objective_scale;
        self.simplex.read_duals(&mut self.multipliers);
        self.simplex.add_dual_ray(side, 2.0 * distance / violation, &mut self.multipliers);
        self.shadow.proven_bound(&self.multipliers, true, &domain.ranges, &mut self.prices) > cutoff
    }

    /// The integer columns whose value lies clearly between two whole numbers of their range.
    pub(super) fn fractional(&self, domain: &Domain) -> Vec<(usize, f64)> {
        let is_fractional = |&(column, value): &(usize, f64)| {
            let range = domain.ranges[column];
            value > range.lower
                && value < range.upper
                && value.abs() < EXACT_INTEGERS
                && (value - value.round()).abs() > 1e-6
        };
        self.integers
            .iter()
            .map(|&column| (column, self.values[column]))
            .filter(is_fractional)
            .collect()
    }
}

/// How far an estimate has to be from the cutoff for a float proof to be worth trying, or a branch.
pub(super) fn margin(cutoff: f64) -> f64 {
    if cutoff.is_finite() { 1e-6 * (1.0 + cutoff.abs()) } else { 0.0 }
}
