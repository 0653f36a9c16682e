//! What a model asks of a solve: its objectives, and its tolerance.

use super::state::Builder;
use crate::__private::fault::Place;
use crate::model::{Expression, Objective, Sense, Term, checked_tolerance};
use crate::number::Scalar;

impl Builder {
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
        self.locate_fault(Place::Objective);
    }

    /// Adds what was gathered to the objective of a rank, counted from 0.
    pub fn finish_ranked_objective(&mut self, rank: usize, maximize: bool) {
        let sense = if maximize { Sense::Maximize } else { Sense::Minimize };
        let constant = Scalar::Finite(self.take_finite_constant());
        let sum = Expression { constant, ..self.take_expression() };
        self.extras.get_or_insert_default().objectives.push((rank, Objective { sense, sum }));
        self.locate_fault(Place::Objective);
    }

    /// Notes that a `let` is the field of the objective of a rank.
    pub fn name_objective(&mut self, index: usize, rank: usize) {
        self.notes.get_or_insert_default().objectives.push((index, rank));
    }

    /// States the model's tolerance.
    pub fn tolerance(&mut self, tolerance: Scalar) {
        match checked_tolerance(tolerance) {
            Ok(tolerance) => self.extras.get_or_insert_default().tolerance = tolerance,
            Err(fault) => self.complain(fault.cause()),
        }
        self.locate_fault(Place::Declaration);
    }
}
