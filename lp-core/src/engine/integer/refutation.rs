//! Writing down why a program has no integer point, as a tree of splits that the checker can follow.
//!
//! The real search is too intricate to record, so this one starts again and keeps to plain splits.

use super::lattice::{self, WholeSum};
use super::presolve::common_step;
use crate::certificate::Certificate;
use crate::engine::{Basis, Budget, Controls, solve_linear};
use crate::model::{Program, Term};
use crate::number::Rational;

/// Dropping a proof recurses, so `Certificate::Split` promises this limit.
const MOST_DEPTH: usize = 100;

/// A sum that is whole at every integer point.
struct Direction {
    terms: WholeSum,
    /// Roughly how many values the program leaves it.
    width: f64,
}

/// `None` if no small proof is found.
pub(crate) fn refute(program: &Program) -> Option<Certificate> {
    // Each node costs time in proportion to the program, and memory in proportion to its rows.
    let nodes = 50_000_000 / (program.terms.len() + 20 * program.variable_count() + 500);
    let controls = Controls {
        node_limit: Some(nodes as u64),
        pivot_limit: Some(1_000_000),
        ..Controls::default()
    };
    let columns = program.columns.iter().enumerate().filter(|(_, column)| column.integer);
    let variables = columns.map(|(index, column)| Direction {
        terms: vec![(index, Rational::ONE)],
        width: column.bounds.width(),
    });
    let directions: Vec<Direction> = variables
        .chain((0..program.rows.len()).filter_map(|row| integer_part(program, row)))
        .collect();
    let feasibility = program.without_objective();
    let attempt = |directions: &[Direction]| {
        split_until_infeasible(&feasibility, directions, &mut Budget::new(&controls))
    };
    attempt(&directions).or_else(|| {
        let preferred: Vec<Direction> = lattice::coordinates(program)
            .into_iter()
            .map(|terms| Direction { terms, width: 0.0 })
            .collect();
        (!preferred.is_empty())
            .then(|| attempt(&preferred.into_iter().chain(directions).collect::<Vec<_>>()))?
    })
}

/// A row's integer terms. Splitting on them is what a divisibility test does.
fn integer_part(program: &Program, row: usize) -> Option<Direction> {
    let (whole, rest): (Vec<&Term>, Vec<&Term>) = program.row_terms(row).iter().partition(|term| {
        let column = &program.columns[term.column];
        column.integer && !column.bounds.is_fixed()
    });
    let step = common_step(whole.iter().map(|term| &term.coefficient))?;
    let play: f64 = rest
        .iter()
        .map(|term| term.coefficient.to_f64().abs() * program.columns[term.column].bounds.width())
        .sum();
    let terms = whole.iter().map(|term| (term.column, &term.coefficient / &step)).collect();
    Some(Direction { terms, width: (program.rows[row].bounds.width() + play) / step.to_f64() })
}

/// A part of the program that is not yet refuted, and the place for its proof.
struct Case<'a> {
    program: Program,
    start: Option<Basis>,
    proof: &'a mut Certificate,
}

fn split_until_infeasible(
    program: &Program,
    directions: &[Direction],
    budget: &mut Budget,
) -> Option<Certificate> {
    let mut root = Certificate::SearchExhausted;
    let mut open = vec![Case { program: program.clone(), start: None, proof: &mut root }];
    while let Some(case) = open.pop() {
        let depth = case.program.rows.len() - program.rows.len();
        budget.spend_node().ok().filter(|()| depth < MOST_DEPTH)?;
        let outcome = solve_linear(&case.program, case.start, budget).ok()?;
        let Certificate::Optimal { values, .. } = &outcome.certificate else {
            *case.proof = outcome.certificate;
            continue;
        };
        let (terms, threshold) = best_split(directions, values)?;
        let halves = case.program.split(terms, &threshold);
        *case.proof = Certificate::open_split(terms.clone(), threshold);
        for (half, proof) in halves.into_iter().zip(case.proof.cases_mut()?).rev() {
            let start = outcome.basis.carried_over(&case.program, &half);
            open.push(Case { program: half, start, proof });
        }
    }
    Some(root)
}

/// A sum that is fractional at `values`, and the whole number below it.
fn best_split<'a>(
    directions: &'a [Direction],
    values: &[Rational],
) -> Option<(&'a WholeSum, Rational)> {
    // Thin directions have few cases, and a value far from whole loses the most in both.
    let fractional = directions.iter().filter_map(|direction| {
        let value: Rational =
            direction.terms.iter().map(|(column, weight)| weight * &values[*column]).sum();
        let gap = (&value - value.floor()).min(value.ceil() - &value);
        let reach =
            direction.terms.iter().map(|(_, weight)| weight.to_f64().abs()).fold(0.0, f64::max);
        let merit = if direction.width < 1.0 {
            f64::INFINITY
        } else {
            gap.to_f64() / reach / direction.width.min(1e9)
        };
        (!gap.is_zero()).then(|| (merit, &direction.terms, value.floor()))
    });
    let (_, terms, threshold) = fractional.rev().max_by(|a, b| a.0.total_cmp(&b.0))?;
    Some((terms, threshold))
}
