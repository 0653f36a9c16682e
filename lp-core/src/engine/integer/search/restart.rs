//! Starting a hard search again on a better formulation, once for each of two remedies.

use super::Search;
use crate::engine::integer::cuts::{self, Strengthened};
use crate::engine::integer::domain::Domain;
use crate::engine::integer::lattice;
use crate::engine::integer::relaxation::margin;
use crate::engine::integer::tree::{Node, Tree};
use crate::engine::{Basis, Budget, Limit};
use crate::model::Program;

/// Most small models are done within this many nodes, sooner than a remedy could be found for them.
const PATIENCE: u64 = 300;

/// The remedies that are left, and the root's relaxation that they start from.
pub(super) struct Remedies {
    pub(super) basis: Basis,
    pub(super) estimate: f64,
    pub(super) first_node: u64,
    pub(super) has_cuts: bool,
    pub(super) has_lattice: bool,
}

impl Search<'_, '_> {
    /// A new root, if the search is going badly and a remedy promises to help.
    pub(super) fn restart(
        &mut self,
        remedies: &mut Remedies,
        budget: &mut Budget,
    ) -> Result<Option<Node>, Limit> {
        let least = self.tree.least_estimate();
        if budget.progress.nodes - remedies.first_node < PATIENCE
            || least > self.incumbent.cutoff
            || least == f64::INFINITY
        {
            return Ok(None);
        }
        let is_stalled = least <= remedies.estimate + margin(remedies.estimate);
        if remedies.has_lattice && (is_stalled || self.deepest > self.depth_of_a_crawl()) {
            remedies.has_lattice = false;
            let sums = lattice::coordinates(&self.root);
            let program = lattice::with_columns_for(&self.root, &sums);
            if let Some(basis) =
                remedies.basis.carried_over(&self.root, &program).filter(|_| !sums.is_empty())
            {
                (remedies.basis, remedies.first_node) = (basis.clone(), budget.progress.nodes);
                self.first_preferred = self.root.columns.len();
                return self.replace_root(program, basis, budget).map(Some);
            }
        }
        if std::mem::take(&mut remedies.has_cuts) {
            let Strengthened { program, basis, estimate } =
                cuts::strengthen(&self.root, remedies.basis.clone(), budget)?;
            let yardstick =
                if self.incumbent.best.is_some() { self.incumbent.cutoff } else { least };
            if estimate - remedies.estimate
                > (0.2 * (yardstick - remedies.estimate)).max(margin(remedies.estimate))
            {
                remedies.basis = basis.clone();
                return self.replace_root(program, basis, budget).map(Some);
            }
        }
        Ok(None)
    }

    /// Drops the tree, and keeps the incumbent, the proven bound and the pseudo-costs.
    fn replace_root(
        &mut self,
        program: Program,
        basis: Basis,
        budget: &Budget,
    ) -> Result<Node, Limit> {
        self.current_bound = self.tree.least_bound().min(self.given_up_bound);
        self.pseudo_costs.cover(program.columns.len());
        (self.root_domain, self.domain) = (Domain::new(&program), Domain::new(&program));
        (self.root, self.at_node, self.tree) = (program, None, Tree::default());
        (self.given_up, self.given_up_bound, self.dives) = (0, f64::INFINITY, 0);
        self.start(basis, self.current_bound, budget)
    }
}
