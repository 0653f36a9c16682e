//! The numbers that an expansion hands to the builder.

use crate::number::{Number, Rational, Scalar};

pub(super) const ZERO: Scalar = Scalar::Finite(Rational::ZERO);

/// A Rust value as a number of the model.
#[inline]
pub fn number<N: Number + ?Sized>(value: &N) -> Scalar {
    value.__scalar()
}

#[diagnostic::do_not_recommend]
impl Number for bool {
    #[inline]
    fn __scalar(&self) -> Scalar {
        fraction(i64::from(*self), 1)
    }
}

/// A literal that the macro has put in lowest terms.
#[inline]
pub fn fraction(numerator: i64, denominator: i64) -> Scalar {
    Scalar::Finite(Rational::small(numerator, denominator))
}

/// The open end of a range.
#[inline]
pub fn infinity(negative: bool) -> Scalar {
    Scalar::Infinite { negative }
}
