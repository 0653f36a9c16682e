//! What an elimination works with, and what it yields.

use super::lists::Lists;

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
        for entry in self.lower.entries_mut() {
            entry.index = of_row[entry.index];
        }
        for entry in self.upper.entries_mut() {
            entry.index = of_column[entry.index];
        }
        of_row
    }
}
