//! Solving a [`Model`](crate::Model): choosing the engines, and wrapping what they find for the user.

mod error;
mod give_back;
mod guess;
mod noise;
mod options;
mod ranked;
mod reading;
mod report;
mod rounding;
mod route;
mod run;
mod solution;
mod subject;
mod tolerant;
mod verdict;
mod verify;

pub(crate) use error::Mend;
pub use error::{
    Error, Infeasible, LimitReached, Unbounded, rounding_advice, settle_mending_tolerance,
};
pub use options::{Method, Options};
pub use report::Table;
pub(crate) use report::{Report, Shown};
pub(crate) use route::{Route, Search, Start, values_and_duals};
pub(crate) use run::{SEARCH, best_within};
pub use solution::{ConstraintSource, ConstraintValue, Solution, Solved};
pub use verify::VerifyError;
