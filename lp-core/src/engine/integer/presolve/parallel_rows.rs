//! Parallel rows: rows that are multiples of each other become one, with the tighter of their sides.
//!
//! Floats only bring likely pairs together. The multiple is checked exactly, so no point is lost.

use std::mem::take;

use super::working::{Halt, WorkingProgram, WorkingRow, in_units, intersect};
use crate::engine::Budget;
use crate::hashing::mix;
use crate::number::Rational;
use crate::order::sorted_by_key;

pub(super) fn merge(working: &mut WorkingProgram, budget: &Budget) -> Result<bool, Halt> {
    let mut fingerprints = Vec::with_capacity(working.rows.len());
    for row in &working.rows {
        fingerprints.push(fingerprint(row));
    }
    let mut spread = vec![Rational::ZERO; working.columns.len()];
    let (mut has_changed, mut earlier) = (false, None);
    for index in sorted_by_key(fingerprints.len(), &|row| fingerprints[row]) {
        budget.poll()?;
        if working.rows[index].is_dropped() || working.rows[index].terms.is_empty() {
            continue;
        }
        if let Some(kept) =
            earlier.filter(|&kept: &usize| fingerprints[kept] == fingerprints[index])
            && let Some(ratio) = ratio(&working.rows[index], &working.rows[kept], &mut spread)
        {
            let bounds = in_units(&take(&mut working.rows[index]).bounds, &Rational::ZERO, &ratio);
            intersect(&mut working.rows[kept].bounds, &bounds);
            (working.rows[kept].tightened_in, has_changed) = (0, true);
        } else {
            earlier = Some(index);
        }
    }
    Ok(has_changed)
}

/// The same for any order of the terms and, but for rare rounding, any multiple of them.
fn fingerprint(row: &WorkingRow) -> u64 {
    let Some(first) = row.terms.iter().min_by_key(|term| term.column) else { return 0 };
    let mut sum = 0_u64;
    for term in &row.terms {
        let ratio = (term.coefficient.to_f64() / first.coefficient.to_f64()) as f32;
        sum = sum.wrapping_add(mix(term.column as u64, u64::from(ratio.to_bits())));
    }
    sum
}

/// The multiple that `row`'s terms are of `other`'s. `spread` is all zeros before and after.
fn ratio(row: &WorkingRow, other: &WorkingRow, spread: &mut [Rational]) -> Option<Rational> {
    for term in &other.terms {
        spread[term.column] = term.coefficient.clone();
    }
    let mut ratio = row.terms[0].coefficient.checked_div(&spread[row.terms[0].column]);
    for term in &row.terms {
        ratio = ratio.filter(|ratio| ratio * &spread[term.column] == term.coefficient);
    }
    for term in &other.terms {
        spread[term.column] = Rational::ZERO;
    }
    ratio.filter(|_| row.terms.len() == other.terms.len())
}
