//! The `solve` command.

use std::process::ExitCode;

use lp_core::Error;

use crate::arguments::Solve;
use crate::console::{self, Failure};
use crate::explain::Explanation;
use crate::progress::ProgressLine;
use crate::{input, json, report};

const LIMIT_REACHED: u8 = 3;

pub fn run(arguments: &Solve) -> Result<ExitCode, Failure> {
    let model = input::load(&arguments.file)?;
    let progress = ProgressLine::on_terminal();
    let verdict = model.solve_with(&progress.watch(arguments.options.clone()));
    progress.erase();
    let (status, code) = match &verdict {
        Ok(_) => ("optimal", ExitCode::SUCCESS),
        Err(Error::Infeasible(_)) => ("infeasible", ExitCode::SUCCESS),
        Err(Error::Unbounded(_)) => ("unbounded", ExitCode::SUCCESS),
        Err(Error::LimitReached(_)) => ("limit", ExitCode::from(LIMIT_REACHED)),
        Err(error) => return Err(error.to_string()),
    };
    let explanation = Explanation::new(arguments, &model, &verdict);
    console::print(|output| match arguments.json {
        true => json::write(output, &model, status, &verdict, &explanation),
        false => report::write(output, &model, status, &verdict, &explanation),
    })?;
    Ok(code)
}
