//! What the prices at the root forbid once there is a cutoff.
//!
//! A proof at the root holds everywhere. Moving a column off its favoured bound, or a row off its
//! side, raises the objective above the proven bound at a known rate, so the cutoff limits how far.

use super::proof::{Proof, Toll, furthest_affordable, is_usable};
use super::propagation::{Domain, Trail};
use super::shadow::Shadow;

/// Says that the objective rises by `rate` for each unit that `sign * activity` is above `start`.
struct RowToll {
    row: usize,
    sign: f64,
    start: f64,
    rate: f64,
}

struct Tariff {
    bound: f64,
    columns: Vec<Toll>,
    rows: Vec<RowToll>,
}

#[derive(Default)]
pub(super) struct RootPrices {
    tariffs: Vec<Tariff>,
    /// By row: the inequality that limits its open side, once there is a limit worth holding.
    inequalities: Vec<Option<u32>>,
}

impl RootPrices {
    /// The rows after `own_rows` are cuts, which may not stay.
    pub(super) fn add(&mut self, proof: &Proof, shadow: &Shadow, own_rows: usize, trail: &Trail) {
        if !proof.bound.is_finite() {
            return;
        }
        let mut tariff = Tariff { bound: proof.bound, columns: Vec::new(), rows: Vec::new() };
        for column in 0..shadow.costs.len() {
            tariff.columns.extend(proof.toll(column, trail));
        }
        for (row, &multiplier) in proof.multipliers[..own_rows].iter().enumerate() {
            let (sides, sign) = (shadow.sides[row], multiplier.signum());
            let start = if sign > 0.0 { sides.lower } else { -sides.upper };
            if is_usable(multiplier) && start.is_finite() && sides.width().is_infinite() {
                let rate = multiplier.abs();
                tariff.rows.push(RowToll { row, sign, start, rate });
            }
        }
        // The first is of the fewest cuts, and so says the most about the rows.
        self.tariffs.truncate(1);
        self.inequalities.resize(own_rows, None);
        self.tariffs.push(tariff);
    }

    /// By column: how fast the objective rises as it leaves its bound in the latest relaxation.
    pub(super) fn rates(&self, columns: usize) -> Vec<f64> {
        let mut rates = vec![0.0; columns];
        for toll in self.tariffs.last().map_or(&[][..], |tariff| &tariff.columns) {
            rates[toll.start.column()] = toll.rate;
        }
        rates
    }

    /// Tightens the root, and tells whether there was anything to tighten.
    pub(super) fn apply(&mut self, cutoff: f64, shadow: &Shadow, domain: &mut Domain) -> bool {
        let mut has_gained = false;
        for Tariff { bound, columns, rows } in &mut self.tariffs {
            if *bound > cutoff {
                domain.forbid(&[]);
                return true;
            }
            for toll in columns {
                if let Some(limit) = toll.limit(*bound, cutoff, &domain.trail) {
                    domain.assume(limit);
                    has_gained = true;
                }
            }
            for toll in rows {
                let limit = furthest_affordable(toll.start, toll.rate, *bound, cutoff);
                let entries = shadow.rows.get(toll.row);
                let mut widest = 0.0_f64;
                for entry in entries {
                    widest =
                        widest.max(entry.value.abs() * domain.trail.range(entry.index).width());
                }
                match self.inequalities[toll.row] {
                    Some(inequality) => domain.lower_limit(inequality, limit),
                    // With more leeway than a term has, the limit would seldom decide anything.
                    None if limit - toll.start < widest => {
                        self.inequalities[toll.row] =
                            Some(domain.add_inequality(entries, toll.sign, limit));
                        has_gained = true;
                    }
                    None => {}
                }
            }
        }
        has_gained
    }
}
