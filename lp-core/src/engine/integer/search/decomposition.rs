//! Searching the components of a program one by one, so that their trees add up and do not multiply.
//!
//! They share no row, so optima of the components together are an optimum of the whole, and their
//! bounds add up to a bound.

use super::task::{Ending, Task};
use crate::engine::Limit;
use crate::engine::integer::components::Component;
use crate::engine::integer::context::Context;
use crate::engine::integer::incumbent::Incumbent;
use crate::model::Bounds;
use crate::number::Rational;

/// Fixes a component's columns in the whole at its optimum.
pub(super) fn fix(whole: &mut Task, component: &Component, optimum: &[Rational]) {
    for (&index, value) in component.columns.iter().zip(optimum) {
        let column = &mut whole.formulation.program.columns[index];
        column.bounds = Bounds::fixed(value.clone());
        column.integer &= !whole.formulation.is_implied[index];
    }
}

/// What is left of the whole once its finished components are fixed.
pub(super) fn rest(mut whole: Task) -> Ending {
    // The cuts need not hold for the values that were fixed, which may be fractions where a column was implied.
    whole.warm_start.cuts.clear();
    Ending::Again(Box::new(whole))
}

/// Passes on the components' solutions and bounds, if every one has them.
pub(super) fn combine(
    components: &[Component],
    incumbents: &[Incumbent],
    count: usize,
    context: &mut Context,
) -> Result<(), Limit> {
    let (mut values, mut bound) = (vec![Rational::ZERO; count], Some(Rational::ZERO));
    for (component, incumbent) in components.iter().zip(incumbents) {
        let (Some(own), Some((best, _))) = (incumbent.values(), &incumbent.best) else {
            return Ok(());
        };
        for (&index, value) in component.columns.iter().zip(own) {
            values[index] = value.clone();
        }
        // An incumbent's bound is only about solutions that are better than its best.
        bound = bound.zip(incumbent.bound.as_ref()).map(|(sum, own)| sum + own.min(best));
    }
    context.incumbent.offer(values, context.budget)?;
    if let Some(bound) = bound {
        context.incumbent.raise_bound(&bound);
    }
    context.check_gap()
}
