//! Bland's rule with bounded variables, apart from how the numbers are stored.
//!
//! Phase 1 minimises the total violation of the basic variables' bounds, and needs no artificial
//! variables. A degenerate pivot leaves the point where it is, so during a stall that objective
//! stays the same and the rule's guarantee holds in both phases.

use std::cmp::Ordering;

use super::Status;

/// The direction in which a non-basic variable lowers the objective, if it is free to go there.
#[inline]
pub(super) fn improving_direction(reduced_cost: Ordering, status: Status) -> Option<Ordering> {
    match (reduced_cost, status) {
        (Ordering::Less, Status::AtLower | Status::AtZero) => Some(Ordering::Greater),
        (Ordering::Greater, Status::AtUpper | Status::AtZero) => Some(Ordering::Less),
        _ => None,
    }
}

/// The side (`Greater` for upper) of the bound that stops a basic variable moving in `direction`.
///
/// `violation` tells whether it now lies above its bounds, within them or below them. One that
/// is outside stops where it becomes feasible, and never if it moves away.
#[inline]
pub(super) fn blocking_side(violation: Ordering, direction: Ordering) -> Option<Ordering> {
    match violation {
        _ if direction.is_eq() || direction == violation => None,
        Ordering::Equal => Some(direction),
        outside => Some(outside),
    }
}

/// Whether a candidate to leave beats the best so far: by a shorter step, then by a lower index.
///
/// The index is the variable's own. Breaking ties by position instead can cycle.
#[inline]
pub(super) fn leaves_first(step_order: Ordering, variable: usize, best_variable: usize) -> bool {
    step_order.then(variable.cmp(&best_variable)).is_lt()
}

/// The sign of a product, from the signs of its factors.
#[inline]
pub(super) fn times(left: Ordering, right: Ordering) -> Ordering {
    (left as i8 * right as i8).cmp(&0)
}
