//! Gomory mixed-integer cuts: the MIR of the tableau's row for a fractional column.
//!
//! Floats give the multipliers of that row, which are then made whole. Any multipliers give a valid
//! combination, so `mir` derives an exact cut however far they are from the true ones.

use super::candidate::{Candidate, LpSolution, MirRecipe};
use super::mir_search::{FloatSum, MirSearch};
use crate::engine::float::Simplex;
use crate::engine::{Budget, Limit};
use crate::order::sorted_by_key;

const MOST_ROWS: usize = 16;
/// A value nearer than this to a whole number gives a cut with wild coefficients.
const LEAST_FRACTION: f64 = 1e-3;
/// The multipliers are made whole after scaling by this and a power of two. It is a multiple of
/// every number to 16, so that simple fractions lose nothing.
const SCALE: f64 = 720_720.0;
/// About how large that makes the largest term.
const LARGEST_TERM: f64 = (1_u64 << 42) as f64;

/// `longest` is the most terms that a cut may have.
pub(crate) fn separate(
    point: &LpSolution,
    simplex: &mut Simplex,
    longest: usize,
    mir_search: &mut MirSearch,
    candidates: &mut Vec<Candidate>,
    budget: &Budget,
) -> Result<(), Limit> {
    let off_centre = |column: usize| (point.values[column].rem_euclid(1.0) - 0.5).abs();
    let mut fractional = point.formulation.decisions();
    fractional.retain(|&column| off_centre(column) < 0.5 - LEAST_FRACTION);
    let mut sum = FloatSum::new(point.values.len());
    for place in sorted_by_key(fractional.len(), &|place| off_centre(fractional[place]).to_bits())
        .take(MOST_ROWS)
    {
        budget.poll()?;
        let multipliers = simplex.multipliers_isolating(fractional[place]);
        let (mut rows, mut largest) = (Vec::new(), 0.0_f64);
        for (row, &multiplier) in multipliers.iter().enumerate() {
            if multiplier.is_normal() {
                rows.push((row, multiplier));
                for entry in point.floats.rows.get(row) {
                    largest = largest.max((multiplier * entry.value).abs());
                }
                mir_search.work += 8 * point.floats.rows.get(row).len() as u64;
            }
        }
        mir_search.work += 10 * multipliers.len() as u64;
        if rows.len() > longest {
            continue;
        }
        let scale = SCALE * (LARGEST_TERM / (SCALE * largest)).log2().floor().max(0.0).exp2();
        for (row, multiplier) in &mut rows {
            sum.add_row(point, *row, *multiplier);
            *multiplier = (*multiplier * scale).round();
        }
        rows.retain(|(_, multiplier)| multiplier.is_normal());
        let recipe = MirRecipe { rows, ..MirRecipe::default() };
        mir_search.try_rounding((&sum, 1.0), recipe, Some(fractional[place]), candidates);
        sum.take_terms();
    }
    Ok(())
}
