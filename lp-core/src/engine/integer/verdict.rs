//! From a program to its verdict: the first reduction, the root's relaxation, and then the search.

use super::incumbent::Incumbent;
use super::presolve::reduce_quickly;
use super::run::Run;
use super::search::search;
use super::settings::{Settings, Stopped};
use super::tactics::Tactics;
use crate::certificate::{Certificate, check};
use crate::engine::{Basis, Budget, Limit, Outcome};
use crate::model::Program;

pub(crate) fn solve(
    program: &Program,
    settings: Settings,
    budget: &mut Budget,
) -> Result<Outcome, Stopped> {
    let mut tactics = Tactics::USUAL;
    solve_by(program, settings, &mut tactics, budget)
}

pub(super) fn solve_by(
    program: &Program,
    settings: Settings,
    tactics: &mut Tactics,
    budget: &mut Budget,
) -> Result<Outcome, Stopped> {
    let Some((formulation, reduction)) = reduce_quickly(program, budget)? else {
        return Ok(no_integer_point(program, settings, budget)?);
    };
    let root = (settings.solver)(&formulation.program, None, budget)?;
    let values = match root.certificate {
        Certificate::Optimal { values, .. } => values,
        Certificate::Unbounded { .. } => return unbounded_if_feasible(program, settings, budget),
        _ => return Ok(no_integer_point(program, settings, budget)?),
    };

    let mut incumbent = Incumbent::new(program, settings.solver, true);
    incumbent.enter(reduction, &formulation.program);
    incumbent.raise_bound(&formulation.program.cost_of(&values));
    let ending = if check::integral(&formulation.program, &values).is_ok() {
        incumbent.offer(values, budget)
    } else {
        offer_hint(program, settings, &mut incumbent, budget).and_then(|()| {
            search(
                formulation,
                root.basis,
                &mut Run::new(settings, budget, tactics, &mut incumbent),
            )
        })
    };
    match ending {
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

/// The hint is checked against the original, so no reduction can turn a good one away.
fn offer_hint(
    program: &Program,
    settings: Settings,
    incumbent: &mut Incumbent,
    budget: &mut Budget,
) -> Result<(), Limit> {
    let Some(hint) = settings.hint.filter(|hint| hint.len() == program.columns.len()) else {
        return Ok(());
    };
    incumbent.offer_original(hint.iter().map(|value| value.floor()).collect(), budget)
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
