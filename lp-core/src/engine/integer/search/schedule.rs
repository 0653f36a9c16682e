//! The order of the stages.

use super::cut_loop::CutLoop;
use super::decomposition::search_components;
use super::free_columns::bound_free_columns;
use super::restart::{is_worthwhile, narrowed};
use super::root::prepare;
use super::searches::{Aids, Searches};
use super::task::{Ending, Inheritance, Scope, Task};
use crate::engine::integer::clauses::{ClauseSearch, has_short_objective};
use crate::engine::integer::formulation::{Formulation, size_of};
use crate::engine::integer::heuristics::local_search::LocalSearch;
use crate::engine::integer::pseudo_costs::PseudoCosts;
use crate::engine::integer::run::{MILLION, Run};
use crate::engine::integer::shadow::Shadow;
use crate::engine::integer::subproblem::Subproblem;
use crate::engine::integer::symmetry::Symmetry;
use crate::engine::integer::tactics::Technique;
use crate::engine::integer::tree::Tree;
use crate::engine::integer::{components, presolve};
use crate::engine::{Basis, Limit};
use crate::number::Rational;

/// Most small programs are solved within this work, sooner than they could be strengthened: for any
/// program, for each term and variable, and in multiples of the work up to the root's optimum.
const FIRST_LOOK: u64 = MILLION;
const FIRST_LOOK_PER_TERM: u64 = 500;
const ROOT_SOLVES: u64 = 4;
/// Those multiples stop here: a program with so slow a relaxation is not one of the small.
const LONGEST_FIRST_LOOK: u64 = 150 * MILLION;
/// Where the objective is short, the clause search goes first with this part of that work.
const CLAUSE_PART: u64 = 3;
/// A program with this many terms and variables gets this much local search for each, before all else.
const LARGE: u64 = 15_000;
const WALK_WORK_PER_TERM: u64 = 200;
/// The work of a thorough reduction, for each term and variable that it is given and that it leaves.
const PRESOLVE_WORK: (u64, u64) = (80, 300);
/// The work that each step at the root may take: for any program, and for each term and variable.
const ROOT_WORK: u64 = 15 * MILLION;
const ROOT_WORK_PER_TERM: u64 = 30_000;
/// And at most this part of what the search has left.
const ROOT_PART: u64 = 4;

/// Looks for a solution of a large program, whose relaxation alone may outlast a time limit.
pub(crate) fn walk_ahead(formulation: &Formulation, run: &mut Run) -> Result<(), Limit> {
    let size = size_of(&formulation.program);
    if size >= LARGE
        && run.settings.may_guess
        && let Some(shadow) = Shadow::new(&formulation.program)
    {
        let start = vec![0.0; shadow.costs.len()];
        LocalSearch::new(formulation, &shadow, &start).walk(WALK_WORK_PER_TERM * size, run)?;
    }
    Ok(())
}

/// Searches until the incumbent is proven best, or absent because there is no solution.
///
/// `values` and `basis` are optimal for the formulation's relaxation.
pub(crate) fn search(
    formulation: Formulation,
    values: &[Rational],
    basis: Basis,
    run: &mut Run,
) -> Result<(), Limit> {
    let size = size_of(&formulation.program);
    let costs = PseudoCosts::new(formulation.program.columns.len());
    let shadow = if run.settings.may_guess { Shadow::new(&formulation.program) } else { None };
    let mut subproblem = Subproblem::new(formulation, shadow.as_ref(), basis);
    subproblem.relax(shadow, run)?;
    if let Some(relaxation) = &mut subproblem.relaxation {
        relaxation.count_work(1, 0, run.budget);
    }
    let allowance = (ROOT_SOLVES * subproblem.work(run)).min(LONGEST_FIRST_LOOK)
        + FIRST_LOOK
        + FIRST_LOOK_PER_TERM * size;
    if !run.tactics.is_eager
        && subproblem.relaxation.as_ref().is_some_and(|own| has_short_objective(&own.shadow))
    {
        let start: Vec<f64> = values.iter().map(Rational::to_f64).collect();
        if let Some(mut clauses) = ClauseSearch::new(&subproblem, &start) {
            clauses.search(&mut subproblem, None, run.work + allowance / CLAUSE_PART, run)?;
        }
    }
    let deadline = run.work + allowance;
    let mut tree = Tree::new(&subproblem, costs, usize::MAX, true, run);
    let ending =
        if run.tactics.is_eager { Ok(false) } else { tree.explore(&mut subproblem, deadline, run) };
    if ending == Ok(true) {
        return Ok(());
    }
    tree.publish_bound(run);
    if ending != Err(Limit::SearchSize) {
        ending?;
    }
    if subproblem.return_to_root(run) {
        let task = Task {
            costs: tree.costs().clone(),
            ..Task::new(narrowed(&subproblem), subproblem.root_basis)
        };
        conclude(task, Scope { is_complete: true, deadline: u64::MAX }, run)?;
    }
    Ok(())
}

/// Searches with every technique, and tells whether nothing better is left.
fn conclude(mut task: Task, scope: Scope, run: &mut Run) -> Result<bool, Limit> {
    let depth = run.incumbent.depth();
    let ending = loop {
        match reduce_and_search(task, scope, run) {
            Ok(Ending::Again(rest)) => task = *rest,
            ending => break ending,
        }
    };
    run.incumbent.leave_to(depth);
    Ok(matches!(ending?, Ending::Finished))
}

fn reduce_and_search(mut task: Task, scope: Scope, run: &mut Run) -> Result<Ending, Limit> {
    if run.settings.may_guess {
        let Some(reduced) = reduce(task, run)? else { return Ok(Ending::Finished) };
        task = reduced;
        if scope.is_complete && run.tactics.allows(Technique::Components) {
            let components = components::separate(&task.formulation);
            if run.tactics.record(Technique::Components, !components.is_empty()) {
                return search_components(task, &components, scope, conclude, run);
            }
        }
    }
    let Task { formulation, inheritance, costs } = task;
    let allowance = (ROOT_WORK + ROOT_WORK_PER_TERM * size_of(&formulation.program))
        .min(scope.deadline.saturating_sub(run.work) / ROOT_PART);
    let shadow = if run.settings.may_guess { Shadow::new(&formulation.program) } else { None };
    let plain_basis = if inheritance.cuts.is_empty() {
        inheritance.basis.clone()
    } else {
        Basis::of_rows(&formulation.program)
    };
    let (mut subproblem, mut aids) =
        (Subproblem::new(formulation, shadow.as_ref(), plain_basis), None);
    if let Some(shadow) = shadow {
        if scope.is_complete && subproblem.return_to_root(run) {
            bound_free_columns(&mut subproblem, run)?;
        }
        let cut_loop = CutLoop::new(&mut subproblem, inheritance, allowance, scope, run)?;
        let mut symmetry = Symmetry::default();
        if subproblem.return_to_root(run) && !is_worthwhile(&subproblem, &shadow, run) {
            symmetry = prepare(&mut subproblem, &shadow, allowance, scope, run)?;
        }
        aids = Some(Aids { shadow, symmetry, cut_loop });
    }
    Searches::new(subproblem, aids, costs, scope, conclude, run)?.take_turns(run)
}

/// The task after a thorough reduction, which the incumbent then follows. `None` if it has no solution.
fn reduce(task: Task, run: &mut Run) -> Result<Option<Task>, Limit> {
    run.spend(PRESOLVE_WORK.0 * size_of(&task.formulation.program));
    let reduced = presolve::reduce_thoroughly(
        &task.formulation,
        run.settings.solver,
        run.tactics,
        run.budget,
    )?;
    let Some((formulation, reduction)) = reduced else { return Ok(None) };
    run.spend(PRESOLVE_WORK.1 * size_of(&formulation.program));
    let own_count = task.formulation.program.variable_count();
    let Inheritance { cuts, gain, basis } = task.inheritance;
    let (cuts, basis) = reduction.carry_over(&cuts, &basis, own_count, &formulation.program);
    let costs = task.costs.of_columns(&reduction.kept_columns);
    run.incumbent.enter(reduction, &formulation.program);
    Ok(Some(Task { formulation, inheritance: Inheritance { cuts, gain, basis }, costs }))
}
