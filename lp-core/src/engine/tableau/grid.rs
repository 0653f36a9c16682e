//! The tableau's numbers, and the pivot that exchanges two variables.

use std::cmp::Ordering;
use std::mem::replace;

use super::cell::{Cell, Overflow};
use crate::engine::{Basis, Status};
use crate::model::{Bounds, Program, Sense};
use crate::number::Rational;

/// How the model's numbers are put into cells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Units {
    /// Each row is scaled to whole numbers, which is what makes pivots cheap.
    Whole,
    /// Nothing is scaled, so the tableau can be read beside the model.
    AsWritten,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Entering {
    pub(crate) column: usize,
    pub(crate) direction: Ordering,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Move {
    pub(crate) entering: Entering,
    /// The pivot row; `None` if the entering variable meets its own other bound first.
    pub(crate) row: Option<usize>,
    /// Where the variable that stops the move comes to rest.
    pub(crate) rests: Status,
    /// Whether the point stays where it is.
    pub(crate) is_degenerate: bool,
}

/// Row `i` says: `denominator * basic[i] = value + Σ entry[j] * (change of nonbasic[j])`.
///
/// The last column holds the values. Under the constraints' rows lie the objective to minimise
/// and the objective of phase 1.
#[derive(Clone)]
pub(crate) struct Grid<C> {
    cells: Vec<C>,
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    pub(crate) basis: Basis,
    /// In the order of the tableau: those of the columns, then those of the rows.
    pub(super) variables: Vec<Scaled<C>>,
    /// Positive.
    pub(crate) denominator: C,
    pub(super) cost_scale: C,
    /// A factor on every value and bound.
    pub(super) value_scale: C,
}

/// A variable as the tableau holds it: multiplied by `scale`.
#[derive(Clone)]
pub(super) struct Scaled<C> {
    pub(super) index: usize,
    pub(super) scale: C,
    pub(super) lower: Option<C>,
    pub(super) upper: Option<C>,
}

impl<C: Cell> Scaled<C> {
    #[inline(always)]
    fn new(index: usize, scale: C, bounds: &Bounds, bound_scale: &C) -> Result<Self, Overflow> {
        let mut scaled = Self { index, scale, lower: None, upper: None };
        if let Some(lower) = &bounds.lower {
            scaled.lower = Some(C::scaled(lower, bound_scale)?);
        }
        if let Some(upper) = &bounds.upper {
            scaled.upper = Some(C::scaled(upper, bound_scale)?);
        }
        Ok(scaled)
    }

    #[inline]
    pub(super) fn bound(&self, side: Ordering) -> Option<&C> {
        if side.is_gt() { self.upper.as_ref() } else { self.lower.as_ref() }
    }

    #[inline]
    pub(super) fn is_fixed(&self) -> bool {
        self.lower.is_some() && self.lower == self.upper
    }

    #[inline]
    pub(super) fn value(&self, status: Status) -> C {
        match (status, &self.lower, &self.upper) {
            (Status::AtLower, Some(bound), _) | (Status::AtUpper, _, Some(bound)) => bound.clone(),
            _ => C::ZERO,
        }
    }
}

impl<C: Cell> Grid<C> {
    /// The tableau in which every row is basic.
    #[inline(always)]
    pub(crate) fn new(program: &Program, units: Units) -> Result<Self, Overflow> {
        let (rows, columns) = (program.rows.len(), program.columns.len());
        let clearing = |scale: C, value: &Rational| {
            if units == Units::Whole { scale.clearing(value) } else { Ok(scale) }
        };
        let clearing_bounds = |mut scale: C, bounds: &Bounds| {
            if let Some(lower) = &bounds.lower {
                scale = clearing(scale, lower)?;
            }
            match &bounds.upper {
                Some(upper) => clearing(scale, upper),
                None => Ok(scale),
            }
        };
        let (mut cost_scale, mut value_scale) = (C::ONE, C::ONE);
        for column in &program.columns {
            cost_scale = clearing(cost_scale, &column.cost)?;
            value_scale = clearing_bounds(value_scale, &column.bounds)?;
        }
        for row in &program.rows {
            value_scale = clearing_bounds(value_scale, &row.bounds)?;
        }

        let width = columns + 1;
        let mut cells = C::zeros((rows + 2) * width);
        let mut variables = Vec::with_capacity(columns + rows);
        let signed_cost_scale = if program.sense == Sense::Maximize {
            cost_scale.negated()?
        } else {
            cost_scale.clone()
        };
        for column in &program.columns {
            cells[rows * width + variables.len()] = C::scaled(&column.cost, &signed_cost_scale)?;
            variables.push(Scaled::new(variables.len(), C::ONE, &column.bounds, &value_scale)?);
        }
        for row in &program.rows {
            let index = variables.len() - columns;
            let (terms, cells) = (program.row_terms(index), &mut cells[index * width..]);
            let (mut scale, mut is_whole) = (C::ONE, true);
            for term in terms {
                match C::whole(&term.coefficient) {
                    Some(whole) => cells[term.column] = whole,
                    None => (scale, is_whole) = (clearing(scale, &term.coefficient)?, false),
                }
            }
            if !is_whole {
                for term in terms {
                    cells[term.column] = C::scaled(&term.coefficient, &scale)?;
                }
            }
            let bound_scale = C::ZERO.plus_product(&scale, &value_scale)?;
            variables.push(Scaled::new(columns + index, scale, &row.bounds, &bound_scale)?);
        }

        let basis = Basis::of_rows(program);
        let mut grid = Self {
            cells,
            rows,
            columns,
            basis,
            variables,
            denominator: C::ONE,
            cost_scale,
            value_scale,
        };
        for column in 0..columns {
            grid.shift(column, &grid.variables[column].value(grid.basis.status[column]))?;
        }
        Ok(grid)
    }

    #[inline]
    pub(crate) fn row(&self, row: usize) -> &[C] {
        &self.cells[row * (self.columns + 1)..][..self.columns + 1]
    }

    #[inline]
    pub(super) fn row_mut(&mut self, row: usize) -> &mut [C] {
        &mut self.cells[row * (self.columns + 1)..][..self.columns + 1]
    }

    #[inline]
    pub(crate) fn entry(&self, row: usize, column: usize) -> &C {
        &self.cells[row * (self.columns + 1) + column]
    }

    #[inline]
    pub(crate) fn basic(&self, row: usize) -> usize {
        self.variables[self.columns + row].index
    }

    #[inline]
    pub(crate) fn nonbasic(&self, column: usize) -> usize {
        self.variables[column].index
    }

    /// Adds a multiple of one row to the objective of phase 1.
    pub(super) fn add_to_phase_one(&mut self, row: usize, factor: &C) -> Result<(), Overflow> {
        let width = self.columns + 1;
        let (above, phase_one) = self.cells.split_at_mut((self.rows + 1) * width);
        let (sums, entries) = (&mut phase_one[..width], &above[row * width..][..width]);
        for column in 0..width {
            sums[column] = sums[column].plus_product(&entries[column], factor)?;
        }
        Ok(())
    }

    /// Gives the variable that starts in `column` its status in `basis`, as far as that basis is
    /// regular. Done for each column in turn, this installs the basis.
    pub(crate) fn adopt(&mut self, column: usize, basis: &Basis) -> Result<(), Overflow> {
        if !basis.is_basic(column) {
            return self.rest(column, basis.status[column]);
        }
        for row in 0..self.rows {
            if !basis.is_basic(self.basic(row)) && self.entry(row, column).sign().is_ne() {
                return self.pivot(row, column, basis.status[self.basic(row)]);
            }
        }
        Ok(())
    }

    /// Makes a move. After an overflow only the basis, which is as before the move, is of use.
    pub(crate) fn apply(
        &mut self,
        Move { entering: Entering { column, .. }, row, rests, .. }: Move,
    ) -> Result<(), Overflow> {
        match row {
            Some(row) => self.pivot(row, column, rests),
            None => self.rest(column, rests),
        }
    }

    /// Moves a non-basic variable to another bound.
    fn rest(&mut self, column: usize, status: Status) -> Result<(), Overflow> {
        let variable = &self.variables[column];
        let (index, from, to) = (
            variable.index,
            variable.value(self.basis.status[variable.index]),
            variable.value(status),
        );
        self.shift(column, &to.plus_product(&from, &C::ONE.negated()?)?)?;
        self.basis.status[index] = status;
        Ok(())
    }

    #[inline]
    fn shift(&mut self, column: usize, distance: &C) -> Result<(), Overflow> {
        if distance.sign().is_ne() {
            let values = self.columns;
            for row in 0..self.rows + 1 {
                let row = self.row_mut(row);
                row[values] = row[values].plus_product(&row[column], distance)?;
            }
        }
        Ok(())
    }

    /// Exchanges the variables of `row` and `column`; the one that leaves takes status `rests`.
    fn pivot(&mut self, row: usize, column: usize, rests: Status) -> Result<(), Overflow> {
        let (leaving, entering, values) = (self.basic(row), self.nonbasic(column), self.columns);
        let width = values + 1;
        let (above, rest) = self.cells[..(self.rows + 1) * width].split_at_mut(row * width);
        let (source, below) = rest.split_at_mut(width);

        // Solve the pivot row for the entering variable, with a positive denominator.
        let old_denominator = self.denominator.negated()?;
        source[values] = source[values]
            .plus_product(&self.variables[values + row].value(rests), &old_denominator)?;
        let mut pivot = replace(&mut source[column], old_denominator);
        if pivot.sign().is_gt() {
            for entry in &mut *source {
                *entry = entry.negated()?;
            }
        } else {
            pivot = pivot.negated()?;
        }

        let divisor = self.denominator.divisor();
        let rescales = pivot != self.denominator;
        for index in 0..self.rows {
            let other = match index.checked_sub(row) {
                None => &mut above[index * width..][..width],
                Some(later) => &mut below[later * width..][..width],
            };
            let factor = replace(&mut other[column], C::ZERO);
            if rescales || factor.sign().is_ne() {
                C::eliminate(other, &pivot, &factor, source, &divisor)?;
            }
        }

        source[values] = source[values]
            .plus_product(&self.variables[column].value(self.basis.status[entering]), &pivot)?;
        self.denominator = pivot;
        self.variables.swap(column, values + row);
        self.basis.status[entering] = Status::Basic;
        self.basis.status[leaving] = rests;
        Ok(())
    }
}
