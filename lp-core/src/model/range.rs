//! Rust's ranges as the bounds of a variable.

use std::ops::{RangeFrom, RangeFull, RangeInclusive, RangeToInclusive};

use super::{Bounds, Relation};
use crate::number::{Flaw, Number, Scalar};

/// A range of numbers that includes its ends: `a..=b`, `a..`, `..=b` or `..`.
///
/// It is not meant to be implemented elsewhere.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the bounds of a variable",
    note = "bounds include their ends: write `a..=b`, `a..`, `..=b` or `..`"
)]
pub trait Interval {
    #[doc(hidden)]
    fn __ends(&self) -> (Scalar, Scalar);
}

const BELOW_ALL: Scalar = Scalar::Infinite { negative: true };
const ABOVE_ALL: Scalar = Scalar::Infinite { negative: false };

impl<N: Number> Interval for RangeInclusive<N> {
    fn __ends(&self) -> (Scalar, Scalar) {
        (self.start().__scalar(), self.end().__scalar())
    }
}

impl<N: Number> Interval for RangeFrom<N> {
    fn __ends(&self) -> (Scalar, Scalar) {
        (self.start.__scalar(), ABOVE_ALL)
    }
}

impl<N: Number> Interval for RangeToInclusive<N> {
    fn __ends(&self) -> (Scalar, Scalar) {
        (BELOW_ALL, self.end.__scalar())
    }
}

impl Interval for RangeFull {
    fn __ends(&self) -> (Scalar, Scalar) {
        (BELOW_ALL, ABOVE_ALL)
    }
}

impl Bounds {
    #[inline(always)]
    pub(crate) fn from_ends((lower, upper): (Scalar, Scalar)) -> Result<Self, Flaw> {
        Ok(Self { lower: lower.lower_bound()?, upper: upper.upper_bound()? })
    }

    /// The bounds of a row with one right-hand side.
    #[inline(always)]
    pub(crate) fn from_right_side(relation: Relation, side: Scalar) -> Result<Self, Flaw> {
        Ok(match relation {
            Relation::AtMost => Self { lower: None, upper: side.upper_bound()? },
            Relation::AtLeast => Self { lower: side.lower_bound()?, upper: None },
            Relation::Equal | Relation::Between => Self::fixed(side.finite()?),
        })
    }
}
