//! References to the parts of a model, and how a model knows its own.

use std::fmt::{self, Debug};
use std::hash::{BuildHasher, RandomState};

use super::{Content, InvalidModel, Model};

/// A variable of a [`Model`]. Combine variables with `+`, `-`, `*` and `/` into an
/// [`Expression`](super::Expression).
///
/// It is valid for the model that made it, for later clones of that model, and for their solutions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Variable {
    pub(crate) index: usize,
    pub(crate) stamp: u32,
}

/// A constraint of a [`Model`], valid where a [`Variable`] made with it would be.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Constraint {
    pub(crate) index: usize,
    pub(crate) stamp: u32,
}

impl Variable {
    /// The variable's position in its model, and in the vectors of a certificate.
    pub fn index(self) -> usize {
        self.index
    }
}

impl Constraint {
    /// The constraint's position in its model, and in the vectors of a certificate.
    pub fn index(self) -> usize {
        self.index
    }
}

impl Debug for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Variable({})", self.index)
    }
}

impl Debug for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Constraint({})", self.index)
    }
}

/// A mark that tells models apart without a global counter. No answer depends on its value.
pub(crate) fn new_stamp() -> u32 {
    RandomState::new().hash_one(()) as u32
}

fn added_later(handle: &dyn Debug) -> InvalidModel {
    InvalidModel::new(format_args!(
        "{handle:?} was added to the model after this solution was found; solve the model again"
    ))
}

impl Content {
    pub(crate) fn variable(&self, index: usize) -> Variable {
        Variable { index, stamp: self.program.columns[index].stamp }
    }

    pub(crate) fn constraint(&self, index: usize) -> Constraint {
        Constraint { index, stamp: self.program.rows[index].stamp }
    }

    pub(crate) fn column_of(&self, variable: Variable) -> Result<usize, InvalidModel> {
        match self.program.columns.get(variable.index) {
            Some(column) if column.stamp == variable.stamp => Ok(variable.index),
            _ => Err(InvalidModel::new(format_args!("{variable:?} belongs to another model"))),
        }
    }

    /// As [`Self::column_of`], for a solution of the model that has this stamp.
    pub(crate) fn solved_column(
        &self,
        variable: Variable,
        stamp: Option<u32>,
    ) -> Result<usize, InvalidModel> {
        let columns = &self.program.columns;
        self.column_of(variable).map_err(|foreign| {
            let is_own = Some(variable.stamp) == stamp
                || columns.iter().any(|column| column.stamp == variable.stamp);
            if is_own && variable.index >= columns.len() { added_later(&variable) } else { foreign }
        })
    }

    /// As [`Self::row_of`], for a solution of the model that has this stamp.
    pub(crate) fn solved_row(
        &self,
        constraint: Constraint,
        stamp: u32,
    ) -> Result<usize, InvalidModel> {
        let rows = &self.program.rows;
        self.row_of(constraint).map_err(|foreign| {
            let is_own =
                constraint.stamp == stamp || rows.iter().any(|row| row.stamp == constraint.stamp);
            if is_own && constraint.index >= rows.len() {
                added_later(&constraint)
            } else {
                foreign
            }
        })
    }

    pub(crate) fn row_of(&self, constraint: Constraint) -> Result<usize, InvalidModel> {
        match self.program.rows.get(constraint.index) {
            Some(row) if row.stamp == constraint.stamp => Ok(constraint.index),
            _ => Err(InvalidModel::new(format_args!("{constraint:?} belongs to another model"))),
        }
    }
}

impl Model {
    /// Every variable with its name, in the order they were added.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = (Variable, String)> {
        let content = &*self.content;
        (0..content.program.columns.len())
            .map(|index| (content.variable(index), content.column_name(index).into_owned()))
    }

    /// Every constraint with its name, in the order they were added. The third is `#3` if it has none.
    pub fn constraints(&self) -> impl ExactSizeIterator<Item = (Constraint, String)> {
        let content = &*self.content;
        (0..content.program.rows.len())
            .map(|index| (content.constraint(index), content.row_name(index).into_owned()))
    }

    /// The first variable with this name, such as `x` or `ship[(0, 1)]`.
    pub fn find_variable(&self, name: &str) -> Option<Variable> {
        Some(self.content.variable(self.content.names().columns.position(name)?))
    }

    /// The first constraint with this name, such as `labour` or `supply["Lyon"]`.
    pub fn find_constraint(&self, name: &str) -> Option<Constraint> {
        Some(self.content.constraint(self.content.names().rows.position(name)?))
    }
}
