//! Filling the fields of a generated struct, in the order of the model's statements.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::builder::Lets;
use super::family::{Family, Values};
use super::keys::SharedKeys;
use crate::model::{Constraint, Model, Variable};
use crate::number::Rational;
use crate::solve::{ConstraintValue, Solution};

/// What fields are read from: a solution gives values, and a model gives handles.
pub trait Source {
    /// The field of a variable.
    type Variable;
    /// The field of a constraint.
    type Constraint;
    /// Reads a column.
    fn read_column(&self, column: usize) -> Self::Variable;
    /// Reads a row.
    fn read_row(&self, row: usize) -> Self::Constraint;

    /// Reads the columns of a family.
    fn read_columns(&self, columns: Range<usize>) -> Values<Self::Variable> {
        Values::Ready(columns.map(|column| self.read_column(column)).collect())
    }

    /// Reads the rows of a family.
    fn read_rows(&self, rows: Range<usize>) -> Values<Self::Constraint> {
        Values::Ready(rows.map(|row| self.read_row(row)).collect())
    }
}

impl Source for Solution {
    type Variable = Rational;
    type Constraint = ConstraintValue;

    #[inline]
    fn read_column(&self, column: usize) -> Rational {
        self.values()[column].clone()
    }

    #[inline]
    fn read_row(&self, row: usize) -> ConstraintValue {
        self.row(row)
    }

    #[inline]
    fn read_columns(&self, _: Range<usize>) -> Values<Rational> {
        Values::Held(self.clone(), Solution::values)
    }

    #[inline]
    fn read_rows(&self, _: Range<usize>) -> Values<ConstraintValue> {
        Values::Later(OnceLock::new(), self.clone(), None, |solution, _, row| solution.row(row))
    }
}

impl Source for Model {
    type Variable = Variable;
    type Constraint = Constraint;

    fn read_column(&self, index: usize) -> Variable {
        Variable { index, stamp: self.stamp }
    }

    fn read_row(&self, index: usize) -> Constraint {
        Constraint { index, stamp: self.stamp }
    }
}

/// Hands out the columns, `let`s and rows of a model one after another.
pub struct Reader<'a, From> {
    source: &'a From,
    lets: Option<&'a Arc<Lets>>,
    next_column: usize,
    next_let: usize,
    next_row: usize,
}

impl<'a, From: Source> Reader<'a, From> {
    pub(super) fn new(source: &'a From, lets: Option<&'a Arc<Lets>>) -> Self {
        Self { source, lets, next_column: 0, next_let: 0, next_row: 0 }
    }

    /// The next single variable.
    pub fn variable(&mut self) -> From::Variable {
        self.next_column += 1;
        self.source.read_column(self.next_column - 1)
    }

    /// The next family of variables.
    pub fn variables<K, S>(&mut self, keys: &SharedKeys<K, S>) -> Family<K, From::Variable, S> {
        family(keys, &mut self.next_column, |columns| self.source.read_columns(columns))
    }

    /// The next single constraint with a label, which follows `unlabelled` ones without.
    pub fn constraint(&mut self, unlabelled: usize) -> From::Constraint {
        self.next_row += unlabelled + 1;
        self.source.read_row(self.next_row - 1)
    }

    /// The next family of constraints.
    pub fn constraints<K, S>(&mut self, keys: &SharedKeys<K, S>) -> Family<K, From::Constraint, S> {
        family(keys, &mut self.next_row, |rows| self.source.read_rows(rows))
    }
}

impl Reader<'_, Solution> {
    /// The next single `let`.
    pub fn expression(&mut self) -> Rational {
        self.next_let += 1;
        let_value(self.source, self.lets.map(Arc::as_ref), self.next_let - 1)
    }

    /// The next family of `let`s.
    pub fn expressions<K, S>(&mut self, keys: &SharedKeys<K, S>) -> Family<K, Rational, S> {
        family(keys, &mut self.next_let, |_| {
            Values::Later(OnceLock::new(), self.source.clone(), self.lets.cloned(), let_value)
        })
    }
}

fn let_value(solution: &Solution, lets: Option<&Lets>, index: usize) -> Rational {
    lets.expect("a model with a `let` keeps its `let`s").value(index, solution.values())
}

#[inline]
fn family<K, V, S>(
    keys: &SharedKeys<K, S>,
    next: &mut usize,
    read: impl FnOnce(Range<usize>) -> Values<V>,
) -> Family<K, V, S> {
    *next = keys.list.start + keys.list.keys.len();
    Family { keys: keys.clone(), values: read(keys.list.start..*next) }
}
