//! Choosing the way to a model's optimum.

use super::stages::{Ranking, Unfinished};
use super::subject::Subject;
use crate::engine::{Budget, Outcome, Solvers, Start};
use crate::lower::Lowered;

/// The values of a solution are those of the last stage, and its duals those of the first.
#[inline]
pub(crate) fn optimize(
    subject: &Subject,
    solvers: Solvers,
    start: &Start,
    budget: &mut Budget,
) -> Result<Outcome, Unfinished> {
    match &subject.lowered {
        None => Ok(solvers.solve(&subject.content.program, start, budget)?),
        Some(lowered) => {
            optimize_lowered(lowered, subject.content.program.columns.len(), solvers, start, budget)
        }
    }
}

/// `own_columns` come before the helpers.
pub(super) fn optimize_lowered(
    lowered: &Lowered,
    own_columns: usize,
    solvers: Solvers,
    start: &Start,
    budget: &mut Budget,
) -> Result<Outcome, Unfinished> {
    let ranking = Ranking {
        programs: &lowered.programs,
        stages: &lowered.stages,
        earlier: 0,
        own_columns,
        solvers,
    };
    if lowered.starts_with_miss {
        ranking.optimize_after_miss(start, budget)
    } else {
        ranking.optimize(start, budget)
    }
}
