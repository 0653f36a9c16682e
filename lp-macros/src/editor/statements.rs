//! Statements in the sketch: the names that they declare, and the loops around their terms.

use proc_macro2::{Delimiter, TokenStream};
use quote::quote;

use super::code::expression;
use super::loops::{clauses, pattern};
use super::sketcher::{Kind, Rest, Sketcher, usable_name};
use crate::ast::Clause;
use crate::parse::{
    Keyword, Section, has_clauses, is_soft_label, label_length, recognise, weight_length,
};
use crate::rust;
use crate::token::{self, Token, starts_with_colon};

impl Sketcher<'_> {
    pub(super) fn model(&mut self, tokens: &[Token]) -> TokenStream {
        self.section = Section::Declarations;
        self.names.iter_mut().for_each(|name| name.is_declared = false);
        self.statements(tokens, false)
    }

    pub(super) fn statements(&mut self, tokens: &[Token], is_block: bool) -> TokenStream {
        let (outer, mut code) = (self.indices.len(), TokenStream::new());
        for statement in tokens.split(|token| token.is(';')) {
            let mut rest = statement;
            // Without its `;`, a statement ends where another plainly begins.
            while !rest.is_empty() {
                rest = token::unwrapped(rest);
                let length = rest.len();
                code.extend(self.statement(&mut rest, is_block));
                rest = &rest[usize::from(rest.len() == length && length > 0)..];
            }
        }
        self.indices.truncate(outer);
        code.extend(self.vacancy());
        code
    }

    fn statement(&mut self, rest: &mut Rest, is_block: bool) -> TokenStream {
        let Some(first) = rest.first() else { return TokenStream::new() };
        if is_block && first.is_word("let") {
            return self.binding(std::mem::take(rest));
        }
        let keyword = recognise(rest, self.section).filter(|_| !is_block);
        let Some((keyword, _, length)) = keyword else {
            if !is_block {
                self.section = Section::Constraints;
            }
            let is_soft = is_soft_label(rest);
            *rest = &rest[usize::from(is_soft)..];
            if is_soft
                || label_length(rest).is_some()
                || rest.get(1).is_some_and(has_clauses) && first.word().is_some()
            {
                return self.named(rest, if is_block { Kind::Label } else { Kind::Constraint });
            }
            if let Some(inner) = first.inside(Delimiter::Bracket).filter(|_| has_clauses(first)) {
                *rest = &rest[1..];
                return self.within(&clauses(inner, false).0, None, &mut |this| this.terms(rest));
            }
            return self.terms(rest);
        };
        *rest = &rest[length..];
        *rest = &rest[usize::from(starts_with_colon(rest))..];
        self.has_declarations |= matches!(keyword, Keyword::Var | Keyword::Extend | Keyword::Use);
        match keyword {
            Keyword::Var => self.var(rest),
            Keyword::Let => self.named(rest, Kind::Let),
            Keyword::Use => uses(std::mem::take(rest)),
            Keyword::Extend => {
                self.is_part = true;
                let values =
                    std::mem::take(rest).split(|token| token.is_word("named")).map(expression);
                quote!(#(let _ = #values;)*)
            }
            Keyword::Tolerance => self.rust_terms(rest),
            Keyword::Objective { .. } => {
                self.section = self.section.max(Section::Objective);
                match label_length(rest) {
                    Some(_) => self.named(rest, Kind::Objective),
                    None => self.terms(rest),
                }
            }
            Keyword::Then => TokenStream::new(),
            Keyword::SubjectTo => {
                self.section = Section::Constraints;
                TokenStream::new()
            }
        }
    }

    /// Takes `name` or `name[clauses]`.
    fn declared<'t>(
        &mut self,
        rest: &mut Rest<'t>,
        kind: Kind,
    ) -> (TokenStream, Option<&'t str>, Vec<Clause>) {
        let Some((name, after)) = rest.split_first() else { return Default::default() };
        let inner = after.first().and_then(|next| next.inside(Delimiter::Bracket));
        *rest = &after[usize::from(inner.is_some())..];
        let is_family = inner.is_some() && kind != Kind::Label;
        let family = usable_name(name).filter(|_| is_family);
        (self.declare(name, kind, is_family), family, clauses(inner.unwrap_or_default(), false).0)
    }

    /// A `let`, or a label with what follows it.
    fn named(&mut self, rest: &mut Rest, kind: Kind) -> TokenStream {
        let (mut code, family, clauses) = self.declared(rest, kind);
        let (weight, claim) = rest.split_at(weight_length(rest).unwrap_or(0));
        *rest = claim;
        code.extend(self.within(&clauses, family, &mut |this| {
            let mut code =
                weight.get(1..).map(|mut weight| this.rust_terms(&mut weight)).unwrap_or_default();
            code.extend(this.terms(rest));
            code
        }));
        code
    }

    fn var(&mut self, rest: &mut Rest) -> TokenStream {
        let mut names = vec![self.declared(rest, Kind::Variable)];
        while rest.first().is_some_and(|next| next.is(',')) {
            *rest = &rest[1..];
            names.push(self.declared(rest, Kind::Variable));
        }
        if starts_with_colon(rest) {
            *rest = &rest[rest.len().min(2)..];
        }
        let (range, mut code, count) = (*rest, TokenStream::new(), names.len());
        for (at, (earlier, family, clauses)) in names.into_iter().enumerate() {
            code.extend(earlier);
            // The range may use the indices of each family.
            if family.is_some() || at + 1 == count {
                *rest = range;
                code.extend(self.within(&clauses, family, &mut |this| this.terms(rest)));
            }
        }
        code
    }

    /// Rust's `let`.
    fn binding(&mut self, code: &[Token]) -> TokenStream {
        let names = &code[1..1 + rust::pattern_length(&code[1..]).unwrap_or(0).min(code.len() - 1)];
        self.bind(&rust::pattern_names(names));
        let whole = token::stream(code);
        if syn::parse2::<syn::Stmt>(quote!(#whole;)).is_ok() {
            return quote!(#whole;);
        }
        let value = code.splitn(2, |token| token.is('=')).nth(1).unwrap_or_default();
        let (names, value) = (pattern(names), expression(value));
        quote!(let #names = #value;)
    }
}

fn uses(tokens: &[Token]) -> TokenStream {
    let mut code = TokenStream::new();
    for used in rust::split_commas(tokens) {
        code.extend(match used {
            [name, equals, value @ ..] if equals.is('=') => {
                let (name, value) = (pattern(std::slice::from_ref(name)), expression(value));
                quote!(let #name = &(#value);)
            }
            _ => {
                let value = expression(used);
                quote!(let _ = #value;)
            }
        });
    }
    code
}
