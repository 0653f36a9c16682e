//! How a [`Rational`] is stored and converted.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::euclid::{gcd, gcd_word};
use super::nearest::{nearest_to_big, nearest_to_small};

/// An exact fraction of any size, always in lowest terms.
///
/// It does not allocate while numerator and denominator fit 63 bits. It compares and computes
/// with Rust's integers, and like them panics on division by zero; see [`Rational::checked_div`].
///
/// ```
/// # use lp_core::Rational;
/// let third: Rational = "1/3".parse()?;
/// let sum = &third + 2;
/// assert!(sum > 2);
/// assert_eq!(sum.to_string(), "7/3");
/// assert_eq!(format!("{sum:.2}"), "2.33");
/// # Ok::<(), lp_core::ParseRationalError>(())
/// ```
#[derive(Clone)]
pub struct Rational {
    // Only a value written as a literal may be dropped in a `const`, and `lp_const!` needs that.
    #[doc(hidden)]
    pub __repr: Repr,
}

/// The storage of a [`Rational`]. A value that fits `Small` is always `Small`.
#[derive(Clone)]
pub enum Repr {
    /// Numerator (never `i64::MIN`) and positive denominator.
    Small(i64, i64),
    /// A large value and its nearest float, kept so that `to_f64` can be a `const fn`.
    Big(Arc<BigRational>, f64),
    /// The same, for a value that the compiler computed.
    Constant(&'static Digits, f64),
}

/// A large fraction in static memory, as base 2³² digits with the least significant first.
pub struct Digits {
    /// Whether the fraction is below zero.
    pub negative: bool,
    /// The magnitude of the numerator.
    pub numerator: &'static [u32],
    /// The denominator.
    pub denominator: &'static [u32],
}

impl Rational {
    /// Zero.
    pub const ZERO: Self = Self::small(0, 1);
    /// One.
    pub const ONE: Self = Self::small(1, 1);

    /// The fraction `numerator / denominator`.
    ///
    /// # Panics
    ///
    /// If `denominator` is zero.
    pub fn new(numerator: i64, denominator: i64) -> Self {
        Self::from_wide(numerator.into(), denominator.into())
    }

    /// The nearest `f64`, with ties to even; infinite beyond the range of `f64`.
    #[inline]
    pub const fn to_f64(&self) -> f64 {
        match self.__repr {
            Repr::Small(numerator, denominator) => nearest_to_small(numerator, denominator),
            Repr::Big(_, nearest) | Repr::Constant(_, nearest) => nearest,
        }
    }

    /// The value as an `i64`, if it is a whole number in range.
    #[inline]
    pub const fn to_i64(&self) -> Option<i64> {
        match self.__repr {
            Repr::Small(numerator, 1) => Some(numerator),
            Repr::Small(..) => None,
            // `from_reduced` stores exactly one `i64` outside `Small`, in this form.
            Repr::Constant(
                Digits { negative: true, numerator: [0, 0x8000_0000], denominator: [1] },
                _,
            ) => Some(i64::MIN),
            Repr::Big(..) | Repr::Constant(..) => None,
        }
    }

    /// Whether the value is zero.
    #[inline]
    pub const fn is_zero(&self) -> bool {
        matches!(self.__repr, Repr::Small(0, _))
    }

    /// Whether the value is a whole number.
    #[inline]
    pub fn is_integer(&self) -> bool {
        match self.as_small() {
            Some((_, denominator)) => denominator == 1,
            None => self.as_big().denom().is_one(),
        }
    }

    #[inline]
    pub(crate) const fn small(numerator: i64, denominator: i64) -> Self {
        Self { __repr: Repr::Small(numerator, denominator) }
    }

    #[inline]
    pub(crate) fn as_small(&self) -> Option<(i64, i64)> {
        match self.__repr {
            Repr::Small(numerator, denominator) => Some((numerator, denominator)),
            _ => None,
        }
    }

    /// Numerator and denominator, if each fits a double word.
    #[inline]
    pub(crate) fn as_wide(&self) -> Option<(i128, i128)> {
        match &self.__repr {
            Repr::Small(numerator, denominator) => Some((*numerator as i128, *denominator as i128)),
            Repr::Big(value, _) => Some((value.numer().to_i128()?, value.denom().to_i128()?)),
            Repr::Constant(..) => None,
        }
    }

    /// The value, if it is a whole number that is too long for a word.
    #[inline(always)]
    pub(super) fn as_long_integer(&self) -> Option<&BigInt> {
        match &self.__repr {
            Repr::Big(value, _) if value.denom().is_one() => Some(value.numer()),
            _ => None,
        }
    }

    pub(super) fn into_big(self) -> BigRational {
        match self.__repr {
            Repr::Big(value, _) => Arc::unwrap_or_clone(value),
            _ => self.as_big().into_owned(),
        }
    }

    #[inline]
    pub(crate) fn as_big(&self) -> Cow<'_, BigRational> {
        match &self.__repr {
            Repr::Small(n, d) => Cow::Owned(BigRational::new_raw((*n).into(), (*d).into())),
            Repr::Big(value, _) => Cow::Borrowed(value),
            Repr::Constant(digits, _) => {
                let sign = if digits.negative { Sign::Minus } else { Sign::Plus };
                Cow::Owned(BigRational::new_raw(
                    BigInt::from_slice(sign, digits.numerator),
                    BigInt::from_slice(Sign::Plus, digits.denominator),
                ))
            }
        }
    }

    /// How the value compares with zero.
    #[inline]
    pub(crate) fn sign(&self) -> Ordering {
        match self.__repr {
            Repr::Small(numerator, _) => numerator.cmp(&0),
            // Underflow keeps the sign, and a large value is never zero.
            Repr::Big(_, nearest) | Repr::Constant(_, nearest) if nearest.is_sign_negative() => {
                Ordering::Less
            }
            _ => Ordering::Greater,
        }
    }

    #[inline]
    pub(crate) fn is_positive(&self) -> bool {
        self.sign().is_gt()
    }

    #[inline]
    pub(crate) fn is_negative(&self) -> bool {
        self.sign().is_lt()
    }

    /// The largest number of which both are whole multiples. It is zero only if both are.
    pub(crate) fn joint_step(self, other: &Self) -> Self {
        if self.is_zero() {
            other.abs()
        } else if other.is_zero() || self == 1 && other.is_integer() {
            self
        } else {
            &self / (other / &self).denominator()
        }
    }

    pub(crate) fn denominator(&self) -> Self {
        match self.as_small() {
            Some((_, denominator)) => Self::small(denominator, 1),
            None => self.as_big().denom().clone().into(),
        }
    }

    /// Reduces a fraction of two words; `denominator` is positive and `numerator` not `i64::MIN`.
    pub(crate) fn from_words(numerator: i64, denominator: i64) -> Self {
        match gcd_word(numerator.unsigned_abs(), denominator as u64) as i64 {
            1 => Self::small(numerator, denominator),
            common => Self::small(numerator / common, denominator / common),
        }
    }

    /// Reduces a fraction of two double words.
    #[inline(always)]
    pub(crate) fn from_wide(numerator: i128, denominator: i128) -> Self {
        match (narrow(numerator), narrow(denominator)) {
            (Some(n), Some(1)) => Self::small(n, 1),
            (Some(n), Some(d)) if d > 0 => Self::from_words(n, d),
            _ => Self::from_overflowing(numerator, denominator, Self::from_fraction),
        }
    }

    #[cold]
    fn from_overflowing(
        numerator: i128,
        denominator: i128,
        make: fn(BigInt, BigInt) -> Self,
    ) -> Self {
        make(numerator.into(), denominator.into())
    }

    /// A fraction already in lowest terms, with a positive denominator.
    #[inline]
    pub(crate) fn from_reduced_wide(numerator: i128, denominator: i128) -> Self {
        match (narrow(numerator), narrow(denominator)) {
            (Some(n), Some(d)) => Self::small(n, d),
            _ => Self::from_overflowing(numerator, denominator, Self::from_reduced),
        }
    }

    /// A fraction that is likely to be a whole number, which saves the gcd.
    pub(crate) fn from_exact_quotient(numerator: BigInt, denominator: &BigInt) -> Self {
        match numerator.div_rem(denominator) {
            (quotient, rest) if rest.is_zero() => quotient.into(),
            _ => Self::from_fraction(numerator, denominator.clone()),
        }
    }

    #[cold]
    fn from_long_integer(value: impl Into<BigInt>) -> Self {
        value.into().into()
    }

    /// Reduces any fraction.
    pub(crate) fn from_fraction(numerator: BigInt, denominator: BigInt) -> Self {
        assert!(!denominator.is_zero(), "division of a Rational by zero");
        let common = gcd(&numerator, &denominator);
        match (denominator.is_negative(), common.is_one()) {
            (false, true) => Self::from_reduced(numerator, denominator),
            (false, false) => Self::from_reduced(numerator / &common, denominator / common),
            (true, _) => Self::from_reduced(-numerator / &common, -denominator / common),
        }
    }

    /// A fraction already in lowest terms, with a positive denominator.
    pub(crate) fn from_reduced(numerator: BigInt, denominator: BigInt) -> Self {
        static LEAST_I64: Digits =
            Digits { negative: true, numerator: &[0, 0x8000_0000], denominator: &[1] };
        let __repr = match (numerator.to_i64(), denominator.to_i64()) {
            (Some(i64::MIN), Some(1)) => Repr::Constant(&LEAST_I64, i64::MIN as f64),
            (Some(n), Some(d)) if n != i64::MIN => Repr::Small(n, d),
            _ => {
                let nearest = nearest_to_big(&numerator, &denominator);
                Repr::Big(Arc::new(BigRational::new_raw(numerator, denominator)), nearest)
            }
        };
        Self { __repr }
    }
}

#[inline]
fn narrow(wide: i128) -> Option<i64> {
    i64::try_from(wide).ok().filter(|&word| word != i64::MIN)
}

impl Default for Rational {
    #[inline]
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<&Rational> for Rational {
    #[inline]
    fn from(value: &Rational) -> Self {
        value.clone()
    }
}

impl From<BigInt> for Rational {
    fn from(value: BigInt) -> Self {
        Self::from_reduced(value, BigInt::one())
    }
}

impl From<BigRational> for Rational {
    fn from(value: BigRational) -> Self {
        let (numerator, denominator) = value.into_raw();
        Self::from_fraction(numerator, denominator)
    }
}

impl From<&BigRational> for Rational {
    fn from(value: &BigRational) -> Self {
        value.clone().into()
    }
}

impl From<Rational> for BigRational {
    fn from(value: Rational) -> Self {
        value.into_big()
    }
}

impl From<&Rational> for BigRational {
    fn from(value: &Rational) -> Self {
        value.as_big().into_owned()
    }
}

macro_rules! from_integers {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Rational {
            #[inline]
            fn from(value: $integer) -> Self {
                match value.to_i64() {
                    Some(word) if word != i64::MIN => Self::small(word, 1),
                    _ => Self::from_long_integer(value),
                }
            }
        }
    )*};
}

from_integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
