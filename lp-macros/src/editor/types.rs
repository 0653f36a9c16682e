//! The types in the sketch. One struct serves the solution and the handles, so that a name has one
//! definition, and renaming it reaches both.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::sketcher::{Kind, Name, Sketcher, field, identifier, root};
use crate::expand::Paths;

impl Sketcher<'_> {
    /// The local with the fields, and a hygienic one for each variable and `let`, to be offered as a
    /// completion. In textbook form a half-typed name is a field already.
    pub(super) fn opening(&self) -> TokenStream {
        let root = root();
        let mut code = quote!(let #root = #root::new(););
        for Name { text, .. } in self.names.iter().filter(|name| self.is_model_name(&name.text)) {
            let (local, field) = (identifier(text, Span::mixed_site()), field(text, None));
            code.extend((!self.is_textbook).then(|| quote!(let #local = #field;)));
        }
        code
    }

    /// The module with the types, and the value of the macro.
    pub(super) fn closing(&self, is_solved: bool) -> TokenStream {
        let (Paths { library, private }, root) = (self.paths, root());
        let (keys, fields) = self.fields();
        let generics = quote!(<#(#keys),*>);
        let (declaration, handles, result) = match self.is_part {
            true => (
                quote! {
                    #[derive(Clone, Debug)]
                    pub struct Handles #generics { #(#fields),* }
                },
                quote!(Handles #generics),
                if fields.is_empty() { quote!(()) } else { quote!(Handles #generics) },
            ),
            false => (
                solution(self.paths, &keys, &fields),
                quote!(Solution<#(#keys,)* Variable, Expression, Constraint>),
                match is_solved {
                    true => quote!(Solution #generics),
                    false => quote!(#library::Problem<Solution #generics>),
                },
            ),
        };
        quote! {
            #[allow(non_snake_case)]
            mod #root {
                use #library::{Constraint, Expression, Family, Rational, Variable};

                #declaration

                pub fn new #generics() -> #handles { loop {} }
                pub const fn finish #generics(_: #handles) -> #result { loop {} }
                pub fn key<K, V>(_: &Family<K, V>) -> K { loop {} }
                pub fn bare<K, S>(_: #private::Part<K, S>) -> K { loop {} }
                pub fn anything<T, U>(_: T) -> U { loop {} }
            }
            #root::finish(#root)
        }
    }

    /// A type parameter for the key of each family, and the fields.
    fn fields(&self) -> (Vec<Ident>, Vec<TokenStream>) {
        let (mut keys, mut fields) = (Vec::new(), Vec::new());
        for Name { text, span, kind, is_family, .. } in &self.names {
            let value = match (kind, self.is_part) {
                (Kind::Variable, true) => quote!(Variable),
                (Kind::Variable, false) => quote!(Value),
                (Kind::Let | Kind::Objective, true) => quote!(Expression),
                (Kind::Let | Kind::Objective, false) => quote!(LetValue),
                (Kind::Constraint | Kind::Label, true) => quote!(Constraint),
                (Kind::Constraint | Kind::Label, false) => quote!(ConstraintValue),
            };
            let name = identifier(text, span.unwrap_or(Span::call_site()));
            fields.push(if *kind == Kind::Label {
                quote!(pub #name: Family<usize, #value>)
            } else if *is_family {
                let key = key_parameter(text, &keys);
                keys.push(key.clone());
                quote!(pub #name: Family<#key, #value>)
            } else {
                quote!(pub #name: #value)
            });
        }
        (keys, fields)
    }
}

/// `ShipKey` for `ship`.
fn key_parameter(family: &str, taken: &[Ident]) -> Ident {
    let mut name = String::new();
    for word in family.split('_') {
        let mut letters = word.chars();
        name.extend(
            letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters),
        );
    }
    let prefix = if name.starts_with(char::is_alphabetic) { "" } else { "Family" };
    let mut parameter = format_ident!("{prefix}{name}Key");
    while taken.contains(&parameter) {
        parameter = format_ident!("Other{parameter}");
    }
    parameter
}

/// The solution and the handles of a whole model, with the traits that the real ones have.
fn solution(
    Paths { library, private }: &Paths,
    keys: &[Ident],
    fields: &[TokenStream],
) -> TokenStream {
    let generics = quote!(<#(#keys),*>);
    let solution = quote!(Solution #generics);
    let formats = [quote!(Display), quote!(Debug)];
    quote! {
        #[derive(Clone)]
        pub struct Solution<#(#keys,)* Value = Rational, LetValue = Rational, ConstraintValue = #library::ConstraintValue> {
            #(#fields),*
        }

        #[derive(Clone, Debug)]
        pub struct Handles #generics;

        impl #generics ::core::ops::Deref for Handles #generics {
            type Target = Solution<#(#keys,)* Variable, Expression, Constraint>;
            fn deref(&self) -> &Self::Target { loop {} }
        }

        impl #generics #private::Typed for #solution {
            type Keys = ();
            type Handles = Handles #generics;
            const ENTRIES: &'static [#private::Entry] = &[];
            fn read(_: #private::Answer<()>) -> Self { loop {} }
            fn handles(_: &mut #private::Reader<'_, #library::Model>, _: &()) -> Self::Handles { loop {} }
        }

        impl #generics #solution {
            /// The report without the values that are zero, and the constraints whose dual is.
            pub fn non_zeros(&self) -> impl ::core::fmt::Display { "" }
        }

        impl #generics ::core::ops::Deref for #solution {
            type Target = #library::Solution;
            fn deref(&self) -> &Self::Target { loop {} }
        }

        impl #generics From<#solution> for #library::Solution {
            fn from(_: #solution) -> Self { loop {} }
        }

        impl #generics #library::Solved for #solution {
            fn __solution(&self) -> &#library::Solution { loop {} }
        }

        #(impl #generics ::core::fmt::#formats for #solution {
            fn fmt(&self, _: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { loop {} }
        })*
    }
}
