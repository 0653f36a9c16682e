//! The answer for a person to read.

use std::io::{self, Write};

use lp_core::{Certificate, Error, InvalidModel, Model, Solution};

use crate::figures::Figures;
use crate::solve::{Verdict, point};

pub fn write(
    output: &mut dyn Write,
    model: &Model,
    status: &str,
    verdict: &Verdict,
) -> io::Result<()> {
    let mut figures = Figures::default();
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
    if figures.has_rounded {
        writeln!(output, "\n~ marks a rounded decimal; --json prints every number exactly.")?;
    }
    Ok(())
}

/// Lines of cells, the first being the header.
type Table = Vec<Vec<String>>;

fn tables(
    model: &Model,
    solution: &Solution,
    figures: &mut Figures,
) -> Result<[Table; 2], InvalidModel> {
    let header = |titles: &[&str]| vec![titles.iter().map(ToString::to_string).collect()];
    let mut variables: Table = header(&["variable", "value"]);
    for (variable, name) in model.variables() {
        variables.push(vec![printable(&name), figures.short(&solution.value(variable)?)]);
    }
    let mut constraints: Table = header(&["constraint", "activity", "slack", "dual"]);
    for (constraint, name) in model.constraints() {
        let row = solution.constraint(constraint)?;
        let numbers = [row.activity(), row.slack(), row.dual()].map(|value| figures.short(&value));
        constraints.push([printable(&name)].into_iter().chain(numbers).collect());
    }
    Ok([variables, constraints])
}

fn write_table(output: &mut dyn Write, table: &Table) -> io::Result<()> {
    const WIDEST: usize = 60;
    if table.len() == 1 {
        return Ok(());
    }
    let width = |column: usize| {
        let lengths = table.iter().map(|line| line[column].chars().count());
        lengths.filter(|&length| length <= WIDEST).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..table[0].len()).map(width).collect();
    for line in table {
        write!(output, "\n{:<1$}", line[0], widths[0])?;
        for (cell, &width) in line.iter().zip(&widths).skip(1) {
            write!(output, "  {cell:>width$}")?;
        }
    }
    writeln!(output)
}

/// A name from a file must not steer the terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}
