//! One node: closed by propagation, by a safe dual bound or by an exact solve, or else branched on.

use std::rc::Rc;

use super::branching::Brancher;
use super::node::{Branching, Node, branch_beside};
use crate::engine::integer::context::Context;
use crate::engine::integer::heuristics::diving::dive;
use crate::engine::integer::propagation::Bound;
use crate::engine::integer::relaxation::{Relaxed, margin};
use crate::engine::integer::subproblem::{Exact, Subproblem};
use crate::engine::integer::techniques::Technique;
use crate::engine::safe_rounding::below;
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
/// Analysis is not expected to shorten a conflict by more than this factor.
const MOST_SHORTENING: usize = 3;

pub(super) struct Visitor {
    pub(super) brancher: Brancher,
    /// The bounds that reduced costs have added at the last node.
    pub(super) fixings: Vec<Bound>,
    pub(super) nodes: u64,
    /// The work of all visits, and of the dives among that.
    pub(super) work: u64,
    dive_work: u64,
    /// The context's work at which the tree's turn ends.
    pub(super) deadline: u64,
    dives: usize,
}

impl Visitor {
    pub(super) fn new(brancher: Brancher) -> Self {
        Self {
            brancher,
            fixings: Vec::new(),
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
        context: &mut Context,
    ) -> Result<Option<Branching>, Limit> {
        self.nodes += 1;
        self.fixings.clear();
        if let Some(branch) = &node.branch {
            subproblem.domain.decide(branch.bound);
        }
        if !self.propagate(subproblem, context) {
            return Ok(None);
        }
        let Subproblem { domain, relaxation: Some(relaxation), debug_solutions, .. } = subproblem
        else {
            return self.visit_exactly(node, subproblem, context);
        };
        let relaxed = relaxation.solve(&domain.trail, context.incumbent.cutoff, context.budget)?;
        debug_solutions.check_dual_bound(
            relaxation.proven_cost(&relaxed),
            domain,
            context.incumbent,
        );
        if let Some(branch) = &node.branch {
            let (costs, signed) = (&mut self.brancher.costs, branch.bound.signed);
            costs.record_rise(signed, branch.distance, relaxation.estimate - node.estimate);
            costs.record_deductions(signed, domain.trail.recent().len());
        }
        if let Relaxed::Closed { threshold } = relaxed {
            if self.may_learn(context) {
                let conflict = relaxation.dual_bound.conflict(threshold, &domain.trail);
                self.learn(&conflict, subproblem, context);
            }
            return Ok(None);
        }
        node.basis = Rc::new(relaxation.simplex.basis.clone());
        let Relaxed::Solved { estimate } = relaxed else {
            return self.visit_exactly(node, subproblem, context);
        };
        let proven = relaxation.dual_bound.value;
        (node.estimate, node.bound) = (estimate, node.bound.max(proven));

        let unroundable = relaxation.unroundable(&domain.trail);
        if !unroundable.is_empty() {
            self.dive_if_due(node, subproblem, context)?;
        } else if estimate < context.incumbent.cutoff + margin(context.incumbent.cutoff) {
            let columns = relaxation.floats.costs.len();
            context.incumbent.offer_rounded(&relaxation.values[..columns], context.budget)?;
        }
        if node.bound > context.incumbent.cutoff {
            return Ok(None);
        }
        if unroundable.is_empty() || is_too_close_for_floats(estimate, proven, context) {
            return self.visit_exactly(node, subproblem, context);
        }
        // A gap can only be proven if every node has a bound.
        if proven == f64::NEG_INFINITY
            && context.settings.gap.is_some()
            && self.visit_exactly(node, subproblem, context)?.is_none()
        {
            return Ok(None);
        }
        self.fix_by_reduced_costs(subproblem, context);
        match (self.propagate(subproblem, context), &mut subproblem.relaxation) {
            (true, Some(relaxation)) => self
                .brancher
                .choose(&unroundable, relaxation, context.incumbent.cutoff, context.budget)
                .map(Some),
            _ => Ok(None),
        }
    }

    fn visit_exactly(
        &mut self,
        node: &mut Node,
        subproblem: &mut Subproblem,
        context: &mut Context,
    ) -> Result<Option<Branching>, Limit> {
        let huge = node.huge_bounds();
        match subproblem.solve_exactly(Basis::clone(&node.basis), &huge, context)? {
            Exact::Closed(binding) => {
                let at_node = (&subproblem.domain, &*context.incumbent);
                subproblem.debug_solutions.check_at_node(
                    Technique::ExactSolve,
                    "closing a node",
                    at_node,
                    &|solution| !solution.satisfies_huge(&huge),
                );
                if huge.is_empty() && subproblem.relaxation.is_some() && self.may_learn(context) {
                    self.learn(&binding, subproblem, context);
                }
                Ok(None)
            }
            Exact::Open { values, cost, basis, .. } => {
                (node.basis, node.estimate) = (Rc::new(basis), cost.to_f64());
                node.bound = node.bound.max(below(&cost));
                if let Some(branching) =
                    self.brancher.choose_exactly(&values, &subproblem.formulation)
                {
                    return Ok(Some(branching));
                }
                if context.incumbent.offer_optimum(values.clone(), &cost, context.budget)? {
                    return Ok(None);
                }
                // The incumbent has dealt with these values only, so the rest of the node stays open.
                Ok(branch_beside(&values, &subproblem.at_node(&huge), &subproblem.decisions))
            }
        }
    }

    /// Returns false if nothing is left in the node.
    fn propagate(&mut self, subproblem: &mut Subproblem, context: &mut Context) -> bool {
        subproblem.follow_cutoff(context);
        let is_open = subproblem.domain.propagate();
        subproblem.audit(Technique::Propagation, context);
        if !is_open
            && subproblem.domain.trail.level() > 0
            && self.may_learn(context)
            && let Some(conflict) = subproblem.domain.conflict()
        {
            self.learn(&conflict, subproblem, context);
        }
        is_open
    }

    fn may_learn(&self, context: &Context) -> bool {
        context.techniques.allows(Technique::Learning)
            && (self.nodes > NODES_BEFORE_LEARNING || context.techniques.is_eager)
    }

    fn learn(&mut self, conflict: &[Bound], subproblem: &mut Subproblem, context: &mut Context) {
        subproblem.debug_solutions.check_conflict(Technique::Learning, conflict, context.incumbent);
        let longest = NOGOOD_LENGTH.0 + subproblem.decisions.len() / NOGOOD_LENGTH.1;
        if conflict.len() <= MOST_SHORTENING * longest {
            subproblem.domain.learn(conflict, longest);
            subproblem.audit(Technique::Learning, context);
            self.brancher.costs.record_conflict(subproblem.domain.involved());
            context.techniques.record(Technique::Learning, true);
        }
    }

    /// Reduced-cost fixing: keeps each decision so near its favoured bound that its reduced cost alone does not pass the cutoff.
    fn fix_by_reduced_costs(&mut self, subproblem: &mut Subproblem, context: &Context) {
        let Subproblem { domain, relaxation: Some(relaxation), decisions, debug_solutions, .. } =
            subproblem
        else {
            return;
        };
        let (dual_bound, cutoff) = (&relaxation.dual_bound, context.incumbent.cutoff);
        for &column in decisions.iter() {
            let width = domain.trail.range(column).width();
            if let Some(proven_rate) = dual_bound.proven_rate(column, &domain.trail)
                && proven_rate.rate * width > cutoff - dual_bound.value
                && let Some(limit) = proven_rate.fixing(dual_bound.value, cutoff, &domain.trail)
            {
                debug_solutions.check_at_node(
                    Technique::ReducedCostFixing,
                    "a bound",
                    (domain, context.incumbent),
                    &|solution| solution.satisfies(limit),
                );
                domain.assume(limit);
                self.fixings.push(limit);
            }
        }
    }

    fn dive_if_due(
        &mut self,
        node: &Node,
        subproblem: &mut Subproblem,
        context: &mut Context,
    ) -> Result<(), Limit> {
        let is_due = self.nodes >= NODES_BETWEEN_DIVES * self.dives as u64
            && DIVING_SHARE * self.dive_work < self.work;
        let count = if node.depth == 0 { ROOT_DIVES } else { usize::from(is_due) };
        for _ in 0..if context.techniques.allows(Technique::Diving) { count } else { 0 } {
            let before = subproblem.work(context);
            dive(
                subproblem,
                &self.brancher.costs,
                self.dives,
                self.deadline.saturating_sub(before).max(before / DIVE_PART),
                context,
            )?;
            self.dives += 1;
            self.dive_work += subproblem.work(context) - before;
            if node.bound > context.incumbent.cutoff {
                break;
            }
        }
        Ok(())
    }
}

/// A node that ties with the incumbent closes only by an exact solve, unless the objective moves in
/// steps that floats can see.
fn is_too_close_for_floats(estimate: f64, proven: f64, context: &Context) -> bool {
    let cutoff = context.incumbent.cutoff;
    let has_clear_steps = context.incumbent.best_cost - cutoff > 2.0 * (estimate - proven).abs();
    estimate > cutoff + margin(cutoff) * if has_clear_steps { 1.0 } else { -1e-4 }
}
