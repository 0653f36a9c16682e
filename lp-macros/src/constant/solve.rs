//! Solving the model that the steps have built, and reporting a verdict without an optimum.

use lp_core::{Certificate, Constraint, Error, Infeasible, Options, Variable};
use proc_macro2::{Span, TokenStream};

use super::evaluator::{Evaluated, USE_LP};
use super::{evaluate, literal};
use crate::diagnostic::Diagnostics;
use crate::expand::Paths;
use crate::linear::Model;

// Counts, not seconds, so that a model compiles on every machine or on none.
const MOST_PIVOTS: u64 = 20_000;
const MOST_NODES: u64 = 5_000;
/// Pivots times the entries of the tableau.
const MOST_WORK: u64 = 100_000_000;
/// The most constraints of a proof of infeasibility that are reduced to a conflict.
const MOST_REDUCED: usize = 50;

/// An expression for the solution, unless there are errors.
pub fn solution(
    model: &Model,
    paths: &Paths,
    diagnostics: &mut Diagnostics,
) -> Option<TokenStream> {
    let evaluated = evaluate::model(model, diagnostics);
    if diagnostics.has_errors() {
        return None;
    }
    let entries = (evaluated.columns.len() as u64 + 1) * (evaluated.rows.len() as u64 + 1);
    let options =
        Options::new().pivot_limit(MOST_PIVOTS.min(MOST_WORK / entries)).node_limit(MOST_NODES);
    match evaluated.model.solve_with(&options) {
        Ok(solution) => return Some(literal::solution(model, &evaluated, &solution, paths)),
        Err(Error::Infeasible(verdict)) => report_conflict(&verdict, &evaluated, diagnostics),
        Err(Error::Unbounded(verdict)) => {
            diagnostics
                .error(evaluated.objective, format!("{verdict}; add a constraint that stops it"));
        }
        Err(Error::LimitReached(stop)) => {
            let message = format!(
                "this model is too much work for the compiler ({}); {USE_LP}",
                stop.limit()
            );
            diagnostics.error(Span::call_site().into(), message);
        }
        Err(other) => {
            diagnostics.error(Span::call_site().into(), other.to_string());
        }
    }
    None
}

/// Underlines each statement with a constraint in the conflict.
fn report_conflict(verdict: &Infeasible, evaluated: &Evaluated, diagnostics: &mut Diagnostics) {
    let (mut rows, columns, message): (Vec<_>, Vec<_>, _) = match verdict.certificate() {
        // The search for an irreducible conflict costs a solve for each member.
        Certificate::Infeasible { multipliers }
            if multipliers.len() == evaluated.rows.len()
                && multipliers.iter().filter(|weight| !weight.is_zero()).count() > MOST_REDUCED =>
        {
            let rows = (0..multipliers.len()).filter(|&row| !multipliers[row].is_zero());
            (rows.collect(), Vec::new(), verdict.to_string())
        }
        _ => {
            let conflict = verdict
                .conflict_with(&Options::new().pivot_limit(MOST_PIVOTS).node_limit(MOST_NODES));
            let rows = conflict.constraints().map(Constraint::index).collect();
            let columns = conflict.upper_bounds().map(Variable::index).collect();
            // A conflict that could not be narrowed is most of the model, and no help to read.
            let message = match conflict.is_irreducible() {
                true => format!("the model is infeasible\n{conflict}"),
                false => verdict.to_string(),
            };
            (rows, columns, message)
        }
    };
    rows.dedup_by_key(|row| evaluated.rows[*row].symbol);
    let mut extents = rows.into_iter().map(|row| evaluated.rows[row].extent);
    let first = extents.next().or(columns.first().map(|&column| evaluated.columns[column].extent));
    diagnostics.error(first.unwrap_or(Span::call_site().into()), message);
    for extent in extents {
        diagnostics
            .error(extent, "the model is infeasible: this constraint is part of the conflict");
    }
}
