//! Filling the fields of a generated struct, in the order of the model's statements.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::family::{Family, Values};
use super::keys::{KeyList, SharedKeys};
use super::lookup::Part;
use super::notes::Notes;
use crate::model::{Constraint, Content, Expression, Model, Variable};
use crate::number::{Rational, Scalar};
use crate::results::{ConstraintValue, Solution};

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
        self.point()[column].clone()
    }

    #[inline]
    fn read_row(&self, row: usize) -> ConstraintValue {
        self.row(row)
    }

    #[inline]
    fn read_columns(&self, _: Range<usize>) -> Values<Rational> {
        Values::Shared(self.clone(), Solution::point)
    }

    #[inline]
    fn read_rows(&self, _: Range<usize>) -> Values<ConstraintValue> {
        Values::Lazy(OnceLock::new(), self.clone(), None, |solution, _, row| solution.row(row))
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
    notes: Option<&'a Arc<Notes>>,
    /// The columns before this one belong to the model that a part extends.
    first_column: usize,
    next_block: usize,
    next_column: usize,
    next_let: usize,
    next_row: usize,
}

impl<'a, From: Source> Reader<'a, From> {
    #[inline]
    pub(super) fn new(
        source: &'a From,
        notes: Option<&'a Arc<Notes>>,
        first_column: usize,
        first_row: usize,
    ) -> Self {
        let (next_column, next_row) = (first_column, first_row);
        Self { source, notes, first_column, next_block: 0, next_column, next_let: 0, next_row }
    }

    fn notes(&self) -> &'a Notes {
        self.notes.expect("a model with a `let` or a block keeps its notes")
    }

    /// Steps over the rows of some blocks.
    pub fn after_blocks(&mut self, count: usize) -> &mut Self {
        for lines in &self.notes().blocks[self.next_block..][..count] {
            self.next_row += lines.len();
        }
        self.next_block += count;
        self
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

    /// The constraints under a label in a block, given its number among such labels.
    pub fn labelled(&self, label: usize) -> Family<usize, From::Constraint> {
        let (name, rows) = &self.notes().labels[label];
        let first = rows.first().copied().unwrap_or(0);
        let (mut keys, mut values, mut places) = (KeyList::new(name, 0), Vec::new(), Vec::new());
        for (place, &row) in rows.iter().enumerate() {
            keys.push(Part::plain(&place));
            values.push(self.source.read_row(row));
            places.resize(row - first + 1, place);
        }
        Family::new(&SharedKeys::new(keys).0.table, Values::Scattered(values, first, places))
    }
}

impl Reader<'_, Solution> {
    /// The next single `let`.
    pub fn expression(&mut self) -> Rational {
        self.next_let += 1;
        self.notes().let_value(self.next_let - 1, self.source)
    }

    /// The next family of `let`s.
    pub fn expressions<K, S>(&mut self, keys: &SharedKeys<K, S>) -> Family<K, Rational, S> {
        family(keys, &mut self.next_let, |_| {
            Values::Lazy(OnceLock::new(), self.source.clone(), self.notes.cloned(), let_value)
        })
    }
}

impl Reader<'_, Model> {
    /// The next single `let`.
    pub fn expression(&mut self) -> Expression {
        self.next_let += 1;
        self.let_expression(self.next_let - 1)
    }

    /// The next family of `let`s.
    pub fn expressions<K, S>(&mut self, keys: &SharedKeys<K, S>) -> Family<K, Expression, S> {
        self.next_let = keys.members().end;
        let values = keys.members().map(|index| self.let_expression(index)).collect();
        Family::new(&keys.table, Values::Ready(values))
    }

    fn let_expression(&self, index: usize) -> Expression {
        let content = &self.source.content;
        if let Some(objective) =
            self.notes().rank_of(index, content).and_then(|rank| objective(content, rank))
        {
            return objective;
        }
        let (terms, calls, constant) = self.notes().let_parts(index);
        let mut expression = Expression { calls: calls.to_vec(), ..constant.into() };
        for term in terms {
            let variable = match term.column < self.first_column {
                true => content.variable(term.column),
                false => self.source.read_column(term.column),
            };
            expression.terms.push((variable, Scalar::Finite(term.coefficient.clone())));
        }
        expression
    }
}

/// The objective of a rank, as it is now.
fn objective(content: &Content, rank: usize) -> Option<Expression> {
    if rank > 0 {
        return content.logic().later_objectives.get(rank - 1).map(|later| later.sum.clone());
    }
    let calls = content.logic().objective_calls.clone();
    let mut sum = Expression { calls, ..(&content.program.constant).into() };
    for (index, column) in content.program.columns.iter().enumerate() {
        if !column.cost.is_zero() {
            sum.terms.push((content.variable(index), Scalar::Finite(column.cost.clone())));
        }
    }
    Some(sum)
}

fn let_value(solution: &Solution, notes: Option<&Notes>, index: usize) -> Rational {
    notes.expect("a model with a `let` keeps its notes").let_value(index, solution)
}

#[inline]
fn family<K, V, S>(
    keys: &SharedKeys<K, S>,
    next: &mut usize,
    read: impl FnOnce(Range<usize>) -> Values<V>,
) -> Family<K, V, S> {
    *next = keys.members().end;
    Family::new(&keys.table, read(keys.members()))
}
