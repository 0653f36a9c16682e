//! Choosing the engine for a linear program.

use super::exact_pivots::{cells, pivot_exactly};
use super::tableau::{self, Interruption, Pricing};
use super::{Basis, Budget, Limit, Outcome, guided, rounded};
use crate::certificate::{Certificate, check};
use crate::model::Program;
use crate::number::Rational;

/// An exact solver of a program's linear relaxation, from a basis if one is given.
pub(crate) type LinearSolver = fn(&Program, Option<Basis>, &mut Budget) -> Result<Outcome, Limit>;

/// Solves a program, ignoring integrality, with Bland's rule for every pivot.
pub(crate) fn solve_by_bland(
    program: &Program,
    start: Option<Basis>,
    budget: &mut Budget,
) -> Result<Outcome, Limit> {
    if let Some(outcome) = crossed_bounds(program) {
        return Ok(outcome);
    }
    if program.coefficient_tolerance.is_zero() {
        return pivot_exactly(program, start, Pricing::Bland, budget);
    }
    // Exact pivots cannot tell rounding from data, so they only stand if they agree.
    let exact = exactly(program);
    match rounded::solve(program, start.clone(), budget)? {
        Ok(outcome) if check::certificate(&exact, &outcome.certificate).is_err() => Ok(outcome),
        _ => pivot_exactly(&exact, start, Pricing::Bland, budget),
    }
}

/// The program with its coefficients taken as they are.
fn exactly(program: &Program) -> Program {
    Program { coefficient_tolerance: Rational::ZERO, ..program.clone() }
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
    if !program.coefficient_tolerance.is_zero() {
        return match rounded::solve(program, start, budget)? {
            Ok(outcome) => Ok(outcome),
            Err(reached) => guided::solve(&exactly(program), reached, true, budget),
        };
    }
    let is_near = start.is_some();
    if suits_words(program) {
        start = match tableau::solve::<i64>(program, start, Pricing::Greedy, budget) {
            Ok(outcome) => return Ok(outcome),
            Err(Interruption::Limit(limit)) => return Err(limit),
            Err(Interruption::Overflow(reached)) => reached,
        };
    }
    guided::solve(program, start.unwrap_or_else(|| Basis::of_rows(program)), is_near, budget)
}

/// Whether a tableau in machine words is likely to beat guessing in floats and proving the guess.
fn suits_words(program: &Program) -> bool {
    /// The tableau wins on any model up to the first size, and on a dense one up to the second.
    const TINY_CELLS: usize = 300;
    const MOST_CELLS: usize = 1500;
    /// A model with more cells for each term counts as sparse.
    const CELLS_PER_TERM: usize = 3;
    /// A dense basis has about half the columns that it could, and its determinant the bits of one
    /// coefficient from each. So twice a word's worth is bound to overflow.
    const OVERFLOWING_BITS: usize = 128;
    if cells(program) > MOST_CELLS.min(TINY_CELLS + CELLS_PER_TERM * program.terms.len()) {
        return false;
    }
    let mut bits = 0;
    for term in &program.terms {
        bits += match term.coefficient.as_small() {
            Some((numerator, _)) => 64 - numerator.unsigned_abs().leading_zeros() as usize,
            None => 64,
        };
    }
    bits <= OVERFLOWING_BITS * program.rows.len().max(program.columns.len())
}

/// The engines assume that no lower bound lies above its upper bound.
#[inline]
fn crossed_bounds(program: &Program) -> Option<Outcome> {
    program.crossed_bounds().map(|_| Outcome {
        certificate: Certificate::Infeasible {
            multipliers: vec![Rational::ZERO; program.rows.len()],
        },
        basis: Basis::of_rows(program),
    })
}
