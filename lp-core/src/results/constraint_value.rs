//! What a solution says about one constraint.

use std::fmt::{self, Debug};

use super::solution::Solution;
use crate::model::{Constraint, InvalidModel};
use crate::number::Rational;

/// What a solution says about one constraint.
#[derive(Clone)]
pub struct ConstraintValue {
    // Public for the same reason as the storage of a `Rational`.
    #[doc(hidden)]
    pub __source: ConstraintSource,
}

/// Where a [`ConstraintValue`] finds its numbers.
#[derive(Clone)]
pub enum ConstraintSource {
    /// A row of a solution, evaluated when asked.
    Solved(Solution, usize),
    /// The dual, slack and activity that the compiler computed.
    Constant(&'static [Rational; 3]),
}

impl ConstraintValue {
    /// The change of the objective per unit added to the right-hand side, both as written.
    ///
    /// For a two-sided constraint it belongs to the side that binds. In an integer model it is
    /// the change while every integer variable is held at its value, so it tells what the
    /// continuous variables could gain, and nothing about other integer choices.
    pub fn dual(&self) -> Rational {
        match &self.__source {
            ConstraintSource::Solved(solution, row) => match solution.content().rule(*row) {
                Some(_) => solution.reading(*row).dual,
                None => solution.duals()[*row].clone(),
            },
            ConstraintSource::Constant([dual, ..]) => dual.clone(),
        }
    }

    /// The distance to the nearest side, which is never negative.
    ///
    /// It is zero for an equality, for a constraint that an infinity has left with no side, and
    /// for one that is missed within the tolerance or under a condition that fails.
    pub fn slack(&self) -> Rational {
        match &self.__source {
            ConstraintSource::Solved(solution, row) => {
                solution.reading(*row).room.max(Rational::ZERO)
            }
            ConstraintSource::Constant([_, slack, _]) => slack.clone(),
        }
    }

    /// How far a soft constraint is missed. It is zero if it holds within the tolerance, and for any other constraint.
    pub fn miss(&self) -> Rational {
        match &self.__source {
            ConstraintSource::Solved(solution, row) => {
                solution.content().miss(*row, solution.point())
            }
            ConstraintSource::Constant(_) => Rational::ZERO,
        }
    }

    /// The value of the constraint's variable terms, with those on the right moved to the left.
    pub fn activity(&self) -> Rational {
        match &self.__source {
            ConstraintSource::Solved(solution, row) => solution.reading(*row).activity,
            ConstraintSource::Constant([.., activity]) => activity.clone(),
        }
    }
}

impl Debug for ConstraintValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ConstraintValue")
            .field("activity", &self.activity())
            .field("slack", &self.slack())
            .field("dual", &self.dual())
            .finish()
    }
}

/// Prints exact fractions, or decimals when given a precision as in `{:.2}`.
impl fmt::Display for ConstraintValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let numbers =
            [("activity ", self.activity()), (", slack ", self.slack()), (", dual ", self.dual())];
        for (title, number) in numbers {
            f.write_str(title)?;
            fmt::Display::fmt(&number, f)?;
        }
        let miss = self.miss();
        if !miss.is_zero() {
            f.write_str(", missed by ")?;
            fmt::Display::fmt(&miss, f)?;
        }
        Ok(())
    }
}

impl Solution {
    /// The dual value, slack and activity of a constraint.
    ///
    /// # Errors
    ///
    /// If the constraint is not one of the solved model.
    pub fn constraint(&self, constraint: Constraint) -> Result<ConstraintValue, InvalidModel> {
        Ok(self.row(self.row_of(constraint)?))
    }

    pub(crate) fn row(&self, row: usize) -> ConstraintValue {
        ConstraintValue { __source: ConstraintSource::Solved(self.clone(), row) }
    }
}
