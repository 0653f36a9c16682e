//! The printed report of a solution, and the aligned tables that all reports use.

use std::fmt::{self, Debug, Display};

use super::constraint_value::ConstraintValue;
use super::rounding;
use super::solution::Solution;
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

    pub(crate) fn headless() -> Self {
        Self { rows: Vec::new() }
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
    pub(crate) fn number(value: &dyn Display, precision: Option<usize>) -> String {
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
        let widths: Vec<usize> = (0..self.rows.first().map_or(0, Vec::len)).map(width).collect();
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

/// Which lines a report has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shown {
    All,
    /// The values, and the constraints with duals, that are not zero.
    NonZeros,
}

/// What is printed of a solution, whether the solver or the compiler found it.
pub(crate) struct Report<'a> {
    pub(crate) shown: Shown,
    pub(crate) objective: Rational,
    /// A line to follow the objective, if it is not empty.
    pub(crate) remark: String,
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
        if !self.remark.is_empty() {
            write!(f, "\n{}", self.remark)?;
        }
        let is_shown = |value: &Rational| self.shown == Shown::All || !value.is_zero();

        let values = |title: &str, named: &[(String, Rational)]| {
            let mut table = Table::new([title, "value"]);
            for (name, value) in named {
                if is_shown(value) {
                    table.push([name.clone(), number(value)]);
                }
            }
            table
        };
        let dual = if self.has_integers { "dual (integers fixed)" } else { "dual" };
        let mut constraints = Table::new(["constraint", "activity", "slack", dual]);
        let mut misses = Table::new(["soft constraint", "missed by"]);
        for (name, value) in &self.constraints {
            let miss = value.miss();
            if !miss.is_zero() {
                misses.push([name.clone(), number(&miss)]);
            }
            let dual = value.dual();
            if is_shown(&dual) {
                let (activity, slack) = (value.activity(), value.slack());
                constraints.push([name.clone(), number(&activity), number(&slack), number(&dual)]);
            }
        }
        [
            misses,
            values("variable", &self.variables),
            values("expression", self.expressions),
            constraints,
        ]
        .iter()
        .filter(|table| table.has_entries())
        .try_for_each(|table| write!(f, "\n\n{table}"))
    }
}

/// What shows, without another solve, that a solution may rest on the rounding of the data.
pub fn rounding_sign(solution: &Solution) -> Option<&'static str> {
    if solution.has_alarming_duals() {
        return Some("the duals are so large");
    }
    rounding::is_shown_by_values(&solution.found.subject, solution.point(), &solution.objective())
        .then_some("the values are so large")
}

struct NonZeros<'a>(&'a Solution);

impl Display for NonZeros<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.write_report(f, &[], Shown::NonZeros)
    }
}

impl Solution {
    /// The report without the variables that are zero, and the constraints whose dual is.
    pub fn non_zeros(&self) -> impl Display {
        NonZeros(self)
    }

    /// The user's variables, without the helpers.
    fn named_values(&self) -> Vec<(String, Rational)> {
        let (content, mut named) = (self.content(), Vec::new());
        for (column, value) in self.point()[..content.program.columns.len()].iter().enumerate() {
            named.push((content.column_name(column).into_owned(), value.clone()));
        }
        named
    }

    pub(crate) fn remark(&self) -> String {
        let violation = self.violation();
        if !violation.is_zero() {
            format!("within the tolerance, a constraint is missed by {:.1e}", violation.to_f64())
        } else if let Some(sign) = rounding_sign(self) {
            format!(
                "warning: {sign} that float rounding in the data may decide this answer; if the \
                 data are computed floats, add `tolerance 1e-9;` (1e-6 for `f32`)"
            )
        } else {
            String::new()
        }
    }

    /// The report, with further named values listed after the variables.
    pub(crate) fn write_report(
        &self,
        f: &mut fmt::Formatter<'_>,
        further: &[(String, Rational)],
        shown: Shown,
    ) -> fmt::Result {
        let content = self.content();
        let (mut remark, total_miss) = (self.remark(), self.total_miss());
        if !total_miss.is_zero() {
            let total = format!("total miss = {}", Table::number(&total_miss, f.precision()));
            remark = if remark.is_empty() { total } else { format!("{total}\n{remark}") };
        }
        let report = Report {
            shown,
            objective: self.objective(),
            remark,
            is_optimal: self.is_optimal(),
            has_integers: self.program().has_integers(),
            variables: self.named_values(),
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
        self.write_report(f, &[], Shown::All)
    }
}

impl Debug for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solution")
            .field("objective", &self.objective())
            .field("is_optimal", &self.is_optimal())
            .field("values", &self.named_values())
            .finish()
    }
}
