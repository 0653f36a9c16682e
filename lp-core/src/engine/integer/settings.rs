//! What the caller of an integer solve chooses, and what it gets back from one that is cut short.

use crate::engine::{Limit, LinearSolver, Outcome};
use crate::number::Rational;

#[derive(Clone, Copy)]
pub(crate) struct Settings<'a> {
    pub(crate) solver: LinearSolver,
    /// Whether floating point may solve the nodes.
    pub(crate) may_guess: bool,
    pub(crate) gap: Option<&'a Rational>,
    /// Values of the columns that are worth trying first.
    pub(crate) hint: Option<&'a [Rational]>,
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
