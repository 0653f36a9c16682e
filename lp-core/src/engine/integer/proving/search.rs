//! Depth-first branch and bound, in which each closed node becomes a nogood.

use std::convert::Infallible;

use super::certificates::{after_cost_row, close_by};
use super::facts::Facts;
use super::goal::Goal;
use super::leaf::Leaf;
use super::log::End;
use super::node::{Lp, Verdict};
use super::nogoods::{Literal, Nogoods, is_upper, opposite};
use super::root::strengthen;
use super::tightening::round_integer_bounds;
use crate::certificate::Certificate;
use crate::engine::integer::propagation::Signed;
use crate::engine::integer::pseudo_costs::PseudoCosts;
use crate::engine::integer::refutation::refute;
use crate::engine::integer::tree::branching::Brancher;
use crate::engine::{Budget, Limit, Outcome, Solvers};
use crate::model::Program;
use crate::number::{Rational, ScaledVector};
use crate::vipr::Derivation;

/// The root is strengthened again once this share of its decisions has been fixed.
const RESTART_SHARE: f64 = 0.1;
/// So it is after a turn of this many nodes, with patience for more rounds of cuts. The turns grow
/// quickly, so that the last one has most of the work.
const FIRST_TURN: u64 = 1_000;
const TURN_GROWTH: u64 = 16;
const PATIENCE: usize = 30;
/// A search over unbounded integers may go down without end. This is beside one level for each column.
const MOST_DEPTH: usize = 5_000;

pub(crate) struct Proven {
    pub(crate) derivations: Vec<Derivation>,
    /// The true optimum, if the verdict that was given is wrong.
    pub(crate) better: Option<Outcome>,
}

/// Proves a program's verdict, which is an optimum or that there is no solution.
pub(crate) fn prove(
    program: &Program,
    verdict: &Outcome,
    solvers: Solvers,
    budget: &mut Budget,
) -> Result<Proven, Limit> {
    let mut better = None;
    loop {
        let mut facts = Facts::new(program);
        let certificate = &better.as_ref().unwrap_or(verdict).certificate;
        match close(&mut facts, certificate, solvers, budget) {
            Err(End::Closed(closing)) => {
                return Ok(Proven { derivations: facts.log.finish(closing), better });
            }
            Err(End::Stopped(limit)) => return Err(limit),
            Err(End::Refuted(point)) => {
                let completed = (solvers.linear)(&program.with_integers_of(&point), None, budget)?;
                better = Some(
                    completed
                        .into_integer_point()
                        .expect("the point is a solution, and the costs are bounded"),
                );
            }
        }
    }
}

fn close(
    facts: &mut Facts,
    certificate: &Certificate,
    solvers: Solvers,
    budget: &mut Budget,
) -> Result<Infallible, End> {
    close_by(certificate, facts)?;
    let (program, solution) = (facts.stated, certificate.values_and_duals());
    let goal = solution.map(|(point, _)| Goal::new(facts, point));
    if let (Some(goal), Some((_, duals))) = (&goal, solution) {
        // These are all that a continuous model needs.
        let ScaledVector { numerators, scale } = ScaledVector::new(duals);
        let (sign, size) = (Rational::from(goal.unit().sign() as i8), goal.unit().abs());
        let duals = after_cost_row(numerators.into_iter().map(|numerator| numerator * &sign));
        let closing = goal
            .derive_by_duals(facts, &duals, &(scale * size))
            .or_else(|| goal.derive_by_duals(facts, &[], &Rational::ONE));
        closing.map_or(Ok(()), |closing| Err(End::Closed(closing)))?;
        goal.impose(facts);
    } else if program
        .columns
        .iter()
        .any(|column| column.integer && column.bounds.width().is_infinite())
        && let Some(splits) = refute(program, &[], budget)?
    {
        // Splits on single columns might never end here.
        close_by(&splits, facts)?;
    }
    round_integer_bounds(facts)?;
    let columns = facts.column_count();
    let brancher = Brancher::new(PseudoCosts::new(columns), columns, budget);
    let mut search = Search {
        facts,
        goal: goal.as_ref(),
        nogoods: Nogoods::new(columns),
        brancher,
        parents: Vec::new(),
    };
    let (mut patience, mut turn) = (0, FIRST_TURN);
    let mut turn_end = budget.progress.nodes + turn;
    loop {
        let lp = strengthen(&mut search.leaf(), patience, solvers, budget)?;
        search.nogoods.follow_root(search.facts)?;
        search.run_until_restart(lp, turn_end, budget)?;
        patience = 0;
        if budget.progress.nodes >= turn_end {
            (patience, turn) = (PATIENCE, turn.saturating_mul(TURN_GROWTH));
            turn_end = turn_end.saturating_add(turn);
        }
    }
}

/// A node that was branched on, for the pseudo-costs of its two branches.
#[derive(Clone, Copy)]
struct Parent {
    decision: Literal,
    /// How far the column lay above a whole number.
    fraction: f64,
    estimate: f64,
}

struct Search<'a, 'b> {
    facts: &'a mut Facts<'b>,
    goal: Option<&'a Goal>,
    nogoods: Nogoods,
    brancher: Brancher,
    /// By level. There is none where floats did not choose the branch.
    parents: Vec<Option<Parent>>,
}

impl<'b> Search<'_, 'b> {
    fn leaf(&mut self) -> Leaf<'_, 'b> {
        Leaf { facts: self.facts, nogoods: &self.nogoods, goal: self.goal }
    }

    fn run_until_restart(
        &mut self,
        mut lp: Lp,
        turn_end: u64,
        budget: &mut Budget,
    ) -> Result<(), End> {
        // The branch that has led to this node from a solved one.
        let mut entered: Option<(Literal, Parent)> = None;
        loop {
            budget.poll()?;
            self.facts.log.check_size()?;
            let conflict = match self.nogoods.propagate(self.facts)? {
                Some(conflict) => conflict,
                None if budget.progress.nodes >= turn_end || self.has_fixed_many(&lp) => {
                    self.nogoods.backjump(0);
                    self.parents.clear();
                    if let Some(relaxation) = lp.relaxation {
                        self.facts.basis = relaxation.simplex.basis;
                    }
                    return Ok(());
                }
                None => {
                    budget.spend_node()?;
                    let verdict = lp.solve(&mut self.leaf(), budget)?;
                    self.record_rise(entered.take(), &lp, matches!(verdict, Verdict::Closed(_)));
                    let Verdict::Closed(conflict) = verdict else {
                        entered = self.branch(verdict, &mut lp, budget)?;
                        continue;
                    };
                    conflict
                }
            };
            let columns: Vec<_> = conflict
                .literals
                .iter()
                .map(|&literal| self.nogoods.branches[literal].column)
                .collect();
            self.brancher.costs.record_conflict(&columns);
            let implied = self.nogoods.resolve(self.facts, conflict)?;
            let parent = self.parents[self.nogoods.level()]
                .filter(|parent| parent.decision == opposite(implied));
            entered = parent.map(|parent| (implied, parent));
            self.parents.truncate(self.nogoods.level());
        }
    }

    fn has_fixed_many(&self, lp: &Lp) -> bool {
        let fixed = || lp.decisions.iter().filter(|&&column| self.facts.is_fixed(column)).count();
        self.nogoods.level() == 0 && fixed() as f64 > RESTART_SHARE * lp.decisions.len() as f64
    }

    fn record_rise(&mut self, entered: Option<(Literal, Parent)>, lp: &Lp, is_closed: bool) {
        let (Some((literal, parent)), Some(relaxation)) = (entered, &lp.relaxation) else { return };
        let distance = if is_upper(literal) { parent.fraction } else { 1.0 - parent.fraction };
        let reached = if is_closed { lp.cutoff } else { relaxation.estimate };
        let signed = Signed::new(self.nogoods.branches[literal].column, is_upper(literal));
        self.brancher.costs.record_rise(signed, distance, reached - parent.estimate);
    }

    fn branch(
        &mut self,
        verdict: Verdict,
        lp: &mut Lp,
        budget: &mut Budget,
    ) -> Result<Option<(Literal, Parent)>, Limit> {
        if self.nogoods.level() > MOST_DEPTH + self.facts.column_count() {
            return Err(Limit::SearchSize);
        }
        let (decision, parent) = match (verdict, &mut lp.relaxation) {
            (Verdict::Fractional(fractional), Some(relaxation)) => {
                let [first, _] =
                    self.brancher.choose(&fractional, relaxation, lp.cutoff, budget)?;
                let (column, is_up) = (first.bound.column(), !first.bound.signed.is_negated());
                let value = relaxation.values[column];
                let at_most =
                    self.nogoods.at_most(self.facts, column, Rational::from_binary(value.floor()));
                let decision = if is_up { opposite(at_most) } else { at_most };
                (
                    decision,
                    Some(Parent {
                        decision,
                        fraction: value - value.floor(),
                        estimate: relaxation.estimate,
                    }),
                )
            }
            (Verdict::Exact(column, value), _) => {
                (self.nogoods.at_most(self.facts, column, value.floor()), None)
            }
            _ => {
                unreachable!("the node is open, and only floats give a list of fractional columns")
            }
        };
        self.parents.push(parent);
        self.nogoods.decide(decision);
        Ok(parent.map(|parent| (decision, parent)))
    }
}
