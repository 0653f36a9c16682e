//! How a solve ended, with all that the report and the JSON say about it.

use lp_core::{Error, Model, Rational, Solution};

use crate::arguments::Solve;
use crate::deadline::Deadline;
use crate::explain::Explanation;

pub struct Answer<'a> {
    pub arguments: &'a Solve,
    pub model: &'a Model,
    pub deadline: &'a Deadline,
    pub status: &'static str,
    pub verdict: Result<Solution, Error>,
    pub runners_up: Vec<Solution>,
    pub explanation: Explanation,
}

impl Answer<'_> {
    /// The optimum, or the best solution before a limit.
    pub fn point(&self) -> Option<&Solution> {
        match &self.verdict {
            Ok(solution) => Some(solution),
            Err(Error::LimitReached(stop)) => stop.best(),
            Err(_) => None,
        }
    }

    /// Whether a variable with this value, or a constraint with this dual, is listed.
    pub fn shows(&self, number: &Rational) -> bool {
        !(self.arguments.non_zeros && number.is_zero())
    }
}
