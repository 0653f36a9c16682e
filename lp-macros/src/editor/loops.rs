//! Loops, conditions and arms in the sketch, and the types that loops give to a family's keys.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::ext::IdentExt;

use super::code::expression;
use super::sketcher::{Sketcher, field, root};
use crate::ast::Clause;
use crate::expand::{key_of_item, local};
use crate::rust;
use crate::token::{self, Token};

/// Reads clauses as far as they go, and gives the rest. What lacks its `in` is left out.
pub(super) fn clauses(mut tokens: &[Token], is_before_block: bool) -> (Vec<Clause>, &[Token]) {
    let is_mark = |token: &Token| token.is(',') || token.is_word("for") || token.is_word("if");
    let is_end = |token: &Token| is_mark(token) || (is_before_block && token.is_block());
    let length = |code: &[Token]| {
        let delimit =
            if is_before_block { rust::condition_length } else { rust::expression_length };
        let guess = || code.iter().position(is_end).unwrap_or(code.len());
        let is_missing = code.first().is_none_or(|first| first.is_word("for"));
        if is_missing { 0 } else { delimit(code).unwrap_or_else(|_| guess()) }
    };
    let mut clauses = Vec::new();
    while let Some(first) = tokens.first().filter(|first| !(is_before_block && first.is_block())) {
        let rest = &tokens[usize::from(is_mark(first))..];
        let pattern = rest.iter().position(|token| token.is_word("in") || is_mark(token));
        tokens = match pattern.filter(|&end| rest[end].is_word("in")) {
            _ if first.is_word("if") => {
                let (condition, after) = rest.split_at(length(rest));
                clauses.push(Clause::If(condition.to_vec()));
                after
            }
            Some(end) => {
                let (iterable, after) = rest[end + 1..].split_at(length(&rest[end + 1..]));
                clauses.push(Clause::For {
                    pattern: rest[..end].to_vec(),
                    iterable: iterable.to_vec(),
                });
                after
            }
            None => &tokens[1..],
        };
    }
    (clauses, tokens)
}

/// The pattern, or `_` if it is none yet.
pub(super) fn pattern(code: &[Token]) -> TokenStream {
    match rust::pattern_length(code) {
        Ok(length) if length == code.len() => token::stream(code),
        _ => quote!(_),
    }
}

impl Sketcher<'_> {
    /// Wraps a body in loops. If they are those of a family, they give its keys their type.
    pub(super) fn within(
        &mut self,
        clauses: &[Clause],
        family: Option<&str>,
        body: &mut dyn FnMut(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let outer = self.indices.len();
        for clause in clauses {
            self.bind(&match clause {
                Clause::For { pattern, .. } => rust::pattern_names(pattern),
                Clause::If(condition) => rust::condition_names(condition),
            });
        }
        let mut code = body(self);
        self.indices.truncate(outer);
        let axes = clauses.iter().filter(|clause| matches!(clause, Clause::For { .. })).count();
        let mut axis = axes;
        for clause in clauses.iter().rev() {
            code = match clause {
                Clause::If(condition) => {
                    let condition = condition_code(condition);
                    quote!(if #condition { #code })
                }
                Clause::For { pattern: written, iterable } => {
                    axis -= 1;
                    let items = match family {
                        Some(family) => self.keyed_items(family, [axis, axes], written, iterable),
                        None => expression(iterable),
                    };
                    let pattern = pattern(written);
                    quote!(for #pattern in (#items) { #code })
                }
            };
        }
        code
    }

    pub(super) fn bind(&mut self, names: &[Ident]) {
        self.indices.extend(names.iter().map(|name| name.unraw().to_string()));
    }

    /// What a loop runs over. The locals that work out its part of the key are gone afterwards.
    fn keyed_items(
        &self,
        family: &str,
        [axis, axes]: [usize; 2],
        pattern: &[Token],
        iterable: &[Token],
    ) -> TokenStream {
        let (private, root, field) = (&self.paths.private, root(), field(family, None));
        let (item, items) = (local("item"), expression(iterable));
        let key = match rust::split_range(iterable) {
            Some(_) => quote!(#item),
            None => {
                let key = key_of_item(private, &item, pattern);
                quote!(#root::bare(#private::key_or_position(
                    #key, #private::probe(&#item).address(&#item), 0, &mut #private::Positions::none(),
                )))
            }
        };
        let parts = (0..axes).map(|at| if at == axis { quote!(mut __lp_part) } else { quote!(_) });
        quote!({
            let __lp_items = #items;
            for #item in __lp_items {
                let (#(#parts),*) = #root::key(&#field);
                __lp_part = #key;
            }
            __lp_items
        })
    }
}

/// A condition, in parentheses unless it has a `let`.
pub(super) fn condition_code(condition: &[Token]) -> TokenStream {
    let code = expression(condition);
    match token::unwrapped(condition).iter().any(|token| token.is_word("let")) {
        true => code,
        false => quote!((#code)),
    }
}
