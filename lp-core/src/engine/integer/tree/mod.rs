//! Branch and bound. A node is closed only by propagation, a rigorous bound or an exact solve.

mod branching;
mod exploration;
mod node;
mod open_nodes;
mod visit;

pub(super) use exploration::Tree;
