//! The `check` command.

use std::process::ExitCode;

use crate::arguments::Check;
use crate::console::{self, Failure};
use crate::input;

pub fn run(arguments: &Check) -> Result<ExitCode, Failure> {
    let model = input::load_with_tolerance(&arguments.model, arguments.tolerance.as_ref())?;
    let optimum = input::read(&arguments.proof, &mut |source| {
        lp_core::__cli::check_proof(&model, source)
            .map_err(|error| (error.to_string(), error.io_kind()))
    })?;
    console::print(|output| match optimum {
        Some(optimum) => writeln!(output, "The proof holds: the optimum is {optimum}."),
        None => writeln!(output, "The proof holds: the model has no solution."),
    })?;
    Ok(ExitCode::SUCCESS)
}
