//! An integer program under a tolerance.
//!
//! No duals bound what widening gains here: a miss of 1e-17 can save a whole fixed charge. So the
//! widened program is searched, and the continuous variables of its optimum are then moved back.
//! Clean data is searched unwidened instead, as the tolerance has nothing to mend there.

use super::linear::{complete, is_as_good};
use crate::certificate::{Certificate, check};
use crate::engine::integer::Stopped;
use crate::engine::{Budget, Limit, Outcome, Solvers, Start};
use crate::lower::Programs;
use crate::model::{Bounds, Program, Term};
use crate::noise;
use crate::number::Rational;

pub(super) fn solve(
    programs: &Programs,
    solvers: Solvers,
    start: &Start,
    budget: &mut Budget,
) -> Result<Outcome, Stopped> {
    let (written, tolerance) = (programs.as_written(), programs.tolerance());
    let is_clean = noise::is_clean(written, tolerance);
    if is_clean {
        let strict = solvers.solve(&programs.unwidened, start, budget)?;
        let is_answer = match &strict.certificate {
            Certificate::IntegerPoint { .. } => true,
            Certificate::SearchExhausted => {
                programs.indicators.is_empty() && admits_no_more(written, programs.widened())
            }
            proof => check::certificate(programs.widened(), proof).is_ok(),
        };
        if is_answer {
            return Ok(strict);
        }
    }
    let answer = search_widened(programs, solvers, start, budget)?;
    // Among equal optima, data without rounding gets the one that it gets with no tolerance.
    if !is_clean
        && let Some(point) = answer.point()
        && !noise::is_present(written)
        && programs.with_integers_of(point).is_satisfied_by(point)
        && let Ok(strict) =
            (Solvers { on_solution: None, ..solvers }).solve(&programs.unwidened, start, budget)
        && is_as_good(written, &strict, &answer, tolerance)
    {
        return Ok(strict);
    }
    Ok(answer)
}

fn search_widened(
    programs: &Programs,
    solvers: Solvers,
    start: &Start,
    budget: &mut Budget,
) -> Result<Outcome, Stopped> {
    let show = |wide: &Outcome, budget: &Budget| match solvers.on_solution {
        Some(on_solution) => on_solution(&given_back(programs, wide, solvers, budget)?, budget),
        None => Ok(()),
    };
    let watched = Solvers { on_solution: Some(&show), ..solvers };
    let (limit, wide, bound) = match watched.solve(programs.widened(), start, budget) {
        Ok(wide) => match given_back(programs, &wide, solvers, budget) {
            Ok(answer) => return Ok(answer),
            Err(limit) => return Err(Stopped { limit, best: Some(Box::new(wide)), bound: None }),
        },
        Err(Stopped { limit, best, bound }) => (limit, best, bound),
    };
    // With no time left to move it back, the solution is still within the tolerance.
    let best = wide.map(|wide| given_back(programs, &wide, solvers, budget).map_or(wide, Box::new));
    Err(Stopped { limit, best, bound })
}

/// An integer solution of the widened program, with its continuous variables moved back.
fn given_back(
    programs: &Programs,
    wide: &Outcome,
    solvers: Solvers,
    budget: &Budget,
) -> Result<Outcome, Limit> {
    let Some(point) = wide.point() else { return Ok(wide.clone()) };
    let completed = complete(
        programs,
        point,
        solvers,
        &wide.basis,
        &mut budget.for_finishing(&programs.unwidened),
    )?;
    Ok(completed.into_integer_point().unwrap_or_else(|| wide.clone()))
}

/// Whether every row is a whole number that the widening gives no further value.
fn admits_no_more(unwidened: &Program, widened: &Program) -> bool {
    let is_whole =
        |term: &Term| unwidened.columns[term.column].integer && term.coefficient.is_integer();
    let whole_sides = |row: &Bounds| {
        [row.lower.as_ref().map(Rational::ceil), row.upper.as_ref().map(Rational::floor)]
    };
    let mut rows = unwidened.rows.iter().zip(&widened.rows);
    unwidened.terms.iter().all(is_whole)
        && rows.all(|(row, wider)| whole_sides(&row.bounds) == whole_sides(&wider.bounds))
}
