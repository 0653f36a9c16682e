//! How a solve ended.

use lp_core::{Error, Solution};

pub type Verdict = Result<Solution, Error>;

/// The optimum, or the best solution before a limit.
pub fn point(verdict: &Verdict) -> Option<&Solution> {
    match verdict {
        Ok(solution) => Some(solution),
        Err(Error::LimitReached(stop)) => stop.best(),
        Err(_) => None,
    }
}
