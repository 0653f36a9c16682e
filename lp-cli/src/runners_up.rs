//! The solutions after the best, for `--solutions`.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use lp_core::{Error, Limit, Model, Options, Solution};

use crate::deadline::Deadline;

#[derive(Default)]
pub struct RunnersUp {
    pub found: Vec<Solution>,
    /// Why there are fewer than were asked for, unless the model has no more.
    pub limit: Option<Limit>,
}

/// The verdict, and the rest of the best `count` solutions.
pub fn solve(
    model: &Model,
    count: u64,
    options: Options,
    deadline: &Deadline,
) -> (Result<Solution, Error>, RunnersUp) {
    let is_late = Arc::new(AtomicBool::new(false));
    let mut solutions = model.solutions_with(&options.cancel_on(Arc::clone(&is_late)));
    let (verdict, mut rest) =
        (solutions.next().expect("there is a solution or an error"), RunnersUp::default());
    // The options' own time limit would begin anew with each solution.
    deadline.signal(is_late);
    for (_, item) in (1..count).zip(solutions) {
        match item {
            Ok(solution) => rest.found.push(solution),
            Err(Error::LimitReached(stop)) if stop.limit() == Limit::Cancelled => {
                rest.limit = Some(Limit::Time)
            }
            Err(Error::LimitReached(stop)) => rest.limit = Some(stop.limit()),
            Err(error) => return (Err(error), rest),
        }
    }
    (verdict, rest)
}
