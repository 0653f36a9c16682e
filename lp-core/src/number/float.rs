//! Between floats and fractions. A float means the shortest decimal that prints it.

use std::error::Error;
use std::fmt::{self, Display, LowerExp, Write};

use num_bigint::BigInt;
use num_traits::float::FloatCore;
use num_traits::{Signed, Zero};

use super::Rational;
use super::decimal::POWERS_OF_FIVE;
use super::nearest::nearest_to_big;

/// The error from converting NaN or an infinity to a [`Rational`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NotFiniteError;

impl Display for NotFiniteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("NaN and the infinities are not rational numbers")
    }
}

impl Error for NotFiniteError {}

/// The shortest decimal that prints as the float, so `0.1` is 1/10.
impl TryFrom<f64> for Rational {
    type Error = NotFiniteError;

    #[inline]
    fn try_from(value: f64) -> Result<Self, NotFiniteError> {
        let whole = value as i32;
        if whole as f64 == value {
            return Ok(Self::small(whole as i64, 1));
        }
        if value.is_finite() { Ok(shortest_decimal(value)) } else { Err(NotFiniteError) }
    }
}

/// The shortest decimal that prints as the float, so `0.1` is 1/10.
impl TryFrom<f32> for Rational {
    type Error = NotFiniteError;

    fn try_from(value: f32) -> Result<Self, NotFiniteError> {
        match value as i16 {
            whole if f32::from(whole) == value => Ok(whole.into()),
            _ if value.is_finite() => Ok(printed(&value)),
            _ => Err(NotFiniteError),
        }
    }
}

fn shortest_decimal(value: f64) -> Rational {
    with_few_places(value).or_else(|| with_many_places(value)).unwrap_or_else(|| printed(&value))
}

/// No two decimals of 15 digits share a float, so one that reads back is the shortest.
fn with_few_places(value: f64) -> Option<Rational> {
    let attempt = |scale: f64, exponent: i32| {
        let digits = (value * scale + 0.5_f64.copysign(value)) as i64;
        if digits.unsigned_abs() < 1_000_000_000_000_000 && digits as f64 / scale == value {
            return Some(Rational::from_decimal(digits, exponent));
        }
        None
    };
    attempt(100.0, -2).or_else(|| attempt(1e6, -6))
}

/// From 15 digits on, the first nearest decimal that lies within half a unit in the last place.
/// It leaves ties, powers of two and extreme sizes to the standard library.
fn with_many_places(value: f64) -> Option<Rational> {
    let (mantissa, exponent, sign) = FloatCore::integer_decode(value);
    if mantissa.is_power_of_two() || !(1e-9..1e12).contains(&value.abs()) {
        return None;
    }
    let most_whole_digits = (((i32::from(exponent) + 53) * 1233) >> 12) + 2;
    for places in 15 - most_whole_digits..POWERS_OF_FIVE.len() as i32 {
        // `value * 10^places` is `scaled / 2^shift`, and the last place is worth `fives` in `scaled`.
        let (fives, shift) = (POWERS_OF_FIVE[places as usize], -(i32::from(exponent) + places));
        let scaled = u128::from(mantissa) * fives as u128;
        let digits = (scaled + (1 << (shift - 1))) >> shift;
        let error = (digits << shift).abs_diff(scaled);
        if 2 * error < fives as u128 {
            return (error != 1 << (shift - 1))
                .then(|| Rational::from_decimal(digits as i64 * i64::from(sign), -places));
        }
    }
    None
}

fn printed(value: &dyn LowerExp) -> Rational {
    let mut text = Printed { bytes: [0; 32], length: 0 };
    write!(text, "{value:e}").expect("a float prints in 32 bytes");
    let text = std::str::from_utf8(&text.bytes[..text.length]).expect("a float prints in ASCII");
    text.parse().expect("a finite float prints as a decimal")
}

struct Printed {
    bytes: [u8; 32],
    length: usize,
}

impl Write for Printed {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let place = self.bytes.get_mut(self.length..self.length + text.len()).ok_or(fmt::Error)?;
        place.copy_from_slice(text.as_bytes());
        self.length += text.len();
        Ok(())
    }
}

impl Rational {
    /// The float nearest to `self / divisor`, without the cost of reducing the quotient.
    pub(crate) fn divided_as_f64(&self, divisor: &Self) -> f64 {
        if self.is_zero() {
            return 0.0;
        }
        let (top, bottom) = (self.as_big(), divisor.as_big());
        nearest_to_big(
            &(top.numer() * bottom.denom() * bottom.numer().signum()),
            &(top.denom() * bottom.numer()),
        )
    }

    /// The value that a finite float holds in binary, so `0.1` is a little over 1/10.
    pub(crate) fn from_binary(value: f64) -> Self {
        debug_assert!(value.is_finite());
        if value.is_zero() {
            return Self::ZERO;
        }
        let (mantissa, exponent, sign) = FloatCore::integer_decode(value);
        let exponent = i32::from(exponent) + mantissa.trailing_zeros() as i32;
        let odd = (mantissa >> mantissa.trailing_zeros()) as i64 * i64::from(sign);
        match exponent {
            0..=64 => Self::from_reduced_wide(i128::from(odd) << exponent, 1),
            -62..0 => Self::small(odd, 1 << -exponent),
            65.. => (BigInt::from(odd) << exponent).into(),
            _ => Self::from_reduced(odd.into(), BigInt::from(1) << -exponent),
        }
    }
}
