//! Roundings of a knapsack row by each of its weights, with every item measured from being left out.
//! They include "at most one item above half the capacity", which packing models turn on.
//!
//! The c-MIR heuristic measures from the nearer bound, and so seldom finds them.

use crate::engine::integer::cuts::candidate::{Candidate, LpSolution, MirRecipe, Source};
use crate::engine::integer::cuts::mir_search::MirFunction;
use crate::engine::integer::techniques::Technique;
use crate::engine::{Budget, Limit};

const MOST_DIVISORS: usize = 30;

pub(super) fn separate(
    point: &LpSolution,
    candidates: &mut Vec<Candidate>,
    budget: &Budget,
) -> Result<(), Limit> {
    for row in 0..point.own_rows() {
        budget.poll()?;
        if point.is_whole[point.program.columns.len() + row] {
            round_side(point, row, 1.0, candidates);
            round_side(point, row, -1.0, candidates);
        }
    }
    Ok(())
}

/// The row times `sign` reads `Σ terms <= side`. Only its best rounding is kept.
fn round_side(point: &LpSolution, row: usize, sign: f64, candidates: &mut Vec<Candidate>) {
    let (entries, activity) = (point.floats.rows.get(row), point.program.columns.len() + row);
    let origin = |variable: usize, is_from_upper: bool| point.measure(variable, is_from_upper).0;
    let (mut capacity, mut from_upper) = (sign * origin(activity, sign > 0.0), Vec::new());
    from_upper.extend((sign > 0.0).then_some(activity));
    let mut divisors: Vec<(usize, f64)> = Vec::new();
    for entry in entries {
        let (weight, is_from_upper) = (entry.value.abs(), sign * entry.value < 0.0);
        capacity -= sign * entry.value * origin(entry.index, is_from_upper);
        from_upper.extend(is_from_upper.then_some(entry.index));
        let is_taken = point.measure(entry.index, is_from_upper).1 > 0.0;
        if weight > 1.0
            && is_taken
            && divisors.len() < MOST_DIVISORS
            && divisors.iter().all(|known| known.1 != weight)
        {
            divisors.push((entry.index, weight));
        }
    }
    let mut found = Vec::new();
    for (column, divisor) in divisors.into_iter().filter(|_| capacity.is_finite()) {
        let rounding = MirFunction::new(capacity, divisor);
        // The row's slack is a whole term too, with the weight 1.
        let (slack, mut terms) = (rounding.of(1.0), Vec::with_capacity(entries.len()));
        let mut limit = rounding.limit - slack * sign * origin(activity, sign > 0.0);
        for entry in entries {
            let own = sign * entry.value;
            let rounded = rounding.of(own.abs()) * own.signum();
            limit += rounded * origin(entry.index, own < 0.0);
            terms.push((entry.index, rounded - slack * own));
        }
        terms.retain(|&(_, coefficient)| coefficient != 0.0);
        let mut source = || {
            let (rows, from_upper) = (vec![(row, sign)], from_upper.clone());
            Source::MirRecipe(MirRecipe {
                rows,
                from_upper,
                divisor: (column, 1),
                cancellations: Vec::new(),
            })
        };
        point.propose(Technique::MirCuts, (terms, limit), &mut source, &mut found);
    }
    candidates
        .extend(found.into_iter().max_by(|one, other| one.efficacy.total_cmp(&other.efficacy)));
}
