//! Branch and bound. A node is closed only by propagation, a rigorous bound or an exact solve.

mod branch_and_bound;
pub(super) mod branching;
pub(super) mod node;
mod open_nodes;
mod visit;

pub(super) use branch_and_bound::Tree;
