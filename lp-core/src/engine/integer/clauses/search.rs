//! Deciding, propagating, learning and jumping back.

use super::activity::Activity;
use crate::engine::Limit;
use crate::engine::integer::propagation::{Bound, Trail};
use crate::engine::integer::relaxation::{Relaxed, margin};
use crate::engine::integer::run::Run;
use crate::engine::integer::shadow::{EXACT_INTEGERS, Shadow};
use crate::engine::integer::subproblem::{Exact, Subproblem};
use crate::engine::integer::tactics::Technique;

/// The search starts again from the root after this many contradictions times a term of Luby's sequence.
const RESTART_UNIT: u64 = 50;
/// The work of a decision and of a contradiction, apart from what the domain counts.
const DECISION_WORK: u64 = 150;
const CONFLICT_WORK: u64 = 1500;
/// A short objective has at most one term for this many columns.
const SHORT_OBJECTIVE: usize = 8;

pub(crate) struct ClauseSearch {
    activity: Activity,
    /// By column: the value to try, which is its last one, or the incumbent's after a restart.
    targets: Vec<f64>,
    is_decision: Vec<bool>,
    /// Knuth's pair for Luby's sequence, whose second is the current term.
    luby: (u64, u64),
    conflicts_left: u64,
}

/// Whether the objective has so few terms that propagation bounds it well. If it is one column that
/// an equality defines, that row's terms count.
pub(crate) fn has_short_objective(shadow: &Shadow) -> bool {
    let (mut length, mut last) = (0, 0);
    for (column, &cost) in shadow.costs.iter().enumerate() {
        if cost != 0.0 {
            (length, last) = (length + 1, column);
        }
    }
    for entry in if length == 1 { shadow.columns.get(last) } else { &[] } {
        if shadow.sides[entry.index].is_narrow() {
            length = length.max(shadow.rows.get(entry.index).len() - 1);
        }
    }
    length * SHORT_OBJECTIVE <= shadow.costs.len()
}

impl ClauseSearch {
    /// `None` unless floats can hold the value of every decision. `start` is a point to try first.
    pub(crate) fn new(subproblem: &Subproblem, start: &[f64]) -> Option<Self> {
        let shadow = &subproblem.relaxation.as_ref()?.shadow;
        let count = shadow.costs.len();
        let (mut is_decision, mut scores) = (vec![false; count], vec![0.0; count]);
        for &column in &subproblem.decisions {
            let range = subproblem.domain.trail.root_range(column);
            if range.size() >= EXACT_INTEGERS {
                return None;
            }
            is_decision[column] = true;
            // Until there are contradictions to go by, what the start has most of comes first.
            scores[column] = 1e-3 * (start[column] - range.lower) / (1.0 + range.width());
        }
        let (activity, targets) = (Activity::new(scores), start[..count].to_vec());
        Some(Self { activity, targets, is_decision, luby: (1, 1), conflicts_left: RESTART_UNIT })
    }

    /// Searches until the run's work reaches `deadline`, or the domain is exhausted.
    pub(crate) fn search(
        &mut self,
        subproblem: &mut Subproblem,
        guide: Option<Vec<f64>>,
        deadline: u64,
        run: &mut Run,
    ) -> Result<(), Limit> {
        let mut guide = guide;
        subproblem.domain.set_fine(true);
        self.restart(subproblem, &guide, run);
        while !subproblem.domain.is_exhausted && subproblem.work(run) < deadline {
            run.budget.poll()?;
            let improvements = run.incumbent.improvements;
            let contradiction = self.descend(subproblem, run)?;
            if run.incumbent.improvements > improvements {
                self.save_targets(&subproblem.domain.trail, 0);
                guide = Some(self.targets.clone());
            }
            let level = subproblem.domain.learn(&contradiction, usize::MAX);
            self.activity.record_conflict(subproblem.domain.involved());
            run.tactics.record(Technique::ClauseSearch, true);
            run.spend(CONFLICT_WORK);
            self.conflicts_left -= 1;
            if self.conflicts_left == 0 {
                let (count, term) = self.luby;
                self.luby = if count & count.wrapping_neg() == term {
                    (count + 1, 1)
                } else {
                    (count, 2 * term)
                };
                self.conflicts_left = RESTART_UNIT * self.luby.1;
                self.restart(subproblem, &guide, run);
            } else if level == 0 || run.incumbent.improvements > improvements {
                self.save_targets(&subproblem.domain.trail, 0);
                subproblem.return_to_root(run);
            } else {
                self.save_targets(&subproblem.domain.trail, level);
                subproblem.domain.backtrack(level);
            }
        }
        Ok(())
    }

    fn restart(&mut self, subproblem: &mut Subproblem, guide: &Option<Vec<f64>>, run: &mut Run) {
        subproblem.return_to_root(run);
        for &column in &subproblem.decisions {
            self.activity.insert(column);
        }
        if let Some(guide) = guide {
            self.targets.copy_from_slice(guide);
        }
        run.spend(10 * self.targets.len() as u64);
    }

    /// Remembers the values of the decisions that were fixed above a level, and opens them again.
    fn save_targets(&mut self, trail: &Trail, level: usize) {
        for step in trail.above(level) {
            let column = step.bound.column();
            if self.is_decision[column] {
                self.targets[column] = trail.range(column).nearest(self.targets[column]);
                self.activity.insert(column);
            }
        }
    }

    /// Decides until nothing better is left, and gives bounds of the trail that are to blame.
    fn descend(&mut self, subproblem: &mut Subproblem, run: &mut Run) -> Result<Vec<Bound>, Limit> {
        let domain = &mut subproblem.domain;
        while domain.propagate() {
            let Some(bound) = self.next_decision(&domain.trail) else {
                return settle(subproblem, run);
            };
            domain.decide(bound);
            run.spend(DECISION_WORK);
            if domain.trail.level().is_multiple_of(64) {
                run.budget.poll()?;
            }
        }
        if domain.is_exhausted {
            return Ok(Vec::new());
        }
        Ok(domain.contradiction().unwrap_or_else(|| subproblem.all_bounds()))
    }

    /// A bound that takes the most active open column toward its target.
    fn next_decision(&mut self, trail: &Trail) -> Option<Bound> {
        loop {
            let column = self.activity.first()?;
            let range = trail.range(column);
            if range.width() > 0.0 {
                let target = range.nearest(self.targets[column].round());
                let is_above = target > range.lower;
                return Some(if is_above {
                    Bound::at_least(column, target)
                } else {
                    Bound::at_most(column, target)
                });
            }
            self.activity.remove_first();
        }
    }
}

/// Offers the point at which every decision is fixed, and gives bounds that leave nothing better.
fn settle(subproblem: &mut Subproblem, run: &mut Run) -> Result<Vec<Bound>, Limit> {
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
        run.incumbent.offer_rounded(&values, run.budget)?;
        return Ok(subproblem.all_bounds());
    };
    match relaxation.solve(&domain.trail, run.incumbent.cutoff, run.budget)? {
        Relaxed::Closed { threshold } => {
            return Ok(relaxation.proof.contradiction(threshold, &domain.trail));
        }
        Relaxed::Solved { estimate }
            if estimate < run.incumbent.cutoff - 1e-3 * margin(estimate) =>
        {
            run.incumbent.offer_rounded(&values, run.budget)?;
            if relaxation.proof.bound > run.incumbent.cutoff {
                return Ok(relaxation.proof.contradiction(run.incumbent.cutoff, &domain.trail));
            }
        }
        _ => {}
    }
    let start = relaxation.simplex.basis.clone();
    match subproblem.solve_exactly(start, &[], run)? {
        Exact::Closed(binding) => Ok(binding),
        // The completion of these values is at least as good as anything that the binding bounds allow.
        Exact::Open { values, binding, .. } => {
            run.incumbent.offer(values, run.budget).map(|()| binding)
        }
    }
}
