//! How much rounding a model's numbers may hold, judged by their digits.
//!
//! This words advice, and tells under a tolerance whether the data is clean and so to be taken exactly.

use crate::model::{Bounds, Program, Term};
use crate::number::Rational;

/// Hundreds of roundings in `f64`, or a few after a cancellation, relative to the number.
const F64_NOISE: f64 = 1e-13;
/// A few roundings in `f32`.
const F32_NOISE: f64 = 4.0 * f32::EPSILON as f64;
/// From this many significant digits, a fraction is taken for a float that was printed in full.
const F64_DIGITS: usize = 15;
/// An `f32` that was widened to `f64`, and perhaps multiplied by a small number, ends in at least
/// this many zero bits.
const F32_ZERO_BITS: u32 = 20;
/// A number with fewer significant digits was most likely meant as it stands. So was one with
/// fewer decimals, such as a sum of money.
const FEWEST_DIGITS: usize = 6;
const FEWEST_DECIMALS: i32 = 3;
/// Numbers such as 123.456 are typed more often than computed, so the fewest digits need these decimals.
const DECIMALS_OF_FEWEST_DIGITS: i32 = 5;
/// A fraction whose numerator is this long was worked out from floats.
const LONG_NUMERATOR: f64 = 1e12;
/// Data is clean under a tolerance if its finest step is this many times wider.
const CLEAN_MARGIN: f64 = 100.0;

/// How far a number may lie from the one that was meant.
fn of_number(number: &Rational) -> f64 {
    const LARGEST_EXACT_FLOAT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
    let size = number.to_f64().abs();
    if number.is_integer() {
        return if size > LARGEST_EXACT_FLOAT { F64_NOISE * size } else { 0.0 };
    }
    // What is left when floats cancel is all noise.
    if size < F64_NOISE {
        return size;
    }
    let text = format!("{size:e}");
    let Some((mantissa, exponent)) = text.split_once('e') else { return 0.0 };
    let digits = mantissa.bytes().filter(u8::is_ascii_digit).count();
    let decimals = digits as i32 - 1 - exponent.parse().unwrap_or(0);
    let looks_typed = digits < FEWEST_DIGITS
        || (digits == FEWEST_DIGITS && decimals < DECIMALS_OF_FEWEST_DIGITS)
        || (digits < F64_DIGITS && decimals < FEWEST_DECIMALS);
    if looks_typed || number.decimal_places().is_none() {
        // Exact arithmetic on floats leaves more digits than a float shows.
        let is_long = number.denominator().to_f64() * size >= LONG_NUMERATOR;
        return if is_long { F64_NOISE * size } else { 0.0 };
    }
    let last_digit = 0.5 * 10_f64.powi(-decimals);
    if size.to_bits().trailing_zeros() >= F32_ZERO_BITS || format!("{:e}", size as f32) == text {
        last_digit.max(F32_NOISE * size)
    } else if digits >= F64_DIGITS {
        F64_NOISE * size.max(1.0)
    } else {
        last_digit
    }
}

pub(crate) fn of_bounds(bounds: &Bounds) -> f64 {
    let of_end = |end: &Option<Rational>| end.as_ref().map_or(0.0, of_number);
    of_end(&bounds.lower).max(of_end(&bounds.upper))
}

/// A quick sign that a side was rounded: it is finer than the numbers that people type.
pub(crate) fn has_long_side(sides: &Bounds) -> bool {
    const FINEST_TYPED: i64 = 10_000;
    [&sides.lower, &sides.upper].into_iter().flatten().any(|side| side.denominator() > FINEST_TYPED)
}

/// How far rounding may have moved a row against its sides, near a point.
pub(crate) fn of_row(program: &Program, row: usize, point: &[Rational]) -> f64 {
    let mut noise = of_bounds(&program.rows[row].bounds);
    for term in program.row_terms(row) {
        noise += of_number(&term.coefficient) * point[term.column].to_f64().abs().max(1.0);
        noise += of_bounds(&program.columns[term.column].bounds) * term.coefficient.to_f64().abs();
    }
    noise
}

/// The largest share of itself by which rounding may have moved a coefficient or a cost.
pub(crate) fn of_coefficients(program: &Program) -> f64 {
    let (costs, mut share) = (program.columns.iter().map(|column| &column.cost), 0.0_f64);
    for number in program.terms.iter().map(|term| &term.coefficient).chain(costs) {
        // Whole numbers are never forgiven, and what is all noise says nothing about the others.
        if !number.is_integer() && number.roughly().abs() >= F64_NOISE.sqrt() {
            share = share.max(of_number(number) / number.roughly().abs());
        }
    }
    share
}

/// Whether terms at a point cancel so far that the rounding of their coefficients is a good part of
/// what is left, which is `total`.
pub(crate) fn swamps<'a>(
    terms: impl Iterator<Item = (&'a Rational, &'a Rational)>,
    total: &Rational,
) -> bool {
    const GOOD_PART: f64 = 0.1;
    /// No number that looks rounded is off by much more than this share of itself.
    const COARSEST: f64 = 1e-5;
    let (alarming, mut noise) = (GOOD_PART * total.roughly().abs().max(1.0), 0.0);
    for (coefficient, value) in terms {
        let (size, value) = (coefficient.roughly().abs(), value.roughly().abs());
        // Reading digits is slow, so it waits for a term that is large enough to matter.
        if !coefficient.is_integer() && COARSEST * size * value > alarming {
            // A balance with a side of zero cancels by design, so only extreme values count there.
            let most = if total.is_zero() { F64_NOISE * size } else { f64::INFINITY };
            noise += value * of_number(coefficient).min(most);
        }
    }
    noise > alarming
}

/// Whether a test holds for any coefficient, side or bound.
fn any_number(program: &Program, test: &dyn Fn(&Rational) -> bool) -> bool {
    for variable in 0..program.variable_count() {
        let Bounds { lower, upper } = program.bounds(variable);
        if lower.as_ref().is_some_and(test) || upper.as_ref().is_some_and(test) {
            return true;
        }
    }
    program.terms.iter().any(|term| test(&term.coefficient))
}

/// Whether any number of the constraints looks rounded.
pub(crate) fn is_present(program: &Program) -> bool {
    any_number(program, &|number| of_number(number) > 0.0)
}

/// Whether every number of the constraints is so coarse that a tolerance has nothing to mend.
pub(crate) fn is_clean(program: &Program, tolerance: &Rational) -> bool {
    let finest = finest_clean_step(tolerance);
    !any_number(program, &|number| !is_coarse(number, finest))
}

pub(crate) fn finest_clean_step(tolerance: &Rational) -> f64 {
    CLEAN_MARGIN * tolerance.to_f64()
}

fn is_coarse(number: &Rational, finest: f64) -> bool {
    let fineness = number.denominator().to_f64() * finest;
    let has_few_places = number.is_integer() || fineness <= 1.0;
    has_few_places && (fineness * number.roughly().abs() <= 1.0 || of_number(number) == 0.0)
}

/// Whether a coefficient or a cost is too fine to be clean.
pub(crate) fn is_rounded(number: &Rational, finest: f64) -> bool {
    !number.is_integer() && !is_coarse(number, finest)
}

/// What a program's coefficients and costs may be off by: the tolerance, unless all are clean.
pub(crate) fn coefficient_tolerance(
    program: &Program,
    further_costs: &[&Term],
    tolerance: &Rational,
) -> Rational {
    let finest = finest_clean_step(tolerance);
    let has_rounded = !tolerance.is_zero()
        && (program.terms.iter().any(|term| is_rounded(&term.coefficient, finest))
            || program.columns.iter().any(|column| is_rounded(&column.cost, finest))
            || further_costs.iter().any(|term| is_rounded(&term.coefficient, finest)));
    if has_rounded { tolerance.clone() } else { Rational::ZERO }
}

/// The size of the objective's terms at a point, against which a change of it is large or small.
pub(crate) fn objective_scale(program: &Program, point: &[Rational]) -> f64 {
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
