//! The structs that give a model's solution and handles a field for each of its names.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

use super::{Paths, local, local_of};
use crate::linear::{Model, Role, Symbol};
use crate::token::location;

/// A symbol's field. It is raw, since what is a keyword depends on the user's edition.
pub fn field(symbol: &Symbol) -> Ident {
    Ident::new_raw(&symbol.name, symbol.span.resolved_at(Span::mixed_site()))
}

/// A field that no name of the model collides with.
pub fn hidden_field(model: &Model) -> Ident {
    let mut name = "__lp".to_owned();
    while model.symbols.iter().any(|symbol| symbol.name == name) {
        name.push('_');
    }
    Ident::new(&name, Span::mixed_site())
}

/// A field's declaration in the solution and in the handles, and the code that fills it.
struct Field {
    solution: TokenStream,
    handle: Option<TokenStream>,
    reading: TokenStream,
}

/// An expression that turns the finished builder into a problem.
pub fn problem(model: &Model, paths: &Paths, builder: &Ident) -> TokenStream {
    let Paths { library, private } = paths;
    let families: Vec<_> = model.created().filter(|(_, s)| s.is_family).map(|(id, _)| id).collect();
    let keys: Vec<_> = families.iter().map(|id| format_ident!("K{id}")).collect();
    let shapes: Vec<_> = families.iter().map(|id| format_ident!("S{id}")).collect();
    let generics = quote!(<#(#keys, #shapes,)*>);
    let bounded = quote!(<#(#keys: ::core::fmt::Debug, #shapes,)*>);
    let inferred = families.iter().map(|_| quote!(_, _,));
    let key_types =
        keys.iter().zip(&shapes).map(|(key, shape)| quote!(#private::SharedKeys<#key, #shape>));
    let key_types = pairs(&key_types.collect::<Vec<_>>());
    let key_locals =
        pairs(&families.iter().map(|&id| local_of(id)).map(|id| quote!(#id)).collect::<Vec<_>>());

    let (reader, answer, hidden) = (local("reader"), local("answer"), hidden_field(model));
    let (tree, formatter) = (local("keys"), local("formatter"));
    let fields = fields(model, &reader);
    let solution_fields = fields.iter().map(|field| &field.solution);
    let handle_fields = fields.iter().filter_map(|field| field.handle.as_ref());
    let readings = fields.iter().map(|field| &field.reading);
    let handle_readings = fields.iter().filter(|f| f.handle.is_some()).map(|f| &f.reading);
    let entries = entries(model);
    quote!({
        use #library::{Constraint, ConstraintValue, Rational, Variable};
        use #private::{Entry, Family, Role};

        #[derive(::core::clone::Clone)]
        struct Solution #generics { #(#solution_fields,)* #hidden: #private::Answer<#key_types> }

        #[derive(::core::clone::Clone, ::core::fmt::Debug)]
        struct Handles #generics {
            #(#handle_fields,)*
            #hidden: ::core::marker::PhantomData<(#(#keys, #shapes,)*)>,
        }

        impl #bounded #private::Typed for Solution #generics {
            type Keys = #key_types;
            type Handles = Handles #generics;
            const ENTRIES: &'static [Entry] = &[#(#entries),*];

            #[inline]
            fn read(#answer: #private::Answer<Self::Keys>) -> Self {
                let (mut #reader, #key_locals) = #answer.reader();
                Self { #(#readings,)* #hidden: #answer }
            }

            #[inline]
            fn handles(
                #reader: &mut #private::Reader<'_, #library::Model>,
                #tree: &Self::Keys,
            ) -> Self::Handles {
                let #key_locals = #tree;
                Handles { #(#handle_readings,)* #hidden: ::core::marker::PhantomData }
            }
        }

        impl #bounded Solution #generics {
            /// The value of the objective; zero if the model has none.
            #[inline]
            pub fn objective(&self) -> Rational {
                self.#hidden.unnamed().objective()
            }

            /// Whether no better solution exists.
            #[inline]
            pub fn is_optimal(&self) -> ::core::primitive::bool {
                self.#hidden.unnamed().is_optimal()
            }

            /// The proof, for `Model::verify`.
            #[inline]
            pub fn certificate(&self) -> &#library::Certificate {
                self.#hidden.unnamed().certificate()
            }
        }

        impl #bounded #library::Solved for Solution #generics {
            #[inline]
            fn __solution(&self) -> &#library::Solution {
                self.#hidden.unnamed()
            }
        }

        impl #bounded ::core::ops::Deref for Solution #generics {
            type Target = #library::Solution;

            #[inline]
            fn deref(&self) -> &Self::Target {
                self.#hidden.named()
            }
        }

        impl #bounded ::core::fmt::Display for Solution #generics {
            #[inline]
            fn fmt(&self, #formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                self.#hidden.write_report(#formatter)
            }
        }

        impl #bounded ::core::fmt::Debug for Solution #generics {
            #[inline]
            fn fmt(&self, #formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(self.#hidden.named(), #formatter)
            }
        }

        #private::Problem::<Solution<#(#inferred)*>>::__new(#builder, #key_locals, #private::Engines::ALL)
    })
}

fn fields(model: &Model, reader: &Ident) -> Vec<Field> {
    let mut fields = Vec::new();
    let mut unlabelled = 0_usize;
    for (id, symbol) in model.created() {
        if symbol.name.is_empty() {
            unlabelled += 1;
            continue;
        }
        let skipped =
            if symbol.role == Role::Constraint { std::mem::take(&mut unlabelled) } else { 0 };
        let (value, handle) = match symbol.role {
            Role::Variable => (quote!(Rational), Some(quote!(Variable))),
            Role::Let => (quote!(Rational), None),
            Role::Constraint => (quote!(ConstraintValue), Some(quote!(Constraint))),
        };
        let keys = || local_of(id);
        let call = match (symbol.role, symbol.is_family.then(keys)) {
            (Role::Variable, None) => quote!(variable()),
            (Role::Variable, Some(keys)) => quote!(variables(#keys)),
            (Role::Let, None) => quote!(expression()),
            (Role::Let, Some(keys)) => quote!(expressions(#keys)),
            (Role::Constraint, None) => quote!(constraint(#skipped)),
            (Role::Constraint, Some(keys)) => quote!(constraints(#keys)),
        };
        let name = field(symbol);
        let declaration = |value: TokenStream| match symbol.is_family {
            false => quote!(pub #name: #value),
            true => {
                let (key, shape) = (format_ident!("K{id}"), format_ident!("S{id}"));
                quote!(pub #name: Family<#key, #value, #shape>)
            }
        };
        fields.push(Field {
            solution: declaration(value),
            handle: handle.map(declaration),
            reading: quote!(#name: #reader.#call),
        });
    }
    fields
}

fn entries(model: &Model) -> Vec<TokenStream> {
    let entry = |symbol: &Symbol| {
        let role = match (symbol.role, symbol.is_family) {
            (Role::Variable, false) => quote!(Variable),
            (Role::Variable, true) => quote!(Variables),
            (Role::Let, false) => quote!(Let),
            (Role::Let, true) => quote!(Lets),
            (Role::Constraint, false) => quote!(Constraint),
            (Role::Constraint, true) => quote!(Constraints),
        };
        let (name, (file, line)) = (&symbol.name, location(symbol.span));
        let line = Literal::u32_suffixed(line as u32);
        quote!(Entry(#name, Role::#role, #file, #line))
    };
    model.created().map(|(_, symbol)| entry(symbol)).collect()
}

/// A balanced tree of pairs, so that many families do not exhaust rustc's recursion limit.
fn pairs(leaves: &[TokenStream]) -> TokenStream {
    match leaves {
        [] => quote!(()),
        [only] => only.clone(),
        _ => {
            let (left, right) = leaves.split_at(leaves.len() / 2);
            let (left, right) = (pairs(left), pairs(right));
            quote!((#left, #right))
        }
    }
}
