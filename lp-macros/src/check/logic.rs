//! Implications and alternatives, and the binary variables that serve as conditions.

use super::state::Checker;
use crate::ast::{self, Comparator, Expr, Form};
use crate::linear::{Claim, Indicator, Linear, Part, Role};
use crate::token;

const NO_CONDITION: &str = "only a binary variable stands before `=>`, as `b`, `!b`, `b == 0` or \
    `b == 1`; for other conditions, write the opposite of the condition, `||`, and the consequence";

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
                let mut indicators = Vec::new();
                let hint = match **consequence {
                    ast::Claim::Indicator(_, true) => {
                        "for \"at least\", write `>=` in place of `=>`"
                    }
                    _ => "list alternatives for its value, as in `x <= 0 || ...`",
                };
                if !conditions
                    .iter()
                    .all(|condition| self.conditions(condition, hint, &mut indicators))
                {
                    self.excuse_claim(claim);
                    return None;
                }
                Some(Claim::Implies(indicators, Box::new(self.claim(consequence)?)))
            }
        }
    }

    /// Notes the names in a claim as used, and says nothing more about it.
    fn excuse_claim(&mut self, claim: &'a ast::Claim) {
        let (reported, mut names) = (self.diagnostics.errors.len(), Vec::new());
        claim.each_expression(&mut |expression| {
            let linear = self.expression(expression);
            self.variable_names(&linear, &mut names);
        });
        self.diagnostics.errors.truncate(reported);
        self.excused.extend(names);
    }

    /// Adds what stands before a `=>` to the indicators, and says whether it is sound.
    fn conditions(
        &mut self,
        condition: &'a ast::Claim,
        hint: &str,
        indicators: &mut Vec<Indicator>,
    ) -> bool {
        let indicator = match condition {
            ast::Claim::All(parts) => {
                return parts.iter().all(|part| self.conditions(part, hint, indicators));
            }
            ast::Claim::Indicator(written, is_on) => self.indicator(written, *is_on, hint),
            _ if condition.is_unreadable() => None,
            ast::Claim::Compare(written, comparisons) => match &comparisons[..] {
                [
                    ast::Comparison {
                        comparator: Comparator::Equal,
                        side: Expr { form: Form::Number(value, _), .. },
                        ..
                    },
                ] if *value == 0 || *value == 1 => self.indicator(written, *value == 1, hint),
                _ => self.reject_condition(condition),
            },
            _ => self.reject_condition(condition),
        };
        indicator.map(|indicator| indicators.push(indicator)).is_some()
    }

    fn reject_condition(&mut self, condition: &'a ast::Claim) -> Option<Indicator> {
        let (reported, mut has_variables) = (self.diagnostics.errors.len(), false);
        condition.each_expression(&mut |side| {
            has_variables |= self.expression(side).may_have_variables()
        });
        self.diagnostics.errors.truncate(reported);
        self.error(condition.extent(), if has_variables { NO_CONDITION } else { RUST_CONDITION });
        None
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
