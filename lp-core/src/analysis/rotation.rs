//! Learning from one point that many members of a conflict are needed, with no further solve.
//!
//! A point that breaks exactly one member shows that the others can hold without it. Moving one
//! variable until that member holds often breaks exactly one other, and so on. This is the model
//! rotation of satisfiability solvers.

use std::cmp::Ordering;
use std::mem::replace;

use super::member::Member;
use crate::model::{Bounds, Program};
use crate::number::Rational;

/// A point, with what it takes to tell which members a change of one variable breaks.
struct Walk<'a> {
    program: &'a Program,
    point: Vec<Rational>,
    activities: Vec<Rational>,
    /// For each column, those of its bounds that are members, and its entries in rows that are.
    bounds: Vec<Bounds>,
    entries: Vec<Vec<(usize, &'a Rational)>>,
}

enum Step {
    Try(usize, Rational),
    Undo(usize, Rational),
}

/// The members that are shown to be needed from a point whose integers are whole.
pub(super) fn needed(program: &Program, members: &[Member], point: Vec<Rational>) -> Vec<Member> {
    let mut walk = Walk::new(program, members, point);
    let mut broken = members.iter().copied().filter(|&member| walk.gap(member).is_some());
    let (Some(first), None) = (broken.next(), broken.next()) else { return Vec::new() };
    let (mut found, mut steps) = (vec![first], Vec::new());
    let mut is_found = vec![false; Member::count(program)];
    is_found[first.number(program)] = true;
    walk.list_mends(first, &mut steps);
    while let Some(step) = steps.pop() {
        match step {
            Step::Undo(column, value) => drop(walk.set(column, value)),
            Step::Try(column, value) => {
                steps.push(Step::Undo(column, walk.set(column, value)));
                if let Some(member) = walk.sole_broken(column)
                    && !replace(&mut is_found[member.number(program)], true)
                {
                    found.push(member);
                    walk.list_mends(member, &mut steps);
                }
            }
        }
    }
    found
}

/// What must be added to a value to bring it within bounds, if anything.
fn gap(bounds: &Bounds, value: &Rational) -> Option<Rational> {
    let too_low = bounds.lower.as_ref().filter(|lower| value < *lower);
    Some(too_low.or(bounds.upper.as_ref().filter(|upper| value > *upper))? - value)
}

impl<'a> Walk<'a> {
    fn new(program: &'a Program, members: &[Member], point: Vec<Rational>) -> Self {
        let mut activities = vec![Rational::ZERO; program.rows.len()];
        let mut bounds = vec![Bounds::FREE; point.len()];
        let mut entries = vec![Vec::new(); point.len()];
        for &member in members {
            match member {
                Member::Row(row) => {
                    activities[row] = program.activity(row, &point).total();
                    for term in program.row_terms(row) {
                        entries[term.column].push((row, &term.coefficient));
                    }
                }
                Member::Bound(column, side) => {
                    let bound = program.columns[column].bounds.toward(side);
                    *bounds[column].side_mut(side) = bound.cloned();
                }
                Member::Domain(_) => {}
            }
        }
        Self { program, point, activities, bounds, entries }
    }

    /// Gives the value that the variable had.
    fn set(&mut self, column: usize, value: Rational) -> Rational {
        let change = &value - &self.point[column];
        for &(row, coefficient) in &self.entries[column] {
            self.activities[row] += coefficient * &change;
        }
        replace(&mut self.point[column], value)
    }

    /// How far a broken member's variable or activity must move.
    fn gap(&self, member: Member) -> Option<Rational> {
        match member {
            Member::Row(row) => gap(&self.program.rows[row].bounds, &self.activities[row]),
            Member::Bound(column, side) => {
                let (bound, value) = (self.bounds[column].toward(side)?, &self.point[column]);
                (value.cmp(bound) == side).then(|| bound - value)
            }
            Member::Domain(_) => None,
        }
    }

    /// Of the members that hold a column, the only one that is broken.
    fn sole_broken(&self, column: usize) -> Option<Member> {
        let mut sole = None;
        let bounds = [Ordering::Less, Ordering::Greater].map(|side| Member::Bound(column, side));
        for member in self.entries[column].iter().map(|&(row, _)| Member::Row(row)).chain(bounds) {
            if self.gap(member).is_some() && sole.replace(member).is_some() {
                return None;
            }
        }
        sole
    }

    /// Each least change of one variable that closes a broken member's gap.
    fn list_mends(&self, member: Member, steps: &mut Vec<Step>) {
        let Some(gap) = self.gap(member) else { return };
        let mut add = |column: usize, mut change: Rational| {
            if self.program.columns[column].integer {
                change = if change.is_positive() { change.ceil() } else { change.floor() };
            }
            steps.push(Step::Try(column, change + &self.point[column]));
        };
        match member {
            Member::Row(row) => {
                for term in self.program.row_terms(row) {
                    add(term.column, &gap / &term.coefficient);
                }
            }
            Member::Bound(column, _) => add(column, gap),
            Member::Domain(_) => {}
        }
    }
}
