//! Reliability branching: the column is chosen by pseudo-costs, which start out from strong branching.
//! Any choice is valid, since the two branches together hold every whole value.

use super::node::{Branching, branch_around, branch_around_exact};
use crate::engine::integer::formulation::Formulation;
use crate::engine::integer::pseudo_costs::PseudoCosts;
use crate::engine::integer::relaxation::Relaxation;
use crate::engine::{Budget, Limit};
use crate::number::Rational;
use crate::order::sorted_by_key;

/// Observations each way after which a column needs no strong branching.
const RELIABLE: f64 = 2.0;
/// Strong branchings in a row without a better column.
const LOOKAHEAD: usize = 6;
/// Strong branching may take this part of all pivots, and more: for any program, and for each column.
const STRONG_BRANCHING_PART: u64 = 3;
const FREE_STRONG_BRANCHING_PIVOTS: (u64, u64) = (100, 2);

pub(crate) struct Brancher {
    pub(crate) costs: PseudoCosts,
    /// The columns from here on are branched on first, in order.
    first_preferred: usize,
    first_pivot: u64,
    strong_branching_pivots: u64,
}

impl Brancher {
    pub(crate) fn new(costs: PseudoCosts, first_preferred: usize, budget: &Budget) -> Self {
        let first_pivot = budget.progress.pivots;
        Self { costs, first_preferred, first_pivot, strong_branching_pivots: 0 }
    }

    /// Picks among the fractional columns, of which there are some, of a solved relaxation.
    pub(crate) fn choose(
        &mut self,
        fractional: &[(usize, f64)],
        relaxation: &mut Relaxation,
        cutoff: f64,
        budget: &mut Budget,
    ) -> Result<Branching, Limit> {
        let mut scores = Vec::with_capacity(fractional.len());
        for &(column, value) in fractional {
            if column >= self.first_preferred {
                return Ok(branch_around(column, value));
            }
            scores.push(self.costs.score(column, self.costs.rises(column, value)));
        }
        let (mut best, mut best_score, mut fruitless) = (fractional[0], -1.0, 0);
        let free_pivots = FREE_STRONG_BRANCHING_PIVOTS.0
            + FREE_STRONG_BRANCHING_PIVOTS.1 * relaxation.floats.costs.len() as u64;
        // Positive floats are in the order of their bits.
        for place in sorted_by_key(scores.len(), &|place| !scores[place].to_bits()) {
            let ((column, value), mut score) = (fractional[place], scores[place]);
            let all_pivots = budget.progress.pivots - self.first_pivot;
            if fractional.len() > 1
                && self.costs.observations(column) < RELIABLE
                && self.strong_branching_pivots < all_pivots / STRONG_BRANCHING_PART + free_pivots
            {
                let (mut branching, objective) =
                    (branch_around(column, value), relaxation.estimate);
                let rises = self.strong_branch(&branching, relaxation, cutoff, budget)?;
                // A branch that will close at once goes first, and leaves the other to plunge into.
                if let Some(dead) =
                    rises.iter().position(|rise| objective + rise > cutoff.min(f64::MAX))
                {
                    branching.swap(0, dead);
                    return Ok(branching);
                }
                score = self.costs.score(column, rises);
                fruitless += 1;
            }
            if score > best_score {
                (best, best_score, fruitless) = ((column, value), score, 0);
            }
            if fruitless >= LOOKAHEAD {
                break;
            }
        }
        // Going up decides more in most models, and so reaches a solution sooner.
        let [down, up] = branch_around(best.0, best.1);
        Ok([up, down])
    }

    /// How much the objective rises in a few pivots on each branch.
    fn strong_branch(
        &mut self,
        branching: &Branching,
        relaxation: &mut Relaxation,
        cutoff: f64,
        budget: &mut Budget,
    ) -> Result<[f64; 2], Limit> {
        let (objective, pivots_before) = (relaxation.estimate, budget.progress.pivots);
        let mut rises = [0.0; 2];
        for (branch, rise) in branching.iter().zip(&mut rises) {
            let (signed, bound) =
                (branch.bound.signed, branch.bound.signed.sign() * branch.bound.least);
            let simplex = &relaxation.simplex;
            *rise = simplex.strong_branch(
                signed.column(),
                signed.is_negated(),
                bound,
                cutoff - objective,
                budget,
            )? - objective;
            self.costs.record_rise(signed, branch.distance, *rise);
        }
        self.strong_branching_pivots += budget.progress.pivots - pivots_before;
        relaxation.count_work(2, pivots_before, budget);
        Ok(rises)
    }

    /// Picks the decision that is furthest from whole in an exact optimum, if any is not whole.
    pub(super) fn choose_exactly(
        &self,
        values: &[Rational],
        formulation: &Formulation,
    ) -> Option<Branching> {
        let (mut best, mut furthest) = (None, Rational::ZERO);
        for (column, value) in values.iter().enumerate() {
            if !formulation.is_decision(column) || value.is_integer() {
                continue;
            }
            if column >= self.first_preferred {
                return Some(branch_around_exact(column, value));
            }
            let distance = (value - value.floor()).min(value.ceil() - value);
            if distance >= furthest {
                (best, furthest) = (Some(column), distance);
            }
        }
        best.map(|column| branch_around_exact(column, &values[column]))
    }
}
