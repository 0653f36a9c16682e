//! Deciding, propagating, learning and jumping back.

use super::vsids::Vsids;
use crate::engine::Limit;
use crate::engine::integer::context::Context;
use crate::engine::integer::float_program::FloatProgram;
use crate::engine::integer::propagation::{Bound, Trail};
use crate::engine::integer::relaxation::{Relaxed, margin};
use crate::engine::integer::subproblem::{Exact, Subproblem};
use crate::engine::integer::techniques::Technique;
use crate::engine::safe_rounding::EXACT_INTEGERS;

/// The search starts again from the root after this many conflicts times a term of Luby's sequence.
const RESTART_UNIT: u64 = 50;
/// The work of a decision and of a conflict, apart from what the domain counts.
const DECISION_WORK: u64 = 150;
const CONFLICT_WORK: u64 = 1500;
/// A short objective has at most one term for this many columns.
const SHORT_OBJECTIVE: usize = 8;

pub(crate) struct ClauseSearch {
    order: Vsids,
    /// By column: the value to try, which is its last one, or the incumbent's after a restart.
    phases: Vec<f64>,
    is_decision: Vec<bool>,
    /// Knuth's pair for Luby's sequence, whose second is the current term.
    luby: (u64, u64),
    conflicts_left: u64,
}

/// Whether the objective has so few terms that propagation bounds it well. If it is one column that
/// an equality defines, that row's terms count.
pub(crate) fn has_short_objective(floats: &FloatProgram) -> bool {
    let (mut length, mut last) = (0, 0);
    for (column, &cost) in floats.costs.iter().enumerate() {
        if cost != 0.0 {
            (length, last) = (length + 1, column);
        }
    }
    for entry in if length == 1 { floats.columns.get(last) } else { &[] } {
        if floats.sides[entry.index].is_narrow() {
            length = length.max(floats.rows.get(entry.index).len() - 1);
        }
    }
    length * SHORT_OBJECTIVE <= floats.costs.len()
}

impl ClauseSearch {
    /// `None` unless floats can hold the value of every decision. `start` is a point to try first.
    pub(crate) fn new(subproblem: &Subproblem, start: &[f64]) -> Option<Self> {
        let floats = &subproblem.relaxation.as_ref()?.floats;
        let count = floats.costs.len();
        let (mut is_decision, mut scores) = (vec![false; count], vec![0.0; count]);
        for &column in &subproblem.decisions {
            let range = subproblem.domain.trail.root_range(column);
            if range.size() >= EXACT_INTEGERS {
                return None;
            }
            is_decision[column] = true;
            // Until there are conflicts to go by, what the start has most of comes first.
            scores[column] = 1e-3 * (start[column] - range.lower) / (1.0 + range.width());
        }
        let (order, phases) = (Vsids::new(scores), start[..count].to_vec());
        Some(Self { order, phases, is_decision, luby: (1, 1), conflicts_left: RESTART_UNIT })
    }

    /// Searches until the context's work reaches `deadline`, or the domain is exhausted.
    pub(crate) fn search(
        &mut self,
        subproblem: &mut Subproblem,
        target: Option<Vec<f64>>,
        deadline: u64,
        context: &mut Context,
    ) -> Result<(), Limit> {
        let mut target = target;
        subproblem.domain.set_fine(true);
        self.restart(subproblem, &target, context);
        while !subproblem.domain.is_exhausted && subproblem.work(context) < deadline {
            context.budget.poll()?;
            let improvements = context.incumbent.improvements;
            let conflict = self.descend(subproblem, context)?;
            if context.incumbent.improvements > improvements {
                self.save_phases(&subproblem.domain.trail, 0);
                target = Some(self.phases.clone());
            }
            subproblem.audit(Technique::Propagation, context);
            subproblem.debug_solutions.check_conflict(
                Technique::ClauseSearch,
                &conflict,
                context.incumbent,
            );
            let level = subproblem.domain.learn(&conflict, usize::MAX);
            subproblem.audit(Technique::Learning, context);
            self.order.record_conflict(subproblem.domain.involved());
            context.techniques.record(Technique::ClauseSearch, true);
            context.spend(CONFLICT_WORK);
            self.conflicts_left -= 1;
            if self.conflicts_left == 0 {
                let (count, term) = self.luby;
                self.luby = if count & count.wrapping_neg() == term {
                    (count + 1, 1)
                } else {
                    (count, 2 * term)
                };
                self.conflicts_left = RESTART_UNIT * self.luby.1;
                self.restart(subproblem, &target, context);
            } else if level == 0 || context.incumbent.improvements > improvements {
                self.save_phases(&subproblem.domain.trail, 0);
                subproblem.return_to_root(context);
            } else {
                self.save_phases(&subproblem.domain.trail, level);
                subproblem.domain.backtrack(level);
            }
        }
        Ok(())
    }

    fn restart(
        &mut self,
        subproblem: &mut Subproblem,
        target: &Option<Vec<f64>>,
        context: &mut Context,
    ) {
        subproblem.return_to_root(context);
        for &column in &subproblem.decisions {
            self.order.insert(column);
        }
        if let Some(target) = target {
            self.phases.copy_from_slice(target);
        }
        context.spend(10 * self.phases.len() as u64);
    }

    /// Remembers the values of the decisions that were fixed above a level, and opens them again.
    fn save_phases(&mut self, trail: &Trail, level: usize) {
        for step in trail.above(level) {
            let column = step.bound.column();
            if self.is_decision[column] {
                self.phases[column] = trail.range(column).nearest(self.phases[column]);
                self.order.insert(column);
            }
        }
    }

    /// Decides until nothing better is left, and gives bounds of the trail that are to blame.
    fn descend(
        &mut self,
        subproblem: &mut Subproblem,
        context: &mut Context,
    ) -> Result<Vec<Bound>, Limit> {
        let domain = &mut subproblem.domain;
        while domain.propagate() {
            let Some(bound) = self.next_decision(&domain.trail) else {
                return settle(subproblem, context);
            };
            domain.decide(bound);
            context.spend(DECISION_WORK);
            if domain.trail.level().is_multiple_of(64) {
                context.budget.poll()?;
            }
        }
        if domain.is_exhausted {
            return Ok(Vec::new());
        }
        Ok(domain.conflict().unwrap_or_else(|| subproblem.all_bounds()))
    }

    /// A bound that takes the most active open column toward its target.
    fn next_decision(&mut self, trail: &Trail) -> Option<Bound> {
        loop {
            let column = self.order.first()?;
            let range = trail.range(column);
            if range.width() > 0.0 {
                let target = range.nearest(self.phases[column].round());
                let is_above = target > range.lower;
                return Some(if is_above {
                    Bound::at_least(column, target)
                } else {
                    Bound::at_most(column, target)
                });
            }
            self.order.remove_first();
        }
    }
}

/// Offers the point at which every decision is fixed, and gives bounds that leave nothing better.
fn settle(subproblem: &mut Subproblem, context: &mut Context) -> Result<Vec<Bound>, Limit> {
    let Subproblem { domain, relaxation, decisions, formulation, .. } = subproblem;
    let mut values = Vec::new();
    for column in 0..formulation.program.columns.len() {
        values.push(if formulation.is_decision(column) {
            domain.trail.range(column).lower
        } else {
            0.0
        });
    }
    let Some(relaxation) = relaxation.as_mut().filter(|_| decisions.len() < values.len()) else {
        // Taken or not, this is the only point that these bounds allow.
        context.incumbent.offer_rounded(&values, context.budget)?;
        return Ok(subproblem.all_bounds());
    };
    match relaxation.solve(&domain.trail, context.incumbent.cutoff, context.budget)? {
        Relaxed::Closed { threshold } => {
            return Ok(relaxation.dual_bound.conflict(threshold, &domain.trail));
        }
        Relaxed::Solved { estimate }
            if estimate < context.incumbent.cutoff - 1e-3 * margin(estimate) =>
        {
            context.incumbent.offer_rounded(&values, context.budget)?;
            if relaxation.dual_bound.value > context.incumbent.cutoff {
                return Ok(relaxation.dual_bound.conflict(context.incumbent.cutoff, &domain.trail));
            }
        }
        _ => {}
    }
    let start = relaxation.simplex.basis.clone();
    match subproblem.solve_exactly(start, &[], context)? {
        Exact::Closed(binding) => Ok(binding),
        Exact::Open { values, cost, binding, .. } => {
            // The binding bounds allow nothing below this cost. Unless the best is as good, only
            // these very values have been dealt with.
            let is_as_good = context.incumbent.offer_optimum(values, &cost, context.budget)?;
            Ok(if is_as_good { binding } else { subproblem.all_bounds() })
        }
    }
}
