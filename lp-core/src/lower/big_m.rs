//! The big M of each indicator row: as much as its terms can ever exceed its side while it is off.

use super::ceiling::Ceilings;
use super::expansion::{Affine, Excess, Switching};
use crate::engine::{Budget, Limit};
use crate::model::Program;
use crate::number::Rational;

/// One for each indicator, or `None` where its terms can exceed its side without limit.
pub(super) type BigMs = Vec<Option<Rational>>;

/// Fills in the big Ms that are missing and that hold for all points of `within`.
///
/// That has the rows of `written`, each as it is when on, and may have wider sides and further rows.
pub(super) fn derive(
    big_ms: &mut BigMs,
    switching: &Switching,
    written: &Program,
    within: &Program,
    budget: &mut Budget,
) -> Result<(), Limit> {
    let mut ceilings = Ceilings::new(switching, within, budget)?;
    for ((big_m, indicator), excess) in
        big_ms.iter_mut().zip(&switching.indicators).zip(&switching.excesses)
    {
        budget.poll()?;
        if big_m.is_some() {
            continue;
        }
        if let Some(Excess::Equals(when_off)) = excess {
            // It may be negative, as the row's one literal is all that switches it.
            *big_m = ceilings.ceiling(when_off, budget)?;
            continue;
        }
        // Measured from the side as written, an M serves with any margin.
        let sides = &written.rows[indicator.row].bounds;
        let side =
            sides.upper.as_ref().or(sides.lower.as_ref()).expect("an indicator row has a side");
        let beyond = Affine { terms: written.row_terms(indicator.row).to_vec(), constant: -side };
        let mut most = ceilings
            .ceiling(&if sides.upper.is_some() { beyond } else { beyond.negated() }, budget)?;
        if let Some(Excess::WithinRow { row, factor }) = excess {
            let limit = within.rows[*row].bounds.upper.as_ref().map(|side| side * factor);
            most = most.into_iter().chain(limit).min();
        }
        *big_m = most.map(|most| most.max(Rational::ZERO));
    }
    Ok(())
}
