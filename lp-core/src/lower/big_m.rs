//! Turning switched rows into plain ones. For each flag that fails, a row's side moves out by as
//! much as its terms can ever exceed it.

use super::expansion::{Affine, Expansion, Switch};
use super::reach::{MissingBound, Reach};
use crate::engine::{Budget, Limit};
use crate::model::{Bounds, Program};
use crate::number::Rational;

/// A switched row whose terms can exceed its side without limit, so that no big M exists.
pub(crate) struct Loose {
    pub(crate) switch: Switch,
    pub(crate) sides: Bounds,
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
    let mut reach = Reach::new(expansion, program);
    let mut plain = Program { rows: Vec::new(), terms: Vec::new(), ..program.clone() };
    let (mut switches, mut loose) = (expansion.switches.iter().peekable(), Vec::new());
    for (index, row) in program.rows.iter().enumerate() {
        let mut sum = Affine { terms: program.row_terms(index).to_vec(), constant: Rational::ZERO };
        let mut sides = row.bounds.clone();
        if let Some(switch) = switches.next_if(|switch| switch.row == index) {
            budget.poll()?;
            let outwards = Rational::from(if sides.upper.is_some() { 1 } else { -1 });
            let side = sides.upper.as_ref().or(sides.lower.as_ref());
            let mut excess = Affine::default();
            excess.add(&sum, &outwards);
            excess.constant = -(side.expect("a switched row has a side") * &outwards);
            match reach.ceiling(&excess, budget)? {
                Ok(most) => {
                    let relief = -(most.max(Rational::ZERO) * outwards);
                    for flag in &switch.flags {
                        sum.add_flag(flag.negated(), &relief);
                    }
                }
                Err(missing) => {
                    let sides = std::mem::replace(&mut sides, Bounds::FREE);
                    loose.push(Loose { switch: switch.clone(), sides, missing });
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
