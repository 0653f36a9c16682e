//! Reading and printing a [`Rational`].

use std::error::Error;
use std::fmt::{self, Debug, Display};
use std::str::FromStr;

use num_bigint::BigInt;

use super::Rational;
use super::decimal::times_power_of_ten;

/// A few characters must not be able to ask for gigabytes of digits.
const EXPONENT_LIMIT: i64 = 10_000;

/// A number that has reached this may have lost digits, since another would not fit a word.
const OVERFLOWED: i64 = i64::MAX / 10;

/// The error from reading text that is not a [`Rational`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseRationalError(Cause);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Cause {
    Malformed,
    ZeroDenominator,
    HugeExponent,
}

impl ParseRationalError {
    /// Whether the text is no number at all, rather than a number that is refused.
    pub(crate) fn is_malformed(&self) -> bool {
        self.0 == Cause::Malformed
    }
}

impl Display for ParseRationalError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Cause::Malformed => f.write_str("expected a number such as 12, -0.5, 1e-3 or 7/3"),
            Cause::ZeroDenominator => f.write_str("the denominator is zero"),
            Cause::HugeExponent => {
                write!(f, "the exponent is beyond the limit of ±{EXPONENT_LIMIT}")
            }
        }
    }
}

impl Error for ParseRationalError {}

/// Reads a decimal such as `-1.5e3` or a quotient of two such as `7/3`, exactly.
/// An exponent may be at most 10,000 in size.
impl FromStr for Rational {
    type Err = ParseRationalError;

    fn from_str(text: &str) -> Result<Self, ParseRationalError> {
        let text = text.as_bytes();
        let value =
            decimal(text).or_else(|cause| match text.iter().position(|&byte| byte == b'/') {
                None => Err(cause),
                Some(bar) => {
                    let top = decimal(&text[..bar])?;
                    top.checked_div(&decimal(&text[bar + 1..])?).ok_or(Cause::ZeroDenominator)
                }
            });
        value.map_err(ParseRationalError)
    }
}

fn decimal(text: &[u8]) -> Result<Rational, Cause> {
    let (negative, text) = split_sign(text);
    let mut digits = 0;
    let (whole, text) = split_digits(text, &mut digits);
    let (fraction, text) = match text {
        [b'.', text @ ..] => split_digits(text, &mut digits),
        _ => (&[][..], text),
    };
    if whole.is_empty() && fraction.is_empty() {
        return Err(Cause::Malformed);
    }
    let exponent = match text {
        [] => 0,
        [b'e' | b'E', text @ ..] => exponent(text)?,
        _ => return Err(Cause::Malformed),
    };
    let exponent =
        i32::try_from(exponent - fraction.len() as i64).map_err(|_| Cause::HugeExponent)?;
    let magnitude = if digits < OVERFLOWED {
        Rational::from_decimal(digits, exponent)
    } else {
        let digits = BigInt::parse_bytes(&[whole, fraction].concat(), 10);
        times_power_of_ten(digits.ok_or(Cause::Malformed)?, exponent)
    };
    Ok(if negative { -magnitude } else { magnitude })
}

fn exponent(text: &[u8]) -> Result<i64, Cause> {
    let (negative, text) = split_sign(text);
    let mut size = 0;
    match split_digits(text, &mut size) {
        ([_, ..], []) if size > EXPONENT_LIMIT => Err(Cause::HugeExponent),
        ([_, ..], []) => Ok(if negative { -size } else { size }),
        _ => Err(Cause::Malformed),
    }
}

fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [sign @ (b'+' | b'-'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
}

/// Splits off the leading digits, and writes them after those of `number`.
#[inline]
fn split_digits<'a>(text: &'a [u8], number: &mut i64) -> (&'a [u8], &'a [u8]) {
    let mut count = 0;
    while count < text.len() && text[count].is_ascii_digit() {
        if *number < OVERFLOWED {
            *number = 10 * *number + i64::from(text[count] - b'0');
        }
        count += 1;
    }
    text.split_at(count)
}

/// Prints `7/3`, or with a precision such as `{:.2}` a decimal, rounded with ties to even.
impl Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let magnitude = match (f.precision(), self.as_small()) {
            (Some(places), _) => self.unsigned_decimal(places),
            (None, Some((numerator, 1))) => return Display::fmt(&numerator, f),
            (None, Some((numerator, denominator))) => format!("{}/{denominator}", numerator.abs()),
            (None, None) if self.is_integer() => self.as_big().numer().magnitude().to_string(),
            (None, None) => {
                let big = self.as_big();
                format!("{}/{}", big.numer().magnitude(), big.denom())
            }
        };
        f.pad_integral(!self.is_negative(), "", &magnitude)
    }
}

impl Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
