//! From a model as written to the linear programs that are solved.
//!
//! 1. `functions` checks `abs`, `min`, `max` and `piecewise`, and finds which way each is pushed.
//! 2. `expand` and `helpers` state everything as linear rows, some of them switched by binaries.
//! 3. `big_m` makes those plain, with limits that `ranges` and `reach` derive exactly.
//!
//! The user's columns and rows keep their numbers throughout, and helpers come after them.

mod big_m;
mod expand;
mod expansion;
mod flat;
mod functions;
mod helpers;
mod lowered;
mod owner;
mod ranges;
mod reach;

pub(crate) use big_m::Loose;
pub(crate) use flat::flattened;
pub(crate) use lowered::{Lowered, Unlowered, lower, lower_loosely};
pub(crate) use owner::Owner;
