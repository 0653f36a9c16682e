//! Exact numbers. Everything else in the crate builds on this module, and it knows nothing else.

mod arithmetic;
mod comparison;
mod decimal;
mod euclid;
mod float;
mod integers;
mod limbs;
mod nearest;
mod rational;
mod scalar;
mod scaled;
mod shared_factor;
mod sum;
mod text;
pub(crate) mod wrapping;

pub(crate) use euclid::{gcd, gcd_word, growths, hidden_denominator, lcm};
pub use float::NotFiniteError;
pub use integers::ToIntegerError;
pub(crate) use limbs::{Accumulator, is_negative, negate, take_value};
pub use rational::{Digits, Rational, Repr};
pub use scalar::{Flaw, Number, Scalar};
pub(crate) use scaled::ScaledVector;
pub(crate) use sum::ProductSum;
pub use text::ParseRationalError;
