//! Equalities that ought to balance, and miss by a rounding error.
//!
//! Floats do not see such a miss. They end at an optimal basis in which one of the dependent
//! equalities is basic, and its row of the tableau is then Farkas' proof. Trying that first saves
//! the refinement that would lead to the same proof.

use super::exact::Vertex;
use super::float::{Guess, Simplex, Tableau};
use super::{Basis, Budget, Limit, Outcome, solve_linear};
use crate::certificate::{Certificate, check};
use crate::model::Program;

/// As `solve_linear`, and quicker where an imbalance is likely. The coefficients count as exact.
pub(crate) fn solve_unbalanced(
    program: &Program,
    start: Option<Basis>,
    budget: &mut Budget,
) -> Result<Outcome, Limit> {
    if program.crossed_bounds().is_some() {
        return solve_linear(program, start, budget);
    }
    let (basis, seems_optimal) = if start.is_none() && Tableau::suits(program) {
        let mut tableau = Tableau::new(program);
        let seems_optimal = tableau.optimize(budget)?;
        (tableau.basis(program), seems_optimal)
    } else {
        let is_near = start.is_some();
        let mut simplex =
            Simplex::new(program, start.unwrap_or_else(|| Basis::of_rows(program)), budget)?;
        let seems_optimal = simplex.optimize(is_near, budget)? == Guess::Optimal;
        (simplex.basis, seems_optimal)
    };
    let vertex = Vertex::repaired(program, basis, budget)?;
    if seems_optimal && let Some(certificate) = certificate_at(program, &vertex, budget)? {
        return Ok(Outcome { certificate, basis: vertex.basis });
    }
    solve_linear(program, Some(vertex.basis), budget)
}

/// Farkas' proof from the first row that a vertex misses, or else the proof that it is optimal.
fn certificate_at(
    program: &Program,
    vertex: &Vertex,
    budget: &Budget,
) -> Result<Option<Certificate>, Limit> {
    let point = vertex.point(budget)?;
    let values = program.with_activities(&point);
    for variable in program.columns.len()..program.variable_count() {
        if vertex.basis.is_basic(variable) {
            let side = program.violation(&values, variable);
            if side.is_ne() {
                let multipliers = vertex.multipliers(&[(variable, side)], budget)?;
                if check::infeasible(program, &multipliers.numerators).is_err() {
                    return Ok(None);
                }
                return Ok(Some(Certificate::Infeasible {
                    multipliers: multipliers.reduced(budget)?,
                }));
            }
        }
    }
    let duals = vertex.duals(budget)?;
    if check::optimal(program, &point, &duals, false).is_err() {
        return Ok(None);
    }
    Ok(Some(Certificate::Optimal { values: point.reduced(budget)?, duals: duals.reduced(budget)? }))
}
