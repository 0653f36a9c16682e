//! Solving by exact pivots alone, which is slow but ends from any start.

use super::tableau::{self, Pricing};
use super::{Basis, Budget, Limit, Outcome, exact};
use crate::model::Program;

/// Installing a basis takes a pivot per column, which pays only while the tableau is this small.
const WARM_TABLEAU_CELLS: usize = 6000;
/// Up to this many cells, exact pivots are made on a tableau; beyond, memory follows the non-zeros.
pub(crate) const TABLEAU_CELLS: usize = 1 << 20;

pub(crate) fn cells(program: &Program) -> usize {
    (program.rows.len() + 1).saturating_mul(program.columns.len() + 1)
}

/// Exact pivots on a tableau where one fits, and otherwise on the sparse basis under Bland's rule.
pub(super) fn pivot_exactly(
    program: &Program,
    start: Option<Basis>,
    pricing: Pricing,
    budget: &mut Budget,
) -> Result<Outcome, Limit> {
    let most_cells = if start.is_some() { WARM_TABLEAU_CELLS } else { TABLEAU_CELLS };
    if cells(program) <= most_cells {
        tableau::solve_widening(program, start, pricing, budget)
    } else {
        exact::pivot_by_bland(program, start.unwrap_or_else(|| Basis::of_rows(program)), budget)
    }
}
