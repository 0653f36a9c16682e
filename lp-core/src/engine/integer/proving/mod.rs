//! The search that writes a proof down, given the verdict of an ordinary solve.
//!
//! It starts again from the program as it is stated, and uses only what VIPR's rules can derive.
//! The optimum is known, so there are no heuristics, and every node is closed by one combination:
//! an absurdity, or the *goal* that the objective is no better than the optimum. Floats choose each
//! step, and its side is then worked out exactly, so a poor choice gives a weak step and never a
//! false one.

// Each module imports only from those above it.
mod log;

mod facts;

mod multipliers;
mod whole_sum;

mod certificates;
mod goal;
mod restating;
mod tightening;

mod cut;
mod reduced_costs;

mod knapsacks;
mod mir;
mod paths;

mod nogoods;
mod separation;

mod leaf;
mod node;

mod ceilings;

mod root;
mod search;

#[cfg(test)]
mod tests;

pub(crate) use search::{Proven, prove};
