//! Solving a [`Model`]: choosing an engine, and wrapping what it finds for the user.

mod error;
mod options;
mod report;
mod solution;

use std::sync::Arc;

pub use error::{Error, Infeasible, LimitReached, Unbounded};
pub use options::{Method, Options};
pub(crate) use report::Report;
pub use report::Table;
pub use solution::{ConstraintSource, ConstraintValue, Solution, Solved};

use crate::certificate::Certificate;
use crate::engine::integer::{self, Settings, Stopped};
use crate::engine::{self, Budget, Outcome};
use crate::model::Model;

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
        let program = self.content.checked_program()?;
        let gap = options.checked_gap()?;
        let solver = match options.method {
            Method::Auto => engine::solve_linear,
            Method::Bland => engine::solve_by_bland,
        };
        let (mut budget, start) = (Budget::new(&options.controls), options.start.as_ref());
        let ending = budget.poll().map_err(Stopped::from).and_then(|()| {
            if program.has_integers() {
                let settings = Settings {
                    solver,
                    may_guess: options.method == Method::Auto,
                    gap,
                    hint: start.map(Solution::values),
                };
                integer::solve(program, settings, &mut budget)
            } else {
                Ok(solver(
                    program,
                    start.and_then(|earlier| earlier.basis_for(program)),
                    &mut budget,
                )?)
            }
        });
        match ending {
            Ok(outcome) => self.verdict(outcome),
            Err(Stopped { limit, best, bound }) => {
                let best =
                    best.map(|outcome| Solution::new(Arc::clone(&self.content), *outcome, false));
                Err(Error::LimitReached(LimitReached::new(limit, best, bound)))
            }
        }
    }

    fn verdict(&self, outcome: Outcome) -> Result<Solution, Error> {
        let content = Arc::clone(&self.content);
        match outcome.certificate {
            Certificate::Optimal { .. } | Certificate::IntegerPoint { .. } => {
                Ok(Solution::new(content, outcome, true))
            }
            Certificate::Unbounded { .. } => {
                Err(Error::Unbounded(Unbounded::new(content, outcome.certificate)))
            }
            Certificate::Infeasible { .. }
            | Certificate::Split { .. }
            | Certificate::SearchExhausted => {
                Err(Error::Infeasible(Infeasible::new(content, outcome)))
            }
        }
    }
}
