//! Quick solutions of a large program, whose relaxation or whose first dive may outlast a time limit.

use crate::engine::Limit;
use crate::engine::integer::context::Context;
use crate::engine::integer::float_program::FloatProgram;
use crate::engine::integer::formulation::{Formulation, size_of};
use crate::engine::integer::heuristics::local_search::LocalSearch;
use crate::engine::integer::heuristics::one_opt;
use crate::engine::integer::heuristics::rounding::rounded;
use crate::engine::integer::techniques::Technique;

/// A program is large from this many terms and variables on, or from the second number if any
/// solution will do.
const LARGE: u64 = 15_000;
const LARGE_WITHOUT_OBJECTIVE: u64 = 5000;
/// The work of a local search for each of them: up to its first solution, from there on, and to mend a rounding.
const FINDING_WORK_PER_TERM: u64 = 200;
const WALK_WORK_PER_TERM: u64 = 100;
const MENDING_WORK_PER_TERM: u64 = 25;

/// Looks for a solution before the relaxation is solved.
pub(crate) fn search_locally_first(
    formulation: &Formulation,
    context: &mut Context,
) -> Result<(), Limit> {
    let size = size_of(&formulation.program);
    let has_objective = || formulation.program.columns.iter().any(|column| !column.cost.is_zero());
    if (size >= LARGE || size >= LARGE_WITHOUT_OBJECTIVE && !has_objective())
        && context.settings.may_guess
        && let Some(floats) = FloatProgram::new(&formulation.program)
    {
        let mut search = LocalSearch::new(formulation, &floats, &vec![0.0; floats.costs.len()]);
        if let Some(values) = search.find_first(FINDING_WORK_PER_TERM * size, context)? {
            offer_improved(values, formulation, &floats, context)?;
        }
        if context.incumbent.best.is_some() && has_objective() {
            search.walk(WALK_WORK_PER_TERM * size, context)?;
        }
    }
    Ok(())
}

/// Rounds the relaxation's optimum. Where the rows have no room for that, a local search mends them.
pub(super) fn round_root(
    formulation: &Formulation,
    floats: &FloatProgram,
    relaxed: &[f64],
    context: &mut Context,
) -> Result<(), Limit> {
    let size = size_of(&formulation.program);
    let is_forced = context.techniques.is_eager && context.techniques.allows(Technique::OneOpt);
    if size < LARGE && !is_forced {
        return Ok(());
    }
    let found = match rounded(&formulation.program, floats, relaxed) {
        None => LocalSearch::new(formulation, floats, relaxed)
            .find_first(MENDING_WORK_PER_TERM * size, context)?,
        found => found,
    };
    found.map_or(Ok(()), |values| offer_improved(values, formulation, floats, context))
}

fn offer_improved(
    mut values: Vec<f64>,
    formulation: &Formulation,
    floats: &FloatProgram,
    context: &mut Context,
) -> Result<(), Limit> {
    if context.techniques.allows(Technique::OneOpt) {
        let has_moved = one_opt::improve(&formulation.program, floats, &mut values);
        context.techniques.record(Technique::OneOpt, has_moved);
    }
    context.incumbent.offer_rounded(&values, context.budget)
}
