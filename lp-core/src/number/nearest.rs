//! Correct rounding of a quotient of integers, to a float or to a whole number.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use super::limbs::leading_bits;

#[inline]
pub(super) const fn nearest_to_small(numerator: i64, denominator: i64) -> f64 {
    if denominator == 1 || (numerator.unsigned_abs() | denominator as u64) >> 53 == 0 {
        return numerator as f64 / denominator as f64;
    }
    let shift = 62 + numerator.unsigned_abs().leading_zeros() - denominator.leading_zeros();
    let (top, bottom) = ((numerator.unsigned_abs() as u128) << shift, denominator as u64 as u128);
    let quotient = (top / bottom) as u64;
    // The quotient has 62 or 63 bits, so its last one can stand for the remainder.
    let is_inexact = quotient as u128 * bottom != top;
    let nearest = (quotient | is_inexact as u64) as i64 as f64 * power_of_two(-(shift as i64));
    if numerator < 0 { -nearest } else { nearest }
}

pub(super) fn nearest_to_big(numerator: &BigInt, denominator: &BigInt) -> f64 {
    let (top, bottom) = (numerator.magnitude(), denominator.magnitude());
    let excess = top.bits() as i64 - bottom.bits() as i64;
    let nearest = match excess {
        1026.. => f64::INFINITY,
        ..-1076 => 0.0,
        _ => from_leading_bits(top, bottom, excess)
            .unwrap_or_else(|| by_long_division(top, bottom, excess)),
    };
    if numerator.is_negative() { -nearest } else { nearest }
}

/// The rounded quotient, unless the bits left out could change it.
fn from_leading_bits(top: &BigUint, bottom: &BigUint, excess: i64) -> Option<f64> {
    let quotient = ((leading_bits(top) >> 2) / (leading_bits(bottom) >> 64)) as u64;
    let (least, most) = ((quotient - 1) as f64, (quotient + 2) as f64);
    (least == most && excess.abs() < 950).then(|| least * power_of_two(excess - 62))
}

fn by_long_division(top: &BigUint, bottom: &BigUint, excess: i64) -> f64 {
    let scaled = |exponent: i64| match exponent {
        0.. => (top.clone(), bottom << exponent),
        _ => (top << -exponent, bottom.clone()),
    };
    let (aligned_top, aligned_bottom) = scaled(excess);
    let last_place = (excess - i64::from(aligned_top < aligned_bottom) - 52).max(-1074);
    let (top, bottom) = scaled(last_place);
    let mantissa = divide_to_nearest(&top, &bottom).to_u64().expect("at most 53 bits remain");
    mantissa as f64 * power_of_two(last_place / 2) * power_of_two(last_place - last_place / 2)
}

/// The nearest whole quotient, with ties to even.
pub(super) fn divide_to_nearest(top: &BigUint, bottom: &BigUint) -> BigUint {
    let (quotient, rest) = top.div_rem(bottom);
    let twice = rest << 1;
    let round_up = twice > *bottom || twice == *bottom && quotient.is_odd();
    quotient + u8::from(round_up)
}

const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}
