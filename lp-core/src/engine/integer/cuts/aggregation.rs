//! Row aggregation for MIR cuts: combinations of a few tight rows that cancel the continuous columns
//! between their bounds. With variable bounds, their roundings include the flow covers.
//!
//! Any combination of rows is valid, and `mir` works it out again exactly.

use super::candidate::{Candidate, LpSolution, MirRecipe};
use super::mir_search::{FloatSum, MirSearch};
use crate::engine::integer::relaxation::INTEGRALITY_TOLERANCE;
use crate::engine::{Budget, Limit};

const MOST_ROWS: usize = 6;
/// A longer combination costs more than it is likely to give.
const MOST_TERMS: usize = 600;

pub(crate) fn separate(
    point: &LpSolution,
    mir_search: &mut MirSearch,
    candidates: &mut Vec<Candidate>,
    budget: &Budget,
) -> Result<(), Limit> {
    let mut sum = FloatSum::new(point.values.len());
    for start in 0..point.own_rows() {
        if !is_starting_row(point, start) {
            continue;
        }
        budget.poll()?;
        let mut cancellations = Vec::new();
        sum.add_row(point, start, 1.0);
        loop {
            let mut has_found = false;
            for sign in [1.0, -1.0] {
                let (rows, cancellations) = (vec![(start, sign)], cancellations.clone());
                let recipe = MirRecipe { rows, cancellations, ..MirRecipe::default() };
                has_found |= mir_search.try_rounding((&sum, sign), recipe, None, candidates);
            }
            if has_found || cancellations.len() + 1 == MOST_ROWS || sum.variables.len() > MOST_TERMS
            {
                break;
            }
            let Some((row, column, coefficient)) = next_row(point, mir_search, &sum) else { break };
            sum.add_row(point, row, -sum.coefficients[column] / coefficient);
            cancellations.push((row, column));
        }
        sum.take_terms();
    }
    Ok(())
}

fn is_tight(point: &LpSolution, row: usize) -> bool {
    let variable = point.column_count() + row;
    point.distance(variable) <= INTEGRALITY_TOLERANCE * (1.0 + point.values[variable].abs())
}

pub(super) fn is_starting_row(point: &LpSolution, row: usize) -> bool {
    is_tight(point, row) && point.variable_bound(row).is_none()
}

/// The shortest tight row that could cancel a continuous column of a sum, with its coefficient there.
pub(super) fn cancelling_row(
    point: &LpSolution,
    sum: &FloatSum,
    column: usize,
) -> Option<(usize, f64)> {
    if column >= point.column_count() || point.formulation.is_decision(column) {
        return None;
    }
    let (mut best, mut shortest) = (None, usize::MAX);
    for entry in point.floats.columns.get(column) {
        let (row, length) = (entry.index, point.floats.rows.get(entry.index).len());
        let is_unused = sum.coefficients[point.column_count() + row] == 0.0;
        if row < point.own_rows() && length < shortest && is_unused && is_starting_row(point, row) {
            (best, shortest) = (Some((row, entry.value)), length);
        }
    }
    best
}

/// The continuous column that is furthest from its bounds, with a short tight row to cancel it by
/// and its coefficient there.
fn next_row(
    point: &LpSolution,
    mir_search: &MirSearch,
    sum: &FloatSum,
) -> Option<(usize, usize, f64)> {
    let (mut best, mut furthest) = (None, INTEGRALITY_TOLERANCE);
    for &column in &sum.variables {
        if column >= point.column_count() || sum.coefficients[column] == 0.0 {
            continue;
        }
        let mut distance = point.distance(column);
        for bound in mir_search.variable_bounds[column].iter().flatten() {
            distance = distance.min(bound.distance);
        }
        if distance > furthest
            && let Some((row, coefficient)) = cancelling_row(point, sum, column)
        {
            (best, furthest) = (Some((row, column, coefficient)), distance);
        }
    }
    best
}
