//! Exact inner products with few gcds, which are what makes long fractions slow.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::{Rational, gcd, gcd_word, lcm};

/// A sum of products that is not reduced until it is read.
#[derive(Clone)]
pub(crate) struct ProductSum {
    /// The terms that fit words, as a fraction.
    small: (i128, i64),
    /// The other terms, as a fraction.
    big: Option<Box<(BigInt, BigInt)>>,
}

impl ProductSum {
    pub(crate) const ZERO: Self = Self { small: (0, 1), big: None };

    #[inline]
    pub(crate) fn add_product(&mut self, left: &Rational, right: &Rational) {
        if let (Some((a, b)), Some((c, d))) = (left.as_small(), right.as_small())
            && let Some(denominator) = b.checked_mul(d)
            && let Some(sum) = add_small(self.small, a as i128 * c as i128, denominator)
        {
            self.small = sum;
        } else if !left.is_zero() && !right.is_zero() {
            let (left, right) = (left.as_big(), right.as_big());
            self.add_big(left.numer() * right.numer(), left.denom() * right.denom());
        }
    }

    fn add_big(&mut self, numerator: BigInt, denominator: BigInt) {
        let Some(sum) = &mut self.big else {
            self.big = Some(Box::new((numerator, denominator)));
            return;
        };
        if sum.1 == denominator {
            sum.0 += numerator;
            return;
        }
        let shared = gcd(&sum.1, &denominator);
        let term = numerator * (&sum.1 / &shared);
        if shared != denominator {
            let growth = denominator / shared;
            sum.0 *= &growth;
            sum.1 *= growth;
        }
        sum.0 += term;
    }

    fn into_fraction(mut self) -> (BigInt, BigInt) {
        if self.small.0 != 0 {
            self.add_big(self.small.0.into(), self.small.1.into());
        }
        self.big.map_or((BigInt::zero(), BigInt::one()), |sum| *sum)
    }

    /// How the sum compares with zero.
    #[inline]
    pub(crate) fn sign(self) -> Ordering {
        match self.big {
            None => self.small.0.cmp(&0),
            Some(_) => self.into_fraction().0.cmp(&BigInt::zero()),
        }
    }

    /// How the sum compares with `left * right`.
    #[inline]
    pub(crate) fn cmp_product(&self, left: &Rational, right: &Rational) -> Ordering {
        let mut difference = self.clone();
        difference.add_product(&-left, right);
        difference.sign()
    }

    #[inline]
    pub(crate) fn total(self) -> Rational {
        match self.big {
            None => Rational::from_wide(self.small.0, self.small.1.into()),
            Some(_) => {
                let (numerator, denominator) = self.into_fraction();
                Rational::from_fraction(numerator, denominator)
            }
        }
    }
}

impl From<&Rational> for ProductSum {
    #[inline]
    fn from(value: &Rational) -> Self {
        match value.as_small() {
            Some((numerator, denominator)) => {
                Self { small: (numerator.into(), denominator), big: None }
            }
            None => {
                Self { big: Some(Box::new(value.as_big().into_owned().into_raw())), ..Self::ZERO }
            }
        }
    }
}

#[inline]
fn add_small((sum, over): (i128, i64), numerator: i128, denominator: i64) -> Option<(i128, i64)> {
    if denominator == over || numerator == 0 {
        return Some((sum.checked_add(numerator)?, over));
    }
    let shared = gcd_word(over as u64, denominator as u64) as i64;
    let (growth, term_growth) = (denominator / shared, over / shared);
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
