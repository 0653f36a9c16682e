//! A program while it is being reduced. Columns and rows keep their numbers until the end.

use std::cmp::Ordering;
use std::mem::take;

use super::postsolve::Postsolve;
use crate::engine::Limit;
use crate::engine::integer::formulation::Formulation;
use crate::engine::integer::step::{Progression, round_inward};
use crate::model::{Bounds, Column, Program, Term};
use crate::number::Rational;

pub(super) enum Halt {
    NoIntegerPoint,
    Limit(Limit),
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// A row without bounds has been dropped.
#[derive(Default)]
pub(super) struct WorkingRow {
    pub(super) terms: Vec<Term>,
    pub(super) bounds: Bounds,
    /// The round in which it was last tightened, or zero if it has changed since.
    pub(super) tightened_in: usize,
    /// Whether its subset sums have been looked at since then.
    pub(super) has_known_sums: bool,
}

pub(super) struct WorkingProgram {
    /// With the costs to minimise.
    pub(super) columns: Vec<Column>,
    pub(super) rows: Vec<WorkingRow>,
    pub(super) constant: Rational,
    coefficient_tolerance: Rational,
    pub(super) is_implied: Vec<bool>,
    pub(super) is_fixed: Vec<bool>,
    /// The round in which each column's bounds last changed.
    pub(super) changed_in: Vec<usize>,
    pub(super) round: usize,
    pub(super) postsolve: Postsolve,
}

impl WorkingRow {
    pub(super) fn is_dropped(&self) -> bool {
        self.bounds.lower.is_none() && self.bounds.upper.is_none()
    }

    /// Takes a constant out of the terms' sum.
    pub(super) fn move_to_sides(&mut self, constant: &Rational) {
        if let Some(lower) = &mut self.bounds.lower {
            *lower -= constant;
        }
        if let Some(upper) = &mut self.bounds.upper {
            *upper -= constant;
        }
    }
}

/// The bounds of `(value - offset) / unit`, for a value within `bounds`.
pub(super) fn in_units(bounds: &Bounds, offset: &Rational, unit: &Rational) -> Bounds {
    let convert = |bound: &Option<Rational>| bound.as_ref().map(|bound| (bound - offset) / unit);
    let (lower, upper) = (convert(&bounds.lower), convert(&bounds.upper));
    if unit.is_positive() { Bounds { lower, upper } } else { Bounds { lower: upper, upper: lower } }
}

/// Moves each bound in as far as the other's.
pub(super) fn intersect(bounds: &mut Bounds, other: &Bounds) {
    for side in [Ordering::Less, Ordering::Greater] {
        if let Some(bound) = other.toward(side)
            && bounds.toward(side).is_none_or(|own| own.cmp(bound) == side)
        {
            *bounds.side_mut(side) = Some(bound.clone());
        }
    }
}

impl WorkingProgram {
    pub(super) fn new(program: &Program, is_implied: Vec<bool>) -> Self {
        let mut columns = program.columns.clone();
        let mut is_fixed = Vec::with_capacity(columns.len());
        for column in &mut columns {
            column.cost = program.sense.minimizing(&column.cost);
            if column.integer {
                round_inward(&mut column.bounds, &Rational::ONE);
            }
            is_fixed.push(column.bounds.is_fixed());
        }
        let mut rows = Vec::with_capacity(program.rows.len());
        for (index, row) in program.rows.iter().enumerate() {
            let terms = program.row_terms(index).to_vec();
            rows.push(WorkingRow { terms, bounds: row.bounds.clone(), ..WorkingRow::default() });
        }
        Self {
            changed_in: vec![0; columns.len()],
            constant: program.sense.minimizing(&program.constant),
            coefficient_tolerance: program.coefficient_tolerance.clone(),
            columns,
            rows,
            is_implied,
            is_fixed,
            round: 1,
            postsolve: Postsolve::default(),
        }
    }

    /// Narrows a column to within `bounds`.
    pub(super) fn restrict(&mut self, index: usize, bounds: &Bounds) -> Result<(), Halt> {
        intersect(&mut self.columns[index].bounds, bounds);
        self.note_new_bounds(index)
    }

    pub(super) fn note_new_bounds(&mut self, index: usize) -> Result<(), Halt> {
        let column = &mut self.columns[index];
        if column.integer {
            round_inward(&mut column.bounds, &Rational::ONE);
        }
        (self.changed_in[index], self.is_fixed[index]) = (self.round, column.bounds.is_fixed());
        if column.bounds.is_empty() { Err(Halt::NoIntegerPoint) } else { Ok(()) }
    }

    /// Takes out a column that no row holds any more.
    pub(super) fn remove(&mut self, column: usize) {
        self.columns[column].bounds = Bounds::fixed(Rational::ZERO);
        self.is_fixed[column] = true;
    }

    /// The furthest that a term can go in a direction.
    #[inline(always)]
    pub(super) fn extreme(&self, term: &Term, direction: Ordering) -> Option<Rational> {
        self.columns[term.column].bounds.extreme(&term.coefficient, direction)
    }

    pub(super) fn substitute_fixed(&self, row: &mut WorkingRow) {
        let mut kept = 0;
        for next in 0..row.terms.len() {
            let Term { column, coefficient } = &row.terms[next];
            if !self.is_fixed[*column] {
                row.terms.swap(kept, next);
                kept += 1;
            } else if let Some(value) = &self.columns[*column].bounds.lower
                && !value.is_zero()
            {
                let part = coefficient * value;
                row.move_to_sides(&part);
            }
        }
        row.terms.truncate(kept);
    }

    /// For each column, the rows that hold it and its place in each.
    pub(super) fn places(&self) -> Vec<Vec<(usize, usize)>> {
        let mut places = vec![Vec::new(); self.columns.len()];
        for (index, row) in self.rows.iter().enumerate() {
            if !row.is_dropped() {
                for (place, term) in row.terms.iter().enumerate() {
                    places[term.column].push((index, place));
                }
            }
        }
        places
    }

    /// The grid of the objective, if every column with a cost moves in the given steps.
    pub(super) fn objective_grid(
        &self,
        step_of: &dyn Fn(usize) -> Rational,
    ) -> Option<Progression> {
        let (mut origin, mut step) = (self.constant.clone(), Rational::ZERO);
        for (index, column) in self.columns.iter().enumerate() {
            if column.cost.is_zero() {
                continue;
            }
            match &column.bounds.lower {
                Some(value) if self.is_fixed[index] => origin += &column.cost * value,
                _ if column.integer => step = step.joint_step(&column.cost),
                _ if step_of(index).is_zero() => return None,
                _ => step = step.joint_step(&(&column.cost * step_of(index))),
            }
        }
        Some(Progression { origin, step: if step.is_zero() { Rational::ONE } else { step } })
    }

    /// The program as it stands, with every column in its place.
    pub(super) fn as_program(&self) -> Program {
        let (columns, constant) = (self.columns.clone(), self.constant.clone());
        let coefficient_tolerance = self.coefficient_tolerance.clone();
        let mut program =
            Program { columns, constant, coefficient_tolerance, ..Program::default() };
        for row in self.rows.iter().filter(|row| !row.is_dropped()) {
            program.push_row(&row.terms, row.bounds.clone());
        }
        program
    }

    pub(super) fn finish(mut self) -> (Formulation, Postsolve) {
        let mut postsolve = take(&mut self.postsolve);
        if let Some(grid) = self.objective_grid(&|_| Rational::ZERO) {
            postsolve.offer_grid(grid);
        }
        let (mut program, mut is_implied) = (Program::default(), Vec::new());
        program.constant = take(&mut self.constant);
        program.coefficient_tolerance = take(&mut self.coefficient_tolerance);
        let mut place = vec![0; self.columns.len()];
        postsolve.fixed_values = vec![Rational::ZERO; self.columns.len()];
        for (index, column) in self.columns.iter().enumerate() {
            match &column.bounds.lower {
                Some(value) if self.is_fixed[index] => {
                    program.constant += &column.cost * value;
                    postsolve.fixed_values[index] = value.clone();
                }
                _ => {
                    let is_whole =
                        |bound: &Option<Rational>| bound.as_ref().is_none_or(Rational::is_integer);
                    assert!(
                        !column.integer
                            || is_whole(&column.bounds.lower) && is_whole(&column.bounds.upper),
                        "the search takes an integer's bounds to be whole"
                    );
                    place[index] = program.columns.len();
                    postsolve.kept_columns.push(index);
                    program.columns.push(column.clone());
                    is_implied.push(self.is_implied[index]);
                }
            }
        }
        for (index, mut row) in take(&mut self.rows).into_iter().enumerate() {
            if !row.is_dropped() {
                self.substitute_fixed(&mut row);
                for term in row.terms {
                    program.terms.push(Term { column: place[term.column], ..term });
                }
                program.finish_row(row.bounds.relation(), row.bounds, 0);
                postsolve.kept_rows.push(index);
            }
        }
        (Formulation { program, is_implied }, postsolve)
    }
}
