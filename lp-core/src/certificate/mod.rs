//! Proofs of a verdict, and their checker. Nothing here knows how a model is solved.

pub(crate) mod check;
mod proof;
pub(crate) mod residual;

pub use proof::Certificate;
