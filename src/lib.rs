//! Linear programs written inline, checked while compiling, and solved exactly.
//!
//! ```
//! use inline_lp::lp;
//!
//! let problem = lp! {
//!     maximize 3x + 5y;
//!     subject to
//!         plant1: x <= 4;
//!         plant2: 2y <= 12;
//!         plant3: 3x + 2y <= 18;
//! };
//! let s = problem.solve()?;
//! assert_eq!(s.objective(), 36);
//! assert_eq!(s.x, 2);
//! assert_eq!(s.plant2.dual().to_string(), "3/2");
//! problem.model().verify(s.certificate())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! - The [manual] has a page for each topic.
//! - [`lp!`] writes a model, from literals or over Rust data. Mistakes in it are compile errors.
//!   It evaluates to a [`Problem`], or adds a part to a model that exists.
//! - [`lp_const!`] has the compiler solve a model of literals.
//! - [`Model`] builds, reads and writes the same models without a macro.
//! - [`Rational`] is the exact number that every answer is made of.
//! - [`Options`] sets the method and the limits, and [`Error`] says why there is no solution.
//! - A [`Certificate`] proves a verdict to [`Model::verify`]. That trusts no simplex method or
//!   search, but it does trust the lowering of functions, logic and a tolerance to linear rows.

pub mod manual;

pub use lp_core::{
    BigRational, Certificate, Change, Comparison, Conflict, Constraint, ConstraintValue, Error,
    Expression, FamilyKey, Format, Infeasible, Interval, InvalidModel, Limit, LimitReached, Loaded,
    Method, Model, NotFiniteError, Number, Options, ParseRationalError, Pivot, PivotError, Point,
    Progress, Rational, ReadError, ReadWarning, Sensitivity, Solution, Solved, StableRange, Stage,
    Tableau, ToIntegerError, Unbounded, Variable, VerifyError, WriteError, Written,
};
#[cfg(feature = "proof")]
pub use lp_core::{Proof, ProofError};

// These examples need `lp!`, so they stand here. rustdoc puts each type's own text after them.

/// What [`lp!`] evaluates to: a model whose solutions have a field for each of its names.
///
/// ```
/// use inline_lp::lp;
///
/// let mut problem = lp! {
///     maximize 3x + 5y;
///     subject to x <= 4; y <= 6; wood: 3x + 2y <= 18;
/// };
/// let s = problem.solve()?;
/// assert_eq!([s.objective(), s.x, s.y], [36, 2, 6]);
///
/// // Handles have the same fields, and serve to change the model.
/// let handles = problem.handles();
/// problem.model_mut().set_rhs(handles.wood, 24)?;
/// assert_eq!(problem.solve()?.x, 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// The manual lists [all that a solution has](manual::language#the-problem-and-its-solution).
///
/// # The type parameter
///
pub use lp_core::Problem;

/// A value for each key of a family, in the order of its declaration.
///
/// ```
/// use inline_lp::{Family, lp};
///
/// let shops = ["north", "south"];
/// let problem = lp! {
///     var sell[shop in shops, day in 0..2_usize] in 0..=day + 1;
///     maximize sum(sell);
/// };
/// let sell: Family<(&str, usize)> = problem.solve()?.sell;
/// assert_eq!(sell[("north", 1)], 2);
/// assert_eq!(sell.get(&("east", 0)), None);
/// for ((shop, day), amount) in &sell {
///     println!("{shop} sells {amount} on day {day}");
/// }
/// # Ok::<(), inline_lp::Error>(())
/// ```
///
/// The manual says [how items become keys](manual::language#families).
///
/// # The type parameters
///
pub use lp_core::Family;

/// A linear program, written as on paper. It evaluates to a [`Problem`] or, after `extend`, to the
/// handles of a [part](manual::parts).
///
/// ```
/// use inline_lp::lp;
///
/// let (gain, weight) = ([8, 11, 6, 4], [5, 7, 4, 3]);
/// let problem = lp! {
///     var take[i in 0..4]: binary;
///     maximize sum(gain[i] * take[i] for i in 0..4);
///     subject to
///         load: sum(weight[i] * take[i] for i in 0..4) <= 14;
///         take[0] => !take[1];
/// };
/// let s = problem.solve()?;
/// assert_eq!([s.objective(), s.load.slack()], [21, 0]);
/// # Ok::<(), inline_lp::Error>(())
/// ```
///
/// The manual describes [the whole language](manual::language):
/// [variables](manual::language#variables),
/// [constraints](manual::language#expressions-and-constraints),
/// [functions and logic](manual::logic),
/// [Rust values](manual::language#rust-values), [families](manual::language#families) and
/// [the mistakes that it catches](manual::language#mistakes).
#[macro_export]
macro_rules! lp {
    ($($model:tt)*) => {
        $crate::__private::lp! { $crate $($model)* }
    };
}

/// A linear program of literals, solved by the compiler. It evaluates to the solution.
///
/// The language is that of [`lp!`], with [some limits](manual::language#solving-while-compiling).
/// An infeasible or unbounded model
/// is a compile error, and no solver runs when the program does.
///
/// ```
/// use inline_lp::{Rational, lp_const};
///
/// const CHAIRS: Rational = lp_const! {
///     maximize 3 chairs + 5 tables;
///     subject to
///         2 tables <= 12;
///         3 chairs + 2 tables <= 19;
/// }
/// .chairs;
/// assert_eq!(CHAIRS.to_string(), "7/3");
/// ```
#[macro_export]
macro_rules! lp_const {
    ($($model:tt)*) => {
        $crate::__private::lp_const! { $crate $($model)* }
    };
}

/// What the macros' expansions use. It is no part of the interface.
#[doc(hidden)]
pub mod __private {
    pub use lp_core::__private::*;
    pub use lp_macros::{lp, lp_const};
}

/// Runs the examples of the README as tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

/// The expansion suits edition 2021, where `gen` is no keyword, under a strict set of lints.
///
/// ```edition2021
/// #![forbid(warnings, unused)]
/// fn main() {
///     let gen = inline_lp::lp! { var gen[k in &["a"]] in 0..=2; maximize gen["a"] };
///     assert_eq!(gen.solve().unwrap().gen["a"], inline_lp::lp_const! { gen == 2 }.gen);
/// }
/// ```
#[cfg(doctest)]
struct OlderEdition;
