//! The solver behind `inline-lp`: exact linear and integer programming with certificates.
//!
//! Most users depend on `inline-lp`, which re-exports this crate and adds the `lp!` macro.
//! Without the macro, start at [`Model`].

// Each module imports only from those above it.
mod audit;
mod hashing;
mod number;
mod order;

mod model;

mod noise;

mod certificate;
#[cfg(feature = "proof")]
mod vipr;

mod engine;

mod lower;

mod format;

mod tolerance;

mod optimize;

mod results;

mod solve;

mod analysis;
#[cfg(feature = "proof")]
mod prove;

#[doc(hidden)]
#[path = "inline/mod.rs"]
pub mod __private;

/// What the command line shares with the library. It is not a stable interface.
#[doc(hidden)]
pub mod __cli {
    pub use crate::analysis::complete_sensitivity;
    pub use crate::format::{replace_file, steers_direction};
    #[cfg(feature = "proof")]
    pub use crate::prove::{check_proof, proof_text, solve_and_prove};
    pub use crate::results::{Table, rounding_advice, rounding_sign};
    pub use crate::solve::settle_mending_tolerance;
}

pub use __private::{Family, FamilyKey, Problem};
pub use analysis::{Conflict, Pivot, PivotError, Sensitivity, StableRange, Stage, Tableau};
pub use certificate::Certificate;
pub use engine::{Limit, Progress};
pub use format::{Change, Format, Loaded, ReadError, ReadWarning, WriteError, Written};
pub use model::{
    Comparison, Constraint, Expression, Interval, InvalidModel, Model, Point, Variable,
};
pub use num_rational::BigRational;
pub use number::{NotFiniteError, Number, ParseRationalError, Rational, ToIntegerError};
#[cfg(feature = "proof")]
pub use prove::Proof;
pub use results::{
    ConstraintValue, Error, Infeasible, LimitReached, Solution, Solved, Unbounded, VerifyError,
};
pub use solve::{Method, Options};
#[cfg(feature = "proof")]
pub use vipr::ProofError;

#[cfg(test)]
mod seeded_tests;
