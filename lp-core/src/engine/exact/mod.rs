//! Exact linear algebra on a sparse basis: what turns a guessed basis into a proof.

mod bareiss;
mod digits;
mod lifting;
mod modular;
mod pivoting;
mod system;
mod vertex;

pub(super) use bareiss::solve_small_basis;
pub(super) use pivoting::pivot_by_bland;
pub(crate) use vertex::Vertex;
