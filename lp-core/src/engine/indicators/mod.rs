//! Programs with indicator rows that have no big M, and are left out until they are known to be on.

mod components;
mod feasibility;
mod incumbent;
mod switches;
mod tree;

pub(crate) use components::branch_on_components;
pub(crate) use feasibility::{find_point, find_solution, is_feasible};
pub(crate) use incumbent::Incumbent;
