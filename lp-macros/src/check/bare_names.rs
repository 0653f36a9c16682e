//! The names that a model in textbook form uses as variables, found before any use is judged.

use std::collections::HashSet;

use super::rust;
use crate::ast::{Clause, Declared, Expr, Form, Indices, Statement};

#[derive(Default)]
struct Survey<'a> {
    names: HashSet<&'a str>,
    indices: HashSet<String>,
}

/// Every name that stands alone as an operand and is nowhere an index.
pub fn of(statements: &[Statement]) -> HashSet<&str> {
    let mut survey = Survey::default();
    for statement in statements {
        match statement {
            Statement::Let(declared, value) => {
                survey.declared(declared);
                survey.expression(value);
            }
            Statement::Objective(objective) => survey.expression(&objective.expression),
            Statement::Constraint(constraint) => {
                constraint.label.iter().for_each(|label| survey.declared(label));
                survey.expression(&constraint.first);
                constraint.comparisons.iter().for_each(|next| survey.expression(&next.side));
            }
            Statement::Var(_) | Statement::Unreadable(_) => {}
        }
    }
    survey.names.retain(|name| !survey.indices.contains(*name));
    survey.names
}

impl<'a> Survey<'a> {
    fn expression(&mut self, expression: &'a Expr) {
        match &expression.form {
            Form::Terms(operands) | Form::Factors(operands) => {
                operands.iter().for_each(|(_, operand)| self.expression(operand));
            }
            Form::Sum(body, clauses) => {
                self.clauses(clauses);
                self.expression(body);
            }
            _ => self.names.extend(expression.bare_name()),
        }
    }

    fn declared(&mut self, declared: &Declared) {
        if let Indices::Family(clauses) = &declared.indices {
            self.clauses(clauses);
        }
    }

    fn clauses(&mut self, clauses: &[Clause]) {
        for clause in clauses {
            match clause {
                Clause::If(condition) => self.indices.extend(rust::bound_names(condition)),
                Clause::For { pattern, .. } => rust::each_word(pattern, &mut |index| {
                    self.indices.insert(index.to_owned());
                }),
            }
        }
    }
}
