//! Optimisation-based bound tightening, for the columns that have no bound at all.
//!
//! Floats cannot show that a reduced cost is exactly zero, so one column without bounds leaves no
//! safe dual bound. One bound is enough. It is the exact optimum of the column over the relaxation
//! and the cutoff, so it holds for every solution within the cutoff.

use crate::certificate::Certificate;
use crate::engine::Limit;
use crate::engine::integer::context::Context;
use crate::engine::integer::formulation::{add_row, at_most};
use crate::engine::integer::propagation::{Bound, Signed};
use crate::engine::integer::subproblem::Subproblem;
use crate::engine::integer::techniques::Technique;
use crate::engine::safe_rounding::{EXACT_INTEGERS, below};
use crate::model::Term;
use crate::number::Rational;

/// With more columns than this to bound, exact solves of the nodes may well be cheaper.
const MOST_COLUMNS: usize = 200;

/// Gives the root a bound on each free column that the rows and the cutoff limit.
pub(super) fn bound_free_columns(
    subproblem: &mut Subproblem,
    context: &mut Context,
) -> Result<(), Limit> {
    let Subproblem { formulation, domain, .. } = subproblem;
    let mut free = Vec::new();
    let mut objective = Vec::new();
    for (column, own) in formulation.program.columns.iter().enumerate() {
        let range = domain.trail.range(column);
        if range.lower.is_infinite() && range.upper.is_infinite() {
            free.push(column);
        }
        objective.push(Term { column, coefficient: own.cost.clone() });
    }
    if free.is_empty()
        || free.len() > MOST_COLUMNS
        || !context.techniques.allows(Technique::FreeColumnBounds)
    {
        return Ok(());
    }
    let mut program = formulation.program.without_objective();
    if context.incumbent.cutoff.is_finite() {
        add_row(
            &mut program,
            &objective,
            at_most(Rational::from_binary(context.incumbent.cutoff.ceil())),
        );
    }
    let mut start = None;
    for column in free {
        for signed in [Signed::new(column, false), Signed::new(column, true)] {
            let sign = Rational::from_binary(signed.sign());
            program.columns[column].cost = sign.clone();
            let outcome = (context.settings.solver)(&program, start.take(), context.budget)?;
            program.columns[column].cost = Rational::ZERO;
            if let Certificate::Optimal { values, .. } = outcome.certificate {
                start = Some(outcome.basis);
                let least = below(&(sign * &values[column])).floor();
                if least.abs() < EXACT_INTEGERS {
                    domain.assume(Bound { signed, least });
                    context.techniques.record(Technique::FreeColumnBounds, true);
                }
            }
        }
    }
    domain.propagate();
    Ok(())
}
