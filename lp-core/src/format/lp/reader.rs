//! The grammar of an LP file.

use std::cmp::Ordering;
use std::mem::take;

use super::cursor::Cursor;
use super::section::Section;
use crate::format::draft::Draft;
use crate::format::fault::{Fault, Parsed};
use crate::format::literal::{self, Side};
use crate::format::name_table::NameTable;
use crate::model::{Bounds, Relation, Sense};
use crate::number::Rational;

pub(super) struct Reader<'a> {
    pub(super) cursor: Cursor<'a>,
    pub(super) draft: Draft<'a>,
    /// Where each column's latest term is, to add up a repeated variable.
    pub(super) last_terms: Vec<usize>,
    section: Option<Section>,
    /// How far the current section's keyword is indented.
    margin: usize,
    labels: Vec<Option<&'a str>>,
    binaries: Vec<(usize, &'a str)>,
}

pub(in crate::format) fn read(text: &str) -> Parsed<'_, Draft<'_>> {
    let mut reader = Reader {
        cursor: Cursor::new(text),
        draft: Draft::default(),
        last_terms: Vec::new(),
        section: None,
        margin: 0,
        labels: Vec::new(),
        binaries: Vec::new(),
    };
    while reader.section != Some(Section::End) {
        reader.statement()?;
    }
    Ok(reader.finish())
}

impl<'a> Reader<'a> {
    fn statement(&mut self) -> Parsed<'a> {
        if let Some((section, after)) = self.next_section() {
            return self.begin(section, after);
        }
        match self.section {
            _ if self.cursor.is_at_end() => Err(self.cursor.unexpected("`End`")),
            Some(Section::Constraints) => self.constraint(),
            Some(Section::Bounds) => self.bound(),
            Some(Section::Integers) => self.integer(false),
            Some(Section::Binaries) => self.integer(true),
            Some(Section::Unsupported(what)) => Err(Fault::unsupported(self.cursor.rest, what)),
            Some(_) => Err(self.cursor.unexpected("`+`, `-` or `Subject To`")),
            None => Err(self.cursor.unexpected("`Minimize` or `Maximize`")),
        }
    }

    /// The section that begins here, and what follows its keyword.
    ///
    /// No word is reserved, so a keyword is a name wherever it is used like one.
    pub(super) fn next_section(&self) -> Option<(Section, Cursor<'a>)> {
        let mut after = self.cursor;
        let section = Section::take(&mut after)?;
        let Some(current) = self.section else { return Some((section, after)) };
        let mut word_end = self.cursor;
        let word = word_end.name()?;
        if word_end.rest.len() > after.rest.len() {
            return Some((section, after));
        }
        let is_variable = self.draft.find_column(word).is_some();
        let is_expected =
            matches!((current, section), (Section::Objective(_), Section::Constraints));
        let is_used_as_name = after.is_on_same_line()
            && (after.rest.starts_with([':', '<', '>', '='])
                || after.rest.starts_with(['+', '-']) && !is_expected
                || current == Section::Bounds && { after }.take_word("free"));
        let is_name = is_used_as_name
            || match section {
                Section::End => is_variable && !after.is_at_end(),
                Section::Objective(_) if is_variable => true,
                Section::Constraints if is_variable && !is_expected => true,
                _ => is_variable && self.cursor.indent.is_none_or(|indent| indent > self.margin),
            };
        (!is_name).then_some((section, after))
    }

    fn begin(&mut self, section: Section, after: Cursor<'a>) -> Parsed<'a> {
        self.margin = self.cursor.indent.unwrap_or(self.margin);
        let keyword = self.cursor.name().unwrap_or(self.cursor.rest);
        let is_in_list = matches!(self.section, Some(Section::Integers | Section::Binaries));
        if is_in_list && section != Section::End && self.draft.find_column(keyword).is_some() {
            self.draft.warn(keyword, "is read as a keyword; indent it if it is the variable");
        }
        self.cursor = after;
        let previous = self.section.replace(section);
        match section {
            Section::Objective(_) if previous.is_some() => {
                Err(Fault::about(keyword, "must come first, and only once"))
            }
            Section::Objective(sense) => self.objective(sense),
            Section::Constraints => {
                self.cursor.take(":");
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn objective(&mut self, sense: Sense) -> Parsed<'a> {
        let place = self.cursor.rest;
        if self.cursor.take(":") && place.lines().any(|line| line.trim_end().ends_with(';')) {
            return Err(Fault::new(place, "this is lp_solve's LP format; only CPLEX's is read"));
        }
        if place.get(..15).is_some_and(|word| word.eq_ignore_ascii_case("multi-objective")) {
            return Err(Fault::unsupported(place, "multiple objectives"));
        }
        if self.next_section().is_none() {
            self.cursor.label();
        }
        self.draft.program.constant = self.sum()?;
        let program = &mut self.draft.program;
        program.sense = sense;
        for term in program.terms.drain(..) {
            program.columns[term.column].cost = term.coefficient;
        }
        let mut comments = self.cursor.skipped.lines().map(str::trim_ascii);
        if let Some(comment) = comments.find(|line| line.starts_with("\\* constant term")) {
            self.draft.warn(comment, "is only a comment: the objective is read without it");
        }
        Ok(())
    }

    fn constraint(&mut self) -> Parsed<'a> {
        let label = self.cursor.label();
        let start = self.cursor;
        let mut left = self.left_side()?;
        // In `0 >= 1` the number on the left is the whole sum.
        if left.is_some() && self.is_at_lone_number() {
            (self.cursor, left) = (start, None);
        }
        let constant = self.sum()?;
        let right = self.right_side(left.as_ref())?;
        if left.is_none() && right.is_none() {
            return Err(self.cursor.unexpected("`+`, `-`, `<=`, `>=` or `=`"));
        }
        let relation = match (&left, &right) {
            (Some((relation, ..)), None) | (None, Some((relation, ..))) => *relation,
            _ => Relation::Between,
        };
        let mut bounds = Bounds::FREE;
        for (relation, side, place) in left.into_iter().chain(right) {
            side.bound(relation, &mut bounds, place)?;
        }
        if !constant.is_zero() {
            bounds.lower.iter_mut().chain(&mut bounds.upper).for_each(|side| *side -= &constant);
        }
        self.draft.program.finish_row(relation, bounds, 0);
        self.labels.push(label);
        // Otherwise the `y` of `x <= 2 y` would become part of the next constraint.
        if self.cursor.is_on_same_line()
            && { self.cursor }.label().is_none()
            && self.next_section().is_none()
        {
            return Err(self
                .cursor
                .unexpected("a new line after the right-hand side's one number"));
        }
        Ok(())
    }

    fn is_at_lone_number(&self) -> bool {
        let mut ahead = self.cursor;
        ahead.sign();
        ahead.number().is_some() && !ahead.is_on_same_line()
    }

    /// Takes a beginning such as `5 <=`, and returns it as seen from the variables.
    fn left_side(&mut self) -> Parsed<'a, Option<Comparison<'a>>> {
        let start = self.cursor;
        if let Some((side, place)) = self.side()?
            && let Some(relation) = self.cursor.relation()
            // A variable may be called `inf`.
            && !(literal::is_infinity(place) && self.is_at_lone_number())
        {
            let mirrored = match relation {
                Relation::AtMost => Relation::AtLeast,
                Relation::AtLeast => Relation::AtMost,
                _ => relation,
            };
            return Ok(Some((mirrored, side, place)));
        }
        self.cursor = start;
        Ok(None)
    }

    /// Takes an ending such as `<= 5`.
    fn right_side(&mut self, left: Option<&Comparison<'a>>) -> Parsed<'a, Option<Comparison<'a>>> {
        let sign = self.cursor.rest;
        let Some(relation) = self.cursor.relation() else { return Ok(None) };
        if left.is_some_and(|&(other, ..)| {
            other == relation || [other, relation].contains(&Relation::Equal)
        }) {
            return Err(Fault::new(sign, "two comparisons must both be `<=` or both be `>=`"));
        }
        match self.side()? {
            Some((side, place)) => Ok(Some((relation, side, place))),
            None => Err(self.cursor.unexpected("a number as the right-hand side")),
        }
    }

    fn bound(&mut self) -> Parsed<'a> {
        let left = self.left_side()?;
        let (column, name) = self.listed_variable()?;
        if left.is_none() && self.cursor.take_word("free") {
            self.draft.bound(column, Relation::AtLeast, Side::Infinite(Ordering::Less), name)?;
            return self.draft.bound(
                column,
                Relation::AtMost,
                Side::Infinite(Ordering::Greater),
                name,
            );
        }
        let right = self.right_side(left.as_ref())?;
        if left.is_none() && right.is_none() {
            return Err(self.cursor.unexpected("`<=`, `>=`, `=` or `free` in a bound"));
        }
        let mut comparisons = left.into_iter().chain(right);
        comparisons
            .try_for_each(|(relation, side, _)| self.draft.bound(column, relation, side, name))
    }

    fn integer(&mut self, is_binary: bool) -> Parsed<'a> {
        let (column, name) = self.listed_variable()?;
        self.draft.program.columns[column].integer = true;
        if is_binary {
            self.binaries.push((column, name));
        }
        Ok(())
    }

    /// A variable outside the objective and the constraints, where a new one may be a typing slip.
    fn listed_variable(&mut self) -> Parsed<'a, (usize, &'a str)> {
        let name = self.variable().ok_or_else(|| self.cursor.unexpected("a variable"))?;
        if self.draft.find_column(name).is_none() {
            self.draft.warn(name, "occurs in neither the objective nor a constraint");
        }
        Ok((self.draft.column(name), name))
    }

    fn finish(mut self) -> Draft<'a> {
        if let Some(word) = self.cursor.rest.split_ascii_whitespace().next() {
            self.draft.warn(word, "and all else after `End` is left out");
        }
        for (_, place) in self.draft.below_default() {
            let predicate = "has a negative upper bound but keeps its lower bound of 0; \
                             write `-inf <=` before it to remove that";
            self.draft.warn(place, predicate);
        }
        for (column, name) in take(&mut self.binaries) {
            let Bounds { lower, upper } = &mut self.draft.program.columns[column].bounds;
            let is_wider = lower.as_ref().is_some_and(|it| *it < 0)
                || upper.as_ref().is_some_and(|it| *it > 1);
            *lower = lower.take().max(Some(Rational::ZERO));
            *upper = Some(upper.take().map_or(Rational::ONE, |upper| upper.min(Rational::ONE)));
            if is_wider {
                self.draft.warn(name, "is binary, so its wider bounds are cut to 0 and 1");
            }
        }
        self.name_rows();
        self.draft
    }

    /// Rows are looked up by name, so a label that is taken gets the row's number appended.
    fn name_rows(&mut self) {
        let mut first_rows = NameTable::default();
        for (row, label) in self.labels.iter().enumerate().rev() {
            first_rows.extend(label.map(|label| (label, row)));
        }
        let has_numbered = first_rows.keys().any(|label: &&str| label.contains('#'));
        for (row, &label) in self.labels.iter().enumerate() {
            match label {
                Some(label) if first_rows[label] == row => self.draft.names.rows.push(label, None),
                None if !has_numbered => self.draft.names.rows.push("", None),
                _ => {
                    let mut name = format!("{}#{}", label.unwrap_or_default(), row + 1);
                    while first_rows.contains_key(name.as_str()) {
                        name.push('\'');
                    }
                    if let Some(label) = label {
                        self.draft
                            .warn(label, "labels an earlier row too, so this one is numbered");
                    }
                    self.draft.names.rows.push(name, None);
                }
            }
        }
    }
}

/// One end of a constraint or a bound, and where its number stands.
type Comparison<'a> = (Relation, Side, &'a str);
