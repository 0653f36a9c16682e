//! The feasibility pump (Fischetti, Glover and Lodi), with propagation in its rounding. It looks for
//! a first solution, and only offers candidates.
//!
//! It rounds a point of the relaxation, then moves to the point of the relaxation that is nearest to
//! that, and so on until the two meet. Where a rounding comes again, some columns go the other way.

use crate::engine::Limit;
use crate::engine::float::{Guess, Simplex};
use crate::engine::integer::context::Context;
use crate::engine::integer::propagation::{Bound, Domain};
use crate::engine::integer::relaxation::{INTEGRALITY_TOLERANCE, Relaxation};
use crate::engine::integer::subproblem::Subproblem;
use crate::engine::integer::techniques::Technique;
use crate::engine::random::Random;
use crate::engine::safe_rounding::EXACT_INTEGERS;
use crate::hashing::mix;
use crate::order::sorted_by_key;

/// The roundings to remember, and about how many columns go the other way when one comes again.
const MEMORY: usize = 30;
const FLIPS: u64 = 10;
/// The chance in which columns those are: slight at first, and large for a rounding that has come this often.
const SLIGHT_NOISE: f64 = 1e-3;
const LARGE_NOISE: f64 = 0.5;
const STUCK: usize = 4;

pub(crate) struct FeasibilityPump {
    /// The relaxation, with the distance from the last rounding as its objective.
    simplex: Simplex,
    values: Vec<f64>,
    /// The fingerprints of the last roundings.
    recent: Vec<u64>,
    random: Random,
}

impl FeasibilityPump {
    /// Starts from where a relaxation is, which should be at its optimum `values`.
    pub(crate) fn new(relaxation: &Relaxation, values: &[f64]) -> Self {
        let (simplex, values) = (relaxation.simplex.clone(), values.to_vec());
        Self { simplex, values, recent: Vec::new(), random: Random::new(3) }
    }

    /// Goes on from a subproblem's root, until there is a solution or the context's work reaches `deadline`.
    pub(crate) fn pump(
        &mut self,
        subproblem: &mut Subproblem,
        deadline: u64,
        context: &mut Context,
    ) -> Result<(), Limit> {
        let improvements = context.incumbent.improvements;
        subproblem.domain.set_fine(false);
        while context.incumbent.improvements == improvements && subproblem.work(context) < deadline
        {
            let Subproblem { domain, decisions, relaxation: Some(relaxation), .. } = subproblem
            else {
                break;
            };
            let (mut rounded, mut is_consistent) = self.round(decisions, domain, context)?;
            let fingerprint =
                rounded.iter().fold(0, |sum, value| mix(sum, (value + 0.0).to_bits()));
            let repeats = self.recent.iter().filter(|&&recent| recent == fingerprint).count();
            if repeats > 0 {
                let noise = if repeats < STUCK { SLIGHT_NOISE } else { LARGE_NOISE };
                self.flip(decisions, domain, noise, &mut rounded);
                is_consistent = false;
            }
            self.recent.insert(0, fingerprint);
            self.recent.truncate(MEMORY);
            let pivots_before = context.budget.progress.pivots;
            self.project(decisions, domain, &rounded, context)?;
            relaxation.count_work(4, pivots_before, context.budget);
            let is_whole = |&column: &usize| self.fraction(column) <= INTEGRALITY_TOLERANCE;
            if decisions.iter().all(is_whole) {
                context.incumbent.offer_rounded(&self.values, context.budget)?;
            } else if is_consistent && decisions.len() == rounded.len() {
                context.incumbent.offer_rounded(&rounded, context.budget)?;
            }
        }
        context
            .techniques
            .record(Technique::FeasibilityPump, context.incumbent.improvements > improvements);
        Ok(())
    }

    fn fraction(&self, column: usize) -> f64 {
        (self.values[column] - self.values[column].round()).abs()
    }

    /// Rounds the surest decisions first, each within what the earlier ones leave. Tells whether all of that propagates.
    fn round(
        &mut self,
        decisions: &[usize],
        domain: &mut Domain,
        context: &mut Context,
    ) -> Result<(Vec<f64>, bool), Limit> {
        let (mut rounded, mut is_consistent) = (vec![0.0; self.values.len()], true);
        for place in
            sorted_by_key(decisions.len(), &|place| self.fraction(decisions[place]).to_bits())
        {
            context.budget.poll()?;
            let (column, level) = (decisions[place], domain.trail.level());
            let range = domain.trail.range(column);
            let value = range.nearest(self.values[column].round());
            rounded[column] = value;
            if range.width() > 0.0 && value.abs() < EXACT_INTEGERS {
                domain.decide(Bound::at_least(column, value));
                domain.assume(Bound::at_most(column, value));
                if !domain.propagate() {
                    domain.backtrack(level);
                    is_consistent = false;
                }
            }
        }
        domain.backtrack(0);
        context.spend(50 * decisions.len() as u64);
        Ok((rounded, is_consistent))
    }

    /// Moves some of the decisions that are furthest from their rounding by one, toward their values.
    fn flip(&mut self, decisions: &[usize], domain: &Domain, noise: f64, rounded: &mut [f64]) {
        let mut distances = Vec::with_capacity(decisions.len());
        for &column in decisions {
            let chance = noise * (self.random.factor() - 1.0);
            distances.push((self.values[column] - rounded[column]).abs() + chance);
        }
        let count = (FLIPS / 2 + self.random.word() % FLIPS).min(1 + decisions.len() as u64 / 4);
        for place in sorted_by_key(decisions.len(), &|place| !distances[place].to_bits())
            .take(count as usize)
        {
            let (column, range) = (decisions[place], domain.trail.range(decisions[place]));
            let goes_up = self.values[column] > rounded[column] || rounded[column] <= range.lower;
            rounded[column] = range.nearest(rounded[column] + if goes_up { 1.0 } else { -1.0 });
        }
    }

    /// Moves to the relaxation's point that is nearest to a rounding. A column that was rounded to the
    /// inside of its range is drawn toward that from where it is.
    fn project(
        &mut self,
        decisions: &[usize],
        domain: &Domain,
        rounded: &[f64],
        context: &mut Context,
    ) -> Result<(), Limit> {
        for data in &mut self.simplex.given {
            data.cost = 0.0;
        }
        for &column in decisions {
            let (range, target) = (domain.trail.range(column), rounded[column]);
            let (value, is_inside) =
                (self.values[column], range.lower < target && target < range.upper);
            let is_above = target <= range.lower || is_inside && value > target;
            let pull = if is_inside && (value - target).abs() <= INTEGRALITY_TOLERANCE {
                0.0
            } else {
                1.0
            };
            self.simplex.set_bounds(column, range.lower, range.upper);
            self.simplex.given[column].cost =
                if is_above { pull } else { -pull } / self.simplex.matrix.scale[column];
        }
        if self.simplex.optimize(true, context.budget)? == Guess::Optimal {
            self.simplex.read_values(&mut self.values);
        }
        Ok(())
    }
}
