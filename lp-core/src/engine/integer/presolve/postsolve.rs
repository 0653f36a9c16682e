//! Postsolve: how a reduced program relates to its source, to carry solutions back and cuts forward.

use crate::engine::integer::exact_sum::ExactSum;
use crate::engine::integer::formulation::Cut;
use crate::engine::integer::step::Progression;
use crate::engine::safe_rounding::is_moderate;
use crate::engine::{Basis, Status};
use crate::model::{Program, Term};
use crate::number::Rational;

/// `column = offset + Σ terms`, by which a column was replaced. One that was made whole is its own term.
#[derive(Clone)]
pub(super) struct Definition {
    pub(super) column: usize,
    pub(super) offset: Rational,
    pub(super) terms: Vec<Term>,
}

#[derive(Clone, Default)]
pub(crate) struct Postsolve {
    /// The source's index of each column, and of each row.
    pub(crate) kept_columns: Vec<usize>,
    pub(super) kept_rows: Vec<usize>,
    /// The value of each of the source's columns that was fixed, and zero for the others.
    pub(super) fixed_values: Vec<Rational>,
    /// In the order in which they were applied.
    pub(super) definitions: Vec<Definition>,
    /// The continuous columns that were taken out without one.
    pub(super) absorbed: Vec<usize>,
    /// The reduced program's optimum lies on this.
    pub(crate) grid: Option<Progression>,
}

impl Postsolve {
    /// Keeps a grid that the optimum lies on, unless a coarser one is known.
    pub(super) fn offer_grid(&mut self, grid: Progression) {
        if self.grid.as_ref().is_none_or(|known| known.step <= grid.step) {
            self.grid = Some(grid);
        }
    }

    /// The source's values for those of the reduced program. Only decisions' values mean anything.
    pub(crate) fn restore(&self, values: &[Rational]) -> Vec<Rational> {
        let mut restored = self.fixed_values.clone();
        for (column, &index) in self.kept_columns.iter().enumerate() {
            restored[index] = values[column].clone();
        }
        for Definition { column, offset, terms } in self.definitions.iter().rev() {
            let mut value = offset.clone();
            for term in terms {
                value += &term.coefficient * &restored[term.column];
            }
            restored[*column] = value;
        }
        restored
    }

    /// The source's columns that were taken out of every row.
    pub(super) fn eliminated(&self) -> Vec<usize> {
        let mut columns = self.absorbed.clone();
        for Definition { column, terms, .. } in &self.definitions {
            if terms.iter().all(|term| term.column != *column) {
                columns.push(*column);
            }
        }
        columns
    }

    /// The reduced program's share of a point of the source.
    pub(crate) fn project(&self, mut values: Vec<f64>) -> Vec<f64> {
        for Definition { column, offset, terms } in &self.definitions {
            if let [own] = &terms[..]
                && own.column == *column
            {
                values[*column] = (values[*column] - offset.to_f64()) / own.coefficient.to_f64();
            }
        }
        let mut projected = Vec::with_capacity(self.kept_columns.len());
        for &index in &self.kept_columns {
            projected.push(values[index]);
        }
        projected
    }

    /// The statuses that a basis of the source has for the columns and rows that were kept.
    pub(crate) fn kept_statuses(&self, basis: &Basis) -> Basis {
        let mut status = Vec::with_capacity(self.kept_columns.len() + self.kept_rows.len());
        for &column in &self.kept_columns {
            status.push(basis.status[column]);
        }
        for &row in &self.kept_rows {
            status.push(basis.status[self.fixed_values.len() + row]);
        }
        Basis { status }
    }

    /// The source's cuts that can be restated for the reduced program, and a start for the two together.
    ///
    /// In the source's basis the statuses of the cuts begin at `first_cut`.
    pub(crate) fn carry_over(
        &self,
        cuts: &[Cut],
        basis: &Basis,
        first_cut: usize,
        reduced: &Program,
    ) -> (Vec<Cut>, Basis) {
        let (mut status, mut carried) = (self.kept_statuses(basis).status, Vec::new());
        let mut places = vec![None; self.fixed_values.len()];
        for (place, &column) in self.kept_columns.iter().enumerate() {
            places[column] = Some(place);
        }
        let mut sum = ExactSum::new(if cuts.is_empty() { 0 } else { places.len() });
        for (cut, &of_cut) in cuts.iter().zip(&basis.status[first_cut..]) {
            if let Some(restated) = self.restate(cut, &places, &mut sum) {
                carried.push(restated);
                status.push(of_cut);
            }
        }
        let rows = reduced.rows.len() + carried.len();
        let mut basics = 0;
        for status in &status {
            basics += usize::from(*status == Status::Basic);
        }
        // The simplex replaces dependent columns by itself, but needs the count to be right.
        for status in &mut status {
            if basics > rows && *status == Status::Basic {
                (*status, basics) = (Status::AtLower, basics - 1);
            }
        }
        for status in status.iter_mut().rev() {
            if basics < rows && *status != Status::Basic {
                (*status, basics) = (Status::Basic, basics + 1);
            }
        }
        (carried, Basis { status })
    }

    fn restate(&self, cut: &Cut, places: &[Option<usize>], sum: &mut ExactSum) -> Option<Cut> {
        let mut restated = Cut { terms: Vec::new(), limit: cut.limit.clone() };
        sum.add_terms(&cut.terms, &Rational::ONE);
        for Definition { column, offset, terms } in &self.definitions {
            let multiple = sum.get(*column).clone();
            if !multiple.is_zero() {
                restated.limit -= &multiple * offset;
                sum.add(*column, -&multiple);
                sum.add_terms(terms, &multiple);
            }
        }
        let mut is_usable = self.absorbed.iter().all(|&column| sum.get(column).is_zero());
        for Term { column, coefficient } in sum.take_terms() {
            is_usable &= is_moderate(&coefficient);
            match places[column] {
                Some(column) => restated.terms.push(Term { column, coefficient }),
                None => restated.limit -= coefficient * &self.fixed_values[column],
            }
        }
        (is_usable && is_moderate(&restated.limit) && !restated.terms.is_empty())
            .then_some(restated)
    }
}
