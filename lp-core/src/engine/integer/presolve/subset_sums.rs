//! A side of a row of integers moves in to the nearest sum that the row's terms can make.
//!
//! No integer point has a sum in between, so all are kept. The sums come from dynamic programming
//! over a set of bits.

use std::cmp::Ordering;

use super::working::{Halt, WorkingProgram, WorkingRow};
use crate::engine::Budget;
use crate::engine::integer::step::step_of;
use crate::model::Bounds;
use crate::number::Rational;

/// Words to shift in one pass: a few milliseconds.
const MOST_WORK: u64 = 6_000_000;

pub(super) fn tighten(working: &mut WorkingProgram, budget: &Budget) -> Result<bool, Halt> {
    let (mut has_changed, mut work_left) = (false, MOST_WORK);
    for index in 0..working.rows.len() {
        budget.poll()?;
        if std::mem::replace(&mut working.rows[index].has_known_sums, true) {
            continue;
        }
        if let Some(bounds) = reachable_sides(working, &working.rows[index], &mut work_left) {
            let row = &mut working.rows[index];
            if bounds != row.bounds {
                (row.bounds, row.tightened_in, has_changed) = (bounds, 0, true);
            }
        }
    }
    Ok(has_changed)
}

fn reachable_sides(
    working: &WorkingProgram,
    row: &WorkingRow,
    work_left: &mut u64,
) -> Option<Bounds> {
    if row.is_dropped() || row.terms.iter().any(|term| !working.columns[term.column].integer) {
        return None;
    }
    let step = step_of(&row.terms)?;
    // Each term becomes weights of 1, 2, 4 and so on times its coefficient, to take or to leave.
    let (mut least, mut weights, mut total) = (Rational::ZERO, Vec::new(), 0_u64);
    for term in &row.terms {
        let Bounds { lower, upper } = &working.columns[term.column].bounds;
        let mut left = (upper.as_ref()? - lower.as_ref()?).to_i64()? as u64;
        let weight = (term.coefficient.abs() / &step).to_i64()? as u64;
        total = total.checked_add(weight.checked_mul(left)?)?;
        least += working.extreme(term, Ordering::Less)?;
        let mut count = 1;
        while left > 0 {
            weights.push(weight * count.min(left));
            (left, count) = (left.saturating_sub(count), count.saturating_mul(2));
        }
    }
    if weights.len() as u64 == total {
        return None;
    }
    let mut bounds = row.bounds.clone();
    for side in [Ordering::Less, Ordering::Greater] {
        let Some(limit) = bounds.side_mut(side) else { continue };
        let steps = u64::try_from(((&*limit - &least) / &step).to_i64()?).ok()?;
        // The weights that are left out make a sum too, so a lower side is an upper one for them.
        let capacity = if side.is_gt() { steps } else { total.checked_sub(steps)? };
        *work_left =
            work_left.checked_sub((capacity / 64 + 1).checked_mul(weights.len() as u64)?)?;
        let unreachable = capacity - largest_sum(&weights, capacity as usize) as u64;
        *limit -= &step * unreachable * side as i8;
    }
    Some(bounds)
}

/// The largest sum of some of the weights that is at most `capacity`.
fn largest_sum(weights: &[u64], capacity: usize) -> usize {
    let mut sums = vec![0_u64; capacity / 64 + 1];
    let has = |sums: &[u64], sum: usize| sums[sum / 64] >> (sum % 64) & 1 == 1;
    sums[0] = 1;
    for &weight in weights {
        if weight > capacity as u64 {
            continue;
        }
        let (words, bits) = ((weight / 64) as usize, weight % 64);
        for word in (words..sums.len()).rev() {
            let carried = if word > words { sums[word - words - 1] >> 1 >> (63 - bits) } else { 0 };
            sums[word] |= sums[word - words] << bits | carried;
        }
        if has(&sums, capacity) {
            break;
        }
    }
    let mut sum = capacity;
    while !has(&sums, sum) {
        sum -= 1;
    }
    sum
}
