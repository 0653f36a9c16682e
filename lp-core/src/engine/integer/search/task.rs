//! What a search is asked to do, and how it ends.

use crate::engine::Basis;
use crate::engine::integer::formulation::{Cut, Formulation};
use crate::engine::integer::pseudo_costs::PseudoCosts;

/// A formulation to search, with what is known about it from an earlier search.
pub(super) struct Task {
    pub(super) formulation: Formulation,
    pub(super) warm_start: WarmStart,
    pub(super) costs: PseudoCosts,
}

/// Where the relaxation starts from.
pub(super) struct WarmStart {
    pub(super) cuts: Vec<Cut>,
    /// What they have added to its objective.
    pub(super) gain: f64,
    /// Near the optimum of the formulation with the cuts, or with more rows than those.
    pub(super) basis: Basis,
}

#[derive(Clone, Copy)]
pub(super) struct Scope {
    /// Whether the search covers all better solutions, rather than a neighbourhood.
    pub(super) is_complete: bool,
    /// The context's work at which it is to stop.
    pub(super) deadline: u64,
}

pub(super) enum Ending {
    /// Nothing better is left.
    Finished,
    OutOfWork,
    /// What is left is in this task.
    Again(Box<Task>),
}

impl Task {
    pub(super) fn new(formulation: Formulation, basis: Basis) -> Self {
        let costs = PseudoCosts::new(formulation.program.columns.len());
        Self { formulation, warm_start: WarmStart { cuts: Vec::new(), gain: 0.0, basis }, costs }
    }
}
