//! Finding a first solution of a program with rows left out, or that it has none.

use super::components::branch_on_components;
use super::incumbent::Incumbent;
use crate::certificate::Certificate;
use crate::engine::{Budget, Limit, Solvers, Start};
use crate::model::{LeftOut, Program};
use crate::number::Rational;

/// The multiples of a program's size that are tried in the place of a big M.
const TRIAL_FACTORS: [i64; 2] = [1, 10_000];
/// A trial may take this many nodes, or the second number once it has a solution.
const TRIAL_NODES: [u64; 2] = [2_000, 100];

/// A feasible point of a program, if it has one. Setting it up counts as work too.
pub(crate) fn find_point(
    program: &Program,
    solvers: Solvers,
    budget: &mut Budget,
) -> Result<Option<Vec<Rational>>, Limit> {
    count_setup(program, budget);
    let outcome = match solvers.solve(program, &Start::default(), budget) {
        Ok(outcome) => outcome,
        Err(stopped) => *stopped.best.ok_or(stopped.limit)?,
    };
    Ok(outcome.point().map(<[Rational]>::to_vec))
}

fn count_setup(program: &Program, budget: &mut Budget) {
    const TERMS_PER_PIVOT: usize = 10;
    budget.progress.pivots += (program.terms.len() / TERMS_PER_PIVOT) as u64;
}

/// Whether a point satisfies a program and the indicator rows that were left out of it.
pub(crate) fn is_feasible(
    program: &Program,
    left_out: &[LeftOut],
    solvers: Solvers,
    budget: &mut Budget,
) -> Result<bool, Limit> {
    budget.spend_node()?;
    if left_out.is_empty() {
        return Ok(find_point(program, solvers, budget)?.is_some());
    }
    count_setup(program, budget);
    let mut incumbent = Incumbent::new(program, left_out, solvers);
    find_solution(program, left_out, &mut incumbent, &Start::default(), budget)?;
    Ok(incumbent.has_point())
}

/// Gives the incumbent a solution if there is one, and the bound of the relaxation.
pub(crate) fn find_solution(
    program: &Program,
    left_out: &[LeftOut],
    incumbent: &mut Incumbent,
    start: &Start,
    budget: &mut Budget,
) -> Result<(), Limit> {
    match (incumbent.solvers.linear)(program, None, budget)?.certificate {
        Certificate::Optimal { values, .. } => {
            incumbent.raise_bound(Some(program.cost_of(&values)))
        }
        Certificate::Unbounded { .. } => {}
        _ => return Ok(()),
    }
    let size = size_of_sides(program, left_out);
    for factor in TRIAL_FACTORS {
        let restricted = restricted(program, left_out, &(&size * factor));
        let found = incumbent
            .solve_aside(&restricted, start, TRIAL_NODES, budget)
            .or_else(|stopped| stopped.best.map(|best| *best).ok_or(stopped.limit));
        found.iter().try_for_each(|found| incumbent.offer_and_report(found, budget))?;
        if incumbent.has_point() {
            return Ok(());
        }
        if found.is_err() {
            budget.spend_node()?;
            break;
        }
    }
    // With no objective, the first solution ends the search.
    let plain = program.without_objective();
    let mut first = Incumbent::new(
        &plain,
        left_out,
        Solvers { gap: None, on_solution: None, ..incumbent.solvers },
    );
    let mut aside = budget.aside(budget.nodes_left(), u64::MAX);
    let ending = branch_on_components(&plain, left_out, &mut first, &mut aside);
    budget.progress.pivots += aside.progress.pivots;
    budget.progress.nodes += aside.progress.nodes;
    ending?;
    first.into_outcome().iter().try_for_each(|found| incumbent.offer_and_report(found, budget))
}

/// The sum of the sizes of all sides, which few solutions miss a row by.
fn size_of_sides(program: &Program, left_out: &[LeftOut]) -> Rational {
    let mut size = Rational::ONE;
    for sides in (0..program.variable_count())
        .map(|variable| program.bounds(variable))
        .chain(left_out.iter().map(|row| &row.sides))
    {
        size += sides
            .lower
            .iter()
            .chain(&sides.upper)
            .map(|side| side.abs().ceil())
            .max()
            .unwrap_or_default();
    }
    size
}

/// The program in which a row that is off may be missed by only so much. It loses points, so it can
/// only propose solutions, and no verdict rests on it.
fn restricted(program: &Program, left_out: &[LeftOut], most_miss: &Rational) -> Program {
    let mut switched = program.clone();
    switched.switch(left_out, &|_| true);
    let relieved: Vec<_> = left_out.iter().map(|row| (&row.indicator, most_miss)).collect();
    switched.with_big_ms(&relieved)
}
