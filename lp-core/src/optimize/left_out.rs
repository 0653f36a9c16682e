//! Optimising one objective of a model in which some indicator rows have no big M.
//!
//! No big M holds for all of its points, but one may hold for those that matter: the points that no
//! other dominates, and that are as good as a solution in hand. If that gives every row one, the integer
//! search takes over. Otherwise the rest are branched on.

use std::cell::RefCell;

use crate::certificate::Certificate;
use crate::engine::indicators::{Incumbent, branch_on_components, find_solution};
use crate::engine::{Budget, Limit, Outcome, Solvers, Start, Stopped};
use crate::lower::Programs;
use crate::{noise, tolerance};

/// As [`tolerance::solve`], for any lowered model. `own_columns` come before the helpers.
#[inline]
pub(super) fn solve(
    programs: &Programs,
    own_columns: usize,
    solvers: Solvers,
    start: &Start,
    budget: &mut Budget,
) -> Result<Outcome, Stopped> {
    if !programs.leaves_rows_out() {
        return tolerance::solve(programs, solvers, start, budget);
    }
    // As in any integer model, a tolerance has nothing to mend in clean data that has a solution.
    if !programs.tolerance().is_zero()
        && noise::is_clean(programs.as_written(), programs.tolerance())
    {
        let strict =
            solve_widened(&programs.without_tolerance(), own_columns, solvers, start, budget)?;
        if let Certificate::IntegerPoint { .. } | Certificate::Unbounded { .. } = strict.certificate
        {
            return Ok(strict);
        }
    }
    solve_widened(programs, own_columns, solvers, start, budget)
}

fn solve_widened(
    programs: &Programs,
    own_columns: usize,
    solvers: Solvers,
    start: &Start,
    budget: &mut Budget,
) -> Result<Outcome, Stopped> {
    let given_back = |found: &Outcome, budget: &Budget| -> Result<Outcome, Limit> {
        let Some(point) = found.point().filter(|_| !programs.tolerance().is_zero()) else {
            return Ok(found.clone());
        };
        let budget = &mut budget.for_finishing(&programs.unwidened);
        let answer = tolerance::complete(programs, point, solvers, Some(&found.basis), budget)?;
        Ok(answer.into_integer_point().unwrap_or_else(|| found.clone()))
    };
    let show = |found: &Outcome, budget: &Budget| match solvers.on_solution {
        Some(on_solution) => on_solution(&given_back(found, budget)?, budget),
        None => Ok(()),
    };
    let (left_out, on_solution) = (programs.left_out(), solvers.on_solution.and(Some(&show as _)));
    let mut incumbent =
        Incumbent::new(programs.widened(), &left_out, Solvers { on_solution, ..solvers });
    let ending = search(programs, own_columns, &mut incumbent, start, budget);
    match incumbent.conclude(ending, budget) {
        Ok(outcome) => Ok(given_back(&outcome, budget)?),
        Err(mut stopped) => {
            stopped.best =
                stopped.best.map(|best| given_back(&best, budget).map_or(best, Box::new));
            Err(stopped)
        }
    }
}

/// Leaves the incumbent with an optimum or a ray, if there is one.
fn search(
    programs: &Programs,
    own_columns: usize,
    incumbent: &mut Incumbent,
    start: &Start,
    budget: &mut Budget,
) -> Result<(), Limit> {
    let mut tighter = programs.clone();
    tighter.derive_more_big_ms(own_columns, None, budget)?;
    if tighter.leaves_rows_out() {
        find_solution(tighter.widened(), &tighter.left_out(), incumbent, start, budget)?;
        let Some(cost) = incumbent.cost_to_beat() else { return Ok(()) };
        tighter.derive_more_big_ms(own_columns, Some(&cost), budget)?;
    }
    if tighter.leaves_rows_out() {
        branch_on_components(tighter.widened(), &tighter.left_out(), incumbent, budget)
    } else {
        search_with_big_ms(&tighter, incumbent, start, budget)
    }
}

fn search_with_big_ms(
    programs: &Programs,
    incumbent: &mut Incumbent,
    start: &Start,
    budget: &mut Budget,
) -> Result<(), Limit> {
    let assignments =
        incumbent.assignment().map_or_else(|| start.assignments.clone(), |best| vec![best]);
    let (solvers, start) = (incumbent.solvers, Start { basis: start.basis.clone(), assignments });
    let shared = RefCell::new(incumbent);
    let show = |found: &Outcome, budget: &Budget| shared.borrow_mut().offer(found, budget);
    let on_solution = solvers.on_solution.and(Some(&show as _));
    let ending = tolerance::solve(programs, Solvers { on_solution, ..solvers }, &start, budget);
    let incumbent = shared.into_inner();
    match ending {
        Ok(outcome) => incumbent.offer(&outcome, budget),
        Err(Stopped { limit, best, bound }) => {
            incumbent.raise_bound(bound.map(|bound| bound - &programs.unwidened.constant));
            best.iter().try_for_each(|best| incumbent.offer(best, budget))?;
            Err(limit)
        }
    }
}
