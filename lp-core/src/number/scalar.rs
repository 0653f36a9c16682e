//! Numbers as users hand them in, which may be infinite or no number at all.

use std::fmt::{self, Display};
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_bigint::{BigInt, BigUint};
use num_rational::Ratio;
use num_traits::Zero;

use super::Rational;

/// A Rust value that can be a coefficient, a bound or a right-hand side.
///
/// It covers every integer type, `f32`, `f64`, [`Rational`], `Ratio<T>`, `bool` as 0 or 1, and
/// references to them.
/// A float means the shortest decimal that prints it, so `0.1_f64` is exactly 1/10.
/// Use it as a bound in generic code; it is not meant to be implemented elsewhere.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a number, so it cannot be part of a linear program",
    label = "expected a number here",
    note = "a model takes integers, `f32`, `f64`, `Rational`, `Ratio<T>` and references to them",
    note = "a `Variable` or an `Expression` counts only once its name is in `use`, as in `extend model; use x;`"
)]
pub trait Number {
    #[doc(hidden)]
    fn __scalar(&self) -> Scalar;
}

/// A number before it is checked. Arithmetic on it never panics: a flaw travels to the result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Scalar {
    /// An ordinary number.
    Finite(Rational),
    /// An infinity, which is allowed where it only removes a bound.
    Infinite {
        /// Whether it is minus infinity.
        negative: bool,
    },
    /// No number.
    Flawed(Flaw),
}

/// Why a [`Scalar`] cannot be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
// A whole word, so that copies of a `Result` holding it stay aligned.
#[repr(u64)]
pub enum Flaw {
    /// A float was NaN.
    NotANumber,
    /// A divisor was zero.
    ZeroDivisor,
    /// An infinity stood where only a finite number has a meaning.
    Infinity,
}

/// Completes a sentence such as "the coefficient of `x` ...".
impl Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NotANumber => "is NaN",
            Self::ZeroDivisor => "divides by zero",
            Self::Infinity => "holds an infinity, which is allowed only where it removes a bound",
        })
    }
}

impl Scalar {
    #[inline(always)]
    pub(crate) fn as_small(&self) -> Option<(i64, i64)> {
        let Self::Finite(value) = self else { return None };
        let (numerator, denominator) = value.as_small()?;
        // The maximum changes nothing, but keeps the compiler from copying both words as one. That
        // stalls where they have just been written one by one, as for each term of a model.
        Some((numerator, denominator.max(1)))
    }

    /// The number, where it has to be finite.
    #[inline]
    pub(crate) fn finite(self) -> Result<Rational, Flaw> {
        match self {
            Self::Finite(value) => Ok(value),
            Self::Infinite { .. } => Err(Flaw::Infinity),
            Self::Flawed(flaw) => Err(flaw),
        }
    }

    /// The number as a lower bound, which minus infinity removes.
    #[inline]
    pub(crate) fn lower_bound(self) -> Result<Option<Rational>, Flaw> {
        match self {
            Self::Infinite { negative: true } => Ok(None),
            other => other.finite().map(Some),
        }
    }

    /// The number as an upper bound, which infinity removes.
    #[inline]
    pub(crate) fn upper_bound(self) -> Result<Option<Rational>, Flaw> {
        match self {
            Self::Infinite { negative: false } => Ok(None),
            other => other.finite().map(Some),
        }
    }
}

impl Neg for Scalar {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        match self {
            Self::Finite(value) => Self::Finite(-value),
            Self::Infinite { negative } => Self::Infinite { negative: !negative },
            flawed => flawed,
        }
    }
}

impl Add for Scalar {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        match (self, other) {
            (Self::Finite(left), Self::Finite(right)) => Self::Finite(left + right),
            (Self::Flawed(flaw), _) | (_, Self::Flawed(flaw)) => Self::Flawed(flaw),
            (infinite, Self::Finite(_)) | (Self::Finite(_), infinite) => infinite,
            (left, right) if left == right => left,
            _ => Self::Flawed(Flaw::Infinity),
        }
    }
}

impl Sub for Scalar {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Mul for Scalar {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        match (self, other) {
            (Self::Finite(left), Self::Finite(right)) => Self::Finite(left * right),
            (Self::Flawed(flaw), _) | (_, Self::Flawed(flaw)) => Self::Flawed(flaw),
            (Self::Infinite { negative }, Self::Infinite { negative: other }) => {
                Self::Infinite { negative: negative != other }
            }
            (Self::Infinite { negative }, Self::Finite(factor))
            | (Self::Finite(factor), Self::Infinite { negative }) => {
                if factor.is_zero() {
                    Self::Flawed(Flaw::Infinity)
                } else {
                    Self::Infinite { negative: negative != factor.is_negative() }
                }
            }
        }
    }
}

impl Div for Scalar {
    type Output = Self;

    fn div(self, divisor: Self) -> Self {
        self.mul(match divisor.finite() {
            Ok(divisor) if divisor.is_zero() => Self::Flawed(Flaw::ZeroDivisor),
            Ok(divisor) => Self::Finite(divisor.reciprocal()),
            Err(flaw) => Self::Flawed(flaw),
        })
    }
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Number for $integer {
            #[inline]
            fn __scalar(&self) -> Scalar {
                Scalar::Finite((*self).into())
            }
        }

        #[diagnostic::do_not_recommend]
        impl Number for std::num::NonZero<$integer> {
            #[inline]
            fn __scalar(&self) -> Scalar {
                self.get().__scalar()
            }
        }
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

macro_rules! floats {
    ($($float:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Number for $float {
            #[inline]
            fn __scalar(&self) -> Scalar {
                match Rational::try_from(*self) {
                    Ok(value) => Scalar::Finite(value),
                    Err(_) if self.is_nan() => Scalar::Flawed(Flaw::NotANumber),
                    Err(_) => Scalar::Infinite { negative: *self < 0.0 },
                }
            }
        }
    )*};
}

floats!(f32 f64);

#[diagnostic::do_not_recommend]
impl Number for Rational {
    #[inline]
    fn __scalar(&self) -> Scalar {
        Scalar::Finite(self.clone())
    }
}

#[diagnostic::do_not_recommend]
impl Number for BigInt {
    fn __scalar(&self) -> Scalar {
        Scalar::Finite(self.clone().into())
    }
}

#[diagnostic::do_not_recommend]
impl Number for BigUint {
    fn __scalar(&self) -> Scalar {
        Scalar::Finite(BigInt::from(self.clone()).into())
    }
}

#[diagnostic::do_not_recommend]
impl<T: Clone + Into<BigInt>> Number for Ratio<T> {
    fn __scalar(&self) -> Scalar {
        let denominator: BigInt = self.denom().clone().into();
        if denominator.is_zero() {
            return Scalar::Flawed(Flaw::ZeroDivisor);
        }
        Scalar::Finite(Rational::from_fraction(self.numer().clone().into(), denominator))
    }
}

#[diagnostic::do_not_recommend]
impl<T: Number + ?Sized> Number for &T {
    #[inline]
    fn __scalar(&self) -> Scalar {
        (**self).__scalar()
    }
}

#[diagnostic::do_not_recommend]
impl<T: Number + ?Sized> Number for &mut T {
    #[inline]
    fn __scalar(&self) -> Scalar {
        (**self).__scalar()
    }
}
