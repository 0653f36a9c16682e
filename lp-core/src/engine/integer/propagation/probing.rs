//! Probing: trying both values of a binary column at the root.
//!
//! Every solution has one of the two. So if one fails the other holds, and so does the weaker of
//! any two bounds that they imply.

use super::bound::{Bound, Signed};
use super::domain::Domain;

/// What follows if a binary signed column takes its greater value, from the earliest bound to the
/// latest. `None` if it cannot, and the root then says so.
pub(crate) fn implications(domain: &mut Domain, signed: Signed) -> Option<Vec<Bound>> {
    let trial = Bound { signed, least: domain.trail.most(signed) };
    domain.decide(trial);
    if !domain.propagate() {
        domain.backtrack(0);
        domain.assume(domain.trail.negation(trial));
        domain.propagate();
        return None;
    }
    let mut implied = Vec::new();
    for step in domain.trail.recent() {
        if step.bound.signed != signed && domain.trail.least(step.bound.signed) == step.bound.least
        {
            implied.push(step.bound);
        }
    }
    domain.backtrack(0);
    Some(implied)
}

/// Probes a binary column, and tells whether the root has gained from it.
pub(crate) fn probe(domain: &mut Domain, column: usize) -> bool {
    let Some(if_up) = implications(domain, Signed::new(column, false)) else { return true };
    let down = Bound::at_most(column, domain.trail.range(column).lower);
    domain.decide(down);
    let mut either_way = Vec::new();
    if domain.propagate() {
        for bound in if_up {
            let least = bound.least.min(domain.trail.least(bound.signed));
            if least > domain.trail.root_least(bound.signed) {
                either_way.push(Bound { least, ..bound });
            }
        }
    } else {
        either_way.push(domain.trail.negation(down));
    }
    domain.backtrack(0);
    for &bound in &either_way {
        domain.assume(bound);
    }
    domain.propagate();
    !either_way.is_empty()
}
