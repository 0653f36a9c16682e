//! Strengthening the root: propagation, reduced-cost fixing and cuts, for as long as they pay.

use super::cut::tighten_coefficients;
use super::facts::Facts;
use super::goal::Goal;
use super::leaf::Leaf;
use super::log::End;
use super::node::{Lp, Verdict};
use super::nogoods::Nogoods;
use super::restating::restate_rows;
use super::separation::{add_cuts, drop_idle_cuts};
use super::tightening::propagate_rows;
use crate::engine::{Budget, Solvers};

const MOST_ROUNDS: usize = 60;
/// A cut is dropped when it has been slack for this many rounds.
const MOST_IDLE_ROUNDS: usize = 2;
/// Rounds go on while so many of them close this share of the gap that is left.
const WINDOW: usize = 3;
const LEAST_CLOSING: f64 = 0.05;

/// The LP for the search below the root.
pub(super) fn strengthen<'a>(
    facts: &mut Facts,
    nogoods: &Nogoods,
    goal: Option<&Goal>,
    solvers: Solvers<'a>,
    budget: &mut Budget,
) -> Result<Lp<'a>, End> {
    let optimum = goal.map(|goal| &goal.optimum);
    let (mut gaps, mut has_new_bounds) = (Vec::new(), true);
    loop {
        facts.log.check_size()?;
        if has_new_bounds {
            presolve(facts, budget)?;
        }
        let mut lp = Lp::new(facts, optimum, solvers, budget)?;
        match lp.solve(&mut Leaf { facts, nogoods, goal }, budget)? {
            Verdict::Closed(nogood) => return Err(End::Closed(nogood.closing)),
            Verdict::Exact(..) => return Ok(lp),
            Verdict::Fractional(_) => {}
        }
        let relaxation = lp.relaxation.as_mut().expect("floats have solved it");
        facts.basis.clone_from(&relaxation.simplex.basis);
        gaps.push(lp.cutoff - relaxation.estimate);
        let is_paying = match gaps[..] {
            [.., last] if gaps.len() > WINDOW => {
                last < (1.0 - LEAST_CLOSING) * gaps[gaps.len() - 1 - WINDOW]
            }
            _ => true,
        };
        let has_cuts = is_paying
            && gaps.len() < MOST_ROUNDS
            && add_cuts(facts, &lp.program, relaxation, budget)?;
        has_new_bounds = lp.fix_by_reduced_costs(facts)? > 0;
        drop_idle_cuts(facts, if has_cuts { MOST_IDLE_ROUNDS } else { 0 });
        if !has_cuts {
            presolve(facts, budget)?;
            return Ok(Lp::new(facts, optimum, solvers, budget)?);
        }
    }
}

fn presolve(facts: &mut Facts, budget: &Budget) -> Result<(), End> {
    propagate_rows(facts, budget)?;
    restate_rows(facts, budget)?;
    Ok(tighten_coefficients(facts, budget)?)
}
