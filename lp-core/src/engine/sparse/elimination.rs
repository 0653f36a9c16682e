//! Gaussian elimination in three stages: the triangular part, a sparse nucleus, a dense rest.

use super::markowitz::Active;
use super::{Lists, Peeled};
use crate::engine::{Budget, Limit};

/// The arithmetic of an elimination: floats, or residues modulo a prime.
pub(crate) trait Field {
    type Element: Copy + Default;

    /// How good a pivot the element would be: zero if it cannot be one.
    fn size(&self, element: Self::Element) -> f64;
    fn is_zero(&self, element: Self::Element) -> bool;
    fn inverse(&self, element: Self::Element) -> Self::Element;
    fn product(&self, left: Self::Element, right: Self::Element) -> Self::Element;
    fn minus_product(
        &self,
        from: Self::Element,
        left: Self::Element,
        right: Self::Element,
    ) -> Self::Element;
}

#[derive(Clone, Copy)]
pub(crate) struct Pivot<E> {
    pub(crate) row: usize,
    pub(crate) column: usize,
    pub(crate) inverse: E,
}

/// `L` and `U` without their diagonals, with one list for each pivot.
pub(crate) struct Factors<E> {
    pub(crate) pivots: Vec<Pivot<E>>,
    /// The multiples of the pivot row that were taken from later rows.
    pub(crate) lower: Lists<E>,
    /// The rest of the pivot row.
    pub(crate) upper: Lists<E>,
    /// The rows and columns that got no pivot. Both are empty if the matrix is regular.
    pub(crate) spare_rows: Vec<usize>,
    pub(crate) spare_columns: Vec<usize>,
    /// The number of multiplications made, roughly.
    pub(crate) work: usize,
}

impl<E: Copy> Factors<E> {
    pub(super) fn finish_pivot(&mut self, row: usize, column: usize, inverse: E) {
        self.pivots.push(Pivot { row, column, inverse });
        self.lower.finish_list();
        self.upper.finish_list();
    }

    /// Renumbers the entries so that the row and the column of pivot `k` are both `k`.
    pub(crate) fn renumber(&mut self) -> Vec<usize> {
        let (mut of_row, mut of_column) = (vec![0; self.pivots.len()], vec![0; self.pivots.len()]);
        for (step, pivot) in self.pivots.iter().enumerate() {
            (of_row[pivot.row], of_column[pivot.column]) = (step, step);
        }
        self.lower.entries_mut().iter_mut().for_each(|entry| entry.index = of_row[entry.index]);
        self.upper.entries_mut().iter_mut().for_each(|entry| entry.index = of_column[entry.index]);
        of_row
    }
}

pub(crate) fn factorize<F: Field>(
    field: &F,
    columns: &Lists<F::Element>,
    row_count: usize,
    budget: &Budget,
) -> Result<Factors<F::Element>, Limit> {
    let rows = columns.transposed(row_count);
    let mut peeled = Peeled::new(&rows, columns);
    let mut factors = Factors {
        pivots: Vec::with_capacity(row_count),
        lower: Lists::with_capacity(row_count, columns.entries().len() / 2),
        upper: Lists::with_capacity(row_count, columns.entries().len()),
        spare_rows: Vec::new(),
        spare_columns: Vec::new(),
        work: 0,
    };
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
        let entries = columns.get(column);
        let inverse = field.inverse(
            entries.iter().find(|entry| entry.index == row).expect("a pivot is an entry").value,
        );
        row_is_later[row] = false;
        for entry in entries.iter().filter(|entry| row_is_later[entry.index]) {
            factors.lower.push(entry.index, field.product(entry.value, inverse));
        }
        factors.finish_pivot(row, column, inverse);
    }
    if factors.pivots.len() < row_count.max(columns.len()) {
        let mut active = Active::new(columns, &mut peeled);
        active.eliminate_while_sparse(field, &mut factors, budget)?;
        let (rows, columns, cells) = active.into_dense();
        eliminate_dense(field, rows, &columns, cells, &mut factors, budget)?;
    }
    Ok(factors)
}

/// Partial pivoting on `cells`, which holds one column after another.
fn eliminate_dense<F: Field>(
    field: &F,
    mut rows: Vec<usize>,
    columns: &[usize],
    mut cells: Vec<F::Element>,
    factors: &mut Factors<F::Element>,
    budget: &Budget,
) -> Result<(), Limit> {
    let height = rows.len();
    for (step, &column) in columns.iter().enumerate() {
        if rows.len() >= 64 {
            budget.poll()?;
        }
        let (current, later) = cells[step * height..].split_at_mut(height);
        let mut best = (0, 0.0);
        for (position, &cell) in current[..rows.len()].iter().enumerate() {
            if field.size(cell) > best.1 {
                best = (position, field.size(cell));
            }
        }
        if best.1 == 0.0 {
            factors.spare_columns.push(column);
            continue;
        }
        // The pivot row goes to the end of the open rows, which then shrink by one.
        let (row, last) = (rows.swap_remove(best.0), rows.len());
        current.swap(best.0, last);
        let inverse = field.inverse(current[last]);
        for (cell, &other) in
            current.iter_mut().zip(&rows).filter(|(cell, _)| !field.is_zero(**cell))
        {
            *cell = field.product(*cell, inverse);
            factors.lower.push(other, *cell);
        }
        for (cells, &other) in later.chunks_exact_mut(height).zip(&columns[step + 1..]) {
            cells.swap(best.0, last);
            let factor = cells[last];
            if !field.is_zero(factor) {
                factors.upper.push(other, factor);
                factors.work += last / 4;
                for (cell, &multiplier) in cells[..last].iter_mut().zip(&*current) {
                    *cell = field.minus_product(*cell, multiplier, factor);
                }
            }
        }
        factors.finish_pivot(row, column, inverse);
    }
    factors.spare_rows = rows;
    Ok(())
}
