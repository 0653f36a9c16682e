//! Showing the user each better solution while a solve goes on.

use std::ops::ControlFlow;

use crate::engine::Limit;
use crate::number::Rational;
use crate::results::{Error, LimitReached, Solution};

type Watcher<'a> = &'a mut dyn FnMut(&Solution) -> ControlFlow<()>;

/// A watcher, with the last solution that it was given.
pub(super) struct Watch<'a> {
    watcher: Watcher<'a>,
    /// With each of its objectives as one to minimise.
    last: Option<(Solution, Vec<Rational>)>,
    /// The stage in which the watcher asked to stop.
    stopped_in: Option<usize>,
}

impl<'a> Watch<'a> {
    pub(super) fn new(watcher: Watcher<'a>) -> Self {
        Self { watcher, last: None, stopped_in: None }
    }

    /// Passes on a solution that a stage has found, if it is better than the last. It may not be: a
    /// stage begins with the solution of the one before, and the engines judge by helpers, which
    /// need not have their functions' true values.
    pub(super) fn show(&mut self, solution: Solution, stage: usize) -> Result<(), Limit> {
        let values = solution.rank();
        // Under a tolerance, an objective that is held may slip by that much.
        let first = if solution.content().tolerance.is_zero() { 0 } else { stage };
        if self.stopped_in.is_none()
            && self.last.as_ref().is_none_or(|(_, last)| values[first..] < last[first..])
        {
            self.stopped_in = (self.watcher)(&solution).is_break().then_some(stage);
            self.last = Some((solution, values));
        }
        if self.stopped_in.is_some() { Err(Limit::Cancelled) } else { Ok(()) }
    }

    /// Shows the solution of a solve that has ended in a stage, and gives what the user is to get.
    pub(super) fn conclude(
        mut self,
        result: Result<Solution, Error>,
        stage: usize,
    ) -> Result<Solution, Error> {
        let (found, stop) = match &result {
            Ok(optimum) => (Some(optimum), None),
            Err(Error::LimitReached(stop)) => (stop.best(), Some(stop)),
            Err(_) => (None, None),
        };
        if let Some(found) = found {
            // A wish to stop is read from `stopped_in`.
            let _ = self.show(found.clone(), stage);
        }
        let Some((last, last_values)) = self.last else { return result };
        let is_last_better = found.is_some_and(|found| last_values < found.rank());
        let mut stop = match (stop, self.stopped_in) {
            (Some(stop), stopped_in) if stopped_in.is_some() || is_last_better => stop.clone(),
            // The solution that stopped the watcher has turned out to be optimal.
            (None, Some(stage)) => {
                let stage_bound = found.map(|optimum| optimum.objectives().swap_remove(stage).1);
                LimitReached { stage, stage_bound, ..LimitReached::with_nothing(Limit::Cancelled) }
            }
            _ => return result,
        };
        if let Some(stage) = self.stopped_in {
            stop.limit = Limit::Cancelled;
            if stage < stop.stage {
                (stop.stage, stop.stage_bound) =
                    (stage, Some(last.objectives().swap_remove(stage).1));
            }
        }
        let starts_with_miss = last.content().has_soft();
        Err(Error::LimitReached(LimitReached { best: Some(last), starts_with_miss, ..stop }))
    }
}
