//! What is to be proven of the objective, and the cutoff that may be assumed on the way.
//!
//! VIPR has no strict inequality. So "better than the optimum" can only be assumed where it moves
//! some whole sum by a step. Otherwise a tie has to be closed by deriving the goal itself.

use std::rc::Rc;

use super::facts::{COST_ROW, Facts, Role, Side, scaled};
use super::whole_sum::WholeSum;
use crate::engine::integer::step::step_of;
use crate::model::{Sense, Term};
use crate::number::Rational;
use crate::vipr::{Inequality, Premises, Reason, objective_terms};

pub(super) struct Goal {
    claim: Inequality,
    /// The objective as stated is this multiple of the costs.
    unit: Rational,
    /// To minimise. They are whole numbers if the objective moves in steps.
    pub(super) costs: Rc<[Term]>,
    /// Of the costs.
    pub(super) optimum: Rational,
    is_whole: bool,
}

impl Goal {
    pub(super) fn new(facts: &Facts, point: &[Rational]) -> Self {
        let (terms, sense, side) =
            (objective_terms(facts.stated), facts.stated.sense, facts.stated.cost_of(point));
        let is_on_integers = terms.iter().all(|term| facts.is_integer(term.column));
        let step = is_on_integers.then(|| step_of(&terms)).flatten();
        let (is_whole, unit) = (step.is_some(), sense.minimizing(&step.unwrap_or(Rational::ONE)));
        let (costs, optimum) = (scaled(&terms, &unit.reciprocal()), &side / &unit);
        Self {
            claim: Inequality { terms, sense: sense.better().reverse(), side },
            unit,
            costs,
            optimum,
            is_whole,
        }
    }

    /// For premises that add up to `scale * costs >= scale * optimum`, or more.
    pub(super) fn derive(
        &self,
        facts: &mut Facts,
        mut premises: Premises,
        scale: &Rational,
    ) -> usize {
        let factor = &self.unit / scale;
        premises.iter_mut().for_each(|(_, weight)| *weight *= &factor);
        facts.log.push(self.claim.clone(), Reason::Linear(premises))
    }

    /// Derives the goal from the duals of an LP, given as numerators over `scale`, if they reach it.
    pub(super) fn derive_by_duals(
        &self,
        facts: &mut Facts,
        duals: &[(usize, Rational)],
        scale: &Rational,
    ) -> Option<usize> {
        let weights = facts.weights(&self.costs, scale, duals);
        let (least, premises) = facts.least(weights)?;
        (least >= scale * &self.optimum).then(|| self.derive(facts, premises, scale))
    }

    /// The multiple of the costs that duals of the stated objective add up to.
    pub(super) fn unit(&self) -> &Rational {
        &self.unit
    }

    /// Fills in the cost row, with as tight a cutoff as can be had.
    pub(super) fn impose(&self, facts: &mut Facts) {
        facts.rows[COST_ROW].terms = Rc::clone(&self.costs);
        let cutoff = if self.is_whole {
            let reach_goal = |reached| vec![(reached, Rational::ONE)];
            Some(self.assume_below(facts, &self.costs, self.optimum.clone(), &reach_goal))
        } else if facts.stated.sense == Sense::Minimize {
            Some(facts.derive(&self.claim.terms, true, self.optimum.clone(), Reason::Cutoff))
        } else {
            None
        };
        let variable = facts.column_count() + COST_ROW;
        facts.sides[variable][1] = cutoff;
        // Where the objective is one continuous column, a better solution lowers each whole sum below it.
        if let [only] = &*self.costs
            && !self.is_whole
        {
            for row in COST_ROW + 1..facts.rows.len() {
                let Some(sum) = WholeSum::below(facts, only, row) else { continue };
                let reach = sum.reach(&self.optimum);
                let below =
                    self.assume_below(facts, &sum.terms, reach, &|reached| sum.premises(reached));
                facts.push_row(sum.terms, [None, Some(below)], Role::Own);
            }
        }
    }

    /// Assumes that a whole sum stays below `reach`. `reach_goal` gives the premises of the goal in
    /// the other case, from the number of its assumption.
    pub(super) fn assume_below(
        &self,
        facts: &mut Facts,
        sum: &Rc<[Term]>,
        reach: Rational,
        reach_goal: &dyn Fn(usize) -> Premises,
    ) -> Side {
        let value = reach - 1;
        let [below, reached] = facts.log.split(sum, &value);
        let closing = self.derive(facts, reach_goal(reached), &Rational::ONE);
        facts.log.let_stand(below, (closing, reached));
        Side { value, source: below }
    }
}
