//! Exact numbers as Rust code.

use lp_core::__private::Repr;
use lp_core::{BigRational, Rational};
use proc_macro2::{Delimiter, Group, Literal, Punct, Spacing, TokenStream, TokenTree};
use quote::quote;

/// The numerator and denominator, if they fit machine words.
pub fn words(value: &Rational) -> Option<(i64, i64)> {
    match value.__repr {
        Repr::Small(numerator, denominator) => Some((numerator, denominator)),
        _ => None,
    }
}

/// An array literal. The suffixes spare rustc from inferring each number's type.
pub fn table(numbers: &[i64]) -> Group {
    let mut items: Vec<TokenTree> = Vec::with_capacity(2 * numbers.len());
    for &number in numbers {
        items.push(Literal::i64_suffixed(number).into());
        items.push(Punct::new(',', Spacing::Alone).into());
    }
    Group::new(Delimiter::Bracket, TokenStream::from_iter(items))
}

/// An expression for a number of the model under construction.
pub fn scalar(value: &Rational, private: &TokenStream) -> TokenStream {
    match words(value) {
        Some((numerator, denominator)) => quote!(#private::fraction(#numerator, #denominator)),
        None => {
            let value = rational(value, private);
            quote!(#private::number(&#value))
        }
    }
}

/// A `Rational` made of literals alone, so that a `const` may drop it.
pub fn rational(value: &Rational, private: &TokenStream) -> TokenStream {
    let storage = match words(value) {
        Some((numerator, denominator)) => quote!(Small(#numerator, #denominator)),
        None => {
            let (big, negative, nearest) =
                (BigRational::from(value), *value < 0, value.to_f64().to_bits());
            let (numerator, denominator) =
                (big.numer().to_u32_digits().1, big.denom().to_u32_digits().1);
            quote!(Constant(
                &#private::Digits {
                    negative: #negative,
                    numerator: &[#(#numerator),*],
                    denominator: &[#(#denominator),*],
                },
                ::core::primitive::f64::from_bits(#nearest),
            ))
        }
    };
    quote!(#private::Rational { __repr: #private::Repr::#storage })
}
