//! Which sides and bounds follow from the others, and acting on that.

use super::activity::{Activity, stays_within};
use super::postsolve::Step;
use super::working::Working;
use crate::engine::sparse::Entry;

/// A longer row may change very often, so its activity is worked out only once in a round.
const SHORT_ROW: usize = 32;

impl Working {
    pub(super) fn update_activity(&mut self, row: usize) -> Activity {
        let activity = Activity::of(self.row(row), &self.variables);
        self.activities[row - self.column_count] = Some(activity);
        self.work += self.row(row).len();
        activity
    }

    #[inline]
    pub(super) fn activity(&mut self, row: usize) -> Activity {
        match self.activities[row - self.column_count] {
            Some(activity) => activity,
            None if self.row(row).len() <= SHORT_ROW => self.update_activity(row),
            None => Activity::UNKNOWN,
        }
    }

    /// Whether a row can run into its side in the direction of `heading`.
    #[inline]
    pub(super) fn may_stop(&mut self, row: usize, heading: f64) -> bool {
        let side = self.variables[row].bound(heading);
        side.is_finite() && !stays_within(self.activity(row).furthest(heading), side, heading)
    }

    /// Whether one of these rows stops a column no later than its bound in the direction of `heading`.
    pub(super) fn is_implied(&mut self, column: usize, rows: &[Entry<f64>], heading: f64) -> bool {
        let data = self.variables[column];
        if data.bound(heading).is_infinite() {
            return true;
        }
        for &Entry { index: row, value } in rows {
            let side = self.variables[row].bound(heading * value);
            if side.is_finite() {
                // The column gets furthest while the rest of the row is furthest from that side.
                let rest =
                    self.activity(row).without(-heading * value, value * data.bound(-heading));
                if stays_within((side - rest) / value, data.bound(heading), heading) {
                    return true;
                }
            }
        }
        false
    }

    /// Takes away a bound that is implied, so that no other is later found implied by way of it.
    pub(super) fn drop_bound(&mut self, column: usize, heading: f64) {
        let data = self.variables[column];
        match heading > 0.0 {
            true => self.set_bounds(column, data.lower, f64::INFINITY),
            false => self.set_bounds(column, f64::NEG_INFINITY, data.upper),
        }
    }

    /// Makes a row an equation, at its side in the direction of `heading`.
    pub(super) fn bind_row(&mut self, row: usize, heading: f64) {
        let side = self.variables[row].bound(heading);
        debug_assert!(side.is_finite());
        self.set_bounds(row, side, side);
        self.postsolve.record(Step::BindingRow { row, heading });
    }
}
