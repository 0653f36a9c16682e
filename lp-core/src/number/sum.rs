//! Exact inner products with few gcds, which are what makes long fractions slow.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};

use super::{Rational, gcd, gcd_word, lcm};

/// A sum of products that is not reduced until it is read.
#[derive(Clone)]
pub(crate) struct ProductSum {
    /// The terms that fit words, as a fraction.
    small: (i128, i64),
    big: Option<Box<BigSum>>,
}

/// The other terms, as a fraction.
#[derive(Clone)]
struct BigSum {
    numerator: BigInt,
    denominator: BigInt,
    /// Room for a term, which saves allocating one each time.
    term: BigInt,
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
            Box::new(BigSum {
                numerator: BigInt::ZERO,
                denominator: BigInt::ONE,
                term: BigInt::ZERO,
            })
        })
    }

    #[cold]
    fn into_big(mut self) -> BigSum {
        let (numerator, denominator) = self.small;
        if numerator != 0 {
            self.big().add_fraction(numerator.into(), denominator.into());
        }
        self.big();
        *self.big.expect("it was just made")
    }

    /// How the sum compares with zero.
    #[inline]
    pub(crate) fn sign(self) -> Ordering {
        match self.big {
            None => self.small.0.cmp(&0),
            Some(_) => self.into_big().numerator.cmp(&BigInt::ZERO),
        }
    }

    /// How the sum compares with `left * right`.
    #[inline]
    pub(crate) fn cmp_product(&self, left: &Rational, right: &Rational) -> Ordering {
        match &self.big {
            Some(sum) if left.is_zero() && self.small.0 == 0 => sum.numerator.cmp(&BigInt::ZERO),
            _ => {
                let mut difference = self.clone();
                difference.add_product(&-left, right);
                difference.sign()
            }
        }
    }

    #[inline]
    pub(crate) fn total(self) -> Rational {
        match self.big {
            None => Rational::from_wide(self.small.0, self.small.1.into()),
            Some(_) => {
                let sum = self.into_big();
                Rational::from_fraction(sum.numerator, sum.denominator)
            }
        }
    }
}

impl BigSum {
    fn add_product(&mut self, left: &Rational, right: &Rational) {
        let right = right.as_big();
        // The usual term is a model's short coefficient times a long whole number.
        if let (Some((top, bottom)), Some(over)) = (left.as_small(), self.denominator.to_i64())
            && right.denom().is_one()
        {
            let (growth, term_growth) = growths(over, bottom);
            if growth != 1 {
                self.numerator *= growth;
                self.denominator *= growth;
            }
            self.term.clone_from(right.numer());
            self.term *= top as i128 * term_growth as i128;
            self.numerator += &self.term;
        } else {
            let left = left.as_big();
            self.add_fraction(left.numer() * right.numer(), left.denom() * right.denom());
        }
    }

    fn add_fraction(&mut self, numerator: BigInt, denominator: BigInt) {
        let shared = gcd(&self.denominator, &denominator);
        let term = numerator * (&self.denominator / &shared);
        if shared != denominator {
            let growth = denominator / shared;
            self.numerator *= &growth;
            self.denominator *= growth;
        }
        self.numerator += term;
    }
}

/// The factors that bring each of two denominators to their least common multiple.
#[inline]
fn growths(first: i64, second: i64) -> (i64, i64) {
    if first % second == 0 {
        return (1, first / second);
    }
    let shared = gcd_word(first as u64, second as u64) as i64;
    (second / shared, first / shared)
}

impl From<&Rational> for ProductSum {
    #[inline]
    fn from(value: &Rational) -> Self {
        let mut sum = Self::ZERO;
        sum.add_product(&Rational::ONE, value);
        sum
    }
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
    let (growth, term_growth) = growths(over, denominator);
    let sum =
        sum.checked_mul(growth.into())?.checked_add(numerator.checked_mul(term_growth.into())?)?;
    Some((sum, over.checked_mul(growth)?))
}

/// A vector stored as `numerators / scale`, where the numerators have small denominators.
///
/// The coordinates of a vertex share one long denominator. With it taken out, a product with a
/// model's short coefficients takes time linear in the length of the numbers.
#[derive(Clone)]
pub(crate) struct ScaledVector {
    pub(crate) numerators: Vec<Rational>,
    /// Positive.
    pub(crate) scale: Rational,
}

impl ScaledVector {
    pub(crate) fn new(values: &[Rational]) -> Self {
        let long =
            || values.iter().filter(|value| value.as_small().is_none()).map(Rational::as_big);
        // Unrelated denominators must not pile up into a scale that dwarfs every value.
        let most_bits = long().map(|value| 2 * value.denom().bits()).max().unwrap_or(0);
        let mut scale = BigInt::one();
        for value in long() {
            if scale.bits() <= most_bits {
                scale = lcm(&scale, value.denom());
            }
        }
        let scale = Rational::from(scale);
        Self { numerators: values.iter().map(|value| value * &scale).collect(), scale }
    }

    pub(crate) fn value(&self, index: usize) -> Rational {
        &self.numerators[index] / &self.scale
    }
}
