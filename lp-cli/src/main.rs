//! The `inline-lp` command: solves MPS and LP files exactly, checks proofs, and converts between them.

mod answer;
mod arguments;
mod check;
mod console;
mod convert;
mod deadline;
mod digits;
mod escape;
mod explain;
mod figures;
mod gzip;
mod input;
mod json;
mod progress;
mod report;
mod runners_up;
mod solve;

use std::process::ExitCode;

fn main() -> ExitCode {
    let matches = arguments::command().get_matches();
    let outcome = match matches.subcommand() {
        Some(("solve", matches)) => solve::run(&arguments::Solve::new(matches)),
        Some(("check", matches)) => check::run(&arguments::Check::new(matches)),
        Some(("convert", matches)) => convert::run(&arguments::Convert::new(matches)),
        _ => unreachable!("clap demands one of the subcommands"),
    };
    outcome.unwrap_or_else(|failure| {
        console::tell("error", &failure);
        ExitCode::FAILURE
    })
}
