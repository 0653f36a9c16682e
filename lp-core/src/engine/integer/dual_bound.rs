//! Safe dual bounds (Neumaier and Shcherbina): a bound on the objective that any row multipliers
//! prove, however wrong the simplex that found them, widened for every rounding error.
//!
//! With multipliers `y`, column `j` has the reduced cost `d[j] = cost[j] - Σ y[i] a[i][j]`. At
//! every point, `cost · x = Σ y[i] activity[i] + Σ d[j] x[j]`, and each term has a least value:
//!
//! | Term | Is at least |
//! | --- | --- |
//! | `y activity` | `y` times the lower side if `y > 0`, and otherwise the upper side |
//! | `d x`, where floats give `d = v ± e` and `abs(v) > e` | `abs(v) l - e abs(l)`, for the lower bound `l` of `sign(v) x` |
//! | `d x`, where `abs(v) <= e` hides the sign | `-2 e` times the largest `abs(x)` |

use super::float_program::FloatProgram;
use super::propagation::{Antecedent, Bound, Signed, Trail, relax_reason};
use crate::engine::safe_rounding::{
    EXACT_INTEGERS, RoundedSum, is_operand, quotient_above, sum_above,
};

/// A column whose reduced cost has no proven sign is left out of a conflict if that loses at most
/// this share of the surplus.
const NEGLIGIBLE_LOSS: f64 = 0.01;

pub(super) struct DualBound {
    pub(super) multipliers: Vec<f64>,
    reduced_costs: Vec<RoundedSum>,
    /// Without costs, a positive value proves that there is no feasible point.
    pub(super) value: f64,
}

/// A reduced cost of proven sign: the objective exceeds the dual bound by at least `rate` for each
/// unit by which a column exceeds `start`.
#[derive(Clone, Copy)]
pub(super) struct ProvenRate {
    pub(super) start: Bound,
    pub(super) rate: f64,
}

/// No less than `start + (cutoff - bound) / rate`, beyond which the objective passes the cutoff.
pub(super) fn furthest_within_cutoff(start: f64, rate: f64, bound: f64, cutoff: f64) -> f64 {
    sum_above(start, quotient_above(cutoff - bound, rate))
}

impl ProvenRate {
    /// Reduced-cost fixing: the bound that the cutoff puts on the other side, if the trail lacks it.
    pub(super) fn fixing(self, bound: f64, cutoff: f64, trail: &Trail) -> Option<Bound> {
        let Bound { signed, least } = self.start;
        let mut most = furthest_within_cutoff(least, self.rate, bound, cutoff);
        if trail.is_whole(signed.column()) {
            most = most.floor();
        }
        (most < trail.most(signed) && most.abs() < EXACT_INTEGERS)
            .then(|| Bound { signed: signed.opposite(), least: -most })
    }
}

impl DualBound {
    pub(super) fn new(floats: &FloatProgram) -> Self {
        Self {
            multipliers: vec![0.0; floats.sides.len()],
            reduced_costs: vec![RoundedSum::default(); floats.costs.len()],
            value: f64::NEG_INFINITY,
        }
    }

    /// Works out the bound that the multipliers prove within the trail's bounds.
    pub(super) fn evaluate(
        &mut self,
        floats: &FloatProgram,
        with_costs: bool,
        trail: &Trail,
    ) -> f64 {
        for (reduced_cost, &cost) in self.reduced_costs.iter_mut().zip(&floats.costs) {
            *reduced_cost = RoundedSum::of(if with_costs { cost } else { 0.0 });
        }
        let mut bound = RoundedSum::default();
        for (row, (&multiplier, sides)) in self.multipliers.iter().zip(&floats.sides).enumerate() {
            let side = if multiplier > 0.0 { sides.lower } else { sides.upper };
            // Any multipliers will do, so one that cannot be used counts as zero.
            if is_operand(multiplier) && side.is_finite() {
                bound.add(multiplier * side);
                for entry in floats.rows.get(row) {
                    self.reduced_costs[entry.index].add(-multiplier * entry.value);
                }
            }
        }
        for column in 0..self.reduced_costs.len() {
            let (value, error) = self.reduced_cost(column);
            if value.abs() > error {
                let least = trail.least(Signed::new(column, value < 0.0));
                bound.add(value.abs() * least);
                bound.add(-error * least.abs());
            } else if error > 0.0 {
                bound.add(-2.0 * error * trail.range(column).size());
            }
        }
        self.value = bound.lower(self.multipliers.len() + 2 * self.reduced_costs.len());
        self.value
    }

    /// A column's reduced cost in floats, and how far the exact one can be from that.
    #[inline(always)]
    fn reduced_cost(&self, column: usize) -> (f64, f64) {
        let sum = self.reduced_costs[column];
        (sum.value, sum.error(self.multipliers.len()))
    }

    /// `None` unless the reduced cost has a proven sign. The trail must be as it was for the bound.
    #[inline]
    pub(super) fn proven_rate(&self, column: usize, trail: &Trail) -> Option<ProvenRate> {
        let (value, error) = self.reduced_cost(column);
        let start = trail.bound(Signed::new(column, value < 0.0));
        (value.abs() > error).then_some(ProvenRate { start, rate: value.abs() - error })
    }

    /// The few bounds of the trail that keep the dual bound above a threshold that it exceeds.
    /// Every other column may go back to its range at the root.
    pub(super) fn conflict(&self, threshold: f64, trail: &Trail) -> Vec<Bound> {
        let (mut surplus, mut antecedents, mut kept) =
            (self.value - threshold, Vec::new(), Vec::new());
        for column in 0..self.reduced_costs.len() {
            let (value, error) = self.reduced_cost(column);
            if error == 0.0 || trail.range(column) == trail.root_range(column) {
                continue;
            }
            let bound = trail.bound(Signed::new(column, value < 0.0));
            // The table's last line at the root, with half as much again for this product's rounding.
            let loss_at_root = 3.0 * error * trail.root_range(column).size();
            if value.abs() > error {
                if bound.least > trail.root_least(bound.signed) {
                    antecedents.push(Antecedent { bound, weight: value.abs() + error });
                }
            } else if loss_at_root < NEGLIGIBLE_LOSS * surplus {
                surplus = (surplus - loss_at_root).next_down();
            } else {
                kept.extend_from_slice(&[bound, trail.bound(bound.signed.opposite())]);
            }
        }
        relax_reason(&antecedents, surplus, trail, &mut kept);
        kept
    }
}
