//! What the checker forgives a program whose coefficients are rounded (Oettli and Prager, 1964).
//!
//! If `abs(Σ t) <= tolerance * Σ abs(t)`, then changing each term by at most that share of itself
//! makes the sum exactly zero. Each coefficient is in one column and in one row, so multipliers that
//! leave such residuals in some columns, or a ray that leaves them in some rows, are exact for a
//! program whose coefficients differ that little.

use crate::model::Program;
use crate::number::{ProductSum, Rational};

/// A sum's positive terms, and the sizes of its negative ones.
#[derive(Clone)]
struct Terms([ProductSum; 2]);

impl Terms {
    const NONE: Self = Self([ProductSum::ZERO, ProductSum::ZERO]);

    fn add_product(&mut self, left: &Rational, right: &Rational) {
        self.0[usize::from(left.sign() != right.sign())].add_product(&left.abs(), &right.abs());
    }

    fn cancel(self, tolerance: &Rational) -> bool {
        let [positive, negative] = self.0.map(ProductSum::total);
        (&positive - &negative).abs() <= tolerance * (positive + negative)
    }
}

/// For each column, whether its reduced cost is only a residual. It is empty if nothing is forgiven.
pub(crate) fn of_columns(
    program: &Program,
    cost_weight: &Rational,
    multipliers: &[Rational],
) -> Vec<bool> {
    if program.coefficient_tolerance.is_zero() {
        return Vec::new();
    }
    let mut sums = vec![Terms::NONE; program.columns.len()];
    for (sum, column) in sums.iter_mut().zip(&program.columns) {
        sum.add_product(&-&column.cost, cost_weight);
    }
    for (row, multiplier) in multipliers.iter().enumerate() {
        for term in if multiplier.is_zero() { &[] } else { program.row_terms(row) } {
            sums[term.column].add_product(&term.coefficient, multiplier);
        }
    }
    sums.into_iter().map(|sum| sum.cancel(&program.coefficient_tolerance)).collect()
}

/// Whether a row's change along a ray is only a residual.
pub(crate) fn of_row(program: &Program, row: usize, ray: &[Rational]) -> bool {
    let mut sum = Terms::NONE;
    for term in program.row_terms(row) {
        sum.add_product(&term.coefficient, &ray[term.column]);
    }
    sum.cancel(&program.coefficient_tolerance)
}
