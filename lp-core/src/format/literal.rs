//! Numbers as model files spell them.

use std::cmp::Ordering;

use super::fault::{Fault, Parsed, Quoted};
use crate::model::{Bounds, Relation};
use crate::number::Rational;

/// Converting digits takes quadratic time, so reading is linear only while they are limited.
pub(super) const LENGTH_LIMIT: usize = 10_000;

/// A bound of ten to this power stands for none.
const INFINITY_EXPONENT: u32 = 30;
/// CPLEX, Gurobi, SCIP and HiGHS draw that line here.
pub(super) const OTHERS_INFINITY_EXPONENT: u32 = 20;

/// Counts the digits that a file's exponents ask for, since six characters can ask for 10,000.
#[derive(Default)]
pub(super) struct ExponentBudget {
    digits: u32,
}

impl ExponentBudget {
    /// An exponent up to this costs nothing, which covers every `f64`.
    const FREE: u32 = 400;
    /// About 4 MB, and a tenth of a second.
    const DIGITS: u32 = 10_000_000;

    /// Charges for a number as it is spelt. The error is a cause.
    pub(super) fn spend(&mut self, word: &str) -> Result<(), &'static str> {
        let mut exponent: Option<u32> = None;
        for byte in word.bytes().chain([b'/']) {
            match (byte, exponent) {
                (b'e' | b'E' | b'd' | b'D', _) => exponent = Some(0),
                (b'0'..=b'9', Some(size)) => {
                    exponent = Some(size.saturating_mul(10).saturating_add(u32::from(byte - b'0')));
                }
                (b'/', Some(size)) => {
                    self.digits =
                        self.digits.saturating_add(if size > Self::FREE { size } else { 0 });
                    exponent = None;
                }
                _ => {}
            }
        }
        if self.digits > Self::DIGITS {
            return Err(
                "the file's exponents beyond ±400 add up to more than the limit of 10,000,000",
            );
        }
        Ok(())
    }
}

/// A bound or a right-hand side.
#[derive(Clone, PartialEq)]
pub(super) enum Side {
    Finite(Rational),
    /// `Greater` for plus infinity, `Less` for minus infinity.
    Infinite(Ordering),
}

pub(super) fn is_infinity(word: &str) -> bool {
    word.eq_ignore_ascii_case("inf") || word.eq_ignore_ascii_case("infinity")
}

pub(super) fn is_infinite_to_others(value: &Rational) -> bool {
    reaches_power_of_ten(value, OTHERS_INFINITY_EXPONENT)
}

/// For an exponent so large that no fraction of machine words reaches it.
fn reaches_power_of_ten(value: &Rational, exponent: u32) -> bool {
    value.as_small().is_none() && value.abs() >= 10_i128.pow(exponent)
}

/// A decimal or a fraction, exactly.
pub(super) fn finite(word: &str) -> Parsed<'_, Rational> {
    if word.len() > LENGTH_LIMIT {
        let cause = format!("a number is longer than the limit of {LENGTH_LIMIT} characters");
        return Err(Fault::new(word, cause));
    }
    // Fortran marks an exponent with a D.
    let parsed = word.parse::<Rational>().or_else(|_| word.replace(['d', 'D'], "e").parse());
    parsed.map_err(|error| {
        if !error.is_malformed() {
            return Fault::new(word, format!("in {}, {error}", Quoted(word)));
        }
        let is_comma_decimal = word.replace(',', ".").parse::<f64>().is_ok() && word.contains(',');
        let hint = if is_comma_decimal { "; write a decimal point and no commas" } else { "" };
        Fault::new(word, format!("expected a finite number, found {}{hint}", Quoted(word)))
    })
}

impl Side {
    pub(super) fn parse(word: &str) -> Parsed<'_, Self> {
        if is_infinity(word.strip_prefix(['+', '-']).unwrap_or(word)) {
            let is_negative = word.starts_with('-');
            return Ok(Self::Infinite(if is_negative {
                Ordering::Less
            } else {
                Ordering::Greater
            }));
        }
        let value = finite(word)?;
        let is_infinite = reaches_power_of_ten(&value, INFINITY_EXPONENT);
        Ok(if is_infinite { Self::Infinite(value.sign()) } else { Self::Finite(value) })
    }

    pub(super) fn negated(self) -> Self {
        match self {
            Self::Finite(value) => Self::Finite(-value),
            Self::Infinite(direction) => Self::Infinite(direction.reverse()),
        }
    }

    /// Replaces the end or ends of `bounds` that `relation` speaks of.
    pub(super) fn bound<'a>(
        self,
        relation: Relation,
        bounds: &mut Bounds,
        place: &'a str,
    ) -> Parsed<'a> {
        match (relation, self) {
            (Relation::AtMost, Self::Finite(value)) => bounds.upper = Some(value),
            (Relation::AtLeast, Self::Finite(value)) => bounds.lower = Some(value),
            (_, Self::Finite(value)) => *bounds = Bounds::fixed(value),
            (Relation::AtMost, Self::Infinite(Ordering::Greater)) => bounds.upper = None,
            (Relation::AtLeast, Self::Infinite(Ordering::Less)) => bounds.lower = None,
            (_, Self::Infinite(_)) => {
                let cause = "no value can meet this infinite bound (1e30 or more is infinite)";
                return Err(Fault::new(place, cause));
            }
        }
        Ok(())
    }
}
