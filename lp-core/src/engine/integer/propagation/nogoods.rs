//! Nogoods (learnt clauses): sets of bounds that cannot all hold. When all but one do, the last is negated.
//!
//! Each has two watched literals, its first two bounds, and is only looked at when one of those
//! comes to hold. Missing such a moment, like forgetting a nogood, only loses a deduction.

use std::mem::take;

use super::bound::Bound;
use super::trail::{Reason, Step, Trail};
use crate::order::sorted_by_key;

/// Nogoods that span at most this many levels are kept for good.
const GLUE_LBD: u32 = 2;

#[derive(Clone, Copy)]
struct Nogood {
    start: usize,
    end: usize,
    /// Its literal block distance: how many levels its bounds came from. The fewer, the more often it will apply.
    lbd: u32,
    was_used: bool,
}

#[derive(Clone, Copy)]
struct Watch {
    least: f64,
    nogood: u32,
    /// Another of its bounds. While that is excluded there is nothing to do.
    blocker: Bound,
}

#[derive(Default)]
pub(super) struct Nogoods {
    bounds: Vec<Bound>,
    list: Vec<Nogood>,
    /// By signed column; empty until the first nogood.
    watches: Vec<Vec<Watch>>,
    /// The first of those that have not been applied since they were added.
    first_new: usize,
    /// How many may be forgotten.
    pub(super) disposable: usize,
}

impl Nogoods {
    pub(super) fn get(&self, index: u32) -> &[Bound] {
        let nogood = &self.list[index as usize];
        &self.bounds[nogood.start..nogood.end]
    }

    pub(super) fn any(&self, test: &dyn Fn(&[Bound]) -> bool) -> bool {
        (0..self.list.len()).any(|index| test(self.get(index as u32)))
    }

    pub(super) fn note_use(&mut self, index: u32) {
        self.list[index as usize].was_used = true;
    }

    /// Adds two or more bounds on different signed columns, of which the first two are the last to hold.
    pub(super) fn add(&mut self, bounds: &[Bound], lbd: u32, trail: &Trail) {
        self.watches.resize(trail.least.len(), Vec::new());
        let (nogood, start) = (self.list.len() as u32, self.bounds.len());
        self.bounds.extend_from_slice(bounds);
        self.list.push(Nogood { start, end: self.bounds.len(), lbd, was_used: false });
        self.disposable += usize::from(lbd > GLUE_LBD);
        for (watched, blocker) in [(bounds[0], bounds[1]), (bounds[1], bounds[0])] {
            let watch = Watch { least: watched.least, nogood, blocker };
            self.watches[watched.signed.index()].push(watch);
        }
    }

    /// Applies the nogoods added since the last call. An error is one whose bounds all hold.
    pub(super) fn apply_new(&mut self, trail: &mut Trail) -> Result<(), u32> {
        while self.first_new < self.list.len() {
            let index = self.first_new as u32;
            self.first_new += 1;
            let (mut open, mut count) = (self.get(index)[0], 0);
            for &bound in self.get(index) {
                if !trail.holds(bound) {
                    (open, count) = (bound, count + 1);
                }
            }
            if count <= 1 {
                negate(open, index, trail)?;
            }
        }
        Ok(())
    }

    /// Visits the nogoods that watch for a step. An error is one whose bounds all hold.
    #[inline]
    pub(super) fn notice(
        &mut self,
        step: &Step,
        trail: &mut Trail,
        visits: &mut usize,
    ) -> Result<(), u32> {
        let signed = step.bound.signed;
        let Some(watches) = self.watches.get_mut(signed.index()) else { return Ok(()) };
        let (mut watches, mut next, mut ending) = (take(watches), 0, Ok(()));
        *visits += watches.len();
        while next < watches.len() && ending.is_ok() {
            let watch = &mut watches[next];
            next += 1;
            if watch.least > step.bound.least
                || watch.least <= step.before
                || trail.excludes(watch.blocker)
            {
                continue;
            }
            let Nogood { start, end, .. } = self.list[watch.nogood as usize];
            let bounds = &mut self.bounds[start..end];
            if bounds[0].signed == signed {
                bounds.swap(0, 1);
            }
            watch.blocker = bounds[0];
            if trail.excludes(bounds[0]) {
                continue;
            }
            let mut open = 2;
            while open < bounds.len() && trail.holds(bounds[open]) {
                open += 1;
            }
            *visits += 4 + open / 2;
            if open == bounds.len() {
                ending = negate(bounds[0], watch.nogood, trail);
            } else {
                bounds.swap(1, open);
                let moved = Watch { least: bounds[1].least, ..*watch };
                self.watches[bounds[1].signed.index()].push(moved);
                next -= 1;
                watches.swap_remove(next);
            }
        }
        self.watches[signed.index()] = watches;
        ending
    }

    /// Forgets the less useful half. The trail must be at the root, where no step has a reason.
    pub(super) fn thin_out(&mut self, trail: &Trail) {
        let old = take(self);
        let rank = |index: usize| match old.list[index] {
            Nogood { lbd: ..=GLUE_LBD, .. } => 0,
            Nogood { lbd, was_used, .. } => {
                u64::from(if was_used { lbd } else { 3 * lbd }) << 32 | u64::from(!(index as u32))
            }
        };
        let kept = old.list.len() - old.disposable / 2;
        for index in sorted_by_key(old.list.len(), &rank).take(kept) {
            let (mut open, mut can_apply) = (Vec::new(), true);
            for &bound in old.get(index as u32) {
                can_apply &= !trail.excludes(bound);
                if !trail.holds(bound) {
                    open.push(bound);
                }
            }
            if can_apply {
                let bounds = if open.len() >= 2 { &open } else { old.get(index as u32) };
                self.add(bounds, old.list[index].lbd, trail);
            }
        }
    }
}

#[inline]
fn negate(bound: Bound, nogood: u32, trail: &mut Trail) -> Result<(), u32> {
    if trail.holds(bound) {
        return Err(nogood);
    }
    let negation = trail.negation(bound);
    if !trail.holds(negation) {
        trail.push(negation, Reason::Nogood(nogood));
    }
    Ok(())
}
