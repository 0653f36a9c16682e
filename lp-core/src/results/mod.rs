//! What a solve gives the user: a solution or an error, with its message, its report and its check.

mod constraint_value;
mod error;
mod infeasible;
mod limit_reached;
mod reading;
mod report;
pub(crate) mod rounding;
mod solution;
mod unbounded;
mod verify;
mod wording;

pub use constraint_value::{ConstraintSource, ConstraintValue};
pub use error::Error;
pub use infeasible::{Infeasible, rounding_advice};
pub use limit_reached::LimitReached;
pub(crate) use report::{Report, Shown};
pub use report::{Table, rounding_sign};
pub use solution::{Solution, Solved};
pub use unbounded::Unbounded;
pub use verify::VerifyError;
pub(crate) use wording::Mend;
