//! Linear programs whose coefficients are rounded, so that rows which were meant to be dependent
//! differ in their last digits. An exact simplex would pivot on that difference, and find a point at
//! 1e16 or a ray that gains only rounding.
//!
//! Here the float simplex passes over entries and reduced costs that are small enough to be noise.
//! Its guess is then proven as usual, but that the certificate may leave residuals: see
//! `certificate::residual`. The point of a solution or of a ray is always exactly feasible. If a
//! small entry was real after all, no proof is found, and the caller solves the program exactly.

mod polish;
mod witness;

use std::mem::replace;

use super::exact::{Vertex, solve_small_basis};
use super::float::{Guess, Simplex, Tableau};
use super::refinement::magnify_errors;
use super::{Basis, Budget, Limit, Outcome};
use crate::audit::AUDIT;
use crate::certificate::{Certificate, check};
use crate::model::Program;
use crate::number::{Rational, ScaledVector};
use polish::{Kind, with_polish};
pub(crate) use witness::least_contradiction;

/// A few pivots magnify rounding about as much as the first of these, so entries below so many
/// tolerances count as noise. The others are tried if that leads nowhere, as an ill-conditioned
/// basis magnifies it more. Entries above `MOST_NOISE` never count.
const NOISE_IN_TOLERANCES: [f64; 3] = [30.0, 300.0, 5000.0];
const MOST_NOISE: f64 = 1e-2;
/// A bound up to this size shows how large the values are meant to be.
const LARGEST_MEANT_BOUND: f64 = 1e9;
/// Guesses to try before giving up.
const ATTEMPTS: usize = 6;

/// An outcome, or else the basis at which the guesses ended. No bounds may be crossed.
pub(crate) fn solve(
    program: &Program,
    start: Option<Basis>,
    budget: &mut Budget,
) -> Result<Result<Outcome, Basis>, Limit> {
    // A start may be a basis that only rounding keeps from being singular, so it is only used once.
    let retries = &NOISE_IN_TOLERANCES[usize::from(start.is_none())..];
    let mut solved =
        guess_and_prove(program, start, noise(program, NOISE_IN_TOLERANCES[0]), budget)?;
    let is_sound = |solved: &Result<Outcome, Basis>| {
        solved.as_ref().is_ok_and(|outcome| {
            !is_far_out(program, &outcome.certificate)
                && !gains_little(program, &outcome.certificate)
        })
    };
    for &tolerances in retries {
        if is_sound(&solved) {
            break;
        }
        let again = guess_and_prove(program, None, noise(program, tolerances), budget)?;
        if is_sound(&again) || solved.is_err() && again.is_ok() {
            solved = again;
        }
    }
    if AUDIT && let Ok(Outcome { certificate, .. }) = &solved {
        let verdict = check::certificate(program, certificate);
        assert!(
            matches!(verdict, Ok(()) | Err(check::Violation::Fractional(_))),
            "floats have misjudged a residual: {verdict:?}"
        );
    }
    Ok(solved)
}

/// Whether a certificate's point is so large that the noise in some term exceeds every side.
fn is_far_out(program: &Program, certificate: &Certificate) -> bool {
    let (Certificate::Optimal { values: point, .. } | Certificate::Unbounded { point, .. }) =
        certificate
    else {
        return false;
    };
    let (mut largest_term, mut largest_side) = (0.0_f64, 1.0_f64);
    for term in &program.terms {
        largest_term =
            largest_term.max((term.coefficient.roughly() * point[term.column].roughly()).abs());
    }
    for variable in 0..program.variable_count() {
        let bounds = program.bounds(variable);
        for side in [&bounds.lower, &bounds.upper].into_iter().flatten() {
            if variable >= program.columns.len() || side.roughly().abs() <= LARGEST_MEANT_BOUND {
                largest_side = largest_side.max(side.roughly().abs());
            }
        }
    }
    noise(program, NOISE_IN_TOLERANCES[0]) * largest_term > largest_side
}

/// Whether a certificate's ray gains so little that it may be magnified rounding.
fn gains_little(program: &Program, certificate: &Certificate) -> bool {
    let Certificate::Unbounded { ray, .. } = certificate else { return false };
    let (mut gain, mut size) = (0.0_f64, 0.0);
    for (column, rate) in program.columns.iter().zip(ray) {
        let term = column.cost.roughly() * rate.roughly();
        (gain, size) = (gain + term, size + term.abs());
    }
    gain.abs() < noise(program, NOISE_IN_TOLERANCES[2]) * size
}

fn noise(program: &Program, tolerances: f64) -> f64 {
    MOST_NOISE.min(tolerances * program.coefficient_tolerance.to_f64())
}

fn guess_and_prove(
    program: &Program,
    start: Option<Basis>,
    noise: f64,
    budget: &mut Budget,
) -> Result<Result<Outcome, Basis>, Limit> {
    let (mut simplex, mut guess, mut rough) = (None, Guess::Undecided, Vec::new());
    let is_near = start.is_some() || Tableau::suits(program);
    let mut basis = match start {
        Some(start) => start,
        None if !is_near => Basis::of_rows(program),
        None => {
            let mut tableau = Tableau::new(program);
            tableau.noise = noise;
            guess = tableau.guess(budget)?;
            rough = tableau.witness(guess);
            tableau.basis(program)
        }
    };
    // With residuals allowed, the floats themselves mostly are a proof.
    if let Guess::Infeasible { .. } = guess
        && let Some(multipliers) = witness::whole_multiple(&rough)
        && least_contradiction(program, &multipliers).is_some()
    {
        return Ok(Ok(Outcome { certificate: Certificate::Infeasible { multipliers }, basis }));
    }
    if guess == Guess::Optimal
        && let Some((point, duals)) = solve_small_basis(program, &basis)
        && let Ok(places) = check::places(program, &point)
    {
        let duals = duals.reduced(budget)?;
        if witness::are_optimal(program, &places, &duals) {
            let certificate = Certificate::Optimal { values: point.reduced(budget)?, duals };
            return Ok(Ok(Outcome { certificate, basis }));
        }
    }
    for _ in 0..ATTEMPTS {
        let mut errors = None;
        if guess != Guess::Undecided {
            let vertex = Vertex::repaired(program, basis, budget)?;
            match prove(program, &vertex, guess, &std::mem::take(&mut rough), budget)? {
                Ok(certificate) => return Ok(Ok(Outcome { certificate, basis: vertex.basis })),
                Err(point_and_duals) => errors = Some(point_and_duals),
            }
            basis = vertex.basis;
        }
        let simplex = match &mut simplex {
            Some(simplex) => simplex,
            None => simplex.insert(Simplex::new(program, basis.clone(), budget)?),
        };
        if let Some((point, duals)) = &errors {
            magnify_errors(program, &basis, point, duals, simplex, budget)?;
            simplex.set_basis(&basis, budget)?;
        }
        simplex.noise = noise;
        let failed = replace(&mut guess, simplex.optimize(is_near || errors.is_some(), budget)?);
        let is_stuck = replace(&mut basis, simplex.basis.clone()) == basis && guess == failed;
        if is_stuck || guess == Guess::Undecided {
            break;
        }
    }
    basis.fit_bounds(program);
    Ok(Err(basis))
}

/// The certificate for a guess, or else the vertex's point and duals. `rough` is a ray in floats, or empty.
fn prove(
    program: &Program,
    vertex: &Vertex,
    guess: Guess,
    rough: &[f64],
    budget: &mut Budget,
) -> Result<Result<Certificate, (ScaledVector, ScaledVector)>, Limit> {
    if let Guess::Infeasible { variable, side, .. } = guess {
        let exact = vertex.multipliers(&[(variable, side)], budget)?.reduced(budget)?;
        let refutes = |multipliers: &[Rational]| witness::refutes(program, multipliers);
        if let Some(multipliers) = with_polish(program, Kind::Farkas, exact, &refutes, budget)? {
            return Ok(Ok(Certificate::Infeasible { multipliers }));
        }
    }
    let point = vertex.point(budget)?;
    let places = check::places(program, &point).ok();
    if let Guess::Unbounded { variable, direction } = guess
        && places.is_some()
        && !vertex.basis.is_basic(variable)
    {
        let is_ray = |ray: &[Rational]| witness::is_improving_ray(program, ray);
        let mut ray = witness::whole_multiple(rough).filter(|ray| is_ray(ray));
        if ray.is_none() {
            let exact = vertex.edge(variable, direction, budget)?.reduced(budget)?;
            ray = with_polish(program, Kind::Ray, exact, &is_ray, budget)?;
        }
        if let Some(ray) = ray {
            return Ok(Ok(Certificate::Unbounded { point: point.reduced(budget)?, ray }));
        }
    }
    let duals = vertex.duals(budget)?;
    if let Some(places) = &places {
        let are_optimal = |duals: &[Rational]| witness::are_optimal(program, places, duals);
        if let Some(duals) =
            with_polish(program, Kind::Duals, duals.clone().reduced(budget)?, &are_optimal, budget)?
        {
            return Ok(Ok(Certificate::Optimal { values: point.reduced(budget)?, duals }));
        }
    }
    Ok(Err((point, duals)))
}
