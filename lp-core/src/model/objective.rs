//! Stating a model's objectives, and adding to them.

use super::{Content, Expression, Model, Objective, Sense};
use crate::number::Rational;

impl Model {
    /// Sets the objective, to be made as large as possible. It replaces every earlier one.
    pub fn maximize(&mut self, objective: impl Into<Expression>) {
        self.content_mut().set_objective(Sense::Maximize, objective.into());
    }

    /// Sets the objective, to be made as small as possible. It replaces every earlier one.
    pub fn minimize(&mut self, objective: impl Into<Expression>) {
        self.content_mut().set_objective(Sense::Minimize, objective.into());
    }

    /// Adds an objective to be made as large as possible among the optima of the earlier ones.
    pub fn then_maximize(&mut self, objective: impl Into<Expression>) {
        let objective = Objective { sense: Sense::Maximize, sum: objective.into() };
        self.content_mut().logic_mut().later_objectives.push(objective);
    }

    /// Adds an objective to be made as small as possible among the optima of the earlier ones.
    pub fn then_minimize(&mut self, objective: impl Into<Expression>) {
        let objective = Objective { sense: Sense::Minimize, sum: objective.into() };
        self.content_mut().logic_mut().later_objectives.push(objective);
    }
}

impl Content {
    fn set_objective(&mut self, sense: Sense, sum: Expression) {
        for column in &mut self.program.columns {
            column.cost = Rational::ZERO;
        }
        self.program.constant = Rational::ZERO;
        self.objectives_were_replaced = true;
        if let Some(logic) = &mut self.logic {
            logic.objective_calls.clear();
            logic.later_objectives.clear();
            logic.allowances.clear();
        }
        self.add_to_first_objective(Objective { sense, sum });
    }

    /// Whether there is a first objective, stated or read from a file.
    pub(crate) fn is_optimizing(&self) -> bool {
        self.has_objective || self.program.columns.iter().any(|column| !column.cost.is_zero())
    }

    /// Adds to the objective of a rank, counted from 0, unless the two pull in opposite senses.
    #[must_use]
    pub(crate) fn add_to_objective(&mut self, rank: usize, addition: Objective) -> bool {
        if rank == 0 {
            let agrees = self.program.sense == addition.sense || !self.is_optimizing();
            if agrees {
                self.add_to_first_objective(addition);
            }
            return agrees;
        }
        let later = &mut self.logic_mut().later_objectives;
        match later.get_mut(rank - 1) {
            Some(objective) if objective.sense != addition.sense => return false,
            Some(objective) => objective.sum += addition.sum,
            None => later.push(addition),
        }
        true
    }

    fn add_to_first_objective(&mut self, Objective { sense, mut sum }: Objective) {
        (self.program.sense, self.has_objective) = (sense, true);
        for term in &sum.terms {
            match self.checked_term(term) {
                Ok(term) => self.program.columns[term.column].cost += term.coefficient,
                Err(cause) => self.record_fault(format!("in the objective, {cause}")),
            }
        }
        if !sum.calls.is_empty() {
            self.logic_mut().objective_calls.append(&mut sum.calls);
        }
        match sum.constant.finite() {
            Ok(constant) => self.program.constant += constant,
            Err(flaw) => self.record_fault(format!("in the objective, the constant {flaw}")),
        }
    }
}
