//! Cut selection by efficacy and parallelism. Only the chosen candidates are derived exactly.

use super::candidate::{Candidate, LpSolution, Source};
use super::mir;
use super::paths;
use crate::engine::Limit;
use crate::engine::integer::context::Context;
use crate::engine::integer::exact_sum::ExactSum;
use crate::engine::integer::formulation::Cut;
use crate::engine::integer::techniques::Technique;
use crate::engine::safe_rounding::is_moderate;
use crate::model::Term;
use crate::number::Rational;
use crate::order::sorted_by_key;

/// Of two cuts whose angle has a greater cosine, one does nearly all the good.
const MOST_COSINE: f64 = 0.9;
/// The work of an exact derivation, for each term of the rows that it combines.
const DERIVATION_WORK: u64 = 150;

/// The most efficacious cuts that are not nearly parallel to a better one, with at most `terms_left` terms in all.
pub(super) fn select(
    candidates: &[Candidate],
    point: &LpSolution,
    longest: usize,
    mut terms_left: usize,
    context: &mut Context,
) -> Result<Vec<(Cut, Technique)>, Limit> {
    let (mut cuts, mut sum) = (Vec::new(), ExactSum::new(point.values.len()));
    // By column: the chosen cuts that hold it, with its share of their direction.
    let mut occurrences = vec![Vec::<(usize, f64)>::new(); point.column_count()];
    let mut cosines = Vec::new();
    for place in sorted_by_key(candidates.len(), &|place| !candidates[place].efficacy.to_bits()) {
        context.budget.poll()?;
        let candidate = &candidates[place];
        if candidate.terms.len() > longest.min(terms_left) {
            continue;
        }
        cosines.clear();
        cosines.resize(cuts.len(), 0.0);
        for &(column, coefficient) in &candidate.terms {
            for &(cut, share) in &occurrences[column] {
                cosines[cut] += share * coefficient / candidate.norm;
            }
            context.spend(5 + 2 * occurrences[column].len() as u64);
        }
        if cosines.iter().any(|&cosine| cosine > MOST_COSINE) {
            continue;
        }
        let Some(cut) = exact_form(candidate, point, &mut sum, context) else { continue };
        if cut.terms.len() <= longest && is_usable(&cut, point) {
            for &(column, coefficient) in &candidate.terms {
                occurrences[column].push((cuts.len(), coefficient / candidate.norm));
            }
            terms_left = terms_left.saturating_sub(cut.terms.len());
            context.techniques.record(candidate.technique, true);
            cuts.push((cut, candidate.technique));
        }
    }
    Ok(cuts)
}

fn exact_form(
    candidate: &Candidate,
    point: &LpSolution,
    sum: &mut ExactSum,
    context: &mut Context,
) -> Option<Cut> {
    match &candidate.source {
        Source::MirRecipe(recipe) => {
            let mut terms = 4 * candidate.terms.len();
            for &(row, _) in &recipe.rows {
                terms += point.floats.rows.get(row).len();
            }
            context.spend(DERIVATION_WORK * terms as u64);
            mir::derive(recipe, point, sum)
        }
        Source::Path(path) => {
            context.spend(DERIVATION_WORK * (path.supplies.len() * (1 + path.stages.len())) as u64);
            paths::derive(path, point, sum)
        }
        Source::Cut(cut) => Some(cut.clone()),
        Source::Exact(limit) => {
            let mut terms = Vec::with_capacity(candidate.terms.len());
            for &(column, coefficient) in &candidate.terms {
                terms.push(Term { column, coefficient: Rational::from_binary(coefficient) });
            }
            Some(Cut { terms, limit: limit.clone() })
        }
    }
}

/// Whether floats can work with a cut, and it still cuts the point off.
fn is_usable(cut: &Cut, point: &LpSolution) -> bool {
    let (mut excess, mut all_moderate) = (-cut.limit.to_f64(), is_moderate(&cut.limit));
    for term in &cut.terms {
        excess += term.coefficient.to_f64() * point.values[term.column];
        all_moderate &= is_moderate(&term.coefficient);
    }
    all_moderate && excess > 0.0
}
