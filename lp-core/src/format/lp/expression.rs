//! Sums of terms, and the numbers they are compared with.

use super::algebra::{find_algebra, is_plain};
use super::cursor::Cursor;
use super::outline::Outline;
use super::section::Section;
use crate::format::draft::Draft;
use crate::format::fault::{Fault, Parsed};
use crate::format::literal::{self, LENGTH_LIMIT, Side};
use crate::model::Term;
use crate::number::Rational;

/// Reads the parts of statements into a draft.
pub(super) struct Scanner<'a> {
    pub(super) cursor: Cursor<'a>,
    pub(super) draft: Draft<'a>,
    pub(super) outline: Outline,
    /// Where each column's latest term is, to add up a repeated variable.
    last_terms: Vec<usize>,
    /// The first use of each variable whose name holds more than letters and digits.
    punctuated: Vec<&'a str>,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self {
            cursor: Cursor::new(text),
            draft: Draft::default(),
            outline: Outline::default(),
            last_terms: Vec::new(),
            punctuated: Vec::new(),
        }
    }

    pub(super) fn next_section(&self) -> Option<(Section, Cursor<'a>)> {
        self.outline.next_section(self.cursor, &self.draft)
    }

    /// Pushes the terms of a sum, which may be empty, and returns its constant.
    pub(super) fn sum(&mut self) -> Parsed<'a, Rational> {
        let start = self.draft.program.terms.len();
        let mut constant = Rational::ZERO;
        let mut sign = self.cursor.sign();
        loop {
            let place = self.cursor.rest;
            let number = self.cursor.number().map(|word| self.draft.number(word)).transpose()?;
            let has_times = number.is_some() && self.cursor.take("*");
            let name = self.variable();
            if name.is_none() && (number.is_none() || has_times) {
                return match sign.is_none() && !has_times {
                    true => Ok(constant),
                    false => Err(self.cursor.unexpected("a number or a variable")),
                };
            }
            let size = number.unwrap_or(Rational::ONE);
            let value = if sign == Some(true) { -size } else { size };
            match name {
                Some(name) => self.add_term(start, name, value)?,
                None => add(&mut constant, value, place)?,
            }
            sign = self.cursor.sign();
            if sign.is_none() {
                return Ok(constant);
            }
        }
    }

    /// Takes a name, unless it begins a section or the next constraint.
    pub(super) fn variable(&mut self) -> Option<&'a str> {
        if self.cursor.indent.is_some() && self.outline.interrupts(self.cursor, &self.draft) {
            return None;
        }
        let mut ahead = self.cursor;
        let name = ahead.name().filter(|_| !ahead.rest.starts_with(':'))?;
        self.cursor = ahead;
        Some(name)
    }

    fn add_term(&mut self, start: usize, name: &'a str, coefficient: Rational) -> Parsed<'a> {
        let count = self.draft.program.columns.len();
        let column = self.draft.column(name);
        if column == count {
            if literal::is_infinity(name) || name.eq_ignore_ascii_case("nan") {
                self.draft.warn(name, "is read as the name of a variable");
            } else if !is_plain(name) {
                self.punctuated.push(name);
            }
        }
        self.last_terms.resize(self.draft.program.columns.len(), 0);
        let (terms, last) = (&mut self.draft.program.terms, &mut self.last_terms[column]);
        match terms.get_mut(*last).filter(|term| *last >= start && term.column == column) {
            Some(term) => return add(&mut term.coefficient, coefficient, name),
            None => *last = terms.len(),
        }
        terms.push(Term { column, coefficient });
        Ok(())
    }

    /// Takes a signed number or infinity, if one is next, and returns it with its place.
    pub(super) fn side(&mut self) -> Parsed<'a, Option<(Side, &'a str)>> {
        let Some((is_negative, word)) = self.cursor.side() else { return Ok(None) };
        let side = self.draft.side(word)?;
        Ok(Some((if is_negative { side.negated() } else { side }, word)))
    }

    /// Needs every variable of the file to be known.
    pub(super) fn point_out_algebra(&mut self) {
        let is_variable = |name: &str| self.draft.find_column(name).is_some();
        for index in find_algebra(&self.punctuated, &is_variable) {
            let predicate = "looks like algebra, but is read as the name of one variable; \
                             a term is a number and then a name, as in `1/2 x`";
            self.draft.warn(self.punctuated[index], predicate);
        }
    }
}

/// Fractions with ever new denominators would make the sum, and the time it takes, grow freely.
fn add<'a>(sum: &mut Rational, value: Rational, place: &'a str) -> Parsed<'a> {
    *sum += value;
    // Room for the longest literal with the lowest exponent, at under four bits a digit.
    if sum.as_small().is_none() && sum.as_big().denom().bits() > 8 * LENGTH_LIMIT as u64 {
        return Err(Fault::new(place, "repeated terms add up to a fraction that is too long"));
    }
    Ok(())
}
