//! Turning an earlier solution, or the user's own values, into a start for the engines.

use super::matching::Matching;
use super::subject::Subject;
use crate::engine::{Assignment, Basis, Budget, Limit, Outcome, Start, make_regular};
use crate::model::{InvalidModel, Variable};
use crate::number::Scalar;

/// The basis and the values of an earlier outcome, for whatever matches. All else starts cold.
pub(crate) fn start_from(
    subject: &Subject,
    (earlier, outcome): (&Subject, &Outcome),
    budget: &Budget,
) -> Result<Start, Limit> {
    let (program, old) = (subject.program(), earlier.program());
    let Matching { columns, rows } = Matching::new(subject, earlier);
    let mut start = Start::default();
    budget.poll()?;
    if columns.iter().all(Option::is_none) {
        return Ok(start);
    }
    if let Some(point) = outcome.point().filter(|_| program.has_integers()) {
        start
            .assignments
            .push(columns.iter().map(|&column| Some(point[column?].clone())).collect());
    }
    if outcome.basis.status.len() == old.variable_count() {
        let (mut basis, mut matched) = (Basis::of_rows(program), 0);
        for (variable, &matching) in columns.iter().chain(&rows).enumerate() {
            let offset = if variable < columns.len() { 0 } else { old.columns.len() };
            if let Some(index) = matching {
                basis.status[variable] = outcome.basis.status[offset + index];
                matched += 1;
            }
        }
        // What is new keeps the basis regular, and what is gone may not.
        if matched < old.variable_count() {
            make_regular(program, &mut basis, budget)?;
        }
        basis.fit_bounds(program);
        start.basis = Some(basis);
    }
    Ok(start)
}

pub(crate) fn start_at_values(
    subject: &Subject,
    values: &[(Variable, Scalar)],
) -> Result<Assignment, InvalidModel> {
    let mut assignment = vec![None; subject.program().columns.len()];
    for (variable, value) in values {
        let column = subject.content.column_of(*variable).map_err(|fault| {
            InvalidModel::new(format_args!("in the start values, {}", fault.cause()))
        })?;
        // A value that is no number cannot be feasible, so it counts as not given.
        if let Scalar::Finite(value) = value {
            assignment[column] = Some(value.clone());
        }
    }
    Ok(assignment)
}
