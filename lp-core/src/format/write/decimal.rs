//! Fractions as the decimals that a file can hold.

use num_bigint::BigInt;
use num_traits::One;

use crate::format::literal::{OTHERS_INFINITY_EXPONENT, is_infinite_to_others};
use crate::number::{Rational, lcm};

/// Enough for a rounded number to give the nearest `f64`, or the one next to it.
const ROUNDED_DIGITS: usize = 17;
/// About 200 digits: GLPK reads no number of more than 255 characters.
const FACTOR_BITS: u64 = 660;

/// `digits * 10^exponent`, where the digits do not end in 0 unless they are 0.
struct Decimal {
    is_negative: bool,
    digits: String,
    exponent: i64,
}

/// The value in at most `width` characters, if it has so short a decimal.
pub(super) fn exact(value: &Rational, width: usize) -> Option<String> {
    if let Some(whole) = value.to_i64().filter(|whole| whole.unsigned_abs() < 1_000_000) {
        return Some(whole.to_string());
    }
    Decimal::with_places(value, value.decimal_places()? as i64).within(width)
}

/// The value to as many digits as are useful and fit in `width` characters.
pub(super) fn rounded(value: &Rational, width: usize) -> Option<String> {
    let big = value.as_big();
    let length = |number: &BigInt| number.magnitude().to_string().len() as i64;
    let estimate = length(big.numer()) - length(big.denom());
    let whole_digits = estimate + i64::from(value.abs() >= power_of_ten(estimate));
    let mut precisions = (1..=ROUNDED_DIGITS.min(width) as i64).rev();
    precisions.find_map(|digits| Decimal::with_places(value, digits - whole_digits).within(width))
}

fn power_of_ten(exponent: i64) -> Rational {
    let power = Rational::from(BigInt::from(10).pow(exponent.unsigned_abs() as u32));
    if exponent < 0 { power.reciprocal() } else { power }
}

impl Decimal {
    fn with_places(value: &Rational, places: i64) -> Self {
        let mut digits = (value * power_of_ten(places)).unsigned_decimal(0);
        let length = digits.trim_end_matches('0').len().max(1);
        let exponent = (digits.len() - length) as i64 - places;
        digits.truncate(length);
        Self { is_negative: value.is_negative(), digits, exponent }
    }

    fn within(&self, width: usize) -> Option<String> {
        let Self { digits, exponent, .. } = self;
        let sign = if self.is_negative { "-" } else { "" };
        let point = digits.len() as i64 + exponent;
        let zeros = |count: i64| "0".repeat(count as usize);
        let plain = match (*exponent, point) {
            (10.., _) | (_, ..-4) => None,
            (0.., _) => Some(format!("{sign}{digits}{}", zeros(*exponent))),
            (_, ..=0) => Some(format!("{sign}0.{}{digits}", zeros(-point))),
            _ => Some(format!("{sign}{}.{}", &digits[..point as usize], &digits[point as usize..])),
        };
        // A narrow field may have room for the digits but not for the 0 before the point.
        let bare = |text: String| match text.len() > width && point <= 0 {
            true => text.replacen("0.", ".", 1),
            false => text,
        };
        plain.map(bare).filter(|text| text.len() <= width).or_else(|| {
            let (first, rest) = digits.split_at(1);
            let dot = if rest.is_empty() { "" } else { "." };
            let text = format!("{sign}{first}{dot}{rest}e{}", point - 1);
            // Parsing holds the exponent to the reader's limit.
            (text.len() <= width && text.parse::<Rational>().is_ok()).then_some(text)
        })
    }
}

/// A factor that turns a row's numbers into decimals and keeps its `sides` from meaning infinity.
pub(super) fn row_factor(
    coefficients: &mut dyn Iterator<Item = &Rational>,
    sides: &[&Rational],
) -> Rational {
    let mut multiple = BigInt::one();
    let mut include = |value: &Rational| {
        if !value.is_integer() && multiple.bits() <= FACTOR_BITS {
            multiple = lcm(&multiple, &value.split_denominator().1);
        }
    };
    coefficients.for_each(&mut include);
    sides.iter().copied().for_each(include);
    let mut factor = match multiple.bits() {
        ..=20 => multiple.into(),
        // Floating-point solvers refuse huge coefficients, and moving the point loses nothing.
        21..=FACTOR_BITS => {
            power_of_ten(1 - multiple.to_string().len() as i64) * Rational::from(multiple)
        }
        _ => Rational::ONE,
    };
    // The sum also bounds the width of a range, and doubling it leaves room for rounding.
    let size = sides.iter().map(|side| side.abs()).sum::<Rational>() * &factor * 2;
    if is_infinite_to_others(&size) {
        let digits = size.floor().to_string().len() as i64;
        factor *= power_of_ten(i64::from(OTHERS_INFINITY_EXPONENT) - digits);
    }
    factor
}
