//! What every ratio test is made of, with Harris' tolerance.

/// A quantity that moves toward its limit as a step grows.
#[derive(Clone, Copy, Default)]
pub(super) struct Breakpoint {
    pub(super) index: usize,
    /// How far it is from the limit, and how fast it gets there.
    pub(super) room: f64,
    pub(super) rate: f64,
}

/// Room for the breakpoints of a test, kept from one pivot to the next.
#[derive(Clone, Default)]
pub(super) struct RatioTest {
    /// In the dual test the passed ones come first, in groups of nearly equal ratio.
    pub(super) breakpoints: Vec<Breakpoint>,
    /// Where each group starts, and the place of its largest rate.
    pub(super) groups: Vec<(usize, usize)>,
    /// How many the chosen step passes. Their variables go to their other bound.
    pub(super) flipped: usize,
}

impl RatioTest {
    /// Places to write to, which lets a caller keep or drop each without a branch.
    #[inline]
    pub(super) fn make_room(&mut self, count: usize) {
        if self.breakpoints.len() < count {
            self.breakpoints.resize(count, Breakpoint::default());
        }
    }
}

/// The longest step that takes nothing past its limit by more than the tolerance.
pub(super) fn longest_step(breakpoints: &[Breakpoint], tolerance: f64) -> f64 {
    /// So that rounding cannot put the breakpoint that sets the step beyond it.
    const ROUNDING_MARGIN: f64 = 1.0 + 1e-12;
    let mut step = f64::MAX;
    for point in breakpoints {
        let room = if point.room > 0.0 { point.room } else { 0.0 } + tolerance;
        if room < step * point.rate {
            step = room / point.rate;
        }
    }
    step * ROUNDING_MARGIN
}

/// Of the breakpoints that are reached at nearly the same step, the one with the largest rate.
pub(super) fn first_reached(breakpoints: &[Breakpoint], tolerance: f64) -> Option<Breakpoint> {
    let (step, mut best, mut largest) = (longest_step(breakpoints, tolerance), usize::MAX, 0.0);
    for (place, point) in breakpoints.iter().enumerate() {
        let is_better = (point.room <= step * point.rate) & (point.rate >= largest);
        best = if is_better { place } else { best };
        largest = if is_better { point.rate } else { largest };
    }
    breakpoints.get(best).copied()
}

/// Moves the breakpoints within a step to the front, and counts them.
pub(super) fn bring_forward(breakpoints: &mut [Breakpoint], step: f64) -> usize {
    let mut count = 0;
    for next in 0..breakpoints.len() {
        if breakpoints[next].room <= step * breakpoints[next].rate {
            breakpoints.swap(count, next);
            count += 1;
        }
    }
    count
}
