//! The exact point, duals and edges that belong to a basis.

use std::cell::OnceCell;
use std::cmp::Ordering;

use super::system::System;
use crate::engine::sparse::Lists;
use crate::engine::{Basis, Budget, Limit, Status};
use crate::model::Program;
use crate::number::{ProductSum, Rational, ScaledVector};

/// A regular basis. Its square system has an equation for each non-basic row and an unknown for
/// each basic column; the basic rows follow from those.
pub(crate) struct Vertex<'a> {
    program: &'a Program,
    pub(crate) basis: Basis,
    tight_rows: Vec<usize>,
    basic_columns: Vec<usize>,
    matrix: Lists<&'a Rational>,
    by_rows: OnceCell<System<'a>>,
    by_columns: OnceCell<System<'a>>,
}

impl<'a> Vertex<'a> {
    /// The vertex of a basis that is known to be regular.
    pub(crate) fn regular(program: &'a Program, basis: Basis) -> Self {
        let columns = program.columns.len();
        let (mut basic_columns, mut place) =
            (Vec::with_capacity(program.rows.len()), vec![0; columns]);
        for column in (0..columns).filter(|&column| basis.is_basic(column)) {
            place[column] = basic_columns.len();
            basic_columns.push(column);
        }
        let mut tight_rows = Vec::with_capacity(basic_columns.len());
        let mut matrix = Lists::with_capacity(basic_columns.len(), program.terms.len() / 2);
        for row in (0..program.rows.len()).filter(|row| !basis.is_basic(columns + row)) {
            for term in program.row_terms(row).iter().filter(|term| basis.is_basic(term.column)) {
                matrix.push(place[term.column], &term.coefficient);
            }
            matrix.finish_list();
            tight_rows.push(row);
        }
        Self {
            program,
            basis,
            tight_rows,
            basic_columns,
            matrix,
            by_rows: OnceCell::new(),
            by_columns: OnceCell::new(),
        }
    }

    /// The vertex of a guessed basis, in which rows replace any columns that make it singular.
    pub(crate) fn repaired(
        program: &'a Program,
        mut basis: Basis,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        basis.fit_bounds(program);
        let vertex = Self::regular(program, basis);
        let singular = match System::new(vertex.matrix.clone(), budget)? {
            Ok(system) => return Ok(Self { by_rows: system.into(), ..vertex }),
            Err(singular) => singular,
        };
        let mut basis = vertex.basis;
        singular.equations.iter().for_each(|&place| {
            basis.status[program.columns.len() + vertex.tight_rows[place]] = Status::Basic
        });
        singular
            .unknowns
            .iter()
            .for_each(|&place| basis.status[vertex.basic_columns[place]] = Status::AtLower);
        basis.fit_bounds(program);
        Ok(Self::regular(program, basis))
    }

    /// The value of each column.
    pub(crate) fn point(&self, budget: &Budget) -> Result<ScaledVector, Limit> {
        let resting = |variable: usize| {
            self.basis.status[variable].value(self.program.bounds(variable)).clone()
        };
        self.complete(&resting, budget)
    }

    /// The change of each column while one non-basic variable moves by a unit in `direction`.
    pub(crate) fn edge(
        &self,
        moving: usize,
        direction: Ordering,
        budget: &Budget,
    ) -> Result<ScaledVector, Limit> {
        self.complete(
            &|variable| if variable == moving { (direction as i8).into() } else { Rational::ZERO },
            budget,
        )
    }

    /// The columns' values, given those of the non-basic variables and zero for the basic ones.
    fn complete(
        &self,
        given: &dyn Fn(usize) -> Rational,
        budget: &Budget,
    ) -> Result<ScaledVector, Limit> {
        let columns = self.program.columns.len();
        let values: Vec<Rational> = (0..columns).map(given).collect();
        let rests = self
            .tight_rows
            .iter()
            .map(|&row| given(columns + row) - self.program.activity(row, &values).total());
        let solved = prepared(&self.by_rows, || self.matrix.clone(), budget)?
            .solve(&rests.collect::<Vec<_>>(), budget)?;
        Ok(merged(values, &self.basic_columns, solved))
    }

    /// The duals of the objective as written.
    pub(crate) fn duals(&self, budget: &Budget) -> Result<ScaledVector, Limit> {
        let costs: Vec<Rational> = self
            .basic_columns
            .iter()
            .map(|&column| self.program.columns[column].cost.clone())
            .collect();
        self.multipliers_for(&costs, vec![Rational::ZERO; self.program.rows.len()], budget)
    }

    /// The duals of an objective that is a signed sum of basic variables.
    ///
    /// Where those lie beyond a bound on the side given and cannot come back, this is Farkas' proof.
    pub(crate) fn multipliers(
        &self,
        signed: &[(usize, Ordering)],
        budget: &Budget,
    ) -> Result<ScaledVector, Limit> {
        let mut of_basic_rows = vec![Rational::ZERO; self.program.rows.len()];
        let mut own_costs = vec![0_i8; self.program.columns.len()];
        for &(variable, side) in signed {
            match variable.checked_sub(self.program.columns.len()) {
                Some(row) => of_basic_rows[row] = (-(side as i8)).into(),
                None => own_costs[variable] = side as i8,
            }
        }
        let through_rows = self.program.reduced_costs(&Rational::ZERO, &of_basic_rows);
        let costs: Vec<Rational> = self
            .basic_columns
            .iter()
            .map(|&column| through_rows[column].clone().total() + own_costs[column])
            .collect();
        self.multipliers_for(&costs, of_basic_rows, budget)
    }

    fn multipliers_for(
        &self,
        costs: &[Rational],
        of_basic_rows: Vec<Rational>,
        budget: &Budget,
    ) -> Result<ScaledVector, Limit> {
        let system = prepared(
            &self.by_columns,
            || self.matrix.transposed(self.basic_columns.len()),
            budget,
        )?;
        Ok(merged(of_basic_rows, &self.tight_rows, system.solve(costs, budget)?))
    }
}

fn prepared<'s, 'a>(
    cell: &'s OnceCell<System<'a>>,
    equations: impl FnOnce() -> Lists<&'a Rational>,
    budget: &Budget,
) -> Result<&'s System<'a>, Limit> {
    if let Some(system) = cell.get() {
        return Ok(system);
    }
    let system = System::regular(equations(), budget)?;
    Ok(cell.get_or_init(|| system))
}

/// Puts the solved values at their places among the given ones, all on one scale.
fn merged(mut given: Vec<Rational>, places: &[usize], solved: ScaledVector) -> ScaledVector {
    if solved.scale != 1 {
        given.iter_mut().filter(|value| !value.is_zero()).for_each(|value| *value *= &solved.scale);
    }
    places.iter().zip(solved.numerators).for_each(|(&place, numerator)| given[place] = numerator);
    ScaledVector { numerators: given, scale: solved.scale }
}

impl Program {
    /// The columns' values followed by the rows' activities.
    pub(crate) fn with_activities(&self, columns: &ScaledVector) -> ScaledVector {
        let activities =
            (0..self.rows.len()).map(|row| self.activity(row, &columns.numerators).total());
        ScaledVector {
            numerators: columns.numerators.iter().cloned().chain(activities).collect(),
            scale: columns.scale.clone(),
        }
    }

    /// The columns' reduced costs followed by the rows' multipliers, on the multipliers' scale.
    pub(crate) fn prices(&self, multipliers: &ScaledVector, with_costs: bool) -> Vec<Rational> {
        let weight = if with_costs { &multipliers.scale } else { &Rational::ZERO };
        let columns =
            self.reduced_costs(weight, &multipliers.numerators).into_iter().map(ProductSum::total);
        columns.chain(multipliers.numerators.iter().cloned()).collect()
    }

    /// How far a variable's value lies above its bound on one side, on the scale of the values.
    pub(crate) fn beyond(
        &self,
        values: &ScaledVector,
        variable: usize,
        side: Ordering,
    ) -> Option<Rational> {
        Some(&values.numerators[variable] - self.bounds(variable).toward(side)? * &values.scale)
    }

    /// Whether a variable lies above its bounds, within them or below them.
    pub(crate) fn violation(&self, values: &ScaledVector, variable: usize) -> Ordering {
        let is_beyond = |side: &Ordering| {
            self.beyond(values, variable, *side).is_some_and(|gap| gap.sign() == *side)
        };
        [Ordering::Less, Ordering::Greater].into_iter().find(is_beyond).unwrap_or(Ordering::Equal)
    }
}
