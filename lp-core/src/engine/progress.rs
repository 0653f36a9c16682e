//! How far a solve has come, and how often the user is told.

use std::cell::Cell;
use std::time::{Duration, Instant};

/// On bare WebAssembly, asking the standard library for the time aborts the program.
pub(super) const HAS_SYSTEM_CLOCK: bool = !cfg!(all(target_family = "wasm", target_os = "unknown"));
/// Each of a solve's first steps is reported, and after those one whenever their count has grown by
/// this part. That makes a few hundred reports however long the solve is.
const REPORTED_STEPS: u64 = 128;
const GROWTH_PART: u64 = 16;
/// Between those, reports come this far apart: by the clock, or by steps where there is none.
const INTERVAL: Duration = Duration::from_millis(100);
const INTERVAL_IN_STEPS: u64 = 10_000;

/// How far a solve has come. The floats are for display and prove nothing.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// Simplex pivots so far.
    pub pivots: u64,
    /// Nodes of the integer search so far.
    pub nodes: u64,
    /// The objective being worked on, counted from 0. `best` and `bound` are about that one.
    pub stage: usize,
    /// The objective of the best integer solution so far.
    pub best: Option<f64>,
    /// What the integer search could still reach.
    pub bound: Option<f64>,
}

/// Picks the steps of a solve that are reported.
#[derive(Clone, Default)]
pub(super) struct Pace {
    steps: Cell<u64>,
    /// The step and the time of the last report.
    last: Cell<(u64, Option<Instant>)>,
}

impl Pace {
    /// Counts a step, and tells whether to report it.
    pub(super) fn is_due(&self) -> bool {
        let (step, (last_step, last_time)) = (self.steps.get() + 1, self.last.get());
        let now = HAS_SYSTEM_CLOCK.then(Instant::now);
        let has_waited = match now.zip(last_time) {
            Some((now, last_time)) => now - last_time >= INTERVAL,
            None => step - last_step >= INTERVAL_IN_STEPS,
        };
        let is_due =
            step <= REPORTED_STEPS || step - last_step > last_step / GROWTH_PART || has_waited;
        self.steps.set(step);
        if is_due {
            self.last.set((step, now));
        }
        is_due
    }

    /// Whether steps have been counted since the last report.
    pub(super) fn is_behind(&self) -> bool {
        self.steps.get() > self.last.get().0
    }
}
