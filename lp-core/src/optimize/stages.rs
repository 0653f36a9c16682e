//! Lexicographic optimisation: each objective in turn, with a row that holds those before it.
//!
//! Every stage gets a share of the limits. One that does not finish is held at its best value, and
//! the later ones are optimised all the same.

use std::borrow::Cow;

use super::finish::{Duals, moved, with_matching_duals};
use super::left_out;
use crate::certificate::Certificate;
use crate::engine::{Assignment, Basis, Budget, Limit, Outcome, Solvers, Start, Status, Stopped};
use crate::lower::{Programs, Stage, first_gives_way};
use crate::model::Program;
use crate::number::Rational;

/// A solve that a limit has ended.
pub(crate) struct Unfinished {
    pub(crate) limit: Limit,
    pub(crate) best: Option<Box<Outcome>>,
    /// The first stage that is not proven, and a bound on its objective.
    pub(crate) stage: usize,
    pub(crate) stage_bound: Option<Rational>,
}

impl From<Stopped> for Unfinished {
    fn from(Stopped { limit, best, bound }: Stopped) -> Self {
        Self { limit, best, stage: 0, stage_bound: bound }
    }
}

impl From<Limit> for Unfinished {
    fn from(limit: Limit) -> Self {
        Self { limit, best: None, stage: 0, stage_bound: None }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Ranking<'a> {
    /// Of the first stage.
    pub(super) programs: &'a Programs,
    pub(super) stages: &'a [Stage],
    /// How many stages have gone before these, and are held in the programs.
    pub(super) earlier: usize,
    /// The columns before the helpers.
    pub(super) own_columns: usize,
    pub(super) solvers: Solvers<'a>,
}

impl Ranking<'_> {
    pub(super) fn optimize(
        self,
        start: &Start,
        budget: &mut Budget,
    ) -> Result<Outcome, Unfinished> {
        let mut programs = Cow::Borrowed(self.programs);
        let (first, mut unfinished) = match self.solve_stage(0, &programs, None, start, budget) {
            Ok(first) if first.point().is_none() => return Ok(first),
            Ok(first) => (first, None),
            Err(Stopped { limit, best: Some(best), bound }) => (
                *best,
                Some(Unfinished { limit, best: None, stage: self.earlier, stage_bound: bound }),
            ),
            Err(stopped) => return Err(Unfinished { stage: self.earlier, ..stopped.into() }),
        };
        let mut later: Option<Outcome> = None;
        for (number, stage) in self.stages.iter().enumerate().skip(1) {
            let last = later.as_ref().unwrap_or(&first);
            let Some(point) = last.point() else { break };
            if unfinished.as_ref().is_some_and(|stop| stop.limit == Limit::Cancelled) {
                break;
            }
            programs.to_mut().advance(point, stage);
            let start = self.start_at(
                point,
                &last.basis,
                number,
                &programs.unwidened,
                unfinished.is_some(),
            );
            match self.solve_stage(number, &programs, Some(&first), &start, budget) {
                // The ray harms no earlier objective, so it leads away from their true optimum as well.
                Ok(outcome) if matches!(outcome.certificate, Certificate::Unbounded { .. }) => {
                    return Ok(outcome);
                }
                // Under a tolerance, a stage may find no room beside the point that it has.
                Ok(outcome) if outcome.point().is_none() => {
                    assert!(
                        !programs.tolerance().is_zero(),
                        "the last stage's point is feasible in the next"
                    );
                    break;
                }
                Ok(outcome) => later = Some(outcome),
                Err(Stopped { limit, best, bound }) => {
                    later = best.map(|best| *best).or(later);
                    let stop = unfinished.get_or_insert(Unfinished {
                        limit,
                        best: None,
                        stage: self.earlier + number,
                        stage_bound: bound,
                    });
                    if limit == Limit::Cancelled {
                        stop.limit = limit;
                    }
                }
            }
        }
        let point = later.as_ref().and_then(Outcome::point);
        let (solution, limit) = match self.finish(&first, point, budget) {
            Ok(None) => (first, None),
            Ok(Some(finished)) => (finished, None),
            Err(limit) => (moved(&first, point), Some(limit)),
        };
        let last = self.earlier + self.stages.len() - 1;
        match unfinished.or(limit.map(|limit| Unfinished {
            limit,
            best: None,
            stage: last,
            stage_bound: None,
        })) {
            None => Ok(solution),
            Some(stop) => Err(Unfinished { best: Some(Box::new(solution)), ..stop }),
        }
    }

    /// `first` is the outcome of the first stage, once that is over.
    fn solve_stage(
        self,
        number: usize,
        programs: &Programs,
        first: Option<&Outcome>,
        start: &Start,
        budget: &mut Budget,
    ) -> Result<Outcome, Stopped> {
        let show = |found: &Outcome, budget: &Budget| {
            let Some(on_solution) = self.solvers.on_solution else { return Ok(()) };
            let finished = self.finish(first.unwrap_or(found), first.and(found.point()), budget)?;
            on_solution(finished.as_ref().unwrap_or(found), budget)
        };
        let on_solution = self.solvers.on_solution.and(Some(&show as _));
        budget.begin_stage(self.earlier + number, self.earlier + self.stages.len());
        left_out::solve(
            programs,
            self.own_columns,
            Solvers { on_solution, ..self.solvers },
            start,
            budget,
        )
    }

    /// The start of a later stage, at the point that the earlier ones have reached.
    pub(super) fn start_at(
        self,
        point: &[Rational],
        basis: &Basis,
        number: usize,
        program: &Program,
        is_hard: bool,
    ) -> Start {
        let mut basis = basis.clone();
        basis.status.resize(program.variable_count(), Status::Basic);
        let holding = |is_held: &dyn Fn(usize) -> bool| -> Assignment {
            (0..point.len()).map(|column| is_held(column).then(|| point[column].clone())).collect()
        };
        let mut assignments = vec![holding(&|_| true)];
        // A search that could not finish may not find its own best value again. So two much smaller
        // ones go first: over this objective's own variables, and over all that no earlier one involves.
        if is_hard {
            let is_own_integer =
                |column: usize| column < self.own_columns && program.columns[column].integer;
            let is_involved = involved_in(&self.stages[..number], &self.programs.unwidened);
            assignments.push(holding(&|column| {
                is_own_integer(column) && program.columns[column].cost.is_zero()
            }));
            assignments.push(holding(&|column| is_own_integer(column) && is_involved[column]));
            assignments.dedup();
        }
        Start { basis: basis.fitted(program), assignments }
    }

    /// The first stage's solution, moved to a later one's point, with duals to match. `None` if it
    /// is right as it is.
    fn finish(
        self,
        first: &Outcome,
        later_point: Option<&[Rational]>,
        budget: &Budget,
    ) -> Result<Option<Outcome>, Limit> {
        let budget = &mut budget.for_finishing(&self.programs.unwidened);
        let point = match (
            with_matching_duals(
                self.programs,
                first,
                later_point,
                first_gives_way(self.stages),
                self.solvers,
                budget,
            )?,
            later_point,
        ) {
            (Duals::Found(finished), _) => return Ok(Some(finished)),
            (Duals::DoNotExist, Some(point)) => point,
            _ => return Ok(None),
        };
        // An unfinished first objective can gain from the integers that a later one chose, so the
        // continuous variables go through the stages again.
        let held = self.programs.at_integers_of(point);
        let ranking = Ranking {
            programs: &held,
            solvers: Solvers { on_solution: None, ..self.solvers },
            ..self
        };
        let polished = ranking.optimize(&Start::default(), budget).map_err(|stop| stop.limit)?;
        Ok(Some(polished.into_integer_point().unwrap_or_else(|| moved(first, later_point))))
    }
}

/// By column: whether it is in one of the objectives, or in a row with a continuous column that is.
fn involved_in(stages: &[Stage], program: &Program) -> Vec<bool> {
    let mut has_cost = vec![false; program.columns.len()];
    for stage in stages {
        for term in &stage.objective.terms {
            has_cost[term.column] = true;
        }
    }
    let mut is_involved = has_cost.clone();
    for row in 0..program.rows.len() {
        let terms = program.row_terms(row);
        if terms.iter().any(|term| has_cost[term.column] && !program.columns[term.column].integer) {
            for term in terms {
                is_involved[term.column] = true;
            }
        }
    }
    is_involved
}
