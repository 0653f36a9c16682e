//! The Rust values that a part names in `use`: variables and expressions of the model that it extends.

use std::collections::{BTreeMap, HashMap, VecDeque};

use super::builder::{Builder, fraction};
use super::family::Family;
use super::keys::Slot;
use crate::model::{Expression, Variable};
use crate::number::{Number, Scalar};

/// The kind of an operand that is a number.
pub struct Fixed;

/// The kind of an operand that holds variables.
pub struct Varying;

/// What a name in `use` may yield.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a `Variable`, an `Expression` or a number",
    label = "this comes from a name in `use`",
    note = "index it or take a field, down to one value; `sum(name)` adds up a whole collection"
)]
pub trait Operand {
    /// [`Fixed`] or [`Varying`].
    type Kind;
    /// Its value.
    fn expression(&self) -> Expression;

    /// Adds a multiple of it to what is being gathered.
    fn add_to(&self, builder: &mut Builder, factor: Scalar) {
        builder.expression_term(&self.expression(), &factor);
    }
}

#[diagnostic::do_not_recommend]
impl<N: Number> Operand for N {
    type Kind = Fixed;

    fn expression(&self) -> Expression {
        self.into()
    }
}

macro_rules! handles {
    ($handle:ty, $method:ident: $($operand:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Operand for $operand {
            type Kind = Varying;

            fn expression(&self) -> Expression {
                <$handle>::clone(self).into()
            }

            #[inline]
            fn add_to(&self, builder: &mut Builder, factor: Scalar) {
                builder.$method(self, &factor);
            }
        }

        #[diagnostic::do_not_recommend]
        impl Addends for $operand {
            fn add_each(&self, builder: &mut Builder, factor: &Scalar) {
                builder.$method(self, factor);
            }
        }
    )*};
}

handles!(Variable, variable_term: Variable, &Variable, &&Variable, &mut Variable);
handles!(Expression, expression_term: Expression, &Expression, &&Expression, &mut Expression);

impl Builder {
    fn variable_term(&mut self, variable: &Variable, coefficient: &Scalar) {
        match self.program.columns.get(variable.index) {
            Some(column) if column.stamp == variable.stamp => {
                self.term(Slot::at(variable.index), coefficient.clone());
            }
            _ => self
                .complain(&format!("{variable:?}, from a name in `use`, belongs to another model")),
        }
    }

    fn expression_term(&mut self, expression: &Expression, factor: &Scalar) {
        for (variable, coefficient) in &expression.terms {
            self.variable_term(variable, &(coefficient.clone() * factor.clone()));
        }
        for (function, coefficient) in &expression.calls {
            self.call_term((function.clone(), coefficient.clone() * factor.clone()));
        }
        if expression.constant != fraction(0, 1) {
            self.constant(expression.constant.clone() * factor.clone());
        }
    }
}

/// Adds a multiple of an operand to what is being gathered.
#[inline]
pub fn add_handle<O: Operand + ?Sized>(factor: Scalar, operand: &O, builder: &mut Builder) {
    operand.add_to(builder, factor);
}

/// A member of a collection, unless its absence has been complained about.
pub struct Member<'a, O: ?Sized>(pub Option<&'a O>);

#[diagnostic::do_not_recommend]
impl<O: Operand + ?Sized> Operand for Member<'_, O> {
    type Kind = O::Kind;

    fn expression(&self) -> Expression {
        self.0.map_or_else(Expression::default, O::expression)
    }

    #[inline]
    fn add_to(&self, builder: &mut Builder, factor: Scalar) {
        if let Some(operand) = self.0 {
            operand.add_to(builder, factor);
        }
    }
}

/// What `sum` can add up without a loop.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a collection of `Variable`s or `Expression`s",
    note = "write the sum with a loop, as in `sum(item.cost for item in items)`"
)]
pub trait Addends {
    /// Adds a multiple of each to what is being gathered.
    fn add_each(&self, builder: &mut Builder, factor: &Scalar);
}

macro_rules! collections {
    ($($generics:tt $collection:ty, $members:ident;)*) => {$(
        collections!(@one $generics $collection, $members);
        collections!(@one $generics &$collection, $members);
        collections!(@one $generics &&$collection, $members);
    )*};
    (@one [$($generics:tt)*] $collection:ty, $members:ident) => {
        #[diagnostic::do_not_recommend]
        impl<A: Addends, $($generics)*> Addends for $collection {
            fn add_each(&self, builder: &mut Builder, factor: &Scalar) {
                for member in self.$members() {
                    member.add_each(builder, factor);
                }
            }
        }
    };
}

collections! {
    [] [A], iter;
    [const N: usize] [A; N], iter;
    [] Vec<A>, iter;
    [] VecDeque<A>, iter;
    [K, S] Family<K, A, S>, values;
    [K] BTreeMap<K, A>, values;
}

/// A hash map's order differs from run to run, so its members are added by their columns.
macro_rules! hash_maps {
    ($($map:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<K, A: Addends, H> Addends for $map {
            fn add_each(&self, builder: &mut Builder, factor: &Scalar) {
                let first = builder.program.terms.len();
                for member in self.values() {
                    member.add_each(builder, factor);
                }
                builder.program.sort_terms_from(first);
            }
        }
    )*};
}

hash_maps!(HashMap<K, A, H>, &HashMap<K, A, H>, &&HashMap<K, A, H>);

/// Adds a multiple of every member of a collection to what is being gathered.
#[inline]
pub fn add_all<A: Addends + ?Sized>(factor: Scalar, addends: &A, builder: &mut Builder) {
    addends.add_each(builder, &factor);
    builder.check_factor(factor);
}
