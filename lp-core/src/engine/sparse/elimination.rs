//! Gaussian elimination in three stages: the triangular part, a sparse nucleus, a dense rest.

use super::factors::{Factors, Field};
use super::lists::Lists;
use super::markowitz::{Active, Dense};
use super::peel::Peeled;
use crate::engine::{Budget, Limit};

pub(crate) fn factorize<F: Field>(
    field: &F,
    columns: &Lists<F::Element>,
    row_count: usize,
    budget: &Budget,
) -> Result<Factors<F::Element>, Limit> {
    let entries = columns.entries().len();
    let mut factors = Factors {
        pivots: Vec::with_capacity(row_count),
        lower: Lists::with_capacity(row_count, entries / 2),
        upper: Lists::with_capacity(row_count, entries),
        spare_rows: Vec::new(),
        spare_columns: Vec::new(),
        work: 0,
    };
    // A full matrix has no triangular part, unless it is a single entry.
    if entries > 1 && entries == row_count * columns.len() {
        eliminate_dense(field, Dense::new(columns, row_count), &mut factors, budget)?;
        return Ok(factors);
    }
    let rows = columns.transposed(row_count);
    let mut peeled = Peeled::new(&rows, columns);
    let mut row_is_later = vec![true; row_count];
    for &(row, column) in &peeled.column_singletons {
        let mut pivot = F::Element::default();
        for entry in rows.get(row) {
            if entry.index == column {
                pivot = entry.value
            } else {
                factors.upper.push(entry.index, entry.value)
            }
        }
        row_is_later[row] = false;
        factors.finish_pivot(row, column, field.inverse(pivot));
    }
    for &(row, column) in &peeled.row_singletons {
        let inverse = field.inverse(columns.value(column, row));
        row_is_later[row] = false;
        for entry in columns.get(column) {
            if row_is_later[entry.index] {
                factors.lower.push(entry.index, field.product(entry.value, inverse));
            }
        }
        factors.finish_pivot(row, column, inverse);
    }
    if factors.pivots.len() < row_count.max(columns.len()) {
        let mut active = Active::new(columns, &mut peeled);
        active.eliminate_while_sparse(field, &mut factors, budget)?;
        eliminate_dense(field, active.into_dense(), &mut factors, budget)?;
    }
    Ok(factors)
}

/// Partial pivoting.
fn eliminate_dense<F: Field>(
    field: &F,
    Dense { mut rows, columns, mut cells }: Dense<F::Element>,
    factors: &mut Factors<F::Element>,
    budget: &Budget,
) -> Result<(), Limit> {
    /// From this many rows on, a step takes long enough to be worth a look at the clock.
    const POLLED_ROWS: usize = 64;
    /// How many multiplications on a dense column take the time of one on a sparse one.
    const DENSE_SPEED: usize = 4;
    let height = rows.len();
    for (step, &column) in columns.iter().enumerate() {
        if rows.len() >= POLLED_ROWS {
            budget.poll()?;
        }
        let (current, later) = cells[step * height..].split_at_mut(height);
        let (mut best, mut largest) = (0, 0.0);
        for (position, &cell) in current[..rows.len()].iter().enumerate() {
            if field.size(cell) > largest {
                (best, largest) = (position, field.size(cell));
            }
        }
        if largest == 0.0 {
            factors.spare_columns.push(column);
            continue;
        }
        // The pivot row goes to the end of the open rows, which then shrink by one.
        let (row, last) = (rows.swap_remove(best), rows.len());
        current.swap(best, last);
        let inverse = field.inverse(current[last]);
        let multipliers = &mut current[..last];
        for position in 0..last {
            if !field.is_zero(multipliers[position]) {
                multipliers[position] = field.product(multipliers[position], inverse);
                factors.lower.push(rows[position], multipliers[position]);
            }
        }
        for (offset, &other) in columns[step + 1..].iter().enumerate() {
            let cells = &mut later[offset * height..][..last + 1];
            cells.swap(best, last);
            let factor = cells[last];
            if !field.is_zero(factor) {
                factors.upper.push(other, factor);
                factors.work += last / DENSE_SPEED;
                let cells = &mut cells[..last];
                for position in 0..last {
                    cells[position] =
                        field.minus_product(cells[position], multipliers[position], factor);
                }
            }
        }
        factors.finish_pivot(row, column, inverse);
    }
    factors.spare_rows = rows;
    Ok(())
}
