//! When the root has become so much tighter that the program is worth reducing again.
//!
//! The root's bounds hold for some optimum, if the incumbent is not one. So the program within
//! them can be searched in place of the whole.

use crate::engine::integer::formulation::Formulation;
use crate::engine::integer::propagation::Signed;
use crate::engine::integer::shadow::{EXACT_INTEGERS, Range};
use crate::engine::integer::subproblem::{Subproblem, narrow};
use crate::number::Rational;

/// A range that has shrunk by this factor may let a big M shrink too.
const SHRINKAGE: f64 = 1000.0;

/// The share of the decisions that the root has fixed, or of the columns whose vast range it has shrunk.
pub(super) fn settled_share(subproblem: &Subproblem) -> f64 {
    let columns = &subproblem.formulation.program.columns;
    let (mut fixed, mut shrunk) = (0, 0);
    for (index, column) in columns.iter().enumerate() {
        let width = subproblem.domain.trail.root_range(index).width();
        if subproblem.formulation.is_decision(index) && width == 0.0 {
            fixed += 1;
        }
        let before = Range::enclosing(&column.bounds).width();
        shrunk += usize::from(before.is_finite() && before > SHRINKAGE * (1.0 + width));
    }
    (fixed as f64 / subproblem.decisions.len().max(1) as f64)
        .max(shrunk as f64 / columns.len().max(1) as f64)
}

/// The formulation within the bounds of a subproblem that is at its root.
pub(super) fn narrowed(subproblem: &Subproblem) -> Formulation {
    let mut formulation = subproblem.formulation.clone();
    let (program, trail) = (&mut formulation.program, &subproblem.domain.trail);
    subproblem.write_bounds(program);
    for column in 0..program.columns.len() {
        let before = Range::enclosing(&program.columns[column].bounds).width();
        if before > SHRINKAGE * (1.0 + trail.range(column).width()) {
            for signed in [Signed::new(column, false), Signed::new(column, true)] {
                // Whole bounds keep the exact solves short.
                let least = trail.least(signed).floor();
                if least.abs() < EXACT_INTEGERS {
                    narrow(program, signed, Rational::from_binary(least));
                }
            }
        }
    }
    formulation
}
