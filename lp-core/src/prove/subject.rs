//! The program that a model's proof is about.

use crate::engine::{Budget, Solvers, Start};
use crate::lower::LowerError;
use crate::model::Model;
use crate::optimize::Subject;
use crate::solve::SEARCH;

/// Lowers a model, and holds the total miss of any soft constraints at its least.
///
/// That is found by a solve, since a proof that could name its own would show any objective it liked.
pub(super) fn proof_subject(model: &Model, budget: &mut Budget) -> Result<Subject, LowerError> {
    let subject = Subject::new(&model.content, &model.content.tolerance, budget)?;
    if !model.content.has_soft() {
        return Ok(subject);
    }
    let least = Solvers::quickest(SEARCH).solve(subject.widened(), &Start::default(), budget);
    Ok(match least.map_err(|stopped| stopped.limit)?.point() {
        Some(point) => subject.at(point),
        None => subject,
    })
}
