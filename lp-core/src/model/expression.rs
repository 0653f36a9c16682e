//! Expressions, for building a model without the macro.

use std::fmt::{self, Debug};
use std::iter::Sum;
use std::mem::replace;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};
use std::sync::Arc;

use super::{Comparison, Variable};
use crate::number::{Number, Rational, Scalar};

/// A sum of multiples of variables, of functions such as [`abs`](Self::abs), and a constant.
///
/// Any [`Number`] may stand to the right of an operator, as in `x * price`; an `i32`, an `f64` or
/// a [`Rational`] may also stand to the left, as in `3 * x`. Iterators of terms can be summed.
///
/// ```
/// # use lp_core::{Expression, Model};
/// let mut model = Model::new();
/// let loads = ["a", "b", "c"].map(|name| model.add_variable(name, 0..));
/// let total: Expression = loads.iter().sum();
/// model.add_constraint("all", total.equal_to(12));
/// model.minimize(Expression::max_of(loads) + 2 * (loads[0] - 2).abs());
/// assert_eq!(model.solve()?.objective(), 5);
/// # Ok::<(), lp_core::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Expression {
    pub(crate) terms: Vec<(Variable, Scalar)>,
    pub(crate) calls: Vec<Call>,
    pub(crate) constant: Scalar,
}

/// A function with its coefficient. Clones share the function, so it is lowered only once.
pub(crate) type Call = (Arc<Function>, Scalar);

pub(crate) struct Function {
    pub(crate) kind: FunctionKind,
    pub(crate) arguments: Vec<Expression>,
}

/// What a function makes of its arguments.
#[derive(Clone, Debug)]
pub enum FunctionKind {
    /// The size of its one argument.
    Abs,
    /// The least of them.
    Min,
    /// The greatest of them.
    Max,
    /// The broken line through these points, at its one argument.
    Piecewise(Vec<(Scalar, Scalar)>),
    /// The same, with its end segments going on.
    Extrapolate(Vec<(Scalar, Scalar)>),
    /// The product of its two arguments, one of which is a multiple of a binary variable.
    Product,
    /// 1 if the claim holds, and otherwise 0. It has no arguments but the expressions in that.
    Truth(Box<Comparison>),
}

// A loop such as `stock = (stock + flow).max(0)` nests functions as deep as it is long. So nothing
// may recurse into the arguments: not dropping, nor printing.
impl Drop for Function {
    fn drop(&mut self) {
        let mut pending = Vec::new();
        self.give_up_sums(&mut pending);
        while let Some(argument) = pending.pop() {
            for (function, _) in argument.calls {
                if let Some(mut last_owner) = Arc::into_inner(function) {
                    last_owner.give_up_sums(&mut pending);
                }
            }
        }
    }
}

impl Function {
    fn give_up_sums(&mut self, list: &mut Vec<Expression>) {
        list.append(&mut self.arguments);
        if let FunctionKind::Truth(comparison) = replace(&mut self.kind, FunctionKind::Abs) {
            comparison.claim.into_sums(list);
        }
    }
}

impl Debug for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Function").field("kind", &self.kind.name()).finish_non_exhaustive()
    }
}

impl Expression {
    pub(crate) fn of_scalar(constant: Scalar) -> Self {
        Self { terms: Vec::new(), calls: Vec::new(), constant }
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.terms.is_empty() && self.calls.is_empty()
    }

    pub(crate) fn times(mut self, factor: &Scalar) -> Self {
        let scale = |number: &mut Scalar| *number = replace(number, ZERO) * factor.clone();
        for (_, coefficient) in &mut self.terms {
            scale(coefficient);
        }
        for (_, coefficient) in &mut self.calls {
            scale(coefficient);
        }
        scale(&mut self.constant);
        self
    }
}

const ZERO: Scalar = Scalar::Finite(Rational::ZERO);
const ONE: Scalar = Scalar::Finite(Rational::ONE);

impl Default for Expression {
    fn default() -> Self {
        0.into()
    }
}

impl<N: Number> From<N> for Expression {
    fn from(constant: N) -> Self {
        Self::of_scalar(constant.__scalar())
    }
}

impl From<Variable> for Expression {
    fn from(variable: Variable) -> Self {
        Self { terms: vec![(variable, ONE)], calls: Vec::new(), constant: ZERO }
    }
}

impl From<&Variable> for Expression {
    fn from(variable: &Variable) -> Self {
        (*variable).into()
    }
}

impl From<&Expression> for Expression {
    fn from(expression: &Expression) -> Self {
        expression.clone()
    }
}

impl<E: Into<Expression>> AddAssign<E> for Expression {
    fn add_assign(&mut self, right: E) {
        let right = right.into();
        self.terms.extend(right.terms);
        self.calls.extend(right.calls);
        self.constant = replace(&mut self.constant, ZERO) + right.constant;
    }
}

impl<E: Into<Expression>> SubAssign<E> for Expression {
    fn sub_assign(&mut self, right: E) {
        self.add_assign(-right.into());
    }
}

impl<E: Into<Expression>> Sum<E> for Expression {
    fn sum<I: Iterator<Item = E>>(items: I) -> Self {
        items.fold(Self::default(), Add::add)
    }
}

macro_rules! linear {
    ($($operand:ty),*) => {$(
        impl<E: Into<Expression>> Add<E> for $operand {
            type Output = Expression;

            fn add(self, right: E) -> Expression {
                let mut sum = Expression::from(self);
                sum.add_assign(right);
                sum
            }
        }

        impl<E: Into<Expression>> Sub<E> for $operand {
            type Output = Expression;

            fn sub(self, right: E) -> Expression {
                self.add(-right.into())
            }
        }

        impl Neg for $operand {
            type Output = Expression;

            fn neg(self) -> Expression {
                Expression::from(self).times(&-ONE)
            }
        }

        impl<N: Number> Mul<N> for $operand {
            type Output = Expression;

            fn mul(self, factor: N) -> Expression {
                Expression::from(self).times(&factor.__scalar())
            }
        }

        impl<N: Number> Div<N> for $operand {
            type Output = Expression;

            fn div(self, divisor: N) -> Expression {
                Expression::from(self).times(&ONE.div(divisor.__scalar()))
            }
        }

        // One integer and one float type, so that the type of a bare literal can be inferred.
        number_on_the_left!($operand: i32, f64, Rational, &Rational);
    )*};
}

macro_rules! number_on_the_left {
    ($operand:ty: $($number:ty),*) => {$(
        impl Mul<$operand> for $number {
            type Output = Expression;

            fn mul(self, right: $operand) -> Expression {
                right.mul(self)
            }
        }

        impl Add<$operand> for $number {
            type Output = Expression;

            fn add(self, right: $operand) -> Expression {
                right.add(self)
            }
        }

        impl Sub<$operand> for $number {
            type Output = Expression;

            fn sub(self, right: $operand) -> Expression {
                right.neg().add(self)
            }
        }
    )*};
}

linear!(Variable, Expression);
