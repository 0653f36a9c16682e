//! What a model has beyond linear rows and one objective.

use std::mem::take;

use crate::model::{Call, Content, Expression, Logic, Objective};
use crate::number::{Rational, Scalar};

/// What only models with functions, logic, ranked objectives or a tolerance gather.
#[derive(Default)]
pub(super) struct Extras {
    /// The functions in the expression being gathered.
    pub(super) calls: Vec<Call>,
    /// The functions whose arguments are being gathered, innermost last.
    pub(super) open: Vec<OpenCall>,
    pub(super) logic: Logic,
    /// Each with its rank. They are added to the model's when it is finished.
    pub(super) objectives: Vec<(usize, Objective)>,
    pub(super) tolerance: Rational,
}

/// A function under construction, and the expression around it.
pub(super) struct OpenCall {
    pub(super) arguments: Vec<Expression>,
    /// Where the terms of its arguments begin.
    pub(super) first_term: usize,
    pub(super) outer_calls: Vec<Call>,
    pub(super) outer_constant: Scalar,
}

impl Extras {
    /// It is false if an objective opposes the model's.
    pub(super) fn move_into(mut self, content: &mut Content) -> bool {
        if !self.logic.rules.is_empty() || !self.logic.let_calls.is_empty() {
            content.logic_mut().rules.append(&mut self.logic.rules);
            content.logic_mut().let_calls.append(&mut self.logic.let_calls);
        }
        if !self.logic.soft.is_empty() {
            content.logic_mut().soft.append(&mut self.logic.soft);
        }
        content.tolerance = take(&mut content.tolerance).max(self.tolerance);
        self.objectives
            .into_iter()
            .all(|(rank, objective)| content.add_to_objective(rank, objective))
    }
}
