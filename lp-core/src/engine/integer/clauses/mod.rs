//! Lazy clause generation: a search by propagation and learning alone, as SAT solvers do it.
//!
//! It solves a relaxation only once every decision is fixed. Where the relaxation says little, as
//! with either-or rows, it is quicker than the tree by orders of magnitude. It is complete because
//! each descent ends in bounds that leave nothing better, and the nogood learnt from them is valid.

mod search;
mod vsids;

pub(super) use search::{ClauseSearch, has_short_objective};
