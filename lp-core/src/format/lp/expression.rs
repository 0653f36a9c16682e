//! Sums of terms, and the numbers they are compared with.

use super::reader::Reader;
use crate::format::fault::{Fault, Parsed};
use crate::format::literal::{self, LENGTH_LIMIT, Side};
use crate::model::Term;
use crate::number::Rational;

impl<'a> Reader<'a> {
    /// Pushes the terms of a sum, which may be empty, and returns its constant.
    pub(super) fn sum(&mut self) -> Parsed<'a, Rational> {
        let start = self.draft.program.terms.len();
        let mut constant = Rational::ZERO;
        let mut sign = self.cursor.sign();
        loop {
            let place = self.cursor.rest;
            let number = self.cursor.number().map(literal::finite).transpose()?;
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
        if self.cursor.indent.is_some() && self.next_section().is_some() {
            return None;
        }
        let mut ahead = self.cursor;
        let name = ahead.name().filter(|_| !ahead.rest.starts_with(':'))?;
        self.cursor = ahead;
        Some(name)
    }

    fn add_term(&mut self, start: usize, name: &'a str, coefficient: Rational) -> Parsed<'a> {
        if (literal::is_infinity(name) || name.eq_ignore_ascii_case("nan"))
            && self.draft.find_column(name).is_none()
        {
            self.draft.warn(name, "is read as the name of a variable");
        }
        let column = self.draft.column(name);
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
        let mut ahead = self.cursor;
        let is_negative = ahead.sign() == Some(true);
        let word = ahead.number().or_else(|| ahead.name().filter(|it| literal::is_infinity(it)));
        let Some(word) = word else { return Ok(None) };
        let side = Side::parse(word)?;
        self.cursor = ahead;
        Ok(Some((if is_negative { side.negated() } else { side }, word)))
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
