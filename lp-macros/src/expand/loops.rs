//! The loops of sums and families, and the keys that a family's loops yield.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::terms::{call, hygienic};
use super::{Expander, local};
use crate::ast::Clause;
use crate::check::{rust, tuple_parts};
use crate::diagnostic::Extent;
use crate::token::{self, Token};

impl Expander<'_> {
    pub(super) fn sum_loops(&self, clauses: &[Clause], body: &TokenStream) -> TokenStream {
        nest(clauses, body, |_, _, _| TokenStream::new())
    }

    /// Loops that also record the key of each member.
    pub(super) fn family_loops(
        &self,
        clauses: &[Clause],
        keys: &Ident,
        body: &TokenStream,
    ) -> TokenStream {
        let part = |depth: usize| local(&format!("part{depth}"));
        let is_loop = |depth: &usize| matches!(clauses[*depth], Clause::For { .. });
        let depths: Vec<usize> = (0..clauses.len()).filter(is_loop).collect();
        let parts = depths.iter().map(|depth| match part(*depth) {
            innermost if Some(depth) == depths.last() => quote!(#innermost),
            outer => quote!(::core::clone::Clone::clone(&#outer)),
        });
        let key = self.joined(parts.collect());
        nest(clauses, &quote!(#keys.push(#key); #body), |depth, pattern, iterable| {
            let (private, part, item) = (self.private, part(depth), local("item"));
            if token::split_range(iterable).is_some() {
                return quote!(let #part = #private::Part::plain(&#item););
            }
            // An item that cannot be a key is reported at the iterable.
            let (extent, key) = (Extent::of(iterable), self.key_part(&item, pattern));
            let found = Ident::new(&local("key").to_string(), hygienic(extent).end);
            let checked = call(
                "require_key",
                &quote!(#found, #private::probe(&#item).address(&#item), 0, &mut ::core::default::Default::default()),
                extent,
            );
            quote!(let #found = #item.__lp_yields(#key); let #part = #checked;)
        })
    }

    /// What an item gives to a key. Of a tuple pattern, the parts that cannot be keys are left out.
    fn key_part(&self, item: &Ident, pattern: &[Token]) -> TokenStream {
        let private = self.private;
        let piece = |at: usize| local(&format!("piece{at}"));
        if let Some(patterns) = tuple_parts(pattern) {
            let pieces: Vec<_> = (0..patterns.len()).map(piece).collect();
            // Nested patterns need no taking apart: a piece that is a tuple is split anyway.
            let parts = pieces.iter().map(|piece| self.key_part(piece, &[]));
            let key = self.joined(parts.collect());
            return quote!({ let (#(#pieces),*) = &#item; #key });
        }
        let pieces: Vec<_> = (0..4).map(piece).collect();
        let key = self.joined(
            (pieces.iter()).map(|piece| quote!(#private::probe(&#piece).part(#piece))).collect(),
        );
        quote!({
            let (#(#pieces),*) = #private::probe(&#item).split(&#item);
            #(let #pieces = #private::probe(&#pieces).peel(#pieces);)*
            #key
        })
    }

    fn joined(&self, mut parts: Vec<TokenStream>) -> TokenStream {
        let private = self.private;
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let list =
            (parts.iter()).fold(quote!(()), |list, part| quote!(#private::append(#list, #part)));
        quote!(#private::join(#list))
    }
}

/// Wraps `body` in the clauses. `on_item` gives code to run on each item before its pattern takes it.
fn nest(
    clauses: &[Clause],
    body: &TokenStream,
    on_item: impl Fn(usize, &[Token], &[Token]) -> TokenStream,
) -> TokenStream {
    let item = local("item");
    clauses.iter().enumerate().rev().fold(body.clone(), |inner, (depth, clause)| match clause {
        Clause::If(condition) if condition.iter().any(|token| token.is_word("let")) => {
            let condition = token::stream(condition);
            quote!(if #condition { #inner })
        }
        Clause::If(condition) => {
            let condition = token::stream(condition);
            quote!(if (#condition) { #inner })
        }
        Clause::For { pattern, iterable } => {
            let first = on_item(depth, pattern, iterable);
            // An index is of use even if nothing reads it, so rustc must not call it unused.
            let indices = rust::pattern_names(pattern).into_iter().map(|name| &name.tree);
            let (pattern, iterable) = (token::stream(pattern), token::stream(iterable));
            quote!(for #item in (#iterable) {
                #first
                let #pattern = #item;
                #(let _ = &#indices;)*
                #inner
            })
        }
    })
}
