//! Rounding the bound of a continuous column that lies above some whole sums, as a makespan does.
//!
//! Such a column is whole at an optimum, but VIPR may only round what is whole at every solution. So
//! the split is on each sum instead: one of them reaches the next step, or else the LP is infeasible.

use std::rc::Rc;

use super::facts::{COST_ROW, Role, Side};
use super::leaf::Leaf;
use super::log::End;
use super::node::{Lp, Verdict};
use super::whole_sum::WholeSum;
use crate::engine::integer::relaxation::INTEGRALITY_TOLERANCE;
use crate::engine::{Budget, Solvers};
use crate::model::Term;
use crate::number::Rational;
use crate::vipr::Reason;

/// Each column that is tried costs an LP.
const MOST_COLUMNS: usize = 8;

/// Tries the continuous columns of the objective, from their values at the LP's optimum. Tells whether
/// any bound has moved.
pub(super) fn raise_to_steps(
    leaf: &mut Leaf,
    values: &[f64],
    solvers: Solvers,
    budget: &mut Budget,
) -> Result<bool, End> {
    let costs = Rc::clone(&leaf.facts.rows[COST_ROW].terms);
    let continuous: Vec<_> =
        costs.iter().filter(|term| !leaf.facts.is_integer(term.column)).collect();
    let mut has_moved = false;
    for cost in if continuous.len() <= MOST_COLUMNS { &continuous[..] } else { &[] } {
        let signed =
            Term { column: cost.column, coefficient: (cost.coefficient.sign() as i8).into() };
        let value = signed.coefficient.roughly() * values[cost.column];
        has_moved |= value.is_finite() && raise(leaf, &signed, value, solvers, budget)?;
    }
    Ok(has_moved)
}

fn raise(
    leaf: &mut Leaf,
    signed: &Term,
    value: f64,
    solvers: Solvers,
    budget: &mut Budget,
) -> Result<bool, End> {
    let rows = leaf.facts.rows.len();
    let sums: Vec<_> =
        (COST_ROW + 1..rows).filter_map(|row| WholeSum::below(leaf.facts, signed, row)).collect();
    let nearly = Rational::from_binary(value - INTEGRALITY_TOLERANCE * (1.0 + value.abs()));
    let next = sums.iter().map(|sum| sum.bound_at(&sum.reach(&nearly))).min();
    let Some(next) =
        next.filter(|next| next.roughly() > value + INTEGRALITY_TOLERANCE * (1.0 + value.abs()))
    else {
        return Ok(false);
    };
    let (basis, facts, mut splits) = (leaf.facts.basis.clone(), &mut *leaf.facts, Vec::new());
    for sum in &sums {
        let value = sum.reach(&next) - 1;
        let split = facts.log.split(&sum.terms, &value);
        facts.push_row(
            Rc::clone(&sum.terms),
            [None, Some(Side { value, source: split[0] })],
            Role::Own,
        );
        splits.push(split);
    }
    let verdict = Lp::new(facts, leaf.goal.map(|goal| &goal.optimum), solvers, budget)?
        .solve(leaf, budget)?;
    let facts = &mut *leaf.facts;
    facts.truncate_rows(rows);
    facts.basis = basis;
    let mut closing = match verdict {
        Verdict::Closed(nogood) if facts.log.claim(nogood.closing).is_absurd() => nogood.closing,
        _ => return Ok(false),
    };
    let (unit, is_upper) = (facts.terms_of(signed.column), signed.coefficient.is_negative());
    let value = next * &signed.coefficient;
    for (sum, [below, reached]) in sums.iter().zip(splits) {
        let mut premises = sum.premises(reached);
        premises.iter_mut().for_each(|(_, weight)| *weight *= &signed.coefficient);
        let bound = facts.derive(&unit, is_upper, value.clone(), Reason::Linear(premises));
        closing = facts.log.unsplit([(closing, below), (bound.source, reached)]);
    }
    facts.set_side(signed.column, is_upper, Side { value, source: closing }).map(|()| true)
}
