//! Claims that join others, and the binary variables that serve as conditions.

use super::state::Checker;
use crate::ast::{self, Expr, Form, Function, Softness, Statement};
use crate::linear::{Claim, Indicator, Linear, Part, Role};
use crate::token;

impl<'a> Checker<'a> {
    pub(super) fn claim(&mut self, claim: &'a ast::Claim) -> Option<Claim> {
        if let ast::Claim::Compare(first, comparisons) = claim {
            return self.comparison(first, comparisons);
        }
        self.model.may_branch = true;
        let was_conditional = std::mem::replace(&mut self.is_conditional, true);
        let checked = self.logic(claim);
        self.is_conditional = was_conditional;
        checked
    }

    fn logic(&mut self, claim: &'a ast::Claim) -> Option<Claim> {
        let mut each = |parts: &'a [ast::Claim]| {
            // All are checked before any failure counts, so that one build shows every mistake.
            let checked: Vec<_> = parts.iter().map(|part| self.claim(part)).collect();
            checked.into_iter().collect::<Option<Vec<_>>>()
        };
        match claim {
            ast::Claim::Compare(..) => self.claim(claim),
            ast::Claim::All(parts) => each(parts).map(Claim::All),
            ast::Claim::Any(cases) => each(cases).map(Claim::Any),
            ast::Claim::Indicator(written, is_on) => {
                self.indicator(written, *is_on, "compare it with something").map(Claim::Is)
            }
            ast::Claim::Implies(conditions, consequence) => {
                self.implication(conditions, consequence)
            }
            ast::Claim::Equivalent(sides) => {
                Some(Claim::Equivalent(each(&sides[..])?.into_boxed_slice().try_into().ok()?))
            }
            ast::Claim::Not(negated) => Some(Claim::Not(Box::new(self.claim(negated)?))),
            ast::Claim::Global(written) => {
                let Linear { mut parts, is_incomplete: false, .. } = self.expression(written)
                else {
                    return None;
                };
                let (_, Part::Call(call)) = parts.pop()? else { return None };
                let Function::Global(kind) = call.function else { return None };
                Some(Claim::Global(kind, call, written.extent))
            }
            ast::Claim::Block(statements, _) => {
                self.refuse_labels(statements);
                Some(Claim::Block(self.items(statements)))
            }
        }
    }

    fn refuse_labels(&mut self, statements: &[Statement]) {
        for statement in statements {
            match statement {
                Statement::Constraint(constraint)
                    if constraint.label.is_some()
                        || !matches!(constraint.softness, Softness::Hard) =>
                {
                    let message = "all in these braces is one constraint, so its label goes before the condition";
                    self.error(
                        constraint
                            .label
                            .as_ref()
                            .map_or(constraint.extent, |label| label.name.span.into()),
                        message,
                    );
                }
                Statement::Block(block, _) => {
                    block.bodies().into_iter().for_each(|body| self.refuse_labels(body))
                }
                _ => {}
            }
        }
    }

    fn implication(
        &mut self,
        written: &'a [ast::Claim],
        consequence: &'a ast::Claim,
    ) -> Option<Claim> {
        let hint = match consequence {
            ast::Claim::Indicator(_, true) => "for \"at least\", write `>=` in place of `=>`",
            _ => "compare it, as in `x > 0 => ...`",
        };
        let mut conditions = Vec::new();
        if written.iter().all(|condition| self.conditions(condition, hint, &mut conditions)) {
            return Some(Claim::Implies(conditions, Box::new(self.claim(consequence)?)));
        }
        // The rest may have been meant otherwise, so its names count as used and nothing more is said.
        let (reported, known) = (
            self.diagnostics.errors.len(),
            self.facts.iter().map(|facts| facts.uses).collect::<Vec<_>>(),
        );
        written.iter().chain([consequence]).for_each(|part| drop(self.claim(part)));
        self.diagnostics.errors.truncate(reported);
        let used = (0..self.facts.len()).filter(|&id| known.get(id) != Some(&self.facts[id].uses));
        self.excused.extend(used.map(|id| self.model.symbols[id].name.clone()));
        None
    }

    /// Adds what stands before a `=>` to the conditions, and says whether it is sound.
    fn conditions(
        &mut self,
        written: &'a ast::Claim,
        hint: &str,
        conditions: &mut Vec<Claim>,
    ) -> bool {
        let condition = match written {
            ast::Claim::All(parts) => {
                return parts.iter().all(|part| self.conditions(part, hint, conditions));
            }
            ast::Claim::Indicator(written, is_on) => {
                self.indicator(written, *is_on, hint).map(Claim::Is)
            }
            _ => {
                let reported = self.diagnostics.errors.len();
                match self.claim(written) {
                    Some(Claim::Compare(difference, _))
                        if !difference.may_have_variables() && !difference.is_incomplete =>
                    {
                        self.error(written.extent(), RUST_CONDITION);
                        None
                    }
                    checked => checked.filter(|_| self.diagnostics.errors.len() == reported),
                }
            }
        };
        condition.map(|condition| conditions.push(condition)).is_some()
    }

    /// `hint` is the mend if the expression is of variables, but no binary one.
    fn indicator(&mut self, written: &'a Expr, is_on: bool, hint: &str) -> Option<Indicator> {
        let variable = self.expression(written);
        if variable.is_incomplete {
            return None;
        }
        if self.may_be_flag(&variable) {
            return Some(Indicator { variable, is_on });
        }
        let subject = match &written.form {
            Form::Chain(chain) => format!("`{}`", token::quoted(chain)),
            _ => "this".to_owned(),
        };
        let message = match variable.may_have_variables() {
            true => format!(
                "{subject} is not a binary variable, so it is neither true nor false; declare it \
                 with `: binary`, or {hint}"
            ),
            false => RUST_CONDITION.to_owned(),
        };
        let mut names = Vec::new();
        self.variable_names(&variable, &mut names);
        self.excused.extend(names);
        self.error(written.extent, message);
        None
    }

    fn may_be_flag(&self, variable: &Linear) -> bool {
        let [(weight, part)] = &variable.parts[..] else { return false };
        let is_one_variable = match part {
            Part::Unknown(reference) => {
                self.model.symbols[reference.symbol].role == Role::Variable
                    && self.facts[reference.symbol].may_be_binary
            }
            Part::Choice(choice) => choice.bodies().iter().all(|body| self.may_be_flag(body)),
            Part::Handle(_) | Part::Undecided(_) | Part::Diverging(_) => true,
            _ => false,
        };
        is_one_variable && *weight == 1 && variable.literal.is_zero()
    }
}

const RUST_CONDITION: &str = "this holds no variable of the model; a condition on Rust data is written \
    `if condition { constraint }`\nif it is a variable of the model that a part extends, name it in `use`";
