//! Pieces of sentences that several messages share.

use std::fmt::{self, Display};

use crate::model::Figure;
use crate::number::Rational;

/// Writes the first few items as a list in a sentence.
pub(super) fn write_list(
    f: &mut fmt::Formatter<'_>,
    items: impl ExactSizeIterator<Item = String>,
) -> fmt::Result {
    const SHOWN: usize = 6;
    let count = items.len();
    for (index, item) in items.take(SHOWN).enumerate() {
        let separator = match index {
            0 => "",
            _ if index + 1 == count => " and ",
            _ => ", ",
        };
        write!(f, "{separator}{item}")?;
    }
    if count > SHOWN { write!(f, " and {} more", count - SHOWN) } else { Ok(()) }
}

/// The advice to state a tolerance.
pub(crate) struct Mend<'a>(pub(crate) &'a Rational);

impl Display for Mend<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let size = self.0.to_f64();
        write!(
            f,
            "add `tolerance {size:e};` to the model, or use `set_tolerance` or `--tolerance {size:e}`"
        )
    }
}

pub(super) fn objective_name(stage: usize) -> String {
    if stage == 0 { "the objective".to_owned() } else { format!("objective number {}", stage + 1) }
}

/// A whole number or a short decimal as it is, and any other number rounded to a decimal.
pub(super) fn decimal(value: &Rational) -> String {
    const LONGEST_EXACT: usize = 20;
    let exact = Figure(value).to_string();
    if exact.len() <= LONGEST_EXACT && !exact.contains('/') {
        exact
    } else {
        format!("about {}", rounded(value))
    }
}

/// The nearest float, with an exponent where it would otherwise take many zeros.
pub(super) fn rounded(value: &Rational) -> String {
    let nearest = value.to_f64();
    if nearest == 0.0 || (1e-7..1e21).contains(&nearest.abs()) {
        nearest.to_string()
    } else {
        format!("{nearest:e}")
    }
}
