//! A linear program under a tolerance. It is solved with its true sides first, which mostly settles it.
//!
//! | The unwidened program is | It is the answer if | Because |
//! | --- | --- | --- |
//! | Optimal | its duals are small, or its data is clean | The point is feasible when widened. By weak duality, widening gains at most `Σ abs(dual) * margin`, so there is an optimum, and one that is barely better. |
//! | Infeasible | moving one side within its margin gives an optimum with small duals | The same, for that point. |
//! | Infeasible | Farkas' proof holds for the widened sides too | That is the widened program's certificate. |
//! | Unbounded | always | Widening keeps the point feasible, and has no bearing on a ray. |
//!
//! Otherwise the widened program is solved, and its optimum is moved back.

use super::give_back::{self, binding_side};
use crate::certificate::{Certificate, check};
use crate::engine::{Basis, Budget, Limit, Outcome, Solvers, rounded, solve_unbalanced};
use crate::lower::Programs;
use crate::model::{Program, Sense};
use crate::noise;
use crate::number::Rational;

/// Widening gains a well-conditioned model about the tolerance times the objective's scale. Duals
/// count as small if they promise at most this many times as much.
const SMALL_GAIN: f64 = 100.0;

pub(super) fn solve(
    programs: &Programs,
    solvers: Solvers,
    start: Option<Basis>,
    budget: &mut Budget,
) -> Result<Outcome, Limit> {
    let (unwidened, tolerance) = (&programs.unwidened, programs.tolerance());
    let attempt = if solvers.may_guess && may_be_unbalanced(unwidened) {
        Ok(solve_unbalanced(unwidened, start, budget)?)
    } else {
        solvers.try_linear(unwidened, start, budget)?
    };
    let strict = match attempt {
        Ok(strict) => strict,
        // Dependent equalities may only meet within their margins.
        Err(reached) => return solve_widened(programs, &reached, solvers, budget),
    };
    if !unwidened.coefficient_tolerance.is_zero()
        && is_far_from_feasible(unwidened, &strict.certificate)
    {
        return Ok(strict);
    }
    if let Some(near) = give_back::by_one_side(programs, &strict, solvers, budget)?
        && has_small_duals(unwidened, &near)
    {
        return Ok(near);
    }
    let is_answer = match &strict.certificate {
        Certificate::Optimal { .. } => {
            has_small_duals(unwidened, &strict) || noise::is_clean(unwidened, tolerance)
        }
        Certificate::Unbounded { .. } => true,
        proof => check::certificate(programs.widened(), proof).is_ok(),
    };
    if is_answer {
        return Ok(strict);
    }
    let given_back = solve_widened(programs, &strict.basis, solvers, budget)?;
    Ok(if is_as_good(unwidened, &strict, &given_back, tolerance) { strict } else { given_back })
}

/// Whether several equalities have rounded sides, and no coefficient is rounded.
fn may_be_unbalanced(program: &Program) -> bool {
    let mut suspects = program
        .rows
        .iter()
        .filter(|row| row.bounds.is_fixed() && noise::has_long_side(&row.bounds));
    program.coefficient_tolerance.is_zero() && suspects.nth(1).is_some()
}

fn solve_widened(
    programs: &Programs,
    start: &Basis,
    solvers: Solvers,
    budget: &mut Budget,
) -> Result<Outcome, Limit> {
    let wide = (solvers.linear)(programs.widened(), start.fitted(programs.widened()), budget)?;
    give_back::moved_back(programs, wide, solvers, budget)
}

/// Whether Farkas' proof for rounded coefficients has twice the contradiction that widening takes off it.
fn is_far_from_feasible(program: &Program, proof: &Certificate) -> bool {
    let Certificate::Infeasible { multipliers } = proof else { return false };
    let margins = program.coefficient_tolerance.to_f64()
        * weighted_margins(program, multipliers, Sense::Minimize);
    rounded::least_contradiction(program, multipliers).is_some_and(|least| least > 2.0 * margins)
}

/// `Σ abs(weight) * margin` over the sides that the weights press on, in units of the tolerance.
pub(crate) fn weighted_margins(program: &Program, weights: &[Rational], sense: Sense) -> f64 {
    let mut margins = 0.0;
    for (row, weight) in program.rows.iter().zip(weights) {
        if !weight.is_zero() {
            let side = row.bounds.toward(binding_side(sense, weight));
            margins +=
                weight.to_f64().abs() * side.map_or(1.0, |side| side.roughly().abs().max(1.0));
        }
    }
    margins
}

/// Solves for the continuous variables, with the integers as they are at a point.
pub(crate) fn complete(
    programs: &Programs,
    point: &[Rational],
    solvers: Solvers,
    basis: Option<&Basis>,
    budget: &mut Budget,
) -> Result<Outcome, Limit> {
    let held = programs.at_integers_of(point);
    let start = basis.and_then(|basis| basis.fitted(&held.unwidened));
    if programs.tolerance().is_zero() {
        (solvers.linear)(&held.unwidened, start, budget)
    } else {
        solve(&held, solvers, start, budget)
    }
}

pub(super) fn has_small_duals(program: &Program, outcome: &Outcome) -> bool {
    let Some((values, duals)) = outcome.certificate.values_and_duals() else { return false };
    weighted_margins(program, duals, program.sense)
        <= SMALL_GAIN * noise::objective_scale(program, values)
}

/// Whether the unwidened program's optimum is within the tolerance of the one that was given back.
pub(super) fn is_as_good(
    program: &Program,
    strict: &Outcome,
    given: &Outcome,
    tolerance: &Rational,
) -> bool {
    let (Some(strict), Some(given)) = (strict.point(), given.point()) else { return false };
    let loss = program.sense.minimizing(&(program.cost_of(strict) - program.cost_of(given)));
    loss.to_f64() <= tolerance.to_f64() * noise::objective_scale(program, given)
}

/// The proof that belongs to an answer: the optimum of the widened program that it came from.
pub(crate) fn widened_optimum(programs: &Programs, answer: &Outcome) -> Option<Outcome> {
    let (widened, solvers) = (programs.widened(), Solvers::quickest(None));
    let held = widened.with_integers_of(answer.point()?);
    let optimum = Budget::without_limits(|budget| {
        (solvers.linear)(&held, answer.basis.fitted(&held), budget)
    });
    if widened.has_integers() { optimum.into_integer_point() } else { Some(optimum) }
}
