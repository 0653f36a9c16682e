//! Proofs in the VIPR format (Cheung, Gleixner and Steffy, "Verifying Integer Programming Results"),
//! and their checker. Nothing here knows how a model is solved.
//!
//! A proof states a program, gives solutions of it, and derives one inequality after another, until
//! the last says that no solution is better, or that there is none.

// Each module imports only from those above it.
mod derivation;
mod error;
mod statement;

mod words;

mod read;
mod write;

mod rules;
mod same_program;

mod check;

pub(crate) use check::{check, skim};
pub(crate) use derivation::{Derivation, Inequality, Premises, Reason};
pub use error::ProofError;
pub(crate) use statement::{Labels, objective_terms, stated_sides};
pub(crate) use write::write;
