//! Domain propagation and conflict analysis: the bounds of the columns at one point of a search,
//! what follows from them, and what can be learnt when they contradict each other.
//!
//! Everything here is in floats, and holds for every solution within the cutoff: each deduction is
//! widened through `safe_rounding`.

mod bound;
mod conflict_analysis;
mod domain;
mod inequalities;
mod nogoods;
pub(super) mod probing;
mod trail;

pub(super) use bound::{Bound, Signed};
pub(super) use conflict_analysis::{Antecedent, relax_reason};
pub(super) use domain::Domain;
pub(super) use trail::Trail;
