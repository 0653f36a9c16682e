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
//! - [`lp!`] writes a model, from literals or over Rust data. Mistakes in it are compile errors.
//!   It also adds a part to a model that exists.
//! - [`lp_const!`] has the compiler solve a model of literals.
//! - [`Model`] builds, reads and writes the same models without a macro.
//! - [`Rational`] is the exact number that every answer is made of.
//! - [`Options`] sets the method and the limits, and [`Error`] says why there is no solution.
//! - A [`Certificate`] proves a verdict to [`Model::verify`]. That trusts no simplex method or
//!   search, but it does trust the lowering of functions, logic and a tolerance to linear rows.

pub use lp_core::{
    BigRational, Certificate, Change, Comparison, Conflict, Constraint, ConstraintValue, Error,
    Expression, Family, FamilyKey, Format, Infeasible, Interval, InvalidModel, Limit, LimitReached,
    Loaded, Method, Model, NotFiniteError, Number, Options, ParseRationalError, Pivot, PivotError,
    Point, Progress, Rational, ReadError, ReadWarning, Sensitivity, Solution, Solved, StableRange,
    Stage, Tableau, Unbounded, Variable, VerifyError, WriteError, Written,
};

/// A linear program, written as on paper. It evaluates to a problem that can be solved or, after
/// `extend`, to the handles of a part.
///
#[doc = include_str!("../docs/language.md")]
#[macro_export]
macro_rules! lp {
    ($($model:tt)*) => {
        $crate::__private::lp! { $crate $($model)* }
    };
}

/// A linear program of literals, solved by the compiler. It evaluates to the solution.
///
/// The language is that of [`lp!`], whose page gives the limits. An infeasible or unbounded model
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

/// Runs the Rust examples of the manual as tests. `docs/language.md` runs as the page of `lp!`.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../docs/files.md")]
    struct Files;
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[doc = include_str!("../docs/solving.md")]
    struct Solving;
    #[doc = include_str!("../docs/integers.md")]
    struct Integers;
    #[doc = include_str!("../docs/explaining.md")]
    struct Explaining;
    #[doc = include_str!("../docs/recipes.md")]
    struct Recipes;
    #[doc = include_str!("../docs/parts.md")]
    struct Parts;
    #[doc = include_str!("../docs/floats.md")]
    struct Floats;
    #[doc = include_str!("../docs/web.md")]
    struct Web;
    #[doc = include_str!("../docs/bland.md")]
    struct Bland;
    #[doc = include_str!("../docs/from-good-lp.md")]
    struct FromGoodLp;
    #[doc = include_str!("../docs/architecture.md")]
    struct Architecture;
    #[doc = include_str!("../docs/performance.md")]
    struct Performance;
}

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
