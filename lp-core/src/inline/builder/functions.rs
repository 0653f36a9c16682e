//! Gathering the arguments of a function within an expression.

use std::mem::{replace, take};
use std::sync::Arc;

use super::extras::OpenCall;
use super::scalar::ZERO;
use super::state::Builder;
use crate::__private::keys::Slot;
use crate::model::{Comparison, Expression, Function, FunctionKind, Model, Point};
use crate::number::{Rational, Scalar};

/// The piecewise function through some points.
pub fn points<I: IntoIterator<Item: Point>>(points: I) -> FunctionKind {
    FunctionKind::Piecewise(FunctionKind::coordinates(points))
}

/// The same function, with its end segments going on.
pub fn extrapolated(piecewise: FunctionKind) -> FunctionKind {
    match piecewise {
        FunctionKind::Piecewise(points) => FunctionKind::Extrapolate(points),
        other => other,
    }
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

    /// Goes back to what was set aside, and gives the arguments that were gathered since.
    pub(super) fn take_arguments(&mut self) -> Vec<Expression> {
        let extras = self.extras.get_or_insert_default();
        let call = extras.open.pop().expect("a call is closed after it is opened");
        (extras.calls, self.constant) = (call.outer_calls, call.outer_constant);
        call.arguments
    }

    /// Closes a call, and adds a multiple of the function.
    pub fn close_call(&mut self, kind: FunctionKind, coefficient: Scalar) {
        let arguments = self.take_arguments();
        self.add_call(Function { kind, arguments }, coefficient);
    }

    /// Closes a call with no arguments, and adds a multiple of the truth value of a claim.
    pub fn close_truth(&mut self, claim: Comparison, coefficient: Scalar) {
        self.close_call(FunctionKind::Truth(Box::new(claim)), coefficient);
    }

    /// Closes a call on a binary and a factor, and adds a multiple of their product.
    pub fn close_product(&mut self, coefficient: Scalar) {
        let arguments = self.take_arguments();
        if !arguments[1].is_constant() {
            return self.add_call(Function { kind: FunctionKind::Product, arguments }, coefficient);
        }
        // In a part, a value from `use` may turn out to be a number.
        for (binary, _) in &arguments[0].terms {
            self.term(Slot::at(binary.index), arguments[1].constant.clone() * coefficient.clone());
        }
    }

    fn add_call(&mut self, function: Function, coefficient: Scalar) {
        let function = Arc::new(function);
        self.call_term((Arc::clone(&function), coefficient.clone()));
        self.check_factor(coefficient);
        if let Err(complaint) = function.checked_arguments().and(function.kind.checked_line()) {
            self.complain(&complaint);
        }
    }

    /// The value of a function whose arguments hold no variable.
    pub fn value_of_call(&self, kind: FunctionKind, arguments: Vec<Scalar>) -> Scalar {
        let arguments = arguments.into_iter().map(Expression::of_scalar).collect();
        let function = Function { kind, arguments };
        let value = function.checked_arguments().and_then(|arguments| {
            let values = arguments.iter().flat_map(|argument| argument.constant.clone().finite());
            Ok(function.kind.apply(values.collect())?.swap_remove(0))
        });
        Scalar::Finite(value.unwrap_or_else(|complaint| {
            self.complain(&complaint);
            Rational::ONE
        }))
    }
}
