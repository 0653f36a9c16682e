//! The user's own Rust values as code: numbers, handles and iterables.

use proc_macro2::{Delimiter, Ident, TokenStream};
use quote::{quote, quote_spanned};

use super::context::{Expander, borrowed, call, hygienic, local, reference_to};
use super::index::Wording;
use crate::linear::RustValue;
use crate::rust;
use crate::token::{self, Extent, Token, is_postfix};

impl Expander<'_> {
    /// A Rust value as a number of the model.
    pub(super) fn number(&self, value: &RustValue) -> TokenStream {
        let (tokens, extent) = (&value.tokens, Extent::of(&value.tokens));
        let cast = tokens.iter().position(|token| token.is_word("as"));
        let Some(cast) = cast.filter(|_| value.is_negated) else {
            return call("number", &self.reference(value), extent);
        };
        let (private, operand, sign) = (self.private, local("operand"), local("sign"));
        let (head, casts) = (self.place(value, cast), token::stream(&tokens[cast..]));
        let size = call("number", &borrowed(quote!(#operand #casts), extent, true), extent);
        quote!(({
            let #operand = #head;
            let (#operand, #sign) = #private::probe(&#operand).negated(#operand);
            #size * #private::number(&#sign)
        }))
    }

    /// A reference to a Rust value.
    pub(super) fn reference(&self, value: &RustValue) -> TokenStream {
        let tokens = &value.tokens;
        borrowed(self.place(value, tokens.len()), Extent::of(tokens), !is_postfix(tokens))
    }

    /// A reference to what comes from a name in `use`. An index that finds nothing is a fault of the model.
    pub(super) fn handle(&self, value: &RustValue) -> TokenStream {
        let Some(&first) = value.guarded_indices.first() else { return self.reference(value) };
        let (private, extent) = (self.private, Extent::of(&value.tokens));
        let member = self.guarded(value, &self.place(value, first), &value.guarded_indices);
        borrowed(quote_spanned!(hygienic(extent).start=> #private::Member(#member)), extent, true)
    }

    /// An `Option` of a reference to the value, given the code for all that comes before the first of some guards.
    fn guarded(&self, value: &RustValue, so_far: &TokenStream, guards: &[usize]) -> TokenStream {
        let Some((&at, later)) = guards.split_first() else {
            return quote!(::core::option::Option::Some(&#so_far));
        };
        let (private, builder, tokens) = (self.private, &self.builder, &value.tokens);
        let (data, key, span) =
            (data_local(&tokens[..at]), local("key"), hygienic(tokens[at].extent()).start);
        let (opening, written) = (
            format!("`{}` has no key", token::as_written(&tokens[..at])),
            token::as_written(tokens),
        );
        let wording =
            || Wording { opening: opening.clone(), written: written.clone(), is_in_slice: false };
        let index = tokens[at].inside(Delimiter::Bracket).unwrap_or_default();
        let index = match self.checked_arithmetic(index, &wording) {
            Some(index) => index,
            None if value.loose_indices.contains(&at) => self.fitted(&data, index, Some(&wording)),
            None => token::stream(index),
        };
        let fields = token::stream(&tokens[at + 1..later.first().copied().unwrap_or(tokens.len())]);
        let found = self.guarded(value, &quote_spanned!(span=> #data[#key] #fields), later);
        let complaint = format!("{opening} for `{written}`");
        quote_spanned!(span=> match &(#so_far) {
            #data => match #index {
                #key if #private::probe_pair(&#data, &#key).has(&#data, &#key) => #found,
                _ => {
                    #builder.complain(#complaint);
                    ::core::option::Option::None
                }
            },
        })
    }

    /// The first tokens of a Rust value, with its loose indices fitted to what they index.
    fn place(
        &self,
        RustValue { tokens, loose_indices, .. }: &RustValue,
        length: usize,
    ) -> TokenStream {
        let mut code = TokenStream::new();
        for (at, token) in tokens[..length].iter().enumerate() {
            match token.inside(Delimiter::Bracket).filter(|_| loose_indices.contains(&at)) {
                None => code.extend(token::stream(&tokens[at..=at])),
                Some(index) => {
                    let (data, span) = (data_local(&tokens[..=at]), hygienic(token.extent()).start);
                    let fitted = self.fitted(&data, index, None);
                    code = quote_spanned!(span=> (*match &(#code) { #data => &#data[#fitted] }));
                }
            }
        }
        code
    }

    /// A name or a tuple, with the `*` and `&` that the collection needs. With a wording, the
    /// arithmetic in a tuple is checked.
    fn fitted(
        &self,
        data: &Ident,
        index: &[Token],
        wording: Option<&dyn Fn() -> Wording>,
    ) -> TokenStream {
        let (private, span) = (self.private, hygienic(Extent::of(index)).start);
        let Some(parts) = rust::tuple_parts(index) else {
            let index = token::stream(index);
            return quote_spanned!(span=> #private::probe(#data).index(#private::probe(&&#index).peel(&#index), &#index));
        };
        let parts = parts.into_iter().map(|part| {
            match wording.and_then(|wording| self.checked_arithmetic(part, wording)) {
                Some(checked) => borrowed(checked, Extent::of(part), true),
                None => reference_to(part),
            }
        });
        let key = quote_spanned!(span=> &#private::probe(#data).key_of((#(#parts),*)));
        match token::unwrapped(index)[0].is('&') {
            true => key,
            false => quote_spanned!(span=> #private::probe(#data).pass(#key)),
        }
    }

    /// What a loop runs over. A named value is copied if the model needs it again, or if it is a range.
    pub(super) fn iterable(&self, written: &[Token]) -> TokenStream {
        let code = token::unwrapped(written);
        let Some(length) = rust::consumed_place_length(code) else { return token::stream(written) };
        let (place, adaptors) = (token::stream(&code[..length]), token::stream(&code[length..]));
        let (private, Extent { start, end }) = (self.private, hygienic(Extent::of(code)));
        if self.model.reused.contains(&token::text(&code[..length])) {
            let arguments = quote_spanned!(end=> (&#place));
            return quote_spanned!(start=> ::core::clone::Clone::clone #arguments #adaptors);
        }
        if length < code.len() && !rust::is_iterator_method(&code[length..]) {
            return token::stream(written);
        }
        // For a range, `!gate` cannot return, so the borrow checker sees no move after it. Rust 1.88
        // would call the move unreachable after a function call, and later versions without the loop.
        let (copy, gate) = (local("copy"), local("gate"));
        let arms = quote_spanned!(end=> {
            ::core::result::Result::Ok(#copy) => #copy,
            ::core::result::Result::Err(#gate) => {
                loop {
                    let _ = !#gate;
                    break;
                }
                #private::probe(&#place).hand_on(#place)
            }
        });
        let replayed = quote_spanned!(start=> match #private::probe(&#place).replay(&#place) #arms);
        if length < code.len() { quote_spanned!(start=> (#replayed) #adaptors) } else { replayed }
    }
}

fn data_local(so_far: &[Token]) -> Ident {
    Ident::new("__lp_data", hygienic(Extent::of(so_far)).start)
}
