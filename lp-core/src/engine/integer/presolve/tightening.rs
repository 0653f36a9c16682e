//! Bound tightening and coefficient tightening: what one row implies for its columns' bounds, its
//! own sides and its coefficients. Every step keeps the set of integer points as it is, and only
//! cuts off fractional ones.
//!
//! In `Σ a x <= limit`, a term is at most the limit less the least activity of the others. If the
//! greatest activity exceeds the limit by only `e`, an integer with `abs(a) > e` makes the row
//! redundant as soon as it leaves the bound at which its term is greatest. So `abs(a)` may shrink to
//! `e`, with the limit moved so that nothing changes at that bound.

use std::cmp::Ordering;
use std::mem::take;

use super::working::{Halt, WorkingProgram, WorkingRow};
use crate::engine::Budget;
use crate::engine::integer::step::{round_inward, step_of};
use crate::model::{Bounds, ExtremeActivity};
use crate::number::Rational;
use crate::order::sorted_by_key;

/// Two rows can push a bound along without end.
const MOST_ROUNDS: usize = 25;
/// Long fractions would slow the exact solves, so a continuous bound is loosened to this denominator.
const LONGEST_DENOMINATOR: i64 = 10_000;
/// A continuous bound is worth changing if that takes one part in this many off its range.
const LEAST_GAIN: i64 = 20;

/// Tightens each row that has changed, or whose columns have, until none does.
pub(super) fn tighten(working: &mut WorkingProgram, budget: &Budget) -> Result<(), Halt> {
    if working.columns.iter().any(|column| column.bounds.is_empty()) {
        return Err(Halt::NoIntegerPoint);
    }
    let mut rows = take(&mut working.rows);
    // Short rows fix the most, and so leave less to do in the long ones.
    let mut order: Vec<usize> =
        sorted_by_key(rows.len(), &|row| rows[row].terms.len() as u64).collect();
    for _ in 0..MOST_ROUNDS {
        working.round += 1;
        order.retain(|&row| !rows[row].is_dropped());
        for &index in &order {
            let row = &mut rows[index];
            if row.tightened_in == 0
                || row.terms.iter().any(|term| working.changed_in[term.column] >= row.tightened_in)
            {
                budget.poll()?;
                (row.tightened_in, row.has_known_sums) = (working.round, false);
                tighten_row(working, row)?;
            }
        }
        if !working.changed_in.contains(&working.round) {
            break;
        }
    }
    working.rows = rows;
    Ok(())
}

/// How far a row's terms can go together.
pub(super) struct ActivityBounds {
    /// Downwards and upwards.
    ends: [ExtremeActivity; 2],
    /// The widest range of one term, if all are finite.
    widest: Option<Rational>,
}

impl ActivityBounds {
    pub(super) fn of(working: &WorkingProgram, row: &WorkingRow) -> Self {
        let mut activity = Self { ends: Default::default(), widest: Some(Rational::ZERO) };
        for term in &row.terms {
            let extremes =
                [working.extreme(term, Ordering::Less), working.extreme(term, Ordering::Greater)];
            for (end, extreme) in activity.ends.iter_mut().zip(&extremes) {
                end.add(extreme);
            }
            activity.widest = match (activity.widest, extremes) {
                (Some(widest), [Some(least), Some(most)]) => Some(widest.max(most - least)),
                _ => None,
            };
        }
        activity
    }

    pub(super) fn toward(&self, side: Ordering) -> &ExtremeActivity {
        &self.ends[usize::from(side.is_gt())]
    }
}

fn tighten_row(working: &mut WorkingProgram, row: &mut WorkingRow) -> Result<(), Halt> {
    working.substitute_fixed(row);
    if row.terms.is_empty() {
        let Bounds { lower, upper } = take(&mut row.bounds);
        let holds = lower.is_none_or(|lower| !lower.is_positive())
            && upper.is_none_or(|upper| !upper.is_negative());
        return if holds { Ok(()) } else { Err(Halt::NoIntegerPoint) };
    }
    // A sum of integers moves in steps, so a side between two steps moves in. For an equality
    // this is the divisibility test.
    if row.terms.iter().all(|term| working.columns[term.column].integer)
        && let Some(step) = step_of(&row.terms)
    {
        round_inward(&mut row.bounds, &step);
    }
    if row.bounds.is_empty() {
        return Err(Halt::NoIntegerPoint);
    }
    let mut activity = ActivityBounds::of(working, row);
    for side in [Ordering::Less, Ordering::Greater] {
        if tighten_columns(working, row, side, &activity)? {
            working.substitute_fixed(row);
            activity = ActivityBounds::of(working, row);
        }
    }
    for side in [Ordering::Less, Ordering::Greater] {
        tighten_side(working, row, side, &activity);
    }
    Ok(())
}

/// Bounds each variable by what one side of the row leaves when the others give way,
/// and tells whether any bound may have changed.
fn tighten_columns(
    working: &mut WorkingProgram,
    row: &WorkingRow,
    side: Ordering,
    activity: &ActivityBounds,
) -> Result<bool, Halt> {
    let (Some(limit), ExtremeActivity { finite: given_way, unlimited: unlimited @ ..=1 }) =
        (row.bounds.toward(side), activity.toward(side.reverse()))
    else {
        return Ok(false);
    };
    let slack = limit - given_way;
    if *unlimited == 0 && slack.sign() == side.reverse() {
        return Err(Halt::NoIntegerPoint);
    }
    if activity.widest.as_ref().is_some_and(|widest| *widest <= slack.abs()) {
        return Ok(false);
    }
    for term in &row.terms {
        let own_limit = match working.extreme(term, side.reverse()) {
            Some(_) if *unlimited == 1 => continue,
            own => &slack + own.unwrap_or_default(),
        };
        if working.extreme(term, side).is_none_or(|extreme| extreme.cmp(&own_limit) == side) {
            let toward = if term.coefficient.is_positive() { side } else { side.reverse() };
            let bound = own_limit / &term.coefficient;
            offer_bound(working, term.column, toward, bound, row.terms.len() == 1)?;
        }
    }
    Ok(true)
}

/// Takes a bound that is tighter than the column's own, if it is worth having.
fn offer_bound(
    working: &mut WorkingProgram,
    index: usize,
    side: Ordering,
    mut bound: Rational,
    replaces_row: bool,
) -> Result<(), Halt> {
    let column = &mut working.columns[index];
    let (current, opposite) = (column.bounds.toward(side), column.bounds.toward(side.reverse()));
    if column.integer {
        bound = if side.is_gt() { bound.floor() } else { bound.ceil() };
    } else if !replaces_row && opposite != Some(&bound) {
        if bound.denominator() > LONGEST_DENOMINATOR {
            let scaled = bound * LONGEST_DENOMINATOR;
            bound =
                (if side.is_gt() { scaled.ceil() } else { scaled.floor() }) / LONGEST_DENOMINATOR;
        }
        if let Some(current) = current {
            let span = opposite.map_or(current.abs(), |opposite| (current - opposite).abs());
            if (current - &bound) * side as i8 * LEAST_GAIN <= span {
                return Ok(());
            }
        }
    }
    // Bounds that drive each other up without end are of no use to the search.
    if bound.as_small().is_none() && !replaces_row {
        return Ok(());
    }
    *column.bounds.side_mut(side) = Some(bound);
    working.note_new_bounds(index)
}

/// Drops a side that cannot bind. If it is the only one, shrinks each integer's coefficient
/// to what the row can exceed it by, as with a big M that is bigger than it has to be.
fn tighten_side(
    working: &WorkingProgram,
    row: &mut WorkingRow,
    side: Ordering,
    activity: &ActivityBounds,
) {
    let (Some(limit), ExtremeActivity { finite: furthest, unlimited: 0 }) =
        (row.bounds.toward(side), activity.toward(side))
    else {
        return;
    };
    let (mut limit, excess) = (limit.clone(), (furthest - limit) * side as i8);
    if !excess.is_positive() {
        *row.bounds.side_mut(side) = None;
    } else if row.bounds.toward(side.reverse()).is_none() {
        for term in &mut row.terms {
            if working.columns[term.column].integer && term.coefficient.abs() > excess {
                let before = working.extreme(term, side).unwrap_or_default();
                term.coefficient = &excess * term.coefficient.sign() as i8;
                limit += working.extreme(term, side).unwrap_or_default() - before;
            }
        }
        *row.bounds.side_mut(side) = Some(limit);
    }
}
