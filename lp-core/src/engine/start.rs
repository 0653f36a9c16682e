//! What a solve may start from. All of it is a guess, which the engines check.

use super::basis::Basis;
use crate::number::Rational;

/// A value for some or all of a program's columns.
pub(crate) type Assignment = Vec<Option<Rational>>;

#[derive(Default)]
pub(crate) struct Start {
    pub(crate) basis: Option<Basis>,
    /// An integer search completes each to a solution, if it can.
    pub(crate) assignments: Vec<Assignment>,
}
