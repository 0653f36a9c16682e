//! Integer column singletons that only spell out a choice: `x = Σ value * y`, of which at most one `y` is 1.
//!
//! If `x` costs nothing, stands in no other row, and is whole and within its bounds for each choice,
//! then neither it nor its row restricts anything. The points of the two programs match one to one.

use std::mem::take;

use super::postsolve::Definition;
use super::working::{Halt, WorkingProgram, WorkingRow};
use crate::engine::Budget;
use crate::model::{Column, Term};
use crate::number::Rational;

pub(super) fn eliminate(working: &mut WorkingProgram, budget: &Budget) -> Result<(), Halt> {
    let is_candidate = |column: &Column| {
        column.integer && column.cost.is_zero() && !column.is_binary() && !column.bounds.is_fixed()
    };
    if !working.columns.iter().any(is_candidate) {
        return Ok(());
    }
    let mut rows = take(&mut working.rows);
    rows.iter_mut().for_each(|row| working.substitute_fixed(row));
    working.rows = rows;
    let places = working.places();
    for column in 0..places.len() {
        budget.poll()?;
        let [(index, place)] = places[column][..] else { continue };
        let row = &working.rows[index];
        let Some(side) = row
            .bounds
            .lower
            .as_ref()
            .filter(|_| row.bounds.is_fixed() && is_candidate(&working.columns[column]))
        else {
            continue;
        };
        let mut terms = row.terms.clone();
        let pivot = terms.remove(place).coefficient;
        terms.iter_mut().for_each(|term| term.coefficient /= -&pivot);
        let definition = Definition { column, offset: side / pivot, terms };
        if holds_for_every_choice(working, &definition, &places) {
            working.rows[index] = WorkingRow::default();
            working.remove(column);
            working.postsolve.definitions.push(definition);
        }
    }
    Ok(())
}

fn holds_for_every_choice(
    working: &WorkingProgram,
    Definition { column, offset, terms }: &Definition,
    places: &[Vec<(usize, usize)>],
) -> bool {
    let is_allowed = |value: Rational| {
        value.is_integer() && !working.columns[*column].bounds.room(&value).is_negative()
    };
    let is_choice = |term: &Term| {
        working.columns[term.column].is_binary() && is_allowed(offset + &term.coefficient)
    };
    let Some(first) = terms.first().filter(|_| terms.iter().all(is_choice)) else { return false };
    let allows_none = is_allowed(offset.clone());
    let packs_them = |&(index, _): &(usize, usize)| {
        let WorkingRow { terms: packed, bounds, .. } = &working.rows[index];
        bounds.upper == Some(Rational::ONE)
            && (allows_none || bounds.is_fixed() && packed.len() == terms.len())
            && packed
                .iter()
                .all(|term| term.coefficient == 1 && working.columns[term.column].is_binary())
            && terms.iter().all(|term| {
                places[term.column].binary_search_by_key(&index, |place| place.0).is_ok()
            })
    };
    terms.len() == 1 && allows_none || places[first.column].iter().any(packs_them)
}
