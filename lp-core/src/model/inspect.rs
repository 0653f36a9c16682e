//! Reading the names and numbers of a model back. In each pair of bounds, `None` stands for no bound.

use super::{Bounds, Constraint, InvalidModel, Model, Variable};
use crate::number::Rational;

type Ends = (Option<Rational>, Option<Rational>);

fn ends(bounds: &Bounds) -> Ends {
    (bounds.lower.clone(), bounds.upper.clone())
}

impl Model {
    /// A variable's name, such as `ship[(0, 1)]`.
    ///
    /// # Errors
    ///
    /// If the handle is another model's.
    pub fn variable_name(&self, variable: Variable) -> Result<String, InvalidModel> {
        Ok(self.content.column_name(self.content.column_of(variable)?).into_owned())
    }

    /// A constraint's name. The third is `#3` if it has none.
    ///
    /// # Errors
    ///
    /// If the handle is another model's.
    pub fn constraint_name(&self, constraint: Constraint) -> Result<String, InvalidModel> {
        Ok(self.content.row_name(self.content.row_of(constraint)?).into_owned())
    }

    /// A variable's lower and upper bound, each `None` if it has none.
    ///
    /// # Errors
    ///
    /// If the handle is another model's.
    pub fn bounds(&self, variable: Variable) -> Result<Ends, InvalidModel> {
        Ok(ends(&self.content.program.columns[self.content.column_of(variable)?].bounds))
    }

    /// A variable's coefficient in the objective.
    ///
    /// # Errors
    ///
    /// If the handle is another model's.
    pub fn cost(&self, variable: Variable) -> Result<Rational, InvalidModel> {
        Ok(self.content.program.columns[self.content.column_of(variable)?].cost.clone())
    }

    /// Whether a variable takes whole numbers only.
    ///
    /// # Errors
    ///
    /// If the handle is another model's.
    pub fn is_integer(&self, variable: Variable) -> Result<bool, InvalidModel> {
        Ok(self.content.program.columns[self.content.column_of(variable)?].integer)
    }

    /// The least and the most that a constraint's terms may add up to, each `None` if it is open.
    ///
    /// # Errors
    ///
    /// If the handle is another model's, or the constraint holds a function or logic.
    pub fn range(&self, constraint: Constraint) -> Result<Ends, InvalidModel> {
        Ok(ends(self.content.written_sides(self.linear_row(constraint)?)))
    }

    /// The variables of a constraint, each with its coefficient, which is never zero.
    ///
    /// # Errors
    ///
    /// If the handle is another model's, or the constraint holds a function or logic.
    pub fn terms(&self, constraint: Constraint) -> Result<Vec<(Variable, Rational)>, InvalidModel> {
        let terms = self.content.program.row_terms(self.linear_row(constraint)?);
        Ok(terms
            .iter()
            .map(|term| (self.content.variable(term.column), term.coefficient.clone()))
            .collect())
    }

    fn linear_row(&self, constraint: Constraint) -> Result<usize, InvalidModel> {
        let row = self.content.row_of(constraint)?;
        match self.content.written_rule(row) {
            None => Ok(row),
            Some(_) => Err(InvalidModel::new(format_args!(
                "{} holds a function or logic, so it is not one row of terms",
                self.content.row_in_words(row)
            ))),
        }
    }
}
