//! The operators of [`Rational`]: in machine words where they fit, in big integers otherwise.

use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::Rational;
use super::euclid::{gcd, gcd_word, growths, lcm};

impl Rational {
    /// `self / divisor`, or `None` if the divisor is zero.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        (!divisor.is_zero()).then(|| quotient(self, divisor))
    }

    /// The largest whole number that is not above the value.
    pub fn floor(&self) -> Self {
        match self.as_small() {
            Some((numerator, 1)) => Self::small(numerator, 1),
            Some((numerator, denominator)) => Self::small(numerator.div_euclid(denominator), 1),
            None => {
                let big = self.as_big();
                big.numer().div_floor(big.denom()).into()
            }
        }
    }

    /// The smallest whole number that is not below the value.
    pub fn ceil(&self) -> Self {
        -(-self).floor()
    }

    /// The nearest whole number, with halves away from zero as in [`f64::round`].
    pub fn round(&self) -> Self {
        let magnitude = (self.abs() + Self::small(1, 2)).floor();
        if self.is_negative() { -magnitude } else { magnitude }
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The least positive number whose product with each value is whole.
    pub(crate) fn common_denominator<'a>(values: impl Iterator<Item = &'a Self>) -> Self {
        let mut common = Self::ONE;
        for value in values {
            common.include_denominator(value);
        }
        common
    }

    /// Grows a positive whole number to its least multiple whose product with `value` is whole.
    pub(crate) fn include_denominator(&mut self, value: &Self) {
        if let (Some((multiple, _)), Some((_, denominator))) = (self.as_wide(), value.as_wide()) {
            let (growth, _) = growths(multiple, denominator);
            if growth == 1 {
                return;
            }
            if let Some(grown) = multiple.checked_mul(growth) {
                *self = Self::from_reduced_wide(grown, 1);
                return;
            }
        }
        *self = lcm(self.as_big().numer(), value.as_big().denom()).into();
    }

    /// The product with a multiple of the denominator, which needs no gcd.
    #[inline]
    pub(crate) fn times_multiple_of_denominator(&self, multiple: &Self) -> Self {
        match (self.as_small(), multiple.as_small()) {
            (Some((numerator, denominator)), Some((multiple, _))) => {
                Self::from_reduced_wide(wide(numerator, multiple / denominator), 1)
            }
            _ => {
                let big = self.as_big();
                (big.numer() * (multiple.as_big().numer() / big.denom())).into()
            }
        }
    }

    #[inline]
    pub(crate) fn reciprocal(&self) -> Self {
        assert!(!self.is_zero(), "division of a Rational by zero");
        match self.as_small() {
            Some((numerator, denominator)) => {
                Self::small(denominator * numerator.signum(), numerator.abs())
            }
            None => {
                let big = self.as_big();
                Self::from_reduced(big.denom() * big.numer().signum(), big.numer().abs())
            }
        }
    }
}

#[inline]
fn wide(left: i64, right: i64) -> i128 {
    i128::from(left) * i128::from(right)
}

/// The result of an operation on two whole words, if it is one too.
#[inline(always)]
fn in_words(
    left: &Rational,
    right: &Rational,
    operation: fn(i64, i64) -> Option<i64>,
) -> Option<Rational> {
    match (left.as_small(), right.as_small()) {
        (Some((a, 1)), Some((c, 1))) => {
            operation(a, c).filter(|&word| word != i64::MIN).map(|word| Rational::small(word, 1))
        }
        _ => None,
    }
}

#[inline]
fn sum(left: &Rational, right: &Rational) -> Rational {
    in_words(left, right, i64::checked_add).unwrap_or_else(|| fraction_sum(left, right))
}

fn fraction_sum(left: &Rational, right: &Rational) -> Rational {
    match (left.as_small(), right.as_small()) {
        (Some((a, 1)), Some((c, d))) | (Some((c, d)), Some((a, 1))) => {
            Rational::from_reduced_wide(wide(a, d) + i128::from(c), d.into())
        }
        (Some((a, b)), Some((c, d))) => small_sum(a, b, c, d),
        _ => big_sum(left, right),
    }
}

fn small_sum(a: i64, b: i64, c: i64, d: i64) -> Rational {
    let shared = if b == d { b } else { gcd_word(b as u64, d as u64) as i64 };
    let numerator = wide(a, d / shared) + wide(c, b / shared);
    let cancelled =
        gcd_word((numerator.unsigned_abs() % shared as u128) as u64, shared as u64) as i64;
    if numerator == 0 {
        return Rational::ZERO;
    }
    Rational::from_reduced_wide(numerator / i128::from(cancelled), wide(b / shared, d / cancelled))
}

fn big_sum(left: &Rational, right: &Rational) -> Rational {
    if left.is_zero() || right.is_zero() {
        return if left.is_zero() { right } else { left }.clone();
    }
    let (left, right) = (left.as_big(), right.as_big());
    let (a, b, c, d) = (left.numer(), left.denom(), right.numer(), right.denom());
    let shared = gcd(b, d);
    if shared.is_one() {
        return Rational::from_reduced(a * d + c * b, b * d);
    }
    let b_alone = b / &shared;
    let numerator = a * (d / &shared) + c * &b_alone;
    if numerator.is_zero() {
        return Rational::ZERO;
    }
    let cancelled = gcd(&numerator, &shared);
    Rational::from_reduced(numerator / &cancelled, b_alone * (d / cancelled))
}

#[inline]
fn difference(left: &Rational, right: &Rational) -> Rational {
    in_words(left, right, i64::checked_sub).unwrap_or_else(|| fraction_sum(left, &-right))
}

#[inline]
fn product(left: &Rational, right: &Rational) -> Rational {
    in_words(left, right, i64::checked_mul).unwrap_or_else(|| fraction_product(left, right))
}

fn fraction_product(left: &Rational, right: &Rational) -> Rational {
    match (left.as_small(), right.as_small()) {
        (Some((1, 1)), _) => right.clone(),
        (_, Some((1, 1))) => left.clone(),
        (Some((0, _)), _) | (_, Some((0, _))) => Rational::ZERO,
        (Some((a, b)), Some((c, d))) => small_product(a, b, c, d),
        _ => big_product(left, right),
    }
}

fn small_product(a: i64, b: i64, c: i64, d: i64) -> Rational {
    let ad = gcd_word(a.unsigned_abs(), d as u64) as i64;
    let cb = gcd_word(c.unsigned_abs(), b as u64) as i64;
    Rational::from_reduced_wide(wide(a / ad, c / cb), wide(b / cb, d / ad))
}

fn big_product(left: &Rational, right: &Rational) -> Rational {
    let (left, right) = (left.as_big(), right.as_big());
    let (a, b, c, d) = (left.numer(), left.denom(), right.numer(), right.denom());
    let (ad, cb) = (gcd(a, d), gcd(c, b));
    let cancelled_product = |x: &BigInt, x_factor: &BigInt, y: &BigInt, y_factor: &BigInt| match (
        x_factor.is_one(),
        y_factor.is_one(),
    ) {
        (true, true) => x * y,
        (true, false) => x * (y / y_factor),
        (false, true) => x / x_factor * y,
        (false, false) => (x / x_factor) * (y / y_factor),
    };
    Rational::from_reduced(cancelled_product(a, &ad, c, &cb), cancelled_product(b, &cb, d, &ad))
}

#[inline]
fn quotient(left: &Rational, right: &Rational) -> Rational {
    product(left, &right.reciprocal())
}

impl Neg for &Rational {
    type Output = Rational;

    #[inline]
    fn neg(self) -> Rational {
        match self.as_small() {
            Some((numerator, denominator)) => Rational::small(-numerator, denominator),
            None => big_negation(self),
        }
    }
}

fn big_negation(value: &Rational) -> Rational {
    let big = value.as_big();
    Rational::from_reduced(-big.numer(), big.denom().clone())
}

impl Neg for Rational {
    type Output = Rational;

    #[inline]
    fn neg(self) -> Rational {
        -&self
    }
}

macro_rules! operator {
    ($trait:ident $method:ident, $assign_trait:ident $assign:ident, $function:ident) => {
        impl<T: Into<Rational>> $trait<T> for Rational {
            type Output = Rational;

            #[inline]
            fn $method(self, right: T) -> Rational {
                $function(&self, &right.into())
            }
        }

        impl<T: Into<Rational>> $trait<T> for &Rational {
            type Output = Rational;

            #[inline]
            fn $method(self, right: T) -> Rational {
                $function(self, &right.into())
            }
        }

        impl<T: Into<Rational>> $assign_trait<T> for Rational {
            #[inline]
            fn $assign(&mut self, right: T) {
                *self = $function(self, &right.into());
            }
        }

        // One integer type on the left, so that the type of a bare literal can be inferred.
        impl $trait<Rational> for i64 {
            type Output = Rational;

            fn $method(self, right: Rational) -> Rational {
                $function(&self.into(), &right)
            }
        }

        impl $trait<&Rational> for i64 {
            type Output = Rational;

            fn $method(self, right: &Rational) -> Rational {
                $function(&self.into(), right)
            }
        }
    };
}

operator!(Add add, AddAssign add_assign, sum);
operator!(Sub sub, SubAssign sub_assign, difference);
operator!(Mul mul, MulAssign mul_assign, product);
operator!(Div div, DivAssign div_assign, quotient);

impl<T: Into<Rational>> Sum<T> for Rational {
    fn sum<I: Iterator<Item = T>>(items: I) -> Self {
        items.fold(Self::ZERO, Add::add)
    }
}

impl<T: Into<Rational>> Product<T> for Rational {
    fn product<I: Iterator<Item = T>>(items: I) -> Self {
        items.fold(Self::ONE, Mul::mul)
    }
}
