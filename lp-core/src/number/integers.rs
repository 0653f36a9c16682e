//! From a fraction to Rust's integers.

use std::error::Error;
use std::fmt::{self, Display};

use super::Rational;

/// The error from converting a [`Rational`] that is not whole, or does not fit, to an integer type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ToIntegerError {
    value: Rational,
    integer: &'static str,
}

impl Display for ToIntegerError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.value.is_integer() {
            true => write!(f, "{} does not fit `{}`", self.value, self.integer),
            false => {
                write!(f, "{} is not a whole number, so it is no `{}`", self.value, self.integer)
            }
        }
    }
}

impl Error for ToIntegerError {}

macro_rules! to_integers {
($($integer:ident)*) => {$(
        impl TryFrom<&Rational> for $integer {
            type Error = ToIntegerError;

            #[inline]
            fn try_from(value: &Rational) -> Result<Self, ToIntegerError> {
                let whole = match value.to_i64() {
                    Some(word) => Self::try_from(i128::from(word)).ok(),
                    None if value.is_integer() => Self::try_from(value.as_big().numer()).ok(),
                    None => None,
                };
                let integer = stringify!($integer);
                whole.ok_or_else(|| ToIntegerError { value: value.clone(), integer })
            }
        }

        impl TryFrom<Rational> for $integer {
            type Error = ToIntegerError;

            #[inline]
            fn try_from(value: Rational) -> Result<Self, ToIntegerError> {
                Self::try_from(&value)
            }
        }
    )*};
}

to_integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
