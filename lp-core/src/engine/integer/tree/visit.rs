//! One node: closed by propagation, by a proof in floats or by an exact solve, or else forked.

use std::rc::Rc;

use super::branching::Brancher;
use super::node::{Fork, Node};
use crate::engine::integer::heuristics::diving::dive;
use crate::engine::integer::propagation::Bound;
use crate::engine::integer::relaxation::{Relaxed, margin};
use crate::engine::integer::run::Run;
use crate::engine::integer::shadow::below;
use crate::engine::integer::subproblem::{Exact, Subproblem};
use crate::engine::integer::tactics::Technique;
use crate::engine::{Basis, Limit};

/// Dives start at the root, this many nodes apart at least, and take at most one part in this many
/// of the work.
const ROOT_DIVES: usize = 2;
const NODES_BETWEEN_DIVES: u64 = 20;
const DIVING_SHARE: u64 = 15;
/// A dive may outlast the tree's turn by this part of all the work so far.
const DIVE_PART: u64 = 4;
/// Most small searches end within this many nodes, before a nogood could repay its making.
const NODES_BEFORE_LEARNING: u64 = 30;
/// A nogood over much of the program would seldom apply again. It may have this many bounds, and
/// one more for each so many decisions.
const NOGOOD_LENGTH: (usize, usize) = (10, 10);
/// Analysis is not expected to shorten a contradiction by more than this factor.
const MOST_SHORTENING: usize = 3;

pub(super) struct Visitor {
    pub(super) brancher: Brancher,
    /// The bounds that prices have added at the last node.
    pub(super) limits: Vec<Bound>,
    pub(super) nodes: u64,
    /// The work of all visits, and of the dives among that.
    pub(super) work: u64,
    dive_work: u64,
    /// The run's work at which the tree's turn ends.
    pub(super) deadline: u64,
    dives: usize,
}

impl Visitor {
    pub(super) fn new(brancher: Brancher) -> Self {
        Self {
            brancher,
            limits: Vec::new(),
            nodes: 0,
            work: 0,
            dive_work: 0,
            deadline: 0,
            dives: 0,
        }
    }

    /// Closes a node whose parent's bounds are on the trail, or tells how to split it.
    pub(super) fn visit(
        &mut self,
        node: &mut Node,
        subproblem: &mut Subproblem,
        run: &mut Run,
    ) -> Result<Option<Fork>, Limit> {
        self.nodes += 1;
        self.limits.clear();
        if let Some(branch) = &node.branch {
            subproblem.domain.decide(branch.bound);
        }
        if !self.propagate(subproblem, run) {
            return Ok(None);
        }
        let Subproblem { domain, relaxation: Some(relaxation), .. } = subproblem else {
            return self.visit_exactly(node, subproblem, run);
        };
        let relaxed = relaxation.solve(&domain.trail, run.incumbent.cutoff, run.budget)?;
        if let Some(branch) = &node.branch {
            let (costs, signed) = (&mut self.brancher.costs, branch.bound.signed);
            costs.record_rise(signed, branch.distance, relaxation.estimate - node.estimate);
            costs.record_deductions(signed, domain.trail.recent().len());
        }
        if let Relaxed::Closed { threshold } = relaxed {
            if self.may_learn(run) {
                let contradiction = relaxation.proof.contradiction(threshold, &domain.trail);
                self.learn(&contradiction, subproblem, run);
            }
            return Ok(None);
        }
        node.basis = Rc::new(relaxation.simplex.basis.clone());
        let Relaxed::Solved { estimate } = relaxed else {
            return self.visit_exactly(node, subproblem, run);
        };
        let proven = relaxation.proof.bound;
        (node.estimate, node.bound) = (estimate, node.bound.max(proven));

        let contested = relaxation.contested(&domain.trail);
        if !contested.is_empty() {
            self.dive_if_due(node, subproblem, run)?;
        } else if estimate < run.incumbent.cutoff + margin(run.incumbent.cutoff) {
            let columns = relaxation.shadow.costs.len();
            run.incumbent.offer_rounded(&relaxation.values[..columns], run.budget)?;
        }
        if node.bound > run.incumbent.cutoff {
            return Ok(None);
        }
        if contested.is_empty() || is_too_close_for_floats(estimate, proven, run) {
            return self.visit_exactly(node, subproblem, run);
        }
        // A gap can only be proven if every node has a bound.
        if proven == f64::NEG_INFINITY
            && run.settings.gap.is_some()
            && self.visit_exactly(node, subproblem, run)?.is_none()
        {
            return Ok(None);
        }
        self.limit_by_prices(subproblem, run);
        match (self.propagate(subproblem, run), &mut subproblem.relaxation) {
            (true, Some(relaxation)) => self
                .brancher
                .choose(&contested, relaxation, run.incumbent.cutoff, run.budget)
                .map(Some),
            _ => Ok(None),
        }
    }

    fn visit_exactly(
        &mut self,
        node: &mut Node,
        subproblem: &mut Subproblem,
        run: &mut Run,
    ) -> Result<Option<Fork>, Limit> {
        let huge = node.huge_bounds();
        match subproblem.solve_exactly(Basis::clone(&node.basis), &huge, run)? {
            Exact::Closed(binding) => {
                if huge.is_empty() && subproblem.relaxation.is_some() && self.may_learn(run) {
                    self.learn(&binding, subproblem, run);
                }
                Ok(None)
            }
            Exact::Open { values, cost, basis, .. } => {
                (node.basis, node.estimate) = (Rc::new(basis), cost.to_f64());
                node.bound = node.bound.max(below(&cost));
                let fork = self.brancher.choose_exactly(&values, &subproblem.formulation);
                if fork.is_none() {
                    // Its completion is at least as good as anything in this node.
                    run.incumbent.offer(values, run.budget)?;
                }
                Ok(fork)
            }
        }
    }

    /// Returns false if nothing is left in the node.
    fn propagate(&mut self, subproblem: &mut Subproblem, run: &mut Run) -> bool {
        subproblem.follow_cutoff(run);
        let is_open = subproblem.domain.propagate();
        if !is_open
            && subproblem.domain.trail.level() > 0
            && self.may_learn(run)
            && let Some(contradiction) = subproblem.domain.contradiction()
        {
            self.learn(&contradiction, subproblem, run);
        }
        is_open
    }

    fn may_learn(&self, run: &Run) -> bool {
        run.tactics.allows(Technique::Learning)
            && (self.nodes > NODES_BEFORE_LEARNING || run.tactics.is_eager)
    }

    fn learn(&mut self, contradiction: &[Bound], subproblem: &mut Subproblem, run: &mut Run) {
        let longest = NOGOOD_LENGTH.0 + subproblem.decisions.len() / NOGOOD_LENGTH.1;
        if contradiction.len() <= MOST_SHORTENING * longest {
            subproblem.domain.learn(contradiction, longest);
            self.brancher.costs.record_conflict(subproblem.domain.involved());
            run.tactics.record(Technique::Learning, true);
        }
    }

    /// Keeps each decision so near its favoured bound that its price alone does not pass the cutoff.
    fn limit_by_prices(&mut self, subproblem: &mut Subproblem, run: &Run) {
        let Subproblem { domain, relaxation: Some(relaxation), decisions, .. } = subproblem else {
            return;
        };
        let (proof, cutoff) = (&relaxation.proof, run.incumbent.cutoff);
        for &column in decisions.iter() {
            let width = domain.trail.range(column).width();
            if let Some(toll) = proof.toll(column, &domain.trail)
                && toll.rate * width > cutoff - proof.bound
                && let Some(limit) = toll.limit(proof.bound, cutoff, &domain.trail)
            {
                domain.assume(limit);
                self.limits.push(limit);
            }
        }
    }

    fn dive_if_due(
        &mut self,
        node: &Node,
        subproblem: &mut Subproblem,
        run: &mut Run,
    ) -> Result<(), Limit> {
        let is_due = self.nodes >= NODES_BETWEEN_DIVES * self.dives as u64
            && DIVING_SHARE * self.dive_work < self.work;
        let count = if node.depth == 0 { ROOT_DIVES } else { usize::from(is_due) };
        for _ in 0..if run.tactics.allows(Technique::Diving) { count } else { 0 } {
            let before = subproblem.work(run);
            dive(
                subproblem,
                &self.brancher.costs,
                self.dives,
                self.deadline.saturating_sub(before).max(before / DIVE_PART),
                run,
            )?;
            self.dives += 1;
            self.dive_work += subproblem.work(run) - before;
            if node.bound > run.incumbent.cutoff {
                break;
            }
        }
        Ok(())
    }
}

/// A node that ties with the incumbent closes only by an exact solve, unless the objective moves in
/// steps that floats can see.
fn is_too_close_for_floats(estimate: f64, proven: f64, run: &Run) -> bool {
    let cutoff = run.incumbent.cutoff;
    let has_clear_steps = run.incumbent.best_cost - cutoff > 2.0 * (estimate - proven).abs();
    estimate > cutoff + margin(cutoff) * if has_clear_steps { 1.0 } else { -1e-4 }
}
