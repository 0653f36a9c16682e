//! Branch and bound's main loop: going from node to node, for as much work at a time as it is given.

use std::rc::Rc;

use super::branching::Brancher;
use super::node::{Branch, Branching, Node, Path, branch_around};
use super::open_nodes::OpenNodes;
use super::visit::Visitor;
use crate::audit::AUDIT;
use crate::engine::Limit;
use crate::engine::integer::context::Context;
use crate::engine::integer::propagation::Trail;
use crate::engine::integer::pseudo_costs::PseudoCosts;
use crate::engine::integer::subproblem::Subproblem;
use crate::engine::integer::techniques::Technique;
use crate::engine::safe_rounding::EXACT_INTEGERS;
use crate::number::Rational;

/// A branch that leaves its column a wider range than this is not the one to follow.
const ENDLESS_RANGE: f64 = 1e6;
/// A path is given up after this many times the stalling depth in branches that leave an infinite
/// range, and the search with this many of its paths.
const MOST_STALLING_DEPTHS: usize = 10;
const MOST_GIVEN_UP: usize = 100;
/// The work of a node, apart from its propagation and its relaxation.
const NODE_WORK: u64 = 1000;

pub(crate) struct Tree {
    open: OpenNodes,
    visitor: Visitor,
    /// By depth: the path whose bounds are on the trail, and the level that holds them.
    entered: Vec<(Rc<Path>, usize)>,
    /// Whether the tree covers all better solutions, so that its bound is theirs.
    is_complete: bool,
    /// A path this long has branched on the same columns again and again.
    stalling_depth: usize,
    has_unbounded_decision: bool,
    given_up: usize,
    /// The least bound of the nodes given up, and the bound of the one being visited.
    given_up_bound: f64,
    current_bound: f64,
    /// The count of nodes at which the open ones may next be scanned for their bound.
    next_scan: u64,
    root_estimate: Option<f64>,
    /// The share of the tree that is closed, if each branching halves what is left.
    pub(crate) closed_share: f64,
}

impl Tree {
    /// The columns from `first_preferred` on are branched on first.
    pub(crate) fn new(
        subproblem: &Subproblem,
        costs: PseudoCosts,
        first_preferred: usize,
        is_complete: bool,
        context: &Context,
    ) -> Self {
        let (columns, decisions) = (&subproblem.formulation.program.columns, &subproblem.decisions);
        let is_unbounded = |&column: &usize| {
            columns[column].bounds.lower.is_none() || columns[column].bounds.upper.is_none()
        };
        Self {
            open: OpenNodes::default(),
            visitor: Visitor::new(Brancher::new(costs, first_preferred, context.budget)),
            entered: Vec::new(),
            is_complete,
            stalling_depth: 100 + 3 * decisions.len(),
            has_unbounded_decision: decisions.iter().any(is_unbounded),
            given_up: 0,
            given_up_bound: f64::INFINITY,
            current_bound: f64::NEG_INFINITY,
            next_scan: 0,
            root_estimate: None,
            closed_share: 0.0,
        }
    }

    pub(crate) fn costs(&self) -> &PseudoCosts {
        &self.visitor.brancher.costs
    }

    /// The share of the way from the root's estimate to the cutoff that every open node has come.
    pub(crate) fn gap_closed(&self, context: &Context) -> f64 {
        let Some(root) = self.root_estimate else { return 0.0 };
        (self.open.least_estimate() - root) / (context.incumbent.cutoff - root)
    }

    pub(crate) fn nodes(&self) -> u64 {
        self.visitor.nodes
    }

    /// Searches until the context's work reaches `deadline`, and tells whether nothing better is left.
    pub(crate) fn explore(
        &mut self,
        subproblem: &mut Subproblem,
        deadline: u64,
        context: &mut Context,
    ) -> Result<bool, Limit> {
        self.entered.clear();
        self.visitor.deadline = deadline;
        subproblem.domain.set_fine(false);
        if !subproblem.return_to_root(context) {
            return Ok(true);
        }
        if self.nodes() == 0 {
            self.open.push(Node::root(subproblem.root_basis.clone()));
        }
        let (mut work, mut last_basis) = (subproblem.work(context), None);
        while let Some(mut node) = self.open.pop(context.incumbent.cutoff) {
            self.current_bound = node.bound;
            let mut branching = None;
            let is_given_up = node.open_ended > MOST_STALLING_DEPTHS * self.stalling_depth;
            if is_given_up {
                self.given_up += 1;
                self.given_up_bound = self.given_up_bound.min(node.bound);
            } else if node.bound <= context.incumbent.cutoff
                && self.enter(&node, subproblem, context)
            {
                self.report(&node, context)?;
                context.budget.spend_node()?;
                if let Some(relaxation) = &mut subproblem.relaxation
                    && !last_basis.as_ref().is_some_and(|last| Rc::ptr_eq(last, &node.basis))
                {
                    relaxation.move_to(&node.basis, context.budget)?;
                }
                branching = self.visitor.visit(&mut node, subproblem, context)?;
                last_basis = Some(Rc::clone(&node.basis));
            }
            if AUDIT && branching.is_none() && !is_given_up {
                subproblem.debug_solutions.check(
                    Technique::Branching,
                    "closing a node",
                    context.incumbent,
                    &|solution| !node.holds(solution),
                );
            }
            match branching {
                Some(branching) => self.branch(node, branching, &subproblem.domain.trail),
                None => self.closed_share += 0.5_f64.powi(node.depth as i32),
            }
            self.current_bound = f64::INFINITY;
            if subproblem.domain.is_exhausted {
                return Ok(true);
            }
            if self.given_up > MOST_GIVEN_UP || self.has_unbounded_decision && self.open.is_full() {
                return Err(Limit::SearchSize);
            }
            context.spend(NODE_WORK);
            let before = std::mem::replace(&mut work, subproblem.work(context));
            self.visitor.work += work - before;
            if work >= deadline && self.open.len() > 0 {
                return Ok(false);
            }
        }
        if self.given_up > 0 && self.given_up_bound <= context.incumbent.cutoff {
            return Err(Limit::SearchSize);
        }
        Ok(true)
    }

    /// Puts the bounds of a node's parent on the trail. Returns false if they leave nothing.
    fn enter(&mut self, node: &Node, subproblem: &mut Subproblem, context: &mut Context) -> bool {
        let continues_plunge = node.depth > self.entered.len()
            && node.parent.as_ref().is_none_or(|path| self.ends_a_level(path));
        if subproblem.domain.wants_root() && !continues_plunge {
            self.entered.clear();
            if !subproblem.return_to_root(context) {
                return false;
            }
        }
        let (mut missing, mut shared) = (Vec::new(), node.parent.as_ref());
        while let Some(path) = shared.filter(|path| !self.ends_a_level(path)) {
            missing.push(path);
            shared = path.parent.as_ref();
        }
        self.entered.truncate(shared.map_or(0, |path| path.depth));
        let domain = &mut subproblem.domain;
        domain.backtrack(self.entered.last().map_or(0, |(_, level)| *level));
        // One level for the whole way takes one propagation, where a level for each step takes many.
        if domain.propagate()
            && let Some(first) = missing.last()
        {
            domain.decide(first.branch.bound);
            for path in missing.into_iter().rev() {
                domain.assume(path.branch.bound);
                for &fixing in &path.fixings {
                    domain.assume(fixing);
                }
                self.entered.push((Rc::clone(path), domain.trail.level()));
            }
        }
        let is_open = domain.propagate();
        if !is_open {
            self.entered.retain(|(_, level)| *level < domain.trail.level());
        }
        is_open
    }

    /// Whether the trail can go back to just the bounds of a path.
    fn ends_a_level(&self, path: &Rc<Path>) -> bool {
        let Some((entered, level)) = self.entered.get(path.depth - 1) else { return false };
        Rc::ptr_eq(entered, path) && self.entered.get(path.depth).is_none_or(|next| next.1 > *level)
    }

    /// Opens the children of the node that has just been visited.
    fn branch(&mut self, node: Node, mut branching: Branching, trail: &Trail) {
        let (column, range) =
            (branching[0].bound.column(), trail.range(branching[0].bound.column()));
        // Halving a range, wherever the optimum lies in it, keeps a stalling path from going ever deeper.
        if node.depth > self.stalling_depth
            && range.width() > 2.0
            && range.size() < EXACT_INTEGERS / 2.0
        {
            branching = branch_around(column, ((range.lower + range.upper) / 2.0).floor() + 0.5);
            (branching[0].distance, branching[1].distance) = (0.0, 0.0);
        }
        let range_left = |branch: &Branch| trail.most(branch.bound.signed) - branch.bound.least;
        if range_left(&branching[0]) > ENDLESS_RANGE
            && range_left(&branching[1]) < range_left(&branching[0])
            && node.depth > 0
        {
            branching.swap(0, 1);
        }
        // `x >= k + 1` and `-x >= -k` leave out no whole value.
        let [one, other] = &branching;
        assert!(
            one.bound.signed == other.bound.signed.opposite()
                && one.bound.least + other.bound.least <= 1.0
        );
        self.root_estimate.get_or_insert(node.estimate);
        let path = node.path(&self.visitor.fixings, &self.open.bytes_in_paths);
        self.entered.extend(path.clone().map(|path| (path, trail.level())));
        for branch in branching.into_iter().rev() {
            let is_open_ended = self.has_unbounded_decision && range_left(&branch) == f64::INFINITY;
            self.open.push(Node {
                parent: path.clone(),
                branch: Some(branch),
                basis: Rc::clone(&node.basis),
                depth: node.depth + 1,
                open_ended: node.open_ended + usize::from(is_open_ended),
                ..node
            });
        }
    }

    /// Tells the incumbent the least that the nodes still open could cost.
    pub(crate) fn publish_bound(&self, context: &mut Context) {
        let least = self.open.least_bound().min(self.current_bound).min(self.given_up_bound);
        if self.is_complete && least.is_finite() {
            context.incumbent.raise_bound(&Rational::from_binary(least));
        }
    }

    /// Updates the progress, and ends the search if the requested gap is proven.
    fn report(&mut self, node: &Node, context: &mut Context) -> Result<(), Limit> {
        let least = self.open.least_estimate().min(node.estimate);
        if !self.is_complete || !least.is_finite() {
            return Ok(());
        }
        context.incumbent.show_estimate(least, context.budget);
        if let (Some(gap), Some((best, _))) = (context.settings.gap, &context.incumbent.best)
            && context.incumbent.cutoff - least <= gap.to_f64() * best.to_f64().abs()
            && self.nodes() >= self.next_scan
        {
            // The scans then take a constant time for each node.
            self.next_scan = self.nodes() + self.open.len() as u64 / 32;
            self.publish_bound(context);
            context.check_gap()?;
        }
        Ok(())
    }
}
