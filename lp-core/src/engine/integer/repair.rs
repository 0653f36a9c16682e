//! The programs that turn a partial or infeasible start into a solution that is close to it.
//!
//! Each has the original's columns first and all of its rows, so its solutions are the original's.

use std::cmp::Ordering;

use crate::engine::Assignment;
use crate::model::{Bounds, Column, Program, Sense, Term};
use crate::number::Rational;

/// The values of the integer columns, each moved to the nearest whole one that its bounds allow.
pub(super) fn integer_part(program: &Program, assignment: &Assignment) -> Assignment {
    let mut integers = Vec::with_capacity(assignment.len());
    for (column, value) in program.columns.iter().zip(assignment) {
        integers.push(value.as_ref().filter(|_| column.integer).map(|value| {
            let mut whole = value.round();
            if let Some(lower) = &column.bounds.lower {
                whole = whole.max(lower.ceil());
            }
            match &column.bounds.upper {
                Some(upper) => whole.min(upper.floor()),
                None => whole,
            }
        }));
    }
    integers
}

/// The integers' values with zero for those that are missing, and the share that those are of all.
pub(super) fn filled_in(program: &Program, integers: &Assignment) -> (Vec<Rational>, f64) {
    let (mut values, mut count, mut missing) = (Vec::with_capacity(integers.len()), 0, 0);
    for (column, value) in program.columns.iter().zip(integers) {
        count += u32::from(column.integer);
        missing += u32::from(column.integer && value.is_none());
        values.push(value.clone().unwrap_or_default());
    }
    (values, f64::from(missing) / f64::from(count))
}

/// The program with the given values held.
pub(super) fn with_values(program: &Program, assignment: &Assignment) -> Program {
    let mut held = program.clone();
    for (column, value) in held.columns.iter_mut().zip(assignment) {
        if let Some(value) = value {
            column.bounds = column.bounds.intersection(&Bounds::fixed(value.clone()));
        }
    }
    held
}

/// The program whose objective is the distance `Σ abs(column - value)` from the given values.
pub(super) fn nearest_to(program: &Program, integers: &Assignment) -> Program {
    let mut nearest = Program { sense: Sense::Minimize, ..program.without_objective() };
    for (index, value) in integers.iter().enumerate() {
        let Some(value) = value else { continue };
        let Column { bounds, cost, .. } = &mut nearest.columns[index];
        // From a bound, the distance is linear.
        if bounds.lower.as_ref() == Some(value) {
            *cost = Rational::ONE;
            nearest.constant -= value;
        } else if bounds.upper.as_ref() == Some(value) {
            *cost = -Rational::ONE;
            nearest.constant += value;
        } else {
            nearest.terms.push(Term { column: index, coefficient: Rational::ONE });
            nearest.push_miss(Ordering::Less, None, Rational::ONE);
            nearest.push_miss(Ordering::Greater, None, Rational::ONE);
            nearest.push_row(&[], Bounds::fixed(value.clone()));
        }
    }
    nearest
}

/// Local branching (Fischetti and Lodi): the original's objective, within a distance.
pub(super) fn within_distance(
    original: &Program,
    mut nearest: Program,
    distance: &Rational,
) -> Program {
    nearest.hold_objective(Bounds { lower: None, upper: Some(distance - &nearest.constant) });
    for (column, own) in nearest.columns.iter_mut().zip(&original.columns) {
        column.cost = own.cost.clone();
    }
    Program { sense: original.sense, constant: original.constant.clone(), ..nearest }
}
