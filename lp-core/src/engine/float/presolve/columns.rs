//! The reductions that look at one column. Each is given its entries, and tells whether it applied.

use super::working::Working;
use crate::engine::sparse::Entry;

/// A column with one value is a constant.
pub(super) fn drop_fixed(working: &mut Working, column: usize, entries: &[Entry<f64>]) -> bool {
    let is_fixed = working.is_fixed(column);
    if is_fixed {
        working.fix_column(column, entries, 0.0);
    }
    is_fixed
}

/// Dual fixing. Some optimum has a column as far as it goes in a direction in which its cost does not
/// rise. That is at its bound if no row can stop it, and at a row's side if only that row can.
pub(super) fn push_to_limit(working: &mut Working, column: usize, entries: &[Entry<f64>]) -> bool {
    let data = working.variables[column];
    for heading in [-1.0, 1.0] {
        if heading * data.cost > 0.0 {
            continue;
        }
        let (mut locks, mut last_lock) = (0, 0);
        for (place, entry) in entries.iter().enumerate() {
            if working.may_stop(entry.index, heading * entry.value) {
                (locks, last_lock) = (locks + 1, place);
                if locks > 1 {
                    break;
                }
            }
        }
        if locks == 0 && data.bound(heading).is_finite() {
            working.fix_column(column, entries, heading);
            return true;
        }
        if locks == 1
            && let lock = entries[last_lock]
            && !working.is_fixed(lock.index)
            && working.is_implied(column, &[lock], heading)
        {
            working.drop_bound(column, heading);
            working.bind_row(lock.index, heading * lock.value);
            return true;
        }
    }
    false
}
