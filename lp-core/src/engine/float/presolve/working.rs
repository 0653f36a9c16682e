//! A problem while it is being reduced.

use super::activity::Activity;
use super::postsolve::{Postsolve, Step};
use crate::engine::float::problem::{Problem, VariableData};
use crate::engine::sparse::{Entry, Lists, Pool};

/// A sum this far below its terms is taken for zero.
pub(super) const CANCELLATION: f64 = 1e-12;

/// A chain of reductions can multiply a number without end. None may take a bound, a side or a cost
/// beyond this, so that nothing overflows.
pub(super) const MOST_VALUE: f64 = 1e30;

/// Rows are numbered as variables, after the columns. An entry that is taken out stays as a zero, so
/// that no long list is ever searched for it.
pub(super) struct Working {
    pub(super) column_count: usize,
    pub(super) variables: Vec<VariableData>,
    rows: Pool<f64>,
    /// Each entry's place in its row.
    columns: Pool<usize>,
    /// The entries of each variable that are not zero.
    pub(super) counts: Vec<usize>,
    pub(super) is_kept: Vec<bool>,
    /// Whether a variable has changed since the reductions last looked at it.
    pub(super) is_pending: Vec<bool>,
    /// For each row, if it is up to date.
    pub(super) activities: Vec<Option<Activity>>,
    /// The entries looked at so far.
    pub(super) work: usize,
    pub(super) postsolve: Postsolve,
}

impl Working {
    pub(super) fn new(problem: Problem) -> Self {
        let (column_count, Problem { rows, variables }) = (problem.column_count(), problem);
        let columns = rows.places_by_index(column_count);
        let mut counts = Vec::with_capacity(variables.len());
        for column in 0..column_count {
            counts.push(columns.length(column));
        }
        for row in 0..rows.len() {
            counts.push(rows.length(row));
        }
        Self {
            column_count,
            activities: vec![None; rows.len()],
            rows: rows.into(),
            columns: columns.into(),
            counts,
            is_kept: vec![true; variables.len()],
            is_pending: vec![true; variables.len()],
            variables,
            work: 0,
            postsolve: Postsolve { steps: Vec::new(), entries: Lists::with_capacity(0, 0) },
        }
    }

    /// The entries of a row, among which are zeros.
    #[inline]
    pub(super) fn row(&self, row: usize) -> &[Entry<f64>] {
        self.rows.get(row - self.column_count)
    }

    /// Replaces `entries` by those of a row or a column.
    pub(super) fn read(&mut self, variable: usize, entries: &mut Vec<Entry<f64>>) {
        entries.clear();
        if variable >= self.column_count {
            for entry in self.row(variable) {
                if entry.value != 0.0 {
                    entries.push(*entry);
                }
            }
            self.work += self.row(variable).len();
        } else {
            for place in self.columns.get(variable) {
                let value = self.rows.get(place.index)[place.value].value;
                if value != 0.0 {
                    entries.push(Entry { index: self.column_count + place.index, value });
                }
            }
            self.work += self.columns.get(variable).len();
        }
    }

    pub(super) fn kept_rows(&self) -> usize {
        let mut count = 0;
        for &is_kept in &self.is_kept[self.column_count..] {
            count += usize::from(is_kept);
        }
        count
    }

    pub(super) fn is_fixed(&self, variable: usize) -> bool {
        self.variables[variable].lower == self.variables[variable].upper
    }

    fn note_change(&mut self, row: usize) {
        (self.is_pending[row], self.activities[row - self.column_count]) = (true, None);
    }

    pub(super) fn set_bounds(&mut self, variable: usize, lower: f64, upper: f64) {
        let data = &mut self.variables[variable];
        (data.lower, data.upper, self.is_pending[variable]) = (lower, upper, true);
        if variable < self.column_count {
            for place in 0..self.columns.get(variable).len() {
                self.note_change(self.column_count + self.columns.get(variable)[place].index);
            }
            self.work += self.columns.get(variable).len();
        }
    }

    /// Moves a constant from a row's terms to its sides.
    pub(super) fn shift_sides(&mut self, row: usize, constant: f64) {
        let data = &mut self.variables[row];
        (data.lower, data.upper) = (sum(data.lower, -constant), sum(data.upper, -constant));
    }

    pub(super) fn add_to_entry(&mut self, row: usize, column: usize, addend: f64) {
        let list = row - self.column_count;
        let (across, down) = (self.rows.get(list), self.columns.get(column));
        self.work += across.len().min(down.len());
        let found = if across.len() < down.len() {
            across.iter().position(|entry| entry.index == column)
        } else {
            down.iter().find(|place| place.index == list).map(|place| place.value)
        };
        let place = found.unwrap_or(across.len());
        if found.is_none() {
            self.rows.push(list, column, 0.0);
            self.columns.push(column, list, place);
        }
        let value = &mut self.rows.get_mut(list)[place].value;
        let was_there = usize::from(*value != 0.0);
        *value = sum(*value, addend);
        for variable in [row, column] {
            self.counts[variable] = self.counts[variable] + usize::from(*value != 0.0) - was_there;
        }
        self.is_pending[column] = true;
        self.note_change(row);
    }

    pub(super) fn remove_row(&mut self, row: usize) {
        for entry in self.rows.get_mut(row - self.column_count) {
            if entry.value != 0.0 {
                entry.value = 0.0;
                self.counts[entry.index] -= 1;
                self.is_pending[entry.index] = true;
            }
        }
        (self.is_kept[row], self.counts[row]) = (false, 0);
    }

    pub(super) fn remove_column(&mut self, column: usize) {
        for index in 0..self.columns.get(column).len() {
            let place = self.columns.get(column)[index];
            let value = &mut self.rows.get_mut(place.index)[place.value].value;
            if *value != 0.0 {
                *value = 0.0;
                self.counts[self.column_count + place.index] -= 1;
                self.note_change(self.column_count + place.index);
            }
        }
        (self.is_kept[column], self.counts[column]) = (false, 0);
    }

    /// Takes out a column with these entries, at its bound on the side of `heading`.
    pub(super) fn fix_column(&mut self, column: usize, entries: &[Entry<f64>], heading: f64) {
        let data = self.variables[column];
        for entry in entries {
            self.shift_sides(entry.index, entry.value * data.bound(heading));
        }
        self.postsolve.entries.extend(entries);
        self.postsolve.record(Step::FixedColumn { column, cost: data.cost, heading });
        self.remove_column(column);
    }

    /// What is left, and the number that each of its variables has here.
    pub(super) fn finish(self) -> (Problem, Vec<usize>, Postsolve) {
        let (mut variables, mut origins, mut entries) = (Vec::new(), Vec::new(), 0);
        let mut places = Vec::with_capacity(self.column_count);
        for (variable, &data) in self.variables.iter().enumerate() {
            if variable < self.column_count {
                places.push(origins.len());
                entries += self.counts[variable];
            }
            if self.is_kept[variable] {
                variables.push(data);
                origins.push(variable);
            }
        }
        let mut rows = Lists::with_capacity(self.activities.len(), entries);
        for row in self.column_count..self.variables.len() {
            if self.is_kept[row] {
                for entry in self.row(row) {
                    if entry.value != 0.0 {
                        debug_assert!(self.is_kept[entry.index]);
                        rows.push(places[entry.index], entry.value);
                    }
                }
                rows.finish_list();
            }
        }
        debug_assert_eq!(rows.entries().len(), entries, "the counts follow the entries");
        (Problem { rows, variables }, origins, self.postsolve)
    }
}

/// A sum, or zero if only rounding is left of it.
pub(super) fn sum(left: f64, right: f64) -> f64 {
    if (left + right).abs() < CANCELLATION * right.abs() { 0.0 } else { left + right }
}
