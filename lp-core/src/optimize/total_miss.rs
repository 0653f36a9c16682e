//! Soft constraints: the least total miss first, and the user's objectives with that held.

use super::left_out;
use super::stages::{Ranking, Unfinished};
use crate::certificate::Certificate;
use crate::engine::{Budget, Limit, Outcome, Solvers, Start, Status, Stopped};
use crate::number::Rational;

impl Ranking<'_> {
    /// The first stage is the total miss. It is settled by itself, so that the duals are those of the
    /// user's objective.
    pub(super) fn optimize_after_miss(
        self,
        start: &Start,
        budget: &mut Budget,
    ) -> Result<Outcome, Unfinished> {
        let show = |found: &Outcome, budget: &Budget| match self.solvers.on_solution {
            Some(on_solution) => on_solution(&self.completed(found, budget), budget),
            None => Ok(()),
        };
        let on_solution = self.solvers.on_solution.and(Some(&show as _));
        budget.begin_stage(0, self.stages.len());
        let (least, unfinished) = match left_out::solve(
            self.programs,
            self.own_columns,
            Solvers { on_solution, ..self.solvers },
            start,
            budget,
        ) {
            Ok(least) => (least, None),
            Err(Stopped { limit, best: Some(best), bound }) => {
                (*best, Some(Unfinished { limit, best: None, stage: 0, stage_bound: bound }))
            }
            Err(stopped) => return Err(stopped.into()),
        };
        let Some(point) = least.point() else { return Ok(least) };
        let mut held = self.programs.clone();
        held.advance(point, &self.stages[1]);
        let mut next = self.start_at(point, &least.basis, 1, &held.unwidened, unfinished.is_some());
        next.assignments.extend_from_slice(&start.assignments);
        let rest = Ranking { programs: &held, stages: &self.stages[1..], earlier: 1, ..self };
        let ending = match &unfinished {
            Some(stop) if stop.limit == Limit::Cancelled => {
                Err(Unfinished { best: None, stage_bound: None, ..*stop })
            }
            _ => rest.optimize(&next, budget),
        };
        let (best, stop) = match (ending, unfinished) {
            (Ok(ray @ Outcome { certificate: Certificate::Unbounded { .. }, .. }), _) => {
                return Ok(ray);
            }
            // Under a tolerance, there may be no room beside the point that was found.
            (Ok(outcome), stop) => (outcome.point().is_some().then_some(outcome), stop),
            (Err(mut later), None) => (later.best.take().map(|best| *best), Some(later)),
            (Err(later), Some(stop)) => {
                let limit = if later.limit == Limit::Cancelled { later.limit } else { stop.limit };
                (later.best.map(|best| *best), Some(Unfinished { limit, ..stop }))
            }
        };
        let best = best.unwrap_or_else(|| self.completed(&least, budget));
        match stop {
            None => Ok(best),
            Some(stop) => Err(Unfinished { best: Some(Box::new(best)), ..stop }),
        }
    }

    /// A solution for the total miss, as one for the user's objectives with the same integers. If
    /// there is no time for that, it keeps its values and has duals of zero.
    fn completed(self, found: &Outcome, budget: &Budget) -> Outcome {
        let point = found.point().expect("only a solution is completed");
        if self.programs.unwidened.has_integers() {
            let mut held = self.programs.at_integers_of(point);
            held.advance(point, &self.stages[1]);
            let solvers = Solvers { on_solution: None, ..self.solvers };
            let rest =
                Ranking { programs: &held, stages: &self.stages[1..], earlier: 1, solvers, ..self };
            let ending =
                rest.optimize(&Start::default(), &mut budget.for_finishing(&held.unwidened));
            if let Some(completed) = ending.ok().and_then(Outcome::into_integer_point) {
                return completed;
            }
        }
        let mut found = found.clone();
        if let Some(duals) = found.certificate.duals_mut() {
            *duals = vec![Rational::ZERO; duals.len() + 1];
        }
        found.basis.status.push(Status::Basic);
        found
    }
}
