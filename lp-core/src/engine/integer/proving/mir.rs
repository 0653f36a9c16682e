//! A mixed-integer rounding as a split. `cuts::mir` gives the formula, in the same letters.
//!
//! The split is on `z`, the sum of the whole distances with `m` rounded up wherever `s > r`. If
//! `z <= k`, the cut is `δ - r` times that. If `z >= k + 1`, it is the base less `r` times that.

use super::cut::{Target, row_multipliers};
use super::facts::{Facts, Role, Side};
use crate::engine::integer::cuts::candidate::{LpSolution, MirRecipe};
use crate::engine::integer::exact_sum::ExactSum;
use crate::model::Term;
use crate::number::Rational;

/// The rounding of a base, as sums over the variables.
struct Rounding {
    /// The negated cut, which is to be bounded from below.
    cut: Vec<Term>,
    z: Vec<Term>,
    /// `k`, for `z` over the variables rather than their distances.
    threshold: Rational,
    /// The multiple of `z` in each case: `r - δ` and `r`.
    slopes: [Rational; 2],
}

pub(super) fn derive(
    recipe: &MirRecipe,
    point: &LpSolution,
    facts: &mut Facts,
    sum: &mut ExactSum,
) -> Option<(Target, Side)> {
    recipe
        .rows
        .iter()
        .for_each(|&(row, multiplier)| point.add_row(sum, row, Rational::from_binary(multiplier)));
    recipe.cancellations.iter().for_each(|&(row, column)| point.cancel(sum, row, column));
    let divisor = sum.get(recipe.divisor.0).abs() / recipe.divisor.1;
    let base = sum.take_terms();
    let Rounding { cut, z, threshold, slopes } = round(&base, &divisor, recipe, point)?;
    let is_own = |row: usize| row < point.own_rows();
    let is_first_hand = matches!(recipe.rows[..], [(row, _)] if is_own(row))
        && recipe
            .cancellations
            .iter()
            .all(|&(row, _)| is_own(row) || point.program.row_terms(row).len() == 2);
    let target = Target::shortened(&cut, is_first_hand, point, sum)?;

    z.iter().for_each(|term| point.add_over_columns(sum, term.column, term.coefficient.clone()));
    let z_over_columns = Some(sum.take_terms()).filter(|terms| !terms.is_empty())?;
    let z_row = facts.push_row(z_over_columns.into(), [None, None], Role::Own);
    let columns = facts.column_count();
    let side =
        target.bound_by_cases(facts, (columns + z_row, &threshold), &mut |facts, is_above| {
            let slope = &slopes[usize::from(is_above)];
            sum.add_terms(&cut, &Rational::ONE);
            sum.add_terms(&z, &-slope);
            if is_above {
                sum.add_terms(&base, &Rational::ONE);
            }
            let mut multipliers = row_multipliers(sum.take_terms(), columns);
            multipliers.push((z_row, slope.clone()));
            target.bound(facts, &multipliers)
        });
    facts.truncate_rows(z_row);
    Some((target, side?))
}

fn round(
    base: &[Term],
    divisor: &Rational,
    recipe: &MirRecipe,
    point: &LpSolution,
) -> Option<Rounding> {
    let mut from_upper = recipe.from_upper.clone();
    from_upper.sort_unstable();
    let (mut b, mut distances) = (Rational::ZERO, Vec::with_capacity(base.len()));
    for term in base {
        let bounds = point.program.bounds(term.column);
        let is_from_upper =
            bounds.lower.is_none() || from_upper.binary_search(&term.column).is_ok();
        let origin = point.origin(term.column, is_from_upper)?;
        b -= &term.coefficient * origin;
        if !bounds.is_fixed() {
            distances.push((term, if is_from_upper { -1 } else { 1 }, origin));
        }
    }
    let k = b.checked_div(divisor)?.floor();
    let r = b - &k * divisor;
    let mut rounding =
        Rounding { cut: Vec::new(), z: Vec::new(), threshold: k, slopes: [&r - divisor, r] };
    let [minus_step, r] = &rounding.slopes;
    for (&Term { column, ref coefficient }, sign, origin) in distances {
        let a = coefficient * sign;
        let negated = if point.is_whole[column] {
            let m = (&a / divisor).floor();
            let s_above_r = (a - &m * divisor - r).max(Rational::ZERO);
            let in_z = (&m + i32::from(s_above_r.is_positive())) * sign;
            rounding.threshold += &in_z * origin;
            rounding.z.push(Term { column, coefficient: in_z });
            m * minus_step - s_above_r
        } else {
            (-a).max(Rational::ZERO)
        };
        rounding.cut.push(Term { column, coefficient: negated * sign });
    }
    rounding.z.retain(|term| !term.coefficient.is_zero());
    rounding.cut.retain(|term| !term.coefficient.is_zero());
    Some(rounding)
}
