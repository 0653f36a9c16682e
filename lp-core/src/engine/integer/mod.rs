//! Programs with integer variables. No tolerance decides anything here: floats steer the search,
//! while solutions are checked exactly and nodes are closed by proof.

mod branching;
mod cuts;
mod diving;
mod domain;
mod incumbent;
mod lattice;
mod presolve;
mod refutation;
mod relaxation;
mod search;
mod shadow;
mod tree;

use super::{Basis, Budget, Limit, LinearSolver, Outcome};
use crate::certificate::{Certificate, check};
use crate::model::Program;
use crate::number::Rational;
use incumbent::Incumbent;
pub(crate) use refutation::refute;
use search::Search;

#[derive(Clone, Copy)]
pub(crate) struct Settings<'a> {
    pub(crate) solver: LinearSolver,
    /// Whether floating point may solve the nodes.
    pub(crate) may_guess: bool,
    pub(crate) gap: Option<&'a Rational>,
    /// Values of the columns that are worth trying first.
    pub(crate) hint: Option<&'a [Rational]>,
}

/// A search that a limit has ended.
pub(crate) struct Stopped {
    pub(crate) limit: Limit,
    pub(crate) best: Option<Box<Outcome>>,
    /// On the objective as written.
    pub(crate) bound: Option<Rational>,
}

impl From<Limit> for Stopped {
    fn from(limit: Limit) -> Self {
        Self { limit, best: None, bound: None }
    }
}

pub(crate) fn solve(
    program: &Program,
    settings: Settings,
    budget: &mut Budget,
) -> Result<Outcome, Stopped> {
    let Some(reduced) = presolve::reduce(program, budget)? else {
        return Ok(no_integer_point(program, settings, budget)?);
    };
    let root = (settings.solver)(&reduced.program, None, budget)?;
    let values = match root.certificate {
        Certificate::Optimal { values, .. } => values,
        Certificate::Unbounded { .. } => return unbounded_if_feasible(program, settings, budget),
        _ => return Ok(no_integer_point(program, settings, budget)?),
    };

    let (root_bound, mut search_bound) = (reduced.program.cost_of(&values), None);
    let mut incumbent = Incumbent::new(program, &reduced, settings.solver);
    let search = || {
        if check::integral(&reduced.program, &values).is_ok() {
            return incumbent.offer(&|column| values[column].clone(), budget);
        }
        if let Some(hint) = settings.hint.filter(|hint| hint.len() == program.columns.len()) {
            incumbent.offer(&|column| hint[reduced.kept[column]].floor(), budget)?;
        }
        let mut search = Search::new(reduced.program.clone(), settings, &mut incumbent);
        search
            .run(root.basis, &root_bound, budget)
            .inspect_err(|_| search_bound = search.proven_bound())
    };
    let ending = { search }();
    let bound = search_bound.into_iter().fold(incumbent.attainable(root_bound), Rational::max);
    match ending {
        Err(limit) if !incumbent.is_as_good_as(&bound) => Err(Stopped {
            limit,
            bound: Some(incumbent.as_written(&bound)),
            best: incumbent.best.map(|(_, outcome)| Box::new(outcome)),
        }),
        _ => match incumbent.best {
            Some((_, outcome)) => Ok(outcome),
            None => Ok(no_integer_point(program, settings, budget)?),
        },
    }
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
