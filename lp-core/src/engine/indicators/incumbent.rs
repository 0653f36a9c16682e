//! The best solution and bound of a program with rows left out. Every candidate is completed with the
//! rows that it switches on, so nothing that proposes one has to be trusted.

use crate::certificate::Certificate;
use crate::engine::{Assignment, Basis, Budget, Limit, Outcome, Solvers, Start, Stopped};
use crate::model::{LeftOut, Program};
use crate::number::Rational;

/// Its costs are those of the objective as written, without the constant.
pub(crate) struct Incumbent<'a> {
    program: &'a Program,
    left_out: &'a [LeftOut],
    pub(crate) solvers: Solvers<'a>,
    best: Option<(Rational, Outcome)>,
    ray: Option<Outcome>,
    bound: Option<Rational>,
}

impl<'a> Incumbent<'a> {
    pub(crate) fn new(program: &'a Program, left_out: &'a [LeftOut], solvers: Solvers<'a>) -> Self {
        Self { program, left_out, solvers, best: None, ray: None, bound: None }
    }

    /// Takes the best point with the integers of an outcome, if that is better than any so far.
    pub(crate) fn offer(&mut self, found: &Outcome, budget: &Budget) -> Result<(), Limit> {
        // A ray may move integers, which holding them would lose.
        if let Certificate::Unbounded { point, .. } = &found.certificate {
            assert!(self.held_at(point).is_satisfied_by(point), "a ray begins at a solution");
            self.ray = Some(found.clone());
            return Ok(());
        }
        found.point().map_or(Ok(()), |point| self.offer_point(point, Some(&found.basis), budget))
    }

    /// The LP that is left with the integers of a point, and the rows that they switch on.
    fn held_at(&self, point: &[Rational]) -> Program {
        let mut held = self.program.with_integers_of(point);
        held.switch(self.left_out, &|literal| literal.holds_at(point));
        held
    }

    /// As [`Self::offer`], for a point and perhaps its basis.
    pub(super) fn offer_point(
        &mut self,
        point: &[Rational],
        basis: Option<&Basis>,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let held = self.held_at(point);
        let completed = (self.solvers.linear)(
            &held,
            basis.and_then(|basis| basis.fitted(&held)),
            &mut budget.for_finishing(&held),
        )?;
        if matches!(completed.certificate, Certificate::Unbounded { .. }) {
            self.ray = Some(completed);
        } else if let Some(cost) = completed.point().map(|point| held.cost_of(point))
            && self.is_beaten_by(&cost)
            && let Some(solution) = completed.into_integer_point()
        {
            let (_, solution) = self.best.insert((cost, solution));
            self.solvers.on_solution.iter().try_for_each(|show| show(solution, budget))?;
        }
        Ok(())
    }

    /// As [`Self::offer`], and reports the progress.
    pub(super) fn offer_and_report(
        &mut self,
        found: &Outcome,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        self.offer(found, budget)?;
        let objective =
            self.best.as_ref().map(|(cost, _)| (cost + &self.program.constant).to_f64());
        if let Some(objective) = objective.filter(|_| objective != budget.progress.best) {
            budget.note_solution(objective);
        }
        Ok(())
    }

    pub(super) fn is_beaten_by(&self, cost: &Rational) -> bool {
        self.best.as_ref().is_none_or(|(best, _)| cost.cmp(best) == self.program.sense.better())
    }

    pub(super) fn has_point(&self) -> bool {
        self.best.is_some() || self.ray.is_some()
    }

    /// Whether there is a ray, or a solution as good as the bound.
    pub(super) fn is_settled(&self) -> bool {
        self.ray.is_some() || self.bound.as_ref().is_some_and(|bound| !self.is_beaten_by(bound))
    }

    /// That of the best solution, unless there is none or nothing is left to do.
    pub(crate) fn cost_to_beat(&self) -> Option<Rational> {
        self.best.as_ref().filter(|_| !self.is_settled()).map(|(cost, _)| cost.clone())
    }

    pub(super) fn point(&self) -> Option<&[Rational]> {
        self.best.as_ref()?.1.point()
    }

    pub(crate) fn assignment(&self) -> Option<Assignment> {
        Some(self.point()?.iter().cloned().map(Some).collect())
    }

    /// The ray, or else the best solution.
    pub(super) fn into_outcome(self) -> Option<Outcome> {
        self.ray.or(self.best.map(|(_, best)| best))
    }

    /// Notes a cost that no better solution beats.
    pub(crate) fn raise_bound(&mut self, bound: Option<Rational>) {
        let is_tighter = |bound: &Rational| {
            self.bound.as_ref().is_none_or(|old| old.cmp(bound) == self.program.sense.better())
        };
        if let Some(bound) = bound.filter(is_tighter) {
            self.bound = Some(bound);
        }
    }

    pub(super) fn is_within_gap(&self) -> bool {
        let (Some(gap), Some((best, _)), Some(bound)) = (self.solvers.gap, &self.best, &self.bound)
        else {
            return false;
        };
        (best - bound).abs() <= gap * (best + &self.program.constant).abs()
    }

    /// Solves an integer program within some nodes, and within the second number once it has a solution.
    pub(super) fn solve_aside(
        &self,
        program: &Program,
        start: &Start,
        [nodes, nodes_to_improve]: [u64; 2],
        budget: &mut Budget,
    ) -> Result<Outcome, Stopped> {
        let mut aside = budget.aside(nodes.min(budget.nodes_left()), u64::MAX);
        aside.limit_nodes_after_solution(nodes_to_improve);
        let ending = Solvers { gap: None, on_solution: None, ..self.solvers }
            .solve(program, start, &mut aside);
        budget.progress.pivots += aside.progress.pivots;
        budget.progress.nodes += aside.progress.nodes;
        ending
    }

    /// The verdict, after a search that has found the optimum if there is one, or has reached a limit.
    pub(crate) fn conclude(
        self,
        ending: Result<(), Limit>,
        budget: &mut Budget,
    ) -> Result<Outcome, Stopped> {
        if let Err(limit) = ending
            && !self.is_settled()
        {
            let bound = self.bound.map(|bound| bound + &self.program.constant);
            return Err(Stopped { limit, best: self.best.map(|(_, best)| Box::new(best)), bound });
        }
        let (program, solvers) = (self.program, self.solvers);
        if let Some(outcome) = self.into_outcome() {
            return Ok(outcome);
        }
        let relaxed = (solvers.linear)(&program.without_objective(), None, budget)?;
        Ok(match relaxed.certificate {
            Certificate::Infeasible { .. } => relaxed,
            _ => Outcome {
                certificate: Certificate::SearchExhausted,
                basis: Basis::of_rows(program),
            },
        })
    }
}
