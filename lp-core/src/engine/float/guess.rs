//! The verdict of the floating-point simplex, which proves nothing.

use std::cmp::Ordering;

/// What the final basis seems to show.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Guess {
    Optimal,
    /// A basic variable lies beyond its bound on one side, and nothing brings it back.
    Infeasible {
        variable: usize,
        side: Ordering,
        by: f64,
    },
    /// A non-basic variable can move without end.
    Unbounded {
        variable: usize,
        direction: Ordering,
    },
    Undecided,
}
