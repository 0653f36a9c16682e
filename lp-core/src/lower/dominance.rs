//! Bounds that some optimum keeps, for variables that have none (dual bound strengthening).
//!
//! Suppose that the objective does not gain from a variable rising, and that from `u` on it satisfies
//! every row that wants it large, whatever the other variables are. Lowering it from beyond `u` to `u`
//! then breaks no row and loses nothing. The same holds the other way round.

use std::cmp::Ordering;

use crate::model::{Bounds, ExtremeActivity, Program};
use crate::number::Rational;

/// Gives such bounds to the first `count` columns, and says whether it found any.
pub(super) fn bound_dominated(program: &mut Program, count: usize) -> bool {
    let mut has_changed = false;
    // The second side sees the bounds of the first, so that the two cannot cross.
    for side in [Ordering::Greater, Ordering::Less] {
        for (column, end) in sufficient_ends(program, side).into_iter().enumerate().take(count) {
            let declared = &mut program.columns[column];
            let Some(end) = end.filter(|_| declared.bounds.toward(side).is_none()) else {
                continue;
            };
            let own = declared.bounds.toward(side.reverse()).cloned();
            let end = further(side, end, own).unwrap_or_default();
            *declared.bounds.side_mut(side) = Some(match (declared.integer, side) {
                (true, Ordering::Greater) => end.ceil(),
                (true, _) => end.floor(),
                (false, _) => end,
            });
            has_changed = true;
        }
    }
    has_changed
}

fn further(side: Ordering, one: Option<Rational>, other: Option<Rational>) -> Option<Rational> {
    one.into_iter()
        .chain(other)
        .reduce(|one, other| if one.cmp(&other) == side { one } else { other })
}

/// For each column, `None` if there may be a reason to go on toward a side without end. Otherwise how
/// far the rows want it to go, if any does.
fn sufficient_ends(program: &Program, side: Ordering) -> Vec<Option<Option<Rational>>> {
    let gains = |cost: &Rational| program.sense.minimizing(cost).sign() == side.reverse();
    let mut ends: Vec<_> =
        program.columns.iter().map(|column| (!gains(&column.cost)).then_some(None)).collect();
    let bounds_of = |column: usize| -> &Bounds { &program.columns[column].bounds };
    for (index, row) in program.rows.iter().enumerate() {
        for row_side in [Ordering::Less, Ordering::Greater] {
            let Some(limit) = row.bounds.toward(row_side) else { continue };
            let (terms, worst) = (
                program.row_terms(index),
                ExtremeActivity::of(program.row_terms(index), row_side, &bounds_of),
            );
            for term in
                terms.iter().filter(|term| term.coefficient.is_positive() == (side != row_side))
            {
                let others =
                    worst.without(bounds_of(term.column).extreme(&term.coefficient, row_side));
                let wanted = others.map(|others| (limit - others) / &term.coefficient);
                ends[term.column] = ends[term.column]
                    .take()
                    .zip(wanted)
                    .map(|(so_far, wanted)| further(side, so_far, Some(wanted)));
            }
        }
    }
    ends
}
