//! A whole family or a slice of one as code: a loop over its members, for any function to use.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::context::{Expander, borrowed, call, hygienic, local, local_of, reference_to};
use super::index::Wording;
use crate::linear::{Key, Members, Role, Source};
use crate::token::{self, Extent};

impl Expander<'_> {
    /// Statements that add a multiple of every member.
    pub(super) fn add_members(&self, members: &Members, factor: &TokenStream) -> TokenStream {
        let (builder, scale) = (&self.builder, local("factor"));
        if let (Source::Model(id), None) = (&members.source, &members.pattern)
            && self.numbers[*id].is_some()
        {
            let keys = local_of(*id);
            return match self.model.symbols[*id].role {
                Role::Variable => quote!(#builder.all_terms(#keys.members(), #factor);),
                _ => quote!(#builder.all_let_terms(#keys.members(), #factor);),
            };
        }
        let term = self.member_term(members, &quote!(::core::clone::Clone::clone(&#scale)));
        let terms = self.each_member(members, &term);
        quote!({ let #scale = #factor; #terms #builder.check_factor(#scale); })
    }

    /// In [`Self::each_member`], a statement that adds a multiple of the member.
    pub(super) fn member_term(&self, members: &Members, factor: &TokenStream) -> TokenStream {
        let (private, builder, member) = (self.private, &self.builder, local("member"));
        match members.source {
            Source::Used(_) => {
                let arguments = quote!(#factor, #member, &mut #builder);
                let call = call("add_handle", &arguments, Extent::of(&members.written));
                quote!(#call;)
            }
            Source::Model(id) if self.model.symbols[id].role == Role::Variable => {
                quote!(#builder.term(#private::Slot::at(#member), #factor);)
            }
            Source::Model(_) => quote!(#builder.let_term(#private::Slot::at(#member), #factor);),
        }
    }

    /// In [`Self::each_member`], the value of a member that holds no variable.
    pub(super) fn member_value(&self) -> TokenStream {
        let (private, builder, member) = (self.private, &self.builder, local("member"));
        quote!(#builder.let_value(#private::Slot::at(#member)))
    }

    /// Runs `body` for each member, in order.
    pub(super) fn each_member(&self, members: &Members, body: &TokenStream) -> TokenStream {
        let (member, unmatched) = (local("member"), local("unmatched"));
        let (function, family) = match &members.source {
            // Its declaration has an error.
            Source::Model(id) if self.numbers[*id].is_none() => return TokenStream::new(),
            Source::Model(id) => {
                let keys = local_of(*id);
                ("slice", quote!(&#keys))
            }
            Source::Used(value) => ("used_slice", self.reference(value)),
        };
        let Some(key) = &members.pattern else {
            return quote!(for #member in (#family).members() { #body });
        };
        let (private, extent) = (self.private, Extent::of(&members.written));
        let (mut outline, mut pattern) = (String::new(), self.pattern(members, key, None));
        write_outline(key, &mut outline);
        if let (Source::Model(id), Key::Tuple(_)) = (&members.source, key)
            && self.model.symbols[*id].is_over_one_tuple
        {
            pattern = quote!(#private::Opening(#pattern));
        }
        let pattern = borrowed(pattern, extent, true);
        let list = call(function, &quote!(#family, #outline, #pattern), extent);
        let (imported, name) = (local(function), quote::format_ident!("{function}"));
        quote!({
            use #private::#name as #imported;
            let #unmatched = ::core::cell::Cell::new(false);
            for #member in #list { if !#unmatched.get() { #body } }
        })
    }

    /// `place` is that of a part among the indices, or `None` for all of them.
    fn pattern(&self, members: &Members, key: &Key, place: Option<Option<usize>>) -> TokenStream {
        let (private, written) = (self.private, token::as_written(&members.written));
        let code = match key {
            Key::Wild => return quote!(#private::Wild),
            Key::Rust(code) => code,
            Key::Tuple(parts) => {
                let is_by_axis = place.is_none()
                    && matches!(members.source, Source::Model(id) if self.model.symbols[id].range_loops.len() == parts.len());
                let parts = (parts.iter().enumerate())
                    .map(|(at, part)| self.pattern(members, part, Some(is_by_axis.then_some(at))));
                return quote_spanned!(hygienic(Extent::of(&members.written)).end=> (#(#parts),*));
            }
        };
        let wording =
            || Wording { opening: String::new(), written: written.clone(), is_in_slice: true };
        let index = match (self.checked_arithmetic(code, &wording), &members.source) {
            (Some(index), _) => borrowed(index, Extent::of(code), true),
            (None, Source::Model(id)) => self.located(*id, place.flatten(), code, &written),
            (None, Source::Used(_)) => reference_to(code),
        };
        quote!(#private::Given(#index))
    }
}

/// Slices with the same outline share one grouping of the family.
fn write_outline(key: &Key, outline: &mut String) {
    match key {
        Key::Wild => outline.push('_'),
        Key::Rust(_) => outline.push('='),
        Key::Tuple(parts) => {
            outline.push('(');
            for part in parts {
                write_outline(part, outline);
            }
            outline.push(')');
        }
    }
}
