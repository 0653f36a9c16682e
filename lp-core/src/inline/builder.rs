//! Turning the statements of a model into a program, one term at a time.

use std::cell::OnceCell;
use std::mem::{replace, take};
use std::ops::Range;

use super::fault::{Cause, Fault, Place};
use super::keys::{KeyList, Keys, SharedKeys, Slot};
use super::lookup::Lookup;
use super::notes::Notes;
use crate::model::{
    Bounds, Call, Claim, Column, Content, Expression, Logic, Objective, Program, Relation, Sense,
    Term, Variable, checked_tolerance, new_stamp,
};
use crate::number::{Flaw, Number, Rational, Scalar};

const ZERO: Scalar = Scalar::Finite(Rational::ZERO);

/// A Rust value as a number of the model.
#[inline]
pub fn number<N: Number + ?Sized>(value: &N) -> Scalar {
    value.__scalar()
}

/// A literal that the macro has put in lowest terms.
#[inline]
pub fn fraction(numerator: i64, denominator: i64) -> Scalar {
    Scalar::Finite(Rational::small(numerator, denominator))
}

/// The open end of a range.
#[inline]
pub fn infinity(negative: bool) -> Scalar {
    Scalar::Infinite { negative }
}

/// How the two sides of a constraint compare.
#[derive(Clone, Copy)]
pub enum Comparator {
    /// `<=`
    AtMost,
    /// `>=`
    AtLeast,
    /// `==`
    Equal,
}

impl Comparator {
    pub(super) fn relation(self) -> Relation {
        match self {
            Self::AtMost => Relation::AtMost,
            Self::AtLeast => Relation::AtLeast,
            Self::Equal => Relation::Equal,
        }
    }
}

/// A constraint of literals: its terms as for [`Builder::literal_terms`], and the numerator and
/// denominator of its right-hand side.
pub struct LiteralRow(pub &'static [i64], pub Comparator, pub i64, pub i64);

/// The values that a variable may take.
pub struct Domain {
    bounds: Result<Bounds, Flaw>,
    integer: bool,
    lower_by_default: bool,
}

impl Domain {
    /// At least 0, because no range was written.
    #[inline]
    pub fn by_default(integer: bool) -> Self {
        Self { bounds: Ok(Bounds::NON_NEGATIVE), integer, lower_by_default: true }
    }

    /// A range that was written.
    #[inline]
    pub fn between(integer: bool, lower: Scalar, upper: Scalar) -> Self {
        Self { bounds: Bounds::from_ends((lower, upper)), integer, lower_by_default: false }
    }
}

/// What only models with functions, logic, ranked objectives or a tolerance gather.
#[derive(Default)]
pub(super) struct Beyond {
    /// The functions in the expression being gathered.
    pub(super) calls: Vec<Call>,
    /// The functions whose arguments are being gathered, innermost last.
    pub(super) open: Vec<OpenCall>,
    logic: Logic,
    /// Each with its rank. They are added to the model's when it is finished.
    objectives: Vec<(usize, Objective)>,
    tolerance: Rational,
}

/// A function under construction, and the expression around it.
pub(super) struct OpenCall {
    pub(super) arguments: Vec<Expression>,
    /// Where the terms of its arguments begin.
    pub(super) first_term: usize,
    pub(super) outer_calls: Vec<Call>,
    pub(super) outer_constant: Scalar,
}

/// A model under construction. Terms gather until a `finish_` method says what they were for.
pub struct Builder {
    pub(super) program: Program,
    /// Boxed to keep the builder small, since most models have none.
    pub(super) notes: Option<Box<Notes>>,
    pub(super) beyond: Option<Box<Beyond>>,
    has_objective: bool,
    pub(super) stamp: u32,
    pub(super) fault: Option<Fault>,
    /// The constant of the expression being gathered.
    pub(super) constant: Scalar,
    /// The first thing wrong with the expression being gathered.
    cause: OnceCell<Cause>,
    /// Single variables are numbered among themselves. This many precede every family, so their
    /// number is their column.
    leading_singles: usize,
    /// The columns of the other single variables.
    later_singles: Vec<usize>,
}

impl Builder {
    /// An empty model with room for what the macro could count.
    #[inline]
    pub fn new(columns: usize, rows: usize, terms: usize) -> Self {
        let program = Program {
            columns: Vec::with_capacity(columns),
            rows: Vec::with_capacity(rows),
            terms: Vec::with_capacity(terms),
            ..Program::default()
        };
        Self::continuing(program, new_stamp())
    }

    #[inline]
    pub(super) fn continuing(program: Program, stamp: u32) -> Self {
        Self {
            program,
            notes: None,
            beyond: None,
            has_objective: false,
            stamp,
            fault: None,
            constant: ZERO,
            cause: OnceCell::new(),
            leading_singles: 0,
            later_singles: Vec::new(),
        }
    }

    /// The index of the next column.
    #[inline]
    pub fn next_column(&self) -> usize {
        self.program.columns.len()
    }

    /// The index of the next row.
    #[inline]
    pub fn next_row(&self) -> usize {
        self.program.rows.len()
    }

    /// The index of the next `let`.
    #[inline]
    pub fn next_let(&self) -> usize {
        self.notes.as_ref().map_or(0, |notes| notes.let_count())
    }

    /// Adds variables that belong to no family.
    pub fn singles(&mut self, count: usize, domain: &Domain) {
        let first = self.next_column();
        if first == self.leading_singles {
            self.leading_singles += count;
        } else {
            self.later_singles.extend(first..first + count);
        }
        for _ in 0..count {
            self.column(domain);
        }
    }

    /// Adds a member of a family of variables.
    #[inline]
    pub fn column(&mut self, domain: &Domain) {
        let (index, stamp) = (self.next_column(), self.stamp);
        let Domain { integer, lower_by_default, .. } = *domain;
        let non_negative = || Column {
            bounds: Bounds::NON_NEGATIVE,
            integer,
            lower_by_default,
            stamp,
            cost: Rational::ZERO,
        };
        self.program.columns.resize_with(index + 1, non_negative);
        match &domain.bounds {
            _ if lower_by_default => {}
            Ok(bounds) => self.program.columns[index].bounds = bounds.clone(),
            Err(flaw) => {
                self.blame(Cause::Bound(*flaw));
                self.settle(Place::Column(index));
            }
        }
    }

    /// Ends a family, and makes its keys ready for looking up.
    #[inline]
    pub fn finish_family<K: Lookup<K, S>, S>(&mut self, list: KeyList<K, S>) -> SharedKeys<K, S> {
        let (keys, repeated) = Keys::new(list);
        if let Some(complaint) = repeated {
            self.blame(Cause::Worded(complaint));
            self.settle(Place::Declaration);
        }
        keys.into()
    }

    /// Where a single variable is, given its number among the single variables.
    #[inline]
    pub fn single(&self, number: usize) -> Slot {
        Slot::at(self.single_column(number))
    }

    #[inline]
    fn single_column(&self, number: usize) -> usize {
        number.checked_sub(self.leading_singles).map_or(number, |later| self.later_singles[later])
    }

    /// Adds a multiple of a variable.
    #[inline]
    pub fn term(&mut self, variable: Slot, coefficient: Scalar) {
        match (&variable.0, coefficient.as_small()) {
            (&Ok(column), Some((numerator, denominator))) => {
                self.program
                    .terms
                    .push(Term { column, coefficient: Rational::small(numerator, denominator) });
            }
            _ => self.unusual_term(variable, coefficient),
        }
    }

    #[cold]
    fn unusual_term(&mut self, variable: Slot, coefficient: Scalar) {
        let Some(column) = self.index_of(variable) else { return };
        match coefficient.finite() {
            Ok(coefficient) => self.program.terms.push(Term { column, coefficient }),
            Err(flaw) => self.blame(Cause::Coefficient(column, flaw)),
        }
    }

    /// Adds terms from a table, where three numbers stand for each: a single variable, and the
    /// numerator and denominator of its coefficient. A flat table is the quickest to compile.
    pub fn literal_terms(&mut self, table: &[i64]) {
        for &[number, numerator, denominator] in table.as_chunks().0 {
            let column = self.single_column(number as usize);
            let coefficient = Rational::small(numerator, denominator);
            self.program.terms.push(Term { column, coefficient });
        }
    }

    /// Adds a multiple of a `let`.
    pub fn let_term(&mut self, named: Slot, factor: Scalar) {
        let (Some(index), Some(notes)) = (self.index_of(named), &self.notes) else { return };
        let factor = match factor.finite() {
            Ok(factor) => factor,
            Err(flaw) => return self.blame(Cause::LetCoefficient(index, flaw)),
        };
        let (terms, calls, constant) = notes.let_parts(index);
        for Term { column, coefficient } in terms {
            self.program.terms.push(Term { column: *column, coefficient: coefficient * &factor });
        }
        for (function, coefficient) in calls {
            let coefficient = coefficient.clone() * Scalar::Finite(factor.clone());
            self.beyond.get_or_insert_default().calls.push((function.clone(), coefficient));
        }
        self.constant(Scalar::Finite(factor * constant));
    }

    /// Adds a multiple of every member of a family of variables.
    pub fn all_terms(&mut self, columns: Range<usize>, coefficient: Scalar) {
        for column in columns {
            self.term(Slot::at(column), coefficient.clone());
        }
        self.check_factor(coefficient);
    }

    /// Adds a multiple of every member of a family of `let`s.
    pub fn all_let_terms(&mut self, lets: Range<usize>, factor: Scalar) {
        for index in lets {
            self.let_term(Slot::at(index), factor.clone());
        }
        self.check_factor(factor);
    }

    /// The value of a `let` that holds no variable.
    pub fn let_value(&self, named: Slot) -> Scalar {
        let found = self.index_of(named).zip(self.notes.as_ref());
        found.map_or(ZERO, |(index, notes)| number(notes.let_parts(index).2))
    }

    /// The sum of a family of `let`s that hold no variable.
    pub fn let_total(&self, lets: Range<usize>) -> Scalar {
        lets.fold(ZERO, |total, index| total + self.let_value(Slot::at(index)))
    }

    /// Adds a constant.
    #[inline]
    pub fn constant(&mut self, value: Scalar) {
        match (self.constant.as_small(), value.as_small()) {
            (Some((0, _)), Some((numerator, denominator))) => {
                self.constant = fraction(numerator, denominator)
            }
            _ => self.add_constant(value),
        }
    }

    fn add_constant(&mut self, value: Scalar) {
        self.constant = replace(&mut self.constant, ZERO) + value;
    }

    /// Checks a factor after its use, in case it multiplied only an empty sum.
    #[inline]
    pub fn check_factor(&self, factor: Scalar) {
        if let Err(flaw) = factor.finite() {
            self.blame(Cause::Factor(flaw));
        }
    }

    /// Makes what was gathered a `let`, and returns its index.
    pub fn finish_let(&mut self) -> usize {
        let index = self.next_let();
        let (constant, calls) = (self.take_finite_constant(), self.take_calls());
        if let Some(beyond) = &mut self.beyond {
            beyond.logic.let_calls.extend_from_slice(&calls);
        }
        let terms = self.program.terms.drain(self.program.finished_terms()..);
        self.notes.get_or_insert_default().add_let(terms, calls, constant);
        self.settle(Place::Let(index));
        index
    }

    /// Makes what was gathered the first objective of a new model.
    pub fn finish_objective(&mut self, maximize: bool) {
        if self.has_calls() {
            return self.finish_ranked_objective(0, maximize);
        }
        self.has_objective = true;
        self.program.sense = if maximize { Sense::Maximize } else { Sense::Minimize };
        for Term { column, coefficient } in self.program.terms.drain(..) {
            let cost = &mut self.program.columns[column].cost;
            *cost = if cost.is_zero() { coefficient } else { coefficient + &*cost };
        }
        self.program.constant = self.take_finite_constant();
        self.settle(Place::Objective);
    }

    /// Adds what was gathered to the objective of a rank, counted from 0.
    pub fn finish_ranked_objective(&mut self, rank: usize, maximize: bool) {
        let sense = if maximize { Sense::Maximize } else { Sense::Minimize };
        let constant = Scalar::Finite(self.take_finite_constant());
        let sum = Expression { constant, ..self.take_expression() };
        self.beyond.get_or_insert_default().objectives.push((rank, Objective { sense, sum }));
        self.settle(Place::Objective);
    }

    /// Notes that a `let` is the field of the objective of a rank.
    pub fn name_objective(&mut self, index: usize, rank: usize) {
        self.notes.get_or_insert_default().objectives.push((index, rank));
    }

    /// States the model's tolerance.
    pub fn tolerance(&mut self, tolerance: Scalar) {
        match checked_tolerance(tolerance) {
            Ok(tolerance) => self.beyond.get_or_insert_default().tolerance = tolerance,
            Err(fault) => self.complain(fault.cause()),
        }
        self.settle(Place::Declaration);
    }

    /// Begins a statement that makes any number of constraints without labels.
    pub fn open_block(&mut self) {
        self.notes.get_or_insert_default().blocks.push(Vec::new());
    }

    /// Notes the line in the source of the next constraint of the open block.
    pub fn at_line(&mut self, line: u32) {
        if let Some(lines) = self.notes.as_mut().and_then(|notes| notes.blocks.last_mut()) {
            lines.push(line);
        }
    }

    /// Compares what was gathered, which is the left side less the right, with zero.
    pub fn finish_row(&mut self, comparator: Comparator) {
        if self.has_calls() {
            let claim = Claim::compare(self.take_expression(), comparator.relation());
            return self.finish_rule(claim);
        }
        match self.constant.as_small() {
            Some((numerator, denominator)) => {
                self.constant = ZERO;
                self.push_small_side(comparator, -numerator, denominator);
            }
            None => {
                let (relation, side) = (comparator.relation(), -replace(&mut self.constant, ZERO));
                self.push_row(relation, Bounds::from_right_side(relation, side));
            }
        }
    }

    /// Holds what was gathered between two constants.
    pub fn finish_between(&mut self, lower: Scalar, upper: Scalar) {
        if self.has_calls() {
            let [lower, upper] = [lower, upper].map(Expression::of_scalar);
            let claim = Claim::between(lower, self.take_expression(), upper);
            return self.finish_rule(claim);
        }
        let constant = replace(&mut self.constant, ZERO);
        let ends = (lower - constant.clone(), upper - constant);
        self.push_row(Relation::Between, Bounds::from_ends(ends));
    }

    /// Adds constraints from a table.
    pub fn literal_rows(&mut self, rows: &[LiteralRow]) {
        for &LiteralRow(terms, comparator, numerator, denominator) in rows {
            self.literal_terms(terms);
            self.push_small_side(comparator, numerator, denominator);
        }
    }

    /// The usual row, made from words so that it never passes through memory on its way.
    #[inline]
    fn push_small_side(&mut self, comparator: Comparator, numerator: i64, denominator: i64) {
        self.settle(Place::Row(self.next_row()));
        let relation = comparator.relation();
        let side = |is_present: bool| is_present.then(|| Rational::small(numerator, denominator));
        let bounds = self.program.finish_free_row(relation, self.stamp);
        bounds.lower = side(relation != Relation::AtMost);
        bounds.upper = side(relation != Relation::AtLeast);
    }

    /// Adds a constraint that is no linear row.
    pub(super) fn finish_rule(&mut self, claim: Claim) {
        let row = self.next_row();
        self.beyond.get_or_insert_default().logic.rules.push((row, claim));
        self.push_row(Relation::Between, Ok(Bounds::FREE));
    }

    #[inline]
    pub(super) fn push_row(&mut self, relation: Relation, bounds: Result<Bounds, Flaw>) {
        let bounds = bounds.unwrap_or_else(|flaw| {
            self.blame(Cause::Constant(flaw));
            Bounds::FREE
        });
        self.settle(Place::Row(self.next_row()));
        self.program.finish_row(relation, bounds, self.stamp);
    }

    #[inline]
    fn has_calls(&self) -> bool {
        self.beyond.as_ref().is_some_and(|beyond| !beyond.calls.is_empty())
    }

    fn take_calls(&mut self) -> Vec<Call> {
        self.beyond.as_mut().map_or_else(Vec::new, |beyond| take(&mut beyond.calls))
    }

    /// What was gathered, as a value.
    pub fn take_expression(&mut self) -> Expression {
        let innermost = self.beyond.as_ref().and_then(|beyond| beyond.open.last());
        let first = innermost.map_or(self.program.finished_terms(), |call| call.first_term);
        self.program.merge_terms_from(first);
        let mut terms = Vec::with_capacity(self.program.terms.len() - first);
        for Term { column: index, coefficient } in self.program.terms.drain(first..) {
            let variable = Variable { index, stamp: self.program.columns[index].stamp };
            terms.push((variable, Scalar::Finite(coefficient)));
        }
        Expression { terms, calls: self.take_calls(), constant: replace(&mut self.constant, ZERO) }
    }

    /// Hands the model all but the program. It is false if an objective opposes the model's.
    #[inline]
    #[must_use]
    pub(super) fn hand_over(&mut self, content: &mut Content) -> bool {
        content.has_objective |= self.has_objective;
        self.beyond.take().is_none_or(|beyond| beyond.hand_over(content))
    }

    fn take_finite_constant(&mut self) -> Rational {
        replace(&mut self.constant, ZERO).finite().unwrap_or_else(|flaw| {
            self.blame(Cause::Constant(flaw));
            Rational::ZERO
        })
    }

    #[inline]
    fn index_of(&self, slot: Slot) -> Option<usize> {
        slot.0.map_err(|complaint| self.blame(Cause::Worded(complaint))).ok()
    }

    /// Notes a mistake, already in words, in the expression being gathered.
    #[cold]
    pub fn complain(&self, complaint: &str) {
        self.blame(Cause::Worded(complaint.into()));
    }

    #[cold]
    pub(super) fn blame(&self, cause: Cause) {
        self.cause.get_or_init(|| cause);
    }

    /// Pins what went wrong in the gathered expression, if anything did, on its statement.
    #[inline]
    fn settle(&mut self, place: Place) {
        if self.cause.get().is_some() {
            self.record_fault(place);
        }
    }

    #[cold]
    fn record_fault(&mut self, place: Place) {
        if let Some(cause) = self.cause.take() {
            self.fault.get_or_insert(Fault { place, cause });
        }
    }
}

impl Beyond {
    fn hand_over(mut self, content: &mut Content) -> bool {
        if !self.logic.rules.is_empty() || !self.logic.let_calls.is_empty() {
            content.logic_mut().rules.append(&mut self.logic.rules);
            content.logic_mut().let_calls.append(&mut self.logic.let_calls);
        }
        content.tolerance = take(&mut content.tolerance).max(self.tolerance);
        self.objectives
            .into_iter()
            .all(|(rank, objective)| content.add_to_objective(rank, objective))
    }
}
