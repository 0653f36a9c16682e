//! The current bounds, with the steps that led to them from the root and the reason for each.

use super::bound::{Bound, Signed};
use crate::engine::integer::float_program::Range;
use crate::engine::safe_rounding::{EXACT_INTEGERS, is_tiny};
use crate::model::Program;

/// In place of a step: the bound is the root's.
pub(super) const ROOT: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reason {
    Assumed,
    Inequality(u32),
    Nogood(u32),
}

#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub(crate) bound: Bound,
    /// The bound that it replaced, and the step which set that.
    pub(super) before: f64,
    pub(super) previous: u32,
    pub(super) level: u32,
    pub(super) reason: Reason,
}

pub(crate) struct Trail {
    /// By signed column: its lower bound now and at the root. Each encloses the exact one.
    pub(super) least: Vec<f64>,
    root_least: Vec<f64>,
    pub(super) latest: Vec<u32>,
    is_whole: Vec<bool>,
    pub(super) steps: Vec<Step>,
    /// Where each level above the root begins.
    pub(super) level_starts: Vec<usize>,
    /// How many steps have become part of the root.
    pub(crate) root_changes: usize,
}

impl Trail {
    pub(crate) fn new(program: &Program) -> Self {
        let count = program.columns.len();
        let (mut least, mut is_whole) = (Vec::with_capacity(2 * count), Vec::with_capacity(count));
        for column in &program.columns {
            let range = Range::enclosing(&column.bounds);
            least.extend_from_slice(&[range.lower, -range.upper]);
            is_whole.push(column.integer);
        }
        Self {
            root_least: least.clone(),
            least,
            latest: vec![ROOT; 2 * count],
            is_whole,
            steps: Vec::new(),
            level_starts: Vec::new(),
            root_changes: 0,
        }
    }

    #[inline(always)]
    pub(crate) fn least(&self, signed: Signed) -> f64 {
        self.least[signed.index()]
    }

    #[inline(always)]
    pub(crate) fn most(&self, signed: Signed) -> f64 {
        -self.least(signed.opposite())
    }

    #[inline]
    pub(crate) fn root_least(&self, signed: Signed) -> f64 {
        self.root_least[signed.index()]
    }

    #[inline]
    pub(crate) fn range(&self, column: usize) -> Range {
        Range { lower: self.least[2 * column], upper: -self.least[2 * column + 1] }
    }

    #[inline]
    pub(crate) fn root_range(&self, column: usize) -> Range {
        Range { lower: self.root_least[2 * column], upper: -self.root_least[2 * column + 1] }
    }

    pub(super) fn root_bounds(&self) -> Vec<Bound> {
        let mut bounds = Vec::with_capacity(self.root_least.len());
        for (index, &least) in self.root_least.iter().enumerate() {
            bounds.push(Bound { signed: Signed::new(index / 2, index % 2 == 1), least });
        }
        bounds
    }

    /// The current bound of a signed column.
    #[inline]
    pub(crate) fn bound(&self, signed: Signed) -> Bound {
        Bound { signed, least: self.least(signed) }
    }

    #[inline]
    pub(crate) fn is_whole(&self, column: usize) -> bool {
        self.is_whole[column]
    }

    /// Whether a column has exactly two values left.
    pub(crate) fn is_binary(&self, column: usize) -> bool {
        let range = self.range(column);
        self.is_whole[column] && range.width() == 1.0 && range.size() < EXACT_INTEGERS
    }

    #[inline]
    pub(crate) fn level(&self) -> usize {
        self.level_starts.len()
    }

    #[inline(always)]
    pub(crate) fn holds(&self, bound: Bound) -> bool {
        self.least(bound.signed) >= bound.least
    }

    #[inline(always)]
    pub(crate) fn excludes(&self, bound: Bound) -> bool {
        self.most(bound.signed) < bound.least
    }

    /// Whether the bound's negation excludes it, as it does for a whole number that floats can hold.
    #[inline]
    pub(super) fn has_strict_negation(&self, bound: Bound) -> bool {
        self.is_whole[bound.column()] && bound.least.abs() < EXACT_INTEGERS
    }

    /// What holds wherever a bound does not.
    #[inline]
    pub(crate) fn negation(&self, bound: Bound) -> Bound {
        let gap = if self.has_strict_negation(bound) { 1.0 } else { 0.0 };
        Bound { signed: bound.signed.opposite(), least: gap - bound.least }
    }

    /// The steps of the current level.
    pub(crate) fn recent(&self) -> &[Step] {
        &self.steps[self.level_starts.last().copied().unwrap_or(0)..]
    }

    /// The steps of the levels above one.
    pub(crate) fn above(&self, level: usize) -> &[Step] {
        self.level_starts.get(level).map_or(&[], |&start| &self.steps[start..])
    }

    /// Records a bound that is tighter than the current one.
    #[inline]
    pub(super) fn push(&mut self, bound: Bound, reason: Reason) {
        let (index, level) = (bound.signed.index(), self.level() as u32);
        let (before, previous) = (self.least[index], self.latest[index]);
        assert!(
            bound.least > before && !is_tiny(bound.least),
            "a new bound is tighter, and safe to compute with"
        );
        (self.least[index], self.latest[index]) = (bound.least, self.steps.len() as u32);
        self.steps.push(Step { bound, before, previous, level, reason });
    }

    /// Makes the steps taken at the root part of it.
    pub(super) fn settle_root(&mut self) {
        for step in &self.steps {
            let index = step.bound.signed.index();
            (self.root_least[index], self.latest[index]) = (self.least[index], ROOT);
        }
        self.root_changes += self.steps.len();
        self.steps.clear();
    }

    /// A signed column's bound just before a step.
    #[inline]
    pub(super) fn least_before(&self, signed: Signed, position: u32) -> f64 {
        let (mut least, mut step) = (self.least(signed), self.latest[signed.index()]);
        while step != ROOT && step >= position {
            (least, step) = (self.steps[step as usize].before, self.steps[step as usize].previous);
        }
        least
    }

    /// The first step at which a bound that holds did so.
    #[inline]
    pub(super) fn first_step_to(&self, bound: Bound) -> u32 {
        let mut step = self.latest[bound.signed.index()];
        while step != ROOT && self.steps[step as usize].before >= bound.least {
            step = self.steps[step as usize].previous;
        }
        step
    }
}
