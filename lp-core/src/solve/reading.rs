//! What a point makes of a constraint that holds functions or logic.

use crate::lower::Lowered;
use crate::model::{Claim, Evaluator};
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
        const CHECKED: &str = "the constraint was checked when it was lowered";
        let mut reading = Reading { is_in_force: true, row: self.constraint, ..Reading::default() };
        match claim {
            Claim::Compare(inequality) => {
                reading.activity = self.evaluator.value(&inequality.sum).expect(CHECKED);
                reading.room = inequality.sides.bounds().expect(CHECKED).room(&reading.activity);
                for row in self.lowered.rows_of(self.constraint, self.done) {
                    reading.dual += &self.duals[row];
                    reading.row = row;
                }
                self.done += 1;
            }
            Claim::Is(flag, is_on) => {
                reading.activity = self.values[flag.index].clone();
                reading.room = (-i32::from(reading.activity.is_zero() == *is_on)).into();
            }
            Claim::If(flag, is_on, consequence) => {
                reading = self.read(consequence);
                reading.is_in_force &= self.values[flag.index].is_zero() != *is_on;
            }
            Claim::All(parts) | Claim::Any(parts) => {
                reading = self.read(&parts[0]);
                for part in &parts[1..] {
                    let next = self.read(part);
                    let order = next.effective_room().cmp(&reading.effective_room());
                    let order =
                        if matches!(claim, Claim::All(_)) { order } else { order.reverse() };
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
