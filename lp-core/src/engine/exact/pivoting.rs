//! The revised simplex method under Bland's rule, in exact arithmetic.
//!
//! It solves each basis afresh, so it is slow; but it needs no more memory than the model's
//! non-zeros, and it ends from any start. That makes it the last resort for large models.

use std::cmp::Ordering;

use super::vertex::Vertex;
use crate::certificate::Certificate;
use crate::engine::{Basis, Budget, Limit, Outcome, Status, bland};
use crate::model::Program;
use crate::number::{Rational, ScaledVector};

pub(crate) fn pivot_by_bland(
    program: &Program,
    start: Basis,
    budget: &mut Budget,
) -> Result<Outcome, Limit> {
    let mut vertex = Vertex::repaired(program, start, budget)?;
    loop {
        let point = vertex.point(budget)?;
        let values = program.with_activities(&point);
        let (mut violations, mut violated) = (Vec::new(), Vec::new());
        for variable in 0..program.variable_count() {
            let side = program.violation(&values, variable);
            violations.push(side);
            if side.is_ne() {
                violated.push((variable, side));
            }
        }
        let is_feasible = violated.is_empty();
        let multipliers = if is_feasible {
            vertex.duals(budget)?
        } else {
            vertex.multipliers(&violated, budget)?
        };
        let worse = if is_feasible { program.sense.better().reverse() } else { Ordering::Greater };

        let reduced_costs = program.all_reduced_costs(&multipliers, is_feasible);
        let Some((entering, direction)) =
            first_to_improve(program, &vertex.basis, &reduced_costs, worse)
        else {
            let multipliers = multipliers.reduced(budget)?;
            let certificate = if is_feasible {
                Certificate::Optimal { values: point.reduced(budget)?, duals: multipliers }
            } else {
                Certificate::Infeasible { multipliers }
            };
            return Ok(Outcome { certificate, basis: vertex.basis });
        };

        let edge = vertex.edge(entering, direction, budget)?;
        let Some((leaving, side)) =
            first_to_stop(program, &values, &violations, &program.with_activities(&edge))
        else {
            let certificate = Certificate::Unbounded {
                point: point.reduced(budget)?,
                ray: edge.reduced(budget)?,
            };
            return Ok(Outcome { certificate, basis: vertex.basis });
        };
        budget.spend_pivot()?;
        let mut basis = vertex.basis;
        basis.status[entering] = Status::Basic;
        basis.status[leaving] = Status::reached(side);
        vertex = Vertex::regular(program, basis);
    }
}

/// The first variable whose reduced cost improves the objective, and the direction in which it does.
fn first_to_improve(
    program: &Program,
    basis: &Basis,
    reduced_costs: &[Rational],
    worse: Ordering,
) -> Option<(usize, Ordering)> {
    for (variable, reduced_cost) in reduced_costs.iter().enumerate() {
        let sign = bland::times(reduced_cost.sign(), worse);
        if let Some(direction) = bland::improving_direction(sign, basis.status[variable])
            && !program.bounds(variable).is_fixed()
        {
            return Some((variable, direction));
        }
    }
    None
}

/// The variable, possibly the entering one, that first meets a bound along an edge, and the side.
fn first_to_stop(
    program: &Program,
    values: &ScaledVector,
    violations: &[Ordering],
    rates: &ScaledVector,
) -> Option<(usize, Ordering)> {
    let mut first: Option<(usize, Ordering, Rational, Rational)> = None;
    for (variable, rate) in rates.numerators.iter().enumerate() {
        if let Some(side) = bland::blocking_side(violations[variable], rate.sign())
            && let Some(gap) = program.beyond(values, variable, side)
        {
            let (gap, rate) = (gap.abs(), rate.abs());
            if first.as_ref().is_none_or(|(best, _, best_gap, best_rate)| {
                bland::leaves_first((&gap * best_rate).cmp(&(best_gap * &rate)), variable, *best)
            }) {
                first = Some((variable, side, gap, rate));
            }
        }
    }
    first.map(|(variable, side, ..)| (variable, side))
}
