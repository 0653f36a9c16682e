//! A program in floats, from which bounds can be proven despite rounding.
//!
//! Each float here is the nearest to an exact number, and every result is widened by a bound on
//! all the rounding errors that went into it (Neumaier and Shcherbina). That needs numbers whose
//! products neither overflow nor underflow, so a program with others gets no shadow.

use crate::engine::sparse::Lists;
use crate::model::{Bounds, Program};
use crate::number::Rational;

/// Whole numbers below this, and their neighbours, are exact as floats.
pub(crate) const EXACT_INTEGERS: f64 = (1_u64 << 52) as f64;

pub(crate) struct Shadow {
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

/// A float that is not above the value, and equal to a small whole one.
pub(super) fn below(value: &Rational) -> f64 {
    match value.to_i64() {
        Some(whole) if whole.unsigned_abs() <= 1 << 53 => whole as f64,
        _ => value.to_f64().next_down(),
    }
}

/// A float that is not below the value, and equal to a small whole one.
pub(super) fn above(value: &Rational) -> f64 {
    -below(&-value)
}

/// A bound on the error of a sum of `count` products of rounded numbers, per unit of their sizes.
///
/// Each step errs by at most half an epsilon, so this leaves a factor of two for its own rounding.
pub(super) fn error_rate(count: usize) -> f64 {
    (count + 4) as f64 * f64::EPSILON
}

/// As `f64::floor`, which is a call into the C library on most targets.
#[inline]
pub(super) fn floor(value: f64) -> f64 {
    let whole = value as i64 as f64;
    if value.abs() >= EXACT_INTEGERS { value } else { whole - f64::from(u8::from(whole > value)) }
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
        self.width() < 1e-5 * (1.0 + self.size())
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

/// Whether products of a few such numbers neither overflow nor underflow.
pub(super) fn is_moderate(number: &Rational) -> bool {
    number.as_small().is_some() || (1e-40..1e40).contains(&number.to_f64().abs())
}

impl Shadow {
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
}
