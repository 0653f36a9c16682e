//! What the caller of an integer solve chooses, and what it gets back from one that is cut short.

use crate::engine::{Completion, Limit, LinearSolver, OnSolution, Outcome, Start};
use crate::number::Rational;

#[derive(Clone, Copy)]
pub(crate) struct Settings<'a> {
    pub(crate) solver: LinearSolver,
    /// Whether floating point may solve the nodes.
    pub(crate) may_guess: bool,
    pub(crate) gap: Option<&'a Rational>,
    pub(crate) start: Option<&'a Start>,
    pub(crate) on_solution: Option<OnSolution<'a>>,
    pub(crate) completion: Option<Completion<'a>>,
}

impl Settings<'_> {
    /// For a search to the end, from nothing, that nobody watches.
    pub(super) fn plain(solver: LinearSolver, may_guess: bool) -> Self {
        Self { solver, may_guess, gap: None, start: None, on_solution: None, completion: None }
    }
}

/// A search that a limit has ended.
pub(crate) struct Stopped {
    pub(crate) limit: Limit,
    pub(crate) best: Option<Box<Outcome>>,
    /// On the objective as written.
    pub(crate) bound: Option<Rational>,
}

impl From<Limit> for Stopped {
    fn from(limit: Limit) -> Self {
        Self { limit, best: None, bound: None }
    }
}
