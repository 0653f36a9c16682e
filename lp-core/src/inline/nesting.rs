//! Building what nests: functions within an expression, and comparisons within logic.

use std::mem::{replace, take};
use std::sync::Arc;

use super::builder::{Builder, Comparator, OpenCall, fraction};
use super::keys::Slot;
use crate::model::{Claim, Comparison, Expression, Function, FunctionKind, Model, Point, Variable};
use crate::number::{Rational, Scalar};

/// The comparison `a <= b <= c`, or else `a >= b >= c`.
pub fn between([first, middle, last]: [Expression; 3], is_descending: bool) -> Comparison {
    let (lower, upper) = if is_descending { (last, first) } else { (first, last) };
    Comparison { claim: Claim::between(lower, middle, upper) }
}

/// The piecewise function through some points.
pub fn points<I: IntoIterator<Item: Point>>(points: I) -> FunctionKind {
    FunctionKind::through(points)
}

/// Tells a model of a `let`, whose piecewise functions confine their arguments.
pub fn define(model: &mut Model, value: &Expression) {
    if !value.calls.is_empty() {
        model.content_mut().logic_mut().let_calls.extend_from_slice(&value.calls);
    }
}

/// The claim that a binary variable is 1, or else 0.
pub fn condition_claim(binary: Variable, is_on: bool) -> Comparison {
    Comparison { claim: Claim::Is(binary, is_on) }
}

impl Builder {
    /// Sets aside what was gathered, to gather the arguments of a function.
    pub fn open_call(&mut self) {
        let beyond = self.beyond.get_or_insert_default();
        beyond.open.push(OpenCall {
            arguments: Vec::new(),
            first_term: self.program.terms.len(),
            outer_calls: take(&mut beyond.calls),
            outer_constant: replace(&mut self.constant, fraction(0, 1)),
        });
    }

    /// Makes what was gathered the next argument.
    pub fn finish_argument(&mut self) {
        let argument = self.take_expression();
        if let Some(call) = self.beyond.as_mut().and_then(|beyond| beyond.open.last_mut()) {
            call.arguments.push(argument);
        }
    }

    /// Goes back to what was set aside, and adds a multiple of the function to it.
    pub fn close_call(&mut self, kind: FunctionKind, coefficient: Scalar) {
        let beyond = self.beyond.get_or_insert_default();
        let Some(OpenCall { arguments, outer_calls, outer_constant, .. }) = beyond.open.pop()
        else {
            return;
        };
        let function = Arc::new(Function { kind, arguments });
        (beyond.calls, self.constant) = (outer_calls, outer_constant);
        beyond.calls.push((Arc::clone(&function), coefficient.clone()));
        self.check_factor(coefficient);
        if let Err(complaint) = function.checked_arguments().and(function.kind.checked_points()) {
            self.complain(&complaint);
        }
    }

    /// The value of a function whose arguments hold no variable.
    pub fn value_of_call(&self, kind: FunctionKind, arguments: Vec<Scalar>) -> Scalar {
        let arguments = arguments.into_iter().map(Expression::of_scalar).collect();
        let function = Function { kind, arguments };
        let value = function.checked_arguments().and_then(|arguments| {
            let values = arguments.iter().flat_map(|argument| argument.constant.clone().finite());
            function.kind.apply(values.collect())
        });
        Scalar::Finite(value.unwrap_or_else(|complaint| {
            self.complain(&complaint);
            Rational::ONE
        }))
    }

    /// What was gathered, which is the left side less the right, compared with zero.
    pub fn take_comparison(&mut self, comparator: Comparator) -> Comparison {
        Comparison { claim: Claim::compare(self.take_expression(), comparator.relation()) }
    }

    /// What was gathered, which has to be one variable.
    pub fn take_condition(&mut self) -> Variable {
        let Expression { terms, calls, constant } = self.take_expression();
        match &terms[..] {
            [(variable, Scalar::Finite(weight))]
                if *weight == 1 && calls.is_empty() && constant == fraction(0, 1) =>
            {
                *variable
            }
            _ => {
                self.complain("a condition has to be one binary variable, not an expression");
                Variable { index: 0, stamp: self.stamp }
            }
        }
    }

    /// Adds a constraint.
    pub fn finish_comparison(&mut self, Comparison { claim }: Comparison) {
        match claim {
            Claim::Compare(inequality) if inequality.sum.calls.is_empty() => {
                for (variable, coefficient) in inequality.sum.terms {
                    self.term(Slot::at(variable.index), coefficient);
                }
                self.push_row(inequality.sides.relation(), inequality.sides.bounds());
            }
            claim => self.finish_rule(claim),
        }
    }
}
