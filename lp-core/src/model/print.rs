//! A model as algebra, in the notation of `lp!`.

use std::fmt::{self, Debug, Display};

use super::{Bounds, Column, Content, Model, Relation, Sense};
use crate::number::Rational;

/// A number of a model, printed exactly: as a decimal where it has one, since most data does.
pub(crate) struct Figure<'a>(pub(crate) &'a Rational);

impl Display for Figure<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_PLACES: usize = 40;
        match self.0.decimal_places() {
            Some(places @ 1..=MOST_PLACES) => write!(f, "{:.places$}", self.0),
            _ => write!(f, "{}", self.0),
        }
    }
}

/// One row of a model without its label: `3 x + 2 y <= 18`.
pub(crate) struct Algebra<'a> {
    pub(crate) content: &'a Content,
    pub(crate) row: usize,
}

impl Display for Algebra<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bounds = &self.content.program.rows[self.row].bounds;
        if let (Some(lower), Some(upper)) = (&bounds.lower, &bounds.upper)
            && lower != upper
        {
            write!(f, "{} <= ", Figure(lower))?;
        }
        let terms = self
            .content
            .program
            .row_terms(self.row)
            .iter()
            .map(|term| (term.column, &term.coefficient));
        self.content.write_sum(f, terms, &Rational::ZERO)?;
        match (&bounds.lower, &bounds.upper) {
            (Some(lower), Some(upper)) if lower == upper => write!(f, " == {}", Figure(upper)),
            (_, Some(upper)) => write!(f, " <= {}", Figure(upper)),
            (Some(lower), None) => write!(f, " >= {}", Figure(lower)),
            (None, None) if self.content.program.rows[self.row].relation == Relation::AtLeast => {
                f.write_str(" >= -inf")
            }
            (None, None) => f.write_str(" <= inf"),
        }
    }
}

impl Content {
    /// A row's label or, if it has none and is short, its algebra.
    pub(crate) fn row_label_or_algebra(&self, row: usize) -> String {
        const MOST_TERMS: usize = 5;
        match self.names().rows.get(row) {
            None if self.program.row_terms(row).len() <= MOST_TERMS => {
                Algebra { content: self, row }.to_string()
            }
            _ => self.row_name(row).into_owned(),
        }
    }

    fn write_sum<'a>(
        &self,
        f: &mut fmt::Formatter<'_>,
        terms: impl Iterator<Item = (usize, &'a Rational)>,
        constant: &Rational,
    ) -> fmt::Result {
        let mut is_first = true;
        for (column, coefficient) in terms.filter(|(_, coefficient)| !coefficient.is_zero()) {
            f.write_str(sign(coefficient, is_first))?;
            if coefficient.abs() != 1 {
                write!(f, "{} ", Figure(&coefficient.abs()))?;
            }
            f.write_str(&self.column_name(column))?;
            is_first = false;
        }
        if is_first || !constant.is_zero() {
            write!(f, "{}{}", sign(constant, is_first), Figure(&constant.abs()))?;
        }
        Ok(())
    }

    fn write_declaration(
        &self,
        f: &mut fmt::Formatter<'_>,
        index: usize,
        column: &Column,
    ) -> fmt::Result {
        write!(f, "var {}", self.column_name(index))?;
        let Bounds { lower, upper } = &column.bounds;
        match (column.integer, lower, upper) {
            (true, Some(lower), Some(upper)) if *lower == 0 && *upper == 1 => {
                return writeln!(f, ": binary;");
            }
            (false, None, None) => return writeln!(f, ": free;"),
            (true, ..) => f.write_str(": integer")?,
            (false, ..) => {}
        }
        if column.bounds != Bounds::NON_NEGATIVE {
            f.write_str(" in ")?;
            lower.iter().try_for_each(|lower| write!(f, "{}", Figure(lower)))?;
            f.write_str("..")?;
            upper.iter().try_for_each(|upper| write!(f, "={}", Figure(upper)))?;
        }
        writeln!(f, ";")
    }
}

fn sign(value: &Rational, is_first: bool) -> &'static str {
    match (value.is_negative(), is_first) {
        (true, true) => "-",
        (false, true) => "",
        (true, false) => " - ",
        (false, false) => " + ",
    }
}

/// Prints the algebra. Variables are declared only if one is more than just `>= 0`.
impl Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (content, program) = (&*self.content, &self.content.program);
        if let Some(fault) = &content.fault {
            writeln!(f, "// {fault}")?;
        }
        if program
            .columns
            .iter()
            .any(|column| column.integer || column.bounds != Bounds::NON_NEGATIVE)
        {
            for (index, column) in program.columns.iter().enumerate() {
                content.write_declaration(f, index, column)?;
            }
        }
        f.write_str(match program.sense {
            Sense::Minimize => "minimize ",
            Sense::Maximize => "maximize ",
        })?;
        content.write_sum(
            f,
            program.columns.iter().map(|column| &column.cost).enumerate(),
            &program.constant,
        )?;
        f.write_str(if program.rows.is_empty() { ";" } else { ";\nsubject to" })?;
        for row in 0..program.rows.len() {
            f.write_str("\n    ")?;
            content.names().rows.get(row).iter().try_for_each(|label| write!(f, "{label}: "))?;
            write!(f, "{};", Algebra { content, row })?;
        }
        Ok(())
    }
}

impl Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
