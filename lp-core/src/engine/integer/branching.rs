//! Choosing the column to branch on: by pseudo-costs, which start out from trial pivots.

use std::cmp::Ordering;

use super::domain::Change;
use crate::engine::float::Simplex;
use crate::engine::{Budget, Limit};
use crate::number::Rational;
use crate::order::sorted_by_key;

/// Two changes that split a column's range, each with how far it moves the column.
/// The first is the one to follow.
pub(super) struct Split(pub(super) [(Change, f64); 2]);

impl Split {
    pub(super) fn around(column: usize, value: f64) -> Self {
        let down = (Change::new(column, Ordering::Greater, value.floor()), value - value.floor());
        Self([down, (Change::new(column, Ordering::Less, value.ceil()), value.ceil() - value)])
    }

    pub(super) fn around_exact(column: usize, value: &Rational) -> Self {
        let down = (
            Change::exact(column, Ordering::Greater, value.floor()),
            (value - value.floor()).to_f64(),
        );
        Self([
            down,
            (Change::exact(column, Ordering::Less, value.ceil()), (value.ceil() - value).to_f64()),
        ])
    }

    pub(super) fn reversed(self) -> Self {
        let Self([first, second]) = self;
        Self([second, first])
    }
}

/// The mean rise of the objective per unit that a branch has moved a column, down and up.
pub(super) struct PseudoCosts {
    columns: Vec<[Mean; 2]>,
    overall: Mean,
    trial_pivots: u64,
}

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: f64,
}

impl PseudoCosts {
    pub(super) fn new(columns: usize) -> Self {
        Self {
            columns: vec![[Mean::default(); 2]; columns],
            overall: Mean::default(),
            trial_pivots: 0,
        }
    }

    /// Makes room for columns that have been added.
    pub(super) fn cover(&mut self, columns: usize) {
        self.columns.resize(columns, Default::default());
    }

    pub(super) fn record(&mut self, (change, distance): &(Change, f64), rise: f64) {
        let per_unit = rise.max(0.0) / distance.max(1e-6);
        if per_unit.is_finite() {
            for mean in [
                &mut self.columns[change.column][usize::from(change.side.is_lt())],
                &mut self.overall,
            ] {
                mean.sum += per_unit;
                mean.count += 1.0;
            }
        }
    }

    /// The expected rise down and up.
    pub(super) fn rises(&self, column: usize, value: f64) -> [f64; 2] {
        let per_unit = |mean: Mean| {
            [mean, self.overall]
                .iter()
                .find(|mean| mean.count > 0.0)
                .map_or(1.0, |mean| mean.sum / mean.count)
        };
        let [down, up] = self.columns[column].map(per_unit);
        [down * (value - value.floor()), up * (value.ceil() - value)]
    }

    /// Picks among the fractional columns of a simplex that has just been solved.
    pub(super) fn choose(
        &mut self,
        fractional: &[(usize, f64)],
        simplex: &Simplex,
        cutoff: f64,
        budget: &mut Budget,
    ) -> Result<Split, Limit> {
        /// Observations each way after which a column needs no trial.
        const RELIABLE: f64 = 2.0;
        /// Trials in a row without a better column.
        const LOOKAHEAD: usize = 6;
        let score = |[down, up]: [f64; 2]| down.max(1e-6) * up.max(1e-6);
        let candidates: Vec<(usize, f64, [f64; 2])> = fractional
            .iter()
            .map(|&(column, value)| (column, value, self.rises(column, value)))
            .collect();
        // Positive floats are in the order of their bits.
        let order = sorted_by_key(candidates.len(), &|place| !score(candidates[place].2).to_bits());

        let (mut best, mut best_score, mut fruitless) = (candidates[0], -1.0, 0);
        for (column, value, mut rises) in
            order.filter(|_| fractional.len() > 1).map(|place| candidates[place])
        {
            let may_try = 2 * self.trial_pivots < budget.progress.pivots + 2000;
            if may_try && self.columns[column].iter().any(|mean| mean.count < RELIABLE) {
                let (objective, pivots_before) = (simplex.objective(), budget.progress.pivots);
                for (branch, rise) in Split::around(column, value).0.iter().zip(&mut rises) {
                    *rise = simplex.probe(column, branch.0.side, branch.0.bound, cutoff, budget)?
                        - objective;
                    self.record(branch, *rise);
                    if objective + *rise > cutoff {
                        *rise = f64::INFINITY;
                    }
                }
                self.trial_pivots += budget.progress.pivots - pivots_before;
                fruitless += 1;
            }
            if score(rises) > best_score {
                (best, best_score, fruitless) = ((column, value, rises), score(rises), 0);
            }
            if fruitless >= LOOKAHEAD || best_score.is_infinite() {
                break;
            }
        }
        // Going up decides more in most models, and so reaches a solution sooner.
        let (column, value, [_, up]) = best;
        let split = Split::around(column, value);
        Ok(if up.is_infinite() { split } else { split.reversed() })
    }
}
