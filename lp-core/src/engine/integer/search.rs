//! Branch and bound. A node is closed only by an exact solve or by a rigorous bound.

use std::rc::Rc;

use super::Settings;
use super::branching::{PseudoCosts, Split};
use super::cuts::{self, Strengthened};
use super::diving::dive;
use super::domain::Domain;
use super::incumbent::Incumbent;
use super::relaxation::{Relaxation, Relaxed, margin};
use super::shadow::below;
use super::tree::{Node, Tree};
use crate::certificate::Certificate;
use crate::engine::{Basis, Budget, Limit};
use crate::model::Program;
use crate::number::Rational;

/// A path that keeps branching toward infinity is given up after this many branches,
/// and the search after this many such paths.
const MOST_OPEN_ENDED: usize = 500;
const MOST_GIVEN_UP: usize = 100;

/// Most small models are done within this many nodes, sooner than cuts could be found for them.
const NODES_BEFORE_CUTS: u64 = 300;

pub(super) struct Search<'a, 'b> {
    root: Program,
    /// The root with the bounds of the last node that was solved exactly.
    at_node: Option<Program>,
    settings: Settings<'a>,
    relaxation: Option<Relaxation>,
    incumbent: &'a mut Incumbent<'b>,
    root_domain: Domain,
    domain: Domain,
    pseudo_costs: PseudoCosts,
    tree: Tree,
    /// The proven bound of the node being visited, and the least of those given up.
    current_bound: f64,
    given_up_bound: f64,
    given_up: usize,
    dives: usize,
    dive_pivots: u64,
}

impl<'a, 'b> Search<'a, 'b> {
    pub(super) fn new(
        root: Program,
        settings: Settings<'a>,
        incumbent: &'a mut Incumbent<'b>,
    ) -> Self {
        Self {
            at_node: None,
            settings,
            relaxation: None,
            incumbent,
            root_domain: Domain::new(&root),
            domain: Domain::new(&root),
            pseudo_costs: PseudoCosts::new(root.columns.len()),
            root,
            tree: Tree::default(),
            current_bound: f64::NEG_INFINITY,
            given_up_bound: f64::INFINITY,
            given_up: 0,
            dives: 0,
            dive_pivots: 0,
        }
    }

    /// Searches until the incumbent is proven best, or absent because there is no solution.
    pub(super) fn run(
        &mut self,
        basis: Basis,
        bound: &Rational,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let (root_estimate, first_node) = (below(bound), budget.progress.nodes);
        let mut next = Some(self.start(basis.clone(), root_estimate, budget)?);
        let mut uncut_basis = self.relaxation.is_some().then_some(basis);
        while let Some(node) = next {
            self.plunge(node, budget)?;
            let is_hard = || {
                budget.progress.nodes - first_node >= NODES_BEFORE_CUTS
                    && self.tree.least_estimate() < self.incumbent.cutoff
            };
            next = match uncut_basis.take_if(|_| is_hard()) {
                Some(basis) => self.restart_with_cuts(basis, root_estimate, budget)?,
                None => None,
            };
            next = next.or_else(|| {
                std::iter::from_fn(|| self.tree.pop())
                    .find(|node| node.bound <= self.incumbent.cutoff)
            });
        }
        self.current_bound = f64::INFINITY;
        if self.given_up > 0 && self.given_up_bound <= self.incumbent.cutoff {
            Err(Limit::SearchSize)
        } else {
            Ok(())
        }
    }

    /// The root node, with the relaxation set up for it.
    fn start(&mut self, basis: Basis, bound: f64, budget: &Budget) -> Result<Node, Limit> {
        if self.settings.may_guess {
            self.relaxation = Relaxation::new(&self.root, basis.clone(), budget)?;
        }
        Ok(Node {
            path: None,
            branch: None,
            basis: Rc::new(basis),
            bound,
            estimate: bound,
            depth: 0,
            open_ended: 0,
        })
    }

    /// Drops the tree for a new root with cuts, if they close a good part of the gap.
    fn restart_with_cuts(
        &mut self,
        basis: Basis,
        root_estimate: f64,
        budget: &mut Budget,
    ) -> Result<Option<Node>, Limit> {
        let Strengthened { program, basis, estimate } =
            cuts::strengthen(&self.root, basis, budget)?;
        let yardstick = if self.incumbent.best.is_some() {
            self.incumbent.cutoff
        } else {
            self.tree.least_estimate()
        };
        if estimate - root_estimate
            <= (0.2 * (yardstick - root_estimate)).max(margin(root_estimate))
        {
            return Ok(None);
        }
        self.current_bound = self.tree.least_bound().min(self.given_up_bound);
        (self.root_domain, self.domain) = (Domain::new(&program), Domain::new(&program));
        (self.root, self.at_node, self.tree) = (program, None, Tree::default());
        (self.given_up, self.given_up_bound, self.dives) = (0, f64::INFINITY, 0);
        self.start(basis, self.current_bound, budget).map(Some)
    }

    /// The least objective that the nodes still open could hold, if that is finite.
    pub(super) fn proven_bound(&self) -> Option<Rational> {
        let least = self.tree.least_bound().min(self.current_bound).min(self.given_up_bound);
        least.is_finite().then(|| self.incumbent.attainable(Rational::from_binary(least)))
    }

    /// Visits a stored node, then one of its children, and so on while that looks promising.
    fn plunge(&mut self, mut node: Node, budget: &mut Budget) -> Result<(), Limit> {
        self.current_bound = node.bound;
        self.domain.restore(&self.root_domain, node.changes());
        if let Some(relaxation) = &mut self.relaxation {
            relaxation.simplex.set_basis(&node.basis, budget)?;
        }
        loop {
            self.report(node.estimate, budget)?;
            if node.open_ended > MOST_OPEN_ENDED {
                self.given_up += 1;
                self.given_up_bound = self.given_up_bound.min(node.bound);
                return if self.given_up > MOST_GIVEN_UP { Err(Limit::SearchSize) } else { Ok(()) };
            }
            budget.spend_node()?;
            let Some(mut split) = self.visit(&mut node, budget)? else { return Ok(()) };
            self.current_bound = node.bound;

            let range = self.domain.ranges[split.0[0].0.column];
            let is_open_ended = |side: std::cmp::Ordering| {
                (if side.is_gt() { range.lower } else { range.upper }).is_infinite()
            };
            if is_open_ended(split.0[0].0.side) && node.open_ended > 0 {
                split = split.reversed();
            }
            node.path = Some(self.tree.extend_path(node.path, self.domain.take_recent()));
            let [first, second] = split.0.map(|branch| Node {
                open_ended: node.open_ended + usize::from(is_open_ended(branch.0.side)),
                branch: Some(branch),
                depth: node.depth + 1,
                ..node.clone()
            });
            let least = self.tree.least_estimate().min(node.estimate);
            self.tree.push(second)?;
            if node.estimate - least > 0.5 * (self.incumbent.cutoff - least) {
                return self.tree.push(first);
            }
            node = first;
        }
    }

    /// Updates the progress, and ends the search if the requested gap is proven.
    fn report(&self, estimate: f64, budget: &mut Budget) -> Result<(), Limit> {
        let least = self.tree.least_estimate().min(estimate);
        budget.progress.bound = Some(self.incumbent.roughly_as_written(least));
        let (Some(gap), Some((best, _))) = (self.settings.gap, &self.incumbent.best) else {
            return Ok(());
        };
        let allowed = self.incumbent.as_written(best).abs() * gap;
        let seems_reached = self.incumbent.cutoff - least <= allowed.to_f64();
        if seems_reached
            && self.proven_bound().is_some_and(|bound| bound < *best && best - bound <= allowed)
        {
            Err(Limit::Gap)
        } else {
            Ok(())
        }
    }

    /// Closes a node, or tells how to split it.
    fn visit(&mut self, node: &mut Node, budget: &mut Budget) -> Result<Option<Split>, Limit> {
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
        // A tie with the cutoff matters only where the objective is not stepped: there it closes the node.
        let too_close =
            cutoff + margin(cutoff) * if self.incumbent.step.is_some() { 1.0 } else { -1e-4 };
        if fractional.is_empty() || estimate > too_close {
            return self.visit_exactly(node, budget);
        }
        self.domain.limit_by_prices(&relaxation.shadow, &relaxation.prices, bound, cutoff);
        if !self.domain.propagate(&relaxation.shadow) {
            return Ok(None);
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
        match fractional.max_by_key(distance) {
            Some(column) => Ok(Some(Split::around_exact(column, &values[column]))),
            None => self.incumbent.offer(&|column| values[column].clone(), budget).map(|()| None),
        }
    }
}
