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
    /// Exactly, with no tolerance.
    pub(super) holds: bool,
    /// A strict comparison fails with a room of zero, and no tolerance lets it.
    is_strict: bool,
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
        let mut reading = Reading::new(Rational::ZERO, Rational::ZERO, self.constraint);
        match claim {
            Claim::Compare(inequality) => {
                let activity = self.evaluator.value(&inequality.sum).expect(CHECKED);
                let room = inequality.sides.bounds().expect(CHECKED).room(&activity);
                reading = Reading::new(activity, room, self.constraint);
                for row in self.lowered.provenance.rows_of(self.constraint, self.done) {
                    reading.dual += &self.duals[row];
                    reading.row = row;
                }
                self.done += 1;
            }
            Claim::Is(literal, is_on) => {
                let value = &self.values[literal.index];
                reading =
                    Reading::of_truth(value.clone(), value.is_zero() != *is_on, self.constraint);
            }
            Claim::Global(kind, arguments) => {
                let mut values = Vec::with_capacity(arguments.len());
                for argument in arguments {
                    values.push(self.evaluator.value(argument).expect(CHECKED));
                }
                reading =
                    Reading::of_truth(Rational::ZERO, kind.holds_for(&values), self.constraint);
            }
            Claim::Joined(Connective::If(literal, is_on), _) => {
                reading = readings
                    .pop()
                    .unwrap_or(reading)
                    .under(self.values[literal.index].is_zero() != *is_on);
            }
            Claim::Joined(Connective::Not, _) => {
                reading = readings.pop().unwrap_or(reading).negated()
            }
            Claim::Joined(Connective::Implies, _) => {
                let (consequence, condition) =
                    (readings.pop().unwrap_or_default(), readings.pop().unwrap_or_default());
                reading = consequence.under(condition.holds);
                // Under a tolerance, the condition may be what all but fails.
                let exception = condition.negated();
                if !reading.holds && exception.merit() > reading.merit() {
                    reading = exception;
                }
            }
            Claim::Joined(connective, parts) => {
                let mut of_parts = readings.drain(readings.len() - parts.0.len()..);
                reading = of_parts.next().unwrap_or(reading);
                for next in of_parts {
                    let order = next.merit().cmp(&reading.merit());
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
    pub(super) fn new(activity: Rational, room: Rational, row: usize) -> Self {
        Self {
            holds: !room.is_negative(),
            activity,
            room,
            is_in_force: true,
            row,
            ..Self::default()
        }
    }

    /// Of a claim that has no sides to be near to.
    fn of_truth(activity: Rational, holds: bool, row: usize) -> Self {
        Self::new(activity, (i32::from(holds) - 1).into(), row)
    }

    fn under(self, condition: bool) -> Self {
        Self { is_in_force: self.is_in_force && condition, holds: self.holds || !condition, ..self }
    }

    fn negated(self) -> Self {
        Self {
            room: -self.effective_room(),
            holds: !self.holds,
            is_strict: !self.is_strict,
            is_in_force: true,
            ..self
        }
    }

    /// Orders the readings from the worst miss to the most slack.
    fn merit(&self) -> (bool, bool, Rational) {
        (self.holds, self.holds || !self.is_strict, self.effective_room())
    }
    /// Negative only if the constraint is missed.
    pub(super) fn effective_room(&self) -> Rational {
        if self.is_in_force { self.room.clone() } else { self.room.clone().max(Rational::ZERO) }
    }
}
