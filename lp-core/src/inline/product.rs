//! Sums and products of operands, whose types keep track of whether they hold variables.

use std::marker::PhantomData;

use super::operand::{Fixed, Operand, Varying};
use crate::model::Expression;
use crate::number::Scalar;

/// The kind of a product of two operands that both hold variables.
pub struct Quadratic;

/// A kind that can be combined with another.
pub trait With<Other> {
    /// The kind of the product.
    type Product;
    /// The kind of the sum.
    type Sum;
}

impl<Other> With<Other> for Fixed {
    type Product = Other;
    type Sum = Other;
}

impl With<Fixed> for Varying {
    type Product = Varying;
    type Sum = Varying;
}

impl With<Varying> for Varying {
    type Product = Quadratic;
    type Sum = Varying;
}

/// A kind that a model can hold.
#[diagnostic::on_unimplemented(
    message = "a product of variables is not linear; all factors but one must be numbers",
    label = "two of these are a `Variable` or an `Expression`"
)]
pub trait Linear {}

#[diagnostic::do_not_recommend]
impl Linear for Fixed {}

#[diagnostic::do_not_recommend]
impl Linear for Varying {}

/// An operand that was worked out from others.
pub struct Combined<Kind>(Expression, PhantomData<Kind>);

#[diagnostic::do_not_recommend]
impl<Kind> Operand for Combined<Kind> {
    type Kind = Kind;

    fn expression(&self) -> Expression {
        self.0.clone()
    }
}

/// Multiplies operands of which only rustc knows which one holds variables.
pub fn product<A, B, Kind>(left: &A, right: &B) -> Combined<Kind>
where
    A: Operand<Kind: With<B::Kind, Product = Kind>>,
    B: Operand,
    Kind: Linear,
{
    let (left, right) = (left.expression(), right.expression());
    let product =
        if left.is_constant() { right.times(&left.constant) } else { left.times(&right.constant) };
    Combined(product, PhantomData)
}

/// Adds two operands.
pub fn plus<A, B, Kind>(left: &A, right: &B) -> Combined<Kind>
where
    A: Operand<Kind: With<B::Kind, Sum = Kind>>,
    B: Operand,
{
    Combined(left.expression() + right.expression(), PhantomData)
}

/// A multiple of an operand.
pub fn scaled<A: Operand>(factor: Scalar, operand: &A) -> Combined<A::Kind> {
    Combined(operand.expression().times(&factor), PhantomData)
}

/// A number of the model as an operand.
pub fn fixed(number: Scalar) -> Combined<Fixed> {
    Combined(Expression::of_scalar(number), PhantomData)
}

/// The kind of a number.
#[diagnostic::on_unimplemented(
    message = "this holds variables where only a number can stand: a product of variables is not linear, and a bound or a divisor holds none",
    label = "a `Variable` or an `Expression`"
)]
pub trait IsNumber {}

#[diagnostic::do_not_recommend]
impl IsNumber for Fixed {}

/// An operand where only a number can stand.
pub fn coefficient<A: Operand<Kind: IsNumber> + ?Sized>(operand: &A) -> Scalar {
    operand.expression().constant
}
