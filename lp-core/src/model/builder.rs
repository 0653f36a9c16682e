//! Adding variables and constraints to a [`Model`].

use std::fmt::Display;

use super::{
    Bounds, Claim, Column, Comparison, Constraint, Content, Inequality, Interval, InvalidModel,
    Model, Relation, Term, Variable,
};
use crate::number::Scalar;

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

    fn add_row(&mut self, name: &dyn Display, Comparison { claim }: Comparison) -> Constraint {
        let stamp = self.stamp;
        let content = self.content_mut();
        let index = content.program.rows.len();
        content.names_mut().rows.push(name, None);
        let Inequality { sum, sides } = match claim {
            Claim::Compare(inequality) if inequality.sum.calls.is_empty() => inequality,
            claim => {
                content.logic_mut().rules.push((index, claim));
                content.program.finish_row(Relation::Between, Bounds::FREE, stamp);
                return content.constraint(index);
            }
        };
        let complain = |content: &mut Content, cause: String| {
            content.record_fault(format!("in constraint `{}`, {cause}", content.row_name(index)));
        };
        for term in &sum.terms {
            match content.checked_term(term) {
                Ok(term) => content.program.terms.push(term),
                Err(cause) => complain(content, cause),
            }
        }
        let bounds = sides.bounds().unwrap_or_else(|flaw| {
            complain(content, format!("the constant {flaw}"));
            Bounds::FREE
        });
        content.program.finish_row(sides.relation(), bounds, stamp);
        content.constraint(index)
    }
}

impl Content {
    pub(crate) fn record_fault(&mut self, message: impl Display) {
        self.fault.get_or_insert_with(|| InvalidModel::new(message));
    }

    /// A term in the numbering of the program, or what is wrong with it.
    pub(crate) fn checked_term(
        &self,
        (variable, coefficient): &(Variable, Scalar),
    ) -> Result<Term, String> {
        let column = self.column_of(*variable).map_err(|fault| fault.cause().to_owned())?;
        match coefficient.clone().finite() {
            Ok(coefficient) => Ok(Term { column, coefficient }),
            Err(flaw) => Err(format!("the coefficient of `{}` {flaw}", self.column_name(column))),
        }
    }
}
