//! The best solution and the best bound so far. Every candidate is checked exactly against the
//! original program, however many reductions lie between that and the search which found it.

use super::enumeration::best_solutions;
use super::formulation::size_of;
use super::presolve::Postsolve;
use crate::audit::AUDIT;
use crate::certificate::{Certificate, check};
use crate::engine::safe_rounding::above;
use crate::engine::{
    Basis, Budget, Completion, Limit, LinearSolver, OnSolution, Outcome, Status, make_regular,
};
use crate::model::{Column, Program};
use crate::number::Rational;

/// The work of checking a solution for each term, and of solving for its continuous columns too.
const CHECK_WORK: u64 = 20;
const COMPLETION_WORK: u64 = 400;

/// An *objective* here is the one to minimise, with its constant. A *cost* is that of the program
/// being searched, which is the last one entered, without its constant.
pub(super) struct Incumbent<'a> {
    original: &'a Program,
    solver: LinearSolver,
    /// Each leads to a program with the constant beside it.
    postsolve_stack: Vec<(Postsolve, Rational)>,
    /// With the objective that a solution has to beat, which is its own less any margin.
    pub(super) best: Option<(Rational, Outcome)>,
    /// No solution better than the best has an objective below this.
    pub(super) bound: Option<Rational>,
    /// If the best is not optimal, an optimum costs at most this.
    pub(super) cutoff: f64,
    /// What the best costs.
    pub(super) best_cost: f64,
    pub(super) improvements: u64,
    /// Whether this is the user's program, whose progress is to be shown.
    is_shown: bool,
    pub(super) on_solution: Option<OnSolution<'a>>,
    pub(super) completion: Option<Completion<'a>>,
    /// Where to start in solving for the continuous columns, until there is a best.
    pub(super) first_basis: Option<Basis>,
    pub(super) work: u64,
}

/// A solution that has been checked, and its margin.
type Completed = (Outcome, Rational);

impl<'a> Incumbent<'a> {
    pub(super) fn new(original: &'a Program, solver: LinearSolver, is_shown: bool) -> Self {
        Self {
            original,
            solver,
            postsolve_stack: Vec::new(),
            best: None,
            bound: None,
            cutoff: f64::INFINITY,
            best_cost: f64::INFINITY,
            improvements: 0,
            is_shown,
            on_solution: None,
            completion: None,
            first_basis: None,
            work: 0,
        }
    }

    /// Goes on to a reduction of the program being searched.
    pub(super) fn enter(&mut self, postsolve: Postsolve, reduced: &Program) {
        self.postsolve_stack.push((postsolve, reduced.constant.clone()));
        self.update_cutoff();
    }

    pub(super) fn depth(&self) -> usize {
        self.postsolve_stack.len()
    }

    /// Goes back to the program that was being searched at an earlier depth.
    pub(super) fn leave_to(&mut self, depth: usize) {
        self.postsolve_stack.truncate(depth);
        self.update_cutoff();
    }

    fn constant(&self) -> Rational {
        self.postsolve_stack.last().map_or(Rational::ZERO, |(_, constant)| constant.clone())
    }

    /// What `cutoff` is rounded up from.
    pub(super) fn exact_cutoff(&self) -> Option<Rational> {
        let (best, _) = self.best.as_ref()?;
        let mut better = best.clone();
        for (postsolve, _) in &self.postsolve_stack {
            if let Some(grid) = &postsolve.grid {
                better = better.min(grid.below(best));
            }
        }
        Some(better - self.constant())
    }

    fn update_cutoff(&mut self) {
        if let (Some(cutoff), Some((best, _))) = (self.exact_cutoff(), &self.best) {
            (self.cutoff, self.best_cost) = (above(&cutoff), (best - self.constant()).to_f64());
        }
    }

    /// The least objective that an optimum can have, given a lower bound on its cost.
    fn attainable(&self, cost: &Rational) -> Rational {
        let mut objective = cost + self.constant();
        for (postsolve, _) in &self.postsolve_stack {
            if let Some(grid) = &postsolve.grid {
                objective = grid.at_or_above(&objective);
            }
        }
        objective
    }

    /// Whether solutions that cost at least this much can be passed over.
    pub(super) fn is_as_good_as(&self, cost: &Rational) -> bool {
        self.best.as_ref().is_some_and(|(best, _)| *best <= self.attainable(cost))
    }

    /// Whether a solution of about this cost would be worth the work of checking it.
    pub(super) fn seems_beaten_by(&self, cost: f64) -> bool {
        let noise = 1e-9 * (1.0 + cost.abs());
        cost <= self.cutoff + noise && cost < self.best_cost - noise
    }

    /// Notes that every better solution costs at least this much.
    pub(super) fn raise_bound(&mut self, cost: &Rational) {
        self.bound = self.bound.take().max(Some(self.attainable(cost)));
    }

    /// Under an audit, checks the bound, and the best of a search that has finished, by enumeration.
    pub(super) fn audit(&self, is_finished: bool) {
        if AUDIT
            && self.completion.is_none()
            && let Some(known) = best_solutions(self.original)
        {
            let optimum = known.first().map(|(objective, _)| objective);
            let best = self.best.as_ref().map(|(objective, _)| objective);
            assert!(
                best == optimum || !is_finished,
                "the search has missed the optimum {optimum:?}"
            );
            assert!(
                best == optimum || self.bound.as_ref() <= optimum,
                "the bound is above the optimum {optimum:?}"
            );
        }
    }

    /// Whether the bound shows the best to be optimal.
    pub(super) fn is_proven(&self) -> bool {
        matches!((&self.best, &self.bound), (Some((best, _)), Some(bound)) if best <= bound)
    }

    /// Whether the bound is below the best by at most this share of it.
    pub(super) fn is_within(&self, gap: &Rational) -> bool {
        matches!((&self.best, &self.bound), (Some((best, _)), Some(bound))
            if bound < best && best - bound <= best.abs() * gap)
    }

    /// Shows the user what the search could still reach.
    pub(super) fn show_estimate(&self, cost: f64, budget: &mut Budget) {
        if let Some((_, constant)) = self.postsolve_stack.last().filter(|_| self.is_shown) {
            let sign = -f64::from(self.original.sense.better() as i8);
            budget.progress.bound = Some(sign * (cost + constant.to_f64()));
        }
    }

    /// The best solution, roughly, in the columns of the program being searched.
    pub(super) fn target(&self) -> Option<Vec<f64>> {
        let mut target = Vec::with_capacity(self.original.columns.len());
        for value in self.values()? {
            target.push(value.to_f64());
        }
        for (postsolve, _) in &self.postsolve_stack {
            target = postsolve.project(target);
        }
        Some(target)
    }

    /// The start's basis, carried to the program that the first presolve has left.
    pub(super) fn first_basis_in(
        &self,
        reduced: &Program,
        budget: &Budget,
    ) -> Result<Option<Basis>, Limit> {
        let (Some(first), [(postsolve, _)]) = (&self.first_basis, &self.postsolve_stack[..]) else {
            return Ok(None);
        };
        let mut basis = self.best.as_ref().map_or(first, |(_, best)| &best.basis).clone();
        // An integer was held at its value, so it has to rest at the bound that is nearest to that.
        for (index, value) in self.values().unwrap_or(&[]).iter().enumerate() {
            let column = &self.original.columns[index];
            if column.integer && !basis.is_basic(index) {
                let is_at_upper = column.bounds.upper.as_ref() == Some(value);
                basis.status[index] = if is_at_upper { Status::AtUpper } else { Status::AtLower };
            }
        }
        let mut basis = postsolve.kept_statuses(&basis);
        make_regular(reduced, &mut basis, budget)?;
        Ok(basis.fitted(reduced))
    }

    /// The best solution in the original's columns.
    pub(super) fn values(&self) -> Option<&[Rational]> {
        self.best.as_ref()?.1.point()
    }

    pub(super) fn offer_rounded(
        &mut self,
        values: &[f64],
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let mut rounded = Vec::with_capacity(values.len());
        for value in values {
            if !value.is_finite() {
                return Ok(());
            }
            rounded.push(Rational::from_binary(value.round()));
        }
        self.offer(rounded, budget)
    }

    /// Tries values for the decisions of the program being searched.
    pub(super) fn offer(
        &mut self,
        mut values: Vec<Rational>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        for (postsolve, _) in self.postsolve_stack.iter().rev() {
            values = postsolve.restore(&values);
        }
        self.offer_original(values, budget)
    }

    /// Tries the optimum of a relaxation, whose decisions are whole. Tells whether the best is now
    /// as good, as it must be before anything is passed over on the strength of that point.
    pub(super) fn offer_optimum(
        &mut self,
        values: Vec<Rational>,
        cost: &Rational,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        self.offer(values, budget)?;
        let is_as_good = self.is_as_good_as(cost);
        // Only a fault of presolve could part the two. A search is right without this, if slower.
        let is_exact = self.original.coefficient_tolerance.is_zero() && self.completion.is_none();
        assert!(
            !AUDIT || is_as_good || self.postsolve_stack.is_empty() || !is_exact,
            "presolve has let in a point that is no solution"
        );
        Ok(is_as_good)
    }

    /// Tries values for the original's integer columns.
    pub(super) fn offer_original(
        &mut self,
        values: Vec<Rational>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let completed = self.complete(values, budget)?;
        self.take_if_better(completed, budget)
    }

    /// Takes a completed point if it beats the best.
    pub(super) fn take_if_better(
        &mut self,
        completed: Option<Completed>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let Some((outcome, margin)) = completed else { return Ok(()) };
        let values = outcome.point().expect("what is completed is a solution");
        let written = self.original.cost_of(values) + &self.original.constant;
        let objective = self.original.sense.minimizing(&written) - margin;
        if self.best.as_ref().is_none_or(|(best, _)| objective < *best) {
            if self.is_shown {
                budget.note_solution(written.to_f64());
            }
            let heard =
                self.on_solution.map_or(Ok(()), |on_solution| on_solution(&outcome, budget));
            self.best = Some((objective, outcome));
            self.improvements += 1;
            self.update_cutoff();
            heard?;
        }
        Ok(())
    }

    /// Finds the best continuous values for the integer ones, with the duals that prove them best.
    pub(super) fn complete(
        &mut self,
        values: Vec<Rational>,
        budget: &mut Budget,
    ) -> Result<Option<Completed>, Limit> {
        let (original, size) = (self.original, size_of(self.original));
        let is_pure = original.columns.iter().all(|column| column.integer);
        self.work += size * if is_pure { CHECK_WORK } else { COMPLETION_WORK };
        let start = self.best.as_ref().map(|(_, best)| &best.basis).or(self.first_basis.as_ref());
        let outcome = if is_pure {
            let duals = vec![Rational::ZERO; original.rows.len()];
            Some(Outcome {
                certificate: Certificate::IntegerPoint { values, duals },
                basis: Basis::of_rows(original),
            })
        } else if let Some(completion) = self.completion {
            let is_allowed = |(column, value): (&Column, &Rational)| {
                !column.integer || value.is_integer() && column.bounds.room(value) >= 0
            };
            return if original.columns.iter().zip(&values).all(is_allowed) {
                completion(&values, start, budget)
            } else {
                Ok(None)
            };
        } else {
            let held = original.with_integers_of(&values);
            (self.solver)(&held, start.and_then(|start| start.fitted(&held)), budget)?
                .into_integer_point()
        };
        let is_solution =
            |outcome: &Outcome| check::certificate(original, &outcome.certificate).is_ok();
        Ok(outcome.filter(is_solution).map(|outcome| (outcome, Rational::ZERO)))
    }
}
