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
        let whole = nearest_whole(value) as i32;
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

/// It means nothing beyond 2⁵¹ in size. A cast is slower, as it has to saturate.
#[inline(always)]
fn nearest_whole(value: f64) -> i64 {
    /// The last place of a sum with this is worth one.
    const ALIGNMENT: f64 = (3_u64 << 51) as f64;
    (value + ALIGNMENT).to_bits().wrapping_sub(ALIGNMENT.to_bits()) as i64
}

fn shortest_decimal(value: f64) -> Rational {
    with_few_places(value).or_else(|| with_many_places(value)).unwrap_or_else(|| printed(&value))
}

/// No two decimals of 15 digits share a float, so one that reads back is the shortest.
fn with_few_places(value: f64) -> Option<Rational> {
    let digits_at = |scale: f64| {
        let scaled = value * scale;
        let digits = nearest_whole(scaled);
        // Two roundings cannot move it further, so most long floats are spared the division.
        let reads_back = (scaled - digits as f64).abs() <= 2.0 * f64::EPSILON * scaled.abs()
            && digits.unsigned_abs() < 1_000_000_000_000_000
            && digits as f64 / scale == value;
        if reads_back { Some(digits) } else { None }
    };
    match digits_at(100.0) {
        Some(cents) => Some(from_cents(cents)),
        None => Some(Rational::from_decimal(digits_at(1e6)?, -6)),
    }
}

/// Prices are the commonest fractions, and a table reduces them with no branch to mispredict.
fn from_cents(cents: i64) -> Rational {
    /// The denominator of each number of hundredths.
    static DENOMINATORS: [u8; 100] = {
        let (mut denominators, mut cents) = ([1; 100], 0);
        while cents < 100 {
            while !(cents * denominators[cents] as usize).is_multiple_of(100) {
                denominators[cents] += 1;
            }
            cents += 1;
        }
        denominators
    };
    let denominator = i64::from(DENOMINATORS[(cents.unsigned_abs() % 100) as usize]);
    Rational::small(cents * denominator / 100, denominator)
}

/// The shortest decimal within half a unit in the last place, and of those the nearest. It leaves
/// ties, powers of two and extreme sizes to the standard library.
fn with_many_places(value: f64) -> Option<Rational> {
    /// The logarithm of two to base ten, times 2¹².
    const LOG_OF_TWO: i32 = 1233;
    let (mantissa, exponent, sign) = FloatCore::integer_decode(value);
    if mantissa.is_power_of_two() || !(1e-9..1e12).contains(&value.abs()) {
        return None;
    }
    // With so many places, the decimals that read back are one to ten in a row. So at most one of
    // them ends in zero, and no other can be shorter.
    let places = ((-i32::from(exponent) * LOG_OF_TWO) >> 12) + 1;
    // `value * 10^places` is `scaled / unit`, and the last place is worth `fives` in `scaled`.
    let (fives, shift) = (POWERS_OF_FIVE[places as usize], -(i32::from(exponent) + places) % 64);
    let (scaled, unit) = (u128::from(mantissa) * fives as u64 as u128, 1_i64 << shift);
    let (whole, rest) = ((scaled >> shift) as i64, scaled as i64 & (unit - 1));
    let tens = ((whole as u64 + 5) / 10) as i64;
    let is_shorter = 2 * ((10 * tens - whole) * unit - rest).abs() < fives;
    if 2 * rest == unit && !is_shorter {
        return None;
    }
    // Either is as likely, so there is no branch.
    let digits = [whole + i64::from(2 * rest > unit), tens][usize::from(is_shorter)];
    Some(Rational::from_decimal(digits * i64::from(sign), i32::from(is_shorter) - places))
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
    /// A float within three roundings of it, several times as quickly as the nearest one.
    #[inline(always)]
    pub(crate) fn roughly(&self) -> f64 {
        match self.as_small() {
            Some((numerator, denominator)) => numerator as f64 / denominator as f64,
            None => self.to_f64(),
        }
    }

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
