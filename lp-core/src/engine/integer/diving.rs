//! Looking for a solution by rounding one column after another. It proves nothing and prunes nothing.

use super::branching::{PseudoCosts, Split};
use super::domain::Domain;
use super::incumbent::Incumbent;
use super::relaxation::Relaxation;
use crate::engine::float::Guess;
use crate::engine::{Budget, Limit};

/// Dives from a solved relaxation. `style` picks one of several rules for what to round next.
pub(super) fn dive(
    relaxation: &mut Relaxation,
    mut domain: Domain,
    costs: &PseudoCosts,
    style: usize,
    incumbent: &mut Incumbent,
    budget: &mut Budget,
) -> Result<(), Limit> {
    let last_pivot = budget.progress.pivots + 500 + 2 * relaxation.shadow.rows.len() as u64;
    for _ in 0..50 + 2 * relaxation.integers.len() {
        let roundings = relaxation.fractional(&domain).into_iter().map(|(column, value)| {
            let above = value - value.floor();
            let (goes_up, regret) = match style % 3 {
                0 => (true, 1.0 - above),
                1 => {
                    let [down, up] = costs.rises(column, value).map(|rise| rise + 1e-6);
                    let goes_up = above > 0.7 || above > 0.3 && up < down;
                    (goes_up, if goes_up { up / down } else { down / up })
                }
                _ => (above > 0.5, above.min(1.0 - above)),
            };
            (
                regret,
                if goes_up {
                    Split::around(column, value).reversed()
                } else {
                    Split::around(column, value)
                },
            )
        });
        let Some((_, Split(branches))) = roundings.min_by(|a, b| a.0.total_cmp(&b.0)) else {
            return incumbent.offer_rounded(&relaxation.values, budget);
        };
        domain.take_recent();
        let mut survivor = None;
        for (change, _) in branches {
            let mut trial = domain.clone();
            trial.apply(change);
            if trial.propagate(&relaxation.shadow)
                && matches!(relaxation.guess(&trial, incumbent.cutoff, budget)?, Guess::Optimal)
                && relaxation.simplex.objective() <= incumbent.cutoff
            {
                survivor = Some(trial);
                break;
            }
        }
        match survivor {
            Some(survivor) if budget.progress.pivots < last_pivot => domain = survivor,
            _ => break,
        }
    }
    Ok(())
}
