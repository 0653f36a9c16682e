//! Handing the diagnostics to rustc, and the stand-in for a model that has errors.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

use crate::diagnostic::{Diagnostics, Warning};
use crate::token::{Extent, line};

/// A block that raises the diagnostics and runs `body`.
///
/// With errors, the body is only statements, kept so that rustc checks the Rust code in them. The
/// last error is then the block's value. rustc accepts any use of such a value in silence, so the
/// code that reads the solution draws no further errors.
pub fn with_diagnostics(body: &TokenStream, diagnostics: &Diagnostics) -> TokenStream {
    let (warnings, errors) = (diagnostics.warnings.iter().map(warning), errors(diagnostics));
    quote!({ #(#warnings)* #body #(#errors);* })
}

/// An expression that raises each error, in the order of their lines.
pub fn errors(diagnostics: &Diagnostics) -> Vec<TokenStream> {
    let (mut lines, mut errors) = (Vec::new(), Vec::new());
    for (extent, message) in &diagnostics.errors {
        let own_line = line(extent.start);
        let place = lines.partition_point(|&earlier| earlier <= own_line);
        lines.insert(place, own_line);
        errors.insert(place, error(*extent, message));
    }
    errors
}

/// rustc underlines a macro call from its first token to its last.
fn error(extent: Extent, message: &str) -> TokenStream {
    let mut message = Literal::string(message);
    message.set_span(extent.end);
    let mut call = quote_spanned!(extent.start=> ::core::compile_error!);
    call.extend(quote_spanned!(extent.end=> (#message)));
    call
}

/// Using a deprecated item is the only way for a macro to word a warning on stable Rust.
fn warning(Warning { span, title, message }: &Warning) -> TokenStream {
    let (declared, used) = (Ident::new(title, Span::call_site()), Ident::new(title, *span));
    quote!({
        #[deprecated(note = #message)]
        const #declared: () = ();
        let () = #used;
    })
}
