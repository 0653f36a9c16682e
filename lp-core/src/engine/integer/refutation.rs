//! Writing down why a program has no integer point, as a tree of splits that the checker can follow.
//!
//! The real search is too intricate to record, so this one starts again and keeps to plain splits.

use super::presolve::common_step;
use crate::certificate::Certificate;
use crate::engine::{Budget, Controls, solve_linear};
use crate::model::Program;
use crate::number::Rational;

const MOST_DEPTH: usize = 100;

/// `None` if no small proof is found.
pub(crate) fn refute(program: &Program) -> Option<Certificate> {
    // Each node costs time in proportion to the program, and memory in proportion to its rows.
    let nodes = 20_000_000 / (program.terms.len() + 20 * program.variable_count() + 500);
    let controls = Controls {
        node_limit: Some(nodes as u64),
        pivot_limit: Some(1_000_000),
        ..Controls::default()
    };
    split_until_infeasible(&program.without_objective(), None, 0, &mut Budget::new(&controls))
}

fn split_until_infeasible(
    program: &Program,
    start: Option<crate::engine::Basis>,
    depth: usize,
    budget: &mut Budget,
) -> Option<Certificate> {
    budget.spend_node().ok().filter(|()| depth < MOST_DEPTH)?;
    let outcome = solve_linear(program, start, budget).ok()?;
    let Certificate::Optimal { values, .. } = &outcome.certificate else {
        return Some(outcome.certificate);
    };
    let value_of = |terms: &[(usize, Rational)]| {
        terms.iter().map(|(column, weight)| weight * &values[*column]).sum::<Rational>()
    };

    let is_integer = |column: usize| program.columns[column].integer;
    // A row's integer terms come first, since splitting on them is what a divisibility test does.
    let row_sums = (0..program.rows.len()).filter_map(|row| {
        let terms = program.row_terms(row).iter().filter(|term| {
            is_integer(term.column) && !program.columns[term.column].bounds.is_fixed()
        });
        let step = common_step(terms.clone().map(|term| &term.coefficient))?;
        Some(terms.map(|term| (term.column, &term.coefficient / &step)).collect::<Vec<_>>())
    });
    let variables = (0..values.len())
        .filter(|&column| is_integer(column))
        .map(|column| vec![(column, Rational::ONE)]);
    let is_fractional = |terms: &Vec<(usize, Rational)>| !value_of(terms).is_integer();
    let (row_sum, variable) =
        (row_sums.clone().find(is_fractional), variables.clone().find(is_fractional));
    // Rows alone could be split without end, so further down every other split is on a variable.
    let terms = if depth < 4 || depth.is_multiple_of(2) { row_sum.or(variable) } else { variable }?;

    let threshold = value_of(&terms).floor();
    let [at_most, above] = program.split(&terms, &threshold);
    let mut refute_half = |half: &Program| {
        split_until_infeasible(half, outcome.basis.carried_over(program, half), depth + 1, budget)
            .map(Box::new)
    };
    Some(Certificate::Split {
        at_most: refute_half(&at_most)?,
        above: refute_half(&above)?,
        terms,
        threshold,
    })
}
