//! The program that a model's proof is about.

use crate::engine::{Budget, Solvers, Start};
use crate::lower::LowerError;
use crate::model::{InvalidModel, Model};
use crate::optimize::Subject;
use crate::solve::SEARCH;

/// Lowers a model, and holds the total miss of any soft constraints at its least.
///
/// That is found by a solve, since a proof that could name its own would show any objective it liked.
pub(super) fn proof_subject(model: &Model, budget: &mut Budget) -> Result<Subject, LowerError> {
    let subject = Subject::new(&model.content, &model.content.tolerance, budget)?;
    check_provable(&subject)?;
    if !model.content.has_soft() {
        return Ok(subject);
    }
    let least = Solvers::quickest(SEARCH).solve(subject.widened(), &Start::default(), budget);
    Ok(match least.map_err(|stopped| stopped.limit)?.point() {
        Some(point) => subject.at(point),
        None => subject,
    })
}

/// Refuses what a proof cannot state.
pub(super) fn check_provable(subject: &Subject) -> Result<(), InvalidModel> {
    if subject.content.logic().allowances.first().is_some_and(|allowance| !allowance.is_zero()) {
        return Err(InvalidModel::new(
            "the first objective may get worse for the sake of the next, so its value is no optimum that a proof could show",
        ));
    }
    subject
        .lowered
        .iter()
        .try_for_each(|lowered| lowered.require_big_ms(&subject.content, "a proof"))
}
