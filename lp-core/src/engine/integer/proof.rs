//! A bound on the objective that any row multipliers prove, widened for every rounding error.
//!
//! With multipliers `y`, give each column the price `cost - Σ y a`. The objective is then
//! `Σ y activity + Σ price * column` at every point, and each of those terms has a least value.

use super::propagation::{Bound, Signed, Support, Trail, keep_needed};
use super::shadow::{EXACT_INTEGERS, Shadow, error_rate};

/// A reduced cost, and how far the exact one can be from it.
#[derive(Clone, Copy, Default)]
pub(super) struct Price {
    value: f64,
    error: f64,
}

pub(super) struct Proof {
    pub(super) multipliers: Vec<f64>,
    prices: Vec<Price>,
    /// Without costs, a positive bound proves that there is no feasible point.
    pub(super) bound: f64,
}

/// A bound such that the objective rises by at least `rate` for each unit that it is exceeded by.
#[derive(Clone, Copy)]
pub(super) struct Toll {
    pub(super) start: Bound,
    pub(super) rate: f64,
}

/// Whether a multiplier is of a size to compute with. Any will do, so another counts as zero.
pub(super) fn is_usable(multiplier: f64) -> bool {
    (1e-100..1e100).contains(&multiplier.abs())
}

/// No less than `start + (cutoff - bound) / rate`.
pub(super) fn furthest_affordable(start: f64, rate: f64, bound: f64, cutoff: f64) -> f64 {
    let distance = (cutoff - bound) / rate;
    (start + distance + error_rate(2) * distance.abs()).next_up()
}

impl Toll {
    /// The bound that the cutoff puts on the other side, if the trail lacks it.
    pub(super) fn limit(self, bound: f64, cutoff: f64, trail: &Trail) -> Option<Bound> {
        let Bound { signed, least } = self.start;
        let mut most = furthest_affordable(least, self.rate, bound, cutoff);
        if trail.is_whole(signed.column()) {
            most = most.floor();
        }
        (most < trail.most(signed) && most.abs() < EXACT_INTEGERS)
            .then(|| Bound { signed: signed.opposite(), least: -most })
    }
}

impl Proof {
    pub(super) fn new(shadow: &Shadow) -> Self {
        Self {
            multipliers: vec![0.0; shadow.sides.len()],
            prices: vec![Price::default(); shadow.costs.len()],
            bound: f64::NEG_INFINITY,
        }
    }

    /// Works out the bound that the multipliers prove within the trail's bounds.
    pub(super) fn evaluate(&mut self, shadow: &Shadow, with_costs: bool, trail: &Trail) -> f64 {
        for (price, &cost) in self.prices.iter_mut().zip(&shadow.costs) {
            let value = if with_costs { cost } else { 0.0 };
            *price = Price { value, error: value.abs() };
        }
        let (mut sum, mut size) = (0.0, 0.0);
        for (row, (&multiplier, sides)) in self.multipliers.iter().zip(&shadow.sides).enumerate() {
            let side = if multiplier > 0.0 { sides.lower } else { sides.upper };
            if is_usable(multiplier) && side.is_finite() {
                sum += multiplier * side;
                size += (multiplier * side).abs();
                for entry in shadow.rows.get(row) {
                    let (price, product) =
                        (&mut self.prices[entry.index], multiplier * entry.value);
                    price.value -= product;
                    price.error += product.abs();
                }
            }
        }
        let rate = error_rate(shadow.rows.len());
        for (column, price) in self.prices.iter_mut().enumerate() {
            if price.error == 0.0 {
                continue;
            }
            price.error *= rate;
            let least = if price.value.abs() > price.error {
                let start = trail.least(Signed::new(column, price.value < 0.0));
                size += (price.value * start).abs();
                price.value.abs() * start - price.error * start.abs()
            } else {
                -2.0 * price.error * trail.range(column).size()
            };
            sum += least;
            size += least.abs();
        }
        let bound = sum - error_rate(self.prices.len() + self.multipliers.len()) * size;
        self.bound = if bound.is_nan() { f64::NEG_INFINITY } else { bound };
        self.bound
    }

    /// A column's toll, if its price has a proven sign. The trail must be as it was for the bound.
    #[inline]
    pub(super) fn toll(&self, column: usize, trail: &Trail) -> Option<Toll> {
        let Price { value, error } = self.prices[column];
        let start = trail.bound(Signed::new(column, value < 0.0));
        (value.abs() > error).then_some(Toll { start, rate: value.abs() - error })
    }

    /// The few bounds of the trail that keep the proven bound above a threshold that it exceeds.
    pub(super) fn contradiction(&self, threshold: f64, trail: &Trail) -> Vec<Bound> {
        let (mut surplus, mut supports, mut kept) =
            (self.bound - threshold, Vec::new(), Vec::new());
        for (column, &Price { value, error }) in self.prices.iter().enumerate() {
            if error == 0.0 || trail.range(column) == trail.root_range(column) {
                continue;
            }
            let bound = trail.bound(Signed::new(column, value < 0.0));
            let loss_at_root = 3.0 * error * trail.root_range(column).size();
            if value.abs() > error {
                if bound.least > trail.root_least(bound.signed) {
                    supports.push(Support { bound, weight: value.abs() + error });
                }
            } else if loss_at_root < 0.01 * surplus {
                surplus = (surplus - loss_at_root).next_down();
            } else {
                kept.extend_from_slice(&[bound, trail.bound(bound.signed.opposite())]);
            }
        }
        keep_needed(&supports, surplus, trail, &mut kept);
        kept
    }
}
