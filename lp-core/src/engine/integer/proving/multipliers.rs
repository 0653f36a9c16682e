//! From float multipliers to short exact ones. Any multipliers give a valid combination.

use super::facts::{COST_ROW, Facts};
use crate::number::Rational;

/// Rounding the multipliers may use up this share of what a node has to spare.
const ROUNDING_SHARE: f64 = 0.1;
/// No multiplier gets more bits than a float can be trusted with.
const LARGEST_NUMERATOR: f64 = (1_u64 << 42) as f64;
/// At a tie, each dual is taken for a fraction within this share of it, if one common denominator
/// up to this size will do.
const TIE_ERROR: f64 = 1e-10;
const LARGEST_DENOMINATOR: f64 = 1e7;

/// Multipliers of the rows, as numerators over one denominator.
pub(super) struct Multipliers {
    pub(super) numerators: Vec<(usize, Rational)>,
    pub(super) scale: Rational,
}

/// Multipliers over a power of two, as short as they can be without using up what is `spare`.
/// `spreads` says how far each row's activity can move within the bounds.
pub(super) fn rounded(
    multipliers: &[f64],
    spare: f64,
    spreads: &[f64],
    facts: &Facts,
) -> Option<Multipliers> {
    let (mut spread, mut largest) = (0.0, f64::MIN_POSITIVE);
    for (multiplier, row_spread) in
        multipliers.iter().zip(spreads).filter(|(multiplier, _)| **multiplier != 0.0)
    {
        (spread, largest) = (spread + row_spread, largest.max(multiplier.abs()));
    }
    let needed = if spare > 0.0 { spread / (ROUNDING_SHARE * spare) } else { f64::INFINITY };
    let scale = if spread == 0.0 { 1.0 } else { needed.min(LARGEST_NUMERATOR / largest) };
    over_scale(multipliers, scale.log2().ceil().exp2(), facts)
}

/// The multipliers as fractions with a small common denominator, if they seem to be such.
pub(super) fn recognised(multipliers: &[f64], facts: &Facts) -> Option<Multipliers> {
    let mut scale = 1.0;
    for &multiplier in multipliers {
        // The denominators of the continued fraction's convergents.
        let (value, error) = (multiplier * scale, TIE_ERROR * scale * (1.0 + multiplier.abs()));
        let (mut before, mut denominator, mut rest) = (0.0, 1.0, value - value.floor());
        while (value * denominator - (value * denominator).round()).abs() > error * denominator {
            let whole = rest.recip().floor();
            (before, denominator, rest) =
                (denominator, whole * denominator + before, rest.recip() - whole);
            if !(1.0..=LARGEST_DENOMINATOR).contains(&(scale * denominator)) {
                return None;
            }
        }
        scale *= denominator;
    }
    over_scale(multipliers, scale, facts)
}

/// Leaves out each multiplier whose row lacks the side for its sign.
fn over_scale(multipliers: &[f64], scale: f64, facts: &Facts) -> Option<Multipliers> {
    let mut numerators = Vec::new();
    for (row, multiplier) in multipliers.iter().enumerate().skip(COST_ROW + 1) {
        let numerator =
            Some((multiplier * scale).round()).filter(|numerator| numerator.is_finite())?;
        if numerator != 0.0 && facts.row_side(row, numerator < 0.0).is_some() {
            numerators.push((row, Rational::from_binary(numerator)));
        }
    }
    scale.is_normal().then(|| Multipliers { numerators, scale: Rational::from_binary(scale) })
}
