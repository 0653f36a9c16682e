//! The model in floats, scaled by powers of two so that scaling itself rounds nothing.

use crate::engine::sparse::Lists;
use crate::model::Program;
use crate::number::Rational;

/// Sizes are held between this and its inverse, so that no product of two overflows.
const HUGE: f64 = 1e100;

/// Variable `v` of the float model is `scale[v]` times that of the program, and a row reads
/// `Σ entry * column - activity = 0`.
pub(crate) struct Matrix {
    pub(crate) rows: Lists<f64>,
    pub(crate) columns: Lists<f64>,
    pub(crate) scale: Vec<f64>,
    /// The float objective is this multiple of the program's objective to minimise.
    pub(crate) objective_scale: f64,
}

/// The nearest float, pulled into the range that the engine can work in.
#[inline]
pub(crate) fn approximate(value: &Rational) -> f64 {
    match value.to_f64() {
        nearest if value.as_small().is_some() => nearest,
        nearest => nearest.abs().clamp(1.0 / HUGE, HUGE).copysign(nearest),
    }
}

#[inline]
fn exponent(value: f64) -> i32 {
    (value.to_bits() >> 52 & 0x7FF) as i32 - 1023
}

#[inline]
fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent.clamp(-300, 300) + 1023) as u64) << 52)
}

impl Matrix {
    pub(crate) fn new(program: &Program) -> Self {
        let column_count = program.columns.len();
        let mut rows = Lists::with_capacity(program.rows.len(), program.terms.len());
        for row in 0..program.rows.len() {
            program
                .row_terms(row)
                .iter()
                .for_each(|term| rows.push(term.column, approximate(&term.coefficient)));
            rows.finish_list();
        }
        let mut shifts = balancing_shifts(&rows, column_count);

        let bounds = (0..shifts.len()).flat_map(|variable| {
            let (bounds, shift) = (program.bounds(variable), shifts[variable]);
            bounds.lower.iter().chain(&bounds.upper).map(move |bound| (bound, shift))
        });
        let value_shift = shift_into_range(bounds, 0, 10);
        shifts.iter_mut().for_each(|shift| *shift += value_shift);
        let costs =
            program.columns.iter().zip(&shifts).map(|(column, shift)| (&column.cost, -shift));
        let objective_scale = power_of_two(shift_into_range(costs, 0, 2));

        let scale: Vec<f64> = shifts.into_iter().map(power_of_two).collect();
        for row in 0..rows.len() {
            rows.get_mut(row)
                .iter_mut()
                .for_each(|entry| entry.value *= scale[column_count + row] / scale[entry.index]);
        }
        Self { columns: rows.transposed(column_count), rows, scale, objective_scale }
    }
}

/// The least shift that brings the mean exponent of the non-zero values between two limits.
fn shift_into_range<'a>(
    shifted_values: impl Iterator<Item = (&'a Rational, i32)>,
    least: i64,
    most: i64,
) -> i32 {
    let (mut sum, mut count) = (0, 0);
    for (value, shift) in shifted_values.filter(|(value, _)| !value.is_zero()) {
        sum += i64::from(exponent(approximate(value)) + shift);
        count += 1;
    }
    let mean = sum / count.max(1);
    (mean.clamp(least, most) - mean) as i32
}

/// An exponent for each column and row: geometric scaling, then each row's largest entry near one.
fn balancing_shifts(rows: &Lists<f64>, column_count: usize) -> Vec<i32> {
    const EMPTY: (i32, i32) = (i32::MAX, i32::MIN);
    let widen = |(least, most): (i32, i32), size: i32| (least.min(size), most.max(size));
    let mut shifts = vec![0; column_count + rows.len()];
    let (least, most) = rows.entries().iter().map(|entry| exponent(entry.value)).fold(EMPTY, widen);
    if least >= -3 && most <= 3 {
        return shifts;
    }
    let passes = if most - least > 10 { 4 } else { 1 };
    let (column_shifts, row_shifts) = shifts.split_at_mut(column_count);
    let mut column_ranges = vec![EMPTY; column_count];
    for pass in 0..=passes {
        let middle = |range: (i32, i32)| match range {
            EMPTY => 0,
            (_, most) if pass == passes => most,
            // A negligible entry must not drag the others out of range.
            (least, most) => (least.max(most - 24) + most) >> 1,
        };
        column_ranges.fill(EMPTY);
        for (row, shift) in row_shifts.iter_mut().enumerate() {
            *shift = -middle(
                rows.get(row)
                    .iter()
                    .map(|entry| exponent(entry.value) - column_shifts[entry.index])
                    .fold(EMPTY, widen),
            );
            for entry in rows.get(row) {
                column_ranges[entry.index] =
                    widen(column_ranges[entry.index], exponent(entry.value) + *shift);
            }
        }
        column_shifts
            .iter_mut()
            .zip(&column_ranges)
            .for_each(|(shift, &range)| *shift = middle(range));
    }
    shifts
}
