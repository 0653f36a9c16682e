//! Adding variables, an objective and constraints to a [`Model`].

use std::fmt::Display;

use super::expression::Sides;
use super::{
    Bounds, Column, Comparison, Constraint, Content, Expression, Interval, InvalidModel, Model,
    Relation, Sense, Term, Variable,
};
use crate::number::{Rational, Scalar};

impl Model {
    /// Adds a continuous variable. Its bounds are a range such as `0..`, `-5..=5`, `..=9` or `..`.
    pub fn add_variable(&mut self, name: impl Display, bounds: impl Interval) -> Variable {
        self.add_column(&name, bounds.__ends(), false)
    }

    /// Adds a variable that takes whole numbers only.
    pub fn add_integer(&mut self, name: impl Display, bounds: impl Interval) -> Variable {
        self.add_column(&name, bounds.__ends(), true)
    }

    /// Adds a variable that is 0 or 1.
    pub fn add_binary(&mut self, name: impl Display) -> Variable {
        self.add_integer(name, 0..=1)
    }

    /// Sets the objective, to be made as large as possible.
    pub fn maximize(&mut self, objective: impl Into<Expression>) {
        self.content_mut().set_objective(Sense::Maximize, objective.into());
    }

    /// Sets the objective, to be made as small as possible.
    pub fn minimize(&mut self, objective: impl Into<Expression>) {
        self.content_mut().set_objective(Sense::Minimize, objective.into());
    }

    /// Adds a constraint such as `(x + y).at_most(4)`. The name may be empty.
    pub fn add_constraint(&mut self, name: impl Display, comparison: Comparison) -> Constraint {
        self.add_row(&name, comparison)
    }

    fn add_column(
        &mut self,
        name: &dyn Display,
        ends: (Scalar, Scalar),
        integer: bool,
    ) -> Variable {
        let stamp = self.stamp;
        let content = self.content_mut();
        let index = content.program.columns.len();
        content.names_mut().columns.push(name, None);
        let bounds = Bounds::from_ends(ends).unwrap_or_else(|flaw| {
            content.record_fault(format!(
                "a bound of variable `{}` {flaw}",
                content.column_name(index)
            ));
            Bounds::FREE
        });
        content.program.columns.push(Column { bounds, integer, stamp, ..Column::default() });
        content.variable(index)
    }

    fn add_row(
        &mut self,
        name: &dyn Display,
        Comparison { terms, sides }: Comparison,
    ) -> Constraint {
        let stamp = self.stamp;
        let content = self.content_mut();
        let index = content.program.rows.len();
        content.names_mut().rows.push(name, None);
        let complain = |content: &mut Content, cause: String| {
            content.record_fault(format!("in constraint `{}`, {cause}", content.row_name(index)));
        };
        for term in terms {
            match content.checked_term(term) {
                Ok(term) => content.program.terms.push(term),
                Err(cause) => complain(content, cause),
            }
        }
        let (relation, bounds) = match sides {
            Sides::One(relation, side) => (relation, Bounds::from_right_side(relation, side)),
            Sides::Two(lower, upper) => (Relation::Between, Bounds::from_ends((lower, upper))),
        };
        let bounds = bounds.unwrap_or_else(|flaw| {
            complain(content, format!("the constant {flaw}"));
            Bounds::FREE
        });
        content.program.finish_row(relation, bounds, stamp);
        content.constraint(index)
    }
}

impl Content {
    pub(crate) fn record_fault(&mut self, message: impl Display) {
        self.fault.get_or_insert_with(|| InvalidModel::new(message));
    }

    fn checked_term(&self, (variable, coefficient): (Variable, Scalar)) -> Result<Term, String> {
        let column = self
            .column_of(variable)
            .map_err(|_| format!("{variable:?} belongs to another model"))?;
        match coefficient.finite() {
            Ok(coefficient) => Ok(Term { column, coefficient }),
            Err(flaw) => Err(format!("the coefficient of `{}` {flaw}", self.column_name(column))),
        }
    }

    fn set_objective(&mut self, sense: Sense, objective: Expression) {
        self.program.sense = sense;
        self.program.columns.iter_mut().for_each(|column| column.cost = Rational::ZERO);
        for term in objective.terms {
            match self.checked_term(term) {
                Ok(term) => self.program.columns[term.column].cost += term.coefficient,
                Err(cause) => self.record_fault(format!("in the objective, {cause}")),
            }
        }
        match objective.constant.finite() {
            Ok(constant) => self.program.constant = constant,
            Err(flaw) => self.record_fault(format!("in the objective, the constant {flaw}")),
        }
    }
}
