//! From a basis of the reduced problem back to one of the whole (Andersen and Andersen, 1995).
//!
//! Each step keeps the basis regular and, where it was optimal, optimal. That takes the reduced
//! costs, but no values. A row's reduced cost is its dual `y`.

use crate::engine::sparse::{Entry, Lists};
use crate::engine::{Basis, Status};

/// What a reduction did. Rows are numbered as variables, after the columns.
#[derive(Clone, Copy)]
pub(super) enum Step {
    /// A column was taken out at its bound on the side of `heading`, or at its only value if that is
    /// zero. Its entries are kept.
    FixedColumn { column: usize, cost: f64, heading: f64 },
    /// A row with one entry gave its column the lower bound, the upper bound, both or neither.
    SingletonRow { row: usize, column: usize, entry: f64, gave: [bool; 2] },
    /// A row could reach its side only with every column at a bound. Its entries are kept.
    ForcingRow { row: usize, heading: f64 },
    /// A row was held at one of its sides.
    BindingRow { row: usize, heading: f64 },
    /// An equation was solved for a column, whose other entries are kept.
    Substitution { row: usize, column: usize, pivot: f64, cost: f64 },
}

/// The steps in the order taken, each with a list of entries.
pub(super) struct Postsolve {
    pub(super) steps: Vec<Step>,
    pub(super) entries: Lists<f64>,
}

/// A status and a reduced cost for each variable. Rows that were taken out start as basic.
pub(super) struct DualSolution {
    pub(super) status: Vec<Status>,
    pub(super) reduced_costs: Vec<f64>,
}

pub(super) fn toward(heading: f64) -> Status {
    if heading > 0.0 { Status::AtUpper } else { Status::AtLower }
}

fn heading_of(status: Status) -> f64 {
    if status == Status::AtUpper { 1.0 } else { -1.0 }
}

impl Postsolve {
    /// Files a step with the entries that were pushed since the last.
    pub(super) fn record(&mut self, step: Step) {
        self.steps.push(step);
        self.entries.finish_list();
    }

    pub(super) fn restore(&self, mut solution: DualSolution) -> Basis {
        for index in (0..self.steps.len()).rev() {
            solution.undo(self.steps[index], self.entries.get(index));
        }
        Basis { status: solution.status }
    }
}

impl DualSolution {
    fn set(&mut self, variable: usize, status: Status, reduced_cost: f64) {
        (self.status[variable], self.reduced_costs[variable]) = (status, reduced_cost);
    }

    /// A variable with one value counts as resting on the side that its reduced cost favours, since
    /// an earlier step may have given it that value.
    pub(super) fn set_fixed(&mut self, variable: usize, reduced_cost: f64) {
        self.set(variable, toward(-reduced_cost), reduced_cost);
    }

    fn priced(&self, mut cost: f64, column: &[Entry<f64>]) -> f64 {
        for entry in column {
            cost -= entry.value * self.reduced_costs[entry.index];
        }
        cost
    }

    fn undo(&mut self, step: Step, entries: &[Entry<f64>]) {
        match step {
            Step::FixedColumn { column, cost, heading } => {
                self.set_fixed(column, self.priced(cost, entries));
                if heading != 0.0 {
                    self.status[column] = toward(heading);
                }
            }
            // If the column rests at a bound that is really the row's, the two change places.
            Step::SingletonRow { row, column, entry, gave } => {
                let status = self.status[column];
                if gave[0] && status == Status::AtLower || gave[1] && status == Status::AtUpper {
                    let dual = self.reduced_costs[column] / entry;
                    self.set(row, toward(heading_of(status) * entry), dual);
                    self.set(column, Status::Basic, 0.0);
                }
            }
            // The dual grows until every column's reduced cost has its right sign. The last one to
            // get there enters the basis.
            Step::ForcingRow { row, heading } => {
                let (mut dual, mut entering) = (0.0, None);
                for entry in entries {
                    let needed = self.reduced_costs[entry.index] / entry.value;
                    if needed * heading < dual * heading {
                        (dual, entering) = (needed, Some(entry.index));
                    }
                }
                let Some(entering) = entering else { return };
                for entry in entries {
                    self.reduced_costs[entry.index] -= dual * entry.value;
                }
                self.set(row, toward(heading), dual);
                self.set(entering, Status::Basic, 0.0);
            }
            Step::BindingRow { row, heading } => {
                if self.status[row] != Status::Basic {
                    self.status[row] = toward(heading);
                }
            }
            // The rest of the row stood for `side - pivot * column`, so the column takes its status.
            Step::Substitution { row, column, pivot, cost } => {
                let (status, dual) = (self.status[row], self.reduced_costs[row]);
                let status = match status {
                    Status::Basic | Status::AtZero => status,
                    _ => toward(-heading_of(status) * pivot),
                };
                self.set(column, status, -pivot * dual);
                self.set_fixed(row, dual + self.priced(cost, entries) / pivot);
            }
        }
    }
}
