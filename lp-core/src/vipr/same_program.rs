//! Whether a proof's statement is a given program: the same variables by name, the same objective,
//! and the same constraints in any order.

use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};

use super::error::{ProofError, quoted};
use super::statement::{Labels, Statement, objective_terms, stated_sides};
use crate::model::{Program, Term};
use crate::number::Rational;

/// Terms over the program's columns, in their order.
type Sum = Vec<(usize, Rational)>;

/// `spellings` are the ways to name the columns, of which a proof may use any one.
pub(super) fn compare(
    statement: &Statement,
    program: &Program,
    labels: &Labels,
    spellings: &[Vec<String>],
) -> Result<(), ProofError> {
    let columns = match_names(statement, &labels.columns).or_else(|fault| {
        spellings.iter().find_map(|names| match_names(statement, names).ok()).ok_or(fault)
    })?;
    for (&column, &is_integer) in columns.iter().zip(&statement.is_integer) {
        if program.columns[column].integer != is_integer {
            return Err(foreign(format!(
                "`{}` is an integer in only one of them",
                labels.columns[column]
            )));
        }
    }
    let objective = sum(&objective_terms(program), &|column| column);
    if sum(&statement.objective, &|index| columns[index]) != objective
        || statement.sense != program.sense
    {
        return Err(foreign("its objective is not the model's".into()));
    }
    if statement.constant.as_ref().is_some_and(|constant| *constant != program.constant) {
        return Err(foreign("the constant of its objective is not the model's".into()));
    }
    compare_constraints(statement, program, labels, &columns)
}

/// The column for each of the statement's variables.
fn match_names(statement: &Statement, names: &[String]) -> Result<Vec<usize>, ProofError> {
    if statement.names.len() != names.len() {
        let counts = (statement.names.len(), names.len());
        return Err(foreign(format!("it has {} variables, and the model {}", counts.0, counts.1)));
    }
    let mut unmatched: HashMap<_, _> = names.iter().map(String::as_bytes).zip(0..).collect();
    let column = |name: &Vec<u8>| {
        let fault =
            || foreign(format!("its variable {} is not the model's, or is repeated", quoted(name)));
        unmatched.remove(&name[..]).ok_or_else(fault)
    };
    statement.names.iter().map(column).collect()
}

fn compare_constraints(
    statement: &Statement,
    program: &Program,
    labels: &Labels,
    columns: &[usize],
) -> Result<(), ProofError> {
    let mut own = Vec::new();
    for (variable, sense, side) in stated_sides(program) {
        let terms = match variable.checked_sub(program.columns.len()) {
            Some(row) => sum(program.row_terms(row), &|column| column),
            None => vec![(variable, Rational::ONE)],
        };
        own.push((variable, terms, sense, side));
    }
    let (mut known, mut unstated) = (HashSet::new(), HashMap::new());
    for (variable, terms, sense, side) in &own {
        for &half in halves(*sense) {
            known.insert((terms, half, *side));
            // A row without terms that always holds says nothing.
            if !terms.is_empty() || side.sign() == half {
                unstated.insert((terms.clone(), half, *side), *variable);
            }
        }
    }
    for (constraint, line) in &statement.constraints {
        let terms = sum(&constraint.terms, &|index| columns[index]);
        for &half in halves(constraint.sense) {
            if !known.contains(&(&terms, half, &constraint.side)) {
                return Err(ProofError::at(
                    *line,
                    foreign("this constraint is not the model's".into()),
                ));
            }
            unstated.remove(&(terms.clone(), half, &constraint.side));
        }
    }
    let Some(&variable) = unstated.values().min() else { return Ok(()) };
    Err(foreign(match variable.checked_sub(program.columns.len()) {
        Some(row) => format!("it lacks the constraint `{}`", labels.rows[row]),
        None => format!("it lacks a bound of `{}`", labels.columns[variable]),
    }))
}

/// An equation counts as its two inequalities.
fn halves(sense: Ordering) -> &'static [Ordering] {
    match sense {
        Ordering::Less => &[Ordering::Less],
        Ordering::Equal => &[Ordering::Less, Ordering::Greater],
        Ordering::Greater => &[Ordering::Greater],
    }
}

fn sum(terms: &[Term], column_of: &dyn Fn(usize) -> usize) -> Sum {
    let mut sum: Sum =
        terms.iter().map(|term| (column_of(term.column), term.coefficient.clone())).collect();
    sum.sort_unstable_by_key(|(column, _)| *column);
    sum
}

fn foreign(difference: String) -> ProofError {
    ProofError::new(format_args!("the proof is about another model: {difference}"))
}
