//! The algorithms that turn a [`Program`](crate::model::Program) into a certificate.

mod auxiliary;
mod basis;
mod bland;
mod budget;
mod exact;
mod float;
mod guided;
pub(crate) mod integer;
mod random;
mod refinement;
mod sparse;
pub(crate) mod tableau;

pub(crate) use basis::{Basis, Status};
pub(crate) use budget::{Budget, Controls};
pub use budget::{Limit, Progress};
pub(crate) use exact::Vertex;

use crate::certificate::Certificate;
use crate::model::Program;
use crate::number::Rational;
use tableau::{Interruption, Pricing};

/// A verdict with its proof, and the basis that the proof was read from.
#[derive(Clone)]
pub(crate) struct Outcome {
    pub(crate) certificate: Certificate,
    pub(crate) basis: Basis,
}

/// An exact solver of a program's linear relaxation, from a basis if one is given.
pub(crate) type LinearSolver = fn(&Program, Option<Basis>, &mut Budget) -> Result<Outcome, Limit>;

/// Up to this many cells, a tableau in machine words beats setting up the floating-point engine,
/// unless most of them are zero.
const QUICK_CELLS: usize = 1500;
/// Up to this many cells, exact pivots are made on a tableau; beyond, memory follows the non-zeros.
pub(crate) const TABLEAU_CELLS: usize = 1 << 20;

pub(crate) fn cells(program: &Program) -> usize {
    (program.rows.len() + 1).saturating_mul(program.columns.len() + 1)
}

/// Solves a program, ignoring integrality, with Bland's rule for every pivot.
pub(crate) fn solve_by_bland(
    program: &Program,
    start: Option<Basis>,
    budget: &mut Budget,
) -> Result<Outcome, Limit> {
    crossed_bounds(program)
        .map_or_else(|| pivot_exactly(program, start, Pricing::Bland, budget), Ok)
}

/// Exact pivots on a tableau where one fits, and otherwise on the sparse basis under Bland's rule.
fn pivot_exactly(
    program: &Program,
    start: Option<Basis>,
    pricing: Pricing,
    budget: &mut Budget,
) -> Result<Outcome, Limit> {
    // Installing a basis takes a pivot per column, which pays only while the tableau is small.
    let most_cells = if start.is_some() { 4 * QUICK_CELLS } else { TABLEAU_CELLS };
    if cells(program) <= most_cells {
        tableau::solve_widening(program, start, pricing, budget)
    } else {
        exact::pivot_by_bland(program, start.unwrap_or_else(|| Basis::of_rows(program)), budget)
    }
}

/// Solves a program, ignoring integrality, by the quickest route.
pub(crate) fn solve_linear(
    program: &Program,
    mut start: Option<Basis>,
    budget: &mut Budget,
) -> Result<Outcome, Limit> {
    if let Some(outcome) = crossed_bounds(program) {
        return Ok(outcome);
    }
    let is_near = start.is_some();
    if cells(program) <= QUICK_CELLS.min(300 + 3 * program.terms.len()) {
        start = match tableau::solve::<i64>(program, start, Pricing::Greedy, budget) {
            Ok(outcome) => return Ok(outcome),
            Err(Interruption::Limit(limit)) => return Err(limit),
            Err(Interruption::Overflow(reached)) => reached,
        };
    }
    guided::solve(program, start.unwrap_or_else(|| Basis::of_rows(program)), is_near, budget)
}

/// The engines assume that no lower bound lies above its upper bound.
fn crossed_bounds(program: &Program) -> Option<Outcome> {
    program.crossed_bounds().map(|_| Outcome {
        certificate: Certificate::Infeasible {
            multipliers: vec![Rational::ZERO; program.rows.len()],
        },
        basis: Basis::of_rows(program),
    })
}
