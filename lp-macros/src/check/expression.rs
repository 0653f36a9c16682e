//! Proving an expression linear, and folding its literals.

use super::state::Checker;
use crate::ast::{Ambiguous, Call, Expr, Form, Function, Points};
use crate::linear::{Linear, Part, Role};
use crate::parse::argument_complaint;
use crate::rust::Setting;
use crate::token::Extent;

impl<'a> Checker<'a> {
    pub(super) fn expression(&mut self, expression: &'a Expr) -> Linear {
        match &expression.form {
            Form::Number(value, lookalike) => {
                let span = expression.extent.start;
                self.lookalikes.extend(lookalike.as_deref().map(|name| (name, value, span)));
                value.clone().into()
            }
            Form::Chain(chain) => self.chain(chain),
            Form::NegatedCast(chain) => self.negated_cast(chain),
            Form::Call(call) => self.call(call, expression.extent),
            Form::Diverging(code) => match self.is_pure_rust(code, "Rust code") {
                true => Part::Diverging(code.clone()).into(),
                false => Linear::incomplete(),
            },
            Form::Choice(choice) => match self.branches(choice, Self::expression) {
                Some(choice) => {
                    let is_incomplete = choice.bodies().iter().any(|body| body.is_incomplete);
                    Linear { is_incomplete, ..Part::Choice(Box::new(choice)).into() }
                }
                None => Linear::incomplete(),
            },
            Form::Ambiguous(both) => self.ambiguous(both),
            Form::Truth(claim) => {
                self.model.may_branch = true;
                let outer = (std::mem::replace(&mut self.is_conditional, true), self.is_on_right);
                let checked = self.claim(claim);
                (self.is_conditional, self.is_on_right) = outer;
                checked.map_or_else(Linear::incomplete, |claim| Part::Truth(Box::new(claim)).into())
            }
            Form::Fragment(inner) => self.with_rust_names(inner),
            Form::Braced(braces) => self.braced(braces),
            Form::Terms(terms) => {
                let mut sum = Linear::default();
                for (is_subtracted, term) in terms {
                    sum.add(self.expression(term), *is_subtracted);
                }
                sum
            }
            Form::Factors(factors) => self.product(factors, expression.extent),
            Form::Sum(body, clauses) => {
                let check = |checker: &mut Self| {
                    let members = match &body.form {
                        Form::Chain(chain) if chain.len() > 1 => checker.members(chain),
                        _ => None,
                    };
                    members.unwrap_or_else(|| checker.expression(body))
                };
                match self.within_loops(clauses, check) {
                    (true, body) => Linear {
                        is_incomplete: body.is_incomplete,
                        ..Part::Sum { clauses: clauses.clone(), body }.into()
                    },
                    (false, _) => Linear::incomplete(),
                }
            }
            Form::Unreadable(tokens) => {
                self.excuse(tokens);
                Linear::incomplete()
            }
        }
    }

    /// Checks an expression in which a bare name makes no new variable.
    pub(super) fn with_rust_names(&mut self, expression: &'a Expr) -> Linear {
        let was_textbook = std::mem::replace(&mut self.is_textbook, false);
        let linear = self.expression(expression);
        self.is_textbook = was_textbook;
        linear
    }

    fn ambiguous(&mut self, both: &'a Ambiguous) -> Linear {
        let is_algebra = || match both.prefers_rust {
            true => self.first_model_name(&both.code, Setting::Term).is_some(),
            false => self.holds_model_name(&both.code),
        };
        if !self.is_textbook && both.is_valid_rust && !is_algebra() {
            return self.expression(&both.rust);
        }
        self.diagnostics.errors.extend_from_slice(&both.errors);
        self.expression(&both.algebra)
    }

    fn call(&mut self, call: &'a Call<Expr>, extent: Extent) -> Linear {
        let list_function = call.function.list_name();
        let is_alone = call.arguments.len() == 1 && call.clauses.is_empty();
        let (mut is_sound, arguments) = self.within_loops(&call.clauses, |checker| {
            let check = |argument| {
                let spread =
                    list_function.and_then(|_| checker.spread_argument(argument, is_alone));
                spread.unwrap_or_else(|| checker.expression(argument))
            };
            call.arguments.iter().map(check).collect::<Vec<_>>()
        });
        if let (Some(name), [only], []) = (list_function, &arguments[..], &call.clauses[..])
            && only.as_spread().is_none()
            && !only.is_incomplete
        {
            self.error(extent, argument_complaint(name, 1));
            is_sound = false;
        }
        let function = match &call.function {
            Function::Abs => Function::Abs,
            Function::Min => Function::Min,
            Function::Max => Function::Max,
            Function::Global(kind) => Function::Global(*kind),
            Function::Piecewise { points, goes_on } => {
                let name = if *goes_on { "extrapolate" } else { "piecewise" };
                let Some(points) = self.points(points, name) else { return Linear::incomplete() };
                Function::Piecewise { points, goes_on: *goes_on }
            }
        };
        if !is_sound {
            return Linear::incomplete();
        }
        let is_incomplete = arguments.iter().any(|argument| argument.is_incomplete);
        let call =
            Part::Call(Box::new(Call { function, arguments, clauses: call.clauses.clone() }));
        self.model.may_branch |= call.may_have_variables();
        Linear { is_incomplete, ..call.into() }
    }

    fn points(&mut self, points: &'a Points<Expr>, name: &str) -> Option<Points<Linear>> {
        let written = match points {
            Points::Written(written) => written,
            Points::Yielded(code) => {
                self.note_iterated(code);
                return self
                    .is_pure_rust(code, &format!("the points of `{name}`"))
                    .then(|| Points::Yielded(code.clone()));
            }
        };
        let mut is_sound = true;
        let mut coordinate = |written: &'a Expr| {
            let value = self.with_rust_names(written);
            if value.has_variables() {
                self.error(
                    written.extent,
                    format!("the points of `{name}` are numbers, and cannot hold a variable"),
                );
                is_sound = false;
            }
            value
        };
        let checked = written.iter().map(|[x, y]| [coordinate(x), coordinate(y)]).collect();
        is_sound.then_some(Points::Written(checked))
    }

    pub(super) fn variable_names(&self, linear: &Linear, names: &mut Vec<String>) {
        for (_, part) in &linear.parts {
            if let Part::Unknown(reference) | Part::Switched(reference, _) = part {
                let symbol = &self.model.symbols[reference.symbol];
                names.extend((symbol.role == Role::Variable).then(|| symbol.name.clone()));
            }
            for body in part.bodies() {
                self.variable_names(body, names);
            }
        }
    }
}
