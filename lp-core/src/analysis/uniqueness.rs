//! Whether an optimal vertex is the only optimal point.

use crate::certificate::Certificate;
use crate::engine::{Basis, Budget, Limit, Status, solve_linear};
use crate::model::{Bounds, Program, Sense};
use crate::number::Rational;

/// The optimal points are the feasible ones on which every variable with a reduced cost stays put.
/// The vertex is alone among them if no other non-basic variable can move either.
/// Only the first `own_columns` are the user's; helpers may move as they like.
pub(super) fn is_unique(
    program: &Program,
    basis: &Basis,
    reduced_costs: &[Rational],
    point: &[Rational],
    own_columns: usize,
    budget: &mut Budget,
) -> Result<bool, Limit> {
    let mut face = Program { sense: Sense::Maximize, ..program.without_objective() };
    let (mut away_from_bounds, mut trials) = (Vec::new(), Vec::new());
    for (variable, &status) in basis.status.iter().enumerate() {
        let bounds = program.bounds(variable);
        match status {
            Status::Basic => {}
            _ if bounds.is_fixed() || !reduced_costs[variable].is_zero() => {
                *face.bounds_mut(variable) = Bounds::fixed(status.value(bounds).clone())
            }
            Status::AtLower => away_from_bounds.push((variable, 1)),
            Status::AtUpper => away_from_bounds.push((variable, -1)),
            Status::AtZero => trials.extend([vec![(variable, 1)], vec![(variable, -1)]]),
        }
    }
    if own_columns < program.columns.len() {
        // A helper can move alone, so each of the user's variables is asked whether it moves.
        (away_from_bounds, trials) = (Vec::new(), Vec::new());
        for column in (0..own_columns).filter(|&column| !face.bounds(column).is_fixed()) {
            trials.extend([vec![(column, 1)], vec![(column, -1)]]);
        }
    }
    if !away_from_bounds.is_empty() {
        trials.insert(0, away_from_bounds);
    }
    for directions in trials {
        for column in &mut face.columns {
            column.cost = Rational::ZERO;
        }
        for (variable, sign) in directions {
            match variable.checked_sub(program.columns.len()) {
                None => face.columns[variable].cost += sign,
                Some(row) => {
                    for term in program.row_terms(row) {
                        face.columns[term.column].cost += &term.coefficient * sign;
                    }
                }
            }
        }
        let furthest = solve_linear(&face, Some(basis.clone()), budget)?.certificate;
        if !matches!(furthest, Certificate::Optimal { values, .. } if face.cost_of(&values) == face.cost_of(point))
        {
            return Ok(false);
        }
    }
    Ok(true)
}
