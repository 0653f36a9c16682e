//! The cut loop: for how long to add cuts at the root, and whether to keep them.

use super::task::{Scope, WarmStart};
use crate::engine::integer::context::Context;
use crate::engine::integer::cuts::Rounds;
use crate::engine::integer::formulation::size_of;
use crate::engine::integer::heuristics::diving::dive;
use crate::engine::integer::pseudo_costs::PseudoCosts;
use crate::engine::integer::relaxation::{Relaxed, margin};
use crate::engine::integer::subproblem::Subproblem;
use crate::engine::integer::techniques::Technique;
use crate::engine::{Basis, Limit};
use crate::number::Rational;

const MOST_ROUNDS: usize = 60;
/// The rounds end when this many together have gained less than this share of what all have, and
/// of the gap that is left.
const STALLED_ROUNDS: usize = 2;
const STALLED_SHARE: f64 = 0.1;
/// Cuts stay if they close this share of the gap for each time that they double the relaxation.
const WORTHWHILE_SHARE: f64 = 0.1;
/// A gap beyond this share of the objective and this many times the gain says more about the incumbent than about the cuts.
const WIDEST_GAP: f64 = 0.1;
const WIDEST_GAP_IN_GAINS: f64 = 20.0;
/// A dive after this many rounds shows how much of the gap is left.
const ROUNDS_BETWEEN_DIVES: usize = 4;

pub(super) struct CutLoop {
    rounds: Rounds,
    /// The relaxation's objective at first and after each round.
    estimates: Vec<f64>,
    /// Its optimal basis without cuts, unless it began with some.
    plain_basis: Option<Basis>,
    /// What the cuts that it began with had gained.
    earlier_gain: f64,
    /// Its last optimum.
    pub(super) values: Vec<f64>,
    allowance: u64,
    scope: Scope,
    pub(super) is_over: bool,
}

impl CutLoop {
    /// Solves the relaxation with the cuts of an earlier search.
    pub(super) fn new(
        subproblem: &mut Subproblem,
        WarmStart { cuts, gain, basis }: WarmStart,
        allowance: u64,
        scope: Scope,
        context: &mut Context,
    ) -> Result<Self, Limit> {
        let is_plain = cuts.is_empty();
        let rounds = Rounds::new(cuts, basis, subproblem, context)?;
        if let Some(relaxation) = &mut subproblem.relaxation {
            relaxation.start(context.budget)?;
            subproblem.root_basis = relaxation.simplex.basis.clone();
        }
        let values = vec![0.0; subproblem.formulation.program.columns.len()];
        let estimates = Vec::new();
        let mut this = Self {
            rounds,
            estimates,
            plain_basis: None,
            earlier_gain: gain,
            values,
            allowance,
            scope,
            is_over: false,
        };
        let first = this.solve(subproblem, context)?;
        this.estimates.extend(first);
        this.plain_basis = is_plain.then(|| subproblem.root_basis.clone());
        if first.is_some() {
            subproblem.keep_root_duals(context);
        }
        Ok(this)
    }

    pub(super) fn warm_start(&self, subproblem: &Subproblem) -> WarmStart {
        WarmStart {
            cuts: self.rounds.cuts(),
            gain: self.gain(),
            basis: subproblem.root_basis.clone(),
        }
    }

    /// What all the cuts have added to the relaxation's objective.
    fn gain(&self) -> f64 {
        self.earlier_gain + self.estimates.last().map_or(0.0, |last| last - self.estimates[0])
    }

    /// Solves the relaxation at the root, and gives its objective. If it has none, the loop is over.
    fn solve(
        &mut self,
        subproblem: &mut Subproblem,
        context: &mut Context,
    ) -> Result<Option<f64>, Limit> {
        if subproblem.return_to_root(context)
            && let Some(relaxation) = &mut subproblem.relaxation
        {
            relaxation.move_to(&subproblem.root_basis, context.budget)?;
            let relaxed = relaxation.solve(
                &subproblem.domain.trail,
                context.incumbent.cutoff,
                context.budget,
            )?;
            subproblem.root_basis = relaxation.simplex.basis.clone();
            subproblem.debug_solutions.check_dual_bound(
                relaxation.proven_cost(&relaxed),
                &subproblem.domain,
                context.incumbent,
            );
            if let Relaxed::Solved { estimate } = relaxed {
                let count = self.values.len();
                self.values.copy_from_slice(&relaxation.values[..count]);
                if self.scope.is_complete && relaxation.dual_bound.value.is_finite() {
                    context
                        .incumbent
                        .raise_bound(&Rational::from_binary(relaxation.dual_bound.value));
                    context.incumbent.show_estimate(estimate, context.budget);
                }
                return Ok(Some(estimate));
            } else if let Relaxed::Closed { .. } = relaxed {
                subproblem.domain.forbid(&[]);
            }
        }
        self.is_over = true;
        Ok(None)
    }

    /// Adds one round of cuts, or else ends the loop.
    pub(super) fn advance(
        &mut self,
        subproblem: &mut Subproblem,
        costs: &PseudoCosts,
        context: &mut Context,
    ) -> Result<(), Limit> {
        let (work, round) = (subproblem.work(context), self.estimates.len());
        if self.solve(subproblem, context)?.is_none() {
            return Ok(());
        }
        if round > MOST_ROUNDS
            || self.allowance == 0
            || self.has_stalled(context)
            || !self.rounds.add_cuts(subproblem, context)?
        {
            return self.finish(subproblem, context);
        }
        let Some(estimate) = self.solve(subproblem, context)? else { return Ok(()) };
        self.estimates.push(estimate);
        subproblem.keep_root_duals(context);
        let spent = subproblem.work(context) - work;
        self.allowance = self.allowance.saturating_sub(spent);
        if round.is_multiple_of(ROUNDS_BETWEEN_DIVES)
            && context.techniques.allows(Technique::Diving)
        {
            dive(subproblem, costs, round / ROUNDS_BETWEEN_DIVES - 1, 2 * spent, context)?;
        }
        Ok(())
    }

    fn has_stalled(&self, context: &Context) -> bool {
        let last = self.estimates[self.estimates.len() - 1];
        let yardstick = self.gain().min(context.incumbent.cutoff - last);
        let least_gain = (STALLED_SHARE * yardstick).max(1e-2 * margin(last));
        let earlier = self.estimates.len().checked_sub(STALLED_ROUNDS + 1);
        earlier.is_some_and(|earlier| last - self.estimates[earlier] <= least_gain)
    }

    /// Keeps the cuts that bind, or none if they would slow the nodes by more than they gain.
    fn finish(&mut self, subproblem: &mut Subproblem, context: &mut Context) -> Result<(), Limit> {
        self.is_over = true;
        self.rounds.keep_binding(subproblem, context)?;
        let plain = &subproblem.formulation.program;
        let growth =
            size_of(subproblem.with_cuts.as_ref().unwrap_or(plain)) as f64 / size_of(plain) as f64;
        let (first, last) = (self.estimates[0], self.estimates[self.estimates.len() - 1]);
        let gap = (context.incumbent.best_cost - first)
            .min(WIDEST_GAP * first.abs() + WIDEST_GAP_IN_GAINS * (last - first));
        if let Some(basis) = self.plain_basis.take()
            && growth > 1.0
            && last - first <= margin(first).max(WORTHWHILE_SHARE * gap * growth.log2())
            && !context.techniques.is_eager
        {
            self.rounds.drop_all(basis, subproblem, context)?;
        }
        Ok(())
    }
}
