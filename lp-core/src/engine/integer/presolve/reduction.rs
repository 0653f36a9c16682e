//! How a reduced program relates to its source.

use crate::engine::integer::formulation::Cut;
use crate::engine::integer::step::Grid;
use crate::engine::{Basis, Status};
use crate::model::{Program, Term};
use crate::number::Rational;

/// An integer column that was replaced: `column = offset + multiple * other`.
#[derive(Clone)]
pub(super) struct Link {
    pub(super) column: usize,
    pub(super) other: usize,
    pub(super) multiple: Rational,
    pub(super) offset: Rational,
}

/// A continuous column that was made whole: its old value is `offset + unit * new`.
#[derive(Clone, Copy)]
pub(super) struct Rescaling {
    pub(super) column: usize,
    pub(super) unit: f64,
    pub(super) offset: f64,
}

#[derive(Clone, Default)]
pub(crate) struct Reduction {
    /// The source's index of each column, and of each row.
    pub(crate) kept_columns: Vec<usize>,
    pub(super) kept_rows: Vec<usize>,
    /// The value of each of the source's columns that was fixed, and zero for the others.
    pub(super) fixed_values: Vec<Rational>,
    /// The columns that were taken out with a value that means nothing.
    pub(super) eliminated: Vec<usize>,
    pub(super) links: Vec<Link>,
    pub(super) rescalings: Vec<Rescaling>,
    /// The reduced program's optimum lies on this.
    pub(crate) grid: Option<Grid>,
}

impl Reduction {
    /// The source's values for those of the reduced program. Only decisions' values mean anything.
    pub(crate) fn restore(&self, values: &[Rational]) -> Vec<Rational> {
        let mut restored = self.fixed_values.clone();
        for (column, &index) in self.kept_columns.iter().enumerate() {
            restored[index] = values[column].clone();
        }
        for link in self.links.iter().rev() {
            restored[link.column] = &link.offset + &link.multiple * &restored[link.other];
        }
        restored
    }

    /// The reduced program's share of a point of the source.
    pub(crate) fn project(&self, mut values: Vec<f64>) -> Vec<f64> {
        for Rescaling { column, unit, offset } in &self.rescalings {
            values[*column] = (values[*column] - offset) / unit;
        }
        let mut projected = Vec::with_capacity(self.kept_columns.len());
        for &index in &self.kept_columns {
            projected.push(values[index]);
        }
        projected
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
        let (mut status, mut carried) = (Vec::with_capacity(reduced.variable_count()), Vec::new());
        let (mut places, mut is_lost) =
            (vec![None; self.fixed_values.len()], vec![false; self.fixed_values.len()]);
        for (place, &column) in self.kept_columns.iter().enumerate() {
            places[column] = Some(place);
            status.push(basis.status[column]);
        }
        for &row in &self.kept_rows {
            status.push(basis.status[self.fixed_values.len() + row]);
        }
        for &column in
            self.eliminated.iter().chain(self.rescalings.iter().map(|rescaling| &rescaling.column))
        {
            is_lost[column] = true;
        }
        for (cut, &of_cut) in cuts.iter().zip(&basis.status[first_cut..]) {
            let mut restated = Cut { terms: Vec::new(), limit: cut.limit.clone() };
            for Term { column, coefficient } in &cut.terms {
                match places[*column] {
                    Some(column) => {
                        restated.terms.push(Term { column, coefficient: coefficient.clone() })
                    }
                    None => restated.limit -= coefficient * &self.fixed_values[*column],
                }
            }
            if !restated.terms.is_empty() && cut.terms.iter().all(|term| !is_lost[term.column]) {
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
}
