//! Indicator constraints: rows of a program that only have to hold while binaries switch them on.

use crate::number::Rational;

/// A binary column with one of its two values.
#[derive(Clone, Copy)]
pub(crate) struct Literal {
    pub(crate) column: usize,
    pub(crate) is_on: bool,
}

/// A row with one side, which has to hold when all of its literals do.
#[derive(Clone)]
pub(crate) struct Indicator {
    pub(crate) row: usize,
    pub(crate) literals: Vec<Literal>,
}

impl Literal {
    pub(crate) fn on(column: usize) -> Self {
        Self { column, is_on: true }
    }

    pub(crate) fn negated(self) -> Self {
        Self { is_on: !self.is_on, ..self }
    }

    pub(crate) fn holds_at(self, point: &[Rational]) -> bool {
        point[self.column].is_zero() != self.is_on
    }
}

impl Indicator {
    pub(crate) fn is_on_at(&self, point: &[Rational]) -> bool {
        self.literals.iter().all(|literal| literal.holds_at(point))
    }
}
