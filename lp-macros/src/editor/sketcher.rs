//! The names that the sketch knows of.

use std::collections::HashMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use crate::expand::Paths;
use crate::parse::{Section, unusable_as_name};
use crate::token::Token;

/// The tokens still to be read.
pub(super) type Rest<'t> = &'t [Token];

pub(super) struct Sketcher<'a> {
    pub(super) paths: &'a Paths,
    pub(super) names: Vec<Name>,
    /// Where each is in `names`.
    places: HashMap<String, usize>,
    /// The names that loops and patterns have bound at this place.
    pub(super) indices: Vec<String>,
    pub(super) section: Section,
    pub(super) has_declarations: bool,
    pub(super) is_textbook: bool,
    pub(super) is_part: bool,
}

pub(super) struct Name {
    pub(super) text: String,
    /// Where it is declared or, in textbook form, first stands on its own.
    pub(super) span: Option<Span>,
    pub(super) kind: Kind,
    pub(super) is_family: bool,
    /// This run has passed its declaration.
    pub(super) is_declared: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Variable,
    Let,
    Objective,
    Constraint,
    /// A label in a block.
    Label,
}

/// The name of the sketch's module and of its one local, which holds the model's fields.
pub(super) fn root() -> Ident {
    Ident::new("lp_model", Span::mixed_site())
}

/// A name as an identifier, raw only if it has to be.
pub(super) fn identifier(text: &str, span: Span) -> Ident {
    match text == "gen" || syn::parse_str::<Ident>(text).is_err() {
        true => Ident::new_raw(text, span),
        false => Ident::new(text, span),
    }
}

/// The field for a name, as an expression.
pub(super) fn field(text: &str, span: Option<Span>) -> TokenStream {
    let (root, name) = (root(), identifier(text, span.unwrap_or(Span::call_site())));
    quote!(#root.#name)
}

/// The token's name, if a field can be called that.
pub(super) fn usable_name(token: &Token) -> Option<&str> {
    token.name().filter(|_| token.word().and_then(unusable_as_name).is_none())
}

impl<'a> Sketcher<'a> {
    pub(super) fn new(paths: &'a Paths) -> Self {
        Self {
            paths,
            names: Vec::new(),
            places: HashMap::new(),
            indices: Vec::new(),
            section: Section::Declarations,
            has_declarations: false,
            is_textbook: false,
            is_part: false,
        }
    }

    /// Enters a name. If it was declared before, as a label may be, the code refers to that.
    pub(super) fn declare(&mut self, token: &Token, kind: Kind, is_family: bool) -> TokenStream {
        let Some(text) = usable_name(token) else { return TokenStream::new() };
        let name = self.entry(text, kind, is_family);
        name.span.get_or_insert(token.span());
        if !std::mem::replace(&mut name.is_declared, true) {
            return TokenStream::new();
        }
        let field = field(text, Some(token.span()));
        quote!(let _ = #field;)
    }

    fn entry(&mut self, text: &str, kind: Kind, is_family: bool) -> &mut Name {
        let at = *self.places.entry(text.to_owned()).or_insert_with(|| {
            let text = text.to_owned();
            self.names.push(Name { text, span: None, kind, is_family, is_declared: false });
            self.names.len() - 1
        });
        &mut self.names[at]
    }

    /// Whether a word stands for a variable or a `let` here.
    pub(super) fn is_model_name(&self, text: &str) -> bool {
        let is_value = |&at: &usize| matches!(self.names[at].kind, Kind::Variable | Kind::Let);
        !self.is_index(text) && self.places.get(text).is_some_and(is_value)
    }

    pub(super) fn is_index(&self, text: &str) -> bool {
        self.indices.iter().any(|index| index == text)
    }

    /// In textbook form, makes a bare name a variable.
    pub(super) fn note_bare_name(&mut self, text: &str, span: Option<Span>) {
        if self.is_textbook && !self.is_index(text) {
            let name = self.entry(text, Kind::Variable, false);
            name.span = name.span.or(span);
        }
    }
}
