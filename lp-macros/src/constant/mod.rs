//! `lp_const!`: solving a model of literals while compiling, and writing its solution as literals.

mod evaluate;
mod integer;
mod literal;

use lp_core::{Certificate, Error, Infeasible, Options};
use proc_macro2::{Span, TokenStream};

use crate::diagnostic::Diagnostics;
use crate::expand::Paths;
use crate::linear::Model;
use evaluate::Evaluated;

// Counts, not seconds, so that a model compiles on every machine or on none.
const MOST_PIVOTS: u64 = 20_000;
const MOST_NODES: u64 = 5_000;
/// Pivots times the entries of the tableau.
const MOST_WORK: u64 = 100_000_000;

const USE_LP: &str = "solve it at run time with `lp!`";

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
    let mut rows: Vec<usize> = match verdict.certificate() {
        Certificate::Infeasible { multipliers } => {
            (0..multipliers.len()).filter(|&row| !multipliers[row].is_zero()).collect()
        }
        _ => (0..evaluated.rows.len()).collect(),
    };
    rows.dedup_by_key(|row| evaluated.rows[*row].symbol);
    let mut extents = rows.into_iter().map(|row| evaluated.rows[row].extent);
    diagnostics.error(extents.next().unwrap_or(Span::call_site().into()), verdict.to_string());
    for extent in extents {
        diagnostics
            .error(extent, "the model is infeasible: this constraint is part of the conflict");
    }
}
