//! Substitution (aggregation) and slack columns: eliminating columns through the rows that determine them.
//!
//! An equality gives one column in terms of the others, and what is left of it holds that column's
//! bounds. The points of the two programs then match one to one, at the same objective. An integer
//! is eliminated only if it is whole whenever one other integer is.

use std::cmp::Ordering;
use std::mem::take;

use super::postsolve::Definition;
use super::working::{Halt, WorkingProgram, WorkingRow};
use crate::engine::Budget;
use crate::engine::integer::formulation::coefficient_of;
use crate::model::{Bounds, Term};

/// Terms that eliminating a column without bounds may add. Such a column spoils bounds in floats.
const MOST_FILL: usize = 2000;
/// A multiple beyond this, or below its inverse, would spoil the scaling.
const LARGEST_MULTIPLE: f64 = 1e3;

pub(super) fn eliminate(working: &mut WorkingProgram, budget: &Budget) -> Result<bool, Halt> {
    // Each list may name a row twice, or one that no longer holds the column.
    let mut occurrences = vec![Vec::new(); working.columns.len()];
    for (column, places) in working.places().iter().enumerate() {
        for &(row, _) in places {
            occurrences[column].push(row);
        }
    }
    let mut has_changed = false;
    for index in 0..working.rows.len() {
        budget.poll()?;
        if working.rows[index].bounds.is_fixed()
            && let Some(place) = choose(working, &working.rows[index], &occurrences)
        {
            substitute(working, index, place, &mut occurrences);
            has_changed = true;
        }
        has_changed |= absorb_slacks(working, index, &occurrences);
    }
    Ok(has_changed)
}

/// The place in an equality of a column that is worth eliminating.
fn choose(working: &WorkingProgram, row: &WorkingRow, occurrences: &[Vec<usize>]) -> Option<usize> {
    for (place, term) in row.terms.iter().enumerate() {
        let column = &working.columns[term.column];
        let others = occurrences[term.column].len().saturating_sub(1);
        let is_worthwhile = match &row.terms[..] {
            _ if working.is_fixed[term.column] => false,
            [_, _] if column.integer => {
                let other = &row.terms[1 - place];
                working.columns[other.column].integer
                    && (&other.coefficient / &term.coefficient).is_integer()
                    && (row.bounds.lower.as_ref()? / &term.coefficient).is_integer()
            }
            _ if column.integer => false,
            _ if column.bounds == Bounds::FREE => others * row.terms.len() <= MOST_FILL,
            [_, _] => {
                let multiple = &row.terms[1 - place].coefficient / &term.coefficient;
                multiple.as_small().is_some()
                    && (1.0 / LARGEST_MULTIPLE..LARGEST_MULTIPLE).contains(&multiple.to_f64().abs())
            }
            // Moving a cost would turn an objective that propagates well into a long one.
            _ => others == 0 && column.cost.is_zero(),
        };
        if is_worthwhile {
            return Some(place);
        }
    }
    None
}

fn substitute(
    working: &mut WorkingProgram,
    index: usize,
    place: usize,
    occurrences: &mut [Vec<usize>],
) {
    let mut row = take(&mut working.rows[index]);
    let pivot = row.terms.remove(place);
    let side = take(&mut row.bounds.lower).unwrap_or_default();
    for occurrence in take(&mut occurrences[pivot.column]) {
        let target = &mut working.rows[occurrence];
        let multiple = coefficient_of(&target.terms, pivot.column) / &pivot.coefficient;
        if multiple.is_zero() {
            continue;
        }
        for term in &row.terms {
            let added = -(&multiple * &term.coefficient);
            match target.terms.iter_mut().find(|own| own.column == term.column) {
                Some(own) => own.coefficient += added,
                None => {
                    target.terms.push(Term { column: term.column, coefficient: added });
                    occurrences[term.column].push(occurrence);
                }
            }
        }
        target.terms.retain(|term| term.column != pivot.column && !term.coefficient.is_zero());
        target.move_to_sides(&(multiple * &side));
        target.tightened_in = 0;
    }
    let multiple = take(&mut working.columns[pivot.column].cost) / &pivot.coefficient;
    for term in &row.terms {
        working.columns[term.column].cost -= &multiple * &term.coefficient;
    }
    working.constant += multiple * &side;
    if working.columns[pivot.column].integer {
        working.is_implied[row.terms[0].column] &= working.is_implied[pivot.column];
    }
    let mut terms = row.terms.clone();
    for term in &mut terms {
        term.coefficient /= -&pivot.coefficient;
    }
    working.postsolve.definitions.push(Definition {
        column: pivot.column,
        offset: &side / &pivot.coefficient,
        terms,
    });
    row.bounds = Bounds::fixed(side);
    widen_by(working, &mut row, &pivot);
    working.rows[index] = row;
}

/// A continuous column that costs nothing and is in one row only is just leeway for that row.
fn absorb_slacks(working: &mut WorkingProgram, index: usize, occurrences: &[Vec<usize>]) -> bool {
    let mut row = take(&mut working.rows[index]);
    let count = row.terms.len();
    for term in take(&mut row.terms) {
        let column = &working.columns[term.column];
        if !column.integer && column.cost.is_zero() && occurrences[term.column] == [index] {
            widen_by(working, &mut row, &term);
            working.postsolve.absorbed.push(term.column);
        } else {
            row.terms.push(term);
        }
    }
    working.rows[index] = row;
    working.rows[index].terms.len() < count
}

/// Removes the column of a term that has left its last row, whose sides now allow for any value of it.
fn widen_by(working: &mut WorkingProgram, row: &mut WorkingRow, term: &Term) {
    for side in [Ordering::Less, Ordering::Greater] {
        let limit = row.bounds.side_mut(side);
        *limit = match (take(limit), working.extreme(term, side.reverse())) {
            (Some(limit), Some(extreme)) => Some(limit - extreme),
            _ => None,
        };
    }
    row.tightened_in = 0;
    working.remove(term.column);
}
