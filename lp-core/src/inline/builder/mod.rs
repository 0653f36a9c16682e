//! Turning the statements of a model into a program, one term at a time.
//!
//! `state` holds the [`Builder`]. `terms` and `functions` gather an expression in it, and a method of
//! `rows`, `logic`, `lets` or `objectives` then says what that was for.

mod columns;
mod extras;
mod functions;
mod lets;
mod logic;
mod objectives;
mod rows;
mod scalar;
mod state;
mod terms;

pub use columns::Domain;
pub use functions::{define, extrapolated, points};
pub use logic::{all_of, between, condition_claim};
pub use rows::{Comparator, LiteralRow};
pub use scalar::{fraction, infinity, number};
pub use state::Builder;
