//! Activity-based bound propagation: each inequality bounds a column by the slack that its other
//! terms leave.
//!
//! In `Σ w x <= limit` with every `w > 0`, the slack is `limit - Σ w lower(x)`. If it is negative the
//! inequality cannot hold, and otherwise each `x <= lower(x) + slack / w`. Slack and quotient are
//! rounded up, so the bounds hold for the exact row.
//!
//! `presolve::tightening` makes the same deduction in exact arithmetic. This one runs at every node,
//! where that would be many times too slow, and has to record reasons and be undone.

use std::collections::VecDeque;

use super::bound::{Bound, Signed};
use super::trail::{Reason, Step, Trail};
use crate::engine::safe_rounding::{
    EXACT_INTEGERS, RoundedSum, floor, operand_above, quotient_above,
};

/// A bound on a continuous column must move by this much of its size, so that no series converges.
const LEAST_MOVE: f64 = 1e-6;
/// An inequality with more terms than this is long.
const LONG: usize = 16;

/// A signed column with a positive weight.
#[derive(Clone, Copy)]
pub(super) struct Weighted {
    pub(super) signed: Signed,
    pub(super) weight: f64,
}

/// `Σ weight * signed <= limit`.
struct Inequality {
    start: usize,
    end: usize,
    limit: f64,
}

/// When an inequality is worth a look. It is kept up by sums that drift, so it decides nothing.
struct SlackWatch {
    slack: f64,
    /// Just under the widest range of one term at the root.
    widest: f64,
    is_queued: bool,
    is_long: bool,
}

pub(super) struct Inequalities {
    terms: Vec<Weighted>,
    list: Vec<Inequality>,
    watches: Vec<SlackWatch>,
    /// By signed column: the inequalities that it is in, with its weight.
    occurrences: Vec<Vec<(u32, f64)>>,
    /// The short inequalities that are waiting, and the long ones, which wait for all of those.
    queues: [VecDeque<u32>; 2],
    /// The share of its column's range that a new bound has to take off to be worth recording.
    pub(super) least_gain: f64,
}

impl Inequalities {
    pub(super) fn new(columns: usize) -> Self {
        Self {
            terms: Vec::new(),
            list: Vec::new(),
            watches: Vec::new(),
            occurrences: vec![Vec::new(); 2 * columns],
            queues: Default::default(),
            least_gain: 0.0,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.list.len()
    }

    /// Adds a term to the inequality being written, in which no column may repeat.
    pub(super) fn push_term(&mut self, column: usize, coefficient: f64) {
        let (signed, weight) = (Signed::new(column, coefficient < 0.0), coefficient.abs());
        if weight > 0.0 {
            self.terms.push(Weighted { signed, weight });
            self.occurrences[signed.index()].push((self.list.len() as u32, weight));
        }
    }

    pub(super) fn finish(&mut self, limit: f64) -> u32 {
        let (index, start) = (self.list.len() as u32, self.list.last().map_or(0, |last| last.end));
        self.list.push(Inequality { start, end: self.terms.len(), limit: operand_above(limit) });
        let is_long = self.terms.len() - start > LONG;
        self.watches.push(SlackWatch {
            slack: f64::INFINITY,
            widest: 0.0,
            is_queued: false,
            is_long,
        });
        self.enqueue(index);
        index
    }

    pub(super) fn get(&self, index: u32) -> (&[Weighted], f64) {
        let inequality = &self.list[index as usize];
        (&self.terms[inequality.start..inequality.end], inequality.limit)
    }

    pub(super) fn lower_limit(&mut self, index: u32, limit: f64) {
        let inequality = &mut self.list[index as usize];
        inequality.limit = inequality.limit.min(operand_above(limit));
        self.enqueue(index);
    }

    pub(super) fn enqueue(&mut self, index: u32) {
        let watch = &mut self.watches[index as usize];
        if !std::mem::replace(&mut watch.is_queued, true) {
            self.queues[usize::from(watch.is_long)].push_back(index);
        }
    }

    pub(super) fn dequeue(&mut self) -> Option<u32> {
        let index = self.queues[0].pop_front().or_else(|| self.queues[1].pop_front())?;
        self.watches[index as usize].is_queued = false;
        Some(index)
    }

    /// Takes a step's move off the slacks, and tells how many there were.
    #[inline]
    pub(super) fn notice(&mut self, step: &Step) -> usize {
        let (occurrences, moved) =
            (&self.occurrences[step.bound.signed.index()], step.bound.least - step.before);
        for &(index, weight) in occurrences {
            let watch = &mut self.watches[index as usize];
            watch.slack -= weight * moved;
            // A slack that is not a number queues the inequality too.
            let is_ample = watch.slack > watch.widest;
            if !is_ample && !watch.is_queued {
                watch.is_queued = true;
                self.queues[usize::from(watch.is_long)].push_back(index);
            }
        }
        occurrences.len()
    }

    #[inline]
    pub(super) fn undo(&mut self, step: &Step) {
        let moved = step.bound.least - step.before;
        for &(index, weight) in &self.occurrences[step.bound.signed.index()] {
            self.watches[index as usize].slack += weight * moved;
        }
    }

    /// Records what an inequality implies; false if it cannot hold. Every step must have been noticed.
    pub(super) fn propagate(&mut self, index: u32, trail: &mut Trail) -> bool {
        let Inequality { start, end, limit } = self.list[index as usize];
        if limit == f64::INFINITY {
            return true;
        }
        let terms = &self.terms[start..end];
        let (mut slack, mut widest, mut unlimited) = (RoundedSum::of(limit), 0.0, 0);
        for term in terms {
            let least = trail.least(term.signed);
            let width = term.weight * (trail.most(term.signed) - least);
            widest = if width > widest { width } else { widest };
            if least > f64::NEG_INFINITY {
                slack.add(-term.weight * least);
            } else {
                unlimited += 1;
            }
        }
        let watch = &mut self.watches[index as usize];
        watch.slack = if unlimited == 0 { slack.value } else { f64::NAN };
        if trail.level() == 0 || widest > watch.widest {
            watch.widest = widest * (1.0 - 1e-9);
        }
        let slack = slack.upper(terms.len());
        if unlimited == 0 && slack < 0.0 {
            return false;
        }
        if unlimited > 1 || widest <= slack {
            return true;
        }
        for term in terms {
            let (least, most) = (trail.least(term.signed), trail.most(term.signed));
            // What the other terms leave this one. Beside a term without a lower bound, that is no limit.
            let own_slack = if least == f64::NEG_INFINITY {
                slack
            } else if unlimited == 0 && term.weight * (most - least) > slack {
                slack + term.weight * least
            } else {
                continue;
            };
            let column = term.signed.column();
            let mut new = quotient_above(own_slack, term.weight).max(least);
            let span = if most - least < f64::INFINITY { most - least } else { new.abs() };
            let mut least_gain = self.least_gain * span;
            if trail.is_whole(column) {
                new = floor(new);
            } else {
                least_gain = least_gain.max(LEAST_MOVE * (1.0 + new.abs()));
            }
            if most - new > least_gain && new.abs() < EXACT_INTEGERS {
                let bound = Bound { signed: term.signed.opposite(), least: -new };
                trail.push(bound, Reason::Inequality(index));
            }
        }
        true
    }
}
