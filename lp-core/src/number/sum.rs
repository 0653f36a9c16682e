//! Exact inner products with few gcds, which are what makes long fractions slow.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use super::Rational;
use super::decimal::POWERS_OF_FIVE;
use super::euclid::{gcd, growths, word_growths};
use super::limbs::Accumulator;

/// A sum of products that is not reduced until it is read.
#[derive(Clone)]
pub(crate) struct ProductSum {
    /// The terms that fit words, as a fraction.
    small: (i128, i64),
    big: Option<Box<BigSum>>,
}

/// The other terms.
#[derive(Clone)]
struct BigSum {
    /// Those with short denominators, as a fraction. The usual one is a model's coefficient times
    /// a long whole number.
    numerator: Accumulator,
    denominator: i128,
    /// The rest, as a numerator and a denominator.
    rest: Option<(BigInt, BigInt)>,
}

impl ProductSum {
    pub(crate) const ZERO: Self = Self { small: (0, 1), big: None };

    #[inline(always)]
    pub(crate) fn add_product(&mut self, left: &Rational, right: &Rational) {
        if right.is_zero() {
            return;
        }
        if let (Some((a, b)), Some((c, d))) = (left.as_small(), right.as_small())
            && let Some(denominator) = b.checked_mul(d)
            && let Some(sum) = add_small(self.small, a as i128 * c as i128, denominator)
        {
            self.small = sum;
        } else if !left.is_zero() {
            self.big().add_product(left, right);
        }
    }

    fn big(&mut self) -> &mut BigSum {
        self.big.get_or_insert_with(|| {
            Box::new(BigSum { numerator: Accumulator::default(), denominator: 1, rest: None })
        })
    }

    /// All the terms in one place.
    fn gathered(&mut self) -> &mut BigSum {
        let (numerator, denominator) = std::mem::replace(&mut self.small, (0, 1));
        let sum = self.big();
        if numerator != 0 && !sum.add_short(&BigInt::ONE, numerator, denominator.into()) {
            sum.add_long(numerator.into(), denominator.into());
        }
        sum
    }

    /// How the sum compares with zero.
    #[inline]
    pub(crate) fn sign(mut self) -> Ordering {
        match self.big {
            None => self.small.0.cmp(&0),
            Some(_) => self.gathered().sign(),
        }
    }

    /// How the sum compares with `left * right`.
    #[inline]
    pub(crate) fn cmp_product(&self, left: &Rational, right: &Rational) -> Ordering {
        match &self.big {
            Some(sum) if left.is_zero() && self.small.0 == 0 && sum.rest.is_none() => {
                sum.numerator.sign()
            }
            Some(sum) if self.small.0 == 0 => {
                let mut difference = BigSum::clone(sum);
                difference.add_product(&-left, right);
                difference.sign()
            }
            _ => {
                let mut difference = self.clone();
                difference.add_product(&-left, right);
                difference.sign()
            }
        }
    }

    /// Minus the total, without the copy that negating a long number takes.
    #[inline]
    pub(crate) fn negated_total(mut self) -> Rational {
        if self.big.is_none() {
            return -self.total();
        }
        let (numerator, denominator) = self.gathered().take_fraction();
        Rational::from_fraction(-numerator, denominator)
    }

    #[inline]
    pub(crate) fn total(mut self) -> Rational {
        match self.big {
            None => Rational::from_wide(self.small.0, self.small.1.into()),
            Some(_) => {
                let (numerator, denominator) = self.gathered().take_fraction();
                Rational::from_fraction(numerator, denominator)
            }
        }
    }
}

impl BigSum {
    #[inline(never)]
    fn add_product(&mut self, left: &Rational, right: &Rational) {
        match (left.as_small(), right.as_long_integer(), i64::try_from(self.denominator)) {
            (Some((top, bottom)), Some(number), Ok(mut over)) => {
                if !(over as u64).is_multiple_of(bottom as u64) {
                    // A sum of decimals then grows once or twice, not at each new two or five.
                    let Some(power) = power_of_ten_above(over, bottom) else {
                        return self.add_unusual_product(left, right);
                    };
                    self.numerator.multiply_and_add(power / over, 0);
                    (over, self.denominator) = (power, power.into());
                }
                let growth = (over as u64 / bottom as u64) as i64;
                self.numerator.add_multiple(number, top as i128 * growth as i128)
            }
            _ => self.add_unusual_product(left, right),
        }
    }

    #[inline(never)]
    fn add_unusual_product(&mut self, left: &Rational, right: &Rational) {
        let (short, long) = match left.as_wide() {
            None => (right.as_wide(), left.as_big()),
            short => (short, right.as_big()),
        };
        if let Some((top, bottom)) = short
            && let Some(over) = long.denom().to_i128()
            && let Some(denominator) =
                if over == 1 { Some(bottom) } else { bottom.checked_mul(over) }
            && self.add_short(long.numer(), top, denominator)
        {
            return;
        }
        let (left, right) = (left.as_big(), right.as_big());
        self.add_long(left.numer() * right.numer(), left.denom() * right.denom());
    }

    /// Adds `number * top / bottom`, unless that takes a factor or a denominator that is too long.
    #[inline]
    fn add_short(&mut self, number: &BigInt, top: i128, bottom: i128) -> bool {
        let (growth, term_growth) = growths(self.denominator, bottom);
        let bits = |value: i128| 128 - value.unsigned_abs().leading_zeros();
        if bits(top) + bits(term_growth) > 126 {
            return false;
        }
        if growth != 1 {
            let Some(grown) = self.denominator.checked_mul(growth) else { return false };
            if bits(growth) < 64 {
                self.numerator.multiply_and_add(growth as i64, 0);
            } else if self.numerator.sign().is_ne() {
                return false;
            }
            self.denominator = grown;
        }
        self.numerator.add_multiple(number, top * term_growth);
        true
    }

    fn add_long(&mut self, numerator: BigInt, denominator: BigInt) {
        let Some((sum, over)) = &mut self.rest else {
            self.rest = Some((numerator, denominator));
            return;
        };
        // The values of a vertex have nearly the same denominators, so few terms bring a new factor.
        let (mut term_growth, rest) = over.div_rem(&denominator);
        if !rest.is_zero() {
            let shared = gcd(&rest, &denominator);
            let growth = denominator / &shared;
            term_growth = &*over / shared;
            *sum *= &growth;
            *over *= growth;
        }
        *sum += numerator * term_growth;
    }

    fn sign(&mut self) -> Ordering {
        match self.rest {
            None => self.numerator.sign(),
            Some(_) => self.take_fraction().0.cmp(&BigInt::ZERO),
        }
    }

    fn take_fraction(&mut self) -> (BigInt, BigInt) {
        if self.numerator.sign().is_ne() {
            let numerator = self.numerator.take();
            self.add_long(numerator, self.denominator.into());
        }
        self.rest.take().unwrap_or((BigInt::ZERO, BigInt::ONE))
    }
}

impl From<&Rational> for ProductSum {
    #[inline]
    fn from(value: &Rational) -> Self {
        let mut sum = Self::ZERO;
        sum.add_product(&Rational::ONE, value);
        sum
    }
}

/// The least power of ten that both denominators divide, if there is one that fits a word.
fn power_of_ten_above(one: i64, other: i64) -> Option<i64> {
    let (twos, other_twos) = (one.trailing_zeros(), other.trailing_zeros());
    let (odd, other_odd) = (one >> twos, other >> other_twos);
    let places = twos.max(other_twos).max(fives_in(odd)?).max(fives_in(other_odd)?);
    POWERS_OF_FIVE.get(places as usize)?.checked_mul(1 << places)
}

/// The exponent of a power of five, which its length in bits gives away.
fn fives_in(odd: i64) -> Option<u32> {
    /// The logarithm of two to base five, times 2¹⁰.
    const LOG_OF_TWO: u32 = 441;
    let exponent = ((odd.ilog2() + 1) * LOG_OF_TWO) >> 10;
    (POWERS_OF_FIVE.get(exponent as usize) == Some(&odd)).then_some(exponent)
}

#[inline(always)]
fn add_small((sum, over): (i128, i64), numerator: i128, denominator: i64) -> Option<(i128, i64)> {
    if denominator == over {
        Some((sum.checked_add(numerator)?, over))
    } else {
        add_unlike((sum, over), numerator, denominator)
    }
}

fn add_unlike((sum, over): (i128, i64), numerator: i128, denominator: i64) -> Option<(i128, i64)> {
    let (growth, term_growth) = word_growths(over, denominator);
    let sum =
        sum.checked_mul(growth.into())?.checked_add(numerator.checked_mul(term_growth.into())?)?;
    Some((sum, over.checked_mul(growth)?))
}
