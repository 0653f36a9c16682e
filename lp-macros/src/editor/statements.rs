//! Statements and terms in the sketch. Operators are dropped, and each operand becomes a statement.

use proc_macro2::{Delimiter, TokenStream};
use quote::quote;

use super::code::{expression, key};
use super::loops::{clauses, condition_code, pattern};
use super::sketcher::{Kind, Sketcher, field, usable_name};
use crate::ast::Clause;
use crate::parse::{
    Keyword, Section, has_clauses, holds_claim, is_unmistakable, label_length, recognise,
};
use crate::rust;
use crate::token::{self, Token, starts_with, starts_with_colon};

const FUNCTIONS: [&str; 5] = ["sum", "abs", "min", "max", "piecewise"];

/// The tokens still to be read.
type Rest<'t> = &'t [Token];

impl Sketcher<'_> {
    pub(super) fn model(&mut self, tokens: &[Token]) -> TokenStream {
        self.section = Section::Declarations;
        self.names.iter_mut().for_each(|name| name.is_declared = false);
        self.statements(tokens, false)
    }

    fn statements(&mut self, tokens: &[Token], is_block: bool) -> TokenStream {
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
        code
    }

    fn statement(&mut self, rest: &mut Rest, is_block: bool) -> TokenStream {
        let Some(first) = rest.first() else { return TokenStream::new() };
        if is_block && first.is_word("let") {
            return self.binding(std::mem::take(rest));
        }
        let keyword = recognise(rest, self.section).filter(|_| !is_block);
        let Some((keyword, _, length)) = keyword else {
            self.section = Section::Constraints;
            if label_length(rest).is_some()
                || rest.get(1).is_some_and(has_clauses) && first.word().is_some()
            {
                return self.named(rest, if is_block { Kind::Label } else { Kind::Constraint });
            }
            if let Some(inner) = first.inside(Delimiter::Bracket).filter(|_| has_clauses(first)) {
                *rest = &rest[1..];
                return self.within(&clauses(inner, false).0, None, &mut |this| {
                    this.terms(rest, is_block)
                });
            }
            return self.terms(rest, is_block);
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
                    None => self.terms(rest, false),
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
        code.extend(
            self.within(&clauses, family, &mut |this| this.terms(rest, kind == Kind::Label)),
        );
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
                code.extend(self.within(&clauses, family, &mut |this| this.terms(rest, false)));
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

    /// Terms in which a bare name is Rust's, even in textbook form.
    fn rust_terms(&mut self, rest: &mut Rest) -> TokenStream {
        let was_textbook = std::mem::replace(&mut self.is_textbook, false);
        let code = self.terms(rest, false);
        self.is_textbook = was_textbook;
        code
    }

    /// Takes operands up to the end, or to the next statement.
    fn terms(&mut self, rest: &mut Rest, is_block: bool) -> TokenStream {
        let (mut code, mut previous) = (TokenStream::new(), None::<&Token>);
        while let Some(first) = rest.first() {
            if previous.is_some() && (is_unmistakable(rest) || label_length(rest).is_some()) {
                break;
            }
            let follows_operand =
                previous.is_some_and(|last| !matches!(last.kind, token::Kind::Punct(..)));
            let is_path = !follows_operand && (first.is('<') || starts_with(rest, "::"));
            let body = first
                .inside(Delimiter::Brace)
                .filter(|inner| previous.is_some_and(|last| last.is('>')) && holds_claim(inner));
            let (piece, length) = match (&first.kind, body) {
                (_, Some(body)) => (self.statements(body, is_block), 1),
                (token::Kind::Punct(..), _) if !is_path => (TokenStream::new(), 1),
                _ => self.control_flow(rest).unwrap_or_else(|| self.operand(rest)),
            };
            code.extend(piece);
            (previous, *rest) = (Some(&rest[length - 1]), &rest[length..]);
        }
        code
    }

    fn all_terms(&mut self, mut tokens: &[Token]) -> TokenStream {
        let mut code = TokenStream::new();
        while !tokens.is_empty() {
            code.extend(self.terms(&mut tokens, false));
        }
        code
    }

    /// A `for`, an `if` or a `match` at the start, with its number of tokens.
    fn control_flow(&mut self, tokens: &[Token]) -> Option<(TokenStream, usize)> {
        let contents = |block: &Token| block.inside(Delimiter::Brace).unwrap_or_default().to_vec();
        if tokens[0].is_word("for") {
            let (clauses, after) = clauses(tokens, true);
            let body = after.first().map(contents).unwrap_or_default();
            let code = self.within(&clauses, None, &mut |this| this.statements(&body, true));
            return Some((code, tokens.len() - after.len().saturating_sub(1)));
        }
        let (outer, mut code) = (self.indices.len(), TokenStream::new());
        if let Some(rust::Match { subject, arms, length }) = rust::match_arms(tokens) {
            for arm in arms {
                self.bind(&rust::pattern_names(rust::split_guard(arm.head).0));
                let (head, body) = (token::stream(arm.head), self.statements(arm.body(), true));
                code.extend(quote!(#head => { #body }));
                self.indices.truncate(outer);
            }
            let subject = token::stream(subject);
            return Some((quote!(match #subject { #code }), length));
        }
        let chain = tokens[0].is_word("if").then(|| rust::if_chain(tokens))??;
        for (condition, block) in chain.arms {
            self.bind(&rust::condition_names(condition));
            let (condition, body) =
                (condition_code(condition), self.statements(&contents(block), true));
            code.extend(quote!(if #condition { #body } else));
            self.indices.truncate(outer);
        }
        let otherwise = chain.otherwise.map(|block| self.statements(&contents(block), true));
        Some((quote!(#code { #otherwise }), chain.length))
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
        if name != "piecewise" {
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
