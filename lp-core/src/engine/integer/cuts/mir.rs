//! Mixed-integer rounding (MIR) of a combination of rows, in exact arithmetic (Nemhauser and Wolsey).
//!
//! Each row says `terms - activity = 0`. Measure each variable by its distance `t >= 0` from one of
//! its bounds, and a combination of rows reads `Σ a t = b`. For a divisor `δ > 0`, write
//! `b = k δ + r` with `k` whole and `0 <= r < δ`, and each whole variable's `a = m δ + s` likewise.
//! Then at every integer point
//!
//! ```text
//! Σ whole (m (δ - r) + max(0, s - r)) t  +  Σ continuous min(0, a) t  <=  k (δ - r).
//! ```
//!
//! To see it, round `m` up wherever `s > r`, and drop the terms that are not negative. What is left
//! reads `δ z - y <= k δ + r`, with `z` whole and `y >= 0`. If `z <= k`, then `(δ - r) z - y` is at
//! most `(δ - r) k` at once. If `z >= k + 1`, take `r z >= r (k + 1)` from it, which gives the same.
//!
//! That holds whatever the rows, bounds and divisor, so floats are free to choose them.

use std::cmp::Ordering;
use std::mem::take;

use super::candidate::{LpSolution, MirRecipe};
use crate::engine::integer::exact_sum::ExactSum;
use crate::engine::integer::formulation::Cut;
use crate::model::Term;
use crate::number::Rational;

/// The largest coefficient of a cut that is rounded. It is a multiple of every number to 16, so
/// simple ratios stay exact.
const LARGEST: i64 = 720_720;
/// The limit of such a cut is rounded up to this denominator.
const LIMIT_DENOMINATOR: i64 = 1 << 20;

pub(super) fn derive(recipe: &MirRecipe, point: &LpSolution, sum: &mut ExactSum) -> Option<Cut> {
    let program = point.program;
    for &(row, multiplier) in &recipe.rows {
        point.add_row(sum, row, Rational::from_binary(multiplier));
    }
    for &(row, column) in &recipe.cancellations {
        point.cancel(sum, row, column);
    }
    let divisor = sum.get(recipe.divisor.0).abs() / recipe.divisor.1;
    let terms = sum.take_terms();
    let mut is_from_upper = vec![false; program.variable_count()];
    for &variable in &recipe.from_upper {
        is_from_upper[variable] = true;
    }

    // `b`, once each variable is its origin plus or minus its distance.
    let (mut limit, mut origins) = (Rational::ZERO, Vec::with_capacity(terms.len()));
    for term in &terms {
        let bounds = program.bounds(term.column);
        let is_upper = is_from_upper[term.column] || bounds.lower.is_none();
        let origin = point.origin(term.column, is_upper)?;
        limit -= &term.coefficient * origin;
        origins.push((if is_upper { -1 } else { 1 }, origin, bounds.is_fixed()));
    }
    // `k`, `r` and `δ - r`.
    let whole_limit = limit.checked_div(&divisor)?.floor();
    let limit_rest = limit - &whole_limit * &divisor;
    let step = &divisor - &limit_rest;
    assert!(step.is_positive() && !limit_rest.is_negative(), "the rest lies below the divisor");
    let mut limit = whole_limit * &step;
    for (term, &(sign, origin, is_fixed)) in terms.iter().zip(&origins) {
        let over_distance = &term.coefficient * sign;
        let rounded = if is_fixed {
            continue;
        } else if point.is_whole[term.column] {
            let whole = (&over_distance / &divisor).floor();
            let rest = over_distance - &whole * &divisor - &limit_rest;
            whole * &step + rest.max(Rational::ZERO)
        } else {
            over_distance.min(Rational::ZERO)
        } * sign;
        // Back from distances to variables, and from activities to columns.
        if !rounded.is_zero() {
            limit += &rounded * origin;
            point.add_over_columns(sum, term.column, rounded);
        }
    }
    let cut = Cut { terms: sum.take_terms(), limit };
    // A cut that is exactly as tight as it can be lets an exact solve close a tie. But the numbers
    // of cuts made from cuts would grow without end.
    let is_first_hand = recipe.rows.len() == 1
        && recipe.rows[0].0 < point.own_rows()
        && recipe
            .cancellations
            .iter()
            .all(|&(row, _)| row < point.own_rows() || program.row_terms(row).len() == 2);
    shortened(cut, is_first_hand, point)
}

/// The cut with short whole coefficients. What each is rounded by is made up for at a bound.
pub(super) fn shortened(mut cut: Cut, may_stay_long: bool, point: &LpSolution) -> Option<Cut> {
    let (mut largest, mut smallest) = (Rational::ZERO, f64::INFINITY);
    for term in &cut.terms {
        largest = largest.max(term.coefficient.abs());
        smallest = smallest.min(term.coefficient.to_f64().abs());
    }
    let (mut step, finest) = (Rational::ZERO, largest.to_f64() / LARGEST as f64);
    for term in &cut.terms {
        if step.is_zero() || step.to_f64() >= finest {
            step = step.joint_step(&term.coefficient);
        }
    }
    let is_short = step.to_f64() >= finest;
    if !is_short && may_stay_long && smallest >= finest {
        return Some(cut);
    }
    let scale = Rational::ONE.checked_div(&if is_short { step } else { largest / LARGEST })?;
    let (mut is_whole, mut is_exact) = (true, true);
    cut.limit *= &scale;
    for Term { column, coefficient } in take(&mut cut.terms) {
        let mut coefficient = coefficient * &scale;
        if !coefficient.is_integer() {
            let whole = rounded(&coefficient, column, point)?;
            // `change * x` is at most its value at the bound that it favours.
            let change = &whole - coefficient;
            cut.limit += point.program.columns[column].bounds.toward(change.sign())? * change;
            (coefficient, is_exact) = (whole, false);
        }
        if !coefficient.is_zero() {
            is_whole &= point.is_whole[column];
            cut.terms.push(Term { column, coefficient });
        }
    }
    // A sum of whole multiples of integers is whole (Chvátal-Gomory rounding).
    if is_whole {
        cut.limit = cut.limit.floor();
    } else if !is_exact || !may_stay_long && cut.limit.denominator() > LIMIT_DENOMINATOR {
        cut.limit = (cut.limit * LIMIT_DENOMINATOR).ceil() / LIMIT_DENOMINATOR;
    }
    Some(cut)
}

/// The whole number beside a coefficient that weakens the cut least at the point.
pub(crate) fn rounded(
    coefficient: &Rational,
    column: usize,
    point: &LpSolution,
) -> Option<Rational> {
    let (floor, (below, above)) = (coefficient.floor(), point.distances(column));
    let share = (coefficient - &floor).to_f64().clamp(1e-18, 1.0);
    // A term that vanishes is worth a little loss.
    let loss_down = share * below - f64::from(u8::from(floor.is_zero()));
    let loss_up = (1.0 - share).max(1e-18) * above - f64::from(u8::from(floor == -1));
    match loss_down.partial_cmp(&loss_up)? {
        Ordering::Greater => Some(floor + 1),
        _ => Some(floor),
    }
}
