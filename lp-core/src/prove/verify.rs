//! Handing a model's program and a proof to the checker.

use std::io::Read;

use super::proof::Proof;
use super::subject::proof_subject;
use crate::engine::{Budget, Controls};
use crate::model::Model;
use crate::number::Rational;
use crate::vipr::{self, ProofError};

/// SCIP puts this before the name of each variable.
const SCIP_PREFIX: &str = "t_";

impl Model {
    /// Checks that a proof holds and is about this model, in exact arithmetic, by a short checker
    /// that knows no engine.
    ///
    /// Functions and logic are first lowered, by the same code as for a solve, and the constraints are
    /// widened by the model's tolerance. With soft constraints, their least total miss is found by
    /// a solve. The check takes those steps on trust.
    ///
    /// # Errors
    ///
    /// If the proof does not hold, shows no optimum, or is about another model.
    pub fn verify_proof(&self, proof: &Proof) -> Result<(), ProofError> {
        check_proof(self, &mut proof.text.as_slice()).map(drop)
    }
}

/// As [`Model::verify_proof`], on a text that is never held whole. It gives the optimum.
pub fn check_proof(model: &Model, source: &mut dyn Read) -> Result<Option<Rational>, ProofError> {
    let (content, controls) = (&model.content, Controls::default());
    let subject = proof_subject(model, &mut Budget::new(&controls))
        .map_err(|cause| ProofError::new(cause.into_fault()))?;
    // Another program's proof has the names of the file that it read.
    let spellings = ["", SCIP_PREFIX].map(|prefix| {
        let columns = 0..content.program.columns.len();
        columns.map(|column| format!("{prefix}{}", content.column_name(column))).collect()
    });
    let program = subject.widened();
    vipr::check(source, program, &model.labels(program), &spellings)
}
