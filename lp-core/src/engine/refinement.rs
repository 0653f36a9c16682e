//! Iterative refinement (Gleixner, Steffy and Wolter): making a vertex's errors visible to floats.

use std::cmp::Ordering;

use super::float::{Datum, Simplex};
use super::{Basis, Status, bland};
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
) {
    /// Keeps what is far away from drowning the errors again.
    const FAR: f64 = 1e12;
    let values = program.with_activities(point);
    let mut prices = program.prices(duals, true);
    let (mut value_unit, mut price_unit) = (Rational::ZERO, Rational::ZERO);
    for (variable, &scale) in simplex.matrix.scale.iter().enumerate() {
        let (scale, price) = (Rational::from_binary(scale), &mut prices[variable]);
        *price = program.sense.minimizing(price);
        if let Some(gap) = program.beyond(&values, variable, program.violation(&values, variable)) {
            value_unit = value_unit.max(gap.abs() * &scale);
        }
        if bland::improving_direction(price.sign(), basis.status[variable]).is_some()
            && !program.bounds(variable).is_fixed()
        {
            price_unit = price_unit.max(price.abs() / scale);
        }
    }
    if value_unit.is_zero() {
        value_unit = values.scale.clone();
    }
    if price_unit.is_zero() {
        price_unit = &duals.scale / Rational::from_binary(simplex.matrix.objective_scale);
    }

    for (variable, &scale) in simplex.matrix.scale.iter().enumerate() {
        let bound = |side: Ordering| match program.beyond(&values, variable, side) {
            Some(gap) => (-gap.divided_as_f64(&value_unit) * scale).clamp(-FAR, FAR),
            None => f64::INFINITY * f64::from(side as i8),
        };
        let is_idle =
            basis.status[variable] == Status::Basic || program.bounds(variable).is_fixed();
        let cost = if is_idle {
            0.0
        } else {
            (prices[variable].divided_as_f64(&price_unit) / scale).clamp(-FAR, FAR)
        };
        simplex.given[variable] =
            Datum { lower: bound(Ordering::Less), upper: bound(Ordering::Greater), cost };
    }
}
