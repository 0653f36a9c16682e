//! Between a [`Rational`] and decimal digits with a power of ten.

use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use super::Rational;
use super::nearest::divide_to_nearest;

/// All that fit a word.
pub(super) const POWERS_OF_FIVE: [i64; 28] = {
    let (mut powers, mut exponent) = ([1; 28], 1);
    while exponent < powers.len() {
        powers[exponent] = 5 * powers[exponent - 1];
        exponent += 1;
    }
    powers
};

pub(super) fn times_power_of_ten(digits: BigInt, exponent: i32) -> Rational {
    let power = BigInt::from(10).pow(exponent.unsigned_abs());
    if exponent < 0 { Rational::from_fraction(digits, power) } else { (digits * power).into() }
}

impl Rational {
    /// `digits * 10^exponent`.
    #[inline(always)]
    pub(super) fn from_decimal(mut digits: i64, exponent: i32) -> Self {
        match exponent {
            _ if digits == 0 => Self::ZERO,
            0..=18 => Self::from_reduced_wide(
                i128::from(digits) * i128::from(POWERS_OF_FIVE[exponent as usize] << exponent),
                1,
            ),
            -27..0 => {
                // Only twos and fives can cancel, which is quicker to try than a gcd.
                let mut fives = exponent.unsigned_abs();
                let cancelled_twos = digits.trailing_zeros().min(fives);
                let twos = fives - cancelled_twos;
                digits >>= cancelled_twos;
                while fives > 0 && digits % 5 == 0 {
                    digits /= 5;
                    fives -= 1;
                }
                let odd = POWERS_OF_FIVE[fives as usize];
                if twos < odd.leading_zeros() {
                    return Self::small(digits, odd << twos);
                }
                Self::from_reduced_wide(digits.into(), i128::from(odd) << twos)
            }
            _ => times_power_of_ten(digits.into(), exponent),
        }
    }

    /// The number of decimal places that print the value exactly, if any do.
    pub(crate) fn decimal_places(&self) -> Option<usize> {
        let (places, rest) = self.split_denominator();
        (rest.bits() == 1).then_some(places)
    }

    /// The power of ten that clears the denominator's twos and fives, and the factor that is left.
    pub(crate) fn split_denominator(&self) -> (usize, BigInt) {
        let big = self.as_big();
        let twos = big.denom().trailing_zeros().unwrap_or(0);
        let (mut rest, mut fives) = (big.denom() >> twos, 0);
        // A word's worth at a time first, for the sake of `1e-9999`.
        for (count, power) in [(27, 5_u64.pow(27)), (1, 5)] {
            while (&rest % power).is_zero() {
                rest /= power;
                fives += count;
            }
        }
        (fives.max(twos as usize), rest)
    }

    /// The magnitude as a decimal, rounded with ties to even.
    pub(crate) fn unsigned_decimal(&self, places: usize) -> String {
        let big = self.as_big();
        let shifted = big.numer().magnitude() * BigUint::from(10_u8).pow(places as u32);
        let digits = divide_to_nearest(&shifted, big.denom().magnitude()).to_string();
        let mut text = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
        if places > 0 {
            text.insert(text.len() - places, '.');
        }
        text
    }
}
