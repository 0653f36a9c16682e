//! The rows or the columns of a triangular factor. Where a line is crowded it is kept as an array,
//! which is quicker to add, and needs no search to change.

use super::vector::{BitSet, Vector};
use crate::engine::sparse::{Lists, Pool};

/// Fewer entries do not repay a run.
const LEAST_RUN_ENTRIES: usize = 24;
/// A run with at most this many places for each entry is clearly quicker than a list.
const PLACES_PER_ENTRY: usize = 2;

#[derive(Clone)]
pub(super) struct Triangle {
    scattered: Pool<f64>,
    /// One for each line, or none at all.
    runs: Vec<Run>,
    cells: Vec<f64>,
}

/// The `length` entries of a line from index `first` on, which lie in `cells` from `start` on.
#[derive(Clone, Copy, Default)]
struct Run {
    first: usize,
    length: usize,
    start: usize,
}

/// The lines that have any entry.
pub(super) fn non_empty(lists: &Lists<f64>) -> BitSet {
    let mut lines = BitSet::new(lists.len());
    if !lists.entries().is_empty() {
        lines.assign(lists.len(), |line| lists.length(line) > 0);
    }
    lines
}

impl Triangle {
    pub(super) fn new(lists: Lists<f64>) -> Self {
        let (size, mut long_lines) = (lists.len(), Vec::new());
        if lists.entries().len() >= LEAST_RUN_ENTRIES {
            for line in 0..size {
                if lists.length(line) >= LEAST_RUN_ENTRIES {
                    long_lines.push(line);
                }
            }
        }
        let mut triangle = Self { scattered: lists.into(), runs: Vec::new(), cells: Vec::new() };
        for &line in &long_lines {
            triangle.gather_run(line, size);
        }
        triangle
    }

    /// An elimination fills in toward its end, so that is where a line is crowded if anywhere.
    fn gather_run(&mut self, line: usize, size: usize) {
        let (entries, mut last) = (self.scattered.get_mut(line), 0);
        for entry in &*entries {
            last = last.max(entry.index);
        }
        let (reach, mut first, mut count) = (PLACES_PER_ENTRY * entries.len(), last, 0);
        for entry in &*entries {
            if last - entry.index < reach {
                (first, count) = (first.min(entry.index), count + 1);
            }
        }
        let run = Run { first, length: last + 1 - first, start: self.cells.len() };
        if count < LEAST_RUN_ENTRIES || run.length > PLACES_PER_ENTRY * count {
            return;
        }
        self.cells.resize(run.start + run.length, 0.0);
        let mut kept = 0;
        for next in 0..entries.len() {
            let entry = entries[next];
            if entry.index >= first {
                self.cells[run.start + entry.index - first] = entry.value;
            } else {
                entries[kept] = entry;
                kept += 1;
            }
        }
        self.scattered.truncate(line, kept);
        self.runs.resize(size, Run::default());
        self.runs[line] = run;
    }

    #[inline(always)]
    fn run(&self, line: usize) -> Option<Run> {
        if line < self.runs.len() && self.runs[line].length > 0 {
            Some(self.runs[line])
        } else {
            None
        }
    }

    /// Adds a multiple of a line to a vector.
    #[inline(always)]
    pub(super) fn add_to(&self, vector: &mut Vector, factor: f64, line: usize) {
        vector.add_multiple(factor, self.scattered.get(line));
        if let Some(run) = self.run(line) {
            vector.add_run(factor, run.first, &self.cells[run.start..][..run.length]);
        }
    }

    /// Calls `visit` with the index and the value of each entry of a line.
    #[inline]
    pub(super) fn visit(&self, line: usize, mut visit: impl FnMut(usize, f64)) {
        for entry in self.scattered.get(line) {
            visit(entry.index, entry.value);
        }
        if let Some(run) = self.run(line) {
            for offset in 0..run.length {
                if self.cells[run.start + offset] != 0.0 {
                    visit(run.first + offset, self.cells[run.start + offset]);
                }
            }
        }
    }

    /// Where an entry lies in `cells`, if its line's run covers it.
    #[inline]
    fn cell(&self, line: usize, index: usize) -> Option<usize> {
        let run = self.run(line)?;
        let offset = index.wrapping_sub(run.first);
        if offset < run.length { Some(run.start + offset) } else { None }
    }

    #[inline]
    pub(super) fn insert(&mut self, line: usize, index: usize, value: f64) {
        match self.cell(line, index) {
            Some(cell) => self.cells[cell] = value,
            None => self.scattered.push(line, index, value),
        }
    }

    /// Empties a line, here and in the same matrix listed the other way. No entry of either may be
    /// zero, since a run could not tell it from none.
    pub(super) fn clear(&mut self, line: usize, crossing: &mut Self) {
        self.visit(line, |other, _| match crossing.cell(other, line) {
            Some(cell) => crossing.cells[cell] = 0.0,
            None => _ = crossing.scattered.remove(other, line),
        });
        self.scattered.truncate(line, 0);
        if line < self.runs.len() {
            self.runs[line].length = 0;
        }
    }
}
