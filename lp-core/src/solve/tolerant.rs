//! Solving under a tolerance, and giving it back.
//!
//! The verdict is that of the widened program. Its optimum leans on every widened side, so the
//! answer is moved back: among the points on which the same constraints and bounds bind, it is one
//! that misses the true sides least. Where the true program has an optimum that is as good, that
//! is the answer, duals and all.
//!
//! An LP is solved with its true sides first. A point that is feasible there, with duals, proves
//! that the widened program has an optimum too, and the duals bound how much better that can be.
//! An integer program has no such bound, so unless its data is clean it is searched widened.

use std::cell::LazyCell;

use super::give_back::{self, binding_side};
use super::noise;
use super::route::{Route, Start, as_integer_point, fitted, values_and_duals};
use crate::certificate::{Certificate, check};
use crate::engine::integer::Stopped;
use crate::engine::{Basis, Budget, Limit, Outcome};
use crate::lower::Lowered;
use crate::model::{Bounds, Program, Term};
use crate::number::Rational;

/// Widening gains an honest model about the tolerance times the objective's scale. A true optimum
/// whose duals promise at most this many times as much needs no second solve.
const HONEST_GAIN: f64 = 100.0;

/// Solves a lowered model for its present objective.
pub(super) fn solve(
    lowered: &Lowered,
    route: Route,
    start: Start,
    budget: &mut Budget,
) -> Result<Outcome, Stopped> {
    if lowered.tolerance.is_zero() {
        route.solve(&lowered.exact, start, budget)
    } else if lowered.exact.has_integers() {
        search(lowered, route, start, budget)
    } else {
        let widened = || lowered.judged();
        Ok(linear(lowered, &lowered.exact, &widened, route, start.basis, budget)?)
    }
}

/// Solves for the continuous variables, with the integers as they are at a point.
pub(super) fn complete(
    lowered: &Lowered,
    point: &[Rational],
    route: Route,
    basis: &Basis,
    budget: &mut Budget,
) -> Result<Option<Outcome>, Limit> {
    let exact = lowered.with_integers_of(point);
    let start = fitted(basis, &exact);
    if lowered.tolerance.is_zero() {
        return Ok(as_integer_point((route.linear)(&exact, start, budget)?));
    }
    let widened = LazyCell::new(|| lowered.widen(&exact));
    Ok(as_integer_point(linear(lowered, &exact, &|| &widened, route, start, budget)?))
}

/// `widened` gives `exact` with the tolerance applied, which is seldom needed.
fn linear<'a>(
    lowered: &Lowered,
    exact: &Program,
    widened: &dyn Fn() -> &'a Program,
    route: Route,
    start: Option<Basis>,
    budget: &mut Budget,
) -> Result<Outcome, Limit> {
    let tolerance = &lowered.tolerance;
    let strict = (route.linear)(exact, start, budget)?;
    let has_honest_duals = |outcome: &Outcome| {
        values_and_duals(&outcome.certificate).is_some_and(|(values, duals)| {
            gain_per_tolerance(exact, duals) <= HONEST_GAIN * noise::objective_scale(exact, values)
        })
    };
    if let Some(near) = give_back::by_one_side(lowered, exact, &strict, route, budget)?
        && has_honest_duals(&near)
    {
        return Ok(near);
    }
    let stands = match &strict.certificate {
        Certificate::Optimal { .. } => {
            has_honest_duals(&strict) || noise::is_clean(exact, tolerance)
        }
        // A ray, or a proof that survives the widening.
        proof => check::certificate(widened(), proof).is_ok(),
    };
    if stands {
        return Ok(strict);
    }
    let widened = widened();
    let wide = (route.linear)(widened, fitted(&strict.basis, widened), budget)?;
    if !matches!(wide.certificate, Certificate::Optimal { .. }) {
        return Ok(wide);
    }
    let given_back = give_back::moved_back([exact, widened], wide, route, budget)?;
    Ok(if is_as_good(exact, &strict, &given_back, tolerance) { strict } else { given_back })
}

/// By weak duality, widening improves an optimum with these duals by at most this many tolerances.
fn gain_per_tolerance(program: &Program, duals: &[Rational]) -> f64 {
    let mut gain = 0.0;
    for (row, dual) in program.rows.iter().zip(duals) {
        if !dual.is_zero() {
            let side = row.bounds.toward(binding_side(program.sense, dual));
            gain += dual.to_f64().abs() * side.map_or(1.0, |side| side.to_f64().abs().max(1.0));
        }
    }
    gain
}

/// Whether the true program's optimum is within the tolerance of the one that was given back.
fn is_as_good(program: &Program, strict: &Outcome, given: &Outcome, tolerance: &Rational) -> bool {
    let (Some((strict, _)), Some((given, _))) =
        (values_and_duals(&strict.certificate), values_and_duals(&given.certificate))
    else {
        return false;
    };
    let loss = program.sense.minimizing(&(program.cost_of(strict) - program.cost_of(given)));
    loss.to_f64() <= tolerance.to_f64() * noise::objective_scale(program, given)
}

fn search(
    lowered: &Lowered,
    route: Route,
    start: Start,
    budget: &mut Budget,
) -> Result<Outcome, Stopped> {
    let (written, tolerance) = (lowered.as_written(), &lowered.tolerance);
    let is_clean = noise::is_clean(written, tolerance);
    if is_clean {
        let strict = route.solve(&lowered.exact, start.clone(), budget)?;
        let stands = match &strict.certificate {
            Certificate::SearchExhausted => {
                lowered.switches.is_empty() && admits_no_more(written, lowered.judged())
            }
            Certificate::IntegerPoint { .. } => true,
            proof => check::certificate(lowered.judged(), proof).is_ok(),
        };
        if stands {
            return Ok(strict);
        }
    }
    let answer = match route.solve(lowered.judged(), start.clone(), budget) {
        Ok(wide) => given_back(lowered, wide, route),
        Err(stopped) => {
            let best = stopped.best.map(|wide| Box::new(given_back(lowered, *wide, route)));
            return Err(Stopped { best, ..stopped });
        }
    };
    // Among equal optima, data without rounding gets the one that it gets with no tolerance.
    if !is_clean
        && let Some((point, _)) = values_and_duals(&answer.certificate)
        && !noise::is_present(written)
        && lowered.with_integers_of(point).is_satisfied_by(point)
        && let Ok(strict) = route.solve(&lowered.exact, start, budget)
        && is_as_good(written, &strict, &answer, tolerance)
    {
        return Ok(strict);
    }
    Ok(answer)
}

/// An integer solution of the widened program, with its continuous variables moved back.
pub(super) fn given_back(lowered: &Lowered, wide: Outcome, route: Route) -> Outcome {
    let Some((point, _)) = values_and_duals(&wide.certificate) else { return wide };
    Budget::without_limits(|budget| complete(lowered, point, route, &wide.basis, budget))
        .unwrap_or(wide)
}

/// Whether every row is a whole number that the widening gives no further value.
fn admits_no_more(exact: &Program, widened: &Program) -> bool {
    let is_whole =
        |term: &Term| exact.columns[term.column].integer && term.coefficient.is_integer();
    let whole_sides = |row: &Bounds| {
        [row.lower.as_ref().map(Rational::ceil), row.upper.as_ref().map(Rational::floor)]
    };
    let mut rows = exact.rows.iter().zip(&widened.rows);
    exact.terms.iter().all(is_whole)
        && rows.all(|(row, wider)| whole_sides(&row.bounds) == whole_sides(&wider.bounds))
}

/// The proof that belongs to an answer: the optimum of the widened program that it came from.
pub(super) fn widened_optimum(widened: &Program, answer: &Outcome) -> Option<Outcome> {
    let (point, _) = values_and_duals(&answer.certificate)?;
    let (held, route) = (widened.with_integers_of(point), Route::quickest(None));
    let start = fitted(&answer.basis, &held);
    let optimum = Budget::without_limits(|budget| (route.linear)(&held, start, budget));
    if widened.has_integers() { as_integer_point(optimum) } else { Some(optimum) }
}
