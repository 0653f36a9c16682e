//! What can end a solve early.

use std::fmt::{self, Display};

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
    /// The cancellation flag was set, or a watcher asked to stop.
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
