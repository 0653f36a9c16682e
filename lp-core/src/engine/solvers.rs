//! The engines that one solve uses.

use super::integer::Settings;
use super::outcome::{Completion, OnSolution, Stopped};
use super::{Basis, Budget, Limit, LinearSolver, Outcome, Start, rounded, solve_linear};
use crate::model::Program;
use crate::number::Rational;

/// The integer search. It is passed as a value, so that a program whose models are all continuous
/// never names it, and the linker leaves it out.
pub(crate) type Search = fn(&Program, Settings, &mut Budget) -> Result<Outcome, Stopped>;

#[derive(Clone, Copy)]
pub(crate) struct Solvers<'a> {
    pub(crate) linear: LinearSolver,
    /// `None` only for a model that is known to need no integers.
    pub(crate) search: Option<Search>,
    pub(crate) may_guess: bool,
    pub(crate) gap: Option<&'a Rational>,
    pub(crate) on_solution: Option<OnSolution<'a>>,
    pub(crate) completion: Option<Completion<'a>>,
}

impl Solvers<'_> {
    pub(crate) fn quickest(search: Option<Search>) -> Self {
        Self {
            linear: solve_linear,
            search,
            may_guess: true,
            gap: None,
            on_solution: None,
            completion: None,
        }
    }

    /// Solves an LP, but gives only the basis reached if a verdict would rest on rounded coefficients.
    pub(crate) fn try_linear(
        self,
        program: &Program,
        start: Option<Basis>,
        budget: &mut Budget,
    ) -> Result<Result<Outcome, Basis>, Limit> {
        if program.coefficient_tolerance.is_zero() || program.crossed_bounds().is_some() {
            return (self.linear)(program, start, budget).map(Ok);
        }
        match rounded::solve(program, start.clone(), budget)? {
            Ok(_) if !self.may_guess => (self.linear)(program, start, budget).map(Ok),
            attempt => Ok(attempt),
        }
    }

    #[inline(always)]
    pub(crate) fn solve(
        self,
        program: &Program,
        start: &Start,
        budget: &mut Budget,
    ) -> Result<Outcome, Stopped> {
        if !program.has_integers() {
            return Ok((self.linear)(program, start.basis.clone(), budget)?);
        }
        let Self { linear: solver, may_guess, gap, on_solution, completion, .. } = self;
        let search = self.search.expect("a model that may have integers brings its search");
        search(
            program,
            Settings { solver, may_guess, gap, start: Some(start), on_solution, completion },
            budget,
        )
    }
}
