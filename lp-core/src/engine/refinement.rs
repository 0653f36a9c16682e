//! Iterative refinement (Gleixner, Steffy and Wolter): making a vertex's errors visible to floats.

use std::cmp::Ordering;

use super::float::{Simplex, VariableData};
use super::{Basis, Budget, Limit, Status, bland};
use crate::model::Program;
use crate::number::{Rational, ScaledVector};

/// Restates the problem around an exact vertex, in units of its worst errors. The optimal bases
/// stay the same.
pub(super) fn magnify_errors(
    program: &Program,
    basis: &Basis,
    point: &ScaledVector,
    duals: &ScaledVector,
    simplex: &mut Simplex,
    budget: &Budget,
) -> Result<(), Limit> {
    /// Keeps what is far away from drowning the errors again.
    const FAR: f64 = 1e12;
    let values = program.with_activities(point);
    budget.poll()?;
    let mut reduced_costs = program.all_reduced_costs(duals, true);
    let (mut value_unit, mut cost_unit) = (Rational::ZERO, Rational::ZERO);
    for (variable, &scale) in simplex.matrix.scale.iter().enumerate() {
        budget.poll()?;
        let (scale, reduced_cost) = (Rational::from_binary(scale), &mut reduced_costs[variable]);
        *reduced_cost = program.sense.minimizing(reduced_cost);
        if let Some(gap) = program.beyond(&values, variable, program.violation(&values, variable)) {
            value_unit = value_unit.max(gap.abs() * &scale);
        }
        if bland::improving_direction(reduced_cost.sign(), basis.status[variable]).is_some()
            && !program.bounds(variable).is_fixed()
        {
            cost_unit = cost_unit.max(reduced_cost.abs() / scale);
        }
    }
    if value_unit.is_zero() {
        value_unit = values.scale.clone();
    }
    if cost_unit.is_zero() {
        cost_unit = &duals.scale / Rational::from_binary(simplex.matrix.objective_scale);
    }

    for (variable, &scale) in simplex.matrix.scale.iter().enumerate() {
        budget.poll()?;
        let bound = |side: Ordering| match program.beyond(&values, variable, side) {
            Some(gap) => (-gap.divided_as_f64(&value_unit) * scale).clamp(-FAR, FAR),
            None => f64::INFINITY * f64::from(side as i8),
        };
        let is_idle =
            basis.status[variable] == Status::Basic || program.bounds(variable).is_fixed();
        let cost = if is_idle {
            0.0
        } else {
            (reduced_costs[variable].divided_as_f64(&cost_unit) / scale).clamp(-FAR, FAR)
        };
        simplex.given[variable] =
            VariableData { lower: bound(Ordering::Less), upper: bound(Ordering::Greater), cost };
    }
    Ok(())
}
