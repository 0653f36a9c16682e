//! Conflict analysis: from bounds that contradict each other to a nogood that will apply again.
//!
//! A bound in a nogood may be replaced by any bounds that imply it. So the latest is replaced by its
//! reason, again and again, until one alone is left of the last level (the first unique implication
//! point). Each reason is made as weak as the inequality behind it allows.

use std::mem::take;

use super::bound::Bound;
use super::inequalities::Inequalities;
use super::nogoods::Nogoods;
use super::trail::{ROOT, Reason, Trail};
use crate::engine::safe_rounding::{RoundedSum, sum_above};
use crate::order::sorted_by_key;

/// A long row can be the reason for each of its columns, and so take time in the square of its
/// length. An analysis looks for no more reasons after visiting this many terms.
const MOST_VISITS: usize = 5_000_000;
/// The share of a surplus that may be spent. The rest covers the rounding of the losses and their sum.
const SPENDABLE: f64 = 1.0 - 1e-6;

/// A bound that an inequality rests on, and the most that the inequality loses per unit of it.
#[derive(Clone, Copy)]
pub(crate) struct Antecedent {
    pub(crate) bound: Bound,
    pub(crate) weight: f64,
}

/// An inequality fails by `surplus` under its antecedents, and still fails if they give up less.
/// Appends bounds that are as few and as weak as they can be while less than `surplus` is lost.
pub(crate) fn relax_reason(
    antecedents: &[Antecedent],
    surplus: f64,
    trail: &Trail,
    kept: &mut Vec<Bound>,
) {
    let mut surplus = surplus * SPENDABLE;
    // What is lost if a bound goes back to the root's, and so drops out of the reason.
    let loss = |antecedent: &Antecedent| {
        antecedent.weight * (antecedent.bound.least - trail.root_least(antecedent.bound.signed))
    };
    let (first, mut cheap, mut cheap_loss) = (kept.len(), Vec::new(), 0.0);
    for antecedent in antecedents {
        if loss(antecedent) < surplus {
            cheap_loss += loss(antecedent);
            cheap.push(*antecedent);
        } else {
            kept.push(antecedent.bound);
        }
    }
    let last = kept.len();
    if cheap_loss < surplus {
        surplus -= cheap_loss;
    } else if !cheap.is_empty() {
        for place in sorted_by_key(cheap.len(), &|place| loss(&cheap[place]).to_bits()) {
            if loss(&cheap[place]) < surplus {
                surplus -= loss(&cheap[place]);
            } else {
                kept.push(cheap[place].bound);
            }
        }
    }
    // What is left over weakens the bounds that cannot go altogether.
    let mut next = first;
    for antecedent in antecedents {
        if next == last || surplus <= 0.0 {
            break;
        }
        if kept[next].signed == antecedent.bound.signed {
            let (bound, leeway) = (&mut kept[next], surplus / antecedent.weight * SPENDABLE);
            let weaker = sum_above(bound.least, -leeway);
            let weaker = if trail.is_whole(bound.column()) { weaker.ceil() } else { weaker };
            if weaker < bound.least {
                surplus -= antecedent.weight * (bound.least - weaker);
                bound.least = weaker;
            }
            next += 1;
        }
    }
}

/// What the steps of a trail were deduced from.
pub(super) struct Reasons<'a> {
    pub(super) trail: &'a Trail,
    pub(super) inequalities: &'a Inequalities,
    pub(super) nogoods: &'a mut Nogoods,
}

#[derive(Default)]
pub(super) struct ConflictAnalysis {
    /// By step: the weakest bound that the nogood needs of it, or minus infinity.
    needed: Vec<f64>,
    marked: Vec<u32>,
    /// By level: how many of its steps are needed.
    counts: Vec<u32>,
    /// By signed column: its bound in the nogood, or minus infinity.
    in_nogood: Vec<f64>,
    antecedents: Vec<Antecedent>,
    causes: Vec<Bound>,
    /// The result, from its latest bound to its earliest, with the level of each.
    pub(super) nogood: Vec<Bound>,
    pub(super) levels: Vec<u32>,
    /// The columns that took part.
    pub(super) involved: Vec<usize>,
    pub(super) visits: usize,
}

impl ConflictAnalysis {
    /// Bounds that an inequality cannot hold with. With `implied`, they are instead bounds from
    /// before step `position` that make the inequality imply that one.
    pub(super) fn explain(
        &mut self,
        reasons: &Reasons,
        index: u32,
        position: u32,
        implied: Option<Bound>,
        causes: &mut Vec<Bound>,
    ) {
        let (trail, (terms, limit)) = (reasons.trail, reasons.inequalities.get(index));
        let denied = implied.map(|bound| trail.negation(bound));
        // By how much the least activity exceeds the limit, if the implied bound is denied.
        let mut surplus = RoundedSum::of(-limit);
        self.antecedents.clear();
        for term in terms {
            let least = match denied {
                Some(denied) if denied.signed == term.signed => denied.least,
                _ => {
                    let least = trail.least_before(term.signed, position);
                    if least > trail.root_least(term.signed) {
                        let bound = Bound { signed: term.signed, least };
                        self.antecedents.push(Antecedent { bound, weight: term.weight });
                    }
                    least
                }
            };
            surplus.add(term.weight * least);
        }
        self.visits += 4 + terms.len() + 2 * self.antecedents.len();
        // Without a surplus every bound is kept as it was, and those made the deduction.
        relax_reason(&self.antecedents, surplus.lower(terms.len()), trail, causes);
    }

    /// Turns bounds that hold, and contradict each other, into `nogood`.
    pub(super) fn analyse(&mut self, reasons: &mut Reasons, conflict: &[Bound]) {
        let trail = reasons.trail;
        self.needed.resize(self.needed.len().max(trail.steps.len()), f64::NEG_INFINITY);
        self.in_nogood.resize(trail.least.len(), f64::NEG_INFINITY);
        self.counts.clear();
        self.counts.resize(trail.level() + 1, 0);
        self.involved.clear();
        self.mark(trail, conflict);
        let (mut causes, last_visit) = (take(&mut self.causes), self.visits + MOST_VISITS);
        for (position, step) in trail.steps.iter().enumerate().rev() {
            let bound = Bound { signed: step.bound.signed, least: self.needed[position] };
            if bound.least == f64::NEG_INFINITY {
                continue;
            }
            let count = &mut self.counts[step.level as usize];
            // The first unique implication point. Its negation has to exclude it, or it would imply nothing.
            if *count == 1 && trail.has_strict_negation(bound) {
                break;
            }
            *count -= 1;
            if self.visits > last_visit {
                self.blame_assumptions(trail, position);
                break;
            }
            if self.find_causes(reasons, position as u32, bound, &mut causes) {
                self.needed[position] = f64::NEG_INFINITY;
                self.mark(trail, &causes);
                if let Reason::Nogood(index) = step.reason {
                    reasons.nogoods.note_use(index);
                }
            }
        }
        self.collect(reasons, &mut causes, last_visit);
        self.causes = causes;
    }

    /// Replaces all that is needed up to a step by the assumptions, from which every step follows.
    fn blame_assumptions(&mut self, trail: &Trail, last: usize) {
        for (position, step) in trail.steps[..=last].iter().enumerate() {
            if step.reason == Reason::Assumed {
                self.mark(trail, &[step.bound]);
            } else {
                self.needed[position] = f64::NEG_INFINITY;
            }
        }
    }

    fn mark(&mut self, trail: &Trail, bounds: &[Bound]) {
        for &bound in bounds {
            let position = trail.first_step_to(bound);
            if position == ROOT {
                continue;
            }
            let needed = &mut self.needed[position as usize];
            if *needed == f64::NEG_INFINITY {
                self.marked.push(position);
                self.involved.push(bound.column());
                self.counts[trail.steps[position as usize].level as usize] += 1;
            }
            *needed = needed.max(bound.least);
        }
    }

    /// Finds earlier bounds that imply what is needed of a step; false if it was assumed.
    fn find_causes(
        &mut self,
        reasons: &Reasons,
        position: u32,
        needed: Bound,
        causes: &mut Vec<Bound>,
    ) -> bool {
        causes.clear();
        match reasons.trail.steps[position as usize].reason {
            Reason::Assumed => return false,
            Reason::Inequality(index) => {
                self.explain(reasons, index, position, Some(needed), causes);
            }
            Reason::Nogood(index) => {
                for &bound in reasons.nogoods.get(index) {
                    if bound.signed != needed.signed.opposite() {
                        causes.push(bound);
                    }
                }
                self.visits += causes.len();
            }
        }
        true
    }

    /// Gathers the needed bounds, but for those that follow from the others.
    fn collect(&mut self, reasons: &Reasons, causes: &mut Vec<Bound>, last_visit: usize) {
        let (trail, marked) = (reasons.trail, take(&mut self.marked));
        let mut strongest = Vec::new();
        for place in sorted_by_key(marked.len(), &|place| u64::from(!marked[place])) {
            let position = marked[place];
            let signed = trail.steps[position as usize].bound.signed;
            let least = std::mem::replace(&mut self.needed[position as usize], f64::NEG_INFINITY);
            if least > self.in_nogood[signed.index()] {
                self.in_nogood[signed.index()] = least;
                strongest.push((position, Bound { signed, least }));
            }
        }
        self.visits += 4 * marked.len();
        self.nogood.clear();
        self.levels.clear();
        for &(position, bound) in &strongest {
            self.in_nogood[bound.signed.index()] = f64::NEG_INFINITY;
            let mut follows = !self.nogood.is_empty()
                && self.visits <= last_visit
                && self.find_causes(reasons, position, bound, causes);
            for cause in if follows { &causes[..] } else { &[] } {
                let known = self.in_nogood[cause.signed.index()];
                follows &= known.max(trail.root_least(cause.signed)) >= cause.least;
            }
            if !follows {
                self.in_nogood[bound.signed.index()] = bound.least;
                self.nogood.push(bound);
                self.levels.push(trail.steps[position as usize].level);
            }
        }
        for bound in &self.nogood {
            self.in_nogood[bound.signed.index()] = f64::NEG_INFINITY;
        }
    }
}
