//! The program as far as it has been strengthened, with the derivation of each bound and side.

use std::cmp::Ordering;
use std::rc::Rc;

use super::log::{End, Log};
use crate::engine::{Basis, Status};
use crate::model::{Bounds, Column, Program, Term};
use crate::number::{ProductSum, Rational};
use crate::vipr::{Inequality, Premises, Reason, stated_sides};

/// The row that holds the costs to minimise. Its upper side, if it has one, is the cutoff.
pub(super) const COST_ROW: usize = 0;

/// One end of a range, with the number of the inequality that says so.
#[derive(Clone)]
pub(super) struct Side {
    pub(super) value: Rational,
    pub(super) source: usize,
}

/// Multiples of variables: the columns, and after them the rows' activities.
pub(super) type Weights = Vec<(usize, Rational)>;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// Stands for a constraint of the program.
    Own,
    /// A cut, with the number of rounds for which it has been slack.
    Cut(usize),
}

pub(super) struct Row {
    pub(super) terms: Rc<[Term]>,
    pub(super) role: Role,
}

pub(super) struct Facts<'a> {
    pub(super) stated: &'a Program,
    pub(super) log: Log,
    /// The cost row, the own rows, and the cuts.
    pub(super) rows: Vec<Row>,
    /// By variable: the lower and the upper side.
    pub(super) sides: Vec<[Option<Side>; 2]>,
    /// Kept in step with the rows, as a start for the next LP.
    pub(super) basis: Basis,
    /// The cost of the columns that have left the cost row.
    pub(super) fixed_cost: Rational,
    /// By column. All are `None` between two combinations.
    sums: Vec<Option<ProductSum>>,
}

pub(super) fn sense_of(is_upper: bool) -> Ordering {
    if is_upper { Ordering::Less } else { Ordering::Greater }
}

pub(super) fn scaled(terms: &[Term], factor: &Rational) -> Rc<[Term]> {
    terms
        .iter()
        .map(|term| Term { column: term.column, coefficient: &term.coefficient * factor })
        .collect()
}

impl<'a> Facts<'a> {
    /// Each row of the program is one further on here, after the cost row.
    pub(super) fn new(stated: &'a Program) -> Self {
        let (columns, constraints) = (stated.columns.len(), stated_sides(stated));
        let mut sides = vec![[None, None]; stated.variable_count() + 1];
        for (source, &(variable, sense, value)) in constraints.iter().enumerate() {
            for is_upper in [false, true] {
                if sense != sense_of(!is_upper) {
                    sides[variable + usize::from(variable >= columns)][usize::from(is_upper)] =
                        Some(Side { value: value.clone(), source });
                }
            }
        }
        let mut rows = vec![Row { terms: [].into(), role: Role::Own }];
        rows.extend(
            (0..stated.rows.len())
                .map(|row| Row { terms: stated.row_terms(row).into(), role: Role::Own }),
        );
        let mut basis = Basis::of_rows(stated);
        basis.status.push(Status::Basic);
        let (log, sums) = (Log::after(constraints.len()), vec![None; columns]);
        Self { stated, log, rows, sides, basis, fixed_cost: Rational::ZERO, sums }
    }

    pub(super) fn column_count(&self) -> usize {
        self.stated.columns.len()
    }

    pub(super) fn side(&self, variable: usize, is_upper: bool) -> Option<&Side> {
        self.sides[variable][usize::from(is_upper)].as_ref()
    }

    pub(super) fn row_side(&self, row: usize, is_upper: bool) -> Option<&Side> {
        self.side(self.column_count() + row, is_upper)
    }

    pub(super) fn bounds(&self, variable: usize) -> Bounds {
        let [lower, upper] =
            [false, true].map(|is_upper| Some(self.side(variable, is_upper)?.value.clone()));
        Bounds { lower, upper }
    }

    pub(super) fn is_fixed(&self, variable: usize) -> bool {
        matches!(&self.sides[variable], [Some(lower), Some(upper)] if lower.value == upper.value)
    }

    pub(super) fn is_integer(&self, column: usize) -> bool {
        self.stated.columns[column].integer
    }

    /// The integer columns that are not fixed.
    pub(super) fn decisions(&self) -> Vec<usize> {
        (0..self.column_count())
            .filter(|&column| self.is_integer(column) && !self.is_fixed(column))
            .collect()
    }

    pub(super) fn terms_of(&self, variable: usize) -> Rc<[Term]> {
        match variable.checked_sub(self.column_count()) {
            Some(row) => Rc::clone(&self.rows[row].terms),
            None => [Term { column: variable, coefficient: Rational::ONE }].into(),
        }
    }

    /// Returns the row's number.
    pub(super) fn push_row(
        &mut self,
        terms: Rc<[Term]>,
        sides: [Option<Side>; 2],
        role: Role,
    ) -> usize {
        self.rows.push(Row { terms, role });
        self.sides.push(sides);
        self.basis.status.push(Status::Basic);
        self.rows.len() - 1
    }

    /// Drops the rows that are marked and basic, which leaves a basis.
    pub(super) fn drop_rows(&mut self, is_marked: &[bool]) {
        let (columns, mut kept) = (self.column_count(), 0);
        for (row, &is_marked) in is_marked.iter().enumerate() {
            if !is_marked || !self.basis.is_basic(columns + row) {
                self.rows.swap(kept, row);
                self.sides.swap(columns + kept, columns + row);
                self.basis.status.swap(columns + kept, columns + row);
                kept += 1;
            }
        }
        self.truncate_rows(kept);
    }

    pub(super) fn truncate_rows(&mut self, count: usize) {
        self.rows.truncate(count);
        self.sides.truncate(self.column_count() + count);
        self.basis.status.truncate(self.column_count() + count);
    }

    /// The LP over the first `rows` rows. The cutoff stays out of it, so its cost row is empty.
    pub(super) fn program(&self, rows: usize) -> Program {
        let mut program = Program::default();
        for column in 0..self.column_count() {
            program.columns.push(Column {
                bounds: self.bounds(column),
                integer: self.is_integer(column),
                ..Column::default()
            });
        }
        for term in self.rows[COST_ROW].terms.iter() {
            program.columns[term.column].cost = term.coefficient.clone();
        }
        program.push_row(&[], Bounds::FREE);
        for row in 1..rows {
            program.push_row(&self.rows[row].terms, self.bounds(self.column_count() + row));
        }
        program
    }

    pub(super) fn derive(
        &mut self,
        terms: &Rc<[Term]>,
        is_upper: bool,
        value: Rational,
        reason: Reason,
    ) -> Side {
        let claim =
            Inequality { terms: Rc::clone(terms), sense: sense_of(is_upper), side: value.clone() };
        Side { value, source: self.log.push(claim, reason) }
    }

    /// Moves the side of a whole sum inward to a whole number. Its source must not be an equation.
    pub(super) fn round(&mut self, terms: &Rc<[Term]>, is_upper: bool, side: Side) -> Side {
        if side.value.is_integer() {
            return side;
        }
        let value = if is_upper { side.value.floor() } else { side.value.ceil() };
        self.derive(terms, is_upper, value, Reason::Rounding(vec![(side.source, Rational::ONE)]))
    }

    /// Replaces a side, and closes the root if it has passed the other.
    pub(super) fn set_side(
        &mut self,
        variable: usize,
        is_upper: bool,
        side: Side,
    ) -> Result<(), End> {
        self.sides[variable][usize::from(is_upper)] = Some(side);
        self.refute_if_crossed(variable)
    }

    pub(super) fn refute_if_crossed(&mut self, variable: usize) -> Result<(), End> {
        match &self.sides[variable] {
            [Some(lower), Some(upper)] if lower.value > upper.value => {
                let premises = vec![(lower.source, Rational::ONE), (upper.source, -Rational::ONE)];
                Err(End::Closed(self.log.refute(premises)))
            }
            _ => Ok(()),
        }
    }

    /// Restates `factor * target` as the given multiples of some rows, and what is left on the columns.
    /// Rows are numbered from 0 in `multipliers`, and none is there twice.
    pub(super) fn weights(
        &mut self,
        target: &[Term],
        factor: &Rational,
        multipliers: &[(usize, Rational)],
    ) -> Weights {
        let (mut weights, mut columns) = (Vec::with_capacity(multipliers.len()), Vec::new());
        let mut add = |terms: &[Term], factor: &Rational| {
            for term in terms {
                let sum = self.sums[term.column].get_or_insert_with(|| {
                    columns.push(term.column);
                    ProductSum::ZERO
                });
                sum.add_product(&term.coefficient, factor);
            }
        };
        add(target, factor);
        for (row, multiplier) in multipliers.iter().filter(|(_, multiplier)| !multiplier.is_zero())
        {
            add(&self.rows[*row].terms, &-multiplier);
            weights.push((self.stated.columns.len() + row, multiplier.clone()));
        }
        for column in columns {
            let total = self.sums[column].take().map(ProductSum::total);
            weights.extend(total.filter(|total| !total.is_zero()).map(|total| (column, total)));
        }
        weights
    }

    /// The least that a weighted sum can be within the sides, and the premises that say so. `None`
    /// if a side is missing.
    pub(super) fn least(&self, weights: Weights) -> Option<(Rational, Premises)> {
        let (mut least, mut premises) = (ProductSum::ZERO, weights);
        for (number, weight) in &mut premises {
            let side = self.side(*number, weight.is_negative())?;
            least.add_product(&side.value, weight);
            *number = side.source;
        }
        Some((least.total(), premises))
    }

    /// Closes a case by Farkas' lemma, if these multipliers do.
    pub(super) fn refute(&mut self, multipliers: &[(usize, Rational)]) -> Option<usize> {
        let weights = self.weights(&[], &Rational::ONE, multipliers);
        let (least, premises) = self.least(weights)?;
        least.is_positive().then(|| self.log.refute(premises))
    }

    /// Does some work with a variable held at most at `threshold`, and then above it. The variable
    /// must be whole at every integer point. Gives both results with their assumptions.
    pub(super) fn in_both_cases<T>(
        &mut self,
        variable: usize,
        threshold: &Rational,
        work: &mut dyn FnMut(&mut Self, bool) -> Option<T>,
    ) -> Option<[(T, usize); 2]> {
        let assumptions = self.log.split(&self.terms_of(variable), threshold);
        let mut case = |is_above: bool| {
            let (source, end) = (assumptions[usize::from(is_above)], usize::from(!is_above));
            let value = self.log.claim(source).side.clone();
            let before = self.sides[variable][end].replace(Side { value, source });
            let result = work(self, is_above);
            self.sides[variable][end] = before;
            Some((result?, source))
        };
        Some([case(false)?, case(true)?])
    }
}
