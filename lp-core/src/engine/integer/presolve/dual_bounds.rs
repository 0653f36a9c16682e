//! Bounds from the objective: a column need not go further its costly way than some row asks.
//!
//! Beyond the point at which every row that resists its return holds whatever the other columns
//! do, a column can be moved back without breaking a row or raising the objective. So some optimum
//! lies within that point.

use std::cmp::Ordering;

use super::draft::{Draft, Halt};
use super::rows::Reach;
use crate::engine::Budget;
use crate::model::Bounds;
use crate::number::Rational;

pub(super) fn tighten(draft: &mut Draft, budget: &Budget) -> Result<bool, Halt> {
    let (places, mut has_changed) = (draft.places(), false);
    // These go out of date as bounds tighten, but only by being wider than they need to be.
    let mut reaches = Vec::with_capacity(draft.rows.len());
    for row in &draft.rows {
        budget.poll()?;
        reaches.push((!row.is_dropped()).then(|| Reach::of(draft, row)));
    }
    for (index, places) in places.iter().enumerate() {
        budget.poll()?;
        for costly in [Ordering::Greater, Ordering::Less] {
            let column = &draft.columns[index];
            if draft.is_fixed[index] || column.cost.sign() == costly.reverse() {
                continue;
            }
            let Some(needed) = furthest_needed(draft, index, places, &reaches, costly) else {
                continue;
            };
            if column.bounds.toward(costly).is_none_or(|bound| bound.cmp(&needed) == costly) {
                let mut bounds = Bounds::FREE;
                *bounds.side_mut(costly) = Some(needed);
                draft.restrict(index, &bounds)?;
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
    draft: &Draft,
    index: usize,
    places: &[(usize, usize)],
    reaches: &[Option<Reach>],
    direction: Ordering,
) -> Option<Rational> {
    let column = &draft.columns[index];
    let mut furthest = column.bounds.toward(direction.reverse()).cloned();
    for &(row, place) in places {
        let term = &draft.rows[row].terms[place];
        let side = if term.coefficient.is_positive() { direction.reverse() } else { direction };
        let Some(limit) = draft.rows[row].bounds.toward(side) else { continue };
        let others = match (reaches[row].as_ref()?.toward(side), draft.extreme(term, side)) {
            ((sum, 0), Some(own)) => sum - own,
            ((sum, 1), None) => sum.clone(),
            _ => return None,
        };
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
