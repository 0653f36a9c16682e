//! The best solution so far. Every candidate is checked exactly against the original program.

use super::presolve::{Reduced, common_step};
use super::shadow::above;
use crate::certificate::{Certificate, check};
use crate::engine::{Basis, Budget, Limit, LinearSolver, Outcome};
use crate::model::{Bounds, Program};
use crate::number::Rational;

/// Objectives here are those of the reduced program, without its constant.
pub(super) struct Incumbent<'a> {
    original: &'a Program,
    reduced: &'a Reduced,
    solver: LinearSolver,
    /// Every solution's objective is a multiple of this.
    pub(super) step: Option<Rational>,
    pub(super) best: Option<(Rational, Outcome)>,
    /// No better solution has an objective above this.
    pub(super) cutoff: f64,
}

impl<'a> Incumbent<'a> {
    pub(super) fn new(original: &'a Program, reduced: &'a Reduced, solver: LinearSolver) -> Self {
        let columns = &reduced.program.columns;
        let is_stepped = columns.iter().all(|column| column.integer || column.cost.is_zero());
        let step = is_stepped.then(|| {
            common_step(columns.iter().map(|column| &column.cost)).unwrap_or(Rational::ONE)
        });
        Self { original, reduced, solver, step, best: None, cutoff: f64::INFINITY }
    }

    /// The least objective that a solution can have, given a lower bound on it.
    pub(super) fn attainable(&self, bound: Rational) -> Rational {
        match &self.step {
            Some(step) => (bound / step).ceil() * step,
            None => bound,
        }
    }

    pub(super) fn is_as_good_as(&self, bound: &Rational) -> bool {
        self.best.as_ref().is_some_and(|(best, _)| *best <= self.attainable(bound.clone()))
    }

    /// The objective as the user wrote it.
    pub(super) fn as_written(&self, objective: &Rational) -> Rational {
        self.original.sense.minimizing(&(objective + &self.reduced.program.constant))
    }

    pub(super) fn roughly_as_written(&self, objective: f64) -> f64 {
        -f64::from(self.original.sense.better() as i8)
            * (objective + self.reduced.program.constant.to_f64())
    }

    pub(super) fn offer_rounded(
        &mut self,
        values: &[f64],
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        if values.iter().all(|value| value.is_finite()) {
            self.offer(&|column| Rational::from_binary(values[column].round()), budget)?;
        }
        Ok(())
    }

    /// Tries values for the reduced program's integer columns.
    pub(super) fn offer(
        &mut self,
        value_of: &dyn Fn(usize) -> Rational,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let mut values = self.reduced.fixed_values.clone();
        for (column, &index) in self
            .reduced
            .kept
            .iter()
            .enumerate()
            .filter(|(_, index)| self.original.columns[**index].integer)
        {
            values[index] = value_of(column);
        }
        let Some((values, duals, basis)) = self.complete(values, budget)? else { return Ok(()) };
        let written = self.original.cost_of(&values) + &self.original.constant;
        let objective = self.original.sense.minimizing(&written) - &self.reduced.program.constant;
        let certificate = Certificate::IntegerPoint { values, duals };
        if !self.is_as_good_as(&objective)
            && check::certificate(self.original, &certificate).is_ok()
        {
            self.cutoff = above(&(&objective - self.step.clone().unwrap_or_default()));
            self.best = Some((objective, Outcome { certificate, basis }));
            budget.progress.best = Some(written.to_f64());
        }
        Ok(())
    }

    /// Finds the best continuous values for the integer ones, with the duals that prove them best.
    fn complete(
        &self,
        values: Vec<Rational>,
        budget: &mut Budget,
    ) -> Result<Option<Completed>, Limit> {
        if self.original.columns.iter().all(|column| column.integer) {
            return Ok(Some((
                values,
                vec![Rational::ZERO; self.original.rows.len()],
                Basis::of_rows(self.original),
            )));
        }
        let mut held = self.original.clone();
        for (column, value) in
            held.columns.iter_mut().zip(values).filter(|(column, _)| column.integer)
        {
            column.bounds = Bounds::fixed(value);
        }
        let start = self.best.as_ref().map(|(_, outcome)| outcome.basis.clone());
        Ok(match (self.solver)(&held, start, budget)? {
            Outcome { certificate: Certificate::Optimal { values, duals }, basis } => {
                Some((values, duals, basis))
            }
            _ => None,
        })
    }
}

type Completed = (Vec<Rational>, Vec<Rational>, Basis);
