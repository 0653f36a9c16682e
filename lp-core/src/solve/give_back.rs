//! Giving a tolerance back: finding an optimum that misses the true sides least.

use std::cmp::Ordering;

use super::route::{Route, fitted, values_and_duals};
use crate::certificate::{Certificate, check};
use crate::engine::{Basis, Budget, Limit, Outcome, Status, Vertex, solve_linear};
use crate::lower::Lowered;
use crate::model::{Bounds, Column, Program, Sense, Term};
use crate::number::{ProductSum, Rational};

/// `Greater` if a price holds its variable at the upper bound.
pub(super) fn binding_side(sense: Sense, price: &Rational) -> Ordering {
    sense.minimizing(price).sign().reverse()
}

/// The vertex at which the true program was found infeasible, if that is already the answer.
///
/// It is when only the row that weighs most in Farkas' proof is missed, since no point can then miss
/// less in total, and when the vertex is optimal once that row is left out. This is how totals that
/// ought to balance fail, and it saves two solves.
pub(super) fn at_the_proof(
    lowered: &Lowered,
    exact: &Program,
    strict: &Outcome,
    budget: &Budget,
) -> Result<Option<Outcome>, Limit> {
    let Certificate::Infeasible { multipliers } = &strict.certificate else { return Ok(None) };
    let columns = exact.columns.len();
    let is_missed =
        |row: &usize| !multipliers[*row].is_zero() && strict.basis.is_basic(columns + row);
    let Some(missed) = (0..exact.rows.len()).find(is_missed) else { return Ok(None) };
    let heaviest = multipliers[missed].abs();
    if multipliers.iter().any(|weight| weight.abs() > heaviest) {
        return Ok(None);
    }
    let (sides, wider) = (&exact.rows[missed].bounds, lowered.widen_row(exact, missed));
    let side = multipliers[missed].sign().reverse();
    let (Some(from), Some(to)) = (sides.toward(side), wider.toward(side)) else { return Ok(None) };
    let least_miss = contradiction(exact, multipliers) / heaviest;
    if least_miss > (to - from).abs() {
        return Ok(None);
    }
    let mut relaxed = exact.clone();
    relaxed.rows[missed].bounds = wider;
    let vertex = Vertex::repaired(&relaxed, strict.basis.clone(), budget)?;
    let (point, duals) = (vertex.point(budget)?, vertex.duals(budget)?);
    if check::optimal(&relaxed, &point, &duals, false).is_err() {
        return Ok(None);
    }
    let activity = exact.activity(missed, &point.numerators);
    if activity.cmp_product(&(from + least_miss * side as i8), &point.scale).is_ne() {
        return Ok(None);
    }
    let certificate =
        Certificate::Optimal { values: point.reduced(budget)?, duals: duals.reduced(budget)? };
    Ok(Some(Outcome { certificate, basis: vertex.basis }))
}

/// By how much the sides of Farkas' proof contradict each other. Within the variables' bounds,
/// the weighted misses of the rows add up to at least this.
pub(super) fn contradiction(program: &Program, multipliers: &[Rational]) -> Rational {
    let mut prices = Vec::with_capacity(program.variable_count());
    for price in program.reduced_costs(&Rational::ZERO, multipliers) {
        prices.push(price.total());
    }
    prices.extend_from_slice(multipliers);
    let mut sum = ProductSum::ZERO;
    for (variable, price) in prices.iter().enumerate() {
        if let Some(bound) = program.bounds(variable).toward(price.sign().reverse()) {
            sum.add_product(price, bound);
        }
    }
    sum.total()
}

/// Moves the widened optimum back, by an LP in which each miss of a true side is a column that
/// costs 1. What has a price keeps binding, so the duals and the basis stay those of that optimum.
pub(super) fn moved_back(
    [exact, widened]: [&Program; 2],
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
        elastic.terms.extend_from_slice(exact.row_terms(row));
        let mut reach = widened.rows[row].bounds.clone();
        let mut target = exact.rows[row].bounds.clone();
        if let (true, Some(upper)) = (target.is_empty(), &target.upper) {
            // Sides that rounding has crossed meet where both margins reach.
            target = Bounds::fixed(reach.lower.as_ref().unwrap_or(upper).max(upper).clone());
        }
        let binding = binding_side(exact.sense, dual);
        if let Some(side) = target.toward(binding).cloned() {
            if !target.is_fixed() {
                *reach.side_mut(binding.reverse()) = None;
            }
            target = Bounds::fixed(side);
        }
        for side in [Ordering::Less, Ordering::Greater] {
            if let (Some(from), Some(to)) = (target.toward(side), reach.toward(side))
                && from != to
            {
                let bounds = Bounds { lower: Some(Rational::ZERO), upper: Some((from - to).abs()) };
                let coefficient = (side.reverse() as i8).into();
                elastic.terms.push(Term { column: elastic.columns.len(), coefficient });
                elastic.columns.push(Column { bounds, cost: Rational::ONE, ..Column::default() });
            }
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

/// A program of which an answer is an optimal vertex, and that vertex. The rows that hold the
/// answer in place are moved to meet it, and the others keep the room that the tolerance gives.
pub(super) fn as_vertex(
    [exact, widened]: [&Program; 2],
    answer: &Outcome,
) -> Option<(Program, Outcome)> {
    let (point, _) = values_and_duals(&answer.certificate)?;
    let mut met = widened.clone();
    for (index, row) in met.rows.iter_mut().enumerate() {
        if !answer.basis.is_basic(exact.columns.len() + index) {
            let reached = Bounds::fixed(exact.activity(index, point).total());
            let sides = &exact.rows[index].bounds;
            row.bounds = if sides.is_fixed() { reached } else { sides.hull(&reached) };
        }
    }
    let start = fitted(&answer.basis, &met);
    let vertex = Budget::without_limits(|budget| solve_linear(&met, start, budget));
    values_and_duals(&vertex.certificate).is_some().then_some((met, vertex))
}
