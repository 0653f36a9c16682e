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

/// The limits and hooks that a user has asked for.
#[derive(Clone, Default)]
pub(crate) struct Controls {
    pub(crate) time_limit: Option<Duration>,
    pub(crate) pivot_limit: Option<u64>,
    pub(crate) node_limit: Option<u64>,
    pub(crate) cancel: Option<Arc<AtomicBool>>,
    pub(crate) observer: Option<Arc<Observer>>,
}

/// [`Controls`] in use by one solve.
pub(crate) struct Budget<'a> {
    controls: &'a Controls,
    deadline: Option<Instant>,
    pub(crate) progress: Progress,
}

impl<'a> Budget<'a> {
    pub(crate) fn new(controls: &'a Controls) -> Self {
        let deadline = controls.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        Self { controls, deadline, progress: Progress::default() }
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
            Some(deadline) if Instant::now() >= deadline => Err(Limit::Time),
            _ => Ok(()),
        }
    }

    /// Call this before each pivot.
    #[inline]
    pub(crate) fn spend_pivot(&mut self) -> Result<(), Limit> {
        if self.controls.pivot_limit.is_some_and(|limit| self.progress.pivots >= limit) {
            return Err(Limit::Pivots);
        }
        self.progress.pivots += 1;
        self.poll()
    }

    /// Call this before each node of an integer search.
    pub(crate) fn spend_node(&mut self) -> Result<(), Limit> {
        if self.controls.node_limit.is_some_and(|limit| self.progress.nodes >= limit) {
            return Err(Limit::Nodes);
        }
        self.progress.nodes += 1;
        self.poll()
    }
}
