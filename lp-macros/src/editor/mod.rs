//! What rust-analyzer gets in place of the expansion: a sketch with the same names, scopes and types.
//!
//! The real expansion is made for rustc. It repeats the user's tokens, lends their spans to its own so
//! that errors point at them, and has no type after a mistake. Each of these misleads an editor. In the
//! sketch a token stands for itself alone, and a name of the model is a field of one struct.
//!
//! It is drawn from the tokens, not from the parsed model. To complete a word, rust-analyzer expands
//! the text with and without a marker in it, and needs the two to agree up to that place, even where
//! only one of them parses. For the same reason the errors and the types come last.

mod branches;
mod code;
mod fragments;
mod loops;
mod sketcher;
mod statements;
mod terms;
mod types;

use proc_macro2::TokenStream;
use quote::quote;

use crate::expand::Paths;
use crate::token::Token;
pub use fragments::with_fragments_restored;
use sketcher::Sketcher;

/// Whether the macro runs in rust-analyzer's server for macros, and not in rustc.
pub fn is_asking() -> bool {
    let program = std::env::current_exe().unwrap_or_default();
    program.file_name().is_some_and(|name| name.to_string_lossy().starts_with("rust-analyzer"))
}

/// An expression of the macro's type, which raises `errors`. It is never compiled.
pub fn sketch(
    tokens: &[Token],
    paths: &Paths,
    is_solved: bool,
    errors: &TokenStream,
) -> TokenStream {
    let (tokens, mut sketcher) = (code::with_paths_completed(tokens), Sketcher::new(paths));
    // The first run finds the form of the model, and the second its names, which may be used early.
    for _ in 0..2 {
        sketcher.model(&tokens);
        sketcher.is_textbook = !sketcher.has_declarations;
    }
    let body = sketcher.model(&tokens);
    let (opening, closing) = (sketcher.opening(), sketcher.closing(is_solved));
    quote!({ #opening #body #errors #closing })
}
