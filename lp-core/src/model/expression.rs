//! Linear expressions and comparisons, for building a model without the macro.

use std::iter::Sum;
use std::mem::replace;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

use super::{Relation, Variable};
use crate::number::{Number, Rational, Scalar};

/// A sum of multiples of variables and a constant.
///
/// Any [`Number`] may stand to the right of an operator, as in `x * price`; an `i32`, an `f64` or
/// a [`Rational`] may also stand to the left, as in `3 * x`. Iterators of terms can be summed.
#[derive(Clone, Debug)]
#[must_use]
pub struct Expression {
    pub(crate) terms: Vec<(Variable, Scalar)>,
    pub(crate) constant: Scalar,
}

/// A comparison of expressions, ready for [`Model::add_constraint`](super::Model::add_constraint).
#[derive(Clone, Debug)]
#[must_use = "a comparison does nothing until it is added to a model"]
pub struct Comparison {
    pub(super) terms: Vec<(Variable, Scalar)>,
    pub(super) sides: Sides,
}

#[derive(Clone, Debug)]
pub(super) enum Sides {
    One(Relation, Scalar),
    Two(Scalar, Scalar),
}

impl Expression {
    fn compare(self, relation: Relation, right: Self) -> Comparison {
        let difference = self - right;
        Comparison { terms: difference.terms, sides: Sides::One(relation, -difference.constant) }
    }

    fn map(self, change: impl Fn(Scalar) -> Scalar) -> Self {
        let terms =
            self.terms.into_iter().map(|(variable, coefficient)| (variable, change(coefficient)));
        Self { terms: terms.collect(), constant: change(self.constant) }
    }
}

impl Default for Expression {
    fn default() -> Self {
        0.into()
    }
}

impl<N: Number> From<N> for Expression {
    fn from(constant: N) -> Self {
        Self { terms: Vec::new(), constant: constant.__scalar() }
    }
}

impl From<Variable> for Expression {
    fn from(variable: Variable) -> Self {
        Self {
            terms: vec![(variable, Scalar::Finite(Rational::ONE))],
            constant: Scalar::Finite(Rational::ZERO),
        }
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
        self.constant =
            replace(&mut self.constant, Scalar::Finite(Rational::ZERO)) + right.constant;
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
        impl $operand {
            /// The comparison `self <= right`.
            pub fn at_most(self, right: impl Into<Expression>) -> Comparison {
                Expression::from(self).compare(Relation::AtMost, right.into())
            }

            /// The comparison `self >= right`.
            pub fn at_least(self, right: impl Into<Expression>) -> Comparison {
                Expression::from(self).compare(Relation::AtLeast, right.into())
            }

            /// The comparison `self == right`.
            pub fn equal_to(self, right: impl Into<Expression>) -> Comparison {
                Expression::from(self).compare(Relation::Equal, right.into())
            }

            /// The comparison `lower <= self <= upper`.
            pub fn between(self, lower: impl Number, upper: impl Number) -> Comparison {
                let Expression { terms, constant } = self.into();
                let sides = Sides::Two(lower.__scalar() - constant.clone(), upper.__scalar() - constant);
                Comparison { terms, sides }
            }
        }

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
                Expression::from(self).map(Neg::neg)
            }
        }

        impl<N: Number> Mul<N> for $operand {
            type Output = Expression;

            fn mul(self, factor: N) -> Expression {
                let factor = factor.__scalar();
                Expression::from(self).map(|number| number.mul(factor.clone()))
            }
        }

        impl<N: Number> Div<N> for $operand {
            type Output = Expression;

            fn div(self, divisor: N) -> Expression {
                let divisor = divisor.__scalar();
                Expression::from(self).map(|number| number.div(divisor.clone()))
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
