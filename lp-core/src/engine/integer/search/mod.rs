//! Branch and bound. A node is closed only by an exact solve or by a rigorous bound.

mod restart;
mod visit;

use std::cmp::Ordering;
use std::rc::Rc;

use super::Settings;
use super::branching::PseudoCosts;
use super::domain::{Change, Domain};
use super::incumbent::Incumbent;
use super::relaxation::Relaxation;
use super::shadow::below;
use super::tree::{Node, Tree};
use crate::engine::{Basis, Budget, Limit};
use crate::model::Program;
use crate::number::Rational;
use restart::Remedies;

/// A branch that leaves its column a wider range than this is open-ended.
const ENDLESS_RANGE: f64 = 1e6;
/// The search is given up with this many of its paths.
const MOST_GIVEN_UP: usize = 100;
/// At every multiple of this depth a plunge ends, and its path is stored in short.
const LEG: usize = 256;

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
    /// The columns from here on are branched on first, in order.
    first_preferred: usize,
    integer_count: usize,
    deepest: usize,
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
            first_preferred: usize::MAX,
            integer_count: root.columns.iter().filter(|column| column.integer).count(),
            deepest: 0,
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
        let (estimate, first_node) = (below(bound), budget.progress.nodes);
        let mut next = Some(self.start(basis.clone(), estimate, budget)?);
        let mut remedies = Remedies {
            basis,
            estimate,
            first_node,
            has_cuts: self.relaxation.is_some(),
            has_lattice: true,
        };
        while let Some(node) = next {
            self.plunge(node, budget)?;
            next = self.restart(&mut remedies, budget)?.or_else(|| {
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

    /// A path this long has branched on the same columns again and again.
    fn depth_of_a_crawl(&self) -> usize {
        100 + 3 * self.integer_count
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
            if node.open_ended > 10 * self.depth_of_a_crawl() {
                self.given_up += 1;
                self.given_up_bound = self.given_up_bound.min(node.bound);
                return if self.given_up > MOST_GIVEN_UP { Err(Limit::SearchSize) } else { Ok(()) };
            }
            budget.spend_node()?;
            let Some(mut split) = self.visit(&mut node, budget)? else { return Ok(()) };
            self.current_bound = node.bound;

            let range = self.domain.ranges[split.0[0].0.column];
            let is_open_ended = |change: &Change| {
                let far_end =
                    if change.side == Ordering::Greater { range.lower } else { range.upper };
                (far_end - change.bound).abs() > ENDLESS_RANGE
            };
            if is_open_ended(&split.0[0].0) && node.open_ended > 0 {
                split = split.reversed();
            }
            node.depth += 1;
            self.deepest = self.deepest.max(node.depth);
            let (recent, ends_leg) = (self.domain.take_recent(), node.depth.is_multiple_of(LEG));
            node.path = Some(match ends_leg {
                true => self.tree.extend_path(None, self.domain.changes_from(&self.root_domain)),
                false => self.tree.extend_path(node.path, recent),
            });
            let [first, second] = split.0.map(|branch| Node {
                open_ended: node.open_ended + usize::from(is_open_ended(&branch.0)),
                branch: Some(branch),
                ..node.clone()
            });
            let least = self.tree.least_estimate().min(node.estimate);
            self.tree.push(second)?;
            if ends_leg || node.estimate - least > 0.5 * (self.incumbent.cutoff - least) {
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
}
