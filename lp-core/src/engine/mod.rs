//! The algorithms that turn a [`Program`](crate::model::Program) into a certificate.

mod auxiliary;
mod basis;
mod bland;
mod budget;
mod exact;
mod exact_pivots;
mod float;
mod guided;
pub(crate) mod integer;
mod linear;
mod outcome;
mod random;
mod refinement;
mod sparse;
pub(crate) mod tableau;

pub(crate) use basis::{Basis, Status};
pub(crate) use budget::{Budget, Controls};
pub use budget::{Limit, Progress};
pub(crate) use exact::Vertex;
pub(crate) use exact_pivots::{TABLEAU_CELLS, cells};
pub(crate) use linear::{LinearSolver, solve_by_bland, solve_linear};
pub(crate) use outcome::Outcome;
