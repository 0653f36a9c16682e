//! The ways a solve can end without an optimal solution.

use std::fmt::{self, Debug, Display};

use super::infeasible::Infeasible;
use super::limit_reached::LimitReached;
use super::unbounded::Unbounded;
use crate::model::InvalidModel;

/// Why a solve gave no optimal solution.
///
/// `Debug` prints the same sentence as `Display`, since that is what `unwrap` and `main` show.
///
/// ```
/// # use lp_core::{Error, Model};
/// let mut model = Model::new();
/// let x = model.add_variable("x", 0..);
/// model.maximize(x);
/// assert!(matches!(model.solve(), Err(Error::Unbounded(_))));
///
/// model.add_constraint("cap", x.at_most(-1));
/// match model.solve() {
///     Ok(solution) => println!("{solution}"),
///     Err(Error::Infeasible(infeasible)) => println!("{}", infeasible.conflict()),
///     Err(other) => return Err(other),
/// }
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub enum Error {
    /// No point satisfies every constraint.
    Infeasible(Infeasible),
    /// The objective can be improved without end.
    Unbounded(Unbounded),
    /// The model's data holds a mistake.
    InvalidModel(InvalidModel),
    /// A limit or a cancellation came first.
    LimitReached(LimitReached),
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Infeasible(cause) => Display::fmt(cause, f),
            Self::Unbounded(cause) => Display::fmt(cause, f),
            Self::InvalidModel(cause) => Display::fmt(cause, f),
            Self::LimitReached(cause) => Display::fmt(cause, f),
        }
    }
}

macro_rules! readable_errors {
    ($($error:ty),*) => {$(
        impl Debug for $error {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                Display::fmt(self, f)
            }
        }

        impl std::error::Error for $error {}
    )*};
}

readable_errors!(Error, Infeasible, Unbounded, LimitReached);

impl From<InvalidModel> for Error {
    fn from(cause: InvalidModel) -> Self {
        Self::InvalidModel(cause)
    }
}
