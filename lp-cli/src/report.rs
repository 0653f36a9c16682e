//! The answer for a person to read.

use std::io::{self, Write};

use lp_core::__cli::Table;
use lp_core::{Error, InvalidModel, Limit, Solution, Tableau};

use crate::answer::Answer;
use crate::console;
use crate::escape::printable;
use crate::explain::{Explanation, ROUNDING_ADVICE};
use crate::figures::Figures;

pub fn write(output: &mut dyn Write, answer: &Answer) -> io::Result<()> {
    let Answer { arguments, model, deadline, status, verdict, runners_up, explanation } = answer;
    let mut figures = Figures::default();
    for tableau in explanation.first_tableau.iter().flat_map(Tableau::steps) {
        if deadline.has_passed() {
            console::tell("warning", &format!("the rest of --steps is left out: {}", Limit::Time));
            break;
        }
        writeln!(output, "{}\n", printable(&tableau.to_string()))?;
    }
    writeln!(output, "status: {status}")?;
    match verdict {
        Ok(_) => {}
        Err(Error::LimitReached(stop)) => {
            writeln!(output, "{}", stop.limit())?;
            if let Some(bound) = stop.bound() {
                writeln!(output, "no solution can beat: {}", figures.with_decimal(&bound))?;
            }
        }
        Err(error) => writeln!(output, "{}", printable(&error.to_string()))?,
    }
    if let Some(solution) = answer.point() {
        let title =
            if solution.is_optimal() { "objective" } else { "objective (not proven optimal)" };
        writeln!(output, "{title}: {}", figures.with_decimal(&solution.objective()))?;
        if arguments.closest {
            writeln!(output, "total miss: {}", figures.with_decimal(&solution.total_miss()))?;
        }
        if arguments.tolerance.is_some() {
            writeln!(output, "violation: {}", figures.decimal(&solution.violation()))?;
        }
        for table in tables(answer, solution, &mut figures).map_err(io::Error::other)? {
            write_table(output, &table)?;
        }
        if model.variables().any(|(variable, _)| model.is_integer(variable) == Ok(true)) {
            writeln!(output, "\nThe duals are those with every integer variable held fixed.")?;
        }
    }
    for (number, solution) in (2..).zip(runners_up) {
        writeln!(
            output,
            "\nsolution {number}\nobjective: {}",
            figures.with_decimal(&solution.objective())
        )?;
        if arguments.closest {
            writeln!(output, "total miss: {}", figures.with_decimal(&solution.total_miss()))?;
        }
        let [misses, variables, _] =
            tables(answer, solution, &mut figures).map_err(io::Error::other)?;
        write_table(output, &misses)?;
        write_table(output, &variables)?;
    }
    write_explanation(output, explanation, &mut figures)?;
    if figures.has_rounded {
        writeln!(output, "\n~ marks a rounded decimal; --json prints every number exactly.")?;
    }
    Ok(())
}

fn write_explanation(
    output: &mut dyn Write,
    explanation: &Explanation,
    figures: &mut Figures,
) -> io::Result<()> {
    match explanation.depends_on_rounding {
        Some(true) => writeln!(output, "\nThe objective depends on rounding: {ROUNDING_ADVICE}.")?,
        Some(false) => writeln!(output, "\nThe objective does not depend on rounding.")?,
        None => {}
    }
    if let Some(conflict) = &explanation.conflict {
        writeln!(output, "\n{}", printable(&conflict.to_string()))?;
    }
    if let Some(direction) = &explanation.direction {
        let mut table = Table::new(["runs away", "at the rate"]);
        direction
            .iter()
            .for_each(|(name, rate)| table.push([printable(name), figures.short(rate)]));
        write_table(output, &table)?;
    }
    if let Some(sensitivity) = &explanation.sensitivity {
        let text = if figures.has_rounded {
            format!("{sensitivity:.6}\n\nThe ranges are rounded to six places.")
        } else {
            sensitivity.to_string()
        };
        writeln!(output, "\n{}", printable(&text))?;
    }
    Ok(())
}

fn tables(
    answer: &Answer,
    solution: &Solution,
    figures: &mut Figures,
) -> Result<[Table; 3], InvalidModel> {
    let mut variables = Table::new(["variable", "value"]);
    for (variable, name) in answer.model.variables() {
        let value = solution.value(variable)?;
        if answer.shows(&value) {
            variables.push([printable(&name), figures.short(&value)]);
        }
    }
    let mut constraints = Table::new(["constraint", "activity", "slack", "dual"]);
    let mut misses = Table::new(["constraint", "missed by"]);
    for (constraint, name) in answer.model.constraints() {
        let row = solution.constraint(constraint)?;
        if !row.miss().is_zero() {
            misses.push([printable(&name), figures.short(&row.miss())]);
        }
        if !answer.shows(&row.dual()) {
            continue;
        }
        let numbers = [row.activity(), row.slack(), row.dual()].map(|value| figures.short(&value));
        constraints.push([printable(&name)].into_iter().chain(numbers));
    }
    Ok([misses, variables, constraints])
}

fn write_table(output: &mut dyn Write, table: &Table) -> io::Result<()> {
    if table.has_entries() { writeln!(output, "\n{table}") } else { Ok(()) }
}
