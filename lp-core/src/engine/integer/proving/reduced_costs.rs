//! Reduced-cost fixing at the root: a column cannot move so far that its reduced cost closes the gap.

use std::rc::Rc;

use super::facts::{COST_ROW, Facts, Side};
use super::goal::Goal;
use super::log::End;
use super::multipliers::Multipliers;
use super::tightening::propagate;
use crate::model::Term;
use crate::number::Rational;
use crate::vipr::Reason;

/// Tells whether any bound has moved.
pub(super) fn fix_by_reduced_costs(
    facts: &mut Facts,
    goal: &Goal,
    duals: Multipliers,
) -> Result<bool, End> {
    let row = match facts.row_side(COST_ROW, true) {
        Some(_) => within_cutoff(facts, duals),
        None => short_of_goal(facts, goal, duals),
    };
    let Some((terms, is_upper, side)) = row else { return Ok(false) };
    Ok(!propagate(facts, &terms, is_upper, &side)?.is_empty())
}

/// The duals and the cutoff add up to one row over the reduced costs.
fn within_cutoff(facts: &mut Facts, duals: Multipliers) -> Option<(Rc<[Term]>, bool, Side)> {
    let Multipliers { mut numerators, scale } = duals;
    numerators.push((COST_ROW, -scale));
    let weights = facts.weights(&[], &Rational::ONE, &numerators);
    let (of_columns, of_rows): (Vec<_>, _) =
        weights.into_iter().partition(|(variable, _)| *variable < facts.column_count());
    let (least, premises) = facts.least(of_rows)?;
    let terms = of_columns
        .into_iter()
        .map(|(column, weight)| Term { column, coefficient: -weight })
        .collect();
    let side = facts.derive(&terms, false, least, Reason::Linear(premises));
    Some((terms, false, side))
}

/// With no cutoff, take the integers whose reduced cost is as large as the gap. If their distances
/// from their bounds add up to 1 or more, the goal follows. So that sum may be assumed to be 0.
fn short_of_goal(
    facts: &mut Facts,
    goal: &Goal,
    duals: Multipliers,
) -> Option<(Rc<[Term]>, bool, Side)> {
    let Multipliers { numerators, scale } = duals;
    let mut weights = facts.weights(&goal.costs, &scale, &numerators);
    let gap = Some(&scale * &goal.optimum - facts.least(weights.clone())?.0)
        .filter(Rational::is_positive)?;
    let (mut terms, mut at_bounds) = (Vec::new(), Rational::ZERO);
    for (column, weight) in &mut weights {
        let is_decision =
            *column < facts.column_count() && facts.is_integer(*column) && !facts.is_fixed(*column);
        if is_decision && weight.abs() > gap {
            let sign = Rational::from(weight.sign() as i8);
            at_bounds += &sign * &facts.side(*column, weight.is_negative())?.value;
            *weight -= &sign * &gap;
            terms.push(Term { column: *column, coefficient: sign });
        }
    }
    let (terms, (_, others)) =
        (Some(terms).filter(|terms| !terms.is_empty())?.into(), facts.least(weights)?);
    let side = goal.assume_below(facts, &terms, at_bounds + 1, &|reached| {
        let premises = others.iter().cloned().chain([(reached, gap.clone())]);
        premises.map(|(number, weight)| (number, weight / &scale)).collect()
    });
    Some((terms, true, side))
}
