//! Proving an expression linear, and folding its literals.

use lp_core::{BigRational, Rational};

use super::state::Checker;
use crate::ast::{Ambiguous, Call, Expr, Form, Function};
use crate::linear::{Linear, Part, Role};
use crate::parse::argument_complaint;
use crate::rust::Setting;
use crate::token::Extent;

/// Each `let` can square the one before, so a few lines could ask for more digits than there is
/// time to compute.
const MOST_FOLDED_BITS: u64 = 200_000;

pub fn is_too_long(value: &Rational) -> bool {
    if matches!(value.__repr, lp_core::__private::Repr::Small(..)) {
        return false;
    }
    let value = BigRational::from(value);
    value.numer().bits() + value.denom().bits() > MOST_FOLDED_BITS
}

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
        let list_function = match call.function {
            Function::Min => Some("min"),
            Function::Max => Some("max"),
            _ => None,
        };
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
            Function::PiecewiseOver(code) => {
                is_sound &= self.is_pure_rust(code, "the points of `piecewise`");
                self.note_iterated(code);
                Function::PiecewiseOver(code.clone())
            }
            Function::PiecewiseThrough(points) => {
                let mut coordinate = |written: &'a Expr| {
                    let value = self.with_rust_names(written);
                    if value.has_variables() {
                        self.error(
                            written.extent,
                            "the points of `piecewise` are numbers, and cannot hold a variable",
                        );
                        is_sound = false;
                    }
                    value
                };
                Function::PiecewiseThrough(
                    points.iter().map(|[x, y]| [coordinate(x), coordinate(y)]).collect(),
                )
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

    fn product(&mut self, factors: &'a [(bool, Expr)], extent: Extent) -> Linear {
        let mut literal = Rational::ONE;
        let mut others = Vec::new();
        let mut variable: Option<(Linear, &Expr)> = None;
        let mut is_incomplete = false;
        let mut is_reported = false;
        for (divides, written) in factors {
            let factor = self.expression(written);
            is_incomplete |= factor.is_incomplete;
            let complaint = match (factor.as_literal(), &variable) {
                (Some(zero), _) if *divides && zero.is_zero() => {
                    Some((written.extent, "this divides by zero".to_owned()))
                }
                (Some(value), _) => {
                    // A number may be written at any length; only products are limited.
                    let is_first = literal == 1;
                    literal = if *divides { literal / value } else { literal * value };
                    (!is_first && is_too_long(&literal)).then(|| {
                        literal = Rational::ONE;
                        (extent, "this product is too long to compute while compiling".to_owned())
                    })
                }
                _ if !factor.has_variables() => {
                    others.push((*divides, factor));
                    None
                }
                _ if *divides => Some((written.extent, self.division_complaint(&factor))),
                (_, Some((first, first_written))) => Some((
                    first_written.extent.to(written.extent),
                    self.product_complaint([first, &factor]),
                )),
                (_, None) => {
                    variable = Some((factor, written));
                    None
                }
            };
            if let Some((extent, message)) = complaint.filter(|_| !is_reported) {
                self.error(extent, message);
                is_reported = true;
            }
        }
        let mut body = variable.map_or_else(|| undecided_body(&mut others), |(body, _)| body);
        if !others.is_empty() {
            body = Part::Scaled { factors: others, body }.into();
        }
        body.scale(&literal);
        body.is_incomplete |= is_incomplete || is_reported;
        body
    }

    fn division_complaint(&mut self, divisor: &Linear) -> String {
        let hint = self.braces_hint(&[divisor]);
        format!(
            "division by a variable is not linear; in a constraint, if it is positive, multiply both sides by it{hint}"
        )
    }

    fn product_complaint(&mut self, factors: [&Linear; 2]) -> String {
        let hint = self.braces_hint(&factors);
        let is_binary = |factor: &&Linear| matches!(&factor.parts[..], [(_, Part::Unknown(only))] if self.facts[only.symbol].may_be_binary);
        let switch = match factors.iter().any(is_binary) {
            true => {
                "\nfor `b * x` with a binary `b`, use a new variable `z` with `b => z == x; !b => z == 0;`"
            }
            false => "",
        };
        format!(
            "a product of variables is not linear; all factors but one must be numbers{hint}{switch}"
        )
    }

    /// In textbook form, suggests braces for the factors that might be Rust values.
    fn braces_hint(&mut self, factors: &[&Linear]) -> String {
        let mut names = Vec::new();
        for factor in factors {
            let mut inside = Vec::new();
            self.variable_names(factor, &mut inside);
            self.excused.extend(inside.iter().cloned());
            if inside.len() == 1 && !names.contains(&inside[0]) {
                names.append(&mut inside);
            }
        }
        if !self.is_textbook || names.is_empty() {
            return String::new();
        }
        let braced: Vec<_> = names.iter().map(|name| format!("`{{{name}}}`")).collect();
        format!(
            "\nwithout `var`, every bare name is a variable; for a Rust value write {}",
            braced.join(" or ")
        )
    }

    pub(super) fn variable_names(&self, linear: &Linear, names: &mut Vec<String>) {
        for (_, part) in &linear.parts {
            match part {
                Part::Unknown(reference) => {
                    let symbol = &self.model.symbols[reference.symbol];
                    names.extend((symbol.role == Role::Variable).then(|| symbol.name.clone()));
                }
                Part::Scaled { body, .. } | Part::Sum { body, .. } => {
                    self.variable_names(body, names);
                }
                Part::Call(call) => {
                    for inner in &call.arguments {
                        self.variable_names(inner, names);
                    }
                }
                Part::Choice(choice) => {
                    for inner in choice.bodies() {
                        self.variable_names(inner, names);
                    }
                }
                _ => {}
            }
        }
    }
}

/// Takes from the factors of a product without variables those that may turn out to be handles.
/// With none, the body is 1.
fn undecided_body(factors: &mut Vec<(bool, Linear)>) -> Linear {
    let is_undecided = |(divides, factor): &(bool, Linear)| !divides && factor.may_have_variables();
    if let Some(at) = factors.iter().rposition(|factor| is_undecided(factor) && !is_flat(&factor.1))
    {
        return factors.remove(at).1;
    }
    let mut undecided: Vec<_> =
        factors.extract_if(.., |factor| is_undecided(factor)).map(|(_, factor)| factor).collect();
    match undecided.len() {
        0 => Rational::ONE.into(),
        1 => undecided.remove(0),
        _ => Part::Product(undecided).into(),
    }
}

/// Whether what may be handles in a form is only added and multiplied.
fn is_flat(linear: &Linear) -> bool {
    linear.parts.iter().all(|(_, part)| match part {
        Part::Undecided(_) | Part::Product(_) => true,
        Part::Scaled { body, .. } => is_flat(body),
        other => !other.may_have_variables(),
    })
}
