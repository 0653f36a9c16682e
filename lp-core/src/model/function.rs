//! The functions in expressions: making them, checking them, and walking their nestings.

use std::collections::HashSet;
use std::sync::Arc;

use super::{Call, Expression, Function, FunctionKind, Point, Polyline, Variable};
use crate::number::{Rational, Scalar};

impl Expression {
    pub(crate) fn of_function(kind: FunctionKind, arguments: Vec<Self>) -> Self {
        let call = (Arc::new(Function { kind, arguments }), Scalar::Finite(Rational::ONE));
        Self { calls: vec![call], ..Self::default() }
    }

    /// The least of the items. With none, the model is invalid.
    pub fn min_of(items: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::of_function(FunctionKind::Min, items.into_iter().map(Into::into).collect())
    }

    /// The greatest of the items. With none, the model is invalid.
    pub fn max_of(items: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::of_function(FunctionKind::Max, items.into_iter().map(Into::into).collect())
    }
}

macro_rules! functions {
    ($($operand:ty),*) => {$(
        impl $operand {
            /// The absolute value.
            pub fn abs(self) -> Expression {
                Expression::of_function(FunctionKind::Abs, vec![self.into()])
            }

            /// The lesser of the two.
            pub fn min(self, other: impl Into<Expression>) -> Expression {
                Expression::of_function(FunctionKind::Min, vec![self.into(), other.into()])
            }

            /// The greater of the two.
            pub fn max(self, other: impl Into<Expression>) -> Expression {
                Expression::of_function(FunctionKind::Max, vec![self.into(), other.into()])
            }

            /// The broken line through `(x, y)` points with rising `x`. A model that uses it holds
            /// `self` between the first and the last `x`.
            ///
            /// A repeated `x` is a jump, at which either value may be taken.
            pub fn piecewise(self, points: impl IntoIterator<Item = impl Point>) -> Expression {
                let kind = FunctionKind::Piecewise(FunctionKind::coordinates(points));
                Expression::of_function(kind, vec![self.into()])
            }

            /// As [`piecewise`](Self::piecewise), but the end segments go on, so it puts no limit on `self`.
            pub fn extrapolate(self, points: impl IntoIterator<Item = impl Point>) -> Expression {
                let kind = FunctionKind::Extrapolate(FunctionKind::coordinates(points));
                Expression::of_function(kind, vec![self.into()])
            }
        }
    )*};
}

functions!(Variable, Expression);

impl Variable {
    /// The product `self * factor`. If `self` is not a binary variable, the model is invalid.
    pub fn times(self, factor: impl Into<Expression>) -> Expression {
        Expression::of_function(FunctionKind::Product, vec![self.into(), factor.into()])
    }
}

impl FunctionKind {
    pub(crate) fn coordinates<I: IntoIterator<Item: Point>>(points: I) -> Vec<(Scalar, Scalar)> {
        let mut coordinates = Vec::new();
        for point in points {
            coordinates.push(point.__coordinates());
        }
        coordinates
    }

    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::Abs => "abs",
            Self::Min => "min",
            Self::Max => "max",
            Self::Piecewise(_) => "piecewise",
            Self::Extrapolate(_) => "extrapolate",
            Self::Product => "*",
            Self::Truth(_) => "(..)",
        }
    }

    /// The line of a piecewise function, or what is wrong with its points. Other kinds have none.
    pub(crate) fn checked_line(&self) -> Result<Option<Polyline>, String> {
        Ok(match self {
            Self::Piecewise(points) => Some(Polyline::through(points, self.name())?),
            Self::Extrapolate(points) => {
                Some(Polyline::through(points, self.name())?.extrapolated())
            }
            _ => None,
        })
    }

    /// The values that it may take at checked arguments, of which there is at least one. Only a jump has several.
    pub(crate) fn apply(&self, arguments: Vec<Rational>) -> Result<Vec<Rational>, String> {
        if let Some(line) = self.checked_line()? {
            return line.values_at(&arguments[0]);
        }
        Ok(vec![match self {
            Self::Abs => arguments[0].abs(),
            Self::Min => arguments.into_iter().min().unwrap_or_default(),
            Self::Max => arguments.into_iter().max().unwrap_or_default(),
            Self::Product => &arguments[0] * &arguments[1],
            _ => unreachable!("a claim is judged by the evaluator"),
        }])
    }
}

impl Function {
    /// The arguments that count, or what is wrong with them. An infinity that `min` or `max` would
    /// never choose only removes a limit, so it is left out.
    pub(crate) fn checked_arguments(&self) -> Result<Vec<&Expression>, String> {
        let never_chosen = match self.kind {
            FunctionKind::Min => Some(Scalar::Infinite { negative: false }),
            FunctionKind::Max => Some(Scalar::Infinite { negative: true }),
            FunctionKind::Truth(_) => return Ok(Vec::new()),
            _ => None,
        };
        let (name, mut counted) = (self.kind.name(), Vec::with_capacity(self.arguments.len()));
        for argument in &self.arguments {
            match argument.constant.clone().finite() {
                Ok(_) => counted.push(argument),
                Err(_) if Some(&argument.constant) == never_chosen.as_ref() => {}
                Err(flaw) => return Err(format!("an argument of `{name}` {flaw}")),
            }
        }
        match (counted.is_empty(), self.arguments.is_empty()) {
            (false, _) => Ok(counted),
            (true, true) => Err(format!("`{name}` is empty, so it has no value")),
            (true, false) => Err(format!("every argument of `{name}` is infinite")),
        }
    }

    /// Its arguments, or the expressions in its claim.
    pub(crate) fn sums(&self) -> Vec<&Expression> {
        let mut sums: Vec<&Expression> = self.arguments.iter().collect();
        if let FunctionKind::Truth(comparison) = &self.kind {
            comparison.claim.list_sums(&mut sums);
        }
        sums
    }
}

/// Tells one function from another while both are alive.
pub(crate) fn address(function: &Function) -> usize {
    std::ptr::from_ref(function).addr()
}

pub(crate) fn called(calls: &[Call]) -> Vec<&Function> {
    calls.iter().map(|call| &*call.0).collect()
}

/// Those of some functions and of all within them that are not known yet, each once and after those
/// in its arguments.
pub(crate) fn innermost_first<'a>(
    functions: Vec<&'a Function>,
    is_known: &dyn Fn(&Function) -> bool,
) -> Vec<&'a Function> {
    let (mut order, mut seen) = (Vec::new(), HashSet::new());
    // The flag says that the function's arguments have been dealt with.
    let mut stack: Vec<(&Function, bool)> = Vec::new();
    for function in functions.into_iter().rev() {
        stack.push((function, false));
    }
    while let Some((function, is_ready)) = stack.pop() {
        if is_ready {
            order.push(function);
        } else if !is_known(function) && seen.insert(address(function)) {
            stack.push((function, true));
            for argument in function.sums() {
                for (inner, _) in &argument.calls {
                    stack.push((inner, false));
                }
            }
        }
    }
    order
}
