//! What comes before the full search: a short branch and bound without presolve or cuts, in which
//! most small programs end.

use super::first_solutions::round_root;
use super::full::search_fully;
use super::restart::narrowed;
use super::task::{Scope, Task};
use crate::engine::integer::clauses::{ClauseSearch, has_short_objective};
use crate::engine::integer::context::{Context, MILLION};
use crate::engine::integer::float_program::FloatProgram;
use crate::engine::integer::formulation::{Formulation, size_of};
use crate::engine::integer::heuristics::feasibility_pump::FeasibilityPump;
use crate::engine::integer::pseudo_costs::PseudoCosts;
use crate::engine::integer::subproblem::Subproblem;
use crate::engine::integer::tree::Tree;
use crate::engine::{Basis, Limit};

/// Most small programs are solved within this work, sooner than they could be strengthened: for any
/// program, for each term and variable, and in multiples of the work up to the root's optimum.
const PLAIN_SEARCH_WORK: u64 = MILLION;
const PLAIN_SEARCH_WORK_PER_TERM: u64 = 500;
const ROOT_SOLVES: u64 = 4;
/// Those multiples stop here: a program with so slow a relaxation is not one of the small.
const MOST_PLAIN_SEARCH_WORK: u64 = 150 * MILLION;
/// Below this many terms and variables, presolve and cuts are so quick that the tree gets only this
/// part of those multiples.
const SLOW_TO_STRENGTHEN: u64 = 50_000;
const TREE_PART: u64 = 3;
/// A tree that has by then closed this share of itself, or of its gap, gets this many times as much again.
const WELL_UNDER_WAY: f64 = 0.2;
const OVERTIME: u64 = 2;
/// Where the objective is short, the clause search goes first with this part of that work.
const CLAUSE_PART: u64 = 3;
/// Beyond this work it gets a smaller part, since it does better after presolve and symmetry.
const SMALL_CLAUSE_WORK: u64 = 2 * MILLION;
const LARGE_CLAUSE_PART: u64 = 16;

/// Searches until the incumbent is proven best, or absent because there is no solution.
///
/// `values` and `basis` are optimal for the formulation's relaxation.
pub(crate) fn search(
    formulation: Formulation,
    values: &[f64],
    basis: Basis,
    context: &mut Context,
) -> Result<(), Limit> {
    let size = size_of(&formulation.program);
    let costs = PseudoCosts::new(formulation.program.columns.len());
    let floats =
        if context.settings.may_guess { FloatProgram::new(&formulation.program) } else { None };
    if let Some(floats) = &floats {
        round_root(&formulation, floats, values, context)?;
    }
    let mut subproblem = Subproblem::new(formulation, floats.as_ref(), basis, true);
    subproblem.relax(floats, context)?;
    if let Some(relaxation) = &mut subproblem.relaxation {
        relaxation.count_work(1, 0, context.budget);
    }
    let for_root = (ROOT_SOLVES * subproblem.work(context)).min(MOST_PLAIN_SEARCH_WORK);
    let for_size = PLAIN_SEARCH_WORK + PLAIN_SEARCH_WORK_PER_TERM * size;
    let allowance = for_root + for_size;
    if !context.techniques.is_eager
        && subproblem.relaxation.as_ref().is_some_and(|own| has_short_objective(&own.floats))
        && let Some(mut clauses) = ClauseSearch::new(&subproblem, values)
    {
        let own = (allowance / CLAUSE_PART).min(SMALL_CLAUSE_WORK + allowance / LARGE_CLAUSE_PART);
        clauses.search(&mut subproblem, None, context.work + own, context)?;
        // Propagation says little through continuous columns, where only a relaxation finds its way.
        if context.incumbent.best.is_none()
            && subproblem.decisions.len() < values.len()
            && subproblem.return_to_root(context)
            && let Some(relaxation) = &subproblem.relaxation
        {
            FeasibilityPump::new(relaxation, values).pump(
                &mut subproblem,
                context.work + allowance,
                context,
            )?;
        }
    }
    let allowance =
        if size < SLOW_TO_STRENGTHEN { for_size + for_root / TREE_PART } else { allowance };
    let deadline = context.work + allowance;
    let mut tree = Tree::new(&subproblem, costs, usize::MAX, true, context);
    let mut ending = if context.techniques.is_eager {
        Ok(false)
    } else {
        tree.explore(&mut subproblem, deadline, context)
    };
    if ending == Ok(false) && tree.closed_share.max(tree.gap_closed(context)) >= WELL_UNDER_WAY {
        ending = tree.explore(&mut subproblem, context.work + OVERTIME * allowance, context);
    }
    if ending == Ok(true) {
        return Ok(());
    }
    tree.publish_bound(context);
    if ending != Err(Limit::SearchSize) {
        ending?;
    }
    if subproblem.return_to_root(context) {
        let task = Task {
            costs: tree.costs().clone(),
            ..Task::new(narrowed(&subproblem, context), subproblem.root_basis)
        };
        search_fully(task, Scope { is_complete: true, deadline: u64::MAX }, context)?;
    }
    Ok(())
}
