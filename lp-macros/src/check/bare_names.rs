//! The names that a model in textbook form uses as variables, found before any use is judged.

use std::collections::HashSet;

use proc_macro2::Ident;
use syn::ext::IdentExt;

use crate::ast::{Block, Branches, Claim, Clause, Declared, Expr, Form, Indices, Statement};
use crate::rust;
use crate::token::Token;

#[derive(Default)]
struct Survey<'a> {
    names: HashSet<&'a str>,
    indices: HashSet<String>,
}

/// Every name that stands alone as an operand and is nowhere an index.
pub fn of(statements: &[Statement]) -> HashSet<&str> {
    let mut survey = Survey::default();
    survey.statements(statements);
    survey.names.retain(|name| !survey.indices.contains(*name));
    survey.names
}

impl<'a> Survey<'a> {
    fn statements(&mut self, statements: &'a [Statement]) {
        for statement in statements {
            match statement {
                Statement::Let(declared, value) => {
                    self.declared(declared);
                    self.expression(value);
                }
                Statement::Objective(objective) => self.expression(&objective.expression),
                Statement::Constraint(constraint) => {
                    if let Some(label) = &constraint.label {
                        self.declared(label);
                    }
                    self.claim(&constraint.claim);
                }
                Statement::Block(Block::For(clauses, body), _) => {
                    self.clauses(clauses);
                    self.statements(body);
                }
                Statement::Block(Block::Choice(branches), _) => {
                    self.heads(branches);
                    for body in branches.bodies() {
                        self.statements(body);
                    }
                }
                Statement::Rust(statement) => self.bind(&rust::pattern_names(&statement.pattern)),
                _ => {}
            }
        }
    }

    fn claim(&mut self, claim: &'a Claim) {
        match claim {
            Claim::Compare(first, rest) => {
                self.expression(first);
                rest.iter().for_each(|next| self.expression(&next.side));
            }
            Claim::Indicator(only, _) | Claim::Global(only) => self.expression(only),
            Claim::Block(statements, _) => self.statements(statements),
            _ => claim.parts().into_iter().for_each(|part| self.claim(part)),
        }
    }

    fn expression(&mut self, expression: &'a Expr) {
        match &expression.form {
            Form::Terms(operands) | Form::Factors(operands) => {
                for (_, operand) in operands {
                    self.expression(operand);
                }
            }
            Form::Sum(body, clauses) => {
                self.clauses(clauses);
                self.expression(body);
            }
            Form::Call(call) => {
                self.clauses(&call.clauses);
                for argument in &call.arguments {
                    self.expression(argument);
                }
            }
            Form::Choice(branches) => {
                self.heads(branches);
                for body in branches.bodies() {
                    self.expression(body);
                }
            }
            Form::Truth(claim) => self.claim(claim),
            Form::Ambiguous(both) => self.expression(&both.algebra),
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
                Clause::If(condition) => self.condition(condition),
                Clause::For { pattern, .. } => self.bind(&rust::pattern_names(pattern)),
            }
        }
    }

    fn heads<T>(&mut self, branches: &Branches<T>) {
        for (head, _) in &branches.arms {
            match branches.subject {
                Some(_) => self.bind(&rust::pattern_names(rust::split_guard(head).0)),
                None => self.condition(head),
            }
        }
    }

    fn condition(&mut self, condition: &[Token]) {
        self.bind(&rust::condition_names(condition));
    }

    fn bind(&mut self, names: &[Ident]) {
        self.indices.extend(names.iter().map(|name| name.unraw().to_string()));
    }
}
