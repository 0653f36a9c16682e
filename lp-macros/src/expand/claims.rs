//! Constraints as code: plain rows, logic, and blocks of them.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::context::{Expander, local};
use super::loops::branching;
use crate::ast::{Comparator, Operator};
use crate::linear::{Claim, Indicator, Item, Linear, SymbolId};
use crate::token::{self, Extent};

impl Expander<'_> {
    /// Statements that add one constraint.
    pub(super) fn require(&self, claim: &Claim) -> TokenStream {
        let (private, builder) = (self.private, &self.builder);
        match claim {
            Claim::Compare(difference, Operator { comparator, is_strict: false, .. }) => {
                let (terms, comparator) = (self.gather(difference), variant(*comparator));
                quote!(#terms #builder.finish_row(#private::Comparator::#comparator);)
            }
            Claim::Ranged { sides: [first, middle, last], operators: [left, right] }
                if !first.may_have_variables()
                    && !last.may_have_variables()
                    && !left.is_strict
                    && !right.is_strict =>
            {
                let (held, terms) = (local("held"), self.gather(middle));
                let (first, last) = (self.value(first), self.value(last));
                let ends = if left.comparator == Comparator::AtLeast {
                    quote!(#last, #held)
                } else {
                    quote!(#held, #last)
                };
                quote!({ let #held = #first; #terms #builder.finish_between(#ends); })
            }
            Claim::Soft(claim, weight) => {
                let (name, row, weight) =
                    (local("weight"), self.require(claim), self.value(weight));
                quote!({ #row let #name = #weight; #builder.soften(#name); })
            }
            _ => {
                let (name, comparison) = (local("comparison"), self.comparison(claim));
                quote!({ let #name = #comparison; #builder.finish_comparison(#name); })
            }
        }
    }

    /// An expression for a `Comparison`.
    pub(super) fn comparison(&self, claim: &Claim) -> TokenStream {
        let (private, builder, whole) = (self.private, &self.builder, local("whole"));
        match claim {
            Claim::Compare(difference, operator) => {
                let (terms, comparator) = (self.gather(difference), variant(operator.closed()));
                let not = operator.is_strict.then(|| quote!(!));
                quote!({ #terms #not #builder.take_comparison(#private::Comparator::#comparator) })
            }
            Claim::Ranged { sides, operators: [left, right] } => {
                let [first, middle, last] = sides.each_ref().map(|side| self.expression(side));
                let (is_descending, left, right) =
                    (left.comparator == Comparator::AtLeast, left.is_strict, right.is_strict);
                quote!(#private::between([#first, #middle, #last], #is_descending, [#left, #right]))
            }
            Claim::Not(negated) => {
                let negated = self.comparison(negated);
                quote!({ let #whole = #negated; !#whole })
            }
            Claim::Equivalent(sides) => {
                let [left, right] = sides.each_ref().map(|side| self.comparison(side));
                quote!({ let #whole = #left; #whole.iff(#right) })
            }
            Claim::Global(kind, call, _) => {
                let (kind, arguments) =
                    (format_ident!("{}", format!("{kind:?}")), self.arguments(call));
                quote!({ #arguments #builder.take_global(#private::Global::#kind) })
            }
            Claim::Block(items) => {
                let parts = local("parts");
                let items = self.items(items, &|claim, _, _| {
                    let part = self.comparison(claim);
                    quote!({ let #whole = #part; #parts.push(#whole); })
                });
                quote!({ let mut #parts = ::std::vec::Vec::new(); #items #private::all_of(#parts) })
            }
            Claim::Soft(..) => unreachable!("only a whole constraint is soft"),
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
            Claim::Implies(conditions, consequence) => {
                let names: Vec<_> =
                    (0..conditions.len()).map(|at| local(&format!("condition{at}"))).collect();
                let (conditions, consequence) = (
                    conditions.iter().map(|condition| self.comparison(condition)),
                    self.comparison(consequence),
                );
                let inside_out = names.iter().rev();
                quote!({
                    #(let #names = #conditions;)*
                    let #whole = #consequence;
                    #(let #whole = #builder.as_condition(#inside_out).implies(#whole);)*
                    #whole
                })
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

    /// Statements that add the constraints of a block.
    pub(super) fn block(&self, block: &Item) -> TokenStream {
        self.items(std::slice::from_ref(block), &|claim, extent, label| {
            let (builder, row) = (&self.builder, self.require(claim));
            let line = Literal::u32_suffixed(token::line(extent.start) as u32);
            let label = label.map(|label| self.label_number(label)).into_iter();
            quote!(#builder.at_line(#line); #(#builder.under_label(#label);)* #row)
        })
    }

    /// `require` gives the statements for one claim with its label.
    fn items(
        &self,
        items: &[Item],
        require: &dyn Fn(&Claim, Extent, Option<SymbolId>) -> TokenStream,
    ) -> TokenStream {
        let mut code = TokenStream::new();
        for item in items {
            code.extend(match item {
                Item::Require(claim, extent, label) => require(claim, *extent, *label),
                Item::For(clauses, body) => self.sum_loops(clauses, &self.items(body, require)),
                Item::Choice(branches) => branching(branches, &|body| self.items(body, require)),
                Item::Rust(statement) => {
                    let code = token::stream(&statement.code);
                    quote!(#code;)
                }
            });
        }
        code
    }
}

pub(super) fn variant(comparator: Comparator) -> TokenStream {
    match comparator {
        Comparator::AtMost => quote!(AtMost),
        Comparator::AtLeast => quote!(AtLeast),
        Comparator::Equal => quote!(Equal),
    }
}
