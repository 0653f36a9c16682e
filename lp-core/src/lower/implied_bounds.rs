//! The range of each column that the rows imply, found by bound propagation.
//!
//! A range holds at every feasible point whose helpers have their true values. Every feasible
//! choice of the user's variables is part of such a point, so that is all that a big M must allow.
//!
//! The integer search's presolve propagates too, from the same `ExtremeActivity`. It cannot serve
//! here: it rewrites the rows, and knows neither alternatives nor the true value of a helper.

use std::cmp::Ordering;
use std::mem::{replace, take};

use super::expansion::{Selection, Switching};
use crate::engine::{Budget, Limit};
use crate::model::{Bounds, ExtremeActivity, Literal, Program, Term};
use crate::number::Rational;
use crate::order::sorted_by_key;

/// Ranges can shrink for ever. A bound that is still missing after this is left to an LP.
const MOST_SWEEPS: usize = 12;
/// A propagator of up to this many terms hears of a new bound at once, so that a chain of any length is
/// followed to its end. A longer one would be visited too often, and waits for the next sweep.
const SHORT_PROPAGATOR: usize = 64;
/// A case is followed through at most this many rows beside its own.
const MOST_PROBED_ROWS: usize = 16;
/// In a choice among up to this many, a case also has the rows that the others switch on by failing.
const MOST_RIVALS: usize = 8;
/// Derived bounds are rounded outwards to a multiple of one over this, unless they are as short.
/// Otherwise each step along a chain of rows would add digits.
const FINEST_DENOMINATOR: i64 = 1_000_000;

pub(super) struct ImpliedBounds {
    pub(super) of_column: Vec<Bounds>,
    /// No point is feasible, so any big M will do.
    pub(super) is_empty: bool,
    /// Counts the changes, and notes for each column when it last changed.
    clock: usize,
    changed_at: Vec<usize>,
    /// The columns that have gained a bound since their neighbours last heard of one.
    newly_bounded: Vec<usize>,
}

/// Something that limits columns by the ranges of others.
enum Propagator<'a> {
    Row(usize),
    Selection(&'a Selection),
    /// Cases of which one holds, each as the rows that it switches on.
    Cases(Vec<Vec<usize>>),
    /// The same, with the rows beside them that always hold. Each case is assumed in turn, and followed through those.
    Probe(Vec<Vec<usize>>, Vec<usize>),
}

impl Propagator<'_> {
    /// The columns that it reads.
    fn columns(&self, program: &Program) -> Vec<usize> {
        let mut sums: Vec<&[Term]> = Vec::new();
        match self {
            Self::Row(row) => sums.push(program.row_terms(*row)),
            Self::Selection(selection) => {
                for sum in &selection.candidates {
                    sums.push(&sum.terms);
                }
            }
            Self::Cases(cases) => {
                sums.extend(cases.iter().flatten().map(|&row| program.row_terms(row)))
            }
            Self::Probe(cases, beside) => {
                sums.extend(cases.iter().flatten().chain(beside).map(|&row| program.row_terms(row)))
            }
        }
        let mut columns = Vec::new();
        for terms in sums {
            for term in terms {
                columns.push(term.column);
            }
        }
        columns
    }
}

impl ImpliedBounds {
    pub(super) fn new(
        switching: &Switching,
        program: &Program,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let mut ranges = Self {
            of_column: program.columns.iter().map(|column| column.bounds.clone()).collect(),
            is_empty: program.columns.iter().any(|column| column.bounds.is_empty()),
            clock: 1,
            changed_at: vec![1; program.columns.len()],
            newly_bounded: Vec::new(),
        };
        let mut propagators = propagators(switching, program);
        ranges.propagate(program, &propagators, budget)?;
        if ranges.add_probes(program, &mut propagators) {
            ranges.propagate(program, &propagators, budget)?;
        }
        Ok(ranges)
    }

    /// Probes the cases in which a column still lacks a bound, and says whether there are any.
    fn add_probes(&self, program: &Program, propagators: &mut [Propagator]) -> bool {
        let is_open = |column: &usize| {
            self.of_column[*column].lower.is_none() || self.of_column[*column].upper.is_none()
        };
        let mut rows_of = vec![Vec::new(); program.columns.len()];
        for propagator in propagators.iter() {
            if let &Propagator::Row(row) = propagator
                && program.row_terms(row).len() <= SHORT_PROPAGATOR
            {
                program
                    .row_terms(row)
                    .iter()
                    .filter(|term| is_open(&term.column))
                    .for_each(|term| rows_of[term.column].push(row));
            }
        }
        let mut has_probes = false;
        for propagator in
            propagators.iter_mut().filter(|propagator| matches!(propagator, Propagator::Cases(_)))
        {
            let mut beside = Vec::new();
            for column in propagator.columns(program) {
                for &row in rows_of[column].iter().take(MOST_PROBED_ROWS) {
                    if beside.len() < MOST_PROBED_ROWS && !beside.contains(&row) {
                        beside.push(row);
                    }
                }
            }
            if let Propagator::Cases(cases) = propagator
                && !beside.is_empty()
            {
                (*propagator, has_probes) = (Propagator::Probe(take(cases), beside), true);
            }
        }
        has_probes
    }

    fn propagate(
        &mut self,
        program: &Program,
        propagators: &[Propagator],
        budget: &Budget,
    ) -> Result<(), Limit> {
        let (mut reads, mut neighbours) = (Vec::new(), vec![Vec::new(); program.columns.len()]);
        for (number, propagator) in propagators.iter().enumerate() {
            budget.poll()?;
            let columns = propagator.columns(program);
            for &column in if columns.len() <= SHORT_PROPAGATOR { &columns[..] } else { &[] } {
                neighbours[column].push(number);
            }
            reads.push(columns);
        }
        let mut visited_at = vec![0; propagators.len()];
        for sweep in 0..MOST_SWEEPS {
            let before = self.clock;
            // A chain of periods passes tighter bounds on in one sweep if that runs the right way.
            for step in 0..propagators.len() {
                let mut pending =
                    vec![if sweep % 2 == 0 { step } else { propagators.len() - 1 - step }];
                while let Some(number) = pending.pop() {
                    let is_news = |&column: &usize| self.changed_at[column] > visited_at[number];
                    if visited_at[number] == 0 || reads[number].iter().any(is_news) {
                        budget.poll()?;
                        visited_at[number] = self.clock;
                        self.follow(program, &propagators[number]);
                    }
                    while let Some(column) = self.newly_bounded.pop() {
                        pending.extend_from_slice(&neighbours[column]);
                    }
                }
            }
            if self.clock == before || self.is_empty {
                break;
            }
        }
        Ok(())
    }

    fn follow(&mut self, program: &Program, propagator: &Propagator) {
        let implied = match propagator {
            Propagator::Row(row) => self.implied_by_row(program, *row),
            Propagator::Selection(selection) => {
                vec![(selection.column, self.of_selection(selection))]
            }
            Propagator::Cases(cases) => self.implied_by_every_case(program, cases, &[]),
            Propagator::Probe(cases, beside) => self.implied_by_every_case(program, cases, beside),
        };
        for (column, bounds) in implied {
            self.narrow(program, column, bounds);
        }
    }

    /// The bound of a term's column that takes the term furthest up, or else down.
    pub(super) fn end(&self, term: &Term, is_upwards: bool) -> Option<&Rational> {
        let range = &self.of_column[term.column];
        if term.coefficient.is_positive() == is_upwards { &range.upper } else { &range.lower }
            .as_ref()
    }

    /// The greatest value of a sum, or else the least, if the ranges limit it.
    pub(super) fn furthest(&self, terms: &[Term], is_upwards: bool) -> Option<Rational> {
        self.extreme(terms, if is_upwards { Ordering::Greater } else { Ordering::Less }).total()
    }

    fn extreme(&self, terms: &[Term], direction: Ordering) -> ExtremeActivity {
        ExtremeActivity::of(terms, direction, &|column| &self.of_column[column])
    }

    /// A side of a row, less the extreme of all the other terms, limits each term.
    fn implied_by_row(&self, program: &Program, row: usize) -> Vec<(usize, Bounds)> {
        let (terms, sides, mut implied) =
            (program.row_terms(row), &program.rows[row].bounds, vec![]);
        for (side, is_upper_side) in [(&sides.lower, false), (&sides.upper, true)] {
            let Some(side) = side else { continue };
            let away = if is_upper_side { Ordering::Less } else { Ordering::Greater };
            let all = self.extreme(terms, away);
            for term in terms {
                let own = self.of_column[term.column].extreme(&term.coefficient, away);
                let Some(others) = all.without(own) else { continue };
                let bound = Some((side - others) / &term.coefficient);
                implied.push(match term.coefficient.is_positive() == is_upper_side {
                    true => (term.column, Bounds { lower: None, upper: bound }),
                    false => (term.column, Bounds { lower: bound, upper: None }),
                });
            }
        }
        implied
    }

    fn of_selection(&self, selection: &Selection) -> Bounds {
        let mut range: Option<Bounds> = None;
        for candidate in &selection.candidates {
            let lower = self.furthest(&candidate.terms, false);
            let own = Bounds { lower, upper: self.furthest(&candidate.terms, true) };
            let own = own.shifted(&candidate.constant);
            range = Some(match range {
                Some(range) if selection.is_greatest => range.of_greater(own),
                Some(range) => range.hull(&own),
                None => own,
            });
        }
        range.unwrap_or_default()
    }

    /// Whichever case holds, as in `x == 0 || 20 <= x <= 50`, a column lies within the widest range.
    fn implied_by_every_case(
        &mut self,
        program: &Program,
        cases: &[Vec<usize>],
        beside: &[usize],
    ) -> Vec<(usize, Bounds)> {
        let mut widest: Option<Vec<(usize, Bounds)>> = None;
        for rows in cases {
            let Some(in_case) = self.implied_by_case(program, rows, beside) else { continue };
            let Some(so_far) = &mut widest else {
                widest = Some(in_case);
                continue;
            };
            for (column, range) in take(so_far) {
                if let Ok(place) = in_case.binary_search_by_key(&column, |&(own, _)| own) {
                    so_far.push((column, range.hull(&in_case[place].1)));
                }
            }
        }
        self.is_empty |= widest.is_none();
        widest.unwrap_or_default()
    }

    /// One range for each column that the rows narrow, in the order of the columns. `None` if they cannot hold.
    fn implied_by_case(
        &mut self,
        program: &Program,
        rows: &[usize],
        beside: &[usize],
    ) -> Option<Vec<(usize, Bounds)>> {
        let (mut trail, mut can_hold) = (Vec::new(), true);
        for &row in rows.iter().chain(beside) {
            for (column, bounds) in self.implied_by_row(program, row) {
                let narrower = self.of_column[column].intersection(&bounds);
                can_hold &= !narrower.is_empty();
                if can_hold && narrower != self.of_column[column] {
                    trail.push((column, replace(&mut self.of_column[column], narrower)));
                }
            }
        }
        let mut narrowed: Vec<(usize, Bounds)> = Vec::new();
        for place in sorted_by_key(trail.len(), &|place| trail[place].0 as u64) {
            let column = trail[place].0;
            if narrowed.last().is_none_or(|last| last.0 != column) {
                narrowed.push((column, self.of_column[column].clone()));
            }
        }
        while let Some((column, before)) = trail.pop() {
            self.of_column[column] = before;
        }
        can_hold.then_some(narrowed)
    }

    pub(super) fn narrow(&mut self, program: &Program, column: usize, bounds: Bounds) {
        let old = &self.of_column[column];
        if self.is_empty || old.intersection(&bounds) == *old {
            return;
        }
        let Bounds { lower, upper } = bounds;
        let narrower = old.intersection(&match program.columns[column].integer {
            true => {
                Bounds { lower: lower.map(|end| end.ceil()), upper: upper.map(|end| end.floor()) }
            }
            false => {
                Bounds { lower: lower.map(|end| -rounded_up(-end)), upper: upper.map(rounded_up) }
            }
        });
        if narrower.is_empty() {
            self.is_empty = true;
        } else if narrower != *old {
            if old.lower.is_none() != narrower.lower.is_none()
                || old.upper.is_none() != narrower.upper.is_none()
            {
                self.newly_bounded.push(column);
            }
            self.clock += 1;
            (self.of_column[column], self.changed_at[column]) = (narrower, self.clock);
        }
    }
}

pub(super) fn rounded_up(value: Rational) -> Rational {
    if value.denominator() <= FINEST_DENOMINATOR {
        return value;
    }
    (value * FINEST_DENOMINATOR).ceil() / FINEST_DENOMINATOR
}

fn propagators<'a>(switching: &'a Switching, program: &Program) -> Vec<Propagator<'a>> {
    let (mut propagators, mut indicators) = (Vec::new(), switching.indicators.iter().peekable());
    for row in 0..program.rows.len() {
        if indicators.next_if(|indicator| indicator.row == row).is_none() {
            propagators.push(Propagator::Row(row));
        }
    }
    propagators.extend(switching.selections.iter().map(Propagator::Selection));
    let mut rows_when = vec![[Vec::new(), Vec::new()]; program.columns.len()];
    for indicator in &switching.indicators {
        if let [Literal { column, is_on }] = indicator.literals[..] {
            rows_when[column][usize::from(is_on)].push(indicator.row);
        }
    }
    for literals in &switching.choices {
        let mut cases = Vec::new();
        for literal in literals {
            let mut rows = rows_when[literal.column][usize::from(literal.is_on)].clone();
            for rival in literals
                .iter()
                .filter(|rival| literals.len() <= MOST_RIVALS && rival.column != literal.column)
            {
                rows.extend_from_slice(&rows_when[rival.column][usize::from(!rival.is_on)]);
            }
            cases.push(rows);
        }
        if cases.iter().any(|rows| !rows.is_empty()) {
            propagators.push(Propagator::Cases(cases));
        }
    }
    for [off, on] in rows_when {
        if !off.is_empty() && !on.is_empty() {
            propagators.push(Propagator::Cases(vec![off, on]));
        }
    }
    propagators
}
