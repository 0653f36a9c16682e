//! Programs with indicator rows that have no big M, and are left out until they are known to be on.

mod feasibility;
mod incumbent;
mod switches;
mod tree;

pub(crate) use feasibility::{find_point, find_solution, is_feasible};
pub(crate) use incumbent::Incumbent;
pub(crate) use tree::branch;
