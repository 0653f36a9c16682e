//! Dual fixing and dual bound strengthening: a column need not go further its costly way than some
//! row asks.
//!
//! Beyond the point at which every row that resists its return holds whatever the other columns
//! do, a column can be moved back without breaking a row or raising the objective. So some optimum
//! lies within that point.

use std::cmp::Ordering;

use super::tightening::ActivityBounds;
use super::working::{Halt, WorkingProgram};
use crate::engine::Budget;
use crate::model::Bounds;
use crate::number::Rational;

pub(super) fn tighten(working: &mut WorkingProgram, budget: &Budget) -> Result<bool, Halt> {
    let (places, mut has_changed) = (working.places(), false);
    // These go out of date as bounds tighten, but only by being wider than they need to be.
    let mut activities = Vec::with_capacity(working.rows.len());
    for row in &working.rows {
        budget.poll()?;
        activities.push((!row.is_dropped()).then(|| ActivityBounds::of(working, row)));
    }
    for (index, places) in places.iter().enumerate() {
        budget.poll()?;
        for costly in [Ordering::Greater, Ordering::Less] {
            let column = &working.columns[index];
            if working.is_fixed[index] || column.cost.sign() == costly.reverse() {
                continue;
            }
            let Some(needed) = furthest_needed(working, index, places, &activities, costly) else {
                continue;
            };
            if column.bounds.toward(costly).is_none_or(|bound| bound.cmp(&needed) == costly) {
                let mut bounds = Bounds::FREE;
                *bounds.side_mut(costly) = Some(needed);
                working.restrict(index, &bounds)?;
                has_changed = true;
                // The reaches hold this column's old bounds, which the other way would misread.
                break;
            }
        }
    }
    Ok(has_changed)
}

/// The furthest that a row or its own bound can push a column in a direction, if that is finite.
fn furthest_needed(
    working: &WorkingProgram,
    index: usize,
    places: &[(usize, usize)],
    activities: &[Option<ActivityBounds>],
    direction: Ordering,
) -> Option<Rational> {
    let column = &working.columns[index];
    let mut furthest = column.bounds.toward(direction.reverse()).cloned();
    for &(row, place) in places {
        let term = &working.rows[row].terms[place];
        let side = if term.coefficient.is_positive() { direction.reverse() } else { direction };
        let Some(limit) = working.rows[row].bounds.toward(side) else { continue };
        let others = activities[row].as_ref()?.toward(side).without(working.extreme(term, side))?;
        let needed = (limit - others) / &term.coefficient;
        if column.bounds.toward(direction).is_some_and(|bound| bound.cmp(&needed) != direction) {
            return None;
        }
        if furthest.as_ref().is_none_or(|furthest| needed.cmp(furthest) == direction) {
            furthest = Some(needed);
        }
    }
    match furthest {
        None => Some(column.bounds.toward(direction).cloned().unwrap_or_default()).filter(|_| {
            // In no row and without a bound, any value will do if it costs nothing.
            places.is_empty() && column.cost.is_zero()
        }),
        Some(value) if !column.integer => Some(value),
        Some(value) => Some(if direction.is_gt() { value.ceil() } else { value.floor() }),
    }
}
