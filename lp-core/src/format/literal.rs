//! Numbers as model files spell them.

use std::cmp::Ordering;

use super::fault::{Fault, Parsed, Quoted};
use crate::model::{Bounds, Relation};
use crate::number::Rational;

/// Converting digits takes quadratic time, so reading is linear only while they are limited.
pub(super) const LENGTH_LIMIT: usize = 10_000;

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

/// Whether a bound of this size stands for none.
pub(super) fn means_infinity(value: &Rational) -> bool {
    value.as_small().is_none() && value.abs() >= 10_i128.pow(30)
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
        Ok(if means_infinity(&value) { Self::Infinite(value.sign()) } else { Self::Finite(value) })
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
