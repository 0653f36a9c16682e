//! Better things to branch on than the columns, for integers with wide ranges.
//!
//! Branching on `x` and `y` in turn crawls along `x - y = 1/2` for ever, while one branch on
//! `x - y` ends it. Euclid's algorithm on the rows' coefficients finds such sums: it changes
//! coordinates, whole numbers to whole numbers, until the rows are triangular (Hermite's form).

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

pub(super) fn is_wide(column: &Column) -> bool {
    column.integer && column.bounds.width() > WIDE
}

/// The sums in the order in which to branch on them. There are none if the program has few or very many wide columns.
pub(super) fn coordinates(program: &Program) -> Vec<WholeSum> {
    let wide: Vec<usize> =
        (0..program.columns.len()).filter(|&index| is_wide(&program.columns[index])).collect();
    if !WIDE_COLUMNS.contains(&wide.len()) {
        return Vec::new();
    }
    let wide_part = |row: usize| {
        let mut part = vec![Rational::ZERO; wide.len()];
        for term in program.row_terms(row) {
            wide.binary_search(&term.column)
                .iter()
                .for_each(|&place| part[place] = term.coefficient.clone());
        }
        Some(part).filter(|part| part.iter().filter(|entry| !entry.is_zero()).count() >= 2)
    };
    // Pure integer equalities pin their sums down, so they come first; then the other narrow rows.
    let looseness = |row: usize| {
        let is_mixed =
            program.row_terms(row).iter().any(|term| !program.columns[term.column].integer);
        2 * u64::from(!program.rows[row].bounds.is_fixed()) + u64::from(is_mixed)
    };
    let mut rows: Vec<Vec<Rational>> = sorted_by_key(program.rows.len(), &looseness)
        .filter_map(wide_part)
        .take(MOST_ROWS)
        .collect();

    let unit =
        |place: usize| (0..wide.len()).map(|other| i64::from(other == place).into()).collect();
    let mut sums: Vec<Vec<Rational>> = (0..wide.len()).map(unit).collect();
    let (mut open, mut settled): (Vec<usize>, Vec<usize>) = ((0..wide.len()).collect(), Vec::new());
    for row in 0..rows.len() {
        match clear_row(&mut rows[row..], &open, &mut sums) {
            Ok(pivot) => settled.extend(pivot.map(|place| open.remove(place))),
            Err(TooLong) => break,
        }
    }
    // Unreduced, many remaining coordinates would be worse to branch on than the columns.
    if open.len() <= 2 {
        settled.append(&mut open);
    }
    let terms = |sum: &[Rational]| {
        wide.iter()
            .copied()
            .zip(sum.iter().cloned())
            .filter(|(_, weight)| !weight.is_zero())
            .collect::<WholeSum>()
    };
    settled.into_iter().map(|place| terms(&sums[place])).filter(|sum| sum.len() >= 2).collect()
}

struct TooLong;

/// Leaves the first row one entry among the open coordinates, and tells its place in `open`.
fn clear_row(
    rows: &mut [Vec<Rational>],
    open: &[usize],
    sums: &mut [Vec<Rational>],
) -> Result<Option<usize>, TooLong> {
    loop {
        let present: Vec<usize> =
            (0..open.len()).filter(|&place| !rows[0][open[place]].is_zero()).collect();
        let least = present.iter().copied().min_by_key(|&place| rows[0][open[place]].abs());
        let Some(pivot) = least.filter(|_| present.len() > 1).map(|place| open[place]) else {
            return Ok(least);
        };
        for other in present.iter().map(|&place| open[place]).filter(|&other| other != pivot) {
            let multiple = (&rows[0][other] / &rows[0][pivot] + Rational::new(1, 2)).floor();
            let sum: Vec<Rational> = sums[pivot]
                .iter()
                .zip(&sums[other])
                .map(|(own, added)| own + added * &multiple)
                .collect();
            if sum.iter().any(|weight| weight.abs() > 1_i64 << 40) {
                return Err(TooLong);
            }
            sums[pivot] = sum;
            rows.iter_mut().for_each(|row| row[other] = &row[other] - &row[pivot] * &multiple);
        }
    }
}

/// The program with an integer column for each sum, after its own.
pub(super) fn with_columns_for(program: &Program, sums: &[WholeSum]) -> Program {
    let mut extended = program.clone();
    for sum in sums {
        let end = |side: Ordering| {
            let part = |(column, weight): &(usize, Rational)| {
                Some(
                    program.columns[*column].bounds.toward(if weight.is_positive() {
                        side
                    } else {
                        side.reverse()
                    })? * weight,
                )
            };
            sum.iter().map(part).sum::<Option<Rational>>()
        };
        let bounds = Bounds { lower: end(Ordering::Less), upper: end(Ordering::Greater) };
        extended.terms.extend(
            sum.iter()
                .map(|(column, weight)| Term { column: *column, coefficient: weight.clone() }),
        );
        extended.terms.push(Term { column: extended.columns.len(), coefficient: -Rational::ONE });
        extended.columns.push(Column { bounds, integer: true, ..Column::default() });
        extended.finish_row(Relation::Equal, Bounds::fixed(Rational::ZERO), 0);
    }
    extended
}
