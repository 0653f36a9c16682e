//! Checking a whole proof: its statement, its solutions, each derivation, and the conclusion.

use std::cmp::Ordering;
use std::io::Read;

use super::derivation::Inequality;
use super::error::ProofError;
use super::read::Reader;
use super::rules::Rules;
use super::same_program::compare;
use super::statement::{Labels, Statement};
use crate::model::{Program, Term};
use crate::number::{ProductSum, Rational, ScaledVector};

/// The optimum of a program, or `None` if it has no solution, as a text proves it.
///
/// The text is read once, and a derivation is kept only until its last use.
pub(crate) fn check(
    source: &mut dyn Read,
    program: &Program,
    labels: &Labels,
    spellings: &[Vec<String>],
) -> Result<Option<Rational>, ProofError> {
    let (statement, mut reader) = Reader::open(source)?;
    compare(&statement, program, labels, spellings)?;
    for (solution, line) in &statement.solutions {
        check_solution(&statement, solution).map_err(|fault| ProofError::at(*line, fault))?;
    }
    let best = best_objective(&statement)?;
    let goal = goal(&statement, best.as_ref())?;
    let (mut rules, mut line) = (Rules::new(&statement, best.as_ref()), statement.range_line);
    while let Some(entry) = reader.next_entry()? {
        line = entry.line;
        rules.derive(entry.derivation, entry.last_use).map_err(|fault| {
            ProofError::at(line, format_args!("the derivation is refused: {fault}"))
        })?;
    }
    rules.conclude(&goal).map_err(|fault| ProofError::at(line, fault))?;
    Ok(best.map(|best| best + &program.constant))
}

/// The optimum that a text claims. Only its form is checked.
pub(crate) fn skim(source: &mut dyn Read) -> Result<Option<Rational>, ProofError> {
    let (statement, mut reader) = Reader::open(source)?;
    while reader.next_entry()?.is_some() {}
    Ok(best_objective(&statement)?.map(|best| best + statement.constant.unwrap_or_default()))
}

fn check_solution(statement: &Statement, solution: &[Term]) -> Result<(), String> {
    let mut point = vec![Rational::ZERO; statement.names.len()];
    for Term { column, coefficient } in solution {
        if statement.is_integer[*column] && !coefficient.is_integer() {
            return Err(format!("the solution is fractional in the integer variable {column}"));
        }
        point[*column] = coefficient.clone();
    }
    let point = ScaledVector::new(&point);
    for (constraint, line) in &statement.constraints {
        let mut activity = ProductSum::ZERO;
        for term in constraint.terms.iter() {
            activity.add_product(&term.coefficient, &point.numerators[term.column]);
        }
        let order = activity.cmp_product(&constraint.side, &point.scale);
        if order.is_ne() && order != constraint.sense {
            return Err(format!("the solution violates the constraint on line {line}"));
        }
    }
    Ok(())
}

/// The objective of the best solution. There is one just if the statement claims a range.
fn best_objective(statement: &Statement) -> Result<Option<Rational>, ProofError> {
    let cost = |(solution, _): &(Vec<Term>, usize)| {
        let mut sum = ProductSum::ZERO;
        for value in solution {
            if let Ok(at) =
                statement.objective.binary_search_by_key(&value.column, |term| term.column)
            {
                sum.add_product(&statement.objective[at].coefficient, &value.coefficient);
            }
        }
        statement.sense.minimizing(&sum.total())
    };
    let fault = |cause| Err(ProofError::at(statement.range_line, cause));
    match (&statement.range, statement.solutions.iter().map(cost).min()) {
        (Some(_), None) => fault("the proof states no solution, so it shows no optimum"),
        (None, Some(_)) => fault("the proof claims that there is no solution, and states one"),
        (_, least) => Ok(least.map(|least| statement.sense.minimizing(&least))),
    }
}

/// What the last derivation has to give: that nothing beats the best solution, or else `0 >= 1`.
fn goal(statement: &Statement, best: Option<&Rational>) -> Result<Inequality, ProofError> {
    let (Some(range), Some(best)) = (&statement.range, best) else {
        return Ok(Inequality { terms: [].into(), sense: Ordering::Greater, side: Rational::ONE });
    };
    let better = statement.sense.better();
    if range.toward(better) != Some(best) || range.is_empty() {
        let cause =
            "the range does not end at the objective of the best solution, so it shows no optimum";
        return Err(ProofError::at(statement.range_line, cause));
    }
    Ok(Inequality {
        terms: statement.objective.clone(),
        sense: better.reverse(),
        side: best.clone(),
    })
}
