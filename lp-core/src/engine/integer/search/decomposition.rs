//! Searching the components of a program one by one, so that their trees add up and do not multiply.

use super::task::{Conclude, Ending, Scope, Task};
use crate::engine::integer::components::Component;
use crate::engine::integer::incumbent::Incumbent;
use crate::engine::integer::run::{MILLION, Run};
use crate::engine::integer::settings::Settings;
use crate::engine::{Basis, Limit};
use crate::model::Bounds;
use crate::number::Rational;

/// The work that each component gets at first, and what that grows by while several are unfinished.
const FIRST_ALLOWANCE: u64 = 10 * MILLION;
const GROWTH: u64 = 4;

/// Goes on until at most one component is unfinished, and then fixes the others at their optima.
pub(super) fn search_components(
    mut whole: Task,
    components: &[Component],
    scope: Scope,
    conclude: Conclude,
    run: &mut Run,
) -> Result<Ending, Limit> {
    let (mut originals, mut incumbents, mut unfinished) = (Vec::new(), Vec::new(), Vec::new());
    for component in components {
        originals.push(component.formulation.without_implied());
    }
    for (number, original) in originals.iter().enumerate() {
        incumbents.push(Incumbent::new(original, run.settings.solver, false));
        unfinished.push(number);
    }
    let mut allowance = FIRST_ALLOWANCE;
    while unfinished.len() > 1 {
        if run.work >= scope.deadline {
            return Ok(Ending::OutOfWork);
        }
        let waiting = std::mem::take(&mut unfinished);
        for &number in &waiting {
            let (component, incumbent) = (&components[number], &mut incumbents[number]);
            let is_last_left = unfinished.is_empty() && waiting.last() == Some(&number);
            if is_last_left || !search_component(component, incumbent, allowance, conclude, run)? {
                unfinished.push(number);
                continue;
            }
            let Some(values) = incumbent.values() else { return Ok(Ending::Finished) };
            for (&index, value) in component.columns.iter().zip(values) {
                let column = &mut whole.formulation.program.columns[index];
                column.bounds = Bounds::fixed(value.clone());
                column.integer &= !whole.formulation.is_implied[index];
            }
        }
        combine(components, &incumbents, whole.formulation.is_implied.len(), run)?;
        allowance = allowance.saturating_mul(GROWTH);
    }
    // The cuts need not hold for the values that were fixed, which may be fractions where a column was implied.
    whole.inheritance.cuts.clear();
    Ok(Ending::Again(Box::new(whole)))
}

/// Tells whether the component's incumbent is now proven best, or absent because it has no solution.
fn search_component(
    component: &Component,
    incumbent: &mut Incumbent,
    allowance: u64,
    conclude: Conclude,
    run: &mut Run,
) -> Result<bool, Limit> {
    let settings = Settings { gap: None, ..run.settings };
    let mut own = Run::new(settings, run.budget, run.tactics, incumbent);
    let task =
        Task::new(component.formulation.clone(), Basis::of_rows(&component.formulation.program));
    let is_finished = conclude(task, Scope { is_complete: true, deadline: allowance }, &mut own)?;
    let work = own.spend(0);
    run.spend(work);
    if is_finished {
        incumbent.bound = incumbent.best.as_ref().map(|(objective, _)| objective.clone());
    }
    Ok(is_finished)
}

/// Passes on the components' solutions and bounds, if every one has them.
fn combine(
    components: &[Component],
    incumbents: &[Incumbent],
    count: usize,
    run: &mut Run,
) -> Result<(), Limit> {
    let (mut values, mut bound) = (vec![Rational::ZERO; count], Some(Rational::ZERO));
    for (component, incumbent) in components.iter().zip(incumbents) {
        let (Some(own), Some((best, _))) = (incumbent.values(), &incumbent.best) else {
            return Ok(());
        };
        for (&index, value) in component.columns.iter().zip(own) {
            values[index] = value.clone();
        }
        bound = bound.zip(incumbent.bound.as_ref()).map(|(sum, own)| sum + own.min(best));
    }
    run.incumbent.offer(values, run.budget)?;
    if let Some(bound) = bound {
        run.incumbent.raise_bound(&bound);
    }
    run.check_gap()
}
