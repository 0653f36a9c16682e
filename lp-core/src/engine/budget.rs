//! What one solve may still spend. Every loop of every engine asks here whether to go on.

use std::cell::Cell;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::controls::{Clock, Controls};
use super::limit::Limit;
use super::progress::{HAS_SYSTEM_CLOCK, Pace, Progress};
use crate::model::Program;

/// Finishing a solution may go on after the time is up, for this many polls over the size of its
/// program. Between two polls lies at most a pass over that.
const GRACE: usize = 10_000_000;

/// A clock, with its reading when the solve began.
#[derive(Clone, Copy)]
enum Stopwatch<'a> {
    System(Instant),
    Host(&'a Clock, Duration),
}

/// Totals, counted from the beginning of the solve.
#[derive(Clone, Copy)]
struct Limits {
    time: Duration,
    pivots: u64,
    nodes: u64,
}

/// [`Controls`] in use by one solve.
pub(crate) struct Budget<'a> {
    controls: &'a Controls,
    /// Absent without a time limit.
    stopwatch: Option<Stopwatch<'a>>,
    limits: Limits,
    /// The limits of all the stages together.
    whole: Limits,
    /// The present stage's part of those. It comes into force once there is a solution to fall back on.
    share: Limits,
    /// The polls that may still pass over the time limit or a cancellation.
    grace: Cell<usize>,
    pace: Pace,
    /// For a task on the side: the progress of the solve itself, which is what the user is shown.
    outer: Option<Box<Progress>>,
    pub(crate) progress: Progress,
}

impl Stopwatch<'_> {
    fn elapsed(self) -> Duration {
        match self {
            Self::System(start) => start.elapsed(),
            Self::Host(clock, start) => clock().saturating_sub(start),
        }
    }
}

impl<'a> Budget<'a> {
    #[inline]
    pub(crate) fn new(controls: &'a Controls) -> Self {
        let stopwatch = controls.time_limit.and_then(|_| match &controls.clock {
            Some(clock) => Some(Stopwatch::Host(&**clock, clock())),
            None => HAS_SYSTEM_CLOCK.then(|| Stopwatch::System(Instant::now())),
        });
        let limits = Limits {
            time: controls.time_limit.unwrap_or(Duration::MAX),
            pivots: controls.pivot_limit.unwrap_or(u64::MAX),
            nodes: controls.node_limit.unwrap_or(u64::MAX),
        };
        let (grace, pace, outer, progress) = Default::default();
        Self {
            controls,
            stopwatch,
            limits,
            whole: limits,
            share: limits,
            grace,
            pace,
            outer,
            progress,
        }
    }

    /// Does work that cannot be stopped.
    pub(crate) fn without_limits<T, Stop>(work: impl FnOnce(&mut Budget) -> Result<T, Stop>) -> T {
        work(&mut Budget::new(&Controls::default())).ok().expect("work without limits reaches none")
    }

    /// A budget for a task on the side. It shares the deadline, the hooks and the pivots that are
    /// left, and counts its own work from zero.
    pub(crate) fn aside(&self, most_nodes: u64, most_pivots: u64) -> Self {
        let pivots = most_pivots.min(self.limits.pivots.saturating_sub(self.progress.pivots));
        self.with_limits(Limits { time: self.limits.time, pivots, nodes: most_nodes })
    }

    /// A budget for the linear solves that turn a solution of a program into one to show. It has no
    /// pivot limit, and outlasts the deadline or a cancellation by a small, fixed amount of work.
    pub(crate) fn for_finishing(&self, program: &Program) -> Self {
        let finishing =
            self.with_limits(Limits { time: self.whole.time, pivots: u64::MAX, nodes: 0 });
        finishing.grace.set(GRACE / (1 + program.terms.len() + program.variable_count()));
        finishing
    }

    fn with_limits(&self, limits: Limits) -> Self {
        let (outer, pace) = (Some(Box::new(self.shown())), self.pace.clone());
        let (grace, progress) = Default::default();
        Self { limits, whole: limits, share: limits, grace, pace, outer, progress, ..*self }
    }

    /// Begins a stage, which may use what is left but for a reserve for the later ones. An earlier
    /// objective matters more, so the reserve for each is half of an even share.
    pub(crate) fn begin_stage(&mut self, stage: usize, stages: usize) {
        (self.progress.stage, self.progress.best, self.progress.bound) = (stage, None, None);
        (self.limits, self.share) = (self.whole, self.whole);
        let later = (stages - stage - 1) as u32;
        if later > 0 {
            let parts = 2 * (later + 1);
            let less_reserve = |most: u64, spent: u64| {
                most - most
                    .saturating_sub(spent)
                    .div_ceil(parts.into())
                    .saturating_mul(later.into())
                    .min(most)
            };
            let time_left = self
                .whole
                .time
                .saturating_sub(self.stopwatch.map_or(Duration::ZERO, Stopwatch::elapsed));
            self.share = Limits {
                time: self.whole.time - time_left / parts * later,
                pivots: less_reserve(self.whole.pivots, self.progress.pivots),
                nodes: less_reserve(self.whole.nodes, self.progress.nodes),
            };
        }
        if stage > 0 {
            self.limits = self.share;
        }
    }

    /// Once there is a solution, allows no more nodes than these in all.
    pub(crate) fn limit_nodes_after_solution(&mut self, most_nodes: u64) {
        self.share.nodes = self.share.nodes.min(most_nodes);
    }

    /// Notes and reports a better solution, with this objective.
    pub(crate) fn note_solution(&mut self, objective: f64) {
        (self.limits, self.progress.best) = (self.share, Some(objective));
        if self.outer.is_none() {
            self.report();
        }
    }

    pub(crate) fn nodes_left(&self) -> u64 {
        self.limits.nodes.saturating_sub(self.progress.nodes)
    }

    fn shown(&self) -> Progress {
        match &self.outer {
            Some(outer) => Progress { pivots: outer.pivots + self.progress.pivots, ..**outer },
            None => self.progress.clone(),
        }
    }

    fn report(&self) {
        if let Some(observer) = &self.controls.observer {
            observer(&self.shown());
        }
    }

    /// Reports the totals at the end of a solve, unless the last report had them.
    #[inline]
    pub(crate) fn report_end(&self) {
        if self.pace.is_behind() {
            self.report();
        }
    }

    /// Call this wherever work goes on without pivots.
    #[inline]
    pub(crate) fn poll(&self) -> Result<(), Limit> {
        let is_watched = self.controls.observer.is_some()
            || self.controls.cancel.is_some()
            || self.stopwatch.is_some();
        if is_watched { self.look_at_controls() } else { Ok(()) }
    }

    fn look_at_controls(&self) -> Result<(), Limit> {
        if self.controls.observer.is_some() && self.pace.is_due() {
            self.report();
        }
        let limit =
            if self.controls.cancel.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
                Limit::Cancelled
            } else if self
                .stopwatch
                .is_some_and(|stopwatch| stopwatch.elapsed() >= self.limits.time)
            {
                Limit::Time
            } else {
                return Ok(());
            };
        self.grace.set(self.grace.get().checked_sub(1).ok_or(limit)?);
        Ok(())
    }

    /// Call this before each pivot.
    #[inline]
    pub(crate) fn spend_pivot(&mut self) -> Result<(), Limit> {
        if self.progress.pivots >= self.limits.pivots {
            return Err(Limit::Pivots);
        }
        self.progress.pivots += 1;
        self.poll()
    }

    /// Call this before each node of an integer search.
    pub(crate) fn spend_node(&mut self) -> Result<(), Limit> {
        if self.progress.nodes >= self.limits.nodes {
            return Err(Limit::Nodes);
        }
        self.progress.nodes += 1;
        self.poll()
    }
}
