//! From a program to its verdict: the first presolve, the start, the root's relaxation, and then the search.

use super::context::Context;
use super::formulation::{Formulation, size_of};
use super::incumbent::Incumbent;
use super::presolve::{merge_conflicts, presolve_quickly};
use super::search::{search, search_locally_first};
use super::settings::Settings;
use super::techniques::Techniques;
use super::{recession, repair};
use crate::certificate::{Certificate, check};
use crate::engine::float::{Guess, Simplex};
use crate::engine::{Assignment, Basis, Budget, Limit, Outcome, Stopped};
use crate::model::{Column, Program};
use crate::number::Rational;

/// A search for a first solution from a start stops after this many nodes, or after the second
/// number once it has one.
const START_NODES: u64 = 500;
const NODES_TO_IMPROVE_START: u64 = 50;
/// Up to this share of missing values, it is worth trying zeros for them before any search.
const FEW_MISSING: f64 = 0.01;
/// After a repair, a better solution is sought within this many times its distance from the start.
const REPAIR_LEEWAY: i64 = 2;
/// From this many terms and variables on, a ray is sought before the relaxation is solved.
const SLOW_RELAXATION: u64 = 2000;

pub(crate) fn solve(
    program: &Program,
    settings: Settings,
    budget: &mut Budget,
) -> Result<Outcome, Stopped> {
    let mut techniques = Techniques::USUAL;
    solve_by(program, settings, &mut techniques, budget)
}

pub(super) fn solve_by(
    program: &Program,
    settings: Settings,
    techniques: &mut Techniques,
    budget: &mut Budget,
) -> Result<Outcome, Stopped> {
    let Some((formulation, postsolve)) = presolve_quickly(program, budget)? else {
        return Ok(no_integer_point(program, settings, budget)?);
    };
    let mut incumbent = Incumbent::new(program, settings.solver, true);
    (incumbent.on_solution, incumbent.completion) = (settings.on_solution, settings.completion);
    incumbent.first_basis = settings.start.and_then(|start| start.basis.clone());
    incumbent.enter(postsolve, &formulation.program);
    let ending = relax_and_search(
        program,
        formulation,
        &mut Context::new(settings, budget, techniques, &mut incumbent),
    );
    incumbent.audit(ending.is_ok());
    match ending {
        Ok(Boundedness::Unbounded(ray)) => unbounded_if_feasible(program, ray, settings, budget),
        Err(limit) if !incumbent.is_proven() => Err(Stopped {
            limit,
            bound: incumbent.bound.map(|bound| program.sense.minimizing(&bound)),
            best: incumbent.best.map(|(_, outcome)| Box::new(outcome)),
        }),
        _ => match incumbent.best {
            Some((_, outcome)) => Ok(outcome),
            None => Ok(no_integer_point(program, settings, budget)?),
        },
    }
}

enum Boundedness {
    Bounded,
    /// With a ray of the original, if one is known.
    Unbounded(Option<Vec<Rational>>),
}

/// Leaves the incumbent with an optimum if there is one, unless the relaxation is unbounded.
fn relax_and_search(
    original: &Program,
    mut formulation: Formulation,
    context: &mut Context,
) -> Result<Boundedness, Limit> {
    if let Some(start) = context.settings.start {
        try_assignments(original, &start.assignments, context)?;
    }
    if context.settings.may_guess
        && let Some(reduced) = merge_conflicts(&formulation, context.techniques, context.budget)?
    {
        let Some((merged, postsolve)) = reduced else { return Ok(Boundedness::Bounded) };
        context.incumbent.enter(postsolve, &merged.program);
        formulation = merged;
    }
    if let Some(ray) = early_ray(original, &formulation.program, context)? {
        return Ok(Boundedness::Unbounded(Some(ray)));
    }
    search_locally_first(&formulation, context)?;
    // A solution that the columns' bounds alone show to be best needs no relaxation.
    if context.incumbent.best.is_some()
        && let Some(cost) = recession::least_cost(&formulation.program)
        && context.incumbent.is_as_good_as(&cost)
    {
        context.incumbent.raise_bound(&cost);
        return Ok(Boundedness::Bounded);
    }
    // An exact optimum is only worth its price where ties have to be told apart.
    if context.settings.completion.is_some()
        && context.settings.may_guess
        && let Some((values, basis)) = guess_root(&formulation.program, context)?
    {
        search(formulation, &values, basis, context)?;
        return Ok(Boundedness::Bounded);
    }
    let root = (context.settings.solver)(&formulation.program, None, context.budget)?;
    match root.certificate {
        Certificate::Unbounded { .. } => return Ok(Boundedness::Unbounded(None)),
        Certificate::Optimal { values, .. } => {
            let cost = formulation.program.cost_of(&values);
            context.incumbent.raise_bound(&cost);
            if check::integral(&formulation.program, &values).is_ok() {
                context.incumbent.offer_optimum(values.clone(), &cost, context.budget)?;
            }
            if !context.incumbent.is_proven() {
                let values: Vec<f64> = values.iter().map(Rational::to_f64).collect();
                search(formulation, &values, root.basis, context)?;
            }
        }
        _ => {}
    }
    Ok(Boundedness::Bounded)
}

/// A ray of a large original. Its reduction has more bounds, and so is the quicker to show that there is none.
fn early_ray(
    original: &Program,
    reduced: &Program,
    context: &mut Context,
) -> Result<Option<Vec<Rational>>, Limit> {
    let solver = context.settings.solver;
    if size_of(original) < SLOW_RELAXATION
        || !original.coefficient_tolerance.is_zero()
        || recession::least_cost(reduced).is_some()
        || recession::improving_ray(reduced, solver, context.budget)?.is_none()
    {
        return Ok(None);
    }
    recession::improving_ray(original, solver, context.budget)
}

/// The relaxation's optimum in floats, if the columns' bounds alone show that it is not unbounded.
fn guess_root(
    program: &Program,
    context: &mut Context,
) -> Result<Option<(Vec<f64>, Basis)>, Limit> {
    let is_bounded = |column: &Column| {
        column.cost.is_zero() || column.bounds.toward(column.cost.sign().reverse()).is_some()
    };
    if !program.columns.iter().all(is_bounded) {
        return Ok(None);
    }
    let start = context.incumbent.first_basis_in(program, context.budget)?;
    let is_near = start.is_some();
    let mut simplex =
        Simplex::new(program, start.unwrap_or_else(|| Basis::of_rows(program)), context.budget)?;
    if simplex.optimize(is_near, context.budget)? != Guess::Optimal {
        return Ok(None);
    }
    let mut values = vec![0.0; program.columns.len()];
    simplex.read_values(&mut values);
    Ok(Some((values, simplex.basis)))
}

/// Offers each assignment, completed. If none gives a solution, the first is repaired.
///
/// All of this works on the original, so no presolve can turn a good start away.
fn try_assignments(
    original: &Program,
    assignments: &[Assignment],
    context: &mut Context,
) -> Result<(), Limit> {
    let mut to_repair = None;
    for assignment in assignments {
        let integers = repair::integer_part(original, assignment);
        let has_integer_values = integers.iter().any(Option::is_some);
        let (values, missing_share) = repair::filled_in(original, &integers);
        let mut is_done = missing_share == 0.0;
        if missing_share <= FEW_MISSING {
            let completed = context.incumbent.complete(values, context.budget)?;
            is_done |= completed.is_some();
            context.incumbent.take_if_better(completed, context.budget)?;
        }
        if !is_done {
            // Continuous values are a guide to the missing integers, and are dropped if they are in the way.
            let is_found = *assignment != integers
                && search_aside(&repair::with_values(original, assignment), original, context)?
                    .is_some();
            if !is_found && has_integer_values {
                search_aside(&repair::with_values(original, &integers), original, context)?;
            }
        }
        if has_integer_values {
            to_repair.get_or_insert(integers);
        }
    }
    if let Some(integers) = to_repair.filter(|_| context.incumbent.best.is_none()) {
        let nearest = repair::nearest_to(original, &integers);
        if let Some(distance) = search_aside(&nearest, original, context)? {
            let near = repair::within_distance(original, nearest, &(distance * REPAIR_LEEWAY));
            search_aside(&near, original, context)?;
        }
    }
    Ok(())
}

/// Offers what a short search finds in one of `repair`'s programs, and gives its objective there.
fn search_aside(
    program: &Program,
    original: &Program,
    context: &mut Context,
) -> Result<Option<Rational>, Limit> {
    let mut budget = context.budget.aside(START_NODES, u64::MAX);
    budget.limit_nodes_after_solution(NODES_TO_IMPROVE_START);
    let ending = solve(
        program,
        Settings::plain(context.settings.solver, context.settings.may_guess),
        &mut budget,
    );
    context.budget.progress.pivots += budget.progress.pivots;
    let found = ending.map_or_else(|stopped| stopped.best.map(|best| *best), Some);
    let Some(values) = found.as_ref().and_then(Outcome::point) else {
        return context.budget.poll().map(|()| None);
    };
    // Even after a limit, what has been found is worth the work of completing it.
    let mut finishing = context.budget.for_finishing(original);
    let completed =
        context.incumbent.complete(values[..original.columns.len()].to_vec(), &mut finishing)?;
    context.budget.progress.pivots += finishing.progress.pivots;
    context.incumbent.take_if_better(completed, context.budget)?;
    Ok(Some(program.cost_of(values) + &program.constant))
}

/// The verdict for a program without integer points, with Farkas' proof if it has no points at all.
fn no_integer_point(
    program: &Program,
    settings: Settings,
    budget: &mut Budget,
) -> Result<Outcome, Limit> {
    let relaxed = (settings.solver)(&program.without_objective(), None, budget)?;
    Ok(match relaxed.certificate {
        Certificate::Infeasible { .. } => relaxed,
        _ => Outcome { certificate: Certificate::SearchExhausted, basis: Basis::of_rows(program) },
    })
}

/// With rational data and an unbounded relaxation, one integer point makes a program unbounded.
fn unbounded_if_feasible(
    program: &Program,
    ray: Option<Vec<Rational>>,
    settings: Settings,
    budget: &mut Budget,
) -> Result<Outcome, Stopped> {
    let feasible = solve(
        &program.without_objective(),
        Settings { gap: None, on_solution: None, completion: None, ..settings },
        budget,
    )
    .map_err(|stopped| stopped.limit)?;
    let Certificate::IntegerPoint { values: point, .. } = feasible.certificate else {
        return Ok(feasible);
    };
    if let Some(ray) = ray {
        return Ok(Outcome {
            certificate: Certificate::Unbounded { point, ray },
            basis: feasible.basis,
        });
    }
    match (settings.solver)(program, None, budget)? {
        Outcome { certificate: Certificate::Unbounded { ray, .. }, basis } => {
            Ok(Outcome { certificate: Certificate::Unbounded { point, ray }, basis })
        }
        _ => {
            // Only rounded coefficients can be judged differently before presolve and after.
            assert!(
                !program.coefficient_tolerance.is_zero(),
                "the relaxation contains the tightened one"
            );
            Err(Limit::SearchSize.into())
        }
    }
}
