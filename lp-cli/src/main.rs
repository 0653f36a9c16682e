//! The `inline-lp` command: solves MPS and LP files exactly, and converts between them.

mod arguments;
mod console;
mod convert;
mod explain;
mod figures;
mod input;
mod json;
mod progress;
mod report;
mod solve;

use std::process::ExitCode;

/// Why a command could not do its work, as a sentence for the user.
type Failure = String;

fn main() -> ExitCode {
    let matches = arguments::command().get_matches();
    let outcome = match matches.subcommand() {
        Some(("solve", matches)) => solve::run(&arguments::Solve::new(matches)),
        Some(("convert", matches)) => convert::run(&arguments::Convert::new(matches)),
        _ => unreachable!("clap demands one of the subcommands"),
    };
    outcome.unwrap_or_else(|failure| {
        console::tell("error", &failure);
        ExitCode::FAILURE
    })
}
