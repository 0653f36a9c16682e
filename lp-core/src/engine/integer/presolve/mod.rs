//! Presolve: reducing a program before a search, in exact arithmetic.
//!
//! Two things hold of every reduction. Each solution of the reduced program gives the integer
//! values of a solution that is as good; and if there is an optimum, the reduced program has one
//! as good. Some keep no more than that (see `Technique::keeps`), which is why nothing but the values
//! of integer columns ever leaves a reduced program.

mod audit;
mod clique_merging;
mod column_singletons;
mod dual_fixing;
mod hermite;
mod implied_integers;
mod parallel_rows;
mod postsolve;
mod subset_sums;
mod substitution;
mod tightening;
mod working;

use super::formulation::Formulation;
pub(super) use super::step::common_step;
use super::techniques::{Technique, Techniques};
use crate::engine::{Budget, Limit, LinearSolver};
use crate::model::Program;
use audit::PassAudit;
pub(super) use postsolve::Postsolve;
use working::{Halt, WorkingProgram};

/// Later passes find little.
const MOST_PASSES: usize = 6;
/// Cliques are merged before all else if this many rows are pairs, and at least one for each column.
const LEAST_PAIRS: usize = 100;

/// `None` if the program has no integer point.
pub(super) type Reduced = Option<(Formulation, Postsolve)>;

/// Only tightens the rows and drops what merely spells out a choice, which repays even the smallest program.
pub(super) fn presolve_quickly(program: &Program, budget: &Budget) -> Result<Reduced, Limit> {
    let mut working = WorkingProgram::new(program, vec![false; program.columns.len()]);
    let audit = &mut PassAudit::new(&working);
    let ending = tighten(audit, &mut working, budget).and_then(|()| {
        let ending = column_singletons::eliminate(&mut working, budget);
        audit.check(Technique::Substitution, &working, ending)
    });
    finish(working, ending)
}

/// Merges cliques in a formulation that is made of pairwise conflicts, whose relaxation would be long and weak.
/// `None` if it is of another kind, or nothing changes.
pub(super) fn merge_conflicts(
    formulation: &Formulation,
    techniques: &mut Techniques,
    budget: &Budget,
) -> Result<Option<Reduced>, Limit> {
    let program = &formulation.program;
    let is_pair = |row: &usize| {
        matches!(program.row_terms(*row), [one, other]
        if program.columns[one.column].integer && program.columns[other.column].integer)
    };
    let least_pairs = if techniques.is_eager { 1 } else { LEAST_PAIRS.max(program.columns.len()) };
    if !techniques.allows(Technique::CliqueMerging)
        || program.rows.len() < least_pairs
        || (0..program.rows.len()).filter(is_pair).count() < least_pairs
    {
        return Ok(None);
    }
    let mut working = WorkingProgram::new(program, formulation.is_implied.clone());
    let mut audit = PassAudit::new(&working);
    let ending = clique_merging::merge(&mut working, budget);
    match audit.check(Technique::CliqueMerging, &working, ending) {
        Ok(has_changed) if !techniques.record(Technique::CliqueMerging, has_changed) => Ok(None),
        ending => finish(working, ending.map(|_| ())).map(Some),
    }
}

/// Applies every reduction. The formulation's relaxation must not be unbounded.
pub(super) fn presolve_thoroughly(
    formulation: &Formulation,
    solver: LinearSolver,
    techniques: &mut Techniques,
    budget: &mut Budget,
) -> Result<Reduced, Limit> {
    let mut working = WorkingProgram::new(&formulation.program, formulation.is_implied.clone());
    let ending = run_passes(&mut working, &formulation.program, solver, techniques, budget);
    finish(working, ending)
}

fn run_passes(
    working: &mut WorkingProgram,
    source: &Program,
    solver: LinearSolver,
    techniques: &mut Techniques,
    budget: &mut Budget,
) -> Result<(), Halt> {
    type Pass = fn(&mut WorkingProgram, &Budget) -> Result<bool, Halt>;
    const PASSES: [(Technique, Pass); 5] = [
        (Technique::DualFixing, dual_fixing::tighten),
        (Technique::Substitution, substitution::eliminate),
        (Technique::ParallelRows, parallel_rows::merge),
        (Technique::CliqueMerging, clique_merging::merge),
        (Technique::SubsetSums, subset_sums::tighten),
    ];
    let audit = &mut PassAudit::new(working);
    tighten(audit, working, budget)?;
    for count in 0..MOST_PASSES {
        let mut has_changed = false;
        for (technique, pass) in PASSES {
            let ending =
                if techniques.allows(technique) { pass(working, budget) } else { Ok(false) };
            if techniques.record(technique, audit.check(technique, working, ending)?) {
                has_changed = true;
                tighten(audit, working, budget)?;
            }
        }
        if count == 0 {
            let ending = implied_integers::infer(working, source, solver, techniques, budget);
            if audit.check(Technique::ImpliedIntegers, working, ending)? {
                has_changed = true;
                tighten(audit, working, budget)?;
            }
        }
        if !has_changed {
            break;
        }
    }
    if techniques.allows(Technique::HermiteGrid) {
        let ending = hermite::coarsen_grid(working, budget);
        techniques
            .record(Technique::HermiteGrid, audit.check(Technique::HermiteGrid, working, ending)?);
    }
    Ok(())
}

fn tighten(
    audit: &mut PassAudit,
    working: &mut WorkingProgram,
    budget: &Budget,
) -> Result<(), Halt> {
    let ending = tightening::tighten(working, budget);
    audit.check(Technique::Tightening, working, ending)
}

fn finish(working: WorkingProgram, ending: Result<(), Halt>) -> Result<Reduced, Limit> {
    match ending {
        Ok(()) => Ok(Some(working.finish())),
        Err(Halt::NoIntegerPoint) => Ok(None),
        Err(Halt::Limit(limit)) => Err(limit),
    }
}
