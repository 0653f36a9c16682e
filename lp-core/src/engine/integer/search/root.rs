//! What is done once at the root of a long search: symmetry and probing.

use super::task::Scope;
use crate::engine::Limit;
use crate::engine::integer::context::{Context, MILLION};
use crate::engine::integer::float_program::FloatProgram;
use crate::engine::integer::propagation::probing::probe;
use crate::engine::integer::subproblem::Subproblem;
use crate::engine::integer::symmetry::Symmetry;
use crate::engine::integer::techniques::Technique;

/// The parts of the allowance that symmetry and probing may take.
const SYMMETRY_PART: u64 = 2;
const PROBING_PART: u64 = 8;
/// Probing also takes no more than an eighth of all the work so far, beyond this.
const LEAST_PROBING: u64 = MILLION;
/// Each probe that gains something earns this part of probing's allowance anew, up to this many
/// allowances in all.
const PROBE_REWARD_PART: u64 = 300;
const MOST_REWARDS: u64 = 3;
/// Probing ends after this many columns in a row without a gain.
const MOST_FRUITLESS_PROBES: usize = 1000;

/// Tightens the root, and gives the symmetry that it now breaks. `floats` is without cuts.
pub(super) fn prepare(
    subproblem: &mut Subproblem,
    floats: &FloatProgram,
    allowance: u64,
    scope: Scope,
    context: &mut Context,
) -> Result<Symmetry, Limit> {
    let mut symmetry = Symmetry::default();
    if scope.is_complete
        && context.techniques.allows(Technique::Symmetry)
        && subproblem.return_to_root(context)
    {
        symmetry =
            Symmetry::find(&subproblem.formulation, floats, allowance / SYMMETRY_PART, context)?;
        subproblem
            .debug_solutions
            .permute(&subproblem.formulation.program, &|values| symmetry.put_in_order(values));
        symmetry.impose(&subproblem.formulation, &mut subproblem.domain, context.budget)?;
        subproblem.domain.propagate();
        subproblem.audit(Technique::Symmetry, context);
        context.techniques.record(Technique::Symmetry, symmetry.moved_count > 0);
    }
    if context.techniques.allows(Technique::Probing) && subproblem.return_to_root(context) {
        probe_binaries(
            subproblem,
            (allowance / PROBING_PART).min(context.work / 8 + LEAST_PROBING),
            context,
        )?;
    }
    Ok(symmetry)
}

fn probe_binaries(
    subproblem: &mut Subproblem,
    allowance: u64,
    context: &mut Context,
) -> Result<(), Limit> {
    let (mut deadline, mut fruitless) = (subproblem.work(context) + allowance, 0);
    let last_deadline = deadline + MOST_REWARDS * allowance;
    subproblem.domain.set_fine(true);
    for column in subproblem.decisions.clone() {
        if subproblem.domain.is_exhausted
            || fruitless > MOST_FRUITLESS_PROBES
            || subproblem.work(context) > deadline
        {
            break;
        }
        if subproblem.domain.trail.is_binary(column) {
            context.budget.poll()?;
            fruitless += 1;
            if context.techniques.record(Technique::Probing, probe(&mut subproblem.domain, column))
            {
                subproblem.audit(Technique::Probing, context);
                (deadline, fruitless) =
                    (last_deadline.min(deadline + allowance / PROBE_REWARD_PART), 0);
            }
        }
    }
    Ok(())
}
