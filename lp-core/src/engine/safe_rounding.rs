//! Safe rounding: the float arithmetic behind every bound that prunes, fixes or cuts.
//!
//! A float operation errs by at most `u = 2⁻⁵³` of its result, unless it overflows or underflows.
//! The search rules both out by keeping all that it multiplies within two ranges:
//!
//! | Numbers | Size, unless zero | Kept there by |
//! | --- | --- | --- |
//! | The program's data | 10⁻⁴⁰ to 10⁴⁰ | [`is_moderate`]: any other program is searched exactly |
//! | Multipliers, derived bounds and the cutoff | 10⁻¹⁰⁰ to 10¹⁰⁰ | [`is_operand`], [`operand_above`] |
//!
//! The longest product is a multiplier, a coefficient and a bound, with one cancellation and one
//! error bound between them. That lies between 10⁻²⁸⁰ and 10²⁴⁰, so relative error bounds hold.
//! Whatever is not a number rounds to the infinity that proves nothing.

use crate::number::Rational;

/// Whole numbers below this, and their neighbours, are exact as floats.
pub(crate) const EXACT_INTEGERS: f64 = (1_u64 << 52) as f64;
const LEAST_DATUM: f64 = 1e-40;
const GREATEST_DATUM: f64 = 1e40;
const LEAST_OPERAND: f64 = 1e-100;
const GREATEST_OPERAND: f64 = 1e100;

/// Whether a coefficient, side or bound is of a size to compute with.
pub(super) fn is_moderate(number: &Rational) -> bool {
    number.as_small().is_some() || (LEAST_DATUM..GREATEST_DATUM).contains(&number.to_f64().abs())
}

/// Whether a float is not zero, and of a size to compute with.
#[inline(always)]
pub(super) fn is_operand(value: f64) -> bool {
    value.abs() >= LEAST_OPERAND && value.abs() <= GREATEST_OPERAND
}

/// Whether a product with this float could underflow.
#[inline(always)]
pub(super) fn is_tiny(value: f64) -> bool {
    value != 0.0 && value.abs() < LEAST_OPERAND
}

/// The least operand, zero or infinity that is not below the value.
#[inline]
pub(super) fn operand_above(value: f64) -> f64 {
    if is_tiny(value) {
        if value > 0.0 { LEAST_OPERAND } else { 0.0 }
    } else if value <= GREATEST_OPERAND {
        value.max(-GREATEST_OPERAND)
    } else {
        f64::INFINITY
    }
}

/// A float that is not above the value, and equal to a small whole one.
pub(super) fn below(value: &Rational) -> f64 {
    match value.to_i64() {
        Some(whole) if whole.unsigned_abs() <= 1 << 53 => whole as f64,
        _ => value.to_f64().next_down(),
    }
}

/// A float that is not below the value, and equal to a small whole one.
pub(super) fn above(value: &Rational) -> f64 {
    -below(&-value)
}

/// An operand, zero or infinity that is not below `one + other`.
#[inline]
pub(super) fn sum_above(one: f64, other: f64) -> f64 {
    operand_above((one + other).next_up())
}

/// An operand, zero or infinity that is not below `dividend / divisor`, even if each of the two
/// has been rounded once.
#[inline]
pub(super) fn quotient_above(dividend: f64, divisor: f64) -> f64 {
    if dividend == 0.0 {
        return 0.0;
    }
    // Three roundings err by just over 3 u, and the sum's last step covers an underflow.
    let quotient = dividend / divisor;
    sum_above(quotient, 4.0 * f64::EPSILON * quotient.abs())
}

/// As `f64::floor`, which is a call into the C library on most targets.
#[inline]
pub(super) fn floor(value: f64) -> f64 {
    let whole = value as i64 as f64;
    if value.abs() < EXACT_INTEGERS { whole - f64::from(u8::from(whole > value)) } else { value }
}

/// A sum of products in floats, with what it takes to bound its error.
///
/// Each term is rounded twice, as a datum and as a product, and then by at most `n` additions. So
/// the sum errs by little more than `(n + 2) u Σ |term|`. [`Self::error`] allows over twice that,
/// which covers its own rounding and a few further operations on numbers no larger than the terms.
#[derive(Clone, Copy, Default)]
pub(super) struct RoundedSum {
    pub(super) value: f64,
    /// `Σ |term|`.
    size: f64,
}

impl RoundedSum {
    #[inline(always)]
    pub(super) fn of(term: f64) -> Self {
        Self { value: term, size: term.abs() }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, term: f64) {
        self.value += term;
        self.size += term.abs();
    }

    #[inline(always)]
    pub(super) fn size(self) -> f64 {
        self.size
    }

    /// How far the exact sum can be from `value`, after at most `count` additions.
    #[inline(always)]
    pub(super) fn error(self, count: usize) -> f64 {
        (count + 4) as f64 * f64::EPSILON * self.size
    }

    /// No more than the exact sum.
    #[inline(always)]
    pub(super) fn lower(self, count: usize) -> f64 {
        // `max` passes over what is not a number.
        (self.value - self.error(count)).max(f64::NEG_INFINITY)
    }

    /// No less than the exact sum.
    #[inline(always)]
    pub(super) fn upper(self, count: usize) -> f64 {
        (self.value + self.error(count)).min(f64::INFINITY)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::random::Random;

    const CASES: usize = 3000;

    /// Any finite float, with every exponent as likely, subnormals and zero among them.
    fn any_float(random: &mut Random) -> f64 {
        let edges =
            [0.0, 5e-324, f64::MIN_POSITIVE, LEAST_OPERAND, 1.0, GREATEST_OPERAND, f64::MAX];
        let size = match random.word() % 8 {
            0 => edges[random.word() as usize % edges.len()],
            1 => f64::from_bits(random.word() >> 12),
            _ => f64::from_bits((random.word() % 2047) << 52 | random.word() >> 12),
        };
        if random.word().is_multiple_of(2) { size } else { -size }
    }

    /// A fraction that no float holds, with a binary exponent within this much of zero.
    fn fraction(random: &mut Random, most_exponent: u64) -> Rational {
        let exponent = (random.word() % (2 * most_exponent + 1)) as i32 - most_exponent as i32;
        let [numerator, denominator] = [(); 2].map(|()| (random.word() >> 2 | 1 << 61) as i64);
        let half_power = |exponent: i32| Rational::from_binary(2_f64.powi(exponent));
        let sign = if random.word().is_multiple_of(2) { 1 } else { -1 };
        Rational::new(sign * numerator, denominator)
            * half_power(exponent / 2)
            * half_power(exponent - exponent / 2)
    }

    fn is_above(float: f64, exact: &Rational) -> bool {
        float == f64::INFINITY || float.is_finite() && Rational::from_binary(float) >= *exact
    }

    fn is_safe(value: f64) -> bool {
        value == 0.0 || value == f64::INFINITY || is_operand(value)
    }

    #[test]
    fn fractions_of_any_size_are_enclosed() {
        let mut random = Random::new(1);
        for _ in 0..CASES {
            let value = fraction(&mut random, 1200);
            assert!(is_above(above(&value), &value) && is_above(-below(&value), &-&value));
            assert!(above(&value) <= below(&value).next_up().next_up());
        }
    }

    #[test]
    fn operands_sums_and_quotients_are_rounded_up_at_every_exponent() {
        let mut random = Random::new(2);
        for _ in 0..CASES {
            let (one, other) = (any_float(&mut random), any_float(&mut random));
            let [exact_one, exact_other] = [one, other].map(Rational::from_binary);
            let mut results = vec![
                (operand_above(one), exact_one.clone()),
                (sum_above(one, other), &exact_one + &exact_other),
            ];
            if other != 0.0 {
                results.push((quotient_above(one, other), exact_one / exact_other));
            }
            let (dividend, divisor) = (fraction(&mut random, 1000), fraction(&mut random, 100));
            results.push((quotient_above(dividend.to_f64(), divisor.to_f64()), dividend / divisor));
            for (rounded, exact) in results {
                assert!(
                    is_above(rounded, &exact) && is_safe(rounded),
                    "{one:e}, {other:e}: {rounded:e}"
                );
            }
            assert_eq!(floor(one), one.floor());
        }
    }

    #[test]
    fn a_sum_of_data_times_derived_bounds_is_enclosed_however_it_cancels() {
        let mut random = Random::new(3);
        for _ in 0..CASES / 10 {
            let (mut sum, mut exact) = (RoundedSum::default(), Rational::ZERO);
            let (count, bound) =
                (1 + random.word() as usize % 8, operand_above(any_float(&mut random)));
            let (datum, bound) = (fraction(&mut random, 125), bound.min(GREATEST_OPERAND));
            for _ in 0..count {
                let datum = &datum * fraction(&mut random, 1);
                assert!(is_moderate(&datum));
                sum.add(datum.to_f64() * bound);
                exact += datum * Rational::from_binary(bound);
            }
            let rest = -sum.value;
            sum.add(rest);
            exact += Rational::from_binary(rest);
            assert!(
                is_above(sum.upper(count + 1), &exact) && is_above(-sum.lower(count + 1), &-exact)
            );
            assert!(sum.upper(count + 1) <= 1e-12 * (datum.to_f64() * bound).abs());
        }
    }

    #[test]
    fn what_is_not_a_number_proves_nothing() {
        let mut sum = RoundedSum::of(f64::INFINITY);
        sum.add(f64::NEG_INFINITY);
        assert_eq!((sum.lower(1), sum.upper(1)), (f64::NEG_INFINITY, f64::INFINITY));
        assert_eq!(operand_above(f64::NAN), f64::INFINITY);
        assert_eq!(quotient_above(f64::NEG_INFINITY, 1.0), f64::INFINITY);
        assert!(floor(f64::NAN).is_nan() && !is_operand(f64::NAN));
    }
}
