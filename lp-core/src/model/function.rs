//! `abs`, `min`, `max` and `piecewise`: making them, checking them, and walking their nestings.

use std::collections::HashSet;
use std::sync::Arc;

use super::{Call, Expression, Figure, Function, FunctionKind, Variable};
use crate::number::{Number, Rational, Scalar};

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
            pub fn piecewise(self, points: impl IntoIterator<Item = impl Point>) -> Expression {
                Expression::of_function(FunctionKind::through(points), vec![self.into()])
            }
        }
    )*};
}

functions!(Variable, Expression);

/// A point of a piecewise function: a pair of numbers, an array of two, or a reference to either.
///
/// It is not meant to be implemented elsewhere.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a point of a piecewise function",
    note = "the points are `(x, y)` pairs of numbers, with rising `x`"
)]
pub trait Point {
    #[doc(hidden)]
    fn __coordinates(&self) -> (Scalar, Scalar);
}

#[diagnostic::do_not_recommend]
impl<X: Number, Y: Number> Point for (X, Y) {
    fn __coordinates(&self) -> (Scalar, Scalar) {
        (self.0.__scalar(), self.1.__scalar())
    }
}

#[diagnostic::do_not_recommend]
impl<N: Number> Point for [N; 2] {
    fn __coordinates(&self) -> (Scalar, Scalar) {
        (self[0].__scalar(), self[1].__scalar())
    }
}

#[diagnostic::do_not_recommend]
impl<P: Point + ?Sized> Point for &P {
    fn __coordinates(&self) -> (Scalar, Scalar) {
        (**self).__coordinates()
    }
}

impl FunctionKind {
    /// The piecewise function through some points.
    pub(crate) fn through<I: IntoIterator<Item: Point>>(points: I) -> Self {
        let mut coordinates = Vec::new();
        for point in points {
            coordinates.push(point.__coordinates());
        }
        Self::Piecewise(coordinates)
    }

    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::Abs => "abs",
            Self::Min => "min",
            Self::Max => "max",
            Self::Piecewise(_) => "piecewise",
        }
    }

    /// The points of a piecewise function, or what is wrong with them. Other kinds have none.
    pub(crate) fn checked_points(&self) -> Result<Vec<(Rational, Rational)>, String> {
        let Self::Piecewise(points) = self else { return Ok(Vec::new()) };
        let mut checked: Vec<(Rational, Rational)> = Vec::with_capacity(points.len());
        for (x, y) in points {
            let flawed = |flaw| format!("point {} of `piecewise` {flaw}", checked.len() + 1);
            let point = (x.clone().finite().map_err(flawed)?, y.clone().finite().map_err(flawed)?);
            if let Some((previous, _)) = checked.last().filter(|last| last.0 >= point.0) {
                return Err(format!(
                    "the points of `piecewise` must have rising x, but {} follows {}",
                    Figure(&point.0),
                    Figure(previous)
                ));
            }
            checked.push(point);
        }
        if checked.is_empty() {
            return Err("`piecewise` has no points".to_owned());
        }
        Ok(checked)
    }

    /// The value at checked arguments, of which there is at least one.
    pub(crate) fn apply(&self, arguments: Vec<Rational>) -> Result<Rational, String> {
        match self {
            Self::Abs => Ok(arguments[0].abs()),
            Self::Min => Ok(arguments.into_iter().min().unwrap_or_default()),
            Self::Max => Ok(arguments.into_iter().max().unwrap_or_default()),
            Self::Piecewise(_) => interpolate(&self.checked_points()?, &arguments[0]),
        }
    }
}

fn interpolate(points: &[(Rational, Rational)], at: &Rational) -> Result<Rational, String> {
    let next = points.partition_point(|(x, _)| x < at);
    match (points[..next].last(), points.get(next)) {
        (_, Some((x, y))) if x == at => Ok(y.clone()),
        (Some((x0, y0)), Some((x1, y1))) => Ok(y0 + (y1 - y0) * (at - x0) / (x1 - x0)),
        _ => Err(format!("{} lies outside the points of `piecewise`", Figure(at))),
    }
}

impl Function {
    /// The arguments that count, or what is wrong with them. An infinity that `min` or `max` would
    /// never choose only removes a limit, so it is left out.
    pub(crate) fn checked_arguments(&self) -> Result<Vec<&Expression>, String> {
        let never_chosen = match self.kind {
            FunctionKind::Min => Some(Scalar::Infinite { negative: false }),
            FunctionKind::Max => Some(Scalar::Infinite { negative: true }),
            FunctionKind::Abs | FunctionKind::Piecewise(_) => None,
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
}

/// Tells one function from another while both are alive.
pub(crate) fn address(function: &Function) -> usize {
    std::ptr::from_ref(function).addr()
}

/// Every function in the calls that is not known yet, each once and after those in its arguments.
pub(crate) fn innermost_first<'a>(
    calls: &'a [Call],
    is_known: &dyn Fn(&Function) -> bool,
) -> Vec<&'a Function> {
    let (mut order, mut seen) = (Vec::new(), HashSet::new());
    // The flag says that the function's arguments have been dealt with.
    let mut stack: Vec<(&Function, bool)> = Vec::new();
    for (function, _) in calls.iter().rev() {
        stack.push((function, false));
    }
    while let Some((function, is_ready)) = stack.pop() {
        if is_ready {
            order.push(function);
        } else if !is_known(function) && seen.insert(address(function)) {
            stack.push((function, true));
            for argument in &function.arguments {
                for (inner, _) in &argument.calls {
                    stack.push((inner, false));
                }
            }
        }
    }
    order
}
