//! The numbers of a model, without names. This is all that the engines and the checker see.

use std::cmp::Ordering;
use std::iter::once_with;
use std::mem::take;

use super::bounds::{Bounds, Relation};
use crate::number::{ProductSum, Rational};
use crate::order::sorted_by_key;

/// Optimise `constant + costs · x` with every variable and every row's activity within bounds.
#[derive(Clone, Default)]
pub(crate) struct Program {
    pub(crate) sense: Sense,
    pub(crate) constant: Rational,
    pub(crate) columns: Vec<Column>,
    pub(crate) rows: Vec<Row>,
    /// Row after row. Within a finished row no variable repeats and no coefficient is zero.
    pub(crate) terms: Vec<Term>,
    /// The share of itself by which each coefficient and cost may be off. It is zero unless the
    /// model has a tolerance, and some of them look rounded.
    pub(crate) coefficient_tolerance: Rational,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Sense {
    #[default]
    Minimize,
    Maximize,
}

#[derive(Clone, Default)]
pub(crate) struct Column {
    pub(crate) bounds: Bounds,
    pub(crate) cost: Rational,
    pub(crate) integer: bool,
    /// The lower bound of 0 was not written by the user.
    pub(crate) lower_by_default: bool,
    pub(crate) stamp: u32,
}

#[derive(Clone)]
pub(crate) struct Row {
    pub(crate) bounds: Bounds,
    /// As written: the bounds alone cannot tell, once an infinity has removed one.
    pub(crate) relation: Relation,
    pub(crate) stamp: u32,
    /// Where the row's terms end.
    end: usize,
}

#[derive(Clone)]
pub(crate) struct Term {
    pub(crate) column: usize,
    pub(crate) coefficient: Rational,
}

impl Term {
    /// With each column once, and none with a coefficient of zero.
    pub(crate) fn merged(terms: Vec<Self>) -> Vec<Self> {
        let mut scratch = Program { terms, ..Program::default() };
        scratch.merge_terms_from(0);
        scratch.terms
    }
}

impl Column {
    /// Whether it is an integer that can only be 0 or 1.
    pub(crate) fn is_binary(&self) -> bool {
        matches!(&self.bounds, Bounds { lower: Some(lower), upper: Some(upper) } if self.integer && *lower >= 0 && *upper <= 1)
    }
}

impl Sense {
    /// The direction in which the objective improves.
    pub(crate) fn better(self) -> Ordering {
        match self {
            Self::Minimize => Ordering::Less,
            Self::Maximize => Ordering::Greater,
        }
    }

    /// Turns a quantity of the objective as written into one of the objective to minimise, or back.
    pub(crate) fn minimizing(self, value: &Rational) -> Rational {
        match self {
            Self::Minimize => value.clone(),
            Self::Maximize => -value,
        }
    }
}

impl Program {
    /// A program without columns or rows, for numbers that come from this one's.
    pub(crate) fn empty_like(&self) -> Self {
        Self { coefficient_tolerance: self.coefficient_tolerance.clone(), ..Self::default() }
    }
    #[inline]
    pub(crate) fn row_terms(&self, row: usize) -> &[Term] {
        let start = if row == 0 { 0 } else { self.rows[row - 1].end };
        &self.terms[start..self.rows[row].end]
    }

    /// Where the terms of the next row begin.
    #[inline]
    pub(crate) fn finished_terms(&self) -> usize {
        self.rows.last().map_or(0, |row| row.end)
    }

    /// Adds a row that no handle refers to.
    pub(crate) fn push_row(&mut self, terms: &[Term], bounds: Bounds) {
        self.terms.extend_from_slice(terms);
        self.finish_row(bounds.relation(), bounds, 0);
    }

    /// Makes the row being written elastic: a new column lets its terms pass one side by up to
    /// `most`, at a cost for each unit.
    pub(crate) fn push_miss(&mut self, side: Ordering, most: Option<Rational>, cost: Rational) {
        let coefficient = (side.reverse() as i8).into();
        self.terms.push(Term { column: self.columns.len(), coefficient });
        let bounds = Bounds { lower: Some(Rational::ZERO), upper: most };
        self.columns.push(Column { bounds, cost, ..Column::default() });
    }

    /// Replaces, adds or removes one term of a finished row.
    pub(crate) fn set_term(&mut self, row: usize, term: Term) {
        let (end, count) = (self.rows[row].end, self.terms.len());
        let start = end - self.row_terms(row).len();
        let old = (start..end).find(|&at| self.terms[at].column == term.column);
        match (old, term.coefficient.is_zero()) {
            (Some(at), false) => self.terms[at] = term,
            (Some(at), true) => drop(self.terms.remove(at)),
            (None, false) => self.terms.insert(end, term),
            (None, true) => {}
        }
        for later in &mut self.rows[row..] {
            later.end = later.end + self.terms.len() - count;
        }
    }

    /// Makes a row of the terms pushed since the last row, adding up repeated variables.
    pub(crate) fn finish_row(&mut self, relation: Relation, bounds: Bounds, stamp: u32) {
        *self.finish_free_row(relation, stamp) = bounds;
    }

    /// As [`Self::finish_row`], with the bounds left for the caller to fill in.
    #[inline(always)]
    pub(crate) fn finish_free_row(&mut self, relation: Relation, stamp: u32) -> &mut Bounds {
        let start = self.finished_terms();
        let mut least = 0;
        for term in &self.terms[start..] {
            if term.column < least || term.coefficient.is_zero() {
                self.merge_terms_from(start);
                break;
            }
            least = term.column + 1;
        }
        let (row, end) = (self.rows.len(), self.terms.len());
        // A push would build the row on the stack first, and reading it back from there stalls.
        self.rows.extend(once_with(|| Row { bounds: Bounds::FREE, relation, stamp, end }));
        &mut self.rows[row].bounds
    }

    pub(crate) fn sort_terms_from(&mut self, start: usize) {
        let mut written = self.terms.split_off(start);
        for next in sorted_by_key(written.len(), &|term| written[term].column as u64) {
            let coefficient = take(&mut written[next].coefficient);
            self.terms.push(Term { column: written[next].column, coefficient });
        }
    }

    #[inline(never)]
    pub(crate) fn merge_terms_from(&mut self, start: usize) {
        // A short row keeps the order it was written in; a long one is sorted to stay near-linear.
        const SHORT_ROW: usize = 24;
        let is_long = self.terms.len() - start > SHORT_ROW;
        if is_long {
            self.sort_terms_from(start);
        }
        let mut end = start;
        for next in start..self.terms.len() {
            let first = if is_long { end.saturating_sub(1).max(start) } else { start };
            match (first..end)
                .find(|&earlier| self.terms[earlier].column == self.terms[next].column)
            {
                Some(earlier) => {
                    let coefficient = take(&mut self.terms[next].coefficient);
                    self.terms[earlier].coefficient += coefficient;
                }
                None => {
                    self.terms.swap(end, next);
                    end += 1;
                }
            }
        }
        let mut kept = start;
        for next in start..end {
            if !self.terms[next].coefficient.is_zero() {
                self.terms.swap(kept, next);
                kept += 1;
            }
        }
        self.terms.truncate(kept);
    }

    /// Columns and rows are numbered together: each row's activity is a variable after the columns.
    pub(crate) fn variable_count(&self) -> usize {
        self.columns.len() + self.rows.len()
    }

    /// The bounds of a column or a row, in the numbering of [`Self::variable_count`].
    #[inline]
    pub(crate) fn bounds(&self, variable: usize) -> &Bounds {
        match variable.checked_sub(self.columns.len()) {
            None => &self.columns[variable].bounds,
            Some(row) => &self.rows[row].bounds,
        }
    }

    pub(crate) fn bounds_mut(&mut self, variable: usize) -> &mut Bounds {
        match variable.checked_sub(self.columns.len()) {
            None => &mut self.columns[variable].bounds,
            Some(row) => &mut self.rows[row].bounds,
        }
    }

    /// The first column or row whose lower bound is above its upper bound.
    pub(crate) fn crossed_bounds(&self) -> Option<usize> {
        (self.columns.iter().position(|column| column.bounds.is_empty())).or_else(|| {
            Some(self.columns.len() + self.rows.iter().position(|row| row.bounds.is_empty())?)
        })
    }

    /// The program with one more row that holds a sum at most at `threshold`, and with one that
    /// holds it at least one above.
    pub(crate) fn split(&self, terms: &[(usize, Rational)], threshold: &Rational) -> [Self; 2] {
        let halves = [
            Bounds { lower: None, upper: Some(threshold.clone()) },
            Bounds { lower: Some(threshold + 1), upper: None },
        ];
        halves.map(|bounds| {
            let mut half = self.clone();
            half.terms.extend(
                terms
                    .iter()
                    .map(|(column, weight)| Term { column: *column, coefficient: weight.clone() }),
            );
            half.finish_row(bounds.relation(), bounds, 0);
            half
        })
    }

    pub(crate) fn has_integers(&self) -> bool {
        self.columns.iter().any(|column| column.integer)
    }

    /// The same constraints, for finding any feasible point.
    pub(crate) fn without_objective(&self) -> Self {
        let mut program = Self { constant: Rational::ZERO, ..self.clone() };
        for column in &mut program.columns {
            column.cost = Rational::ZERO;
        }
        program
    }

    /// The LP that is left once the integers have the values of a point.
    pub(crate) fn with_integers_of(&self, point: &[Rational]) -> Self {
        let mut program = self.clone();
        for (column, value) in program.columns.iter_mut().zip(point) {
            if take(&mut column.integer) {
                column.bounds = Bounds::fixed(value.clone());
            }
        }
        program
    }

    /// Turns the costs into a row with these sides, which leaves the program without any.
    pub(crate) fn hold_objective(&mut self, sides: Bounds) {
        for (column, declared) in self.columns.iter_mut().enumerate() {
            if !declared.cost.is_zero() {
                self.terms.push(Term { column, coefficient: take(&mut declared.cost) });
            }
        }
        self.finish_row(sides.relation(), sides, 0);
    }

    /// The value of a row's terms at a point.
    pub(crate) fn activity(&self, row: usize, point: &[Rational]) -> ProductSum {
        let mut sum = ProductSum::ZERO;
        for term in self.row_terms(row) {
            sum.add_product(&term.coefficient, &point[term.column]);
        }
        sum
    }

    /// Whether every row holds at a point.
    pub(crate) fn is_satisfied_by(&self, point: &[Rational]) -> bool {
        let holds =
            |row: usize| self.rows[row].bounds.room(&self.activity(row, point).total()) >= 0;
        (0..self.rows.len()).all(holds)
    }

    /// Whether every row and every bound holds at a point, and every integer is whole.
    pub(crate) fn is_feasible(&self, point: &[Rational]) -> bool {
        let mut columns = self.columns.iter().zip(point);
        columns.all(|(column, value)| {
            column.bounds.room(value) >= 0 && (value.is_integer() || !column.integer)
        }) && self.is_satisfied_by(point)
    }

    /// The value of the objective at a point, without its constant.
    #[inline]
    pub(crate) fn cost_of(&self, point: &[Rational]) -> Rational {
        let mut sum = ProductSum::ZERO;
        for (column, value) in self.columns.iter().zip(point) {
            sum.add_product(&column.cost, value);
        }
        sum.total()
    }

    /// For each column, `cost_weight` times its cost less the rows' multiples of its coefficients.
    pub(crate) fn reduced_costs(
        &self,
        cost_weight: &Rational,
        multipliers: &[Rational],
    ) -> Vec<ProductSum> {
        let mut sums = vec![ProductSum::ZERO; self.columns.len()];
        for (sum, column) in sums.iter_mut().zip(&self.columns) {
            sum.add_product(&column.cost, cost_weight);
        }
        for (row, multiplier) in
            multipliers.iter().enumerate().filter(|(_, multiplier)| !multiplier.is_zero())
        {
            let negated = -multiplier;
            for term in self.row_terms(row) {
                sums[term.column].add_product(&term.coefficient, &negated);
            }
        }
        sums
    }
}
