//! Strengthening the root: propagation, reduced-cost fixing and cuts, for as long as they pay.

use super::ceilings::raise_to_steps;
use super::cut::tighten_coefficients;
use super::facts::Facts;
use super::leaf::Leaf;
use super::log::End;
use super::node::{Lp, Verdict};
use super::reduced_costs::fix_by_reduced_costs;
use super::restating::restate_rows;
use super::separation::{add_cuts, drop_idle_cuts};
use super::tightening::propagate_rows;
use crate::engine::{Budget, Solvers};

const MOST_ROUNDS: usize = 60;
/// A cut is dropped when it has been slack for this many rounds, and one more for each so many of patience.
const IDLE_ROUNDS: (usize, usize) = (2, 4);
/// Rounds go on while so many of them close this share of the gap that is left.
const WINDOW: usize = 3;
const LEAST_CLOSING: f64 = 0.05;

/// Gives the LP for the search below the root. `patience` is the number of rounds that go on even
/// if the bound stays flat, as it does among symmetric columns until the last of them is cut.
pub(super) fn strengthen<'a>(
    root: &mut Leaf,
    patience: usize,
    solvers: Solvers<'a>,
    budget: &mut Budget,
) -> Result<Lp<'a>, End> {
    let optimum = root.goal.map(|goal| &goal.optimum);
    let (mut gaps, mut has_new_bounds) = (Vec::new(), true);
    loop {
        root.facts.log.check_size()?;
        if has_new_bounds {
            presolve(root.facts, budget)?;
        }
        let mut lp = Lp::new(root.facts, optimum, solvers, budget)?;
        match lp.solve(root, budget)? {
            Verdict::Closed(nogood) => return Err(End::Closed(nogood.closing)),
            Verdict::Exact(..) => return Ok(lp),
            Verdict::Fractional(_) => {}
        }
        let relaxation = lp.relaxation.as_mut().expect("floats have solved it");
        root.facts.basis.clone_from(&relaxation.simplex.basis);
        gaps.push(lp.cutoff - relaxation.estimate);
        if gaps.len() == 1 && raise_to_steps(root, &relaxation.values, solvers, budget)? {
            continue;
        }
        let goes_on = gaps.len() <= patience || gaps.len() < MOST_ROUNDS && is_closing(&gaps);
        let has_cuts = goes_on && add_cuts(root.facts, &lp.program, relaxation, budget)?;
        has_new_bounds = match root.goal.zip(lp.duals(root.facts)) {
            Some((goal, duals)) => fix_by_reduced_costs(root.facts, goal, duals)?,
            None => false,
        };
        if !has_cuts {
            drop_idle_cuts(root.facts, 0);
            presolve(root.facts, budget)?;
            return Ok(Lp::new(root.facts, optimum, solvers, budget)?);
        }
        drop_idle_cuts(root.facts, IDLE_ROUNDS.0 + patience / IDLE_ROUNDS.1);
    }
}

fn is_closing(gaps: &[f64]) -> bool {
    let last = gaps.len() - 1;
    last < WINDOW || gaps[last] < (1.0 - LEAST_CLOSING) * gaps[last - WINDOW]
}

fn presolve(facts: &mut Facts, budget: &Budget) -> Result<(), End> {
    propagate_rows(facts, budget)?;
    restate_rows(facts, budget)?;
    Ok(tighten_coefficients(facts, budget)?)
}
