//! The user's Rust code in the sketch, made whole where it is half typed.

use proc_macro2::{Delimiter, Group, Span, TokenStream};
use quote::quote;

use super::sketcher::{Sketcher, root};
use crate::rust;
use crate::token::{self, Kind, Token};

/// Gives each `.` and `::` that nothing follows yet a continuation that draws no complaint.
pub(super) fn with_paths_completed(tokens: &[Token]) -> Vec<Token> {
    let mut completed: Vec<Token> = Vec::with_capacity(tokens.len());
    for (at, token) in tokens.iter().enumerate() {
        if let Kind::Group(delimiter, inner) = &token.kind {
            let inner = with_paths_completed(inner);
            let mut group =
                Group::new(*delimiter, inner.iter().map(|it| it.tree.clone()).collect());
            group.set_span(token.span());
            completed
                .push(Token { kind: Kind::Group(*delimiter, inner.into()), tree: group.into() });
            continue;
        }
        completed.push(token.clone());
        let goes_on = tokens.get(at + 1).is_some_and(|next| match next.word() {
            Some(word) => !["as", "else", "for", "if", "in", "let"].contains(&word),
            None if token.is('.') => next.is('.') || next.is_literal(),
            None => next.is('<'),
        });
        if at == 0 || goes_on {
            continue;
        }
        let is_dot = token.is('.') && !tokens[at - 1].is('.');
        if is_dot || token::starts_with(&tokens[at - 1..], "::") {
            completed.push(Token::from_word(
                if is_dot { "into" } else { "Unfinished" },
                Span::call_site(),
            ));
            completed.extend(is_dot.then(|| Token::grouped(Delimiter::Parenthesis, &[])));
        }
    }
    completed
}

/// An expression of whatever type is wanted, with some code inside.
pub(super) fn anything(code: &TokenStream) -> TokenStream {
    let root = root();
    quote!(#root::anything({ #code }))
}

/// The code if it is an expression, and otherwise the pieces of it that are.
pub(super) fn expression(code: &[Token]) -> TokenStream {
    if rust::is_expression(code) {
        return token::stream(code);
    }
    let (mut pieces, mut rest) = (TokenStream::new(), code);
    while !rest.is_empty() {
        let (operand, after) = rest.split_at(rust::operand_length(rest).max(1));
        if rust::is_expression(operand) {
            let operand = token::stream(operand);
            pieces.extend(quote!(let _ = #operand;));
        }
        rest = after;
    }
    anything(&pieces)
}

/// The indices of a family as one expression. A slice has no type, and only shows its indices.
pub(super) fn key(indices: &[Token]) -> TokenStream {
    let parts = rust::split_commas(indices).into_iter().map(|part| match token::unwrapped(part) {
        [only] if only.is_word("_") => anything(&TokenStream::new()),
        [only] => only.inside(Delimiter::Parenthesis).map_or_else(|| expression(part), key),
        _ => expression(part),
    });
    quote!((#(#parts),*))
}

impl Sketcher<'_> {
    /// An operand that is Rust, with its indices as loose as a model allows.
    pub(super) fn rust_operand(&self, chain: &[Token]) -> TokenStream {
        let (private, mut code) = (&self.paths.private, TokenStream::new());
        for (at, token) in chain.iter().enumerate() {
            let follows_value = at > 0 && !matches!(chain[at - 1].kind, Kind::Punct(..));
            let Some(index) = token.inside(Delimiter::Bracket).filter(|_| follows_value) else {
                code.extend(token::stream(&chain[at..=at]));
                continue;
            };
            let is_tuple =
                rust::split_commas(index).len() > 1 || rust::tuple_parts(index).is_some();
            let is_name = matches!(index, [only] if only.word().is_some_and(|word| word != "_"));
            let key = key(index);
            code = if is_tuple {
                let key = anything(&key);
                quote!(#code[#key])
            } else if is_name
                && chain[0].name().is_some()
                && self.is_index(index[0].name().unwrap_or_default())
            {
                quote!((*match (&#code, &#key) {
                    (__lp_data, __lp_key) => &__lp_data[
                        #private::probe(__lp_data).index(#private::probe(&__lp_key).peel(__lp_key), __lp_key)
                    ],
                }))
            } else {
                quote!(#code[#key])
            };
        }
        match syn::parse2::<syn::Expr>(code.clone()) {
            Ok(_) => code,
            Err(_) => expression(chain),
        }
    }
}
