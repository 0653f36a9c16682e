//! The dual ratio test, with Harris' tolerance and bound flipping.

use super::state::Simplex;
use crate::engine::Status;

/// A variable whose reduced cost moves toward the wrong sign as the dual step grows.
#[derive(Clone, Copy, Default)]
struct Breakpoint {
    variable: usize,
    /// How far the reduced cost is from zero, and how fast it gets there.
    room: f64,
    rate: f64,
}

#[derive(Clone, Default)]
pub(super) struct RatioTest {
    /// The passed ones first, in groups of nearly equal ratio.
    breakpoints: Vec<Breakpoint>,
    /// Where each group starts, and the place of its largest rate.
    groups: Vec<(usize, usize)>,
    flipped: usize,
}

impl RatioTest {
    /// The variables that the chosen step passes, which go to their other bound.
    pub(super) fn flips(&self) -> impl ExactSizeIterator<Item = usize> {
        self.breakpoints[..self.flipped].iter().map(|breakpoint| breakpoint.variable)
    }
}

impl Simplex {
    /// Chooses the variable to enter in place of one that lies `violation` beyond its bound.
    /// There is none if nothing can bring it back.
    pub(super) fn choose_entering(&mut self, violation: f64) -> Option<usize> {
        let RatioTest { breakpoints, groups, flipped } = &mut self.ratio_test;
        let least_rate = if self.factor.updates() < 10 { 1e-9 } else { 1e-7 };
        let (side, tolerance) = (violation.signum(), self.tolerance);
        groups.clear();
        // Written without a branch on the sign, which no predictor could learn.
        if breakpoints.len() < self.pivot_row.entries.len() {
            breakpoints.resize(self.pivot_row.entries.len(), Breakpoint::default());
        }
        let mut count = 0;
        for entry in self.pivot_row.entries.iter() {
            let heading = match self.basis.status[entry.index] {
                Status::AtZero => (side * entry.value).signum(),
                status => [1.0, -1.0][usize::from(status == Status::AtUpper)],
            };
            let rate = heading * side * entry.value;
            breakpoints[count] = Breakpoint {
                variable: entry.index,
                room: heading * self.reduced_costs[entry.index],
                rate,
            };
            count += usize::from(rate > least_rate);
        }
        let mut breakpoints = &mut breakpoints[..count];

        // Each variable that is passed and flipped takes its range's worth off the violation.
        let relief = |passed: &[Breakpoint]| -> f64 {
            passed
                .iter()
                .map(|point| {
                    point.rate
                        * (self.working[point.variable].upper - self.working[point.variable].lower)
                })
                .sum()
        };
        let (mut passed, mut remaining, mut is_narrowed) = (0, violation.abs(), false);
        while remaining > tolerance || passed == 0 {
            if passed == breakpoints.len() {
                return None;
            }
            let mut step = longest_step(&breakpoints[passed..], tolerance);
            let end = passed + bring_forward(&mut breakpoints[passed..], step);
            if end == passed {
                return None;
            }
            groups.push((
                passed,
                (passed..end).fold(passed, |best, next| {
                    if breakpoints[next].rate > breakpoints[best].rate { next } else { best }
                }),
            ));
            remaining -= relief(&breakpoints[passed..end]);
            passed = end;

            // Many flips lie ahead, so drop what is out of reach rather than scan it for each group.
            if remaining > tolerance && !is_narrowed && breakpoints.len() > 32 {
                let (mut reach, mut left) = (passed, remaining);
                while left > 0.0 && reach < breakpoints.len() && step < f64::MAX {
                    step = 4.0 * step.max(tolerance);
                    let end = reach + bring_forward(&mut breakpoints[reach..], step);
                    left -= relief(&breakpoints[reach..end]);
                    reach = end;
                }
                breakpoints = &mut breakpoints[..reach];
                is_narrowed = true;
            }
        }

        // A longer step is not worth a much smaller pivot.
        let largest = groups.iter().map(|&(_, best)| breakpoints[best].rate).fold(0.0, f64::max);
        let &(start, best) = groups
            .iter()
            .rev()
            .find(|&&(_, best)| breakpoints[best].rate >= (0.1 * largest).min(1.0))?;
        *flipped = start;
        Some(breakpoints[best].variable)
    }
}

/// The longest step that leaves no reduced cost wrong by more than the tolerance.
fn longest_step(breakpoints: &[Breakpoint], tolerance: f64) -> f64 {
    let mut step = f64::MAX;
    for point in breakpoints {
        let room = if point.room > 0.0 { point.room } else { 0.0 } + tolerance;
        if room < step * point.rate {
            step = room / point.rate;
        }
    }
    step * (1.0 + 1e-12)
}

/// Moves the breakpoints within a step to the front, and counts them.
fn bring_forward(breakpoints: &mut [Breakpoint], step: f64) -> usize {
    let mut count = 0;
    for next in 0..breakpoints.len() {
        if breakpoints[next].room <= step * breakpoints[next].rate {
            breakpoints.swap(count, next);
            count += 1;
        }
    }
    count
}
