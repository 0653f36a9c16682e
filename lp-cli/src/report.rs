//! The answer for a person to read.

use std::io::{self, Write};

use lp_core::__cli::Table;
use lp_core::{Certificate, Error, InvalidModel, Model, Solution, Tableau};

use crate::escape::printable;
use crate::explain::Explanation;
use crate::figures::Figures;
use crate::verdict::{Verdict, point};

pub fn write(
    output: &mut dyn Write,
    model: &Model,
    status: &str,
    verdict: &Verdict,
    explanation: &Explanation,
) -> io::Result<()> {
    let mut figures = Figures::default();
    for tableau in explanation.first_tableau.iter().flat_map(Tableau::steps) {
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
    if let Some(solution) = point(verdict) {
        let title =
            if solution.is_optimal() { "objective" } else { "objective (not proven optimal)" };
        writeln!(output, "{title}: {}", figures.with_decimal(&solution.objective()))?;
        for table in tables(model, solution, &mut figures).map_err(io::Error::other)? {
            write_table(output, &table)?;
        }
        if matches!(solution.certificate(), Certificate::IntegerPoint { .. }) {
            writeln!(output, "\nThe duals are those with every integer variable held fixed.")?;
        }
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
    model: &Model,
    solution: &Solution,
    figures: &mut Figures,
) -> Result<[Table; 2], InvalidModel> {
    let mut variables = Table::new(["variable", "value"]);
    for (variable, name) in model.variables() {
        variables.push([printable(&name), figures.short(&solution.value(variable)?)]);
    }
    let mut constraints = Table::new(["constraint", "activity", "slack", "dual"]);
    for (constraint, name) in model.constraints() {
        let row = solution.constraint(constraint)?;
        let numbers = [row.activity(), row.slack(), row.dual()].map(|value| figures.short(&value));
        constraints.push([printable(&name)].into_iter().chain(numbers));
    }
    Ok([variables, constraints])
}

fn write_table(output: &mut dyn Write, table: &Table) -> io::Result<()> {
    if table.has_entries() { writeln!(output, "\n{table}") } else { Ok(()) }
}
