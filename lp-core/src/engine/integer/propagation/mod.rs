//! The bounds of the columns at one point of a search, what follows from them, and what can be
//! learnt when they contradict each other.
//!
//! Everything here is in floats, and holds for every solution within the cutoff: each deduction is
//! widened by a bound on its rounding errors.

mod analysis;
mod bound;
mod domain;
mod inequalities;
mod nogoods;
pub(super) mod probing;
mod trail;

pub(super) use analysis::{Support, keep_needed};
pub(super) use bound::{Bound, Signed};
pub(super) use domain::Domain;
pub(super) use trail::Trail;
