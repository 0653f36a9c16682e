//! rust-analyzer puts an `$e:expr` of a user's macro in parentheses, where rustc makes an invisible group.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

use crate::token::NESTING_LIMIT;

/// The input as rustc would give it.
pub fn with_fragments_restored(input: TokenStream) -> TokenStream {
    restored(input, 0)
}

fn restored(input: TokenStream, depth: usize) -> TokenStream {
    let mut trees = Vec::new();
    for tree in input {
        trees.push(match tree {
            TokenTree::Group(group) if depth < NESTING_LIMIT => {
                let is_restored = is_fragment(&group) && !trees.last().is_some_and(takes_arguments);
                let delimiter = if is_restored { Delimiter::None } else { group.delimiter() };
                let mut new = Group::new(delimiter, restored(group.stream(), depth + 1));
                new.set_span(group.span());
                new.into()
            }
            other => other,
        });
    }
    trees.into_iter().collect()
}

/// An attribute macro that rebuilds a call's parentheses gives both one span too.
fn takes_arguments(previous: &TokenTree) -> bool {
    const KEYWORDS: [&str; 11] = [
        "extend",
        "if",
        "in",
        "match",
        "maximise",
        "maximize",
        "minimise",
        "minimize",
        "named",
        "to",
        "tolerance",
    ];
    match previous {
        TokenTree::Ident(word) => !KEYWORDS.iter().any(|keyword| word == keyword),
        TokenTree::Punct(punct) => punct.as_char() == '!',
        _ => false,
    }
}

/// Both of its parentheses stand where the `$e` does, and its contents, which are no tuple, elsewhere.
fn is_fragment(group: &Group) -> bool {
    // Spans cannot be compared, and rust-analyzer may give them all the same line and column.
    let place = |span: Span| format!("{span:?}");
    let is_elsewhere = |first: TokenTree| place(first.span()) != place(group.span_open());
    let is_comma = |tree| matches!(tree, TokenTree::Punct(punct) if punct.as_char() == ',');
    group.delimiter() == Delimiter::Parenthesis
        && place(group.span_open()) == place(group.span_close())
        && group.stream().into_iter().next().is_some_and(is_elsewhere)
        && !group.stream().into_iter().any(is_comma)
}
