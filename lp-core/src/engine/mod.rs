//! The algorithms that turn a [`Program`](crate::model::Program) into a certificate.

mod auxiliary;
mod basis;
mod bland;
mod budget;
mod controls;
mod exact;
mod exact_pivots;
mod float;
mod guided;
pub(crate) mod indicators;
pub(crate) mod integer;
mod limit;
mod linear;
mod outcome;
mod progress;
mod random;
mod refinement;
pub(crate) mod rounded;
mod safe_rounding;
mod solvers;
mod sparse;
mod start;
pub(crate) mod tableau;

pub(crate) use basis::{Basis, Status};
pub(crate) use budget::Budget;
pub(crate) use controls::{Controls, KeptLimits};
pub(crate) use exact::Vertex;
pub(crate) use exact_pivots::{TABLEAU_CELLS, cells};
pub(crate) use float::make_regular;
pub use limit::Limit;
pub(crate) use linear::{LinearSolver, solve_by_bland, solve_linear};
pub(crate) use outcome::{Completion, OnSolution, Outcome};
pub use progress::Progress;
pub(crate) use solvers::{Search, Solvers};
pub(crate) use start::{Assignment, Start};
