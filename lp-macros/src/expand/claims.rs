//! Constraints as code: plain rows, logic, and blocks of them.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::context::{Expander, local};
use super::loops::branching;
use crate::ast::Comparator;
use crate::linear::{Claim, Indicator, Item, Linear};
use crate::token;

impl Expander<'_> {
    /// Statements that add one constraint.
    pub(super) fn require(&self, claim: &Claim) -> TokenStream {
        let (private, builder) = (self.private, &self.builder);
        match claim {
            Claim::Compare(difference, comparator) => {
                let (terms, comparator) = (self.gather(difference), variant(*comparator));
                quote!(#terms #builder.finish_row(#private::Comparator::#comparator);)
            }
            Claim::Ranged { sides: [first, middle, last], is_descending }
                if !first.may_have_variables() && !last.may_have_variables() =>
            {
                let (held, terms) = (local("held"), self.gather(middle));
                let (first, last) = (self.value(first), self.value(last));
                let ends = if *is_descending { quote!(#last, #held) } else { quote!(#held, #last) };
                quote!({ let #held = #first; #terms #builder.finish_between(#ends); })
            }
            _ => {
                let (name, comparison) = (local("comparison"), self.comparison(claim));
                quote!({ let #name = #comparison; #builder.finish_comparison(#name); })
            }
        }
    }

    /// An expression for a `Comparison`.
    fn comparison(&self, claim: &Claim) -> TokenStream {
        let (private, builder, whole) = (self.private, &self.builder, local("whole"));
        match claim {
            Claim::Compare(difference, comparator) => {
                let (terms, comparator) = (self.gather(difference), variant(*comparator));
                quote!({ #terms #builder.take_comparison(#private::Comparator::#comparator) })
            }
            Claim::Ranged { sides, is_descending } => {
                let [first, middle, last] = sides.each_ref().map(|side| self.expression(side));
                quote!(#private::between([#first, #middle, #last], #is_descending))
            }
            Claim::Is(Indicator { variable, is_on }) => {
                let variable = self.condition(variable);
                quote!(#private::condition_claim(#variable, #is_on))
            }
            Claim::All(parts) | Claim::Any(parts) => {
                let joint = if matches!(claim, Claim::All(_)) { quote!(and) } else { quote!(or) };
                let (first, rest) = (
                    self.comparison(&parts[0]),
                    parts[1..].iter().map(|part| self.comparison(part)),
                );
                quote!({ let #whole = #first; #(let #whole = #whole.#joint(#rest);)* #whole })
            }
            Claim::Implies(indicators, consequence) => {
                let (mut bindings, mut calls) = (TokenStream::new(), TokenStream::new());
                for (at, Indicator { variable, is_on }) in indicators.iter().enumerate() {
                    let (name, variable) =
                        (local(&format!("indicator{at}")), self.condition(variable));
                    let method = if *is_on { quote!(when) } else { quote!(unless) };
                    bindings.extend(quote!(let #name = #variable;));
                    calls = quote!(.#method(#name) #calls);
                }
                let consequence = self.comparison(consequence);
                quote!({ #bindings let #whole = #consequence; #whole #calls })
            }
        }
    }

    fn expression(&self, linear: &Linear) -> TokenStream {
        let (builder, terms) = (&self.builder, self.gather(linear));
        quote!({ #terms #builder.take_expression() })
    }

    fn condition(&self, variable: &Linear) -> TokenStream {
        let (builder, terms) = (&self.builder, self.gather(variable));
        quote!({ #terms #builder.take_condition() })
    }

    pub(super) fn item(&self, item: &Item) -> TokenStream {
        let items = |items: &Vec<Item>| {
            let mut code = TokenStream::new();
            for item in items {
                code.extend(self.item(item));
            }
            code
        };
        match item {
            Item::Require(claim, extent, label) => {
                let (builder, row) = (&self.builder, self.require(claim));
                let line = Literal::u32_suffixed(token::line(extent.start) as u32);
                let label = label.map(|label| self.label_number(label)).into_iter();
                quote!(#builder.at_line(#line); #(#builder.under_label(#label);)* #row)
            }
            Item::For(clauses, body) => self.sum_loops(clauses, &items(body)),
            Item::Choice(branches) => branching(branches, &items),
            Item::Rust(statement) => {
                let code = token::stream(&statement.code);
                quote!(#code;)
            }
        }
    }
}

pub(super) fn variant(comparator: Comparator) -> TokenStream {
    match comparator {
        Comparator::AtMost => quote!(AtMost),
        Comparator::AtLeast => quote!(AtLeast),
        Comparator::Equal => quote!(Equal),
    }
}
