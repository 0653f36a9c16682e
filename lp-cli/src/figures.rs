//! Exact numbers at a length that a person can read.

use lp_core::{BigRational, Rational};
use num_bigint::BigInt;

/// Prints numbers, and remembers whether any lost digits.
#[derive(Default)]
pub struct Figures {
    pub has_rounded: bool,
}

impl Figures {
    const DIGITS: usize = 10;

    /// The fraction if it is short, and otherwise a decimal.
    pub fn short(&mut self, value: &Rational) -> String {
        fraction(value, 64).unwrap_or_else(|| self.decimal(value))
    }

    /// The fraction if it fits a line, and a decimal too unless it is whole.
    pub fn with_decimal(&mut self, value: &Rational) -> String {
        match fraction(value, 200) {
            Some(whole) if value.is_integer() => whole,
            Some(fraction) => format!("{fraction} ({})", self.decimal(value)),
            None => self.decimal(value),
        }
    }

    /// Ten digits, marked if they are not all.
    pub fn decimal(&mut self, value: &Rational) -> String {
        // A float has too small a range for some exact values, so take out powers of ten first.
        let (mut scaled, mut shift) = (value.clone(), 0);
        while !scaled.is_zero() && !scaled.to_f64().is_normal() {
            let step = Rational::from(BigInt::from(10).pow(300));
            (scaled, shift) = match scaled.to_f64().is_finite() {
                true => (scaled * &step, shift - 300),
                false => (scaled / &step, shift + 300),
            };
        }
        let rounded = format!("{:.*e}", Self::DIGITS - 1, scaled.to_f64());
        let (digits, exponent) = rounded.split_once('e').expect("this format has an exponent");
        let exponent = exponent.parse::<i64>().expect("an exponent is a number") + shift;
        let text = match (exponent, rounded.parse::<f64>()) {
            (-5..10, Ok(float)) => float.to_string(),
            _ => format!("{}e{exponent}", digits.trim_end_matches('0').trim_end_matches('.')),
        };
        if text.parse::<Rational>().is_ok_and(|shown| shown == *value) {
            return text;
        }
        self.has_rounded = true;
        format!("~{text}")
    }
}

/// The exact value, if its numerator and denominator take no more than `bits` together.
fn fraction(value: &Rational, bits: u64) -> Option<String> {
    let big = BigRational::from(value);
    (big.numer().bits() + big.denom().bits() <= bits).then(|| value.to_string())
}
