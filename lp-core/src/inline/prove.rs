//! Proofs of an `lp!` problem.

use super::problem::{Problem, Typed};
use crate::prove::Proof;
use crate::results::Error;
use crate::solve::Options;
use crate::vipr::ProofError;

impl<T: Typed> Problem<T> {
    /// Solves the problem and proves the verdict. See [`Model::prove`](crate::Model::prove).
    ///
    /// # Errors
    ///
    /// If the model is unbounded or invalid, or the proof grows too large.
    pub fn prove(&self) -> Result<Proof, Error> {
        self.model().prove()
    }

    /// As [`Self::prove`], within the limits of `options`.
    ///
    /// # Errors
    ///
    /// If the model is unbounded or invalid, or a limit is reached.
    pub fn prove_with(&self, options: &Options) -> Result<Proof, Error> {
        self.model().prove_with(options)
    }

    /// Checks a proof against this problem. See [`Model::verify_proof`](crate::Model::verify_proof).
    ///
    /// # Errors
    ///
    /// If the proof does not hold, or is about another model.
    pub fn verify_proof(&self, proof: &Proof) -> Result<(), ProofError> {
        self.model().verify_proof(proof)
    }
}
