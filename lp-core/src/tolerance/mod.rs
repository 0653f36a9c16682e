//! Solving under a tolerance, and giving it back.
//!
//! The verdict is that of the widened program. Its optimum leans on every widened side, so the
//! answer is moved back: among the points on which the same constraints and bounds bind, it is one
//! that misses the true sides least. Where the unwidened program has an optimum that is as good,
//! that is the answer, duals and all.
//!
//! [`solve`] is the entry. It goes on to `linear` or to `integer`, each of which lists its cases.
//! `give_back` has the moves back. Rounded coefficients are the engines' concern: a program that has
//! them carries a `coefficient_tolerance`, and every solve of it goes to `engine::rounded`.

mod give_back;
mod integer;
mod linear;

use crate::engine::{Budget, Outcome, Solvers, Start, Stopped};
use crate::lower::Programs;
pub(crate) use give_back::{as_vertex, contradiction};
pub(crate) use linear::{complete, weighted_margins, widened_optimum};

/// Solves a lowered model for its present objective.
pub(crate) fn solve(
    programs: &Programs,
    solvers: Solvers,
    start: &Start,
    budget: &mut Budget,
) -> Result<Outcome, Stopped> {
    if programs.tolerance().is_zero() {
        solvers.solve(&programs.unwidened, start, budget)
    } else if programs.unwidened.has_integers() {
        integer::solve(programs, solvers, start, budget)
    } else {
        Ok(linear::solve(programs, solvers, start.basis.clone(), budget)?)
    }
}
