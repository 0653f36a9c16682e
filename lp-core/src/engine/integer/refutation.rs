//! Writing down why a program has no integer point, as a tree of splits that the checker can follow.
//!
//! The real search is too intricate to record, so this one starts again and keeps to plain splits.

use super::lattice::{self, WholeSum};
use super::presolve::common_step;
use crate::certificate::Certificate;
use crate::engine::{Basis, Budget, Limit, solve_linear};
use crate::model::{LeftOut, Program};
use crate::number::Rational;

/// Dropping a proof recurses, so `Certificate::Split` promises this limit.
const MOST_DEPTH: usize = 100;
/// An unbounded direction counts as this wide, so that such directions can still be ranked.
const WIDEST: f64 = 1e9;

/// A sum that is whole at every integer point.
struct Direction {
    terms: WholeSum,
    /// Roughly how many values the program leaves it.
    width: f64,
}

/// `None` if no small proof is found. An error is a time limit or a cancellation.
pub(crate) fn refute(
    program: &Program,
    left_out: &[LeftOut],
    budget: &Budget,
) -> Result<Option<Certificate>, Limit> {
    const MOST_WORK: usize = 50_000_000;
    const MOST_PIVOTS: u64 = 1_000_000;
    // Each node costs time in proportion to the program, and memory in proportion to its rows.
    let nodes = MOST_WORK / (program.terms.len() + 20 * program.variable_count() + 500);
    let attempt = || budget.aside(nodes as u64, MOST_PIVOTS);
    let mut directions = Vec::new();
    for (index, column) in program.columns.iter().enumerate() {
        if column.integer {
            let terms = vec![(index, Rational::ONE)];
            directions.push(Direction { terms, width: column.bounds.width() });
        }
    }
    for row in 0..program.rows.len() {
        budget.poll()?;
        if let Some(direction) = integer_part(program, row) {
            directions.push(direction);
        }
    }
    let feasibility = program.without_objective();
    let mut proof = split_until_infeasible(&feasibility, left_out, &directions, &mut attempt());
    if proof.is_none() {
        budget.poll()?;
        let mut preferred = Vec::new();
        for terms in lattice::coordinates(program) {
            preferred.push(Direction { terms, width: 0.0 });
        }
        if !preferred.is_empty() {
            preferred.append(&mut directions);
            proof = split_until_infeasible(&feasibility, left_out, &preferred, &mut attempt());
        }
    }
    if proof.is_none() {
        budget.poll()?;
    }
    Ok(proof)
}

/// A row's integer terms. Splitting on them is what a divisibility test does.
fn integer_part(program: &Program, row: usize) -> Option<Direction> {
    let (mut terms, mut play) = (WholeSum::new(), 0.0);
    for term in program.row_terms(row) {
        let column = &program.columns[term.column];
        if column.integer && !column.bounds.is_fixed() {
            terms.push((term.column, term.coefficient.clone()));
        } else {
            play += term.coefficient.to_f64().abs() * column.bounds.width();
        }
    }
    let step = common_step(terms.iter().map(|(_, weight)| weight))?;
    for (_, weight) in &mut terms {
        *weight /= &step;
    }
    Some(Direction { terms, width: (program.rows[row].bounds.width() + play) / step.to_f64() })
}

/// A part of the program that is not yet refuted, and the place for its proof.
struct Case<'a> {
    program: Program,
    start: Option<Basis>,
    dual_bound: &'a mut Certificate,
}

fn split_until_infeasible(
    program: &Program,
    left_out: &[LeftOut],
    directions: &[Direction],
    budget: &mut Budget,
) -> Option<Certificate> {
    let mut root = Certificate::SearchExhausted;
    let mut open = vec![Case { program: program.clone(), start: None, dual_bound: &mut root }];
    while let Some(mut case) = open.pop() {
        let assumed = case.program.assumed_values(program.rows.len());
        case.program.switch(left_out, &|literal| assumed[literal.column] == Some(literal.is_on));
        let depth = case.program.rows.len() - program.rows.len();
        budget.spend_node().ok().filter(|()| depth < MOST_DEPTH)?;
        let outcome = solve_linear(
            &case.program,
            case.start.and_then(|start| start.fitted(&case.program)),
            budget,
        )
        .ok()?;
        let Certificate::Optimal { values, .. } = &outcome.certificate else {
            *case.dual_bound = outcome.certificate;
            continue;
        };
        let (terms, threshold) = match best_split(directions, values) {
            Some((terms, threshold)) => (terms.clone(), threshold),
            None => (
                vec![(broken_switch(program, left_out, &assumed, values)?, Rational::ONE)],
                Rational::ZERO,
            ),
        };
        let halves = case.program.split(&terms, &threshold);
        *case.dual_bound = Certificate::open_split(terms, threshold);
        for (half, dual_bound) in halves.into_iter().zip(case.dual_bound.cases_mut()?).rev() {
            let start = outcome.basis.carried_over(&case.program, &half);
            open.push(Case { program: half, start, dual_bound });
        }
    }
    Some(root)
}

/// An undecided binary of an indicator row that is on at `values`, and does not hold there.
fn broken_switch(
    program: &Program,
    left_out: &[LeftOut],
    assumed: &[Option<bool>],
    values: &[Rational],
) -> Option<usize> {
    let broken = left_out
        .iter()
        .find(|row| row.indicator.is_on_at(values) && row.miss_at(program, values).is_positive())?;
    broken
        .indicator
        .literals
        .iter()
        .map(|literal| literal.column)
        .find(|&column| assumed[column].is_none())
}

/// A sum that is fractional at `values`, and the whole number below it.
fn best_split<'a>(
    directions: &'a [Direction],
    values: &[Rational],
) -> Option<(&'a WholeSum, Rational)> {
    let (mut best, mut best_merit) = (None, 0.0);
    for Direction { terms, width } in directions {
        let (mut value, mut reach) = (Rational::ZERO, 0.0_f64);
        for (column, weight) in terms {
            value += weight * &values[*column];
            reach = reach.max(weight.to_f64().abs());
        }
        if value.is_integer() {
            continue;
        }
        // Thin directions have few cases, and a value far from whole loses the most in both.
        let gap = (&value - value.floor()).min(value.ceil() - &value);
        let merit =
            if *width < 1.0 { f64::INFINITY } else { gap.to_f64() / reach / width.min(WIDEST) };
        if best.is_none() || merit > best_merit {
            (best, best_merit) = (Some((terms, value.floor())), merit);
        }
    }
    best
}
