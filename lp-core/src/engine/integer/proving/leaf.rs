//! Closing a node by one exact combination, with as few of its branches as will do.

use super::facts::{COST_ROW, Facts, Weights};
use super::goal::Goal;
use super::multipliers::Multipliers;
use super::nogoods::{Literal, Nogood, Nogoods};
use crate::number::{ProductSum, Rational};
use crate::vipr::Premises;

pub(super) struct Leaf<'a, 'b> {
    pub(super) facts: &'a mut Facts<'b>,
    pub(super) nogoods: &'a Nogoods,
    pub(super) goal: Option<&'a Goal>,
}

impl Leaf<'_, '_> {
    /// By Farkas' lemma.
    pub(super) fn by_ray(&mut self, numerators: &[(usize, Rational)]) -> Option<Nogood> {
        let weights = self.facts.weights(&[], &Rational::ONE, numerators);
        let (premises, literals) = self.reach(weights, &Rational::ZERO, true)?;
        Some(Nogood { literals, closing: self.facts.log.refute(premises) })
    }

    /// By a bound on the costs that contradicts the cutoff or, failing that, reaches the goal.
    pub(super) fn by_duals(&mut self, duals: Multipliers, may_tie: bool) -> Option<Nogood> {
        let Multipliers { mut numerators, scale } = duals;
        if self.facts.row_side(COST_ROW, true).is_some() {
            numerators.push((COST_ROW, -&scale));
            let nogood = self.by_ray(&numerators);
            if nogood.is_some() || !may_tie {
                return nogood;
            }
            numerators.pop();
        }
        let goal = self.goal?;
        let weights = self.facts.weights(&goal.costs, &scale, &numerators);
        let (premises, literals) = self.reach(weights, &(&scale * &goal.optimum), false)?;
        Some(Nogood { literals, closing: goal.derive(self.facts, premises, &scale) })
    }

    /// The premises by which a weighted sum is at least `needed` at the node, or strictly more, and
    /// the literals among them.
    fn reach(
        &self,
        weights: Weights,
        needed: &Rational,
        is_strict: bool,
    ) -> Option<(Premises, Vec<Literal>)> {
        let suffices =
            |surplus: &Rational| surplus.is_positive() || !is_strict && surplus.is_zero();
        let (mut least, mut premises, mut assumed) = (ProductSum::ZERO, weights, Vec::new());
        for (place, (number, weight)) in premises.iter_mut().enumerate() {
            let (variable, is_upper) = (*number, weight.is_negative());
            let side = self.nogoods.side(self.facts, variable, is_upper)?;
            least.add_product(&side.value, weight);
            *number = side.source;
            if let Some(literal) = self.nogoods.tightest(variable, is_upper) {
                // What going back to the root's bound would lose.
                let root = self
                    .facts
                    .side(variable, is_upper)
                    .map(|root| ((&side.value - &root.value) * &*weight, root.source));
                assumed.push((root, place, literal));
            }
        }
        let mut surplus = Some(least.total() - needed).filter(suffices)?;
        let mut literals = Vec::with_capacity(assumed.len());
        assumed.sort_unstable();
        for (root, place, literal) in assumed {
            match root
                .map(|(loss, source)| (&surplus - loss, source))
                .filter(|(left, _)| suffices(left))
            {
                Some((left, source)) => (surplus, premises[place].0) = (left, source),
                None => literals.push(literal),
            }
        }
        Some((premises, literals))
    }
}
