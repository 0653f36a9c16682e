//! The structs that give a model's solution and handles a field for each of its names.

use std::mem::take;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

use super::context::{Paths, local, local_of};
use crate::linear::{Model, Role, Symbol, SymbolId};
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
    handle: TokenStream,
    reading: TokenStream,
}

/// The families of a model, and the type parameters for the key and the shape of each.
fn families(model: &Model) -> (Vec<SymbolId>, Vec<Ident>, Vec<Ident>) {
    let (mut families, mut keys, mut shapes) = (Vec::new(), Vec::new(), Vec::new());
    for (id, symbol) in model.created() {
        if symbol.is_family {
            families.push(id);
            keys.push(format_ident!("K{id}"));
            shapes.push(format_ident!("S{id}"));
        }
    }
    (families, keys, shapes)
}

/// The declaration of the handles' struct, and an expression that fills it.
fn handles(
    model: &Model,
    Paths { library, private }: &Paths,
    fields: &[Field],
) -> (TokenStream, TokenStream) {
    let ((_, keys, shapes), hidden) = (families(model), hidden_field(model));
    let (declarations, readings) =
        (fields.iter().map(|field| &field.handle), fields.iter().map(|field| &field.reading));
    let declaration = quote! {
        use #library::{Constraint, Expression, Variable};
        use #private::{Entry, Family, Role};

        #[derive(::core::clone::Clone, ::core::fmt::Debug)]
        struct Handles<#(#keys, #shapes,)*> {
            #(#declarations,)*
            #hidden: ::core::marker::PhantomData<(#(#keys, #shapes,)*)>,
        }
    };
    (declaration, quote!(Handles { #(#readings,)* #hidden: ::core::marker::PhantomData }))
}

/// An expression that adds a finished part to its model, and gives its handles.
pub fn part(model: &Model, paths: &Paths, extension: &Ident, keyword: Span) -> TokenStream {
    let (private, reader) = (&paths.private, local("reader"));
    let fields = fields(model, &reader);
    let (declaration, filled) = handles(model, paths, &fields);
    // With no names it is `()`, so that it needs no `;` to end a function or a loop.
    let filled = (!fields.is_empty()).then_some(filled);
    let (entries, keys) =
        (entries(model), families(model).0.into_iter().map(local_of).collect::<Vec<_>>());
    let (file, line) = location(keyword);
    let line = Literal::u32_suffixed(line as u32);
    quote!({
        #declaration
        #(let #keys = &#private::probe(&#keys).published(&#keys);)*
        let mut #reader = #extension.finish(
            (#file, #line),
            const { &[#(#entries),*] },
            ::std::vec![#(#private::probe(#keys).keep(#keys)),*],
        );
        #filled
    })
}

/// An expression that turns the finished builder into a problem.
pub fn problem(model: &Model, paths: &Paths, builder: &Ident) -> TokenStream {
    let Paths { library, private } = paths;
    let (families, keys, shapes) = families(model);
    let generics = quote!(<#(#keys, #shapes,)*>);
    let bounded = quote!(<#(#keys: ::core::fmt::Debug, #shapes,)*>);
    let inferred = families.iter().map(|_| quote!(_, _,));
    let key_types =
        keys.iter().zip(&shapes).map(|(key, shape)| quote!(#private::SharedKeys<#key, #shape>));
    let key_types = pairs(&key_types.collect::<Vec<_>>());
    let locals: Vec<_> = families.iter().map(|&id| local_of(id)).collect();
    let key_locals = pairs(&locals.iter().map(|local| quote!(#local)).collect::<Vec<_>>());

    let (reader, answer, hidden) = (local("reader"), local("answer"), hidden_field(model));
    let (tree, formatter) = (local("keys"), local("formatter"));
    let fields = fields(model, &reader);
    let solution_fields = fields.iter().map(|field| &field.solution);
    let readings = fields.iter().map(|field| &field.reading);
    let (handles_declaration, filled_handles) = handles(model, paths, &fields);
    let engines = if model.may_branch { quote!(ALL) } else { quote!(LINEAR) };
    let entries = entries(model);
    quote!({
        use #library::{ConstraintValue, Rational};
        #handles_declaration

        #[derive(::core::clone::Clone)]
        struct Solution #generics { #(#solution_fields,)* #hidden: #private::Answer<#key_types> }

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
                #filled_handles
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

            /// The report without the values that are zero, and the constraints whose dual is.
            #[inline]
            pub fn non_zeros(&self) -> #private::NonZeros<'_, #key_types> {
                self.#hidden.non_zeros()
            }
        }

        impl #bounded ::core::convert::From<Solution #generics> for #library::Solution {
            #[inline]
            fn from(#answer: Solution #generics) -> Self {
                ::core::clone::Clone::clone(#answer.#hidden.named())
            }
        }

        #private::serializable! { [#(#keys, #shapes,)*] [#(#keys)*] Solution #hidden }

        impl #bounded #library::Solved for Solution #generics {
            #[inline]
            fn __solution(&self) -> &#library::Solution {
                self.#hidden.named()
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

        #(let #locals = #private::probe(&#locals).published(&#locals);)*
        #private::Problem::<Solution<#(#inferred)*>>::__new(#builder, #key_locals, #private::Engines::#engines)
    })
}

fn fields(model: &Model, reader: &Ident) -> Vec<Field> {
    let mut fields = Vec::new();
    // The rows without a field that the next labelled constraint comes after.
    let (mut unlabelled, mut blocks) = (0_usize, 0_usize);
    let mut labels = 0_usize;
    for (id, symbol) in model.created() {
        let (value, handle) = match symbol.role {
            Role::Block => {
                blocks += 1;
                continue;
            }
            Role::Label => {
                let name = field(symbol);
                fields.push(Field {
                    solution: quote!(pub #name: Family<::core::primitive::usize, ConstraintValue>),
                    handle: quote!(pub #name: Family<::core::primitive::usize, Constraint>),
                    reading: quote!(#name: #reader.labelled(#labels)),
                });
                labels += 1;
                continue;
            }
            Role::Constraint if symbol.name.is_empty() => {
                unlabelled += 1;
                continue;
            }
            Role::Variable => (quote!(Rational), quote!(Variable)),
            Role::Let => (quote!(Rational), quote!(Expression)),
            Role::Constraint => (quote!(ConstraintValue), quote!(Constraint)),
        };
        let (skipped, skipped_blocks) = match symbol.role {
            Role::Constraint => (take(&mut unlabelled), take(&mut blocks)),
            _ => (0, 0),
        };
        let skipping = (skipped_blocks > 0).then(|| quote!(.after_blocks(#skipped_blocks)));
        let keys = || local_of(id);
        let call = match (symbol.role, symbol.is_family.then(keys)) {
            (Role::Variable, None) => quote!(variable()),
            (Role::Variable, Some(keys)) => quote!(variables(#keys)),
            (Role::Let, None) => quote!(expression()),
            (Role::Let, Some(keys)) => quote!(expressions(#keys)),
            (_, None) => quote!(constraint(#skipped)),
            (_, Some(keys)) => quote!(constraints(#keys)),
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
            handle: declaration(handle),
            reading: quote!(#name: #reader #skipping.#call),
        });
    }
    fields
}

fn entries(model: &Model) -> Vec<TokenStream> {
    let mut entries = Vec::new();
    for (_, symbol) in model.created() {
        let role = match (symbol.role, symbol.is_family) {
            (Role::Variable, false) => quote!(Variable),
            (Role::Variable, true) => quote!(Variables),
            (Role::Let, false) => quote!(Let),
            (Role::Let, true) => quote!(Lets),
            (Role::Constraint, false) => quote!(Constraint),
            (Role::Constraint, true) => quote!(Constraints),
            (Role::Block, _) => quote!(Block),
            (Role::Label, _) => continue,
        };
        let (name, (file, line)) = (&symbol.name, location(symbol.span));
        let line = Literal::u32_suffixed(line as u32);
        entries.push(quote!(Entry(#name, Role::#role, #file, #line)));
    }
    entries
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
