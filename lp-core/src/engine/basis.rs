//! Which variables are basic, and where the others rest. The engines hand this to each other.

use std::cmp::Ordering;

use crate::model::{Bounds, Program};
use crate::number::Rational;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Status {
    Basic,
    AtLower,
    AtUpper,
    /// Non-basic without bounds.
    AtZero,
}

/// A status for every column, then every row. As many are basic as there are rows.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Basis {
    pub(crate) status: Vec<Status>,
}

impl Status {
    /// The non-basic status closest to this one that the given bounds allow.
    #[inline]
    pub(crate) fn resting(self, has_lower: bool, has_upper: bool) -> Self {
        match (has_lower, has_upper) {
            (true, true) if self == Self::AtUpper => Self::AtUpper,
            (true, _) => Self::AtLower,
            (false, true) => Self::AtUpper,
            (false, false) => Self::AtZero,
        }
    }

    #[inline]
    pub(crate) fn resting_within(self, bounds: &Bounds) -> Self {
        self.resting(bounds.lower.is_some(), bounds.upper.is_some())
    }

    /// The status of a variable that has moved in this direction up to a bound.
    #[inline]
    pub(crate) fn reached(direction: Ordering) -> Self {
        if direction.is_gt() { Self::AtUpper } else { Self::AtLower }
    }

    /// The value of a non-basic variable; zero for a basic one.
    #[inline]
    pub(crate) fn value(self, bounds: &Bounds) -> &Rational {
        static ZERO: Rational = Rational::ZERO;
        match self {
            Self::AtLower => bounds.lower.as_ref(),
            Self::AtUpper => bounds.upper.as_ref(),
            Self::Basic | Self::AtZero => None,
        }
        .unwrap_or(&ZERO)
    }
}

impl Basis {
    /// The basis in which every row is basic.
    #[inline]
    pub(crate) fn of_rows(program: &Program) -> Self {
        let mut status = vec![Status::Basic; program.variable_count()];
        for (variable, column) in program.columns.iter().enumerate() {
            status[variable] = Status::AtLower.resting_within(&column.bounds);
        }
        Self { status }
    }

    /// This basis, found for `earlier`, as a start for a program that may have changed and grown.
    pub(crate) fn carried_over(&self, earlier: &Program, program: &Program) -> Option<Self> {
        if earlier.columns.len() > program.columns.len() || earlier.rows.len() > program.rows.len()
        {
            return None;
        }
        let (columns, rows) = self.status.split_at(earlier.columns.len());
        let mut basis = Self::of_rows(program);
        basis.status[..columns.len()].copy_from_slice(columns);
        basis.status[program.columns.len()..][..rows.len()].copy_from_slice(rows);
        basis.fit_bounds(program);
        Some(basis)
    }

    /// This basis as a start for a program of the same shape with other bounds.
    pub(crate) fn fitted(&self, program: &Program) -> Option<Self> {
        let mut basis = (self.status.len() == program.variable_count()).then(|| self.clone())?;
        basis.fit_bounds(program);
        Some(basis)
    }

    /// Moves each non-basic variable to a bound that it has.
    pub(crate) fn fit_bounds(&mut self, program: &Program) {
        for variable in 0..self.status.len() {
            if !self.is_basic(variable) {
                self.status[variable] =
                    self.status[variable].resting_within(program.bounds(variable));
            }
        }
    }

    pub(crate) fn basic_count(&self) -> usize {
        let mut count = 0;
        for &status in &self.status {
            count += usize::from(status == Status::Basic);
        }
        count
    }

    #[inline]
    pub(crate) fn is_basic(&self, variable: usize) -> bool {
        self.status[variable] == Status::Basic
    }
}
