//! Loops and conditions, and the keys that a family's loops yield.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::context::{Expander, local, local_of, positions_of};
use crate::ast::{Branches, Clause};
use crate::linear::SymbolId;
use crate::rust::{self, tuple_parts};
use crate::token::{self, Token};

/// Code for one loop: before it begins, and on each item before its pattern takes that.
type Bookkeeping = (TokenStream, TokenStream);

impl Expander<'_> {
    pub(super) fn sum_loops(&self, clauses: &[Clause], body: &TokenStream) -> TokenStream {
        self.nest(clauses, body, &|_, _| Bookkeeping::default())
    }

    /// Loops that also record the key of each member.
    pub(super) fn family_loops(
        &self,
        clauses: &[Clause],
        family: SymbolId,
        body: &TokenStream,
    ) -> TokenStream {
        let (private, keys, item) = (self.private, local_of(family), local("item"));
        let range_loops = &self.model.symbols[family].range_loops;
        let part = |axis: usize| local(&format!("part{axis}"));
        let parts = (0..range_loops.len()).map(|axis| match part(axis) {
            innermost if axis + 1 == range_loops.len() => quote!(#innermost),
            outer => quote!(::core::clone::Clone::clone(&#outer)),
        });
        let key = joined(private, parts.collect());
        let loops = self.nest(clauses, &quote!(#keys.push(#key); #body), &|axis, pattern| {
            let part = part(axis);
            if range_loops[axis] {
                return (TokenStream::new(), quote!(let #part = #private::Part::plain(&#item);));
            }
            let (position, positions) =
                (local(&format!("position{axis}")), positions_of(family, axis));
            let (found, key) = (local("key"), key_of_item(private, &item, pattern));
            let on_item = quote! {
                let #found = #private::key_or_position(
                    #key, #private::probe(&#item).address(&#item), #position, &mut #positions,
                );
                let #part = #item.__lp_yields(#found);
                #position += 1;
            };
            (quote!(let mut #position = 0;), on_item)
        });
        let axes = (0..range_loops.len()).filter(|&axis| !range_loops[axis]);
        let positions = axes.map(|axis| positions_of(family, axis));
        quote!(#(let mut #positions = #private::Positions::none();)* #loops)
    }

    /// Wraps `body` in the clauses. `keep_books` is given each loop's number and pattern.
    fn nest(
        &self,
        clauses: &[Clause],
        body: &TokenStream,
        keep_books: &dyn Fn(usize, &[Token]) -> Bookkeeping,
    ) -> TokenStream {
        let (item, mut code) = (local("item"), body.clone());
        let mut axis = clauses.iter().filter(|clause| matches!(clause, Clause::For { .. })).count();
        for clause in clauses.iter().rev() {
            code = match clause {
                Clause::If(written) => {
                    let condition = condition(written);
                    quote!(if #condition { #code })
                }
                Clause::For { pattern, iterable } => {
                    axis -= 1;
                    let (before, first) = keep_books(axis, pattern);
                    // An index is of use even if nothing reads it, so rustc must not call it unused.
                    let indices = rust::pattern_names(pattern);
                    let (pattern, iterable) = (token::stream(pattern), self.iterable(iterable));
                    quote!(#before for #item in (#iterable) {
                        #first
                        let #pattern = #item;
                        #(let _ = &#indices;)*
                        #code
                    })
                }
            };
        }
        code
    }
}

/// What an item gives to a key. Of a tuple pattern, the parts that cannot be keys are left out.
pub fn key_of_item(private: &TokenStream, item: &Ident, pattern: &[Token]) -> TokenStream {
    /// What `split` gives for any item.
    const SPLIT_PIECES: usize = 4;
    let mut parts = Vec::new();
    if let Some(patterns) = tuple_parts(pattern) {
        let pieces = pieces(patterns.len());
        // Nested patterns need no taking apart: a piece that is a tuple is split anyway.
        for piece in &pieces {
            parts.push(key_of_item(private, piece, &[]));
        }
        let key = joined(private, parts);
        return quote!({ let (#(#pieces),*) = &#item; #key });
    }
    let pieces = pieces(SPLIT_PIECES);
    for piece in &pieces {
        parts.push(quote!(#private::probe(&#piece).part(#piece)));
    }
    let key = joined(private, parts);
    quote!({
        let (#(#pieces),*) = #private::probe(&#item).split(&#item);
        #(let #pieces = #private::probe(&#pieces).peel(#pieces);)*
        #key
    })
}

fn joined(private: &TokenStream, mut parts: Vec<TokenStream>) -> TokenStream {
    if parts.len() == 1 {
        return parts.remove(0);
    }
    let list = (parts.iter()).fold(quote!(()), |list, part| quote!(#private::append(#list, #part)));
    quote!(#private::join(#list))
}

fn condition(written: &[Token]) -> TokenStream {
    let code = token::stream(written);
    if token::unwrapped(written).iter().any(|token| token.is_word("let")) {
        code
    } else {
        quote!((#code))
    }
}

/// An `if` or a `match` with all its branches.
pub(super) fn branching<T>(
    branches: &Branches<T>,
    body: &dyn Fn(&T) -> TokenStream,
) -> TokenStream {
    let Branches { subject, arms, otherwise } = branches;
    let bodies = arms.iter().map(|(_, arm)| body(arm));
    if let Some(subject) = subject {
        let (subject, heads) =
            (token::stream(subject), arms.iter().map(|(head, _)| token::stream(head)));
        return quote!(match #subject { #(#heads => { #bodies })* });
    }
    let (conditions, otherwise) =
        (arms.iter().map(|(written, _)| condition(written)), otherwise.as_ref().map(body));
    quote!(#(if #conditions { #bodies } else)* { #otherwise })
}

/// Names for the pieces of an item that is taken apart.
fn pieces(count: usize) -> Vec<Ident> {
    let mut pieces = Vec::new();
    for at in 0..count {
        pieces.push(local(&format!("piece{at}")));
    }
    pieces
}
