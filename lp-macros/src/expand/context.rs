//! What all generated code shares: the way to the library, the builder, and hygienic names.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

use crate::linear::{Model, Role, SymbolId};
use crate::token::{self, Extent, Token, is_postfix};

/// How generated code reaches the library, whatever the user has called it.
pub struct Paths {
    pub library: TokenStream,
    pub private: TokenStream,
}

impl Paths {
    pub fn new(library: Option<TokenTree>) -> Self {
        let library = library.into_token_stream();
        Self { private: quote!(#library::__private), library }
    }
}

pub(super) struct Expander<'a> {
    pub(super) model: &'a Model,
    pub(super) private: &'a TokenStream,
    pub(super) builder: Ident,
    /// For each symbol that a step creates, its number among the single variables before it.
    pub(super) numbers: Vec<Option<usize>>,
}

impl Expander<'_> {
    /// The number of a label in a block, among such labels.
    pub(super) fn label_number(&self, label: SymbolId) -> usize {
        self.model.symbols[..label].iter().filter(|symbol| symbol.role == Role::Label).count()
    }
}

/// A local variable that the user's code cannot see. The prefix keeps clear of the user's
/// constants, which hygiene does not hide.
pub fn local(name: &str) -> Ident {
    Ident::new(&format!("__lp_{name}"), Span::mixed_site())
}

/// The local with a family's keys, or with a single `let`'s index.
pub(super) fn local_of(symbol: SymbolId) -> Ident {
    local(&symbol.to_string())
}

/// The local with the positions of the items of one of a family's loops.
pub(super) fn positions_of(symbol: SymbolId, axis: usize) -> Ident {
    local(&format!("{symbol}_positions{axis}"))
}

/// The same place in the source, but part of the macro as far as lints and names are concerned.
pub(super) fn hygienic(extent: Extent) -> Extent {
    let own = Span::mixed_site();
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
pub(super) fn borrowed(code: TokenStream, extent: Extent, needs_parentheses: bool) -> TokenStream {
    let Extent { start, end } = hygienic(extent);
    let code = if needs_parentheses { quote_spanned!(end=> (#code)) } else { code };
    quote_spanned!(start=> &#code)
}

/// A reference to the user's code.
pub(super) fn reference_to(code: &[Token]) -> TokenStream {
    // Braces only say that a name is Rust's; as a block they would move its value.
    let code = match code {
        [only] => only
            .inside(proc_macro2::Delimiter::Brace)
            .filter(|inner| inner.len() == 1)
            .unwrap_or(code),
        _ => code,
    };
    borrowed(token::stream(code), Extent::of(code), !is_postfix(code))
}
