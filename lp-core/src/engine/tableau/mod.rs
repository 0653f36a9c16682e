//! The exact simplex method on a condensed (Tucker) tableau.
//!
//! There is a row for each basic variable and a column for each non-basic one. Entries share one
//! denominator, the last pivot, and stay whole numbers without any gcd (Edmonds; Bareiss).

mod cell;
mod choice;
mod grid;
mod reading;
mod solving;

pub(crate) use cell::Overflow;
pub(crate) use choice::{Pricing, Step};
pub(crate) use grid::{Entering, Grid, Move, Units};
pub(super) use solving::{Interruption, solve, solve_widening};
