//! The `solve` command.

use std::io;
use std::path::Path;
use std::process::ExitCode;

use lp_core::__cli::{proof_text, replace_file, solve_and_prove};
use lp_core::{Error, Proof, Solution};

use crate::answer::Answer;
use crate::arguments::Solve;
use crate::console::{self, Failure};
use crate::deadline::Deadline;
use crate::explain::Explanation;
use crate::progress::ProgressLine;
use crate::runners_up::{self, RunnersUp};
use crate::{gzip, input, json, report};

const LIMIT_REACHED: u8 = 3;

pub fn run(arguments: &Solve) -> Result<ExitCode, Failure> {
    let mut model = input::load_with_tolerance(&arguments.file, arguments.tolerance.as_ref())?;
    if arguments.closest {
        for constraint in model.constraints().map(|(constraint, _)| constraint).collect::<Vec<_>>()
        {
            // Logic has no sides to be missed, so it stays hard.
            if model.range(constraint).is_ok() {
                model.soften(constraint, 1).map_err(|fault| fault.to_string())?;
            }
        }
    }
    let deadline = Deadline::starting_now(arguments.options.clone(), arguments.time_limit);
    let progress = ProgressLine::on_terminal();
    let options = progress.watch(deadline.options());
    let (verdict, rest, proof) = match (arguments.solutions, &arguments.proof) {
        (Some(count), _) => {
            let (verdict, rest) = runners_up::solve(&model, count, options, &deadline);
            (verdict, rest, None)
        }
        (None, Some(_)) => match solve_and_prove(&model, &options) {
            Ok((verdict, proof)) => (verdict, RunnersUp::default(), Some(proof)),
            Err(error) => (Err(error), RunnersUp::default(), None),
        },
        (None, None) => (model.solve_with(&options), RunnersUp::default(), None),
    };
    progress.erase();
    let (status, code) = match &verdict {
        Ok(_) if rest.limit.is_some() => ("optimal", ExitCode::from(LIMIT_REACHED)),
        Ok(_) => ("optimal", ExitCode::SUCCESS),
        Err(Error::Infeasible(_)) => ("infeasible", ExitCode::SUCCESS),
        Err(Error::Unbounded(_)) => ("unbounded", ExitCode::SUCCESS),
        Err(Error::LimitReached(_)) => ("limit", ExitCode::from(LIMIT_REACHED)),
        Err(error) => return Err(error.to_string()),
    };
    let explanation = Explanation::new(arguments, &model, &verdict, &deadline);
    let answer = Answer {
        arguments,
        model: &model,
        deadline: &deadline,
        status,
        verdict,
        runners_up: rest.found,
        explanation,
    };
    console::print(|output| match arguments.json {
        true => json::write(output, &answer),
        false => report::write(output, &answer),
    })?;
    if let (Ok(_), Some(warning)) = (&answer.verdict, &answer.explanation.warning) {
        console::tell("warning", warning);
    }
    if let Some(limit) = rest.limit {
        console::tell("warning", &format!("the further solutions are left out: {limit}"));
    }
    match (&arguments.proof, proof) {
        (Some(path), Some(proof)) => save(&proof, path)
            .map_err(|error| format!("cannot write {}: {error}", path.display()))?,
        (Some(_), None) => console::tell("note", &why_no_proof(&answer.verdict)),
        (None, _) => {}
    }
    Ok(code)
}

fn save(proof: &Proof, path: &Path) -> io::Result<()> {
    let text = proof_text(proof);
    if gzip::is_named(path) {
        replace_file(path, &gzip::packed(text)?)
    } else {
        replace_file(path, text)
    }
}

fn why_no_proof(verdict: &Result<Solution, Error>) -> &'static str {
    match verdict {
        Err(Error::Unbounded(_)) => {
            "no proof is written, as VIPR cannot state that a model is unbounded"
        }
        _ => "no proof is written, as a limit came first",
    }
}
