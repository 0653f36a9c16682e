//! The algorithms that turn a [`Program`](crate::model::Program) into a certificate.

mod basis;
mod bland;
mod budget;
pub(crate) mod tableau;

pub(crate) use basis::{Basis, Status};
pub(crate) use budget::{Budget, Controls};
pub use budget::{Limit, Progress};

use crate::certificate::Certificate;
use crate::model::Program;
use crate::number::Rational;

/// A verdict with its proof, and the basis that the proof was read from.
#[derive(Clone)]
pub(crate) struct Outcome {
    pub(crate) certificate: Certificate,
    pub(crate) basis: Basis,
}

/// Solves a program, ignoring integrality, with Bland's rule for every pivot.
pub(crate) fn solve_by_bland(
    program: &Program,
    start: Option<Basis>,
    budget: &mut Budget,
) -> Result<Outcome, Limit> {
    if let Some(outcome) = crossed_bounds(program) {
        return Ok(outcome);
    }
    tableau::solve_widening(program, start, tableau::Pricing::Bland, budget)
}

/// Solves a program, ignoring integrality, by the quickest route.
pub(crate) fn solve_linear(
    program: &Program,
    start: Option<Basis>,
    budget: &mut Budget,
) -> Result<Outcome, Limit> {
    if let Some(outcome) = crossed_bounds(program) {
        return Ok(outcome);
    }
    tableau::solve_widening(program, start, tableau::Pricing::Greedy, budget)
}

/// The engines assume that no lower bound lies above its upper bound.
fn crossed_bounds(program: &Program) -> Option<Outcome> {
    (0..program.variable_count()).any(|variable| program.bounds(variable).is_empty()).then(|| {
        Outcome {
            certificate: Certificate::Infeasible {
                multipliers: vec![Rational::ZERO; program.rows.len()],
            },
            basis: Basis::of_rows(program),
        }
    })
}
