//! The `solve` command.

use std::process::ExitCode;

use lp_core::Error;

use crate::answer::Answer;
use crate::arguments::Solve;
use crate::console::{self, Failure};
use crate::deadline::Deadline;
use crate::explain::Explanation;
use crate::progress::ProgressLine;
use crate::{input, json, report};

const LIMIT_REACHED: u8 = 3;

pub fn run(arguments: &Solve) -> Result<ExitCode, Failure> {
    let mut model = input::load(&arguments.file)?;
    if let Some(tolerance) = &arguments.tolerance {
        model.set_tolerance(tolerance).map_err(|fault| fault.to_string())?;
    }
    let deadline = Deadline::starting_now(arguments.options.clone(), arguments.time_limit);
    let progress = ProgressLine::on_terminal();
    let verdict = model.solve_with(&progress.watch(deadline.options()));
    progress.erase();
    let (status, code) = match &verdict {
        Ok(_) => ("optimal", ExitCode::SUCCESS),
        Err(Error::Infeasible(_)) => ("infeasible", ExitCode::SUCCESS),
        Err(Error::Unbounded(_)) => ("unbounded", ExitCode::SUCCESS),
        Err(Error::LimitReached(_)) => ("limit", ExitCode::from(LIMIT_REACHED)),
        Err(error) => return Err(error.to_string()),
    };
    let explanation = Explanation::new(arguments, &model, &verdict, &deadline);
    let answer =
        Answer { arguments, model: &model, deadline: &deadline, status, verdict, explanation };
    console::print(|output| match arguments.json {
        true => json::write(output, &answer),
        false => report::write(output, &answer),
    })?;
    if let (Ok(_), Some(warning)) = (&answer.verdict, &answer.explanation.warning) {
        console::tell("warning", warning);
    }
    Ok(code)
}
