//! The reductions that look at one row. Each is given its entries, and tells whether it applied.

use super::activity::stays_within;
use super::postsolve::Step;
use super::working::{CANCELLATION, MOST_VALUE, Working, sum};
use crate::engine::sparse::Entry;

/// A row that the bounds of its columns keep within its sides rules nothing out.
pub(super) fn drop_redundant(working: &mut Working, row: usize, _: &[Entry<f64>]) -> bool {
    let is_redundant = !working.may_stop(row, -1.0) && !working.may_stop(row, 1.0);
    if is_redundant {
        working.remove_row(row);
    }
    is_redundant
}

/// A row with one entry is a bound on its column.
pub(super) fn bound_by_singleton(
    working: &mut Working,
    row: usize,
    entries: &[Entry<f64>],
) -> bool {
    let &[Entry { index: column, value: entry }] = entries else { return false };
    let (sides, bounds) = (working.variables[row], working.variables[column]);
    let lower = bounds.lower.max(sides.bound(-entry) / entry);
    let mut upper = bounds.upper.min(sides.bound(entry) / entry);
    let gave = [lower > bounds.lower, upper < bounds.upper];
    let is_huge = gave[0] && lower.abs() > MOST_VALUE || gave[1] && upper.abs() > MOST_VALUE;
    // Bounds that cross are left to the simplex, which finds the proof.
    if is_huge || !stays_within(lower, upper, 1.0) {
        return false;
    }
    if lower.is_finite() && stays_within(upper, lower, 1.0) {
        upper = lower;
    }
    working.postsolve.record(Step::SingletonRow { row, column, entry, gave });
    working.remove_row(row);
    working.set_bounds(column, lower, upper);
    true
}

/// If a row only just reaches a side when each column does all that it can, each has to.
pub(super) fn fix_by_forcing(working: &mut Working, row: usize, entries: &[Entry<f64>]) -> bool {
    for heading in [-1.0, 1.0] {
        let side = working.variables[row].bound(heading);
        let nearest = working.activity(row).furthest(-heading);
        if side.is_finite() && stays_within(nearest, side, 1.0) && stays_within(nearest, side, -1.0)
        {
            working.postsolve.entries.extend(entries);
            working.postsolve.record(Step::ForcingRow { row, heading });
            working.remove_row(row);
            let mut column = Vec::new();
            for entry in entries {
                working.read(entry.index, &mut column);
                working.fix_column(entry.index, &column, -heading * entry.value);
            }
            return true;
        }
    }
    false
}

/// Where the two columns of a row are parallel in all others, they can move together so that only
/// this row changes. If no bound is in their way and the cost does not rise, the row binds at some
/// optimum. The dual of an absolute value that is written as two inequalities has this form.
pub(super) fn bind_by_parallel_pair(
    working: &mut Working,
    row: usize,
    entries: &[Entry<f64>],
) -> bool {
    let &[one, other] = entries else { return false };
    let count = working.counts[one.index];
    if working.is_fixed(row) || count != working.counts[other.index] || count < 2 {
        return false;
    }
    let (mut first, mut second, mut ratio) = (Vec::new(), Vec::new(), 0.0);
    working.read(one.index, &mut first);
    working.read(other.index, &mut second);
    for place in 0..count {
        let (left, right) = (first[place], second[place]);
        if ratio == 0.0 && left.index != row {
            ratio = -left.value / right.value;
        }
        let is_cancelled =
            (left.value + ratio * right.value).abs() <= CANCELLATION * left.value.abs();
        if left.index != right.index || left.index != row && !is_cancelled {
            return false;
        }
    }
    // The second column moves by `ratio` for each unit of the first.
    let (first, second) = (working.variables[one.index], working.variables[other.index]);
    let (cost, change) =
        (sum(first.cost, ratio * second.cost), sum(one.value, ratio * other.value));
    for heading in [-1.0, 1.0] {
        if heading * cost <= 0.0
            && change != 0.0
            && first.bound(heading).is_infinite()
            && second.bound(heading * ratio).is_infinite()
            && working.variables[row].bound(heading * change).is_finite()
        {
            working.bind_row(row, heading * change);
            return true;
        }
    }
    false
}
