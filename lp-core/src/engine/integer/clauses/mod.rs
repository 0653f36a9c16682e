//! A search by propagation and learning alone, as SAT solvers do it (lazy clause generation).
//!
//! It solves a relaxation only once every decision is fixed. Where the relaxation says little, as
//! with either-or rows, it is quicker than the tree by orders of magnitude.

mod activity;
mod search;

pub(super) use search::{ClauseSearch, has_short_objective};
