//! Reducing a program before a search, in exact arithmetic.
//!
//! Two things hold of every reduction. Each solution of the reduced program gives the integer
//! values of a solution that is as good; and if there is an optimum, the reduced program has one
//! as good. Those in `rows` keep every solution. Most others keep only some optimum, which is why
//! nothing but the values of integer columns ever leaves a reduced program.

mod draft;
mod dual_bounds;
mod integrality;
mod parallel_rows;
mod reduction;
mod rows;
mod subset_sums;
mod substitution;

use super::formulation::Formulation;
pub(super) use super::step::common_step;
use super::tactics::{Tactics, Technique};
use crate::engine::{Budget, Limit, LinearSolver};
use crate::model::Program;
use draft::{Draft, Halt};
pub(super) use reduction::Reduction;

/// Later passes find little.
const MOST_PASSES: usize = 6;

/// `None` if the program has no integer point.
pub(super) type Reduced = Option<(Formulation, Reduction)>;

/// Only tightens the rows, which repays even the smallest program.
pub(super) fn reduce_quickly(program: &Program, budget: &Budget) -> Result<Reduced, Limit> {
    let mut draft = Draft::new(program, vec![false; program.columns.len()]);
    let ending = rows::tighten(&mut draft, budget);
    finish(draft, ending)
}

/// Applies every reduction. The formulation's relaxation must not be unbounded.
pub(super) fn reduce_thoroughly(
    formulation: &Formulation,
    solver: LinearSolver,
    tactics: &mut Tactics,
    budget: &mut Budget,
) -> Result<Reduced, Limit> {
    let mut draft = Draft::new(&formulation.program, formulation.is_implied.clone());
    let ending = run_passes(&mut draft, &formulation.program, solver, tactics, budget);
    finish(draft, ending)
}

fn run_passes(
    draft: &mut Draft,
    source: &Program,
    solver: LinearSolver,
    tactics: &mut Tactics,
    budget: &mut Budget,
) -> Result<(), Halt> {
    type Pass = fn(&mut Draft, &Budget) -> Result<bool, Halt>;
    const PASSES: [(Technique, Pass); 4] = [
        (Technique::DualBounds, dual_bounds::tighten),
        (Technique::Substitution, substitution::eliminate),
        (Technique::ParallelRows, parallel_rows::merge),
        (Technique::SubsetSums, subset_sums::tighten),
    ];
    rows::tighten(draft, budget)?;
    for count in 0..MOST_PASSES {
        let mut has_changed = false;
        for (technique, pass) in PASSES {
            if tactics.allows(technique) && tactics.record(technique, pass(draft, budget)?) {
                has_changed = true;
                rows::tighten(draft, budget)?;
            }
        }
        if count == 0 && integrality::infer(draft, source, solver, tactics, budget)? {
            has_changed = true;
            rows::tighten(draft, budget)?;
        }
        if !has_changed {
            break;
        }
    }
    Ok(())
}

fn finish(draft: Draft, ending: Result<(), Halt>) -> Result<Reduced, Limit> {
    match ending {
        Ok(()) => Ok(Some(draft.finish())),
        Err(Halt::NoIntegerPoint) => Ok(None),
        Err(Halt::Limit(limit)) => Err(limit),
    }
}
