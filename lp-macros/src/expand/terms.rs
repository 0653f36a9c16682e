//! Linear forms as code: statements that hand terms to the builder, or an expression for a number.

use lp_core::Rational;
use proc_macro2::{Delimiter, Ident, TokenStream};
use quote::{quote, quote_spanned};

use super::{Expander, local, local_of, number};
use crate::diagnostic::Extent;
use crate::linear::{Key, Linear, Part, Reference, Role, RustValue};
use crate::token::{self, is_postfix};

impl Expander<'_> {
    /// Statements that add an expression to what the builder is gathering.
    pub(super) fn gather(&self, linear: &Linear) -> TokenStream {
        self.gather_times(linear, &Rational::ONE, None)
    }

    /// `scale` is a local that holds a further factor, so that it is evaluated only once.
    fn gather_times(
        &self,
        linear: &Linear,
        times: &Rational,
        scale: Option<&Ident>,
    ) -> TokenStream {
        let builder = &self.builder;
        let mut code = TokenStream::new();
        let mut table = Vec::new();
        let flush = |table: &mut Vec<i64>, code: &mut TokenStream| {
            if !table.is_empty() {
                let numbers = number::table(&std::mem::take(table));
                code.extend(quote!(#builder.literal_terms(&#numbers);));
            }
        };
        for (weight, part) in &linear.parts {
            let weight = weight * times;
            match self.literal_term(&weight, part).filter(|_| scale.is_none()) {
                Some(term) => table.extend(term),
                None => {
                    flush(&mut table, &mut code);
                    code.extend(self.gather_part(&weight, part, scale));
                }
            }
        }
        flush(&mut table, &mut code);
        if !linear.literal.is_zero() {
            let value = self.weighted(&(&linear.literal * times), scale, None);
            code.extend(quote!(#builder.constant(#value);));
        }
        code
    }

    /// The entries of a table that stand for a short literal times a single variable.
    pub(super) fn literal_term(&self, weight: &Rational, part: &Part) -> Option<[i64; 3]> {
        let Part::Unknown(Reference { symbol, key: None, .. }) = *part else { return None };
        let number =
            self.numbers[symbol].filter(|_| self.model.symbols[symbol].role == Role::Variable)?;
        let (numerator, denominator) = number::words(weight)?;
        Some([number as i64, numerator, denominator])
    }

    fn gather_part(&self, weight: &Rational, part: &Part, scale: Option<&Ident>) -> TokenStream {
        let builder = &self.builder;
        match part {
            Part::Unknown(reference) => self.term(reference, &self.weighted(weight, scale, None)),
            Part::Scaled { factors, body } if body.has_variables() => {
                let factor = Some(self.product(factors));
                if let ([(inner, Part::Unknown(reference))], true) =
                    (&body.parts[..], body.literal.is_zero())
                {
                    return self.term(reference, &self.weighted(&(weight * inner), scale, factor));
                }
                let (factor, scale) = (self.weighted(weight, scale, factor), local("scale"));
                let terms = self.gather_times(body, &Rational::ONE, Some(&scale));
                quote!({ let #scale = #factor; #terms #builder.check_factor(#scale); })
            }
            Part::Sum { clauses, body } if body.has_variables() => {
                self.sum_loops(clauses, &self.gather_times(body, weight, scale))
            }
            _ => {
                let value = self.weighted(weight, scale, Some(self.part_value(part)));
                quote!(#builder.constant(#value);)
            }
        }
    }

    fn term(&self, reference: &Reference, coefficient: &TokenStream) -> TokenStream {
        let (builder, slot) = (&self.builder, self.slot(reference));
        match self.model.symbols[reference.symbol].role {
            Role::Variable => quote!(#builder.term(#slot, #coefficient);),
            _ => quote!(#builder.let_term(#slot, #coefficient);),
        }
    }

    fn slot(&self, reference: &Reference) -> TokenStream {
        let (private, builder, id) = (self.private, &self.builder, reference.symbol);
        let local = local_of(id);
        match (self.numbers[id], &reference.key) {
            // Its declaration has an error, so this code is only there to be checked.
            (None, _) => quote!(#private::Slot::at(0)),
            (_, Some(key)) => {
                let key = match key {
                    Key::Rust(_) => borrowed_key(key, reference.extent),
                    Key::Tuple(_) => {
                        borrowed(borrowed_key(key, reference.extent), reference.extent, false)
                    }
                };
                let slot = Ident::new("slot", hygienic(reference.extent).start);
                quote!(#local.#slot(#key))
            }
            (Some(number), None) if self.model.symbols[id].role == Role::Variable => {
                quote!(#builder.single(#number))
            }
            _ => quote!(#private::Slot::at(#local)),
        }
    }

    /// `weight * scale * value`, leaving out what is 1.
    fn weighted(
        &self,
        weight: &Rational,
        scale: Option<&Ident>,
        value: Option<TokenStream>,
    ) -> TokenStream {
        let scale = scale.map(|scale| quote!(::core::clone::Clone::clone(&#scale)));
        let literal = || number::scalar(weight, self.private);
        match scale.into_iter().chain(value).reduce(|scale, value| quote!(#scale * #value)) {
            None => literal(),
            Some(rest) if *weight == 1 => rest,
            Some(rest) if *weight == -1 => quote!(-#rest),
            Some(rest) => {
                let literal = literal();
                quote!(#literal * #rest)
            }
        }
    }

    /// An expression for the number that a form without variables stands for.
    pub(super) fn value(&self, linear: &Linear) -> TokenStream {
        let parts = linear.parts.iter();
        let mut terms: Vec<_> = parts
            .map(|(weight, part)| self.weighted(weight, None, Some(self.part_value(part))))
            .collect();
        if terms.is_empty() || !linear.literal.is_zero() {
            terms.push(number::scalar(&linear.literal, self.private));
        }
        let first = terms.remove(0);
        accumulated(first, terms.into_iter().map(|term| quote!(+ #term)).collect())
    }

    fn product(&self, factors: &[(bool, Linear)]) -> TokenStream {
        let operand = |factor: &Linear| {
            let value = self.value(factor);
            let is_bare = matches!(&factor.parts[..], [(weight, _)] if *weight == 1);
            if is_bare { value } else { quote!((#value)) }
        };
        let (first, rest) = match factors {
            [(false, first), rest @ ..] => (operand(first), rest),
            _ => (number::scalar(&Rational::ONE, self.private), factors),
        };
        let operations = rest.iter().map(|(divides, factor)| {
            let factor = operand(factor);
            if *divides { quote!(/ #factor) } else { quote!(* #factor) }
        });
        accumulated(first, operations.collect())
    }

    /// An expression that binds as tightly as a call does.
    fn part_value(&self, part: &Part) -> TokenStream {
        let (private, builder) = (self.private, &self.builder);
        match part {
            Part::Rust(value) => call("number", &self.rust_value(value), Extent::of(&value.tokens)),
            Part::Known(reference) | Part::Unknown(reference) => {
                let slot = self.slot(reference);
                quote!(#builder.let_value(#slot))
            }
            Part::Scaled { factors, body } => {
                let weight = body.as_literal().unwrap_or(&Rational::ONE).clone();
                let product = self.weighted(&weight, None, Some(self.product(factors)));
                quote!((#product))
            }
            Part::Sum { clauses, body } => {
                let (total, term) = (local("total"), self.value(body));
                let loops = self.sum_loops(clauses, &quote!(#total = #total + #term;));
                quote!(({ let mut #total = #private::fraction(0, 1); #loops #total }))
            }
        }
    }

    /// A reference to a Rust value.
    fn rust_value(&self, RustValue { tokens, loose_indices }: &RustValue) -> TokenStream {
        let (private, data) = (self.private, local("data"));
        let mut code = TokenStream::new();
        for (at, token) in tokens.iter().enumerate() {
            match token.inside(Delimiter::Bracket).filter(|_| loose_indices.contains(&at)) {
                None => code.extend(token::stream(&tokens[at..=at])),
                Some(index) => {
                    let (index, so_far) = (token::stream(index), Extent::of(&tokens[..=at]));
                    let span = hygienic(token.extent()).start;
                    let fitted = quote_spanned!(span=> #private::probe(#data)
                        .index(#private::probe(&&#index).peel(&#index), &#index));
                    let data = Ident::new("__lp_data", hygienic(so_far).start);
                    code = quote_spanned!(span=> (*match &#code { #data => &#data[#fitted] }));
                }
            }
        }
        borrowed(code, Extent::of(tokens), !is_postfix(tokens))
    }
}

/// `first` with each operation applied, as statements, so that length does not become depth.
fn accumulated(first: TokenStream, operations: Vec<TokenStream>) -> TokenStream {
    if operations.is_empty() {
        return first;
    }
    let total = local("total");
    quote!(({ let mut #total = #first; #(#total = #total #operations;)* #total }))
}

/// The same place in the source, but part of the macro as far as lints and names are concerned.
pub(super) fn hygienic(extent: Extent) -> Extent {
    let own = proc_macro2::Span::mixed_site();
    Extent { start: extent.start.resolved_at(own), end: extent.end.resolved_at(own) }
}

/// A call of a function that the expansion imports. A path through `$crate` would make rustc
/// underline the whole model when the arguments have the wrong type.
pub(super) fn call(function: &str, arguments: &TokenStream, extent: Extent) -> TokenStream {
    let Extent { start, end } = hygienic(extent);
    let function = Ident::new(&local(function).to_string(), start);
    quote_spanned!(end=> #function(#arguments))
}

/// `&code`, placed so that rustc's errors about it underline the user's tokens.
fn borrowed(code: TokenStream, extent: Extent, needs_parentheses: bool) -> TokenStream {
    let Extent { start, end } = hygienic(extent);
    let code = if needs_parentheses { quote_spanned!(end=> (#code)) } else { code };
    quote_spanned!(start=> &#code)
}

/// A reference to a key, or a tuple of references to its parts.
fn borrowed_key(key: &Key, around: Extent) -> TokenStream {
    match key {
        Key::Rust(code) => {
            // Braces only say that a name is Rust's; as a block they would move its value.
            let code = match &code[..] {
                [only] => {
                    only.inside(Delimiter::Brace).filter(|inner| inner.len() == 1).unwrap_or(code)
                }
                _ => code,
            };
            borrowed(token::stream(code), Extent::of(code), !is_postfix(code))
        }
        Key::Tuple(parts) => {
            let parts = parts.iter().map(|part| borrowed_key(part, around));
            quote_spanned!(hygienic(around).end=> (#(#parts),*))
        }
    }
}
