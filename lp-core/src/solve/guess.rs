//! Completing the values that an application suggests into a first integer solution.

use super::route::{Route, Start, as_integer_point, values_and_duals};
use crate::engine::{Budget, Outcome};
use crate::model::{Bounds, Content, InvalidModel, Program, Term, Variable};
use crate::number::Scalar;

/// The search for the values that were not given stops here, as it is only worth a first solution.
const MOST_NODES: u64 = 500;

/// The suggested values, each as the coefficient of its column.
pub(super) fn checked(
    content: &Content,
    suggested: &[(Variable, Scalar)],
) -> Result<Vec<Term>, InvalidModel> {
    let mut values = Vec::with_capacity(suggested.len());
    for (variable, value) in suggested {
        let column = content.column_of(*variable).map_err(|fault| {
            InvalidModel::new(format_args!("in the start values, {}", fault.cause()))
        })?;
        // A value that is no number cannot be feasible, so it counts as not given.
        if let Scalar::Finite(value) = value {
            values.push(Term { column, coefficient: value.clone() });
        }
    }
    Ok(values)
}

/// A solution with the suggested values, or else with those of the integer variables alone.
pub(super) fn completed(
    program: &Program,
    suggested: &[Term],
    route: Route,
    budget: &mut Budget,
) -> Option<Outcome> {
    let is_integer = |value: &Term| program.columns[value.column].integer;
    let integers: Vec<Term> = suggested.iter().filter(|value| is_integer(value)).cloned().collect();
    let found = match search_with(program, suggested, route, budget) {
        None if (1..suggested.len()).contains(&integers.len()) => {
            search_with(program, &integers, route, budget)
        }
        found => found,
    }?;
    // Continuous values are only a guide to the integers, so they are set free again.
    let held = program.with_integers_of(values_and_duals(&found.certificate)?.0);
    as_integer_point((route.linear)(&held, None, &mut budget.aside(0, u64::MAX)).ok()?)
}

fn search_with(
    program: &Program,
    values: &[Term],
    route: Route,
    budget: &mut Budget,
) -> Option<Outcome> {
    let mut narrowed = program.clone();
    for Term { column, coefficient: value } in values {
        let bounds = &mut narrowed.columns[*column].bounds;
        *bounds = bounds.intersection(&Bounds::fixed(value.clone()));
    }
    let (mut aside, route) = (budget.aside(MOST_NODES, u64::MAX), Route { gap: None, ..route });
    let ending = route.solve(&narrowed, Start::default(), &mut aside);
    budget.progress.pivots += aside.progress.pivots;
    let found = ending.map_or_else(|stopped| stopped.best.map(|best| *best), Some)?;
    values_and_duals(&found.certificate).is_some().then_some(found)
}
