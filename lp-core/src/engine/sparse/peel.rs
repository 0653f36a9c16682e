//! Finding the triangular part of a matrix, which needs no elimination.

use super::lists::Lists;

/// Pivots as (row, column). What they leave open is the nucleus.
pub(crate) struct Peeled {
    /// Each is the only entry of its column, outside the rows of earlier ones.
    pub(crate) column_singletons: Vec<(usize, usize)>,
    /// Each is the only entry of its row, outside the columns of earlier ones.
    pub(crate) row_singletons: Vec<(usize, usize)>,
    pub(crate) row_is_open: Vec<bool>,
    pub(crate) column_is_open: Vec<bool>,
}

impl Peeled {
    pub(crate) fn new<T: Copy>(rows: &Lists<T>, columns: &Lists<T>) -> Self {
        let (mut row_is_open, mut column_is_open) =
            (vec![true; rows.len()], vec![true; columns.len()]);
        let mut column_singletons =
            singletons(columns, &mut column_is_open, rows, &mut row_is_open);
        for pivot in &mut column_singletons {
            *pivot = (pivot.1, pivot.0);
        }
        let row_singletons = singletons(rows, &mut row_is_open, columns, &mut column_is_open);
        Self { column_singletons, row_singletons, row_is_open, column_is_open }
    }
}

/// Closes each line with one open entry, and the line that crosses it there, until none is left.
///
/// No open line may have an entry in a closed crossing line at the start.
fn singletons<T: Copy>(
    lines: &Lists<T>,
    is_open: &mut [bool],
    crossing: &Lists<T>,
    crossing_is_open: &mut [bool],
) -> Vec<(usize, usize)> {
    let (mut counts, mut queue) = (vec![0; lines.len()], Vec::with_capacity(lines.len()));
    for line in 0..lines.len() {
        counts[line] = lines.length(line);
        if is_open[line] && counts[line] == 1 {
            queue.push(line);
        }
    }
    let mut pivots = Vec::with_capacity(if queue.is_empty() { 0 } else { lines.len() });
    let mut next = 0;
    while let Some(&line) = queue.get(next) {
        next += 1;
        if counts[line] == 0 {
            continue;
        }
        let (entries, mut position) = (lines.get(line), 0);
        while !crossing_is_open[entries[position].index] {
            position += 1;
        }
        let pivot = &entries[position];
        (is_open[line], crossing_is_open[pivot.index]) = (false, false);
        pivots.push((line, pivot.index));
        for entry in crossing.get(pivot.index) {
            counts[entry.index] -= 1;
            if counts[entry.index] == 1 && is_open[entry.index] {
                queue.push(entry.index);
            }
        }
    }
    pivots
}
