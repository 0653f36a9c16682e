//! What a solve may spend, and how it reports its progress.

use std::fmt::{self, Display};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// What ended a solve before it reached a verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// The time limit.
    Time,
    /// The pivot limit.
    Pivots,
    /// The node limit of an integer search.
    Nodes,
    /// The best integer solution is within the requested gap of the bound.
    Gap,
    /// The cancellation flag was set.
    Cancelled,
    /// An integer search grew too deep or too wide to keep, as one over unbounded variables can.
    SearchSize,
}

impl Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Time => "the time limit was reached",
            Self::Pivots => "the pivot limit was reached",
            Self::Nodes => "the node limit was reached",
            Self::Gap => "the requested gap was reached",
            Self::Cancelled => "the solve was cancelled",
            Self::SearchSize => "the integer search grew too large; tighter bounds on the integer variables would help",
        })
    }
}

/// How far a solve has come. The floats are for display and prove nothing.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// Simplex pivots so far.
    pub pivots: u64,
    /// Nodes of the integer search so far.
    pub nodes: u64,
    /// The objective of the best integer solution so far.
    pub best: Option<f64>,
    /// What the integer search could still reach.
    pub bound: Option<f64>,
}

pub(crate) type Observer = dyn Fn(&Progress) + Send + Sync;

/// The time since any fixed moment.
pub(crate) type Clock = dyn Fn() -> Duration + Send + Sync;

/// On bare WebAssembly, asking the standard library for the time aborts the program.
const HAS_SYSTEM_CLOCK: bool = !cfg!(all(target_family = "wasm", target_os = "unknown"));

/// The limits and hooks that a user has asked for.
#[derive(Clone, Default)]
pub(crate) struct Controls {
    pub(crate) time_limit: Option<Duration>,
    pub(crate) pivot_limit: Option<u64>,
    pub(crate) node_limit: Option<u64>,
    pub(crate) cancel: Option<Arc<AtomicBool>>,
    pub(crate) observer: Option<Arc<Observer>>,
    pub(crate) clock: Option<Arc<Clock>>,
}

impl Controls {
    pub(crate) fn lacks_clock(&self) -> bool {
        self.time_limit.is_some() && self.clock.is_none() && !HAS_SYSTEM_CLOCK
    }

    fn deadline(&self) -> Option<Deadline<'_>> {
        let limit = self.time_limit?;
        match &self.clock {
            Some(clock) => Some(Deadline::Host(&**clock, clock().checked_add(limit)?)),
            None if HAS_SYSTEM_CLOCK => Some(Deadline::System(Instant::now().checked_add(limit)?)),
            None => None,
        }
    }
}

#[derive(Clone, Copy)]
enum Deadline<'a> {
    System(Instant),
    Host(&'a Clock, Duration),
}

/// [`Controls`] in use by one solve.
pub(crate) struct Budget<'a> {
    controls: &'a Controls,
    deadline: Option<Deadline<'a>>,
    most_pivots: u64,
    most_nodes: u64,
    pub(crate) progress: Progress,
}

impl<'a> Budget<'a> {
    pub(crate) fn new(controls: &'a Controls) -> Self {
        Self {
            controls,
            deadline: controls.deadline(),
            most_pivots: controls.pivot_limit.unwrap_or(u64::MAX),
            most_nodes: controls.node_limit.unwrap_or(u64::MAX),
            progress: Progress::default(),
        }
    }

    /// Does work that cannot be stopped.
    pub(crate) fn without_limits<T, Stop>(work: impl FnOnce(&mut Budget) -> Result<T, Stop>) -> T {
        work(&mut Budget::new(&Controls::default())).ok().expect("work without limits reaches none")
    }

    /// A budget for a task on the side. It shares the deadline, the hooks and the pivots that are
    /// left, and counts its own work from zero.
    pub(crate) fn aside(&self, most_nodes: u64, most_pivots: u64) -> Self {
        let most_pivots = most_pivots.min(self.most_pivots.saturating_sub(self.progress.pivots));
        Self { most_nodes, most_pivots, progress: Progress::default(), ..*self }
    }

    pub(crate) fn nodes_left(&self) -> u64 {
        self.most_nodes.saturating_sub(self.progress.nodes)
    }

    /// Call this wherever work goes on without pivots.
    #[inline]
    pub(crate) fn poll(&self) -> Result<(), Limit> {
        if let Some(observer) = &self.controls.observer {
            observer(&self.progress);
        }
        if self.controls.cancel.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Limit::Cancelled);
        }
        match self.deadline {
            Some(Deadline::System(end)) if Instant::now() >= end => Err(Limit::Time),
            Some(Deadline::Host(clock, end)) if clock() >= end => Err(Limit::Time),
            _ => Ok(()),
        }
    }

    /// Call this before each pivot.
    #[inline]
    pub(crate) fn spend_pivot(&mut self) -> Result<(), Limit> {
        if self.progress.pivots >= self.most_pivots {
            return Err(Limit::Pivots);
        }
        self.progress.pivots += 1;
        self.poll()
    }

    /// Call this before each node of an integer search.
    pub(crate) fn spend_node(&mut self) -> Result<(), Limit> {
        if self.progress.nodes >= self.most_nodes {
            return Err(Limit::Nodes);
        }
        self.progress.nodes += 1;
        self.poll()
    }
}
