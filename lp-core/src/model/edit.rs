//! Changing the numbers of a finished model. A change that fails leaves the model as it was.

use super::{Bounds, Constraint, Interval, InvalidModel, Model, Relation, Variable};
use crate::number::Number;

impl Model {
    /// Replaces a constraint's right-hand side.
    ///
    /// That is the constant on the right once every variable stands on the left and every
    /// constant on the right, as the model prints it.
    ///
    /// # Errors
    ///
    /// If the handle is another model's, the value is NaN or a misplaced infinity, or the
    /// constraint is two-sided (see [`Model::set_range`]).
    pub fn set_rhs(
        &mut self,
        constraint: Constraint,
        value: impl Number,
    ) -> Result<(), InvalidModel> {
        let row = self.content.row_of(constraint)?;
        let relation = self.content.program.rows[row].relation;
        let name = || self.content.row_name(row);
        if relation == Relation::Between {
            return Err(InvalidModel::new(format_args!(
                "constraint `{}` is two-sided; change it with `set_range`",
                name()
            )));
        }
        let bounds = Bounds::from_right_side(relation, value.__scalar()).map_err(|flaw| {
            InvalidModel::new(format_args!("the new right-hand side of `{}` {flaw}", name()))
        })?;
        self.content_mut().program.rows[row].bounds = bounds;
        Ok(())
    }

    /// Replaces both sides of a constraint with a range such as `5..=50`.
    ///
    /// # Errors
    ///
    /// If the handle is another model's, or an end is NaN or a misplaced infinity.
    pub fn set_range(
        &mut self,
        constraint: Constraint,
        range: impl Interval,
    ) -> Result<(), InvalidModel> {
        let row = self.content.row_of(constraint)?;
        let bounds = Bounds::from_ends(range.__ends()).map_err(|flaw| {
            InvalidModel::new(format_args!(
                "the new range of `{}` {flaw}",
                self.content.row_name(row)
            ))
        })?;
        let row = &mut self.content_mut().program.rows[row];
        (row.relation, row.bounds) = (bounds.relation(), bounds);
        Ok(())
    }

    /// Replaces both bounds of a variable with a range such as `0..=10`.
    ///
    /// # Errors
    ///
    /// If the handle is another model's, or an end is NaN or a misplaced infinity.
    pub fn set_bounds(
        &mut self,
        variable: Variable,
        bounds: impl Interval,
    ) -> Result<(), InvalidModel> {
        let column = self.content.column_of(variable)?;
        let bounds = Bounds::from_ends(bounds.__ends()).map_err(|flaw| {
            InvalidModel::new(format_args!(
                "a new bound of `{}` {flaw}",
                self.content.column_name(column)
            ))
        })?;
        let column = &mut self.content_mut().program.columns[column];
        (column.bounds, column.lower_by_default) = (bounds, false);
        Ok(())
    }

    /// Replaces a variable's coefficient in the objective.
    ///
    /// # Errors
    ///
    /// If the handle is another model's, or the value is not finite.
    pub fn set_cost(&mut self, variable: Variable, cost: impl Number) -> Result<(), InvalidModel> {
        let column = self.content.column_of(variable)?;
        let cost = (cost.__scalar().finite()).map_err(|flaw| {
            InvalidModel::new(format_args!(
                "the new cost of `{}` {flaw}",
                self.content.column_name(column)
            ))
        })?;
        self.content_mut().program.columns[column].cost = cost;
        Ok(())
    }
}
