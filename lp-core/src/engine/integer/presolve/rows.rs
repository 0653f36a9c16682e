//! What one row implies for its columns' bounds, its own sides and its coefficients.
//!
//! Every step keeps the set of integer points as it is, and only cuts off fractional ones.

use std::cmp::Ordering;
use std::mem::take;

use super::draft::{Draft, Halt, OpenRow};
use crate::engine::Budget;
use crate::engine::integer::step::{round_inward, step_of};
use crate::model::Bounds;
use crate::number::Rational;
use crate::order::sorted_by_key;

/// Two rows can push a bound along without end.
const MOST_ROUNDS: usize = 25;
/// Long fractions would slow the exact solves, so a continuous bound is loosened to this denominator.
const LONGEST_DENOMINATOR: i64 = 10_000;
/// A continuous bound is worth changing if that takes one part in this many off its range.
const LEAST_GAIN: i64 = 20;

/// Tightens each row that has changed, or whose columns have, until none does.
pub(super) fn tighten(draft: &mut Draft, budget: &Budget) -> Result<(), Halt> {
    if draft.columns.iter().any(|column| column.bounds.is_empty()) {
        return Err(Halt::NoIntegerPoint);
    }
    let mut rows = take(&mut draft.rows);
    // Short rows fix the most, and so leave less to do in the long ones.
    let mut order: Vec<usize> =
        sorted_by_key(rows.len(), &|row| rows[row].terms.len() as u64).collect();
    for _ in 0..MOST_ROUNDS {
        draft.round += 1;
        order.retain(|&row| !rows[row].is_dropped());
        for &index in &order {
            let row = &mut rows[index];
            if row.tightened_in == 0
                || row.terms.iter().any(|term| draft.changed_in[term.column] >= row.tightened_in)
            {
                budget.poll()?;
                (row.tightened_in, row.has_known_sums) = (draft.round, false);
                tighten_row(draft, row)?;
            }
        }
        if !draft.changed_in.contains(&draft.round) {
            break;
        }
    }
    draft.rows = rows;
    Ok(())
}

/// How far a row's terms can go together.
pub(super) struct Reach {
    /// Downwards and upwards: the sum of the finite extremes, and how many terms have none.
    ends: [(Rational, usize); 2],
    /// The widest range of one term, if all are finite.
    widest: Option<Rational>,
}

impl Reach {
    pub(super) fn of(draft: &Draft, row: &OpenRow) -> Self {
        let mut reach = Self { ends: Default::default(), widest: Some(Rational::ZERO) };
        for term in &row.terms {
            let extremes =
                [draft.extreme(term, Ordering::Less), draft.extreme(term, Ordering::Greater)];
            for ((sum, unlimited), extreme) in reach.ends.iter_mut().zip(&extremes) {
                match extreme {
                    Some(extreme) => *sum += extreme,
                    None => *unlimited += 1,
                }
            }
            reach.widest = match (reach.widest, extremes) {
                (Some(widest), [Some(least), Some(most)]) => Some(widest.max(most - least)),
                _ => None,
            };
        }
        reach
    }

    pub(super) fn toward(&self, side: Ordering) -> &(Rational, usize) {
        &self.ends[usize::from(side.is_gt())]
    }
}

fn tighten_row(draft: &mut Draft, row: &mut OpenRow) -> Result<(), Halt> {
    draft.substitute_fixed(row);
    if row.terms.is_empty() {
        let Bounds { lower, upper } = take(&mut row.bounds);
        let holds = lower.is_none_or(|lower| !lower.is_positive())
            && upper.is_none_or(|upper| !upper.is_negative());
        return if holds { Ok(()) } else { Err(Halt::NoIntegerPoint) };
    }
    // A sum of integers moves in steps, so a side between two steps moves in. For an equality
    // this is the divisibility test.
    if row.terms.iter().all(|term| draft.columns[term.column].integer)
        && let Some(step) = step_of(&row.terms)
    {
        round_inward(&mut row.bounds, &step);
    }
    if row.bounds.is_empty() {
        return Err(Halt::NoIntegerPoint);
    }
    let mut reach = Reach::of(draft, row);
    for side in [Ordering::Less, Ordering::Greater] {
        if tighten_columns(draft, row, side, &reach)? {
            draft.substitute_fixed(row);
            reach = Reach::of(draft, row);
        }
    }
    for side in [Ordering::Less, Ordering::Greater] {
        tighten_side(draft, row, side, &reach);
    }
    Ok(())
}

/// Bounds each variable by what one side of the row leaves when the others give way,
/// and tells whether any bound may have changed.
fn tighten_columns(
    draft: &mut Draft,
    row: &OpenRow,
    side: Ordering,
    reach: &Reach,
) -> Result<bool, Halt> {
    let (Some(limit), (given_way, unlimited @ ..=1)) =
        (row.bounds.toward(side), reach.toward(side.reverse()))
    else {
        return Ok(false);
    };
    let room = limit - given_way;
    if *unlimited == 0 && room.sign() == side.reverse() {
        return Err(Halt::NoIntegerPoint);
    }
    if reach.widest.as_ref().is_some_and(|widest| *widest <= room.abs()) {
        return Ok(false);
    }
    for term in &row.terms {
        let own_limit = match draft.extreme(term, side.reverse()) {
            Some(_) if *unlimited == 1 => continue,
            own => &room + own.unwrap_or_default(),
        };
        if draft.extreme(term, side).is_none_or(|extreme| extreme.cmp(&own_limit) == side) {
            let toward = if term.coefficient.is_positive() { side } else { side.reverse() };
            let bound = own_limit / &term.coefficient;
            offer_bound(draft, term.column, toward, bound, row.terms.len() == 1)?;
        }
    }
    Ok(true)
}

/// Takes a bound that is tighter than the column's own, if it is worth having.
fn offer_bound(
    draft: &mut Draft,
    index: usize,
    side: Ordering,
    mut bound: Rational,
    replaces_row: bool,
) -> Result<(), Halt> {
    let column = &mut draft.columns[index];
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
    draft.note_new_bounds(index)
}

/// Drops a side that cannot bind. If it is the only one, shrinks each integer's coefficient
/// to what the row can exceed it by, as with a big M that is bigger than it has to be.
fn tighten_side(draft: &Draft, row: &mut OpenRow, side: Ordering, reach: &Reach) {
    let (Some(limit), (furthest, 0)) = (row.bounds.toward(side), reach.toward(side)) else {
        return;
    };
    let (mut limit, excess) = (limit.clone(), (furthest - limit) * side as i8);
    if !excess.is_positive() {
        *row.bounds.side_mut(side) = None;
    } else if row.bounds.toward(side.reverse()).is_none() {
        for term in &mut row.terms {
            if draft.columns[term.column].integer && term.coefficient.abs() > excess {
                let before = draft.extreme(term, side).unwrap_or_default();
                term.coefficient = &excess * term.coefficient.sign() as i8;
                limit += draft.extreme(term, side).unwrap_or_default() - before;
            }
        }
        *row.bounds.side_mut(side) = Some(limit);
    }
}
