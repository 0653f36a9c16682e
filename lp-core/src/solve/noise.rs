//! How much rounding a model's numbers may hold, judged by their digits.
//!
//! This only words advice and chooses the order of solves under a tolerance. No verdict rests on it.

use crate::model::{Bounds, Program};
use crate::number::Rational;

/// Some tens of roundings in `f64`, and a few in `f32`, relative to the number.
const F64_NOISE: f64 = 32.0 * f64::EPSILON;
const F32_NOISE: f64 = 4.0 * f32::EPSILON as f64;
/// From this many significant digits, a fraction is taken for a float that was printed in full.
const F64_DIGITS: usize = 15;
/// `f32` prints at most this many.
const F32_DIGITS: usize = 9;
/// A number with fewer significant digits, or fewer decimals, was most likely meant as it stands.
const FEWEST_DIGITS: usize = 6;
const FEWEST_DECIMALS: i32 = 5;
/// Data is clean under a tolerance if its finest step is this many times wider.
const CLEAN_MARGIN: f64 = 100.0;

/// How far a number may lie from the one that was meant.
pub(super) fn of_number(number: &Rational) -> f64 {
    const LARGEST_EXACT_FLOAT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
    let size = number.to_f64().abs();
    if number.is_integer() {
        return if size > LARGEST_EXACT_FLOAT { F64_NOISE * size } else { 0.0 };
    }
    // A fraction such as 1/3 is not what any float prints.
    if number.decimal_places().is_none() {
        return 0.0;
    }
    let text = format!("{size:e}");
    let Some((mantissa, exponent)) = text.split_once('e') else { return 0.0 };
    let digits = mantissa.bytes().filter(u8::is_ascii_digit).count();
    let decimals = digits as i32 - 1 - exponent.parse().unwrap_or(0);
    if digits < FEWEST_DIGITS || (decimals < FEWEST_DECIMALS && digits < F32_DIGITS - 2) {
        return 0.0;
    }
    let last_digit = 0.5 * 10_f64.powi(-decimals);
    match digits {
        _ if digits <= F32_DIGITS || f64::from(size as f32) == size => {
            last_digit.max(F32_NOISE * size)
        }
        F64_DIGITS.. => F64_NOISE * size,
        _ => last_digit,
    }
}

pub(super) fn of_bounds(bounds: &Bounds) -> f64 {
    let of_end = |end: &Option<Rational>| end.as_ref().map_or(0.0, of_number);
    of_end(&bounds.lower).max(of_end(&bounds.upper))
}

/// How far rounding may have moved a row against its sides, near a point.
pub(super) fn of_row(program: &Program, row: usize, point: &[Rational]) -> f64 {
    let mut noise = of_bounds(&program.rows[row].bounds);
    for term in program.row_terms(row) {
        noise += of_number(&term.coefficient) * point[term.column].to_f64().abs().max(1.0);
        noise += of_bounds(&program.columns[term.column].bounds) * term.coefficient.to_f64().abs();
    }
    noise
}

/// Whether any number of the constraints looks rounded.
pub(super) fn is_present(program: &Program) -> bool {
    program.terms.iter().any(|term| of_number(&term.coefficient) > 0.0)
        || (0..program.variable_count()).any(|variable| of_bounds(program.bounds(variable)) > 0.0)
}

/// Whether every number of the constraints is so coarse that a tolerance has nothing to mend.
pub(super) fn is_clean(program: &Program, tolerance: &Rational) -> bool {
    let finest = CLEAN_MARGIN * tolerance.to_f64();
    let is_coarse =
        |number: &Rational, size: f64| number.denominator().to_f64() * size * finest <= 1.0;
    for variable in 0..program.variable_count() {
        let Bounds { lower, upper } = program.bounds(variable);
        for end in [lower, upper].into_iter().flatten() {
            let is_side = variable >= program.columns.len();
            if !is_coarse(end, if is_side { end.to_f64().abs().max(1.0) } else { 1.0 }) {
                return false;
            }
        }
    }
    program.terms.iter().all(|term| is_coarse(&term.coefficient, 1.0))
}

/// The size of the objective's terms at a point, against which a change of it is large or small.
pub(super) fn objective_scale(program: &Program, point: &[Rational]) -> f64 {
    let (mut total, mut dearest) = (0.0, 0.0_f64);
    for (column, value) in program.columns.iter().zip(point) {
        if !column.cost.is_zero() {
            let cost = column.cost.to_f64().abs();
            total += cost * value.to_f64().abs();
            dearest = dearest.max(cost);
        }
    }
    dearest.max(total)
}
