//! The methods that run a solve.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use super::options::Options;
use super::watch::Watch;
use crate::certificate::Certificate;
use crate::engine::{Budget, Limit, Outcome, Search, Solvers, Start, integer};
use crate::lower::LowerError;
use crate::model::Model;
use crate::number::Rational;
use crate::optimize::{Subject, Unfinished, optimize, start_at_values, start_from};
use crate::results::{Error, Infeasible, LimitReached, Solution, Unbounded, rounding};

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

    /// As [`Self::solve_with`], and gives `watcher` each better solution as soon as it is found.
    ///
    /// Each has been checked against the model. If the watcher returns `Break`, the solve ends with
    /// [`Limit::Cancelled`], and that solution is its [`best`](LimitReached::best). A continuous
    /// model has only its optimum to show.
    ///
    /// ```
    /// # use lp_core::{Model, Options};
    /// # use std::ops::ControlFlow;
    /// let mut model = Model::new();
    /// let (x, y) = (model.add_integer("x", 0..), model.add_integer("y", 0..));
    /// model.maximize(5 * x + 8 * y);
    /// model.add_constraint("weight", (4 * x + 7 * y).at_most(30));
    ///
    /// let mut seen = Vec::new();
    /// let optimum = model.solve_watching(&Options::new(), |solution| {
    ///     seen.push(solution.objective());
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(optimum.objective(), 36);
    /// assert!(seen.is_sorted() && seen.last() == Some(&optimum.objective()));
    /// # Ok::<(), lp_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the model is infeasible, unbounded or invalid, a limit is reached, or the watcher stops it.
    pub fn solve_watching(
        &self,
        options: &Options,
        mut watcher: impl FnMut(&Solution) -> ControlFlow<()>,
    ) -> Result<Solution, Error> {
        self.watch_by(SEARCH, options, &mut watcher)
    }

    pub(crate) fn solve_by(
        &self,
        search: Option<Search>,
        options: &Options,
    ) -> Result<Solution, Error> {
        let content = &self.content;
        let program = content.checked_program()?;
        let (solvers, mut budget) = (options.solvers(search)?, Budget::new(&options.controls));
        let is_plain = content.logic.is_none() && content.tolerance.is_zero();
        // A small model takes under a microsecond, so it must not pass through the layers.
        let (subject, ending) = if is_plain
            && options.start.is_none()
            && options.start_values.is_empty()
        {
            budget.poll().map_err(stopped_by)?;
            let subject = Subject { content: Arc::clone(content), lowered: None };
            (
                subject,
                solvers.solve(program, &Start::default(), &mut budget).map_err(Unfinished::from),
            )
        } else {
            let (subject, start) = self.prepare(options, &mut budget)?;
            let ending = optimize(&subject, solvers, &start, &mut budget);
            (subject, ending)
        };
        budget.report_end();
        self.result(subject, ending, search, options)
    }

    pub(crate) fn watch_by(
        &self,
        search: Option<Search>,
        options: &Options,
        watcher: &mut dyn FnMut(&Solution) -> ControlFlow<()>,
    ) -> Result<Solution, Error> {
        self.content.checked_program()?;
        let (solvers, mut budget) = (options.solvers(search)?, Budget::new(&options.controls));
        let (subject, start) = self.prepare(options, &mut budget)?;
        let watch = RefCell::new(Watch::new(watcher));
        let show = |found: &Outcome, budget: &Budget| {
            let solution = Solution::new(subject.clone(), found.clone(), false, self.stamp);
            watch.borrow_mut().show(solution, budget.progress.stage)
        };
        let ending = optimize(
            &subject,
            Solvers { on_solution: Some(&show), ..solvers },
            &start,
            &mut budget,
        );
        budget.report_end();
        watch
            .into_inner()
            .conclude(self.result(subject, ending, search, options), budget.progress.stage)
    }

    /// Lowers the model, and matches the start to it.
    #[inline(never)]
    fn prepare(&self, options: &Options, budget: &mut Budget) -> Result<(Subject, Start), Error> {
        let subject =
            Subject::new(&self.content, &self.content.tolerance, budget).map_err(not_lowered)?;
        let mut start = Start::default();
        if let Some(earlier) = &options.start {
            start = start_from(&subject, (&earlier.found.subject, &earlier.found.outcome), budget)
                .map_err(stopped_by)?;
        }
        if !options.start_values.is_empty() {
            start.assignments.insert(0, start_at_values(&subject, &options.start_values)?);
        }
        Ok((subject, start))
    }

    #[inline(always)]
    pub(super) fn result(
        &self,
        subject: Subject,
        ending: Result<Outcome, Unfinished>,
        search: Option<Search>,
        options: &Options,
    ) -> Result<Solution, Error> {
        let outcome = match ending {
            Ok(outcome) => outcome,
            Err(Unfinished { limit, best, stage, stage_bound }) => {
                let best = best.map(|outcome| Solution::new(subject, *outcome, false, self.stamp));
                let starts_with_miss = self.content.has_soft();
                return Err(Error::LimitReached(LimitReached {
                    limit,
                    best,
                    stage,
                    stage_bound,
                    starts_with_miss,
                }));
            }
        };
        match outcome.certificate {
            Certificate::Optimal { .. } | Certificate::IntegerPoint { .. } => {
                Ok(Solution::new(subject, outcome, true, self.stamp))
            }
            Certificate::Unbounded { ref point, .. } => {
                let subject = subject.at(point);
                Err(Error::Unbounded(Unbounded::new(subject, outcome, search, &options.controls)))
            }
            Certificate::Infeasible { .. }
            | Certificate::Split { .. }
            | Certificate::SearchExhausted => {
                Err(Error::Infeasible(Infeasible::new(subject, outcome, search, &options.controls)))
            }
        }
    }
}

pub(super) fn not_lowered(cause: LowerError) -> Error {
    match cause {
        LowerError::Invalid(fault) => fault.into(),
        LowerError::Stopped(limit) => stopped_by(limit),
    }
}

fn stopped_by(limit: Limit) -> Error {
    Error::LimitReached(LimitReached::with_nothing(limit))
}

/// Looks for [`Infeasible::mending_tolerance`] within limits, and never again.
pub fn settle_mending_tolerance(infeasible: &Infeasible, options: &Options) -> Option<Rational> {
    infeasible.settle_mending_tolerance(&options.controls)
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
        let solvers = Solvers { gap: None, ..options.solvers(SEARCH)? };
        rounding::changes_objective(&found.subject, &found.outcome, solvers, &mut budget)
            .map_err(stopped_by)
    }
}
