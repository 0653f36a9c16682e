//! The dual of a problem, which has a row for each column and so may have a far smaller basis.
//!
//! Its variables are the primal's reduced costs: `y` for the rows, and `d = cost - Aᵀy` for the
//! columns. One at a lower bound is at least zero and earns that bound, one at an upper bound is at
//! most zero, and a variable with two bounds has one of each.

use std::mem::replace;

use super::problem::{Problem, VariableData};
use crate::engine::sparse::Lists;
use crate::engine::{Basis, Status};

/// The dual is worth a look if the primal has this many rows for each of those that it would keep.
const ROWS_PER_DUAL_ROW: f64 = 1.8;

/// For each variable of the dual, the primal's variable and where that rests while this one is basic.
pub(super) struct Complements {
    pairs: Vec<(usize, Status)>,
    primal_variables: usize,
}

pub(super) fn may_pay(problem: &Problem) -> bool {
    let mut counts = vec![0_u8; problem.column_count()];
    for entry in problem.rows.entries() {
        counts[entry.index] = counts[entry.index].saturating_add(1);
    }
    // A row with one entry is only a bound, in either problem.
    let (mut rows, mut dual_rows) = (0.0, 0.0);
    for (column, &count) in counts.iter().enumerate() {
        dual_rows += f64::from(count > u8::from(!problem.variables[column].is_boxed()));
    }
    for row in 0..problem.rows.len() {
        rows += f64::from(problem.rows.length(row) > 1);
    }
    rows > ROWS_PER_DUAL_ROW * dual_rows
}

/// The reduced cost of a variable that rests here: its range, and what it costs in the dual.
fn reduced_cost(data: &VariableData, rests: Status) -> VariableData {
    let cost = -data.value(rests);
    match rests {
        _ if data.lower == data.upper => VariableData { cost, ..VariableData::FREE },
        Status::AtLower => VariableData { lower: 0.0, upper: f64::INFINITY, cost },
        Status::AtUpper => VariableData { lower: f64::NEG_INFINITY, upper: 0.0, cost },
        Status::AtZero | Status::Basic => VariableData { lower: 0.0, upper: 0.0, cost },
    }
}

pub(super) fn dual_of(primal: &Problem) -> (Problem, Complements) {
    let (column_count, primal_variables) = (primal.column_count(), primal.variables.len());
    let mut columns = Lists::with_capacity(primal.rows.len(), primal.rows.entries().len());
    let (mut variables, mut pairs) = (Vec::new(), Vec::new());
    let home = |variable: usize| primal.variables[variable].resting(Status::AtLower);
    for (variable, data) in primal.variables.iter().enumerate() {
        // The first `d` of a column is the slack of its row, so the others carry its cost.
        let first = usize::from(variable < column_count);
        for &rests in &[home(variable), Status::AtUpper][first..1 + usize::from(data.is_boxed())] {
            let mut dual = reduced_cost(data, rests);
            match variable.checked_sub(column_count) {
                Some(row) => columns.extend(primal.rows.get(row)),
                None => columns.push(variable, 1.0),
            }
            columns.finish_list();
            for entry in columns.get(variables.len()) {
                dual.cost += entry.value * primal.variables[entry.index].value(home(entry.index));
            }
            variables.push(dual);
            pairs.push((variable, rests));
        }
    }
    for (column, data) in primal.variables[..column_count].iter().enumerate() {
        let slack = reduced_cost(data, home(column));
        let (lower, upper) = (data.cost - slack.upper, data.cost - slack.lower);
        variables.push(VariableData { lower, upper, cost: 0.0 });
        pairs.push((column, home(column)));
    }
    let dual = Problem { rows: columns.transposed(column_count), variables };
    (dual, Complements { pairs, primal_variables })
}

impl Complements {
    /// By complementary slackness a variable is basic unless its reduced cost is. The two reduced
    /// costs of one variable are parallel, so a basis that holds both is singular, and gives none.
    pub(super) fn primal_basis(&self, dual: &Basis) -> Option<Basis> {
        let mut status = vec![Status::Basic; self.primal_variables];
        for (place, &(variable, rests)) in self.pairs.iter().enumerate() {
            if dual.is_basic(place) && replace(&mut status[variable], rests) != Status::Basic {
                return None;
            }
        }
        Some(Basis { status })
    }
}
