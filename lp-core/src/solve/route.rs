//! The engines that one solve uses, and what they start from.

use crate::certificate::Certificate;
use crate::engine::integer::{Settings, Stopped};
use crate::engine::{Basis, Budget, LinearSolver, Outcome, solve_linear};
use crate::model::Program;
use crate::number::Rational;

/// The integer search. It is passed as a value, so that a program whose models are all continuous
/// never names it, and the linker leaves it out.
pub(crate) type Search = fn(&Program, Settings, &mut Budget) -> Result<Outcome, Stopped>;

#[derive(Clone, Copy)]
pub(crate) struct Route<'a> {
    pub(crate) linear: LinearSolver,
    /// `None` only for a model that is known to need no integers.
    pub(crate) search: Option<Search>,
    pub(crate) may_guess: bool,
    pub(crate) gap: Option<&'a Rational>,
}

/// Guesses, which the engines check. A basis serves an LP, and values serve an integer search.
#[derive(Clone, Default)]
pub(crate) struct Start<'a> {
    pub(crate) basis: Option<Basis>,
    pub(crate) values: Option<&'a [Rational]>,
}

impl Route<'_> {
    pub(crate) fn quickest(search: Option<Search>) -> Self {
        Self { linear: solve_linear, search, may_guess: true, gap: None }
    }

    #[inline]
    pub(crate) fn solve(
        self,
        program: &Program,
        start: Start,
        budget: &mut Budget,
    ) -> Result<Outcome, Stopped> {
        if !program.has_integers() {
            return Ok((self.linear)(program, start.basis, budget)?);
        }
        let Self { linear: solver, may_guess, gap, .. } = self;
        let search = self.search.expect("a model that may have integers brings its search");
        search(program, Settings { solver, may_guess, gap, hint: start.values }, budget)
    }
}

/// The values and the duals, if the certificate is that of a solution.
pub(crate) fn values_and_duals(certificate: &Certificate) -> Option<(&[Rational], &[Rational])> {
    match certificate {
        Certificate::Optimal { values, duals } | Certificate::IntegerPoint { values, duals } => {
            Some((values, duals))
        }
        _ => None,
    }
}

/// The optimum of an LP whose integers were held, as a solution of the integer program.
pub(super) fn as_integer_point(Outcome { certificate, basis }: Outcome) -> Option<Outcome> {
    let Certificate::Optimal { values, duals } = certificate else { return None };
    Some(Outcome { certificate: Certificate::IntegerPoint { values, duals }, basis })
}

/// A basis as a start for a program of the same shape with other bounds.
pub(super) fn fitted(basis: &Basis, program: &Program) -> Option<Basis> {
    let mut basis = (basis.status.len() == program.variable_count()).then(|| basis.clone())?;
    basis.fit_bounds(program);
    Some(basis)
}
