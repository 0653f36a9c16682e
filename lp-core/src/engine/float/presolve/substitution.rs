//! Solving an equation for a column, and putting that in the other rows and the costs.
//!
//! The column's bounds become the sides of what is left of the equation, so no solution is gained or
//! lost. That row then vanishes if the bounds were implied, and is a bound if it has one entry.

use super::postsolve::Step;
use super::working::{MOST_VALUE, Working, sum};
use crate::engine::sparse::{Entry, position};

/// A pivot must be this large against the largest entry of its column, or of a row of two.
const THRESHOLD: f64 = 0.01;
/// The entries that a substitution may add, beyond those that it removes.
const MOST_FILL: usize = 4;
/// The entries that it adds stay within this factor of one, where the simplex's tolerances suit them.
const ENTRY_RANGE: f64 = 1e7;

/// An equation with two entries is solved for the shorter column.
pub(super) fn substitute_doubleton(
    working: &mut Working,
    row: usize,
    entries: &[Entry<f64>],
) -> bool {
    let &[mut one, mut other] = entries else { return false };
    if !working.is_fixed(row) {
        return false;
    }
    if working.counts[other.index] < working.counts[one.index] {
        (one, other) = (other, one);
    }
    let pivot = if one.value.abs() >= THRESHOLD * other.value.abs() { one } else { other };
    let mut column = Vec::new();
    working.read(pivot.index, &mut column);
    substitute(working, pivot.index, &column, Entry { index: row, value: pivot.value })
}

/// A column whose bounds are implied goes together with its shortest equation, if little fills in.
pub(super) fn substitute_implied_free(
    working: &mut Working,
    column: usize,
    entries: &[Entry<f64>],
) -> bool {
    let (mut largest, mut chosen, mut length) = (0.0_f64, None, usize::MAX);
    for entry in entries {
        largest = largest.max(entry.value.abs());
    }
    for entry in entries {
        if working.is_fixed(entry.index)
            && working.counts[entry.index] < length
            && entry.value.abs() >= THRESHOLD * largest
        {
            (chosen, length) = (Some(*entry), working.counts[entry.index]);
        }
    }
    let Some(pivot) = chosen else { return false };
    let applies = (length - 1) * (entries.len() - 1) < length + entries.len() + MOST_FILL
        && working.is_implied(column, entries, -1.0)
        && working.is_implied(column, entries, 1.0)
        && substitute(working, column, entries, pivot);
    if applies {
        working.remove_row(pivot.index);
    }
    applies
}

/// A column that is in one equation and nowhere else is that row's slack.
pub(super) fn substitute_slack(
    working: &mut Working,
    column: usize,
    entries: &[Entry<f64>],
) -> bool {
    entries.len() == 1
        && working.is_fixed(entries[0].index)
        && substitute(working, column, entries, entries[0])
}

/// `pivot` is the one of the column's entries that lies in the equation. It declines if a number would
/// get out of range.
fn substitute(
    working: &mut Working,
    column: usize,
    entries: &[Entry<f64>],
    pivot: Entry<f64>,
) -> bool {
    let Entry { index: row, value: pivot } = pivot;
    debug_assert!(working.is_fixed(row));
    let (data, side, mut rest) =
        (working.variables[column], working.variables[row].lower, Vec::new());
    working.read(row, &mut rest);
    let place = position(&rest, column);
    rest.swap_remove(place);
    let ([least_across, most_across], [least_down, most_down]) =
        (sizes(&rest, column), sizes(entries, row));
    let size = pivot.abs();
    if most_across * most_down > ENTRY_RANGE * size
        || least_across * least_down < size / ENTRY_RANGE
        || (most_down * side).abs().max((most_across * data.cost).abs()) > MOST_VALUE * size
    {
        return false;
    }
    working.remove_column(column);
    for term in &rest {
        let cost = &mut working.variables[term.index].cost;
        *cost = sum(*cost, -data.cost / pivot * term.value);
        working.is_pending[term.index] = true;
    }
    for entry in entries {
        if entry.index != row {
            working.shift_sides(entry.index, entry.value / pivot * side);
            for term in &rest {
                working.add_to_entry(entry.index, term.index, -entry.value / pivot * term.value);
            }
            working.postsolve.entries.push(entry.index, entry.value);
        }
    }
    working.postsolve.record(Step::Substitution { row, column, pivot, cost: data.cost });
    working.set_bounds(
        row,
        sum(-pivot * data.bound(pivot), side),
        sum(-pivot * data.bound(-pivot), side),
    );
    true
}

/// The least and the greatest size among the entries but one.
fn sizes(entries: &[Entry<f64>], left_out: usize) -> [f64; 2] {
    let (mut least, mut most) = (f64::INFINITY, 0.0_f64);
    for entry in entries {
        if entry.index != left_out {
            (least, most) = (least.min(entry.value.abs()), most.max(entry.value.abs()));
        }
    }
    [least, most]
}
