//! From a model as written to the linear programs that are solved.
//!
//! 1. `functions` checks every expression and claim, and finds which way each function is pushed.
//! 2. `expand` states everything as linear rows, some of them switched by binaries. It has `helpers`,
//!    `piecewise` and `product` for functions, and `claims`, `ordered_sets` and `all_different` for logic.
//! 3. `big_m` makes those plain, with limits that `implied_bounds` and `ceiling` derive exactly.
//!    A row that has no such limit is left out, for the search to put in when it is on.
//!
//! The user's columns and rows keep their numbers throughout, and helpers come after them.

mod all_different;
mod big_m;
mod ceiling;
mod checked;
mod claims;
mod dominance;
mod error;
mod expand;
mod expander;
mod expansion;
mod flat;
mod functions;
mod helpers;
mod implied_bounds;
mod lowered;
mod ordered_sets;
mod piecewise;
mod product;
mod programs;
mod provenance;
mod relaxation;
mod whole;

pub(crate) use error::LowerError;
pub(crate) use expansion::{Stage, first_gives_way};
pub(crate) use flat::{Flat, flattened};
pub(crate) use functions::Confinement;
pub(crate) use lowered::{Lowered, Relaxed, lower, lower_fully, lower_relaxed};
pub(crate) use programs::Programs;
pub(crate) use provenance::Owner;
