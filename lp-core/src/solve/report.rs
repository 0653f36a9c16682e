//! The printed report of a solution, and the aligned tables that all reports use.

use std::fmt::{self, Debug, Display};

use super::{ConstraintValue, Solution};
use crate::number::Rational;

/// Rows of text, printed with the first column to the left and the others to the right.
pub struct Table {
    rows: Vec<Vec<String>>,
}

impl Table {
    /// A table with a header and no entries.
    pub fn new<S: ToString>(header: impl IntoIterator<Item = S>) -> Self {
        Self { rows: vec![header.into_iter().map(|title| title.to_string()).collect()] }
    }

    /// Adds a row.
    pub fn push(&mut self, cells: impl IntoIterator<Item = String>) {
        self.rows.push(cells.into_iter().collect());
    }

    /// Whether there is more than the header.
    pub fn has_entries(&self) -> bool {
        self.rows.len() > 1
    }

    /// A number as the caller's format asks: exact, or rounded if it gives a precision.
    pub(crate) fn number(value: &Rational, precision: Option<usize>) -> String {
        precision.map_or_else(|| value.to_string(), |places| format!("{value:.places$}"))
    }
}

/// Prints no line break after the last row.
impl Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // One fraction of a thousand digits must not push every other row that far.
        const WIDEST: usize = 60;
        let width = |column: usize| {
            let lengths =
                self.rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count());
            lengths.filter(|&length| length <= WIDEST).max().unwrap_or(0)
        };
        let widths: Vec<usize> = (0..self.rows[0].len()).map(width).collect();
        for (index, row) in self.rows.iter().enumerate() {
            let mut line = String::new();
            for (column, (cell, &width)) in row.iter().zip(&widths).enumerate() {
                line += &if column == 0 {
                    format!("{cell:<width$}")
                } else {
                    format!("  {cell:>width$}")
                };
            }
            write!(f, "{}{}", if index == 0 { "" } else { "\n" }, line.trim_end())?;
        }
        Ok(())
    }
}

/// What is printed of a solution, whether the solver or the compiler found it.
pub(crate) struct Report<'a> {
    pub(crate) objective: Rational,
    pub(crate) is_optimal: bool,
    pub(crate) has_integers: bool,
    pub(crate) variables: Vec<(String, Rational)>,
    pub(crate) expressions: &'a [(String, Rational)],
    pub(crate) constraints: Vec<(String, ConstraintValue)>,
}

impl Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let precision = f.precision();
        let number = |value: &Rational| Table::number(value, precision);
        let verdict = if self.is_optimal { "optimal" } else { "feasible, not proven optimal" };
        write!(f, "{verdict}: objective = {}", number(&self.objective))?;

        let values = |title: &str, named: &[(String, Rational)]| {
            let mut table = Table::new([title, "value"]);
            named.iter().for_each(|(name, value)| table.push([name.clone(), number(value)]));
            table
        };
        let dual = if self.has_integers { "dual (integers fixed)" } else { "dual" };
        let mut constraints = Table::new(["constraint", "activity", "slack", dual]);
        for (name, value) in &self.constraints {
            constraints.push([
                name.clone(),
                number(&value.activity()),
                number(&value.slack()),
                number(&value.dual()),
            ]);
        }
        [values("variable", &self.variables), values("expression", self.expressions), constraints]
            .iter()
            .filter(|table| table.has_entries())
            .try_for_each(|table| write!(f, "\n\n{table}"))
    }
}

impl Solution {
    /// The report, with further named values listed after the variables.
    pub(crate) fn write_report(
        &self,
        f: &mut fmt::Formatter<'_>,
        further: &[(String, Rational)],
    ) -> fmt::Result {
        let content = &self.found.content;
        let report = Report {
            objective: self.objective(),
            is_optimal: self.is_optimal(),
            has_integers: content.program.has_integers(),
            variables: (self.values().iter().enumerate())
                .map(|(column, value)| (content.column_name(column).into_owned(), value.clone()))
                .collect(),
            expressions: further,
            constraints: (0..content.program.rows.len())
                .map(|row| (content.row_name(row).into_owned(), self.row(row)))
                .collect(),
        };
        report.fmt(f)
    }
}

/// Prints exact fractions, or decimals when given a precision as in `{:.2}`.
impl Display for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_report(f, &[])
    }
}

impl Debug for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let values = self
            .values()
            .iter()
            .enumerate()
            .map(|(column, value)| (self.found.content.column_name(column), value));
        f.debug_struct("Solution")
            .field("objective", &self.objective())
            .field("is_optimal", &self.is_optimal())
            .field("values", &values.collect::<Vec<_>>())
            .finish()
    }
}
