//! Products of values that may be handles or numbers. They are built from operands whose types
//! say which, so that rustc checks that the product is linear.

use proc_macro2::{Span, TokenStream};
use quote::quote;

use super::context::{Expander, call};
use super::number;
use crate::linear::{Linear, Part};
use crate::token::Extent;

impl Expander<'_> {
    /// A reference to an operand for the product.
    pub(super) fn typed_product(&self, factors: &[Linear]) -> TokenStream {
        let extents: Vec<_> = factors.iter().filter_map(first_extent).collect();
        let extent = extents.iter().copied().reduce(Extent::to).unwrap_or(Span::call_site().into());
        let operands = factors.iter().map(|factor| self.typed_sum(factor));
        let product = operands.reduce(|left, right| {
            let product = call("product", &quote!(#left, #right), extent);
            quote!(&#product)
        });
        product.unwrap_or_default()
    }

    fn typed_sum(&self, linear: &Linear) -> TokenStream {
        let private = self.private;
        let mut terms: Vec<_> = linear
            .parts
            .iter()
            .map(|(weight, part)| match self.typed_part(part) {
                operand if *weight == 1 => operand,
                operand => {
                    let weight = number::scalar(weight, private);
                    quote!(&#private::scaled(#weight, #operand))
                }
            })
            .collect();
        if !linear.literal.is_zero() {
            let literal = number::scalar(&linear.literal, private);
            terms.push(quote!(&#private::fixed(#literal)));
        }
        let sum = terms.into_iter().reduce(|left, right| quote!(&#private::plus(#left, #right)));
        sum.unwrap_or_default()
    }

    fn typed_part(&self, part: &Part) -> TokenStream {
        let private = self.private;
        match part {
            Part::Undecided(value) => self.handle(value),
            Part::Product(factors) => self.typed_product(factors),
            Part::Scaled { factors, body } if body.may_have_variables() => {
                let (factor, body) = (self.product(factors), self.typed_sum(body));
                quote!(&#private::scaled(#factor, #body))
            }
            _ => {
                let value = self.part_value(part);
                quote!(&#private::fixed(#value))
            }
        }
    }
}

/// Where the first value of a factor stands that may be a handle.
fn first_extent(factor: &Linear) -> Option<Extent> {
    factor.parts.iter().find_map(|(_, part)| match part {
        Part::Undecided(value) => Some(Extent::of(&value.tokens)),
        Part::Product(factors) => factors.iter().find_map(first_extent),
        Part::Scaled { body, .. } => first_extent(body),
        _ => None,
    })
}
