//! Programs whose optimum settles whether another is infeasible or unbounded.
//!
//! Refinement mends a nearly right optimum, but not a nearly right Farkas row or ray. These
//! programs always have an optimum, so they turn both questions into the kind that it can mend.

use std::cmp::Ordering;

use super::{Basis, Status};
use crate::model::{Bounds, Column, Program, Sense};
use crate::number::Rational;

/// The program of least violation: each row may pass each of its sides, at a cost.
///
/// If its optimum is positive, its duals are Farkas multipliers for the original.
pub(super) struct Elastic {
    pub(super) program: Program,
    /// The row of each added column.
    rows: Vec<usize>,
}

impl Elastic {
    /// `weights` holds that cost for each row.
    pub(super) fn new(original: &Program, weights: &[f64]) -> Self {
        let mut program = Program { sense: Sense::Minimize, ..Program::default() };
        for column in &original.columns {
            program.columns.push(Column { cost: Rational::ZERO, ..column.clone() });
        }
        let mut rows = Vec::new();
        for (index, &weight) in weights.iter().enumerate() {
            let row = &original.rows[index];
            program.terms.extend_from_slice(original.row_terms(index));
            for &side in &[Ordering::Less, Ordering::Greater] {
                if row.bounds.toward(side).is_some() {
                    program.push_miss(side, None, Rational::from_binary(weight));
                    rows.push(index);
                }
            }
            program.finish_row(row.relation, row.bounds.clone(), 0);
        }
        Self { program, rows }
    }

    /// The original's basis with the same columns: a basic violation becomes its row.
    pub(super) fn original_basis(&self, basis: Basis) -> Basis {
        let columns = self.program.columns.len() - self.rows.len();
        let mut status = basis.status[..columns].to_vec();
        status.extend_from_slice(&basis.status[self.program.columns.len()..]);
        for (added, &row) in self.rows.iter().enumerate() {
            if basis.is_basic(columns + added) {
                status[columns + row] = Status::Basic;
            }
        }
        Basis { status }
    }
}

/// The directions in which a feasible point stays feasible, cut to length.
///
/// If its optimum is not zero, that optimum is an improving ray of the original.
pub(super) fn directions(original: &Program) -> Program {
    let mut program = original.clone();
    for variable in 0..program.variable_count() {
        let reach = |sign: i64| (variable < original.columns.len()).then(|| sign.into());
        let Bounds { lower, upper } = program.bounds_mut(variable);
        *lower = if lower.is_some() { Some(Rational::ZERO) } else { reach(-1) };
        *upper = if upper.is_some() { Some(Rational::ZERO) } else { reach(1) };
    }
    program
}
