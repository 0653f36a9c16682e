//! What a point makes of a constraint that holds functions or logic.

use crate::lower::Lowered;
use crate::model::{Claim, Connective, Evaluator};
use crate::number::Rational;

/// The numbers of the comparison that decides a constraint: the tightest of those that must all
/// hold, and the loosest of alternatives.
#[derive(Default)]
pub(crate) struct Reading {
    pub(crate) activity: Rational,
    /// The distance inside the nearest side, which is negative outside.
    pub(crate) room: Rational,
    pub(crate) dual: Rational,
    /// False under a condition that fails.
    pub(super) is_in_force: bool,
    /// The row of the lowered program that states the comparison.
    pub(crate) row: usize,
}

pub(super) struct Reader<'a> {
    pub(super) lowered: &'a Lowered,
    pub(super) evaluator: Evaluator<'a>,
    pub(super) values: &'a [Rational],
    pub(super) duals: &'a [Rational],
    pub(super) constraint: usize,
    /// How many of its comparisons have been read.
    pub(super) done: usize,
}

impl<'a> Reader<'a> {
    pub(super) fn read(&mut self, claim: &'a Claim) -> Reading {
        let mut readings = Vec::new();
        for claim in claim.parts_first() {
            let reading = self.read_after_parts(claim, &mut readings);
            readings.push(reading);
        }
        readings.pop().expect("the whole claim is read last")
    }

    /// The readings of the claim's parts are the last of `readings`, and are taken off.
    fn read_after_parts(&mut self, claim: &'a Claim, readings: &mut Vec<Reading>) -> Reading {
        const CHECKED: &str = "the constraint was checked when it was lowered";
        let mut reading = Reading { is_in_force: true, row: self.constraint, ..Reading::default() };
        match claim {
            Claim::Compare(inequality) => {
                reading.activity = self.evaluator.value(&inequality.sum).expect(CHECKED);
                reading.room = inequality.sides.bounds().expect(CHECKED).room(&reading.activity);
                for row in self.lowered.provenance.rows_of(self.constraint, self.done) {
                    reading.dual += &self.duals[row];
                    reading.row = row;
                }
                self.done += 1;
            }
            Claim::Is(literal, is_on) => {
                reading.activity = self.values[literal.index].clone();
                reading.room = (-i32::from(reading.activity.is_zero() == *is_on)).into();
            }
            Claim::Joined(Connective::If(literal, is_on), _) => {
                reading = readings.pop().unwrap_or(reading);
                reading.is_in_force &= self.values[literal.index].is_zero() != *is_on;
            }
            Claim::Joined(connective, parts) => {
                let mut of_parts = readings.drain(readings.len() - parts.0.len()..);
                reading = of_parts.next().unwrap_or(reading);
                for next in of_parts {
                    let order = next.effective_room().cmp(&reading.effective_room());
                    let order =
                        if *connective == Connective::All { order } else { order.reverse() };
                    if order.is_lt() || (order.is_eq() && reading.dual.is_zero()) {
                        reading = next;
                    }
                }
            }
        }
        reading
    }
}

impl Reading {
    /// Negative only if the constraint is missed.
    pub(super) fn effective_room(&self) -> Rational {
        if self.is_in_force { self.room.clone() } else { self.room.clone().max(Rational::ZERO) }
    }
}
