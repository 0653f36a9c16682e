//! A linear program in floats.

use crate::engine::Status;
use crate::engine::sparse::Lists;
use crate::model::{Program, Sense};
use crate::number::Rational;

/// Sizes are held between this and its inverse, so that no product of two overflows.
const HUGE: f64 = 1e100;

/// Minimise the cost, where each row reads `Σ entry * column - activity = 0`.
pub(super) struct Problem {
    pub(super) rows: Lists<f64>,
    /// Of the columns, and then of the rows' activities, which cost nothing.
    pub(super) variables: Vec<VariableData>,
}

/// The bounds and the cost of a variable.
#[derive(Clone, Copy)]
pub(crate) struct VariableData {
    pub(crate) lower: f64,
    pub(crate) upper: f64,
    pub(crate) cost: f64,
}

impl Problem {
    pub(super) fn new(program: &Program) -> Self {
        let mut rows = Lists::with_capacity(program.rows.len(), program.terms.len());
        for row in 0..program.rows.len() {
            for term in program.row_terms(row) {
                rows.push(term.column, approximate(&term.coefficient));
            }
            rows.finish_list();
        }
        Self { rows, variables: VariableData::of_all(program) }
    }

    pub(super) fn column_count(&self) -> usize {
        self.variables.len() - self.rows.len()
    }
}

impl VariableData {
    pub(super) const FREE: Self =
        Self { lower: f64::NEG_INFINITY, upper: f64::INFINITY, cost: 0.0 };

    pub(super) fn of_all(program: &Program) -> Vec<Self> {
        let mut variables = Vec::with_capacity(program.variable_count());
        for variable in 0..program.variable_count() {
            let (bounds, mut data) = (program.bounds(variable), Self::FREE);
            if let Some(lower) = &bounds.lower {
                data.lower = approximate(lower);
            }
            if let Some(upper) = &bounds.upper {
                data.upper = approximate(upper);
            }
            if variable < program.columns.len() {
                let cost = approximate(&program.columns[variable].cost);
                data.cost = if program.sense == Sense::Maximize { -cost } else { cost };
            }
            variables.push(data);
        }
        variables
    }

    /// Whether it has two different bounds.
    pub(super) fn is_boxed(&self) -> bool {
        self.lower < self.upper && (self.upper - self.lower).is_finite()
    }

    /// The bound that lies in the direction of this number's sign.
    #[inline]
    pub(super) fn bound(&self, heading: f64) -> f64 {
        if heading > 0.0 { self.upper } else { self.lower }
    }

    #[inline]
    pub(super) fn resting(&self, status: Status) -> Status {
        status.resting(self.lower.is_finite(), self.upper.is_finite())
    }

    #[inline]
    pub(super) fn value(&self, status: Status) -> f64 {
        match status {
            Status::AtLower => self.lower,
            Status::AtUpper => self.upper,
            Status::Basic | Status::AtZero => 0.0,
        }
    }
}

/// A float near it, pulled into the range that the engine can work in.
#[inline]
pub(super) fn approximate(value: &Rational) -> f64 {
    match value.roughly() {
        nearest if value.as_small().is_some() => nearest,
        nearest => nearest.abs().clamp(1.0 / HUGE, HUGE).copysign(nearest),
    }
}
