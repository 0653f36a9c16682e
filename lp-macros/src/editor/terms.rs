//! Terms in the sketch. Operators are dropped, and each operand becomes a statement.

use proc_macro2::{Delimiter, TokenStream};
use quote::quote;

use super::code::key;
use super::loops::clauses;
use super::sketcher::{Rest, Sketcher, field, root, usable_name};
use crate::parse::{holds_constraints, is_unmistakable, label_length};
use crate::rust;
use crate::token::{self, Token, starts_with};

const FUNCTIONS: [&str; 9] =
    ["sum", "abs", "min", "max", "piecewise", "extrapolate", "all_different", "sos1", "sos2"];

impl Sketcher<'_> {
    /// Terms in which a bare name is Rust's, even in textbook form.
    pub(super) fn rust_terms(&mut self, rest: &mut Rest) -> TokenStream {
        let was_textbook = std::mem::replace(&mut self.is_textbook, false);
        let code = self.terms(rest);
        self.is_textbook = was_textbook;
        code
    }

    /// Takes operands up to the end, or to the next statement.
    pub(super) fn terms(&mut self, rest: &mut Rest) -> TokenStream {
        let (all, mut code, mut previous) = (*rest, TokenStream::new(), None::<&Token>);
        while let Some(first) = rest.first() {
            if previous.is_some() && (is_unmistakable(rest) || label_length(rest).is_some()) {
                break;
            }
            let follows_operand =
                previous.is_some_and(|last| !matches!(last.kind, token::Kind::Punct(..)));
            let is_path = !follows_operand && (first.is('<') || starts_with(rest, "::"));
            let follows_arrow = matches!(&all[..all.len() - rest.len()], [.., equals, tip] if equals.is('=') && tip.is('>'));
            let body = first
                .inside(Delimiter::Brace)
                .filter(|inner| follows_arrow && holds_constraints(inner));
            let (piece, length) = match (&first.kind, body) {
                (_, Some(body)) => (self.statements(body, true), 1),
                (token::Kind::Punct(..), _) if !is_path => {
                    (if rest.len() == 1 { self.vacancy() } else { TokenStream::new() }, 1)
                }
                _ => self.control_flow(rest).unwrap_or_else(|| self.operand(rest)),
            };
            code.extend(piece);
            (previous, *rest) = (Some(&rest[length - 1]), &rest[length..]);
        }
        code
    }

    /// Stands where an operand would, if one were typed here.
    pub(super) fn vacancy(&self) -> TokenStream {
        let root = root();
        if self.is_textbook { quote!(let _ = #root.clone();) } else { quote!(let _ = ();) }
    }

    fn all_terms(&mut self, mut tokens: &[Token]) -> TokenStream {
        let mut code = TokenStream::new();
        while !tokens.is_empty() {
            code.extend(self.terms(&mut tokens));
        }
        code
    }

    /// The operand at the start, with its number of tokens.
    fn operand(&mut self, tokens: &[Token]) -> (TokenStream, usize) {
        let first = &tokens[0];
        if let Some(inner) = tokens.get(1).and_then(|next| next.inside(Delimiter::Parenthesis))
            && let Some(code) = first.mentioned_name().and_then(|name| self.call(name, inner))
        {
            return (code, 2);
        }
        let (length, is_word) = (rust::operand_length(tokens).max(1), first.word().is_some());
        let indices = tokens.get(1).and_then(|next| next.inside(Delimiter::Bracket));
        // Renaming the `x` of `3x` would replace the number too.
        let span = is_word.then(|| first.span());
        let name = if is_word { usable_name(first) } else { first.mentioned_name() };
        let name = name.filter(|name| crate::parse::unusable_as_name(name).is_none() || is_word);
        if let Some(name) =
            name.filter(|name| length == 1 && !["continue", "break", "return"].contains(name))
        {
            self.note_bare_name(name, span);
        }
        let is_path = starts_with(&tokens[1..], "::") || (length > 1 && tokens[1].is('!'));
        if let Some(name) = name.filter(|name| !is_path && self.is_model_name(name)) {
            let (field, key) = (field(name, span), indices.map(key).into_iter());
            return (quote!(let _ = #field #([#key])*;), length);
        }
        let is_applied = length > 1 && tokens[1].inside(Delimiter::Parenthesis).is_none();
        match &first.kind {
            token::Kind::Literal(_) if !is_applied => (TokenStream::new(), 1),
            token::Kind::Group(Delimiter::Parenthesis | Delimiter::None, inner)
                if !is_applied
                    && inner
                        .first()
                        .is_none_or(|first| !first.is('|') && !first.is_word("move")) =>
            {
                (self.all_terms(inner), 1)
            }
            _ => {
                let length = if first.is_block() && !is_applied { 1 } else { length };
                let code = self.rust_operand(&tokens[..length]);
                (quote!(let _ = #code;), length)
            }
        }
    }

    /// The arguments, if this is a function of the model.
    fn call(&mut self, name: &str, inner: &[Token]) -> Option<TokenStream> {
        if !FUNCTIONS.contains(&name) {
            return None;
        }
        if let Some(at) = inner.iter().position(|token| token.is_word("for")) {
            let clauses = clauses(&inner[at..], false).0;
            return Some(self.within(&clauses, None, &mut |this| this.all_terms(&inner[..at])));
        }
        // As in the model, `max(2, 3)` calls the `max` in scope.
        let mut is_algebra =
            self.is_textbook || self.is_part || ["sum", "piecewise"].contains(&name);
        token::each_name(inner, &mut |word, _| is_algebra |= self.is_model_name(word));
        if !is_algebra && rust::are_arguments(inner) {
            return None;
        }
        if !["piecewise", "extrapolate"].contains(&name) {
            return Some(self.all_terms(inner));
        }
        let mut arguments = inner.splitn(2, |token| token.is(','));
        let mut code = self.all_terms(arguments.next()?);
        let points = arguments.next().unwrap_or_default();
        // Points that are written out need not be of one type.
        let written = points.last().and_then(|last| last.inside(Delimiter::Bracket));
        let mut points = written
            .filter(|_| points.len() == 1 || points[0].is('&') && points.len() == 2)
            .unwrap_or(points);
        code.extend(self.rust_terms(&mut points));
        Some(code)
    }
}
