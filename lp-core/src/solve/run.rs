//! The methods that run a solve.

use std::sync::Arc;
use std::time::Duration;

use super::error::{Error, Infeasible, LimitReached, Unbounded};
use super::options::Options;
use super::route::{Route, Search, Start};
use super::solution::Solution;
use super::subject::Subject;
use super::verdict::{self, Guesses};
use super::{guess, rounding};
use crate::certificate::Certificate;
use crate::engine::integer::{self, Stopped};
use crate::engine::{Budget, Limit, Outcome};
use crate::lower::Unlowered;
use crate::model::Model;

pub(crate) const SEARCH: Option<Search> = Some(integer::solve);

impl Model {
    /// Finds an optimal solution, exactly.
    ///
    /// # Errors
    ///
    /// If the model is infeasible, unbounded or invalid, or an integer search grows too large.
    pub fn solve(&self) -> Result<Solution, Error> {
        self.solve_with(&Options::new())
    }

    /// Finds an optimal solution, exactly, within the limits of `options`.
    ///
    /// # Errors
    ///
    /// If the model is infeasible, unbounded or invalid, or a limit is reached.
    pub fn solve_with(&self, options: &Options) -> Result<Solution, Error> {
        self.solve_by(SEARCH, options)
    }

    /// The optimum or, if time runs out, the best solution found, for which
    /// [`is_optimal`](Solution::is_optimal) is false.
    ///
    /// # Errors
    ///
    /// If the model is infeasible, unbounded or invalid, or time runs out before any solution.
    pub fn solve_within(&self, limit: Duration) -> Result<Solution, Error> {
        best_within(self.solve_with(&Options::new().time_limit(limit)))
    }

    pub(crate) fn solve_by(
        &self,
        search: Option<Search>,
        options: &Options,
    ) -> Result<Solution, Error> {
        let content = &self.content;
        let program = content.checked_program()?;
        let (route, mut budget) = (options.route(search)?, Budget::new(&options.controls));
        let is_plain = content.logic.is_none() && content.tolerance.is_zero();
        // A small model takes under a microsecond, so it must not pass through the layers.
        let (subject, ending) =
            if is_plain && options.start.is_none() && options.start_values.is_empty() {
                budget.poll().map_err(stopped_by)?;
                let subject = Subject { content: Arc::clone(content), lowered: None };
                (subject, route.solve(program, Start::default(), &mut budget))
            } else {
                self.reach_verdict(route, options, &mut budget)?
            };
        let outcome = match ending {
            Ok(outcome) => outcome,
            Err(Stopped { limit, best, bound }) => {
                let best = best.map(|outcome| Solution::new(subject, *outcome, false));
                return Err(Error::LimitReached(LimitReached::new(limit, best, bound)));
            }
        };
        match outcome.certificate {
            Certificate::Optimal { .. } | Certificate::IntegerPoint { .. } => {
                Ok(Solution::new(subject, outcome, true))
            }
            Certificate::Unbounded { .. } => {
                Err(Error::Unbounded(Unbounded::new(subject, outcome.certificate)))
            }
            Certificate::Infeasible { .. }
            | Certificate::Split { .. }
            | Certificate::SearchExhausted => {
                Err(Error::Infeasible(Infeasible::new(subject, outcome, search, &options.controls)))
            }
        }
    }

    #[inline(never)]
    fn reach_verdict(
        &self,
        route: Route,
        options: &Options,
        budget: &mut Budget,
    ) -> Result<(Subject, Result<Outcome, Stopped>), Error> {
        let content = &self.content;
        let suggested = guess::checked(content, &options.start_values)?;
        let earlier =
            options.start.as_ref().map(|start| (&start.found.outcome, &start.found.subject));
        let guesses = Guesses { earlier, suggested: &suggested };
        verdict::reach(content, &content.tolerance, route, guesses, budget).map_err(|cause| {
            match cause {
                Unlowered::Invalid(fault) => fault.into(),
                Unlowered::Stopped(limit) => stopped_by(limit),
            }
        })
    }
}

fn stopped_by(limit: Limit) -> Error {
    Error::LimitReached(LimitReached::new(limit, None, None))
}

/// Takes the best solution of a solve that a limit ended, if it has one.
pub(crate) fn best_within(ending: Result<Solution, Error>) -> Result<Solution, Error> {
    match &ending {
        Err(Error::LimitReached(stop)) => stop.best().cloned().map_or(ending, Ok),
        _ => ending,
    }
}

impl Solution {
    /// Whether a tolerance of the size of the data's rounding would change the objective by more
    /// than a ten-thousandth. If so, the model needs [a tolerance](Model::set_tolerance).
    ///
    /// It solves the model again, unless none of its numbers looks rounded.
    pub fn depends_on_rounding(&self) -> bool {
        self.depends_on_rounding_with(&Options::new()).unwrap_or(false)
    }

    /// As [`Self::depends_on_rounding`], within the limits of `options`.
    ///
    /// # Errors
    ///
    /// If a limit is reached, or the options are invalid.
    pub fn depends_on_rounding_with(&self, options: &Options) -> Result<bool, Error> {
        let (found, mut budget) = (&self.found, Budget::new(&options.controls));
        // A gap would end the second solve short of the objective that is to be compared.
        let route = Route { gap: None, ..options.route(SEARCH)? };
        rounding::changes_objective(&found.subject, &found.outcome, route, &mut budget)
            .map_err(stopped_by)
    }
}
