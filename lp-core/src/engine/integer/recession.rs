//! The recession cone: the directions in which a relaxation goes on for ever.
//!
//! A relaxation with a point is unbounded just if one of them lowers the objective. A column with both
//! bounds has no part in any, so the cone is often far easier to solve than the relaxation.

use std::cmp::Ordering;

use crate::certificate::Certificate;
use crate::engine::{Budget, Limit, LinearSolver};
use crate::model::Program;
use crate::number::Rational;

/// What the columns' bounds alone leave as the least cost of a program to minimise.
pub(super) fn least_cost(program: &Program) -> Option<Rational> {
    let mut least = Rational::ZERO;
    for column in &program.columns {
        if !column.cost.is_zero() {
            least += column.bounds.extreme(&column.cost, Ordering::Less)?;
        }
    }
    Some(least)
}

/// A direction of the cone that improves the objective, if there is one.
pub(super) fn improving_ray(
    program: &Program,
    solver: LinearSolver,
    budget: &mut Budget,
) -> Result<Option<Vec<Rational>>, Limit> {
    let mut cone = program.clone();
    for variable in 0..cone.variable_count() {
        for side in [Ordering::Less, Ordering::Greater] {
            if let Some(bound) = cone.bounds_mut(variable).side_mut(side) {
                *bound = Rational::ZERO;
            }
        }
    }
    Ok(match solver(&cone, None, budget)?.certificate {
        Certificate::Unbounded { ray, .. } => Some(ray),
        _ => None,
    })
}
