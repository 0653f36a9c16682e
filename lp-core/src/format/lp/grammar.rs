//! The grammar of an LP file.

use std::cmp::Ordering;
use std::mem::take;

use super::cursor::Cursor;
use super::expression::Scanner;
use super::hint::refuse_lp_solve;
use super::labels;
use super::section::Section;
use crate::format::constructs::{Arrow, IndicatorRow};
use crate::format::draft::Draft;
use crate::format::fault::{Fault, Parsed};
use crate::format::literal::{self, Side};
use crate::format::name_table::NameSet;
use crate::model::{Bounds, Relation};
use crate::number::Rational;

pub(super) struct Reader<'a> {
    scanner: Scanner<'a>,
    labels: Vec<Option<&'a str>>,
    binaries: Vec<(usize, &'a str)>,
    /// The variables that were first met in a bound or a list.
    only_listed: Vec<&'a str>,
    /// Whether Gurobi or SCIP wrote the file.
    is_from_tool: bool,
}

impl<'a> Reader<'a> {
    pub(super) fn new(start: Cursor<'a>, compound_names: NameSet<'a>, is_from_tool: bool) -> Self {
        let scanner = Scanner::new(start, compound_names);
        Self {
            scanner,
            labels: Vec::new(),
            binaries: Vec::new(),
            only_listed: Vec::new(),
            is_from_tool,
        }
    }

    /// Also tells whether a sum had words such as `x-1`, which may have been meant as names.
    pub(super) fn read(mut self) -> (Parsed<'a, Draft<'a>>, bool) {
        while self.scanner.outline.section != Some(Section::End) {
            if let Err(fault) = self.statement() {
                return (Err(fault), self.scanner.has_compounds);
            }
        }
        let has_compounds = self.scanner.has_compounds;
        (self.finish(), has_compounds)
    }

    fn statement(&mut self) -> Parsed<'a> {
        // These statements are unmistakable, so their labels may be spelt like keywords.
        let construct = match self.scanner.outline.section {
            Some(Section::OrderedSets) => self.scanner.ordered_set(),
            Some(Section::GeneralConstraints) => self.scanner.general_constraint(),
            Some(Section::PiecewiseCosts) => self.scanner.piecewise_cost(),
            Some(Section::PiecewiseConstraints) => self.scanner.piecewise_constraint(),
            _ => None,
        };
        if let Some(outcome) = construct {
            return outcome;
        }
        if let Some((section, after)) = self.scanner.next_section() {
            return self.begin(section, after);
        }
        match self.scanner.outline.section {
            _ if self.scanner.cursor.is_at_end() => {
                let cause =
                    "the file ends without `End`: add that line, unless the file is cut short";
                Err(Fault::new(self.scanner.cursor.skipped, cause))
            }
            Some(Section::Constraints) => self.constraint(),
            Some(Section::Bounds) => self.bound(),
            Some(Section::Integers) => self.integer(false),
            Some(Section::Binaries) => self.integer(true),
            Some(section @ (Section::SemiContinuous | Section::SemiIntegers)) => {
                self.semi_continuous(section == Section::SemiIntegers)
            }
            Some(Section::OrderedSets) => {
                Err(self.scanner.cursor.unexpected("an SOS, as in `s: S1 :: x:1 y:2`"))
            }
            Some(Section::GeneralConstraints) => Err(self
                .scanner
                .cursor
                .unexpected("a general constraint, as in `g: r = MAX ( x , y )`")),
            Some(Section::PiecewiseCosts) => {
                Err(self.scanner.cursor.unexpected("a piecewise cost, as in `x: (0, 0) (2, 6)`"))
            }
            Some(Section::PiecewiseConstraints) => Err(self
                .scanner
                .cursor
                .unexpected("a piecewise constraint, as in `g: y = x 0.5 (2, 1) 3`")),
            Some(_) if { self.scanner.cursor }.relation().is_some() => {
                let cause = "the objective holds no comparison: name it with a colon, as in \
                             `z: 3 x`, and put `Subject To` before the constraints";
                Err(Fault::new(self.scanner.cursor.rest, cause))
            }
            Some(_) => Err(self.scanner.cursor.unexpected("`+`, `-` or `Subject To`")),
            None => Err(self.scanner.cursor.unexpected("`Minimize` or `Maximize`")),
        }
    }

    fn begin(&mut self, section: Section, after: Cursor<'a>) -> Parsed<'a> {
        let (start, previous) = (self.scanner.cursor, self.scanner.outline.section);
        let keyword = self.scanner.cursor.name().unwrap_or(self.scanner.cursor.rest);
        let is_doubtful = self.scanner.outline.is_in_list() && section != Section::End;
        if is_doubtful
            && self.scanner.draft.find_column(keyword).is_some()
            && !after.rest.starts_with(':')
        {
            self.scanner
                .draft
                .warn(keyword, "is read as a keyword; indent it if it is the variable");
        }
        self.scanner.cursor = after;
        let has_colon = self.scanner.cursor.take(":");
        self.scanner.outline.enter(section, start, self.scanner.cursor);
        match section {
            Section::Objective(_) if previous.is_some() => {
                Err(Fault::about(keyword, "must come first, and only once"))
            }
            Section::Objective(sense) => {
                if has_colon && let Some(fault) = refuse_lp_solve(after.rest, after.rest) {
                    return Err(fault);
                }
                self.scanner.draft.program.sense = sense;
                self.scanner.objectives()
            }
            _ => Ok(()),
        }
    }

    fn constraint(&mut self) -> Parsed<'a> {
        let label = self.scanner.cursor.label();
        let (mut relation, mut bounds) = self.comparison()?;
        if self.condition(&bounds)? {
            (relation, bounds) = self.comparison()?;
        }
        self.scanner.draft.program.finish_row(relation, bounds, 0);
        self.labels.push(label);
        // Otherwise the `y` of `x <= 2 y` would become part of the next constraint.
        if self.scanner.cursor.is_on_same_line()
            && { self.scanner.cursor }.label().is_none()
            && self.scanner.next_section().is_none()
        {
            return Err(self
                .scanner
                .cursor
                .unexpected("a new line after the right-hand side's one number"));
        }
        Ok(())
    }

    /// If an arrow comes next, takes it, and makes the comparison just read the condition of an indicator.
    fn condition(&mut self, bounds: &Bounds) -> Parsed<'a, bool> {
        let (cursor, draft) = (&mut self.scanner.cursor, &mut self.scanner.draft);
        let (place, arrows) =
            (cursor.rest, [("->", Arrow::Forward), ("<->", Arrow::Both), ("<-", Arrow::Backward)]);
        let Some((_, arrow)) = arrows.into_iter().find(|(mark, _)| cursor.take(mark)) else {
            return Ok(false);
        };
        let value = bounds
            .lower
            .as_ref()
            .filter(|value| bounds.is_fixed() && (**value == 0 || **value == 1));
        match (&draft.program.terms.split_off(draft.program.finished_terms())[..], value) {
            ([only], Some(value)) if only.coefficient == 1 => {
                let row = draft.program.rows.len();
                draft.constructs.indicators.push(IndicatorRow {
                    place,
                    row,
                    binary: only.column,
                    is_on: *value == 1,
                    arrow,
                });
                Ok(true)
            }
            _ => Err(Fault::new(
                place,
                "the condition of an indicator is one binary with its value, as in `b = 1 -> x <= 5`",
            )),
        }
    }

    /// Pushes the terms of a row, and gives its sides.
    fn comparison(&mut self) -> Parsed<'a, (Relation, Bounds)> {
        let left = self.left_side(true)?;
        let start = self.scanner.cursor;
        let constant = self.scanner.sum()?;
        if self.is_from_tool && !constant.is_zero() {
            let predicate = "begins a sum with a constant, which Gurobi and SCIP never write; \
                             if that number is the name of a variable, rename it";
            self.scanner.draft.warn(start.peek_word(), predicate);
        }
        let right = self.right_side(left.as_ref())?;
        if left.is_none() && right.is_none() {
            return Err(self.scanner.cursor.unexpected("`+`, `-`, `<=`, `>=` or `=`"));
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
            for side in bounds.lower.iter_mut().chain(&mut bounds.upper) {
                *side -= &constant;
            }
        }
        Ok((relation, bounds))
    }

    /// Takes a beginning such as `5 <=`, and returns it as seen from the variables.
    fn left_side(&mut self, is_row: bool) -> Parsed<'a, Option<Comparison<'a>>> {
        if self.scanner.compound_name().is_some() {
            return Ok(None);
        }
        let mut after = self.scanner.cursor;
        let Some((_, word)) = after.side() else { return Ok(None) };
        let Some(relation) = after.relation() else { return Ok(None) };
        // In `0 >= 1` the number on the left is the whole sum, and a variable may be called `inf`.
        if (is_row || literal::is_infinity(word)) && is_at_lone_number(after) {
            return Ok(None);
        }
        let mirrored = match relation {
            Relation::AtMost => Relation::AtLeast,
            Relation::AtLeast => Relation::AtMost,
            _ => relation,
        };
        let side = self.scanner.side()?;
        self.scanner.cursor = after;
        Ok(side.map(|(side, place)| (mirrored, side, place)))
    }

    /// Takes an ending such as `<= 5`.
    fn right_side(&mut self, left: Option<&Comparison<'a>>) -> Parsed<'a, Option<Comparison<'a>>> {
        let sign = self.scanner.cursor.rest;
        let Some(relation) = self.scanner.cursor.relation() else { return Ok(None) };
        if left.is_some_and(|&(other, ..)| {
            other == relation || [other, relation].contains(&Relation::Equal)
        }) {
            return Err(Fault::new(sign, "two comparisons must both be `<=` or both be `>=`"));
        }
        match self.scanner.side()? {
            Some((side, place)) => Ok(Some((relation, side, place))),
            None => Err(self.scanner.cursor.unexpected("a number as the right-hand side")),
        }
    }

    fn bound(&mut self) -> Parsed<'a> {
        let left = self.left_side(false)?;
        let (column, name) = self.listed_variable()?;
        if left.is_none() && self.scanner.cursor.take_word("free") {
            return self.free(column, name);
        }
        let right = self.right_side(left.as_ref())?;
        if left.is_none() && right.is_none() {
            return Err(self.scanner.cursor.unexpected("`<=`, `>=`, `=` or `free` in a bound"));
        }
        let mut comparisons = left.into_iter().chain(right);
        comparisons.try_for_each(|(relation, side, _)| {
            self.scanner.draft.bound(column, relation, side, name)
        })
    }

    fn free(&mut self, column: usize, name: &'a str) -> Parsed<'a> {
        let draft = &mut self.scanner.draft;
        // CBC writes a variable that has only an upper bound as that bound and then `free`.
        let before = &draft.program.columns[column];
        let keeps_upper = before.lower_by_default && before.bounds.upper.is_some();
        draft.bound(column, Relation::AtLeast, Side::Infinite(Ordering::Less), name)?;
        if keeps_upper {
            return Ok(());
        }
        draft.bound(column, Relation::AtMost, Side::Infinite(Ordering::Greater), name)
    }

    fn integer(&mut self, is_binary: bool) -> Parsed<'a> {
        let (column, name) = self.listed_variable()?;
        self.scanner.draft.program.columns[column].integer = true;
        if is_binary {
            self.binaries.push((column, name));
        }
        Ok(())
    }

    fn semi_continuous(&mut self, is_integer: bool) -> Parsed<'a> {
        let name =
            self.scanner.variable().ok_or_else(|| self.scanner.cursor.unexpected("a variable"))?;
        let draft = &mut self.scanner.draft;
        draft.constructs.semi_continuous.push(name);
        if is_integer {
            let column = draft.find_column(name).ok_or_else(|| {
                Fault::about(name, "is listed as semi-integer, but is no variable of the model")
            })?;
            draft.program.columns[column].integer = true;
        }
        Ok(())
    }

    /// A variable outside the objective and the constraints, where a new one may be a typing slip.
    fn listed_variable(&mut self) -> Parsed<'a, (usize, &'a str)> {
        let name =
            self.scanner.variable().ok_or_else(|| self.scanner.cursor.unexpected("a variable"))?;
        if self.scanner.draft.find_column(name).is_none() {
            self.only_listed.push(name);
        }
        Ok((self.scanner.draft.column(name), name))
    }

    fn finish(mut self) -> Parsed<'a, Draft<'a>> {
        let constructs = &self.scanner.draft.constructs;
        let with_cost: NameSet = constructs.piecewise_costs.iter().map(|(name, _)| *name).collect();
        if let Some(name) =
            self.scanner.announced_costs.iter().find(|name| !with_cost.contains(*name))
        {
            return Err(Fault::about(
                name,
                "has a piecewise cost, but no points in `PWLObj`: the file is cut short",
            ));
        }
        let in_constructs: NameSet = constructs.names().into_iter().collect();
        for name in self.only_listed.iter().filter(|name| !in_constructs.contains(*name)) {
            self.scanner.draft.warn(name, "occurs in neither the objective nor a constraint");
        }
        self.scanner.point_out_algebra();
        if let Some(word) = self.scanner.cursor.rest.split_ascii_whitespace().next() {
            self.scanner.draft.warn(word, "and all else after `End` is left out");
        }
        for (_, place) in self.scanner.draft.below_default() {
            let predicate = "has a negative upper bound but keeps its lower bound of 0; \
                             write `-inf <=` before it to remove that";
            self.scanner.draft.warn(place, predicate);
        }
        for (column, name) in take(&mut self.binaries) {
            let Bounds { lower, upper } = &mut self.scanner.draft.program.columns[column].bounds;
            let is_wider = lower.as_ref().is_some_and(|it| *it < 0)
                || upper.as_ref().is_some_and(|it| *it > 1);
            *lower = lower.take().max(Some(Rational::ZERO));
            *upper = Some(upper.take().map_or(Rational::ONE, |upper| upper.min(Rational::ONE)));
            if is_wider {
                self.scanner.draft.warn(name, "is binary, so its wider bounds are cut to 0 and 1");
            }
        }
        labels::point_out_bounds(&self.labels, &mut self.scanner.draft);
        labels::name_rows(&self.labels, &mut self.scanner.draft);
        Ok(self.scanner.draft)
    }
}

fn is_at_lone_number(mut cursor: Cursor<'_>) -> bool {
    cursor.sign();
    cursor.number().is_some() && !cursor.is_on_same_line()
}

/// One end of a constraint or a bound, and where its number stands.
type Comparison<'a> = (Relation, Side, &'a str);
