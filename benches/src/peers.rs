//! Handing a model to microlp, HiGHS and QSopt_ex.

use std::path::Path;
use std::process::{Command, Stdio};

use inline_lp::{Model, Rational};
use microlp::{ComparisonOp, OptimizationDirection, Problem};

use crate::Fallible;
use crate::spec::Verdict;

/// A model that minimises, without its objective's constant.
pub fn to_microlp(model: &Model) -> Fallible<Problem> {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let mut variables = Vec::new();
    for (variable, _) in model.variables() {
        let ((lower, upper), cost) = (model.bounds(variable)?, model.cost(variable)?.to_f64());
        let (lower, upper) = (
            lower.map_or(f64::NEG_INFINITY, |end| end.to_f64()),
            upper.map_or(f64::INFINITY, |end| end.to_f64()),
        );
        variables.push(match model.is_integer(variable)? {
            true if (lower, upper) == (0.0, 1.0) => problem.add_binary_var(cost),
            true => problem.add_integer_var(cost, (lower as i32, upper as i32)),
            false => problem.add_var(cost, (lower, upper)),
        });
    }
    for (constraint, _) in model.constraints() {
        let terms: Vec<_> = model
            .terms(constraint)?
            .iter()
            .map(|(variable, coefficient)| (variables[variable.index()], coefficient.to_f64()))
            .collect();
        let sides = match model.range(constraint)? {
            (lower, upper) if lower == upper => {
                [(ComparisonOp::Eq, lower), (ComparisonOp::Eq, None)]
            }
            (lower, upper) => [(ComparisonOp::Ge, lower), (ComparisonOp::Le, upper)],
        };
        for (relation, side) in sides {
            side.iter().for_each(|side| {
                problem.add_constraint(terms.iter().copied(), relation, side.to_f64())
            });
        }
    }
    Ok(problem)
}

/// The objective, if microlp proves it optimal.
pub fn microlp_optimum(problem: &Problem) -> Option<f64> {
    let outcome = problem.solve().ok().filter(|outcome| outcome.is_optimal())?;
    Some(outcome.solution()?.objective())
}

/// The seconds that HiGHS takes to read and solve a file on one thread, and its objective.
pub fn highs(path: &Path) -> Fallible<(f64, f64)> {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("highs.py");
    let output = Command::new("python3").arg(script).arg(path).stderr(Stdio::inherit()).output()?;
    let text = String::from_utf8(output.stdout)?;
    let (seconds, objective) =
        text.trim().split_once(' ').ok_or("HiGHS gave no answer; is `highspy` installed?")?;
    Ok((seconds.parse()?, objective.parse()?))
}

/// QSopt_ex on a file, set to write its solution beside it.
pub fn qsopt_ex(path: &Path) -> Command {
    let mut command = Command::new("esolver");
    command
        .arg("-O")
        .arg(path.with_extension("sol"))
        .arg(path)
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    command
}

/// Takes the verdict that [`qsopt_ex`] has written, if it reached one.
pub fn qsopt_ex_verdict(path: &Path) -> Option<Verdict> {
    let text = std::fs::read_to_string(path.with_extension("sol")).ok()?;
    std::fs::remove_file(path.with_extension("sol")).ok()?;
    match text.lines().next()?.rsplit(' ').next()? {
        "OPTIMAL" => text
            .lines()
            .find_map(|line| line.trim().strip_prefix("Value = ")?.parse::<Rational>().ok())
            .map(Verdict::Optimal),
        "INFEASIBLE" => Some(Verdict::Infeasible),
        "UNBOUNDED" => Some(Verdict::Unbounded),
        _ => None,
    }
}
