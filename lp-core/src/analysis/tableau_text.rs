//! Printing a [`Tableau`] as textbooks do, with slacks in place of the rows' activities.

use std::fmt::{self, Debug, Display};

use super::{Pivot, Stage, Tableau};
use crate::engine::Status;
use crate::engine::tableau::{Pricing, Step};
use crate::model::Sense;
use crate::number::Rational;
use crate::results::Table;

impl Tableau {
    /// The tableau for printing, with the given pivot marked in place of Bland's.
    /// A pivot that does not fit it is left out.
    pub fn marked(&self, pivot: &Pivot) -> impl Display {
        Marked { tableau: self, pivot: self.check(pivot).is_ok().then(|| pivot.clone()) }
    }

    /// The status in which a variable, as printed, is at its lower bound.
    pub(super) fn zero_status(&self, variable: usize) -> Status {
        let preferred =
            if variable < self.grid.columns { Status::AtLower } else { Status::AtUpper };
        preferred.resting_within(self.content.program.bounds(variable))
    }

    /// A printed variable is `sign * (the grid's variable - origin)`.
    fn sign_and_origin(&self, variable: usize) -> (i64, Rational) {
        let status = self.zero_status(variable);
        match variable.checked_sub(self.grid.columns) {
            None => (1, Rational::ZERO),
            Some(row) => (
                if status == Status::AtUpper { -1 } else { 1 },
                status.value(&self.content.program.rows[row].bounds).clone(),
            ),
        }
    }

    fn as_printed(&self, variable: usize, value: &Rational) -> Rational {
        let (sign, origin) = self.sign_and_origin(variable);
        (value - origin) * sign
    }

    fn raw_value(&self, row: usize) -> Rational {
        self.grid.entry(row, self.grid.columns) / &self.grid.denominator
    }

    pub(super) fn basic_value(&self, row: usize) -> Rational {
        self.as_printed(self.grid.basic(row), &self.raw_value(row))
    }

    fn total_violation(&self) -> Rational {
        let violation = |row: usize| {
            Some(
                (self.raw_value(row)
                    - self
                        .content
                        .program
                        .bounds(self.grid.basic(row))
                        .toward(self.grid.violation(row))?)
                .abs(),
            )
        };
        (0..self.grid.rows).filter_map(violation).sum()
    }
}

struct Marked<'a> {
    tableau: &'a Tableau,
    pivot: Option<Pivot>,
}

/// Each row reads: its name equals its value less each entry times the change in that column.
impl Display for Marked<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (tableau, grid, content) = (self.tableau, &self.tableau.grid, &self.tableau.content);
        let precision = f.precision();
        let number = |value: &Rational| Table::number(value, precision);
        let marked =
            self.pivot.as_ref().map(|pivot| (pivot.chosen.row, pivot.chosen.entering.column));
        let cell = |text: String, row: Option<usize>, column: usize| {
            if marked == Some((row, column)) { format!("[{text}]") } else { text + " " }
        };

        let heading = |column: usize| {
            let variable = grid.nonbasic(column);
            let value = tableau.as_printed(
                variable,
                grid.basis.status[variable].value(content.program.bounds(variable)),
            );
            let name = content.name(variable);
            cell(
                if value.is_zero() {
                    name.into_owned()
                } else {
                    format!("{name}={}", number(&value))
                },
                None,
                column,
            )
        };
        let mut table = Table::new(
            [String::new()]
                .into_iter()
                .chain((0..grid.columns).map(heading))
                .chain(["|".into(), "value".into()]),
        );
        let mut push_row = |name: &str, row: usize, sign: i64, value: Rational| {
            let entries = (0..grid.columns).map(|column| {
                let entry = grid.entry(row, column) / &grid.denominator
                    * (-sign * tableau.sign_and_origin(grid.nonbasic(column)).0);
                cell(number(&entry), Some(row), column)
            });
            table.push(
                [name.to_owned()].into_iter().chain(entries).chain(["|".into(), number(&value)]),
            );
        };
        for row in 0..grid.rows {
            push_row(
                &content.name(grid.basic(row)),
                row,
                tableau.sign_and_origin(grid.basic(row)).0,
                tableau.basic_value(row),
            );
        }
        let (title, sign) = if content.program.sense == Sense::Maximize {
            ("(maximize)", -1)
        } else {
            ("(minimize)", 1)
        };
        push_row(title, grid.rows, sign, tableau.objective());
        let is_phase_one = tableau.objective_row != grid.rows;
        if is_phase_one {
            push_row("(violation)", tableau.objective_row, 1, tableau.total_violation());
        }
        writeln!(f, "{table}")?;

        let phase = if is_phase_one { 1 } else { 2 };
        match (&self.pivot, tableau.step(Pricing::Bland)) {
            (Some(pivot), _) => write!(f, "phase {phase}: {pivot}"),
            (None, Step::Unbounded(entering)) => write!(
                f,
                "unbounded: nothing stops {}",
                content.name(grid.nonbasic(entering.column))
            ),
            (None, _) if tableau.stage() == Stage::Optimal => f.write_str("optimal"),
            (None, Step::Infeasible) => f.write_str("infeasible: no column reduces the violation"),
            (None, _) => write!(f, "phase {phase}"),
        }?;
        if content.program.has_integers() { f.write_str(" (integrality ignored)") } else { Ok(()) }
    }
}

/// Prints exact fractions, or decimals when given a precision as in `{:.2}`.
impl Display for Tableau {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Marked { tableau: self, pivot: self.bland_pivot() }.fmt(f)
    }
}

impl Debug for Tableau {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
