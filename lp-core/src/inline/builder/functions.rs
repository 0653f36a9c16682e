//! Gathering the arguments of `abs`, `min`, `max` and `piecewise` within an expression.

use std::mem::{replace, take};
use std::sync::Arc;

use super::extras::OpenCall;
use super::scalar::ZERO;
use super::state::Builder;
use crate::model::{Expression, Function, FunctionKind, Model, Point};
use crate::number::{Rational, Scalar};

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

impl Builder {
    /// Sets aside what was gathered, to gather the arguments of a function.
    pub fn open_call(&mut self) {
        let extras = self.extras.get_or_insert_default();
        extras.open.push(OpenCall {
            arguments: Vec::new(),
            first_term: self.program.terms.len(),
            outer_calls: take(&mut extras.calls),
            outer_constant: replace(&mut self.constant, ZERO),
        });
    }

    /// Makes what was gathered the next argument.
    pub fn finish_argument(&mut self) {
        let argument = self.take_expression();
        if let Some(call) = self.extras.as_mut().and_then(|extras| extras.open.last_mut()) {
            call.arguments.push(argument);
        }
    }

    /// Goes back to what was set aside, and adds a multiple of the function to it.
    pub fn close_call(&mut self, kind: FunctionKind, coefficient: Scalar) {
        let extras = self.extras.get_or_insert_default();
        let Some(OpenCall { arguments, outer_calls, outer_constant, .. }) = extras.open.pop()
        else {
            return;
        };
        let function = Arc::new(Function { kind, arguments });
        (extras.calls, self.constant) = (outer_calls, outer_constant);
        extras.calls.push((Arc::clone(&function), coefficient.clone()));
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
}
