//! Sums of terms, and the numbers they are compared with.

use super::algebra::{find_algebra, is_plain};
use super::cursor::Cursor;
use super::outline::Outline;
use super::section::Section;
use crate::format::draft::Draft;
use crate::format::fault::{Fault, Parsed};
use crate::format::literal::{self, LENGTH_LIMIT, Side};
use crate::format::name_table::NameSet;
use crate::model::Term;
use crate::number::Rational;

pub(in crate::format) const PIECEWISE_TERM: &str = "__pwl(";

/// Reads the parts of statements into a draft.
pub(super) struct Scanner<'a> {
    pub(super) cursor: Cursor<'a>,
    pub(super) draft: Draft<'a>,
    pub(super) outline: Outline,
    /// Where each column's latest term is, to add up a repeated variable.
    last_terms: Vec<usize>,
    /// The first use of each variable whose name holds more than letters and digits.
    punctuated: Vec<&'a str>,
    /// The words that are one name each, though they hold operators.
    compound_names: NameSet<'a>,
    /// The variables of the terms `__pwl(x)`, by which Gurobi announces a piecewise cost.
    pub(super) announced_costs: Vec<&'a str>,
    /// Whether a sum had a name or a number with no blank between it and its neighbour.
    pub(super) has_compounds: bool,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(cursor: Cursor<'a>, compound_names: NameSet<'a>) -> Self {
        Self {
            cursor,
            draft: Draft::default(),
            outline: Outline::default(),
            last_terms: Vec::new(),
            punctuated: Vec::new(),
            compound_names,
            announced_costs: Vec::new(),
            has_compounds: false,
        }
    }

    pub(super) fn next_section(&self) -> Option<(Section, Cursor<'a>)> {
        let section = self.outline.next_section(self.cursor, &self.draft);
        section.filter(|_| self.compound_name().is_none())
    }

    /// The next word, if it is a name that holds operators.
    #[inline]
    pub(super) fn compound_name(&self) -> Option<&'a str> {
        if self.compound_names.is_empty() || self.cursor.skipped.is_empty() {
            return None;
        }
        Some(self.cursor.peek_word()).filter(|word| self.compound_names.contains(word))
    }

    /// Takes a run of signs, but not the one that a name such as `-x` begins with.
    fn sign(&mut self) -> Option<bool> {
        let mut is_negative = None;
        while self.compound_name().is_none()
            && let Some(is_minus) = self.cursor.one_sign()
        {
            is_negative = Some(is_negative.unwrap_or(false) ^ is_minus);
        }
        is_negative
    }

    fn coefficient(&mut self) -> Parsed<'a, Option<Rational>> {
        if self.compound_name().is_some() {
            return Ok(None);
        }
        let Some(word) = self.cursor.number() else { return Ok(None) };
        self.has_compounds |= self.cursor.touches_last();
        self.draft.number(word).map(Some)
    }

    /// Pushes the terms of a sum, which may be empty, and returns its constant.
    pub(super) fn sum(&mut self) -> Parsed<'a, Rational> {
        let start = self.draft.program.terms.len();
        let mut constant = Rational::ZERO;
        let mut sign = self.sign();
        loop {
            let place = self.cursor.rest;
            let number = self.coefficient()?;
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
            sign = self.sign();
            if sign.is_none() {
                return Ok(constant);
            }
        }
    }

    /// Takes a name, unless it begins a section or the next constraint.
    pub(super) fn variable(&mut self) -> Option<&'a str> {
        if let Some(name) = self.compound_name() {
            self.cursor.take(name);
            return Some(name);
        }
        if self.cursor.indent.is_some() && self.outline.interrupts(self.cursor, &self.draft) {
            return None;
        }
        let mut ahead = self.cursor;
        let name = ahead.name().filter(|_| !ahead.rest.starts_with(':'))?;
        self.has_compounds |= self.cursor.touches_last() || ahead.touches_last();
        self.cursor = ahead;
        Some(name)
    }

    fn add_term(&mut self, start: usize, name: &'a str, coefficient: Rational) -> Parsed<'a> {
        if let Some(variable) =
            name.strip_prefix(PIECEWISE_TERM).and_then(|rest| rest.strip_suffix(')'))
        {
            if coefficient != 1 || !matches!(self.outline.section, Some(Section::Objective(_))) {
                return Err(Fault::about(
                    name,
                    "stands for a piecewise cost, so it can only be added to the objective as it is",
                ));
            }
            self.draft.column(variable);
            self.announced_costs.push(variable);
            return Ok(());
        }
        let count = self.draft.program.columns.len();
        let column = self.draft.column(name);
        if column == count {
            if literal::is_infinity(name) || name.eq_ignore_ascii_case("nan") {
                self.draft.warn(name, "is read as the name of a variable");
            } else if !is_plain(name) && !self.compound_names.contains(name) {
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
