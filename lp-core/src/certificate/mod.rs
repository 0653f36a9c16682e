//! Proofs of a verdict, and their checker. Nothing here knows how a model is solved.

pub(crate) mod check;
mod proof;

pub use proof::Certificate;
