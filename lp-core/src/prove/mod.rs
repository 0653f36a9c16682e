//! Proving a [`Model`](crate::Model)'s verdict, and checking a proof against it.

mod proof;
mod run;
mod subject;
mod verify;

pub use proof::{Proof, proof_text};
pub use run::solve_and_prove;
pub use verify::check_proof;
