//! Restarts: when the root has become so much tighter that the program is worth presolving again.
//!
//! The root's bounds hold for some optimum, if the incumbent is not one. So the program within
//! them can be searched in place of the whole.

use crate::engine::integer::context::Context;
use crate::engine::integer::float_program::{FloatProgram, Range};
use crate::engine::integer::formulation::Formulation;
use crate::engine::integer::propagation::Signed;
use crate::engine::integer::subproblem::{Subproblem, narrow};
use crate::engine::integer::techniques::Technique;
use crate::engine::safe_rounding::EXACT_INTEGERS;
use crate::number::Rational;

/// The share of the decisions that must be fixed, or of the rows whose big M would shrink.
const WORTHWHILE_SHARE: f64 = 0.3;
/// A big M, or the range of a continuous column, counts as smaller from this factor on.
const SHRINKAGE: f64 = 3.0;
/// Each restart is one more reduction that every solution has to be taken back through.
const MOST_PRESOLVES: usize = 40;

/// Whether a restart is allowed and would gain enough. `floats` is without cuts.
pub(super) fn is_worthwhile(
    subproblem: &Subproblem,
    floats: &FloatProgram,
    context: &mut Context,
) -> bool {
    if !context.techniques.allows(Technique::Restarts)
        || context.incumbent.depth() >= MOST_PRESOLVES
    {
        return false;
    }
    context.spend(5 * (floats.rows.entries().len() + floats.costs.len()) as u64);
    let (ranges, mut fixed, mut loose) = (narrowed_ranges(subproblem), 0, 0);
    for &column in &subproblem.decisions {
        fixed += usize::from(ranges[column].width() == 0.0);
    }
    for row in 0..floats.rows.len() {
        loose += usize::from(has_loose_big_m(row, floats, &ranges, &subproblem.formulation));
    }
    fixed as f64 > WORTHWHILE_SHARE * subproblem.decisions.len() as f64
        || loose as f64 > WORTHWHILE_SHARE * floats.rows.len() as f64
}

/// Whether a decision's coefficient is far more than a row with one side can exceed that side by.
fn has_loose_big_m(
    row: usize,
    floats: &FloatProgram,
    ranges: &[Range],
    formulation: &Formulation,
) -> bool {
    let (sign, mut excess) = match floats.sides[row] {
        Range { lower: f64::NEG_INFINITY, upper } => (1.0, -upper),
        Range { lower, upper: f64::INFINITY } => (-1.0, lower),
        _ => return false,
    };
    let mut largest = 0.0_f64;
    for entry in floats.rows.get(row) {
        let (coefficient, range) = (sign * entry.value, ranges[entry.index]);
        excess += coefficient * if coefficient > 0.0 { range.upper } else { range.lower };
        if range.width() > 0.0 && formulation.is_decision(entry.index) {
            largest = largest.max(coefficient.abs());
        }
    }
    excess > 1e-15 * largest && largest > SHRINKAGE * excess
}

/// The ranges for the next program. Whole bounds keep its exact solves short.
fn narrowed_ranges(subproblem: &Subproblem) -> Vec<Range> {
    let mut ranges = Vec::new();
    for (index, column) in subproblem.formulation.program.columns.iter().enumerate() {
        let (before, now) =
            (Range::enclosing(&column.bounds), subproblem.domain.trail.root_range(index));
        let whole = Range { lower: now.lower.floor(), upper: now.upper.ceil() };
        ranges.push(if column.integer || before.width() > SHRINKAGE * whole.width() {
            whole
        } else {
            before
        });
    }
    ranges
}

/// The formulation within the bounds of a subproblem's root.
pub(super) fn narrowed(subproblem: &Subproblem, context: &Context) -> Formulation {
    let mut formulation = subproblem.formulation.clone();
    for (column, range) in narrowed_ranges(subproblem).into_iter().enumerate() {
        for (is_negated, least) in [(false, range.lower), (true, -range.upper)] {
            if least.abs() < EXACT_INTEGERS {
                narrow(
                    &mut formulation.program,
                    Signed::new(column, is_negated),
                    Rational::from_binary(least),
                );
            }
        }
    }
    subproblem.debug_solutions.check_program(
        Technique::Restarts,
        &formulation.program,
        context.incumbent,
    );
    formulation
}
