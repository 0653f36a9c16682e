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
mod sum;
mod text;

pub(crate) use euclid::{gcd, gcd_word, hidden_denominator, lcm};
pub use float::NotFiniteError;
pub use integers::ToIntegerError;
pub(crate) use limbs::Accumulator;
pub use rational::{Digits, Rational, Repr};
pub use scalar::{Flaw, Number, Scalar};
pub(crate) use scaled::ScaledVector;
pub(crate) use sum::ProductSum;
pub use text::ParseRationalError;
