//! The dual ratio test, with Harris' tolerance and bound flipping.

use super::breakpoint::{Breakpoint, RatioTest, bring_forward, longest_step};
use super::state::Simplex;
use crate::engine::Status;

/// With more breakpoints than this, those out of reach are dropped rather than scanned for each group.
const MANY_BREAKPOINTS: usize = 32;
/// The factor by which a trial step grows while the reach is sought.
const REACH_GROWTH: f64 = 4.0;
/// A longer step is not worth a pivot below this share of the largest one passed.
const LEAST_PIVOT_SHARE: f64 = 0.1;
/// After each so many groups, the search takes longer strides.
const MANY_GROUPS: usize = 64;

impl Simplex {
    /// Chooses the variable to enter in place of one that lies `violation` beyond its bound.
    /// There is none if nothing can bring it back.
    pub(super) fn choose_entering(&mut self, violation: f64) -> Option<usize> {
        self.ratio_test.make_room(self.pivot_row.entries.len());
        let RatioTest { breakpoints, groups, flipped } = &mut self.ratio_test;
        let (side, tolerance, least_rate) =
            (violation.signum(), self.tolerance, self.factor.least_pivot().max(self.noise));
        groups.clear();
        // Written without a branch on the sign, which no predictor could learn.
        let mut count = 0;
        for entry in self.pivot_row.entries.iter() {
            let heading = match self.basis.status[entry.index] {
                Status::AtZero => (side * entry.value).signum(),
                status => [1.0, -1.0][usize::from(status == Status::AtUpper)],
            };
            let rate = heading * side * entry.value;
            breakpoints[count] = Breakpoint {
                index: entry.index,
                room: heading * self.reduced_costs[entry.index],
                rate,
            };
            count += usize::from(rate > least_rate);
        }
        let mut breakpoints = &mut breakpoints[..count];

        // Each variable that is passed and flipped takes its range's worth off the violation.
        let relief = |passed: &[Breakpoint]| -> f64 {
            let mut sum = 0.0;
            for point in passed {
                sum += point.rate
                    * (self.working[point.index].upper - self.working[point.index].lower);
            }
            sum
        };
        let (mut passed, mut remaining, mut is_narrowed) = (0, violation.abs(), false);
        let mut largest = 0.0;
        while remaining > tolerance || passed == 0 {
            if passed == breakpoints.len() {
                return None;
            }
            let mut step = longest_step(&breakpoints[passed..], tolerance);
            let end = passed + bring_forward(&mut breakpoints[passed..], step);
            if end == passed {
                return None;
            }
            let mut best = passed;
            for next in passed..end {
                best = if breakpoints[next].rate > breakpoints[best].rate { next } else { best };
            }
            groups.push((passed, best));
            largest = breakpoints[best].rate.max(largest);
            remaining -= relief(&breakpoints[passed..end]);
            passed = end;

            if remaining > tolerance && !is_narrowed && breakpoints.len() > MANY_BREAKPOINTS {
                let (mut reach, mut left) = (passed, remaining);
                while left > 0.0 && reach < breakpoints.len() && step < f64::MAX {
                    step = REACH_GROWTH * step.max(tolerance);
                    let end = reach + bring_forward(&mut breakpoints[reach..], step);
                    left -= relief(&breakpoints[reach..end]);
                    reach = end;
                }
                breakpoints = &mut breakpoints[..reach];
                is_narrowed = true;
            }
            // Group by group, a long way would take quadratic time, so it is found by halving.
            while groups.len().is_multiple_of(MANY_GROUPS)
                && breakpoints.len() - passed > MANY_GROUPS
                && remaining > tolerance
            {
                let middle = breakpoints[(passed + breakpoints.len()) / 2];
                let end =
                    passed + bring_forward(&mut breakpoints[passed..], middle.room / middle.rate);
                let left = remaining - relief(&breakpoints[passed..end]);
                if left > tolerance && end > passed {
                    (passed, remaining) = (end, left);
                } else if left <= 0.0 && end < breakpoints.len() {
                    breakpoints = &mut breakpoints[..end];
                } else {
                    break;
                }
            }
        }

        while let Some((start, best)) = groups.pop() {
            if breakpoints[best].rate >= (LEAST_PIVOT_SHARE * largest).min(1.0) {
                *flipped = start;
                return Some(breakpoints[best].index);
            }
        }
        None
    }
}
