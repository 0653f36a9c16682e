//! The two kinds of number that a tableau can hold: a machine word, or a [`Rational`].

use std::cmp::Ordering;

use crate::number::wrapping::word_inverse;
use crate::number::{Rational, gcd_word};

/// A result does not fit a machine word.
#[derive(Debug)]
pub(crate) struct Overflow;

pub(crate) trait Cell: Clone + Ord {
    /// A positive number, prepared for dividing its multiples.
    type Divisor;
    const ZERO: Self;
    const ONE: Self;

    fn zeros(count: usize) -> Vec<Self> {
        // Unlike `vec!`, this stays on the allocator's quick path for small sizes.
        (0..count).map(|_| Self::ZERO).collect()
    }

    /// The value, if it is a whole number that a cell holds.
    fn whole(value: &Rational) -> Option<Self>;
    /// `value * scale`, which is a whole number wherever the cell needs one.
    fn scaled(value: &Rational, scale: &Self) -> Result<Self, Overflow>;
    /// The least multiple of `self` that makes `value` whole.
    fn clearing(self, value: &Rational) -> Result<Self, Overflow>;
    /// `(a * b) / (c * d)`, with `c * d` positive.
    fn ratio(top: [&Self; 2], bottom: [&Self; 2]) -> Rational;
    fn sign(&self) -> Ordering;
    fn negated(&self) -> Result<Self, Overflow>;
    /// `self + left * right`.
    fn plus_product(&self, left: &Self, right: &Self) -> Result<Self, Overflow>;
    /// Compares `self` with `left * right`.
    fn cmp_product(&self, left: &Self, right: &Self) -> Ordering;
    /// Compares `|a * b|` with `|c * d|`.
    fn compare_sizes(left: [&Self; 2], right: [&Self; 2]) -> Ordering;
    fn divisor(&self) -> Self::Divisor;
    /// Replaces each entry by `(entry * pivot + factor * source) / divisor`, which divides evenly.
    fn eliminate(
        row: &mut [Self],
        pivot: &Self,
        factor: &Self,
        source: &[Self],
        divisor: &Self::Divisor,
    ) -> Result<(), Overflow>;
}

/// Division of a multiple is a shift and a multiplication by the odd part's inverse modulo 2⁶⁴.
pub(crate) struct WordDivisor {
    value: i64,
    twos: u32,
    inverse: i64,
}

fn lcm_word(a: i64, b: i64) -> Option<i64> {
    a.checked_mul(b / gcd_word(a as u64, b as u64) as i64)
}

impl Cell for i64 {
    type Divisor = WordDivisor;
    const ZERO: Self = 0;
    const ONE: Self = 1;

    #[inline(always)]
    fn whole(value: &Rational) -> Option<Self> {
        if let Some((numerator, 1)) = value.as_small() { Some(numerator) } else { None }
    }

    #[inline]
    fn scaled(value: &Rational, scale: &Self) -> Result<Self, Overflow> {
        let product = match value.as_small() {
            Some((numerator, 1)) => numerator.checked_mul(*scale),
            Some((numerator, denominator)) => numerator.checked_mul(scale / denominator),
            None => None,
        };
        product.ok_or(Overflow)
    }

    #[inline(always)]
    fn clearing(self, value: &Rational) -> Result<Self, Overflow> {
        match value.as_small() {
            Some((_, 1)) => Ok(self),
            Some((_, denominator)) => lcm_word(self, denominator).ok_or(Overflow),
            None => Err(Overflow),
        }
    }

    #[inline(always)]
    fn ratio([a, b]: [&Self; 2], [c, d]: [&Self; 2]) -> Rational {
        Rational::from_wide(*a as i128 * *b as i128, *c as i128 * *d as i128)
    }

    #[inline]
    fn sign(&self) -> Ordering {
        self.cmp(&0)
    }

    #[inline]
    fn negated(&self) -> Result<Self, Overflow> {
        self.checked_neg().ok_or(Overflow)
    }

    #[inline]
    fn plus_product(&self, left: &Self, right: &Self) -> Result<Self, Overflow> {
        let sum = *self as i128 + *left as i128 * *right as i128;
        if sum as i64 as i128 == sum { Ok(sum as i64) } else { Err(Overflow) }
    }

    #[inline]
    fn cmp_product(&self, left: &Self, right: &Self) -> Ordering {
        (*self as i128).cmp(&(*left as i128 * *right as i128))
    }

    #[inline]
    fn compare_sizes([a, b]: [&Self; 2], [c, d]: [&Self; 2]) -> Ordering {
        (*a as i128 * *b as i128).unsigned_abs().cmp(&(*c as i128 * *d as i128).unsigned_abs())
    }

    #[inline]
    fn divisor(&self) -> WordDivisor {
        let twos = self.trailing_zeros();
        WordDivisor { value: *self, twos, inverse: word_inverse((self >> twos) as u64) as i64 }
    }

    #[inline]
    fn eliminate(
        row: &mut [Self],
        pivot: &Self,
        factor: &Self,
        source: &[Self],
        divisor: &WordDivisor,
    ) -> Result<(), Overflow> {
        let (source, mut column, mut overflowed) = (&source[..row.len()], 0, false);
        // Single words are quicker, for as long as the products fit them.
        while column < row.len()
            && let Some(kept) = row[column].checked_mul(*pivot)
            && let Some(added) = source[column].checked_mul(*factor)
            && let Some(multiple) = kept.checked_add(added)
        {
            row[column] = (multiple >> (divisor.twos % 64)).wrapping_mul(divisor.inverse);
            column += 1;
        }
        while column < row.len() {
            let multiple =
                row[column] as i128 * *pivot as i128 + *factor as i128 * source[column] as i128;
            row[column] = ((multiple >> (divisor.twos % 64)) as i64).wrapping_mul(divisor.inverse);
            overflowed |= row[column] as i128 * divisor.value as i128 != multiple;
            column += 1;
        }
        if overflowed { Err(Overflow) } else { Ok(()) }
    }
}

impl Cell for Rational {
    type Divisor = Rational;
    const ZERO: Self = Rational::ZERO;
    const ONE: Self = Rational::ONE;

    fn whole(value: &Rational) -> Option<Self> {
        value.is_integer().then(|| value.clone())
    }

    fn scaled(value: &Rational, scale: &Self) -> Result<Self, Overflow> {
        Ok(value * scale)
    }

    fn clearing(mut self, value: &Rational) -> Result<Self, Overflow> {
        self.include_denominator(value);
        Ok(self)
    }

    fn ratio([a, b]: [&Self; 2], [c, d]: [&Self; 2]) -> Rational {
        a * b / (c * d)
    }

    fn sign(&self) -> Ordering {
        Rational::sign(self)
    }

    fn negated(&self) -> Result<Self, Overflow> {
        Ok(-self)
    }

    fn plus_product(&self, left: &Self, right: &Self) -> Result<Self, Overflow> {
        Ok(self + left * right)
    }

    fn cmp_product(&self, left: &Self, right: &Self) -> Ordering {
        self.cmp(&(left * right))
    }

    fn compare_sizes([a, b]: [&Self; 2], [c, d]: [&Self; 2]) -> Ordering {
        (a * b).abs().cmp(&(c * d).abs())
    }

    fn divisor(&self) -> Rational {
        self.clone()
    }

    fn eliminate(
        row: &mut [Self],
        pivot: &Self,
        factor: &Self,
        source: &[Self],
        divisor: &Rational,
    ) -> Result<(), Overflow> {
        let is_whole = pivot.is_integer() && factor.is_integer() && divisor.is_integer();
        for column in 0..row.len() {
            let (entry, source) = (&mut row[column], &source[column]);
            if entry.is_zero() && source.is_zero() {
                continue;
            }
            *entry = if is_whole && entry.is_integer() && source.is_integer() {
                let product = |left: &Rational, right: &Rational| {
                    left.as_big().numer() * right.as_big().numer()
                };
                Rational::from_exact_quotient(
                    product(entry, pivot) + product(factor, source),
                    divisor.as_big().numer(),
                )
            } else {
                (&*entry * pivot + factor * source) / divisor
            };
        }
        Ok(())
    }
}
