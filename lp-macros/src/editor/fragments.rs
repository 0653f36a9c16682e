//! rust-analyzer puts an `$e:expr` of a user's macro in parentheses, where rustc makes an invisible group.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

use crate::token::{NESTING_LIMIT, column, line};

/// The input as rustc would give it.
pub fn with_fragments_restored(input: TokenStream) -> TokenStream {
    restored(input, 0)
}

fn restored(input: TokenStream, depth: usize) -> TokenStream {
    let restore = |tree| match tree {
        TokenTree::Group(group) if depth < NESTING_LIMIT => {
            let delimiter = if is_fragment(&group) { Delimiter::None } else { group.delimiter() };
            let mut new = Group::new(delimiter, restored(group.stream(), depth + 1));
            new.set_span(group.span());
            new.into()
        }
        other => other,
    };
    input.into_iter().map(restore).collect()
}

/// Both of its parentheses stand where the `$e` does, and its contents elsewhere.
fn is_fragment(group: &Group) -> bool {
    let place = |span: Span| (line(span), column(span));
    let is_elsewhere = |first: TokenTree| place(first.span()) != place(group.span_open());
    group.delimiter() == Delimiter::Parenthesis
        && place(group.span_open()) == place(group.span_close())
        && group.stream().into_iter().next().is_some_and(is_elsewhere)
}
