//! From a model to its proof: an ordinary solve, and then a second search that writes down why.

use std::borrow::Cow;
use std::sync::{Arc, Mutex};

use super::proof::Proof;
use super::subject::{check_provable, proof_subject};
use crate::audit::AUDIT;
use crate::certificate::Certificate;
use crate::engine::integer::proving::{self, Proven};
use crate::engine::{Budget, Limit, Outcome, Progress, Solvers, Start};
use crate::lower::LowerError;
use crate::model::{InvalidModel, Model, Program};
use crate::number::Rational;
use crate::optimize::Subject;
use crate::results::{Error, LimitReached, Solution};
use crate::solve::{Options, SEARCH};
use crate::vipr;

impl Model {
    /// Solves the model, and proves its optimum or that it has no solution, in a form that an
    /// independent program can check.
    ///
    /// An integer model takes a second search, which may be far longer than the solve. The proof
    /// states functions and logic as they are lowered, and a model with a tolerance as it is widened.
    /// Of ranked objectives it is about the first, with the total miss of any soft constraints held.
    ///
    /// # Errors
    ///
    /// If the model is unbounded or invalid, its verdict rests on coefficients that a tolerance
    /// forgives, or the proof grows too large. An infeasible model is no error.
    pub fn prove(&self) -> Result<Proof, Error> {
        self.prove_with(&Options::new())
    }

    /// As [`Self::prove`], within the limits of `options`, which the solve and the proof share.
    ///
    /// # Errors
    ///
    /// As [`Self::prove`], or if a limit is reached. [`LimitReached::best`] then has the best
    /// solution found, which [`is_optimal`](Solution::is_optimal) if only the proof was unfinished.
    pub fn prove_with(&self, options: &Options) -> Result<Proof, Error> {
        solve_and_prove(self, options).map(|(_, proof)| proof)
    }
}

/// As [`Model::prove_with`], with the solution or the `Infeasible` that the proof confirms.
pub fn solve_and_prove(
    model: &Model,
    options: &Options,
) -> Result<(Result<Solution, Error>, Proof), Error> {
    let (solvers, mut budget) = (options.solvers(SEARCH)?, Budget::new(&options.controls));
    let verdict = solve_counting(model, options, &mut budget);
    let (subject, outcome) = match &verdict {
        Ok(solution) => (&solution.found.subject, &solution.found.outcome),
        Err(Error::Infeasible(infeasible)) => (&infeasible.subject, &*infeasible.outcome),
        Err(error) => return Err(error.clone()),
    };
    check_provable(subject)?;
    let made = make_proof(model, subject, outcome, Solvers { gap: None, ..solvers }, &mut budget);
    budget.report_end();
    match made {
        Ok((proof, None)) => Ok((verdict, proof)),
        Ok((proof, Some(better))) => {
            Ok((Ok(Solution::new(subject.clone(), better, true, model.stamp)), proof))
        }
        Err(Unproven::Stopped(limit)) => {
            let best = verdict.ok();
            let stage_bound = best.as_ref().map(Solution::objective);
            let starts_with_miss = model.content.has_soft();
            let stage = usize::from(starts_with_miss && best.is_some());
            Err(Error::LimitReached(LimitReached {
                limit,
                best,
                stage,
                stage_bound,
                starts_with_miss,
            }))
        }
        Err(Unproven::Forgiven) => Err(Error::InvalidModel(InvalidModel::new(
            "its verdict rests on rounded coefficients that its tolerance forgives, which a VIPR proof \
             cannot state; give those coefficients exactly, or use the certificate",
        ))),
    }
}

/// Solves, and enters in `budget` the pivots and nodes that this took.
fn solve_counting(
    model: &Model,
    options: &Options,
    budget: &mut Budget,
) -> Result<Solution, Error> {
    let controls = &options.controls;
    if controls.observer.is_none()
        && controls.pivot_limit.is_none()
        && controls.node_limit.is_none()
    {
        return model.solve_with(options);
    }
    let totals = Arc::new(Mutex::new(Progress::default()));
    let (noted, observer) = (Arc::clone(&totals), controls.observer.clone());
    let verdict = model.solve_with(&options.clone().on_progress(move |progress| {
        noted.lock().expect("copying never panics").clone_from(progress);
        observer.iter().for_each(|observer| observer(progress));
    }));
    budget.progress = totals.lock().expect("copying never panics").clone();
    verdict
}

enum Unproven {
    Stopped(Limit),
    Forgiven,
}

impl From<Limit> for Unproven {
    fn from(limit: Limit) -> Self {
        Self::Stopped(limit)
    }
}

/// Also gives the true optimum, should the solve have missed it.
fn make_proof(
    model: &Model,
    subject: &Subject,
    outcome: &Outcome,
    solvers: Solvers,
    budget: &mut Budget,
) -> Result<(Proof, Option<Outcome>), Unproven> {
    // Under a tolerance, the solve holds the total miss where its own point has it.
    let subject = &match subject.content.has_soft() && !subject.content.tolerance.is_zero() {
        false => subject.clone(),
        true => proof_subject(model, budget).map_err(|error| match error {
            LowerError::Stopped(limit) => limit,
            LowerError::Invalid(_) => unreachable!("the solve has lowered the same model"),
        })?,
    };
    let (mut program, mut outcome) = (Cow::Borrowed(subject.widened()), Cow::Borrowed(outcome));
    // Under a tolerance, the answer has been moved back from the widened optimum.
    if !subject.content.tolerance.is_zero() {
        outcome = Cow::Owned(solve_again(&program, &outcome, solvers, budget)?);
    }
    if !program.coefficient_tolerance.is_zero() {
        let tolerance = std::mem::take(&mut program.to_mut().coefficient_tolerance);
        let exact = solve_again(&program, &outcome, solvers, budget)?;
        if !agree(&program, &outcome, &exact, &tolerance) {
            return Err(Unproven::Forgiven);
        }
        outcome = Cow::Owned(exact);
    }
    let Proven { derivations, better } = proving::prove(&program, &outcome, solvers, budget)?;
    let point = better.as_ref().unwrap_or(&outcome).point();
    let text =
        vipr::write(&program, &model.labels(&program), point, derivations, &|| budget.poll())?;
    let proof =
        Proof { text, objective: point.map(|point| program.cost_of(point) + &program.constant) };
    if AUDIT {
        assert!(better.is_none(), "the solve has missed the optimum");
        model.verify_proof(&proof).expect("every proof that is made holds");
    }
    Ok((proof, better))
}

fn solve_again(
    program: &Program,
    near: &Outcome,
    solvers: Solvers,
    budget: &mut Budget,
) -> Result<Outcome, Limit> {
    let assignments =
        near.point().iter().map(|point| point.iter().cloned().map(Some).collect()).collect();
    let start = Start { basis: near.basis.fitted(program), assignments };
    solvers.solve(program, &start, budget).map_err(|stopped| stopped.limit)
}

/// Whether the verdict on the exact coefficients is the one that forgives them, but for what changing
/// each cost by its tolerance would do to the objective.
fn agree(program: &Program, forgiven: &Outcome, exact: &Outcome, tolerance: &Rational) -> bool {
    let unbounded =
        |outcome: &Outcome| matches!(outcome.certificate, Certificate::Unbounded { .. });
    match (forgiven.point(), exact.point()) {
        (Some(forgiven), Some(exact)) => {
            let terms = program
                .columns
                .iter()
                .zip(forgiven)
                .map(|(column, value)| (&column.cost * value).abs());
            let size = terms.sum::<Rational>().max(Rational::ONE);
            (program.cost_of(forgiven) - program.cost_of(exact)).abs() <= size * tolerance
        }
        (None, None) => !unbounded(exact),
        _ => false,
    }
}
