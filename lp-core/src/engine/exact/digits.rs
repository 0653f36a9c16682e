//! Whole numbers as digits in the base of a prime, and back.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::modular::Modulus;
use crate::engine::random::Random;
use crate::number::{Accumulator, Rational, hidden_denominator};

/// A digit, above the lowest, of a long coefficient.
#[derive(Clone, Copy)]
pub(super) struct HigherDigit {
    pub(super) equation: usize,
    pub(super) unknown: usize,
    pub(super) place: usize,
    pub(super) value: i64,
}

/// Returns the whole number `value * scale` if it has at most `most_bits`; otherwise its lowest
/// digit, and files the others.
#[inline]
pub(super) fn split(
    value: &Rational,
    scale: &Rational,
    most_bits: u32,
    (equation, unknown): (usize, usize),
    modulus: Modulus,
    higher_digits: &mut Vec<HigherDigit>,
) -> i128 {
    if let (Some((numerator, denominator)), Some((scale, _))) = (value.as_wide(), scale.as_wide())
        && let Some(whole) = numerator.checked_mul((scale as u128 / denominator as u128) as i128)
        && whole.unsigned_abs() >> most_bits == 0
    {
        return whole;
    }
    let digits = digits_of(value.times_multiple_of_denominator(scale).as_big().numer(), modulus);
    for (place, &value) in digits.iter().enumerate() {
        if place > 0 {
            higher_digits.push(HigherDigit { equation, unknown, place, value });
        }
    }
    if digits.is_empty() { 0 } else { digits[0].into() }
}

/// The digits from the lowest on, each with the number's sign.
pub(super) fn digits_of(number: &BigInt, modulus: Modulus) -> Vec<i64> {
    let mut digits = Vec::with_capacity(number.bits() as usize / Modulus::BITS + 1);
    let (mut rest, base) = (number.magnitude().clone(), BigUint::from(modulus.prime as u64));
    while !rest.is_zero() {
        let (quotient, digit) = rest.div_rem(&base);
        let digit = digit.to_i64().expect("a digit is below the prime");
        digits.push(if number.is_negative() { -digit } else { digit });
        rest = quotient;
    }
    digits
}

/// The digits of a solution, place by place, with the digit of the right side's multiplier last.
pub(super) struct Expansion {
    prime: i64,
    digits: Vec<i64>,
    width: usize,
}

impl Expansion {
    pub(super) fn new(modulus: Modulus, width: usize, expected_places: usize) -> Self {
        Self { prime: modulus.prime, digits: Vec::with_capacity(width * expected_places), width }
    }

    pub(super) fn places(&self) -> usize {
        self.digits.len() / self.width
    }

    #[inline(always)]
    pub(super) fn digit(&self, place: usize, unknown: usize) -> i64 {
        self.digits[place * self.width + unknown]
    }

    /// Adds a place, whose digits for the unknowns are left to the caller.
    pub(super) fn next_place(&mut self, multiplier_digit: i64) -> &mut [i64] {
        let start = self.digits.len();
        self.digits.resize(start + self.width, multiplier_digit);
        &mut self.digits[start..]
    }

    pub(super) fn value(&self, unknown: usize, room: &mut Accumulator) -> BigInt {
        for place in (0..self.places()).rev() {
            room.multiply_and_add(self.prime, self.digit(place, unknown).into());
        }
        room.take()
    }

    /// The denominator of a random sum of the unknowns, if enough digits are known to see it.
    pub(super) fn denominator(&self, is_wary: bool) -> Option<BigInt> {
        /// A quotient this long turns up by chance about once in a billion steps.
        const TELLING_BITS: u64 = 30;
        /// It must also be one part in this many of the whole length. Only one can be half of it.
        const SHARE: u64 = 64;
        const WARY_SHARE: u64 = 2;
        /// Enough that a large prime seldom drops out of the sum's denominator.
        const WEIGHT_BITS: u32 = 12;
        let (places, mut random) = (self.places(), Random::new(self.digits.len() as u64));
        let mut weights = vec![0; self.width - 1];
        for weight in &mut weights {
            *weight = (random.word() >> (64 - WEIGHT_BITS)) as i64 + 1;
        }
        let (mut sum, mut power) =
            (Accumulator::with_capacity(places + 2), Accumulator::with_capacity(places + 2));
        power.multiply_and_add(1, 1);
        for place in (0..places).rev() {
            let mut digit = 0;
            for (unknown, &weight) in weights.iter().enumerate() {
                digit += self.digit(place, unknown) as i128 * weight as i128;
            }
            sum.multiply_and_add(self.prime, digit);
            power.multiply_and_add(self.prime, 0);
        }
        let (sum, power) = (sum.take(), power.take());
        let (sum, power) = (sum.magnitude(), power.magnitude());
        let telling_bits = TELLING_BITS + power.bits() / if is_wary { WARY_SHARE } else { SHARE };
        let guess = hidden_denominator(&(sum % power), power, telling_bits)?;
        if (&guess % self.prime as u64).is_zero() { None } else { Some(guess.into()) }
    }
}
