//! Reducing a problem in rounds, and solving what is left.

use super::postsolve::DualSolution;
use super::working::Working;
use super::{columns, rows, substitution};
use crate::engine::float::problem::Problem;
use crate::engine::float::scaling::{Matrix, scale_problem};
use crate::engine::float::state::Simplex;
use crate::engine::float::{Guess, dualization};
use crate::engine::sparse::Entry;
use crate::engine::{Basis, Budget, Limit, Status};
use crate::model::Program;

/// The dual is solved if the primal has this many rows for each that presolve leaves of it.
const ROWS_PER_DUAL_ROW: usize = 6;
/// Later rounds find little.
const MOST_ROUNDS: usize = 20;
/// Presolve ends once it has looked at each entry and variable this often on average.
const MOST_VISITS: usize = 60;
/// After this many columns in a row have given nothing, only one in a stride is tried until one does.
/// The columns of a large model are mostly alike. The stride is prime, so as to match no pattern.
const PATIENCE: usize = 512;
const STRIDE: usize = 11;
/// Entries between looks at the clock.
const POLL_INTERVAL: usize = 1 << 16;

/// Is given a row or a column with its entries, and tells whether it changed anything.
pub(super) type Reduction = fn(&mut Working, usize, &[Entry<f64>]) -> bool;

/// The reductions to try on each row and on each column, in order.
pub(super) struct Reductions<'a> {
    pub(super) of_rows: &'a [Reduction],
    pub(super) of_columns: &'a [Reduction],
}

pub(super) const ALL: Reductions = Reductions {
    of_rows: &[
        rows::drop_redundant,
        rows::bound_by_singleton,
        rows::fix_by_forcing,
        substitution::substitute_doubleton,
        rows::bind_by_parallel_pair,
    ],
    of_columns: &[
        columns::drop_fixed,
        columns::push_to_limit,
        substitution::substitute_implied_free,
        substitution::substitute_slack,
    ],
};

/// The basis at which the simplex ends on the reduced program, and whether that seemed optimal.
pub(crate) fn presolved_basis(
    program: &Program,
    budget: &mut Budget,
) -> Result<(Basis, bool), Limit> {
    let mut problem = Problem::new(program);
    scale_problem(&mut problem);
    budget.poll()?;
    if dualization::may_pay(&problem) {
        let (mut dual, complements) = dualization::dual_of(&problem);
        scale_problem(&mut dual);
        budget.poll()?;
        let working = reduce(dual, &ALL, budget)?;
        if ROWS_PER_DUAL_ROW * working.kept_rows() <= problem.rows.len() {
            drop(problem);
            let (basis, is_optimal) = solve(working, budget)?;
            return Ok(match complements.primal_basis(&basis) {
                Some(basis) => (basis, is_optimal),
                None => (Basis::of_rows(program), false),
            });
        }
    }
    solve(reduce(problem, &ALL, budget)?, budget)
}

pub(super) fn reduce(
    problem: Problem,
    reductions: &Reductions,
    budget: &Budget,
) -> Result<Working, Limit> {
    let most_work = MOST_VISITS * (problem.rows.entries().len() + problem.variables.len());
    let (mut working, mut entries) = (Working::new(problem), Vec::new());
    let (column_count, variable_count) = (working.column_count, working.variables.len());
    let mut next_poll = 0;
    for round in 0..MOST_ROUNDS {
        let (mut has_changed, mut fruitless) = (false, 0);
        for variable in (column_count..variable_count).chain(0..column_count) {
            let is_row = variable >= column_count;
            let is_passed_over = fruitless > PATIENCE && !(variable + round).is_multiple_of(STRIDE);
            if !working.is_pending[variable] || !working.is_kept[variable] || is_passed_over {
                continue;
            }
            if working.work >= next_poll {
                budget.poll()?;
                if working.work > most_work {
                    return Ok(working);
                }
                next_poll = working.work + POLL_INTERVAL;
            }
            let of_kind = if is_row { reductions.of_rows } else { reductions.of_columns };
            if try_reductions(&mut working, variable, of_kind, &mut entries) {
                (has_changed, fruitless) = (true, 0);
            } else {
                fruitless += usize::from(!is_row);
            }
        }
        if !has_changed {
            break;
        }
    }
    Ok(working)
}

/// Applies the first reduction that fits a row or a column, and tells whether one did.
fn try_reductions(
    working: &mut Working,
    variable: usize,
    reductions: &[Reduction],
    entries: &mut Vec<Entry<f64>>,
) -> bool {
    working.is_pending[variable] = false;
    working.read(variable, entries);
    if variable >= working.column_count {
        // What a row implies for its columns may have changed with it.
        working.update_activity(variable);
        for entry in &*entries {
            working.is_pending[entry.index] = true;
        }
    }
    for reduction in reductions {
        if reduction(working, variable, entries) {
            return true;
        }
    }
    false
}

/// The basis at which the simplex ends, for the problem as it was before it was reduced.
pub(super) fn solve(working: Working, budget: &mut Budget) -> Result<(Basis, bool), Limit> {
    let (count, row_count) = (working.variables.len(), working.activities.len());
    let (reduced, origins, postsolve) = working.finish();
    let mut start = Basis { status: vec![Status::Basic; origins.len()] };
    start.status[..reduced.column_count()].fill(Status::AtLower);
    // The problem was scaled before it was reduced, and scaling it again gains nothing.
    let scales = (vec![1.0; origins.len()], 1.0);
    let mut simplex = Simplex::of_matrix(Matrix::new(reduced, scales), start, budget)?;
    let is_optimal = simplex.optimize(false, budget)? == Guess::Optimal;
    if !is_optimal {
        simplex.compute_reduced_costs();
    }
    let mut solution =
        DualSolution { status: vec![Status::Basic; count], reduced_costs: vec![0.0; count] };
    for (place, &variable) in origins.iter().enumerate() {
        let (status, data) = (simplex.basis.status[place], simplex.given[place]);
        if status != Status::Basic {
            solution.set_fixed(variable, simplex.reduced_costs[place]);
            if data.lower < data.upper {
                solution.status[variable] = status;
            }
        }
    }
    let basis = postsolve.restore(solution);
    assert_eq!(basis.basic_count(), row_count, "each row that comes back brings a basic variable");
    Ok((basis, is_optimal))
}
