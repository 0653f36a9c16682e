//! From a program to its verdict: the first reduction, the root's relaxation, and then the search.

use super::context::Context;
use super::formulation::Formulation;
use super::incumbent::Incumbent;
use super::presolve::presolve_quickly;
use super::search::{search, search_locally_first};
use super::settings::{Settings, Stopped};
use super::techniques::Techniques;
use crate::certificate::{Certificate, check};
use crate::engine::{Basis, Budget, Limit, Outcome};
use crate::model::Program;
use crate::number::Rational;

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
    incumbent.enter(postsolve, &formulation.program);
    let ending = relax_and_search(
        program,
        formulation,
        &mut Context::new(settings, budget, techniques, &mut incumbent),
    );
    match ending {
        Ok(Boundedness::Unbounded) => unbounded_if_feasible(program, settings, budget),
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
    Unbounded,
}

/// Leaves the incumbent with an optimum if there is one, unless the relaxation is unbounded.
fn relax_and_search(
    original: &Program,
    formulation: Formulation,
    context: &mut Context,
) -> Result<Boundedness, Limit> {
    // The hint is checked against the original, so no reduction can turn a good one away.
    if let Some(hint) = context.settings.hint.filter(|hint| hint.len() == original.columns.len()) {
        context
            .incumbent
            .offer_original(hint.iter().map(Rational::floor).collect(), context.budget)?;
    }
    search_locally_first(&formulation, context)?;
    let root = (context.settings.solver)(&formulation.program, None, context.budget)?;
    match root.certificate {
        Certificate::Unbounded { .. } => return Ok(Boundedness::Unbounded),
        Certificate::Optimal { values, .. } => {
            let cost = formulation.program.cost_of(&values);
            context.incumbent.raise_bound(&cost);
            if check::integral(&formulation.program, &values).is_ok() {
                context.incumbent.offer_optimum(values.clone(), &cost, context.budget)?;
            }
            if !context.incumbent.is_proven() {
                search(formulation, &values, root.basis, context)?;
            }
        }
        _ => {}
    }
    Ok(Boundedness::Bounded)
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
    settings: Settings,
    budget: &mut Budget,
) -> Result<Outcome, Stopped> {
    let feasible = solve(&program.without_objective(), Settings { gap: None, ..settings }, budget)
        .map_err(|stopped| stopped.limit)?;
    let Certificate::IntegerPoint { values: point, .. } = feasible.certificate else {
        return Ok(feasible);
    };
    match (settings.solver)(program, None, budget)? {
        Outcome { certificate: Certificate::Unbounded { ray, .. }, basis } => {
            Ok(Outcome { certificate: Certificate::Unbounded { point, ray }, basis })
        }
        _ => {
            unreachable!("the program's relaxation contains the tightened one, which is unbounded")
        }
    }
}
