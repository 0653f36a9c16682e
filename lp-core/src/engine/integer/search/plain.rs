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
/// The tree gets only this part of what grows with the program. If it has closed this share of itself
/// or of its gap by then, it gets this many times as much again.
const TREE_PART: u64 = 3;
const WELL_UNDER_WAY: f64 = 0.2;
const OVERTIME: u64 = 2;
/// Where the objective is short, the clause search goes first with this part of that work.
const CLAUSE_PART: u64 = 3;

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
    let allowance = (ROOT_SOLVES * subproblem.work(context)).min(MOST_PLAIN_SEARCH_WORK)
        + PLAIN_SEARCH_WORK
        + PLAIN_SEARCH_WORK_PER_TERM * size;
    if !context.techniques.is_eager
        && subproblem.relaxation.as_ref().is_some_and(|own| has_short_objective(&own.floats))
        && let Some(mut clauses) = ClauseSearch::new(&subproblem, values)
    {
        clauses.search(&mut subproblem, None, context.work + allowance / CLAUSE_PART, context)?;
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
    let allowance = PLAIN_SEARCH_WORK + (allowance - PLAIN_SEARCH_WORK) / TREE_PART;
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
