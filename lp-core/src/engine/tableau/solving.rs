//! Pivoting a tableau until it shows a verdict.

use super::cell::{Cell, Overflow};
use super::choice::{Pricing, Step};
use super::grid::{Grid, Units};
use crate::engine::{Basis, Budget, Limit, Outcome};
use crate::model::Program;
use crate::number::Rational;

/// Why a tableau stopped short of a verdict.
pub(crate) enum Interruption {
    Limit(Limit),
    /// Machine words no longer suffice. The last basis reached, if any, can be continued from.
    Overflow(Option<Basis>),
}

/// Solves in machine words and, from where they overflow, in numbers of any size.
pub(crate) fn solve_widening(
    program: &Program,
    start: Option<Basis>,
    pricing: Pricing,
    budget: &mut Budget,
) -> Result<Outcome, Limit> {
    let attempt = match solve::<i64>(program, start, pricing, budget) {
        Err(Interruption::Overflow(reached)) => {
            solve::<Rational>(program, reached, pricing, budget)
        }
        attempt => attempt,
    };
    attempt.map_err(|interruption| match interruption {
        Interruption::Limit(limit) => limit,
        Interruption::Overflow(_) => unreachable!("a Rational cannot overflow"),
    })
}

pub(crate) fn solve<C: Cell>(
    program: &Program,
    start: Option<Basis>,
    pricing: Pricing,
    budget: &mut Budget,
) -> Result<Outcome, Interruption> {
    /// Degenerate pivots in a row after which greedy pricing gives way to Bland's rule.
    const PATIENCE: usize = 12;

    let Ok(mut grid) = Grid::<C>::new(program, Units::Whole) else {
        return Err(Interruption::Overflow(start));
    };
    if let Some(basis) = &start {
        for column in 0..program.columns.len() {
            budget.poll().map_err(Interruption::Limit)?;
            if grid.adopt(column, basis).is_err() {
                return Err(Interruption::Overflow(start));
            }
        }
    }
    let (mut stalled, mut objective) = (0, None);
    loop {
        // A feasible point stays feasible, so phase 2 need not look again.
        if objective != Some(grid.rows) {
            objective = grid.current_objective().ok();
        }
        let Some(objective) = objective else { break };
        let pricing = if stalled < PATIENCE { pricing } else { Pricing::Bland };
        let chosen = match grid.step_for(objective, pricing) {
            Ok(Step::Move(chosen)) => chosen,
            Ok(Step::Optimal) => return Ok(grid.into_optimum(program.sense)),
            Ok(Step::Infeasible) => return Ok(grid.into_infeasibility()),
            Ok(Step::Unbounded(entering)) => return Ok(grid.into_unboundedness(entering)),
            Err(Overflow) => break,
        };
        budget.spend_pivot().map_err(Interruption::Limit)?;
        stalled = if chosen.is_degenerate { stalled + 1 } else { 0 };
        if grid.apply(chosen).is_err() {
            // The pivot will be made again in wider numbers, and counts once.
            budget.progress.pivots -= 1;
            break;
        }
    }
    Err(Interruption::Overflow(Some(grid.basis)))
}
