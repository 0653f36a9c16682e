//! The search with every technique. It calls itself for each component and each neighbourhood, and
//! this file holds all of that recursion.

use super::cut_loop::CutLoop;
use super::decomposition;
use super::free_columns::bound_free_columns;
use super::portfolio::{Next, Portfolio, Root};
use super::restart::is_worthwhile;
use super::root::prepare;
use super::task::{Ending, Scope, Task, WarmStart};
use crate::engine::integer::components::{self, Component};
use crate::engine::integer::context::{Context, MILLION};
use crate::engine::integer::float_program::FloatProgram;
use crate::engine::integer::formulation::size_of;
use crate::engine::integer::incumbent::Incumbent;
use crate::engine::integer::presolve;
use crate::engine::integer::settings::Settings;
use crate::engine::integer::subproblem::Subproblem;
use crate::engine::integer::symmetry::Symmetry;
use crate::engine::integer::techniques::Technique;
use crate::engine::{Basis, Limit};

/// The work that each component gets at first, and what that grows by while several are unfinished.
const COMPONENT_WORK: u64 = 10 * MILLION;
const COMPONENT_GROWTH: u64 = 4;
/// The work of a thorough reduction, for each term and variable that it is given and that it leaves.
const PRESOLVE_WORK: (u64, u64) = (80, 300);
/// The work that each step at the root may take: for any program, and for each term and variable.
const ROOT_WORK: u64 = 15 * MILLION;
const ROOT_WORK_PER_TERM: u64 = 30_000;
/// And at most this part of what the search has left.
const ROOT_PART: u64 = 4;

/// Searches with every technique, and tells whether nothing better is left.
pub(super) fn search_fully(
    mut task: Task,
    scope: Scope,
    context: &mut Context,
) -> Result<bool, Limit> {
    let depth = context.incumbent.depth();
    let ending = loop {
        match reduce_and_search(task, scope, context) {
            Ok(Ending::Again(rest)) => task = *rest,
            ending => break ending,
        }
    };
    context.incumbent.leave_to(depth);
    Ok(matches!(ending?, Ending::Finished))
}

fn reduce_and_search(mut task: Task, scope: Scope, context: &mut Context) -> Result<Ending, Limit> {
    if context.settings.may_guess {
        let Some(reduced) = reduce(task, context)? else { return Ok(Ending::Finished) };
        task = reduced;
        if scope.is_complete && context.techniques.allows(Technique::Components) {
            let components = components::separate(&task.formulation);
            if context.techniques.record(Technique::Components, !components.is_empty()) {
                return search_components(task, &components, scope, context);
            }
        }
    }
    let Task { formulation, warm_start, costs } = task;
    let allowance = (ROOT_WORK + ROOT_WORK_PER_TERM * size_of(&formulation.program))
        .min(scope.deadline.saturating_sub(context.work) / ROOT_PART);
    let floats =
        if context.settings.may_guess { FloatProgram::new(&formulation.program) } else { None };
    let plain_basis = if warm_start.cuts.is_empty() {
        warm_start.basis.clone()
    } else {
        Basis::of_rows(&formulation.program)
    };
    let (mut subproblem, mut root) =
        (Subproblem::new(formulation, floats.as_ref(), plain_basis, scope.is_complete), None);
    if let Some(floats) = floats {
        if scope.is_complete && subproblem.return_to_root(context) {
            bound_free_columns(&mut subproblem, context)?;
            subproblem.audit(Technique::FreeColumnBounds, context);
        }
        let cut_loop = CutLoop::new(&mut subproblem, warm_start, allowance, scope, context)?;
        let mut symmetry = Symmetry::default();
        if subproblem.return_to_root(context) && !is_worthwhile(&subproblem, &floats, context) {
            symmetry = prepare(&mut subproblem, &floats, allowance, scope, context)?;
        }
        root = Some(Root { floats, symmetry, cut_loop });
    }
    let mut portfolio = Portfolio::new(subproblem, root, costs, scope, context)?;
    let ending = take_turns(&mut portfolio, context);
    if !matches!(ending, Ok(Ending::Finished)) {
        portfolio.publish_bounds(context);
    }
    ending
}

fn take_turns(portfolio: &mut Portfolio, context: &mut Context) -> Result<Ending, Limit> {
    loop {
        let turn = match portfolio.next(context)? {
            Next::Turn(turn) => turn,
            Next::End(ending) => return Ok(ending),
        };
        let ending = match portfolio.neighbourhood(&turn, context) {
            Some((task, scope)) => search_fully(task, scope, context),
            None => portfolio.take_turn(&turn, context),
        };
        if portfolio.end_turn(turn, ending, context)? {
            return Ok(Ending::Finished);
        }
    }
}

/// The task after a thorough reduction, which the incumbent then follows. `None` if it has no solution.
fn reduce(task: Task, context: &mut Context) -> Result<Option<Task>, Limit> {
    context.spend(PRESOLVE_WORK.0 * size_of(&task.formulation.program));
    let reduced = presolve::presolve_thoroughly(
        &task.formulation,
        context.settings.solver,
        context.techniques,
        context.budget,
    )?;
    let Some((formulation, postsolve)) = reduced else { return Ok(None) };
    context.spend(PRESOLVE_WORK.1 * size_of(&formulation.program));
    let own_count = task.formulation.program.variable_count();
    let WarmStart { cuts, gain, basis } = task.warm_start;
    let (cuts, basis) = postsolve.carry_over(&cuts, &basis, own_count, &formulation.program);
    let costs = task.costs.of_columns(&postsolve.kept_columns);
    context.incumbent.enter(postsolve, &formulation.program);
    Ok(Some(Task { formulation, warm_start: WarmStart { cuts, gain, basis }, costs }))
}

/// Goes on until at most one component is unfinished, and fixes the others at their optima.
fn search_components(
    mut whole: Task,
    components: &[Component],
    scope: Scope,
    context: &mut Context,
) -> Result<Ending, Limit> {
    let (mut originals, mut incumbents, mut unfinished) = (Vec::new(), Vec::new(), Vec::new());
    for component in components {
        originals.push(component.formulation.without_implied());
    }
    for (number, original) in originals.iter().enumerate() {
        incumbents.push(Incumbent::new(original, context.settings.solver, false));
        unfinished.push(number);
    }
    let mut allowance = COMPONENT_WORK;
    while unfinished.len() > 1 {
        if context.work >= scope.deadline {
            return Ok(Ending::OutOfWork);
        }
        let waiting = std::mem::take(&mut unfinished);
        for &number in &waiting {
            let (component, incumbent) = (&components[number], &mut incumbents[number]);
            let is_last_left = unfinished.is_empty() && waiting.last() == Some(&number);
            if is_last_left || !search_component(component, incumbent, allowance, context)? {
                unfinished.push(number);
                continue;
            }
            // A component without a solution leaves the whole without a better one.
            let Some(optimum) = incumbent.values() else { return Ok(Ending::Finished) };
            decomposition::fix(&mut whole, component, optimum);
        }
        decomposition::combine(
            components,
            &incumbents,
            whole.formulation.is_implied.len(),
            context,
        )?;
        allowance = allowance.saturating_mul(COMPONENT_GROWTH);
    }
    Ok(decomposition::rest(whole))
}

/// Tells whether the component's incumbent is now proven best, or absent because it has no solution.
fn search_component(
    component: &Component,
    incumbent: &mut Incumbent,
    allowance: u64,
    context: &mut Context,
) -> Result<bool, Limit> {
    let settings = Settings { gap: None, ..context.settings };
    let mut own = Context::new(settings, context.budget, context.techniques, incumbent);
    let task =
        Task::new(component.formulation.clone(), Basis::of_rows(&component.formulation.program));
    let is_finished =
        search_fully(task, Scope { is_complete: true, deadline: allowance }, &mut own)?;
    let work = own.spend(0);
    context.spend(work);
    incumbent.audit(is_finished);
    if is_finished {
        incumbent.bound = incumbent.best.as_ref().map(|(objective, _)| objective.clone());
    }
    Ok(is_finished)
}
