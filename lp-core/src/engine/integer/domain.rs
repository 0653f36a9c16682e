//! The bounds of the columns at one node, and what the rows imply for them.

use std::cmp::Ordering;
use std::rc::Rc;

use super::shadow::{Price, Range, Shadow, above, below, error_rate};
use crate::model::Program;
use crate::number::Rational;

/// Whole numbers below this, and their neighbours, are exact as floats.
pub(super) const EXACT_INTEGERS: f64 = (1_u64 << 52) as f64;

/// A new bound on an integer column.
#[derive(Clone)]
pub(super) struct Change {
    pub(super) column: usize,
    /// `Greater` for the upper bound.
    pub(super) side: Ordering,
    pub(super) bound: f64,
    /// The bound itself, where the float only encloses it.
    exact: Option<Rc<Rational>>,
}

impl Change {
    pub(super) fn new(column: usize, side: Ordering, bound: f64) -> Self {
        Self { column, side, bound, exact: None }
    }

    pub(super) fn exact(column: usize, side: Ordering, exact: Rational) -> Self {
        let bound = if side.is_gt() { above(&exact) } else { below(&exact) };
        Self { column, side, bound, exact: (bound.abs() >= EXACT_INTEGERS).then(|| Rc::new(exact)) }
    }
}

#[derive(Clone)]
pub(super) struct Domain {
    /// Each encloses the column's exact bounds.
    pub(super) ranges: Vec<Range>,
    huge_changes: Vec<Change>,
    /// The changes that no stored node holds yet.
    pub(super) recent: Vec<Change>,
    /// How many of those the rows have seen.
    propagated: usize,
    is_empty: bool,
    queue: Vec<usize>,
    is_queued: Vec<bool>,
}

impl Domain {
    pub(super) fn new(program: &Program) -> Self {
        Self {
            ranges: program.columns.iter().map(|column| Range::enclosing(&column.bounds)).collect(),
            huge_changes: Vec::new(),
            recent: Vec::new(),
            propagated: 0,
            is_empty: false,
            queue: Vec::new(),
            is_queued: vec![false; program.rows.len()],
        }
    }

    /// Becomes `root` with changes whose consequences are among them.
    pub(super) fn restore<'a>(&mut self, root: &Self, changes: impl Iterator<Item = &'a Change>) {
        self.ranges.copy_from_slice(&root.ranges);
        self.huge_changes.clear();
        self.is_empty = false;
        changes.for_each(|change| self.narrow(change));
        self.take_recent();
    }

    /// The fewest changes that lead from `root` to this domain.
    pub(super) fn changes_from(&self, root: &Self) -> Box<[Change]> {
        let mut changes = self.huge_changes.clone();
        for (column, (range, first)) in self.ranges.iter().zip(&root.ranges).enumerate() {
            changes.extend(
                (range.lower > first.lower)
                    .then(|| Change::new(column, Ordering::Less, range.lower)),
            );
            changes.extend(
                (range.upper < first.upper)
                    .then(|| Change::new(column, Ordering::Greater, range.upper)),
            );
        }
        changes.into()
    }

    pub(super) fn take_recent(&mut self) -> Box<[Change]> {
        self.propagated = 0;
        self.recent.drain(..).collect()
    }

    pub(super) fn apply(&mut self, change: Change) {
        self.narrow(&change);
        self.recent.push(change);
    }

    fn narrow(&mut self, change: &Change) {
        let range = &mut self.ranges[change.column];
        if change.side.is_gt() {
            range.upper = range.upper.min(change.bound);
        } else {
            range.lower = range.lower.max(change.bound);
        }
        self.is_empty |= range.lower > range.upper;
        if change.exact.is_some() {
            self.huge_changes.push(change.clone());
        }
    }

    /// Gives `program`, a copy of `root`, the exact bounds of this node.
    pub(super) fn write_bounds(&self, root: &Program, program: &mut Program) {
        let narrow = |program: &mut Program, column: usize, side: Ordering, bound: Rational| {
            let current = program.columns[column].bounds.side_mut(side);
            if current.as_ref().is_none_or(|current| current.cmp(&bound) == side) {
                *current = Some(bound);
            }
        };
        for (column, range) in
            self.ranges.iter().enumerate().filter(|(column, _)| root.columns[*column].integer)
        {
            program.columns[column].bounds = root.columns[column].bounds.clone();
            for (side, bound) in [(Ordering::Less, range.lower), (Ordering::Greater, range.upper)] {
                if bound.abs() < EXACT_INTEGERS {
                    narrow(program, column, side, (bound as i64).into());
                }
            }
        }
        for change in &self.huge_changes {
            change.exact.iter().for_each(|exact| {
                narrow(program, change.column, change.side, Rational::clone(exact))
            });
        }
    }

    /// Draws the consequences of the recent changes. Returns false if no integer point is left.
    pub(super) fn propagate(&mut self, shadow: &Shadow) -> bool {
        // Two rows can push a wide range along by one at a time; that is cut short.
        let most_visits = 100 + 4 * shadow.rows.len();
        let mut next = 0;
        loop {
            for change in &self.recent[self.propagated..] {
                for entry in shadow.columns.get(change.column) {
                    let sides = &shadow.sides[entry.index];
                    let pressed = if (entry.value > 0.0) == change.side.is_gt() {
                        sides.lower
                    } else {
                        sides.upper
                    };
                    if pressed.is_finite()
                        && !std::mem::replace(&mut self.is_queued[entry.index], true)
                    {
                        self.queue.push(entry.index);
                    }
                }
            }
            self.propagated = self.recent.len();
            let Some(&row) = self.queue.get(next).filter(|_| !self.is_empty && next < most_visits)
            else {
                break;
            };
            next += 1;
            self.is_queued[row] = false;
            self.press(shadow, row, 1.0, shadow.sides[row].upper);
            self.press(shadow, row, -1.0, -shadow.sides[row].lower);
        }
        self.queue.drain(..).for_each(|row| self.is_queued[row] = false);
        !self.is_empty
    }

    /// Applies `sign * activity <= limit`.
    fn press(&mut self, shadow: &Shadow, row: usize, sign: f64, limit: f64) {
        if limit.is_infinite() || self.is_empty {
            return;
        }
        let entries = shadow.rows.get(row);
        let least = |coefficient: f64, range: Range| {
            coefficient * if coefficient > 0.0 { range.lower } else { range.upper }
        };
        let (mut room, mut size, mut widest, mut unlimited) = (limit, limit.abs(), 0.0, 0);
        for entry in entries {
            let range = self.ranges[entry.index];
            let (least, width) =
                (least(sign * entry.value, range), entry.value.abs() * (range.upper - range.lower));
            widest = if width > widest { width } else { widest };
            if least.is_finite() {
                room -= least;
                size += least.abs();
            } else {
                unlimited += 1;
            }
        }
        room += error_rate(entries.len()) * size;
        self.is_empty = unlimited == 0 && room < 0.0;
        if self.is_empty || unlimited > 1 || widest <= room {
            return;
        }
        for entry in entries.iter().filter(|entry| shadow.is_integer[entry.index]) {
            let (coefficient, range) = (sign * entry.value, self.ranges[entry.index]);
            let own = least(coefficient, range);
            if own.is_infinite() {
                self.limit(entry.index, coefficient, room);
            } else if unlimited == 0 && coefficient.abs() * (range.upper - range.lower) > room {
                self.limit(entry.index, coefficient, room + own);
            }
        }
    }

    /// Applies `coefficient * column <= most` to an integer column.
    fn limit(&mut self, column: usize, coefficient: f64, most: f64) {
        let quotient = most / coefficient.abs();
        let whole = (quotient + error_rate(0) * quotient.abs()).floor();
        let range = self.ranges[column];
        if whole.abs() < EXACT_INTEGERS {
            if coefficient > 0.0 && whole < range.upper {
                self.apply(Change::new(column, Ordering::Greater, whole));
            } else if coefficient < 0.0 && -whole > range.lower {
                self.apply(Change::new(column, Ordering::Less, -whole));
            }
        }
    }

    /// Keeps each integer so near its favoured bound that its price alone does not pass the cutoff.
    ///
    /// `prices` and `bound` must come from one proof over this domain.
    pub(super) fn limit_by_prices(
        &mut self,
        shadow: &Shadow,
        prices: &[Price],
        bound: f64,
        cutoff: f64,
    ) {
        let room = (cutoff - bound) * (1.0 + error_rate(0));
        for (column, price) in prices.iter().enumerate().filter(|_| room.is_finite()) {
            let (range, least_price) = (self.ranges[column], price.value.abs() - price.error);
            if least_price * (range.upper - range.lower) > room && shadow.is_integer[column] {
                let steps = (room / least_price * (1.0 + error_rate(0))).floor();
                let (sign, start) =
                    if price.value > 0.0 { (1.0, range.lower) } else { (-1.0, -range.upper) };
                if start.abs() < EXACT_INTEGERS {
                    self.limit(column, sign, start + steps);
                }
            }
        }
    }
}
