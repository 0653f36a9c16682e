//! The big M of each indicator row: as much as its terms can ever exceed its side while it is off.

use std::collections::HashMap;

use super::ceiling::Ceilings;
use super::expansion::{Affine, Excess, Switching};
use crate::engine::{Budget, Limit};
use crate::model::{Literal, Program};
use crate::number::Rational;

/// Of the rows that hold while another is off, this many are compared with it.
const MOST_COMPARED_ROWS: usize = 16;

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
    let mut rows_when: HashMap<(usize, bool), Vec<usize>> = HashMap::new();
    for indicator in &switching.indicators {
        if let [Literal { column, is_on }] = indicator.literals[..] {
            rows_when.entry((column, is_on)).or_default().push(indicator.row);
        }
    }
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
        let beyond = if sides.upper.is_some() { beyond } else { beyond.negated() };
        let mut most = ceilings.ceiling(&beyond, budget)?;
        // While a row's one literal fails, the rows of the opposite literal hold.
        if let (None, [Literal { column, is_on }]) = (&most, &indicator.literals[..]) {
            let rows = rows_when.get(&(*column, !is_on)).into_iter().flatten();
            most = rows
                .take(MOST_COMPARED_ROWS)
                .filter_map(|&row| ceiling_by_parallel_row(&beyond, within, row))
                .min();
        }
        if let Some(Excess::WithinRow { row, factor }) = excess {
            let limit = within.rows[*row].bounds.upper.as_ref().map(|side| side * factor);
            most = most.into_iter().chain(limit).min();
        }
        *big_m = most.map(|most| most.max(Rational::ZERO));
    }
    Ok(())
}

/// The greatest value of a sum where a row holds, if its terms are a multiple of the row's.
fn ceiling_by_parallel_row(sum: &Affine, program: &Program, row: usize) -> Option<Rational> {
    let terms = program.row_terms(row);
    let factor = &sum.terms.first()?.coefficient / &terms.first()?.coefficient;
    let is_parallel = sum.terms.len() == terms.len()
        && sum.terms.iter().zip(terms).all(|(own, other)| {
            own.column == other.column && own.coefficient == &other.coefficient * &factor
        });
    let side = program.rows[row].bounds.toward(factor.sign()).filter(|_| is_parallel)?;
    Some(side * factor + &sum.constant)
}
