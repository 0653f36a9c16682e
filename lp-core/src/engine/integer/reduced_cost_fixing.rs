//! Reduced-cost fixing at the root: bounds that follow, for each new cutoff, from the root's duals.
//!
//! A dual bound of the root holds everywhere. Moving a column off its favoured bound, or a row off
//! its side, raises the objective above that bound at a proven rate. So a solution within the cutoff
//! can move it by at most `(cutoff - bound) / rate`.

use super::dual_bound::{DualBound, ProvenRate, furthest_within_cutoff};
use super::float_program::FloatProgram;
use super::propagation::{Domain, Trail};
use crate::engine::safe_rounding::is_operand;

/// Says that the objective rises by `rate` for each unit that `sign * activity` is above `start`.
struct RowRate {
    row: usize,
    sign: f64,
    start: f64,
    rate: f64,
}

/// A dual bound, with the rates at which the objective rises above it.
struct RootDuals {
    bound: f64,
    columns: Vec<ProvenRate>,
    rows: Vec<RowRate>,
}

#[derive(Default)]
pub(super) struct RootReducedCosts {
    solutions: Vec<RootDuals>,
    /// By row: the inequality that limits its open side, once there is a limit worth holding.
    inequalities: Vec<Option<u32>>,
}

impl RootReducedCosts {
    /// The rows after `own_rows` are cuts, which may not stay.
    pub(super) fn add(
        &mut self,
        dual_bound: &DualBound,
        floats: &FloatProgram,
        own_rows: usize,
        trail: &Trail,
    ) {
        if !dual_bound.value.is_finite() {
            return;
        }
        let mut duals =
            RootDuals { bound: dual_bound.value, columns: Vec::new(), rows: Vec::new() };
        for column in 0..floats.costs.len() {
            duals.columns.extend(dual_bound.proven_rate(column, trail));
        }
        for (row, &multiplier) in dual_bound.multipliers[..own_rows].iter().enumerate() {
            let (sides, sign) = (floats.sides[row], multiplier.signum());
            let start = if sign > 0.0 { sides.lower } else { -sides.upper };
            if is_operand(multiplier) && start.is_finite() && sides.width().is_infinite() {
                let rate = multiplier.abs();
                duals.rows.push(RowRate { row, sign, start, rate });
            }
        }
        // The first is of the fewest cuts, and so says the most about the rows.
        self.solutions.truncate(1);
        self.inequalities.resize(own_rows, None);
        self.solutions.push(duals);
    }

    /// By column: how fast the objective rises as it leaves its bound in the latest relaxation.
    pub(super) fn rates(&self, columns: usize) -> Vec<f64> {
        let mut rates = vec![0.0; columns];
        for proven_rate in self.solutions.last().map_or(&[][..], |duals| &duals.columns) {
            rates[proven_rate.start.column()] = proven_rate.rate;
        }
        rates
    }

    /// Tightens the root, and tells whether there was anything to tighten.
    pub(super) fn apply(
        &mut self,
        cutoff: f64,
        floats: &FloatProgram,
        domain: &mut Domain,
    ) -> bool {
        let mut has_gained = false;
        for RootDuals { bound, columns, rows } in &mut self.solutions {
            if *bound > cutoff {
                domain.forbid(&[]);
                return true;
            }
            for proven_rate in columns {
                if let Some(limit) = proven_rate.fixing(*bound, cutoff, &domain.trail) {
                    domain.assume(limit);
                    has_gained = true;
                }
            }
            for proven_rate in rows {
                let limit =
                    furthest_within_cutoff(proven_rate.start, proven_rate.rate, *bound, cutoff);
                let entries = floats.rows.get(proven_rate.row);
                let mut widest = 0.0_f64;
                for entry in entries {
                    widest =
                        widest.max(entry.value.abs() * domain.trail.range(entry.index).width());
                }
                match self.inequalities[proven_rate.row] {
                    Some(inequality) => domain.lower_limit(inequality, limit),
                    // With more leeway than a term has, the limit would seldom decide anything.
                    None if limit - proven_rate.start < widest => {
                        self.inequalities[proven_rate.row] =
                            Some(domain.add_inequality(entries, proven_rate.sign, limit));
                        has_gained = true;
                    }
                    None => {}
                }
            }
        }
        has_gained
    }
}
