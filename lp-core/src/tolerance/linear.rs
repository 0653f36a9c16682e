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
use super::noise;
use crate::certificate::{Certificate, check};
use crate::engine::{Basis, Budget, Limit, Outcome, Solvers};
use crate::lower::Programs;
use crate::model::Program;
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
    let strict = (solvers.linear)(unwidened, start, budget)?;
    if let Some(near) = give_back::by_one_side(programs, &strict, solvers, budget)?
        && has_small_duals(unwidened, &near)
    {
        return Ok(near);
    }
    let is_answer = match &strict.certificate {
        Certificate::Optimal { .. } => {
            has_small_duals(unwidened, &strict) || noise::is_clean(unwidened, tolerance)
        }
        proof => check::certificate(programs.widened(), proof).is_ok(),
    };
    if is_answer {
        return Ok(strict);
    }
    let wide =
        (solvers.linear)(programs.widened(), strict.basis.fitted(programs.widened()), budget)?;
    let given_back = give_back::moved_back(programs, wide, solvers, budget)?;
    Ok(if is_as_good(unwidened, &strict, &given_back, tolerance) { strict } else { given_back })
}

/// Solves for the continuous variables, with the integers as they are at a point.
pub(crate) fn complete(
    programs: &Programs,
    point: &[Rational],
    solvers: Solvers,
    basis: &Basis,
    budget: &mut Budget,
) -> Result<Outcome, Limit> {
    let held = programs.at_integers_of(point);
    let start = basis.fitted(&held.unwidened);
    if programs.tolerance().is_zero() {
        (solvers.linear)(&held.unwidened, start, budget)
    } else {
        solve(&held, solvers, start, budget)
    }
}

fn has_small_duals(program: &Program, outcome: &Outcome) -> bool {
    let Some((values, duals)) = outcome.certificate.values_and_duals() else { return false };
    // In units of the tolerance, the margin of a side is `max(1, abs(side))`.
    let mut gain = 0.0;
    for (row, dual) in program.rows.iter().zip(duals) {
        if !dual.is_zero() {
            let side = row.bounds.toward(binding_side(program.sense, dual));
            gain += dual.to_f64().abs() * side.map_or(1.0, |side| side.to_f64().abs().max(1.0));
        }
    }
    gain <= SMALL_GAIN * noise::objective_scale(program, values)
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
