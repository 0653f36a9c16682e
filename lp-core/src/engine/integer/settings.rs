//! What the caller of an integer solve chooses.

use crate::engine::{Completion, LinearSolver, OnSolution, Start};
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
