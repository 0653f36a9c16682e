//! One node: closed by a proof in floats, closed by an exact solve, or split.

use std::rc::Rc;

use super::Search;
use crate::certificate::Certificate;
use crate::engine::integer::branching::Split;
use crate::engine::integer::diving::dive;
use crate::engine::integer::relaxation::{Relaxed, margin};
use crate::engine::integer::shadow::below;
use crate::engine::integer::tree::Node;
use crate::engine::{Basis, Budget, Limit};

impl Search<'_, '_> {
    /// Closes a node, or tells how to split it.
    pub(super) fn visit(
        &mut self,
        node: &mut Node,
        budget: &mut Budget,
    ) -> Result<Option<Split>, Limit> {
        node.branch.iter().for_each(|(change, _)| self.domain.apply(change.clone()));
        let Some(relaxation) = &mut self.relaxation else {
            return self.visit_exactly(node, budget);
        };
        if !self.domain.propagate(&relaxation.shadow) {
            return Ok(None);
        }
        let relaxed = relaxation.solve(&self.domain, self.incumbent.cutoff, budget)?;
        if let Some(branch) = &node.branch {
            self.pseudo_costs.record(branch, relaxation.simplex.objective() - node.estimate);
        }
        if matches!(relaxed, Relaxed::Closed) {
            return Ok(None);
        }
        node.basis = Rc::new(relaxation.simplex.basis.clone());
        let Relaxed::Solved { estimate, bound } = relaxed else {
            return self.visit_exactly(node, budget);
        };
        (node.estimate, node.bound) = (estimate, node.bound.max(bound));

        let fractional = relaxation.fractional(&self.domain);
        if fractional.is_empty() {
            if estimate < self.incumbent.cutoff + margin(self.incumbent.cutoff) {
                self.incumbent.offer_rounded(&relaxation.values, budget)?;
            }
        } else if self.dives < 2 && node.depth == 0
            || budget.progress.nodes >= 20 * self.dives as u64
                && 15 * self.dive_pivots < budget.progress.pivots
        {
            let (solved, pivots_before) = (relaxation.simplex.clone(), budget.progress.pivots);
            dive(
                relaxation,
                self.domain.clone(),
                &self.pseudo_costs,
                self.dives,
                self.incumbent,
                budget,
            )?;
            relaxation.simplex = solved;
            self.dives += 1;
            self.dive_pivots += budget.progress.pivots - pivots_before + 10;
        }
        let cutoff = self.incumbent.cutoff;
        if node.bound > cutoff {
            return Ok(None);
        }
        // A node that ties with the incumbent closes only by an exact solve, unless the objective
        // moves in steps that floats can see.
        let has_clear_steps = self
            .incumbent
            .step
            .as_ref()
            .is_some_and(|step| step.to_f64() > 2.0 * (estimate - bound).abs());
        let too_close = cutoff + margin(cutoff) * if has_clear_steps { 1.0 } else { -1e-4 };
        if fractional.is_empty() || estimate > too_close {
            return self.visit_exactly(node, budget);
        }
        self.domain.limit_by_prices(&relaxation.shadow, &relaxation.prices, bound, cutoff);
        if !self.domain.propagate(&relaxation.shadow) {
            return Ok(None);
        }
        if let Some(&(column, value)) =
            fractional.iter().find(|(column, _)| *column >= self.first_preferred)
        {
            return Ok(Some(Split::around(column, value)));
        }
        self.pseudo_costs.choose(&fractional, &relaxation.simplex, cutoff, budget).map(Some)
    }

    fn visit_exactly(
        &mut self,
        node: &mut Node,
        budget: &mut Budget,
    ) -> Result<Option<Split>, Limit> {
        let at_node = self.at_node.get_or_insert_with(|| self.root.clone());
        self.domain.write_bounds(&self.root, at_node);
        let mut start = Basis::clone(&node.basis);
        start.fit_bounds(at_node);
        let outcome = (self.settings.solver)(at_node, Some(start), budget)?;
        // The root is bounded, so anything but an optimum means infeasible.
        let Certificate::Optimal { values, .. } = outcome.certificate else { return Ok(None) };
        let objective = self.root.cost_of(&values);
        if self.incumbent.is_as_good_as(&objective) {
            return Ok(None);
        }
        (node.basis, node.estimate, node.bound) =
            (Rc::new(outcome.basis), objective.to_f64(), node.bound.max(below(&objective)));
        let distance = |column: &usize| {
            (&values[*column] - values[*column].floor())
                .min(values[*column].ceil() - &values[*column])
        };
        let fractional = (0..values.len())
            .filter(|&column| self.root.columns[column].integer && !values[column].is_integer());
        match fractional
            .clone()
            .find(|&column| column >= self.first_preferred)
            .or_else(|| fractional.max_by_key(distance))
        {
            Some(column) => Ok(Some(Split::around_exact(column, &values[column]))),
            None => self.incumbent.offer(&|column| values[column].clone(), budget).map(|()| None),
        }
    }
}
