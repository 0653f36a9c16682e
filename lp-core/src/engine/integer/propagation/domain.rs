//! Assuming bounds, drawing their consequences, learning from failure and taking them back.

use std::mem::take;

use super::bound::Bound;
use super::conflict_analysis::{ConflictAnalysis, Reasons};
use super::inequalities::Inequalities;
use super::nogoods::Nogoods;
use super::trail::{ROOT, Reason, Trail};
use crate::engine::integer::float_program::FloatProgram;
use crate::engine::integer::formulation::Formulation;
use crate::engine::sparse::Entry;

/// The first inequality holds the objective within the cutoff.
const OBJECTIVE: u32 = 0;
/// The share of its range that a new bound must take off a column, and about how many turns each
/// inequality gets, since two can push a wide range along without end. The first pair is for where
/// bounds are all that a search has, and the second for where a relaxation follows anyway.
const FINE: (f64, usize) = (1e-3, 10);
const COARSE: (f64, usize) = (0.2, 2);
/// Turns are counted as if there were this many more inequalities.
const LEAST_ROWS: usize = 10;
/// The nogoods that may pile up before the first thinning, and how many more before each later one.
const FIRST_NOGOODS: usize = 1000;
const MORE_NOGOODS: usize = 100;
/// The work of looking at one term or watch.
const VISIT_WORK: u64 = 4;

pub(crate) struct Domain {
    pub(crate) trail: Trail,
    inequalities: Inequalities,
    nogoods: Nogoods,
    analysis: ConflictAnalysis,
    /// How many steps the inequalities and nogoods have seen.
    noticed: usize,
    /// What could not hold, until the next backtrack.
    failure: Option<Reason>,
    /// What was found to hold everywhere while away from the root.
    for_root: Vec<Bound>,
    has_news_for_root: bool,
    most_nogoods: usize,
    turns: usize,
    visits: usize,
    /// No solution within the cutoff is left anywhere.
    pub(crate) is_exhausted: bool,
}

impl Domain {
    /// Without floats it only keeps the bounds that are assumed.
    pub(crate) fn new(formulation: &Formulation, floats: Option<&FloatProgram>) -> Self {
        let count = formulation.program.columns.len();
        let mut domain = Self {
            trail: Trail::new(&formulation.program),
            inequalities: Inequalities::new(count),
            nogoods: Nogoods::default(),
            analysis: ConflictAnalysis::default(),
            noticed: 0,
            failure: None,
            for_root: Vec::new(),
            has_news_for_root: false,
            most_nogoods: FIRST_NOGOODS,
            turns: 0,
            visits: 0,
            is_exhausted: false,
        };
        domain.set_fine(true);
        let Some(floats) = floats else {
            domain.inequalities.finish(f64::INFINITY);
            return domain;
        };
        for (column, &cost) in floats.costs.iter().enumerate() {
            domain.inequalities.push_term(column, cost);
        }
        domain.inequalities.finish(f64::INFINITY);
        for (row, sides) in floats.sides.iter().enumerate() {
            for (sign, limit) in [(1.0, sides.upper), (-1.0, -sides.lower)] {
                if limit.is_finite() {
                    domain.add_inequality(floats.rows.get(row), sign, limit);
                }
            }
        }
        domain
    }

    /// Whether to record even small gains.
    pub(crate) fn set_fine(&mut self, is_fine: bool) {
        (self.inequalities.least_gain, self.turns) = if is_fine { FINE } else { COARSE };
    }

    /// Adds `sign * Σ entries <= limit` at the root, and tells its number.
    pub(crate) fn add_inequality(&mut self, entries: &[Entry<f64>], sign: f64, limit: f64) -> u32 {
        for entry in entries {
            self.inequalities.push_term(entry.index, sign * entry.value);
        }
        self.inequalities.finish(limit)
    }

    pub(crate) fn lower_limit(&mut self, inequality: u32, limit: f64) {
        self.inequalities.lower_limit(inequality, limit);
    }

    pub(crate) fn set_cutoff(&mut self, cutoff: f64) {
        // Without floats the objective has no terms here.
        if !self.inequalities.get(OBJECTIVE).0.is_empty() {
            self.inequalities.lower_limit(OBJECTIVE, cutoff);
        }
        self.has_news_for_root = true;
    }

    /// Adds, at the root and for good, bounds on different columns that must not all hold.
    pub(crate) fn forbid(&mut self, bounds: &[Bound]) {
        assert_eq!(
            self.trail.level(),
            0,
            "what is forbidden for good is judged by the root's bounds"
        );
        let mut open = Vec::new();
        for &bound in bounds {
            if self.trail.excludes(bound) {
                return;
            } else if !self.trail.holds(bound) {
                open.push(bound);
            }
        }
        match open[..] {
            [] => self.is_exhausted = true,
            [bound] => self.assume(self.trail.negation(bound)),
            _ => self.nogoods.add(&open, 0, &self.trail),
        }
    }

    /// Opens a new level with a bound. The current one must have been propagated.
    pub(crate) fn decide(&mut self, bound: Bound) {
        assert!(
            self.noticed == self.trail.steps.len() || self.failure.is_some(),
            "a level is propagated before the next"
        );
        self.trail.level_starts.push(self.trail.steps.len());
        self.assume(bound);
    }

    /// Adds a bound to the current level.
    pub(crate) fn assume(&mut self, bound: Bound) {
        if self.trail.excludes(bound) {
            self.failure = Some(Reason::Assumed);
        } else if !self.trail.holds(bound) {
            self.trail.push(bound, Reason::Assumed);
        }
    }

    /// Draws the consequences of the new bounds. Returns false if no solution is left.
    pub(crate) fn propagate(&mut self) -> bool {
        if self.failure.is_none() {
            self.failure = self.find_failure().err();
        }
        if self.trail.level() == 0 {
            self.is_exhausted |= self.failure.is_some();
            self.trail.settle_root();
            self.noticed = 0;
        }
        self.failure.is_none() && !self.is_exhausted
    }

    fn find_failure(&mut self) -> Result<(), Reason> {
        self.nogoods.apply_new(&mut self.trail).map_err(Reason::Nogood)?;
        let mut turns_left = self.turns * (LEAST_ROWS + self.inequalities.len());
        loop {
            while let Some(&step) = self.trail.steps.get(self.noticed) {
                self.noticed += 1;
                self.visits += 4 + self.inequalities.notice(&step);
                let ending = self.nogoods.notice(&step, &mut self.trail, &mut self.visits);
                ending.map_err(Reason::Nogood)?;
            }
            let Some(index) = self.inequalities.dequeue() else { return Ok(()) };
            if turns_left > 0 {
                turns_left -= 1;
                self.visits += 3 + self.inequalities.get(index).0.len();
                if !self.inequalities.propagate(index, &mut self.trail) {
                    return Err(Reason::Inequality(index));
                }
            }
        }
    }

    /// Takes back every level above this one.
    pub(crate) fn backtrack(&mut self, level: usize) {
        if let Some(&start) = self.trail.level_starts.get(level) {
            for (position, step) in self.trail.steps.iter().enumerate().skip(start).rev() {
                let index = step.bound.signed.index();
                (self.trail.least[index], self.trail.latest[index]) = (step.before, step.previous);
                if position < self.noticed {
                    self.inequalities.undo(step);
                }
            }
            self.trail.steps.truncate(start);
            self.trail.level_starts.truncate(level);
            (self.noticed, self.failure) = (self.noticed.min(start), None);
            while self.inequalities.dequeue().is_some() {}
        }
    }

    /// Whether a return to the root would tighten it or lighten the nogoods.
    pub(crate) fn wants_root(&self) -> bool {
        self.has_news_for_root || self.nogoods.disposable > self.most_nogoods
    }

    /// Takes back every level, and applies what has been learnt. Returns false if nothing is left.
    pub(crate) fn return_to_root(&mut self) -> bool {
        self.backtrack(0);
        if take(&mut self.has_news_for_root) {
            self.inequalities.enqueue(OBJECTIVE);
            for bound in take(&mut self.for_root) {
                self.assume(bound);
            }
        }
        if self.propagate() && self.nogoods.disposable > self.most_nogoods {
            self.nogoods.thin_out(&self.trail);
            self.most_nogoods += MORE_NOGOODS;
        }
        self.propagate()
    }

    /// The bounds behind the last failure to propagate, unless an assumption itself was excluded.
    pub(crate) fn conflict(&mut self) -> Option<Vec<Bound>> {
        match self.failure? {
            Reason::Assumed => None,
            Reason::Nogood(index) => {
                self.nogoods.note_use(index);
                Some(self.nogoods.get(index).to_vec())
            }
            Reason::Inequality(index) => {
                let (trail, inequalities) = (&self.trail, &self.inequalities);
                let reasons = Reasons { trail, inequalities, nogoods: &mut self.nogoods };
                let mut bounds = Vec::new();
                self.analysis.explain(&reasons, index, ROOT, None, &mut bounds);
                Some(bounds)
            }
        }
    }

    /// Learns a nogood from bounds that hold and leave no solution, and keeps it unless it is longer
    /// than `longest`. Tells the lowest level at which it applies.
    pub(crate) fn learn(&mut self, conflict: &[Bound], longest: usize) -> usize {
        if self.trail.level() == 0 {
            self.is_exhausted = true;
            return 0;
        }
        assert!(
            conflict.iter().all(|&bound| self.trail.holds(bound)),
            "a conflict is among bounds that hold"
        );
        let (trail, inequalities) = (&self.trail, &self.inequalities);
        let mut reasons = Reasons { trail, inequalities, nogoods: &mut self.nogoods };
        self.analysis.analyse(&mut reasons, conflict);
        let ConflictAnalysis { nogood, levels, .. } = &self.analysis;
        match nogood[..] {
            [] => self.is_exhausted = true,
            [bound] => {
                self.for_root.push(trail.negation(bound));
                self.has_news_for_root = true;
            }
            _ if nogood.len() > longest => {}
            _ => {
                let mut lbd = 1;
                for next in 1..levels.len() {
                    lbd += u32::from(levels[next] != levels[next - 1]);
                }
                self.nogoods.add(nogood, lbd, trail);
            }
        }
        levels.get(1).map_or(0, |&level| level as usize)
    }

    /// For an audit: a deduction that is false at a point, given which bounds the point satisfies.
    pub(crate) fn deduction_against(
        &self,
        satisfies: &dyn Fn(Bound) -> bool,
    ) -> Option<&'static str> {
        let all_hold = |bounds: &[Bound]| bounds.iter().all(|&bound| satisfies(bound));
        let trail = &self.trail;
        if self.is_exhausted {
            return Some("closing the root");
        }
        if !all_hold(&trail.root_bounds()) || !all_hold(&self.for_root) {
            return Some("a bound at the root");
        }
        let last_nogood = &self.analysis.nogood;
        if !last_nogood.is_empty() && all_hold(last_nogood) || self.nogoods.any(&all_hold) {
            return Some("a nogood");
        }
        // Past an assumption that the point breaks, the trail is about other points.
        let broken = trail.steps.iter().find(|step| !satisfies(step.bound));
        match broken.map(|step| step.reason).or(self.failure)? {
            Reason::Assumed => None,
            Reason::Inequality(_) => Some("propagating a row"),
            Reason::Nogood(_) => Some("propagating a nogood"),
        }
    }

    /// The columns that took part in the last nogood's derivation.
    pub(crate) fn involved(&self) -> &[usize] {
        &self.analysis.involved
    }

    /// The work done since the last call.
    pub(crate) fn take_work(&mut self) -> u64 {
        VISIT_WORK * (take(&mut self.visits) + take(&mut self.analysis.visits)) as u64
    }
}
