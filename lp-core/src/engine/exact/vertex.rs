//! The exact point, duals and edges that belong to a basis.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::mem::take;

use super::modular::Modulus;
use super::system::{Equations, System};
use crate::certificate::residual;
use crate::engine::sparse::Lists;
use crate::engine::{Basis, Budget, Limit, Status};
use crate::model::Program;
use crate::number::{Rational, ScaledVector};

/// A regular basis. Its square system has an equation for each non-basic row and an unknown for
/// each basic column; the basic rows follow from those.
pub(crate) struct Vertex<'a> {
    program: &'a Program,
    pub(crate) basis: Basis,
    tight_rows: Vec<usize>,
    basic_columns: Vec<usize>,
    system: OnceCell<System<'a>>,
}

impl<'a> Vertex<'a> {
    /// The vertex of a basis that is known to be regular.
    pub(crate) fn regular(program: &'a Program, basis: Basis) -> Self {
        let (rows, columns) = (program.rows.len(), program.columns.len());
        let (mut basic_columns, mut tight_rows) =
            (Vec::with_capacity(rows), Vec::with_capacity(rows));
        for variable in 0..columns + rows {
            match (variable < columns, basis.is_basic(variable)) {
                (true, true) => basic_columns.push(variable),
                (false, false) => tight_rows.push(variable - columns),
                _ => {}
            }
        }
        Self { program, basis, tight_rows, basic_columns, system: OnceCell::new() }
    }

    /// The vertex of a guessed basis, in which rows replace any columns that make it singular.
    pub(crate) fn repaired(
        program: &'a Program,
        mut basis: Basis,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        basis.fit_bounds(program);
        let vertex = Self::regular(program, basis);
        let singular = match System::new(vertex.matrix(), Modulus::FIRST, budget)? {
            Ok(system) => return Ok(Self { system: system.into(), ..vertex }),
            Err(singular) => singular,
        };
        let mut basis = vertex.basis;
        for &place in &singular.equations {
            basis.status[program.columns.len() + vertex.tight_rows[place]] = Status::Basic;
        }
        for &place in &singular.unknowns {
            basis.status[vertex.basic_columns[place]] = Status::AtLower;
        }
        basis.fit_bounds(program);
        Ok(Self::regular(program, basis))
    }

    fn matrix(&self) -> Lists<&'a Rational> {
        let mut places = vec![0; self.program.columns.len()];
        for (place, &column) in self.basic_columns.iter().enumerate() {
            places[column] = place;
        }
        let mut matrix = Lists::with_capacity(self.tight_rows.len(), self.program.terms.len() / 2);
        for &row in &self.tight_rows {
            for term in self.program.row_terms(row) {
                if self.basis.is_basic(term.column) {
                    matrix.push(places[term.column], &term.coefficient);
                }
            }
            matrix.finish_list();
        }
        matrix
    }

    fn system(&self, budget: &Budget) -> Result<&System<'a>, Limit> {
        let mut modulus = Modulus::FIRST;
        loop {
            if let Some(system) = self.system.get() {
                return Ok(system);
            }
            match System::new(self.matrix(), modulus, budget)? {
                Ok(system) => _ = self.system.set(system),
                Err(_) => modulus = modulus.next(),
            }
        }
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
        let mut values = Vec::with_capacity(columns);
        for column in 0..columns {
            values.push(given(column));
        }
        let mut rests = Vec::with_capacity(self.tight_rows.len());
        for &row in &self.tight_rows {
            rests.push(given(columns + row) - self.program.activity(row, &values).total());
        }
        let solved = self.system(budget)?.solve(Equations::Rows, &rests, budget)?;
        Ok(merged(values, &self.basic_columns, solved))
    }

    /// The duals of the objective as written.
    pub(crate) fn duals(&self, budget: &Budget) -> Result<ScaledVector, Limit> {
        let of_basic_rows = vec![Rational::ZERO; self.program.rows.len()];
        self.multipliers_for(
            &|column| self.program.columns[column].cost.clone(),
            of_basic_rows,
            budget,
        )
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
        let cost = |column: usize| through_rows[column].clone().total() + own_costs[column];
        self.multipliers_for(&cost, of_basic_rows, budget)
    }

    fn multipliers_for(
        &self,
        cost: &dyn Fn(usize) -> Rational,
        of_basic_rows: Vec<Rational>,
        budget: &Budget,
    ) -> Result<ScaledVector, Limit> {
        let mut costs = Vec::with_capacity(self.basic_columns.len());
        for &column in &self.basic_columns {
            costs.push(cost(column));
        }
        let solved = self.system(budget)?.solve(Equations::Columns, &costs, budget)?;
        Ok(merged(of_basic_rows, &self.tight_rows, solved))
    }
}

/// Puts the solved values at their places among the given ones, all on one scale.
fn merged(given: Vec<Rational>, places: &[usize], mut solved: ScaledVector) -> ScaledVector {
    let mut all = ScaledVector { numerators: given, scale: Rational::ONE };
    all.expand(&solved.scale);
    for (index, &place) in places.iter().enumerate() {
        all.numerators[place] = take(&mut solved.numerators[index]);
    }
    all
}

impl Program {
    /// The columns' values followed by the rows' activities.
    pub(crate) fn with_activities(&self, columns: &ScaledVector) -> ScaledVector {
        let mut all = columns.clone();
        for row in 0..self.rows.len() {
            all.numerators.push(self.activity(row, &columns.numerators).total());
        }
        all
    }

    /// The columns' reduced costs followed by the rows' multipliers, on the multipliers' scale.
    /// One that is only a residual of rounded coefficients is zero.
    pub(crate) fn all_reduced_costs(
        &self,
        multipliers: &ScaledVector,
        with_costs: bool,
    ) -> Vec<Rational> {
        let weight = if with_costs { &multipliers.scale } else { &Rational::ZERO };
        let mut reduced_costs = Vec::with_capacity(self.variable_count());
        for sum in self.reduced_costs(weight, &multipliers.numerators) {
            reduced_costs.push(sum.total());
        }
        for (reduced_cost, is_residual) in reduced_costs.iter_mut().zip(residual::of_columns(
            self,
            weight,
            &multipliers.numerators,
        )) {
            if is_residual {
                *reduced_cost = Rational::ZERO;
            }
        }
        reduced_costs.extend_from_slice(&multipliers.numerators);
        reduced_costs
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
        let is_beyond = |side: Ordering| matches!(self.beyond(values, variable, side), Some(gap) if gap.sign() == side);
        if is_beyond(Ordering::Less) {
            Ordering::Less
        } else if is_beyond(Ordering::Greater) {
            Ordering::Greater
        } else {
            Ordering::Equal
        }
    }
}
