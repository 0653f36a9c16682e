//! From a model as written to the linear programs that are solved.
//!
//! 1. `functions` checks `abs`, `min`, `max` and `piecewise`, and finds which way each is pushed.
//! 2. `expand` and `helpers` state everything as linear rows, some of them switched by binaries.
//! 3. `big_m` makes those plain, with limits that `implied_bounds` and `ceiling` derive exactly.
//!
//! The user's columns and rows keep their numbers throughout, and helpers come after them.

mod big_m;
mod ceiling;
mod error;
mod expand;
mod expansion;
mod flat;
mod functions;
mod helpers;
mod implied_bounds;
mod lowered;
mod programs;
mod provenance;

pub(crate) use error::LowerError;
pub(crate) use expansion::Stage;
pub(crate) use flat::flattened;
pub(crate) use lowered::{Lowered, Relaxed, lower, lower_fully, lower_relaxed};
pub(crate) use programs::Programs;
pub(crate) use provenance::Owner;
