//! Lattice reformulation: better things to branch on than the columns, for integers with wide ranges.
//!
//! Branching on `x` and `y` in turn creeps along `x - y = 1/2` for ever, while one branch on
//! `x - y` ends it. Euclid's algorithm on the rows' coefficients finds such sums: it changes
//! coordinates, whole numbers to whole numbers, until the rows are triangular (Hermite's form).
//! Each sum has whole weights, so it is whole at every integer point, and no solution is lost.

use std::cmp::Ordering;
use std::ops::RangeInclusive;

use crate::model::{Bounds, Column, Program, Relation, Term};
use crate::number::Rational;
use crate::order::sorted_by_key;

/// A sum of integer columns with whole coefficients.
pub(super) type WholeSum = Vec<(usize, Rational)>;

/// The work is cubic in the number of wide columns.
pub(super) const WIDE_COLUMNS: RangeInclusive<usize> = 2..=60;
const MOST_ROWS: usize = 200;
const WIDE: f64 = 20.0;
/// Beyond this, floats could not tell whether a sum is whole.
const LARGEST_WEIGHT: i64 = 1 << 40;

pub(super) fn is_wide(column: &Column) -> bool {
    column.integer && column.bounds.width() > WIDE
}

/// The sums in the order in which to branch on them. There are none if the program has few or very many wide columns.
pub(super) fn coordinates(program: &Program) -> Vec<WholeSum> {
    let mut wide = Vec::new();
    for (index, column) in program.columns.iter().enumerate() {
        if is_wide(column) {
            wide.push(index);
        }
    }
    if !WIDE_COLUMNS.contains(&wide.len()) {
        return Vec::new();
    }
    let mut rows = wide_parts(program, &wide);
    let (mut sums, mut open, mut settled) = (Vec::new(), Vec::new(), Vec::new());
    for place in 0..wide.len() {
        let mut unit = vec![Rational::ZERO; wide.len()];
        unit[place] = Rational::ONE;
        sums.push(unit);
        open.push(place);
    }
    for row in 0..rows.len() {
        match clear_row(&mut rows[row..], &open, &mut sums) {
            Ok(Some(place)) => settled.push(open.remove(place)),
            Ok(None) => {}
            Err(TooLong) => break,
        }
    }
    // Unreduced, many remaining coordinates would be worse to branch on than the columns.
    if open.len() <= 2 {
        settled.append(&mut open);
    }
    let mut coordinates = Vec::new();
    for coordinate in settled {
        let mut sum = WholeSum::new();
        for (place, weight) in sums[coordinate].iter().enumerate() {
            if !weight.is_zero() {
                sum.push((wide[place], weight.clone()));
            }
        }
        if sum.len() >= 2 {
            coordinates.push(sum);
        }
    }
    coordinates
}

/// The coefficients of the wide columns, in each row that has several of them.
fn wide_parts(program: &Program, wide: &[usize]) -> Vec<Vec<Rational>> {
    // Pure integer equalities pin their sums down, so they come first; then the other narrow rows.
    let looseness = |row: usize| {
        let is_mixed =
            program.row_terms(row).iter().any(|term| !program.columns[term.column].integer);
        2 * u64::from(!program.rows[row].bounds.is_fixed()) + u64::from(is_mixed)
    };
    let mut parts = Vec::new();
    for row in sorted_by_key(program.rows.len(), &looseness) {
        let (mut part, mut count) = (vec![Rational::ZERO; wide.len()], 0);
        for term in program.row_terms(row) {
            if let Ok(place) = wide.binary_search(&term.column) {
                part[place] = term.coefficient.clone();
                count += usize::from(!term.coefficient.is_zero());
            }
        }
        if count >= 2 {
            parts.push(part);
        }
        if parts.len() == MOST_ROWS {
            break;
        }
    }
    parts
}

struct TooLong;

/// Leaves the first row one entry among the open coordinates, and tells its place in `open`.
fn clear_row(
    rows: &mut [Vec<Rational>],
    open: &[usize],
    sums: &mut [Vec<Rational>],
) -> Result<Option<usize>, TooLong> {
    loop {
        let (mut present, mut least) = (Vec::new(), 0);
        for (place, &coordinate) in open.iter().enumerate() {
            if !rows[0][coordinate].is_zero() {
                if present.is_empty() || rows[0][coordinate].abs() < rows[0][open[least]].abs() {
                    least = place;
                }
                present.push(coordinate);
            }
        }
        if present.len() <= 1 {
            return Ok((!present.is_empty()).then_some(least));
        }
        let pivot = open[least];
        for other in present {
            if other == pivot {
                continue;
            }
            let multiple = (&rows[0][other] / &rows[0][pivot] + Rational::new(1, 2)).floor();
            let mut sum = sums[pivot].clone();
            for (place, weight) in sum.iter_mut().enumerate() {
                *weight += &sums[other][place] * &multiple;
                if weight.abs() > LARGEST_WEIGHT {
                    return Err(TooLong);
                }
            }
            sums[pivot] = sum;
            for row in rows.iter_mut() {
                row[other] = &row[other] - &row[pivot] * &multiple;
            }
        }
    }
}

/// The program with an integer column for each sum, after its own.
pub(super) fn with_columns_for(program: &Program, sums: &[WholeSum]) -> Program {
    let mut extended = program.clone();
    for sum in sums {
        let bounds = Bounds {
            lower: furthest(program, sum, Ordering::Less),
            upper: furthest(program, sum, Ordering::Greater),
        };
        for (column, weight) in sum {
            extended.terms.push(Term { column: *column, coefficient: weight.clone() });
        }
        extended.terms.push(Term { column: extended.columns.len(), coefficient: -Rational::ONE });
        extended.columns.push(Column { bounds, integer: true, ..Column::default() });
        extended.finish_row(Relation::Equal, Bounds::fixed(Rational::ZERO), 0);
    }
    extended
}

/// How far the columns' bounds let a sum go in a direction.
fn furthest(program: &Program, sum: &WholeSum, direction: Ordering) -> Option<Rational> {
    let mut end = Rational::ZERO;
    for (column, weight) in sum {
        end += program.columns[*column].bounds.extreme(weight, direction)?;
    }
    Some(end)
}
