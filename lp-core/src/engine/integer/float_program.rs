//! A program's numbers as floats: the nearest for each coefficient and cost, and enclosing ones for
//! each side. With `safe_rounding`, bounds on the exact program can be proven from them.

use crate::engine::safe_rounding::{above, below, is_moderate};
use crate::engine::sparse::Lists;
use crate::model::{Bounds, Program};

/// The share of its size below which a range is no wider than a tolerance would make it.
const NARROW: f64 = 1e-5;

pub(crate) struct FloatProgram {
    pub(super) rows: Lists<f64>,
    pub(super) columns: Lists<f64>,
    pub(super) sides: Vec<Range>,
    pub(super) costs: Vec<f64>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Range {
    pub(super) lower: f64,
    pub(super) upper: f64,
}

impl Range {
    #[inline]
    pub(super) fn width(self) -> f64 {
        self.upper - self.lower
    }

    /// The largest magnitude within it.
    #[inline]
    pub(super) fn size(self) -> f64 {
        self.upper.max(-self.lower)
    }

    /// Whether it is a point, or only as wide as a tolerance would make one.
    #[inline]
    pub(super) fn is_narrow(self) -> bool {
        self.width() < NARROW * (1.0 + self.size())
    }

    /// The nearest value within it.
    #[inline]
    pub(super) fn nearest(self, value: f64) -> f64 {
        value.min(self.upper).max(self.lower)
    }

    pub(super) fn enclosing(bounds: &Bounds) -> Self {
        Self {
            lower: bounds.lower.as_ref().map_or(f64::NEG_INFINITY, below),
            upper: bounds.upper.as_ref().map_or(f64::INFINITY, above),
        }
    }
}

impl FloatProgram {
    /// `None` if a number is too large or too small for safe rounding.
    pub(super) fn new(program: &Program) -> Option<Self> {
        let mut all_moderate = true;
        for variable in 0..program.variable_count() {
            let Bounds { lower, upper } = program.bounds(variable);
            all_moderate &=
                lower.as_ref().is_none_or(is_moderate) && upper.as_ref().is_none_or(is_moderate);
        }
        let mut costs = Vec::with_capacity(program.columns.len());
        for column in &program.columns {
            all_moderate &= is_moderate(&column.cost);
            costs.push(column.cost.to_f64());
        }
        let mut rows = Lists::with_capacity(program.rows.len(), program.terms.len());
        let mut sides = Vec::with_capacity(program.rows.len());
        for (index, row) in program.rows.iter().enumerate() {
            for term in program.row_terms(index) {
                all_moderate &= is_moderate(&term.coefficient);
                rows.push(term.column, term.coefficient.to_f64());
            }
            rows.finish_list();
            sides.push(Range::enclosing(&row.bounds));
        }
        all_moderate.then(|| Self { columns: rows.transposed(costs.len()), rows, sides, costs })
    }

    pub(super) fn activities(&self, values: &[f64]) -> Vec<f64> {
        let mut activities = vec![0.0; self.sides.len()];
        for (row, activity) in activities.iter_mut().enumerate() {
            for entry in self.rows.get(row) {
                *activity += entry.value * values[entry.index];
            }
        }
        activities
    }
}
