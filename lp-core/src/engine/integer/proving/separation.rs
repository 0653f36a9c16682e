//! One round of cuts. The solver's separators find them, and those that can be derived become rows.

use super::cut::Target;
use super::facts::{Facts, Role, Side};
use super::{knapsacks, mir, paths};
use crate::engine::integer::cuts::candidate::{Candidate, LpSolution, Source};
use crate::engine::integer::cuts::mir_search::MirSearch;
use crate::engine::integer::cuts::{self, aggregation, gomory};
use crate::engine::integer::exact_sum::ExactSum;
use crate::engine::integer::formulation::Formulation;
use crate::engine::integer::relaxation::Relaxation;
use crate::engine::safe_rounding::is_moderate;
use crate::engine::{Budget, Limit};
use crate::model::{Program, Term};

/// A cut may have this many terms, and one more for each so many columns.
const CUT_LENGTH: (usize, usize) = (100, 6);
/// The cuts of a round may have this many more terms than the own rows.
const ROUND_TERMS: usize = 300;
/// Of two cuts whose angle has a greater cosine, only the better is taken.
const MOST_COSINE: f64 = 0.9;

/// Cuts off the optimum of a solved relaxation of `program`. Tells whether it could.
pub(super) fn add_cuts(
    facts: &mut Facts,
    program: &Program,
    relaxation: &mut Relaxation,
    budget: &Budget,
) -> Result<bool, Limit> {
    let own = facts.program(facts.rows.partition_point(|row| row.role == Role::Own));
    let (longest, mut terms_left) =
        (CUT_LENGTH.0 + own.columns.len() / CUT_LENGTH.1, ROUND_TERMS + own.terms.len());
    let formulation = Formulation { is_implied: vec![false; own.columns.len()], program: own };
    let point = LpSolution::new(&formulation, program, &relaxation.floats, &relaxation.values);
    let (mut candidates, mut search) = (Vec::new(), MirSearch::new(&point));
    aggregation::separate(&point, &mut search, &mut candidates, budget)?;
    gomory::separate(
        &point,
        &mut relaxation.simplex,
        longest,
        &mut search,
        &mut candidates,
        budget,
    )?;
    cuts::paths::separate(&point, &mut candidates, budget)?;
    knapsacks::separate(&point, &mut candidates, budget)?;
    candidates.sort_by(|one, other| other.efficacy.total_cmp(&one.efficacy));

    let (mut chosen, mut sum) = (Vec::new(), ExactSum::new(point.values.len()));
    let mut direction = vec![0.0; facts.column_count()];
    for candidate in &candidates {
        budget.poll()?;
        if candidate.terms.len() > longest.min(terms_left)
            || is_near_any(candidate, &chosen, &mut direction)
        {
            continue;
        }
        let derived = match &candidate.source {
            Source::MirRecipe(recipe) => mir::derive(recipe, &point, facts, &mut sum),
            Source::Path(path) => paths::derive(path, &point, facts, &mut sum),
            Source::Cut(_) | Source::Exact(_) => {
                unreachable!("these separators give recipes and paths")
            }
        };
        let Some((Target { terms, .. }, mut side)) = derived else { continue };
        if terms.iter().all(|term| facts.is_integer(term.column) && term.coefficient.is_integer()) {
            side = facts.round(&terms, false, side);
        }
        if terms.len() <= longest && cuts_off(&terms, &side, point.values) {
            terms_left = terms_left.saturating_sub(terms.len());
            facts.push_row(terms, [Some(side), None], Role::Cut(0));
            chosen.push(candidate);
        }
    }
    Ok(!chosen.is_empty())
}

/// `direction` is all zeros, before and after.
fn is_near_any(candidate: &Candidate, chosen: &[&Candidate], direction: &mut [f64]) -> bool {
    candidate
        .terms
        .iter()
        .for_each(|&(column, coefficient)| direction[column] = coefficient / candidate.norm);
    let is_near = chosen.iter().any(|other| {
        let along: f64 =
            other.terms.iter().map(|&(column, coefficient)| coefficient * direction[column]).sum();
        along > MOST_COSINE * other.norm
    });
    candidate.terms.iter().for_each(|&(column, _)| direction[column] = 0.0);
    is_near
}

fn cuts_off(terms: &[Term], side: &Side, values: &[f64]) -> bool {
    let activity: f64 =
        terms.iter().map(|term| term.coefficient.roughly() * values[term.column]).sum();
    is_moderate(&side.value) && activity < side.value.roughly()
}

/// Drops the cuts that have been slack in the basis for more than `most_rounds`.
pub(super) fn drop_idle_cuts(facts: &mut Facts, most_rounds: usize) {
    let (columns, mut is_idle) = (facts.column_count(), vec![false; facts.rows.len()]);
    for (index, row) in facts.rows.iter_mut().enumerate() {
        if let Role::Cut(rounds) = &mut row.role {
            *rounds = if facts.basis.is_basic(columns + index) { *rounds + 1 } else { 0 };
            is_idle[index] = *rounds > most_rounds;
        }
    }
    facts.drop_rows(&is_idle);
}
