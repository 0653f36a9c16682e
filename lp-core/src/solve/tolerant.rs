//! Solving under a tolerance, and giving it back.
//!
//! The verdict is that of the widened program. Its optimum leans on every widened side, so the
//! answer is moved back: among the points on which the same constraints and bounds bind, it is one
//! that misses the true sides least. Where the true program has an optimum that is as good, that
//! is the answer, duals and all.

use super::noise;
use super::route::{Route, Start, as_integer_point, values_and_duals};
use crate::certificate::{Certificate, check};
use crate::engine::integer::Stopped;
use crate::engine::{Basis, Budget, Limit, Outcome, Status};
use crate::lower::Lowered;
use crate::model::{Bounds, Column, Program, Sense, Term};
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
    match &lowered.widened {
        None => route.solve(&lowered.exact, start, budget),
        Some(widened) if widened.has_integers() => search(lowered, widened, route, start, budget),
        Some(widened) => {
            Ok(linear(lowered, [&lowered.exact, widened], route, start.basis, budget)?)
        }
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
    Ok(as_integer_point(match lowered.widen(&exact) {
        Some(widened) => linear(lowered, [&exact, &widened], route, start, budget)?,
        None => (route.linear)(&exact, start, budget)?,
    }))
}

/// A basis as a start for a program of the same shape with other bounds.
pub(super) fn fitted(basis: &Basis, program: &Program) -> Option<Basis> {
    let mut basis = (basis.status.len() == program.variable_count()).then(|| basis.clone())?;
    basis.fit_bounds(program);
    Some(basis)
}

fn linear(
    lowered: &Lowered,
    [exact, widened]: [&Program; 2],
    route: Route,
    start: Option<Basis>,
    budget: &mut Budget,
) -> Result<Outcome, Limit> {
    let tolerance = &lowered.tolerance;
    let strict = (route.linear)(exact, start, budget)?;
    let stands = match &strict.certificate {
        Certificate::Optimal { values, duals } => {
            let honest = HONEST_GAIN * tolerance.to_f64() * noise::objective_scale(exact, values);
            most_gain(exact, duals, tolerance) <= honest || noise::is_clean(exact, tolerance)
        }
        // A ray, or a proof that survives the widening.
        proof => check::certificate(widened, proof).is_ok(),
    };
    if stands {
        return Ok(strict);
    }
    let wide = (route.linear)(widened, fitted(&strict.basis, widened), budget)?;
    if !matches!(wide.certificate, Certificate::Optimal { .. }) {
        return Ok(wide);
    }
    let given_back = give_back(exact, widened, wide, route, budget)?;
    Ok(if is_as_good(exact, &strict, &given_back, tolerance) { strict } else { given_back })
}

/// By weak duality, widening cannot improve an optimum with these duals by more than this.
fn most_gain(program: &Program, duals: &[Rational], tolerance: &Rational) -> f64 {
    let mut gain = 0.0;
    for (row, dual) in program.rows.iter().zip(duals) {
        if !dual.is_zero() {
            let side = row.bounds.toward(binding_side(program.sense, dual));
            gain += dual.to_f64().abs() * side.map_or(1.0, |side| side.to_f64().abs().max(1.0));
        }
    }
    gain * tolerance.to_f64()
}

/// `Greater` if a price holds its variable at the upper bound.
fn binding_side(sense: Sense, price: &Rational) -> std::cmp::Ordering {
    sense.minimizing(price).sign().reverse()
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

/// Moves the widened optimum back, by an LP in which each miss of a true side is a column that
/// costs 1. The duals and the basis stay those of the widened optimum.
fn give_back(
    exact: &Program,
    widened: &Program,
    mut wide: Outcome,
    route: Route,
    budget: &mut Budget,
) -> Result<Outcome, Limit> {
    let Certificate::Optimal { values, duals } = &mut wide.certificate else { return Ok(wide) };
    let mut elastic = Program::default();
    let prices = exact.reduced_costs(&Rational::ONE, duals);
    for ((column, price), value) in exact.columns.iter().zip(prices).zip(&*values) {
        let is_held = price.sign().is_ne();
        let bounds = if is_held { Bounds::fixed(value.clone()) } else { column.bounds.clone() };
        elastic.columns.push(Column { bounds, ..Column::default() });
    }
    for (row, dual) in duals.iter().enumerate() {
        let (sides, wider) = (&exact.rows[row].bounds, &widened.rows[row].bounds);
        elastic.terms.extend_from_slice(exact.row_terms(row));
        for (side, wider, sign) in
            [(&sides.lower, &wider.lower, 1), (&sides.upper, &wider.upper, -1)]
        {
            if let (Some(side), Some(wider)) = (side, wider)
                && side != wider
            {
                let bounds =
                    Bounds { lower: Some(Rational::ZERO), upper: Some((side - wider).abs()) };
                elastic
                    .terms
                    .push(Term { column: elastic.columns.len(), coefficient: sign.into() });
                elastic.columns.push(Column { bounds, cost: Rational::ONE, ..Column::default() });
            }
        }
        let target = match sides {
            Bounds { lower: Some(lower), upper: Some(upper) } if lower > upper => {
                // Sides that rounding has crossed meet wherever both margins reach.
                Bounds::fixed(wider.lower.as_ref().map_or(upper, |reach| reach.max(upper)).clone())
            }
            _ => match sides.toward(binding_side(exact.sense, dual)) {
                Some(side) => Bounds::fixed(side.clone()),
                None => sides.clone(),
            },
        };
        if sides.is_empty() {
            elastic.terms.truncate(elastic.finished_terms() + exact.row_terms(row).len());
        }
        elastic.finish_row(target.relation(), target, 0);
    }
    let (columns, rows) = wide.basis.status.split_at(exact.columns.len());
    let misses = vec![Status::AtLower; elastic.columns.len() - columns.len()];
    let start = fitted(&Basis { status: [columns, &misses, rows].concat() }, &elastic);
    let nearest = (route.linear)(&elastic, start, budget)?;
    if let Certificate::Optimal { values: mut nearest, .. } = nearest.certificate {
        nearest.truncate(values.len());
        *values = nearest;
    }
    Ok(wide)
}

fn search(
    lowered: &Lowered,
    widened: &Program,
    route: Route,
    start: Start,
    budget: &mut Budget,
) -> Result<Outcome, Stopped> {
    let (written, tolerance) = (lowered.as_written(), &lowered.tolerance);
    let is_clean = noise::is_clean(written, tolerance);
    if is_clean {
        let strict = route.solve(&lowered.exact, start.clone(), budget)?;
        if values_and_duals(&strict.certificate).is_some() {
            return Ok(strict);
        }
    }
    let give_back = |wide: Outcome| {
        let Some((point, _)) = values_and_duals(&wide.certificate) else { return wide };
        Budget::without_limits(|budget| complete(lowered, point, route, &wide.basis, budget))
            .unwrap_or(wide)
    };
    let given_back = match route.solve(widened, start.clone(), budget) {
        Ok(wide) => give_back(wide),
        Err(stopped) => {
            let best = stopped.best.map(|wide| Box::new(give_back(*wide)));
            return Err(Stopped { best, ..stopped });
        }
    };
    // Among equal optima, data without rounding gets the one that it gets with no tolerance.
    if !is_clean
        && let Some((point, _)) = values_and_duals(&given_back.certificate)
        && !noise::is_present(written)
        && lowered.with_integers_of(point).is_satisfied_by(point)
        && let Ok(strict) = route.solve(&lowered.exact, start, budget)
        && is_as_good(written, &strict, &given_back, tolerance)
    {
        return Ok(strict);
    }
    Ok(given_back)
}

/// The proof that belongs to an answer: the optimum of the widened program that it came from.
pub(super) fn widened_optimum(widened: &Program, answer: &Outcome) -> Option<Outcome> {
    let (point, _) = values_and_duals(&answer.certificate)?;
    let (held, route) = (widened.with_integers_of(point), Route::quickest(None));
    let start = fitted(&answer.basis, &held);
    let optimum = Budget::without_limits(|budget| (route.linear)(&held, start, budget));
    if widened.has_integers() { as_integer_point(optimum) } else { Some(optimum) }
}
