//! The report of how a written file differs from its model.

use std::fmt::{self, Display};

use crate::format::fault::Quoted;
use crate::number::Rational;

/// One way in which a written file differs from its model, or may trouble another solver.
///
/// Only [`Change::Rounded`] and [`Change::Omitted`] can move the optimum. Names are the model's unless said otherwise.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Change {
    /// A number has no decimal that fits the file.
    #[non_exhaustive]
    Rounded {
        /// What the number belongs to, in words.
        place: String,
        /// The number.
        exact: Rational,
        /// What stands in the file.
        written: String,
    },
    /// A name was not legal in the format, or not unique.
    #[non_exhaustive]
    Renamed {
        /// The name in the model.
        from: String,
        /// The name in the file.
        to: String,
    },
    /// A constraint was multiplied to keep its numbers exact, which divides its dual value.
    #[non_exhaustive]
    Scaled {
        /// The constraint.
        constraint: String,
        /// What it was multiplied by.
        factor: Rational,
    },
    /// Part of the model was put another way that means the same, such as a range as two rows.
    #[non_exhaustive]
    Restated {
        /// What was done, as a sentence.
        description: String,
    },
    /// The format cannot hold part of the model, such as a tolerance or a later objective.
    #[non_exhaustive]
    Omitted {
        /// What was left out, as a sentence.
        description: String,
    },
    /// The file is right, but a well-known solver cannot read it.
    #[non_exhaustive]
    Unportable {
        /// Which solver and why, as a sentence.
        description: String,
    },
}

impl Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rounded { place, exact, written } => {
                write!(f, "in {place}, {} is rounded to {written}", Quoted(&exact.to_string()))
            }
            Self::Renamed { from, to } => write!(f, "{} is written as `{to}`", Quoted(from)),
            Self::Scaled { constraint, factor } => {
                write!(f, "{} is multiplied by {factor} to stay exact", Quoted(constraint))
            }
            Self::Restated { description }
            | Self::Omitted { description }
            | Self::Unportable { description } => f.write_str(description),
        }
    }
}
