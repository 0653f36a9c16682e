//! Diving: rounding one column after another, and solving the relaxation again after each.
//! It only offers candidates, and takes back every bound that it sets.

use crate::engine::Limit;
use crate::engine::float::Guess;
use crate::engine::integer::context::Context;
use crate::engine::integer::propagation::{Bound, Domain};
use crate::engine::integer::pseudo_costs::PseudoCosts;
use crate::engine::integer::relaxation::Relaxation;
use crate::engine::integer::subproblem::Subproblem;
use crate::engine::integer::techniques::Technique;
use crate::order::sorted_by_key;

/// A dive rounds one in this many fractional columns at a time, until that first fails.
const BATCH_PART: usize = 8;

/// What to round next, and which way.
#[derive(Clone, Copy)]
enum Rule {
    Upward,
    Cheapest,
    Nearest,
    TowardIncumbent,
}

/// Dives from a solved relaxation, and leaves the domain and the simplex as they were.
/// Each `turn` has another rule than the last.
pub(crate) fn dive(
    subproblem: &mut Subproblem,
    costs: &PseudoCosts,
    turn: usize,
    allowance: u64,
    context: &mut Context,
) -> Result<(), Limit> {
    let Subproblem { domain, relaxation: Some(relaxation), .. } = subproblem else { return Ok(()) };
    let rule = [Rule::Upward, Rule::Cheapest, Rule::Nearest, Rule::TowardIncumbent][turn % 4];
    let solved = (relaxation.simplex.clone(), relaxation.values.clone(), relaxation.estimate);
    let (level, improvements) = (domain.trail.level(), context.incumbent.improvements);
    let ending = descend(relaxation, domain, costs, rule, allowance, context);
    domain.backtrack(level);
    (relaxation.simplex, relaxation.values, relaxation.estimate) = solved;
    context.techniques.record(Technique::Diving, context.incumbent.improvements > improvements);
    ending
}

fn descend(
    relaxation: &mut Relaxation,
    domain: &mut Domain,
    costs: &PseudoCosts,
    rule: Rule,
    allowance: u64,
    context: &mut Context,
) -> Result<(), Limit> {
    let (columns, last_work) =
        (relaxation.floats.costs.len(), relaxation.work.saturating_add(allowance));
    let target =
        if matches!(rule, Rule::TowardIncumbent) { context.incumbent.target() } else { None };
    let mut batch_part = BATCH_PART;
    for _ in 0..50 + 2 * columns {
        let (mut roundings, mut regrets) = (Vec::new(), Vec::new());
        for (column, value) in relaxation.unroundable(&domain.trail) {
            let target = target.as_ref().and_then(|target| target.get(column));
            let (goes_up, regret) = match target {
                Some(target) => (*target > value, (target - value).abs()),
                None => rule.judge(column, value, costs),
            };
            let up = Bound::at_least(column, value.ceil());
            roundings.push(if goes_up { up } else { domain.trail.negation(up) });
            regrets.push(regret.to_bits());
        }
        if roundings.is_empty() {
            return context.incumbent.offer_rounded(&relaxation.values[..columns], context.budget);
        }
        let mut batch = Vec::new();
        for place in sorted_by_key(regrets.len(), &|place| regrets[place])
            .take(1 + regrets.len() / batch_part)
        {
            batch.push(roundings[place]);
        }
        if relaxation.work > last_work {
            break;
        } else if batch.len() > 1 && try_bounds(&batch, relaxation, domain, context)? {
            continue;
        } else if batch.len() > 1 {
            batch_part = batch_part.saturating_mul(4);
        }
        if !try_bounds(&batch[..1], relaxation, domain, context)?
            && !try_bounds(&[domain.trail.negation(batch[0])], relaxation, domain, context)?
        {
            break;
        }
    }
    Ok(())
}

impl Rule {
    /// Whether to round a value up, and a number that is the smaller the surer that is.
    fn judge(self, column: usize, value: f64, costs: &PseudoCosts) -> (bool, f64) {
        let above = value - value.floor();
        match self {
            Self::Upward | Self::TowardIncumbent => (true, 1.0 - above),
            Self::Nearest => (above > 0.5, above.min(1.0 - above)),
            Self::Cheapest => {
                let [down, up] = costs.rises(column, value).map(|rise| rise + 1e-6);
                let goes_up = above > 0.7 || above > 0.3 && up < down;
                (goes_up, if goes_up { up / down } else { down / up })
            }
        }
    }
}

/// Keeps those of the bounds that the earlier ones allow, if a better solution still seems possible.
fn try_bounds(
    bounds: &[Bound],
    relaxation: &mut Relaxation,
    domain: &mut Domain,
    context: &mut Context,
) -> Result<bool, Limit> {
    let (level, cutoff, mut survives) = (domain.trail.level(), context.incumbent.cutoff, true);
    for (place, &bound) in bounds.iter().enumerate() {
        if survives && (place == 0 || !domain.trail.excludes(bound)) {
            domain.decide(bound);
            survives = domain.propagate();
        }
    }
    survives = survives
        && matches!(relaxation.guess(&domain.trail, cutoff, context.budget)?, Guess::Optimal)
        && context.incumbent.seems_beaten_by(relaxation.estimate);
    if !survives {
        domain.backtrack(level);
    }
    Ok(survives)
}
