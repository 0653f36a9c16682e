//! Combinations of a few rows that cancel the continuous columns between their bounds. With
//! variable bounds, their roundings include the flow covers.

use super::candidate::{Candidate, Point, Recipe};
use super::combination::{FloatSum, Rounder};
use crate::engine::integer::relaxation::NEAR;
use crate::engine::{Budget, Limit};

const MOST_ROWS: usize = 6;
/// A longer combination costs more than it is likely to give.
const MOST_TERMS: usize = 600;

pub(super) fn separate(
    point: &Point,
    rounder: &mut Rounder,
    candidates: &mut Vec<Candidate>,
    budget: &Budget,
) -> Result<(), Limit> {
    let mut sum = FloatSum::new(point.values.len());
    for start in 0..point.own_rows() {
        if !is_tight(point, start) || is_variable_bound(point, start) {
            continue;
        }
        budget.poll()?;
        let mut cancellations = Vec::new();
        sum.add_row(point, start, 1.0);
        loop {
            let mut has_found = false;
            for sign in [1.0, -1.0] {
                let (rows, cancellations) = (vec![(start, sign)], cancellations.clone());
                let recipe = Recipe { rows, cancellations, ..Recipe::default() };
                has_found |= rounder.try_rounding((&sum, sign), recipe, None, candidates);
            }
            if has_found || cancellations.len() + 1 == MOST_ROWS || sum.variables.len() > MOST_TERMS
            {
                break;
            }
            let Some((row, column, coefficient)) = next_row(point, rounder, &sum) else { break };
            sum.add_row(point, row, -sum.coefficients[column] / coefficient);
            cancellations.push((row, column));
        }
        sum.take_terms();
    }
    Ok(())
}

fn is_tight(point: &Point, row: usize) -> bool {
    let variable = point.column_count() + row;
    point.distance(variable) <= NEAR * (1.0 + point.values[variable].abs())
}

fn is_variable_bound(point: &Point, row: usize) -> bool {
    matches!(point.shadow.rows.get(row), [one, other]
        if point.formulation.is_decision(one.index) != point.formulation.is_decision(other.index))
}

/// The continuous column that is furthest from its bounds, with a short tight row to cancel it by
/// and its coefficient there.
fn next_row(point: &Point, rounder: &Rounder, sum: &FloatSum) -> Option<(usize, usize, f64)> {
    let (mut best, mut furthest) = (None, NEAR);
    for &column in &sum.variables {
        if column >= point.column_count()
            || sum.coefficients[column] == 0.0
            || point.formulation.is_decision(column)
        {
            continue;
        }
        let mut distance = point.distance(column);
        for bound in rounder.variable_bounds[column].iter().flatten() {
            distance = distance.min(bound.distance);
        }
        if distance <= furthest {
            continue;
        }
        let mut shortest = usize::MAX;
        for entry in point.shadow.columns.get(column) {
            let (row, length) = (entry.index, point.shadow.rows.get(entry.index).len());
            let is_unused = sum.coefficients[point.column_count() + row] == 0.0;
            if row < point.own_rows() && length < shortest && is_unused && is_tight(point, row) {
                (best, furthest, shortest) = (Some((row, column, entry.value)), distance, length);
            }
        }
    }
    best
}
