//! The macros of `inline-lp`. Use them through that crate, which documents them.
//!
//! A model passes through `token`, `parse` (to the `ast`), `check` (to the `linear` form) and then
//! `expand` or, for `lp_const!`, `constant`. Every stage reports mistakes and carries on. Rust code
//! inside a model is only delimited and searched for names, by `rust`, and handed back to rustc as it came.
//! An editor gets a sketch from `editor` in place of the expansion.

mod ast;
mod check;
mod constant;
mod diagnostic;
mod editor;
mod expand;
mod fallback;
mod linear;
mod literal;
mod manual;
mod parse;
#[cfg(test)]
mod robustness;
mod rust;
mod spelling;
mod token;

use std::path::Path;

use proc_macro2::TokenStream;
use quote::quote;

use diagnostic::Diagnostics;
use expand::Paths;
use token::NESTING_LIMIT;

/// Expands `lp!`. The first token is the path of the `inline-lp` crate.
#[proc_macro]
pub fn lp(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    translate(input.into(), Time::Run, editor::is_asking()).into()
}

/// Expands `lp_const!`. The first token is the path of the `inline-lp` crate.
#[proc_macro]
pub fn lp_const(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    translate(input.into(), Time::Compile, editor::is_asking()).into()
}

/// Expands to the text of a file in the calling crate's `docs/`, with its links fit for rustdoc.
#[doc(hidden)]
#[proc_macro]
pub fn manual_page(file: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let root = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    match manual::page(&Path::new(&root).join("docs"), file.to_string().trim_matches('"')) {
        Ok(text) => quote!(#text).into(),
        Err(message) => quote!(::core::compile_error!(#message)).into(),
    }
}

/// When a model is solved.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Time {
    Run,
    Compile,
}

fn translate(input: TokenStream, time: Time, is_for_editor: bool) -> TokenStream {
    let input = if is_for_editor { editor::with_fragments_restored(input) } else { input };
    let mut trees = input.into_iter();
    let paths = Paths::new(trees.next());
    let mut diagnostics = Diagnostics::default();
    let tokens = token::read(trees).unwrap_or_else(|bracket| {
        let message = format!(
            "brackets nest more than {NESTING_LIMIT} deep here; give the inner part a name with `let`"
        );
        diagnostics.error(bracket.into(), message);
        Vec::new()
    });
    let statements = parse::model(&tokens, &mut diagnostics);
    let model = check::model(&statements, &mut diagnostics);
    let value = match time {
        Time::Run if is_for_editor => TokenStream::new(),
        Time::Run if diagnostics.has_errors() => expand::building(&model, &paths),
        Time::Run => expand::problem(&model, &paths),
        Time::Compile => constant::solution(&model, &paths, &mut diagnostics).unwrap_or_default(),
    };
    if is_for_editor {
        let errors = fallback::errors(&diagnostics);
        return editor::sketch(&tokens, &paths, time == Time::Compile, &quote!(#(#errors;)*));
    }
    fallback::with_diagnostics(&value, &diagnostics)
}
