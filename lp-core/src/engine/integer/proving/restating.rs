//! Restating the rows without their fixed columns, which every later combination would have to cancel.

use std::rc::Rc;

use super::facts::{COST_ROW, Facts, scaled};
use super::log::End;
use crate::engine::Budget;
use crate::engine::integer::step::step_of;
use crate::model::Term;
use crate::number::{ProductSum, Rational};
use crate::vipr::Reason;

/// Also rounds the sides of whole rows, and drops the rows that the bounds imply.
pub(super) fn restate_rows(facts: &mut Facts, budget: &Budget) -> Result<(), End> {
    let mut is_redundant = Vec::with_capacity(facts.rows.len());
    for row in 0..facts.rows.len() {
        budget.poll()?;
        let is_implied =
            row != COST_ROW && is_implied(facts, row, false) && is_implied(facts, row, true);
        if !is_implied || !facts.basis.is_basic(facts.column_count() + row) {
            restate(facts, row)?;
        }
        is_redundant.push(is_implied);
    }
    facts.drop_rows(&is_redundant);
    Ok(())
}

/// The greatest or the least value of some terms within the bounds.
pub(super) fn extreme(facts: &Facts, terms: &[Term], is_greatest: bool) -> Option<Rational> {
    let mut sum = ProductSum::ZERO;
    for Term { column, coefficient } in terms {
        sum.add_product(
            coefficient,
            &facts.side(*column, coefficient.is_positive() == is_greatest)?.value,
        );
    }
    Some(sum.total())
}

fn is_implied(facts: &Facts, row: usize, is_upper: bool) -> bool {
    facts.row_side(row, is_upper).is_none_or(|side| {
        extreme(facts, &facts.rows[row].terms, is_upper)
            .is_some_and(|reach| if is_upper { reach <= side.value } else { reach >= side.value })
    })
}

fn restate(facts: &mut Facts, row: usize) -> Result<(), End> {
    let (variable, all) = (facts.column_count() + row, Rc::clone(&facts.rows[row].terms));
    let (fixed, free): (Vec<_>, Vec<_>) =
        all.iter().cloned().partition(|term| facts.is_fixed(term.column));
    let constant = extreme(facts, &fixed, true).expect("a fixed column has both bounds");
    // The cost row keeps its unit. In any other row of integers, a side that is off their step is rounded.
    let is_whole = row != COST_ROW && free.iter().all(|term| facts.is_integer(term.column));
    let step = is_whole.then(|| step_of(&free)).flatten().filter(|step| {
        facts.sides[variable]
            .iter()
            .flatten()
            .any(|side| !((&side.value - &constant) / step).is_integer())
    });
    if fixed.is_empty() && step.is_none() {
        return Ok(());
    }
    let factor = step.as_ref().map_or(Rational::ONE, Rational::reciprocal);
    let terms = scaled(&free, &factor);
    for is_upper in [false, true] {
        let Some(side) = facts.side(variable, is_upper) else { continue };
        let (value, mut premises) =
            ((&side.value - &constant) * &factor, vec![(side.source, factor.clone())]);
        for Term { column, coefficient } in &fixed {
            let bound =
                facts.side(*column, coefficient.is_positive() != is_upper).expect("it is fixed");
            premises.push((bound.source, -coefficient * &factor));
        }
        let mut side = facts.derive(&terms, is_upper, value, Reason::Linear(premises));
        if step.is_some() {
            side = facts.round(&terms, is_upper, side);
        }
        facts.sides[variable][usize::from(is_upper)] = Some(side);
    }
    facts.rows[row].terms = terms;
    if row == COST_ROW {
        facts.fixed_cost += constant;
    }
    facts.refute_if_crossed(variable)
}
