//! Turning indicator rows into plain ones. For each literal that fails, a row's side moves out by as
//! much as its terms can ever exceed it.

use super::ceiling::{Ceilings, MissingBound};
use super::expansion::{Affine, Expansion};
use crate::engine::{Budget, Limit};
use crate::model::{Bounds, Indicator, Program};
use crate::number::Rational;

/// An indicator row whose terms can exceed its side without limit, so that no big M exists.
pub(super) struct Loose {
    pub(super) indicator: Indicator,
    pub(super) sides: Bounds,
    pub(super) missing: MissingBound,
}

/// What to do about a row that has no big M. Either way it is left without sides.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum OnLoose {
    Stop,
    Continue,
}

/// `program` is that of the expansion, or the same with wider sides.
pub(super) fn with_big_ms(
    expansion: &Expansion,
    program: &Program,
    on_loose: OnLoose,
    budget: &mut Budget,
) -> Result<(Program, Vec<Loose>), Limit> {
    let mut ceilings = Ceilings::new(expansion, program, budget)?;
    let mut plain = Program { rows: Vec::new(), terms: Vec::new(), ..program.clone() };
    let (mut indicators, mut loose) = (expansion.indicators.iter().peekable(), Vec::new());
    for (index, row) in program.rows.iter().enumerate() {
        budget.poll()?;
        let mut sum = Affine { terms: program.row_terms(index).to_vec(), constant: Rational::ZERO };
        let mut sides = row.bounds.clone();
        if let Some(indicator) = indicators.next_if(|indicator| indicator.row == index) {
            let outwards = Rational::from(if sides.upper.is_some() { 1 } else { -1 });
            // Measured from the side as written, an M serves with any margin. It then also grows with
            // the tolerance, so that a point of the unwidened program is one of the widened.
            let written = &expansion.program.rows[index].bounds;
            let side = written.upper.as_ref().or(written.lower.as_ref());
            let mut excess = Affine::default();
            excess.add(&sum, &outwards);
            excess.constant = -(side.expect("an indicator row has a side") * &outwards);
            match ceilings.ceiling(&excess, budget)? {
                Ok(most) => {
                    // `terms <= side + M * (literals that fail)`, where `M` is the most excess.
                    let relief = -(most.max(Rational::ZERO) * outwards);
                    for literal in &indicator.literals {
                        sum.add_literal(literal.negated(), &relief);
                    }
                }
                Err(missing) => {
                    let sides = std::mem::replace(&mut sides, Bounds::FREE);
                    loose.push(Loose { indicator: indicator.clone(), sides, missing });
                    if on_loose == OnLoose::Stop {
                        break;
                    }
                }
            }
        }
        plain.terms.append(&mut sum.terms);
        plain.finish_row(row.relation, sides.shifted(&-sum.constant), 0);
    }
    Ok((plain, loose))
}
