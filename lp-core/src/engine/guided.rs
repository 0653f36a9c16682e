//! Float first, then proof: guess a basis, solve it exactly, check it, and mend it if it is wrong.

use std::mem::replace;

use super::auxiliary::{self, Elastic};
use super::exact::{Vertex, solve_small_basis};
use super::exact_pivots::pivot_exactly;
use super::float::{Guess, Simplex, Tableau, presolved_basis};
use super::refinement::magnify_errors;
use super::tableau::Pricing;
use super::{Basis, Budget, Limit, Outcome};
use crate::certificate::{Certificate, check};
use crate::model::Program;
use crate::number::{Rational, ScaledVector};

/// Guesses to try before exact pivots take over.
const ATTEMPTS: usize = 12;
/// Presolve takes about as long as ten pivots, so with fewer rows it seldom pays.
const LEAST_PRESOLVED_ROWS: usize = 48;

/// Where floating point got stuck.
struct Stuck {
    basis: Basis,
    guess: Guess,
    /// The float engine's scale of each row.
    row_scales: Vec<f64>,
}

/// `is_near` says that the start is nearly optimal. One that is not may be passed over.
pub(super) fn solve(
    program: &Program,
    start: Basis,
    is_near: bool,
    budget: &mut Budget,
) -> Result<Outcome, Limit> {
    let attempt = if !is_near && Tableau::suits(program) {
        guess_densely_and_prove(program, budget)?
    } else if !is_near && program.rows.len() >= LEAST_PRESOLVED_ROWS {
        match guess_after_presolve_and_prove(program, budget)? {
            // Where floats are barely enough, another path may get through, at far less than exact pivots cost.
            Err(_) => guess_and_prove(program, start, false, budget)?,
            proven => proven,
        }
    } else {
        guess_and_prove(program, start, is_near, budget)?
    };
    let Stuck { basis, guess, row_scales } = match attempt {
        Ok(outcome) => return Ok(outcome),
        Err(stuck) => stuck,
    };
    match guess {
        Guess::Infeasible { .. } | Guess::Unbounded { .. } => {
            settle_by_auxiliaries(program, basis, &row_scales, budget)
        }
        Guess::Optimal | Guess::Undecided => {
            pivot_exactly(program, Some(basis), Pricing::Greedy, budget)
        }
    }
}

fn settle_by_auxiliaries(
    program: &Program,
    basis: Basis,
    row_scales: &[f64],
    budget: &mut Budget,
) -> Result<Outcome, Limit> {
    let elastic = Elastic::new(program, row_scales);
    let start = basis
        .carried_over(program, &elastic.program)
        .unwrap_or_else(|| Basis::of_rows(&elastic.program));
    let (mut point, multipliers, reached) = optimum(&elastic.program, start, false, budget)?;
    let basis = elastic.original_basis(reached);
    if check::infeasible(program, &ScaledVector::new(&multipliers).numerators).is_ok() {
        return Ok(Outcome { certificate: Certificate::Infeasible { multipliers }, basis });
    }
    let directions = auxiliary::directions(program);
    let (ray, ..) = optimum(&directions, Basis::of_rows(&directions), false, budget)?;
    if !program.cost_of(&ray).is_zero() {
        point.truncate(program.columns.len());
        return Ok(Outcome { certificate: Certificate::Unbounded { point, ray }, basis });
    }
    let (values, duals, basis) = optimum(program, basis, true, budget)?;
    Ok(Outcome { certificate: Certificate::Optimal { values, duals }, basis })
}

/// The values, duals and basis of a program that is known to have an optimum.
fn optimum(
    program: &Program,
    start: Basis,
    is_near: bool,
    budget: &mut Budget,
) -> Result<(Vec<Rational>, Vec<Rational>, Basis), Limit> {
    let outcome = match guess_and_prove(program, start, is_near, budget)? {
        Ok(outcome) => outcome,
        Err(stuck) => pivot_exactly(program, Some(stuck.basis), Pricing::Greedy, budget)?,
    };
    match outcome.certificate {
        Certificate::Optimal { values, duals } => Ok((values, duals, outcome.basis)),
        _ => unreachable!("the program is feasible and bounded"),
    }
}

fn guess_and_prove(
    program: &Program,
    start: Basis,
    is_near: bool,
    budget: &mut Budget,
) -> Result<Result<Outcome, Stuck>, Limit> {
    let mut simplex = Simplex::new(program, start, budget)?;
    let guess = simplex.optimize(is_near, budget)?;
    prove(program, simplex, guess, budget)
}

/// The dense tableau only finds optima. Whatever else it meets, the sparse simplex takes over.
fn guess_densely_and_prove(
    program: &Program,
    budget: &mut Budget,
) -> Result<Result<Outcome, Stuck>, Limit> {
    let mut tableau = Tableau::new(program);
    if !tableau.optimize(budget)? {
        return guess_and_prove(program, tableau.basis(program), false, budget);
    }
    let basis = tableau.basis(program);
    if let Some((point, duals)) = solve_small_basis(program, &basis)
        && let Ok(certificate) = confirm_optimum(program, point, duals, budget)?
    {
        return Ok(Ok(Outcome { certificate, basis }));
    }
    prove_optimum(program, basis, budget)
}

/// Any verdict but an optimum is found again on the whole program, where its proof is read.
fn guess_after_presolve_and_prove(
    program: &Program,
    budget: &mut Budget,
) -> Result<Result<Outcome, Stuck>, Limit> {
    match presolved_basis(program, budget)? {
        (basis, true) => prove_optimum(program, basis, budget),
        (basis, false) => guess_and_prove(program, basis, true, budget),
    }
}

/// For a basis that seems optimal. The sparse simplex is only set up if it has to be mended.
fn prove_optimum(
    program: &Program,
    basis: Basis,
    budget: &mut Budget,
) -> Result<Result<Outcome, Stuck>, Limit> {
    let vertex = Vertex::repaired(program, basis, budget)?;
    let (point, duals) = match confirm(program, &vertex, Guess::Optimal, budget)? {
        Ok(certificate) => return Ok(Ok(Outcome { certificate, basis: vertex.basis })),
        Err(solution) => solution,
    };
    let mut simplex = Simplex::new(program, vertex.basis.clone(), budget)?;
    magnify_errors(program, &vertex.basis, &point, &duals, &mut simplex, budget)?;
    let guess = simplex.optimize(true, budget)?;
    prove(program, simplex, guess, budget)
}

fn prove(
    program: &Program,
    mut simplex: Simplex,
    mut guess: Guess,
    budget: &mut Budget,
) -> Result<Result<Outcome, Stuck>, Limit> {
    for _ in 0..ATTEMPTS {
        let vertex = Vertex::repaired(program, simplex.basis.clone(), budget)?;
        let (point, duals) = match confirm(program, &vertex, guess, budget)? {
            Ok(certificate) => return Ok(Ok(Outcome { certificate, basis: vertex.basis })),
            Err(solution) => solution,
        };
        magnify_errors(program, &vertex.basis, &point, &duals, &mut simplex, budget)?;
        simplex.set_basis(&vertex.basis, budget)?;
        let failed = replace(&mut guess, simplex.optimize(true, budget)?);
        if simplex.basis == vertex.basis && guess == failed {
            break;
        }
    }
    simplex.basis.fit_bounds(program);
    Ok(Err(Stuck {
        basis: simplex.basis,
        guess,
        row_scales: simplex.matrix.scale[program.columns.len()..].to_vec(),
    }))
}

/// The certificate that the checker accepts for a guess, or else the vertex's point and duals.
fn confirm(
    program: &Program,
    vertex: &Vertex,
    guess: Guess,
    budget: &Budget,
) -> Result<Result<Certificate, (ScaledVector, ScaledVector)>, Limit> {
    if let Guess::Infeasible { variable, side, .. } = guess {
        let multipliers = vertex.multipliers(&[(variable, side)], budget)?;
        if check::infeasible(program, &multipliers.numerators).is_ok() {
            return Ok(Ok(Certificate::Infeasible { multipliers: multipliers.reduced(budget)? }));
        }
    }
    let point = vertex.point(budget)?;
    if let Guess::Unbounded { variable, direction } = guess
        && !vertex.basis.is_basic(variable)
    {
        let ray = vertex.edge(variable, direction, budget)?;
        if check::unbounded(program, &point, &ray.numerators).is_ok() {
            return Ok(Ok(Certificate::Unbounded {
                point: point.reduced(budget)?,
                ray: ray.reduced(budget)?,
            }));
        }
    }
    confirm_optimum(program, point, vertex.duals(budget)?, budget)
}

fn confirm_optimum(
    program: &Program,
    point: ScaledVector,
    duals: ScaledVector,
    budget: &Budget,
) -> Result<Result<Certificate, (ScaledVector, ScaledVector)>, Limit> {
    Ok(match check::optimal(program, &point, &duals, false) {
        Ok(()) => Ok(Certificate::Optimal {
            values: point.reduced(budget)?,
            duals: duals.reduced(budget)?,
        }),
        Err(_) => Err((point, duals)),
    })
}

#[cfg(test)]
mod tests {
    use std::cmp::Ordering;

    use super::*;
    use crate::engine::random::Random;
    use crate::engine::{Controls, exact, solve_by_bland};
    use crate::model::{Bounds, Column, Relation, Term};

    /// Small entries, so that many bases are singular.
    fn program_and_any_basis(seed: u64) -> (Program, Basis) {
        let mut random = Random::new(seed);
        let mut below = |count: u64| (random.word() % count) as i64;
        let (columns, rows, mut program) =
            (1 + below(7) as usize, below(7) as usize, Program::default());
        for variable in 0..columns + rows {
            let lower = below(5) - 3;
            let bounds = Bounds {
                lower: (below(4) > 0).then(|| lower.into()),
                upper: (below(2) > 0).then(|| (lower + below(5)).into()),
            };
            if variable < columns {
                program.columns.push(Column {
                    bounds,
                    cost: (below(5) - 2).into(),
                    ..Column::default()
                });
            } else {
                program.terms.extend(
                    (0..columns).map(|column| Term { column, coefficient: (below(3) - 1).into() }),
                );
                program.finish_row(Relation::Between, bounds, 0);
            }
        }
        let mut basis = Basis::of_rows(&program);
        (0..columns + rows)
            .for_each(|variable| basis.status.swap(variable, below(variable as u64 + 1) as usize));
        basis.fit_bounds(&program);
        (program, basis)
    }

    fn verdict(
        program: &Program,
        outcome: Outcome,
    ) -> (std::mem::Discriminant<Certificate>, Option<Rational>) {
        assert_eq!(check::certificate(program, &outcome.certificate), Ok(()));
        let objective = if let Certificate::Optimal { values, .. } = &outcome.certificate {
            Some(program.cost_of(values))
        } else {
            None
        };
        (std::mem::discriminant(&outcome.certificate), objective)
    }

    #[test]
    fn the_dense_tableau_finds_every_optimum_by_itself() -> Result<(), Limit> {
        let controls = Controls::default();
        let (budget, mut optima) = (&mut Budget::new(&controls), 0);
        for (program, _) in (0..1500).map(program_and_any_basis) {
            let exact = solve_by_bland(&program, None, budget)?.certificate;
            let mut tableau = Tableau::new(&program);
            let has_optimum = matches!(exact, Certificate::Optimal { .. });
            assert_eq!(tableau.optimize(budget)?, has_optimum);
            if has_optimum {
                let vertex = Vertex::regular(&program, tableau.basis(&program));
                assert!(confirm(&program, &vertex, Guess::Optimal, budget)?.is_ok());
                optima += 1;
            }
        }
        assert!(optima > 200);
        Ok(())
    }

    #[test]
    fn presolve_leaves_every_verdict_as_it_is() -> Result<(), Limit> {
        let controls = Controls::default();
        let budget = &mut Budget::new(&controls);
        for (program, _) in (0..1500).map(program_and_any_basis) {
            let outcome = guess_after_presolve_and_prove(&program, budget)?.ok();
            assert_eq!(
                verdict(&program, outcome.expect("floats suffice for these numbers")),
                verdict(&program, solve_by_bland(&program, None, budget)?)
            );
        }
        Ok(())
    }

    #[test]
    fn every_engine_recovers_from_a_wrong_or_singular_basis() -> Result<(), Limit> {
        let controls = Controls::default();
        let (budget, mut singular) = (&mut Budget::new(&controls), 0);
        for (program, basis) in (0..600).map(program_and_any_basis) {
            let expected = verdict(&program, solve_by_bland(&program, None, budget)?);
            singular +=
                usize::from(Vertex::repaired(&program, basis.clone(), budget)?.basis != basis);
            assert_eq!(
                verdict(&program, solve_by_bland(&program, Some(basis.clone()), budget)?),
                expected
            );
            assert_eq!(
                verdict(&program, exact::pivot_by_bland(&program, basis.clone(), budget)?),
                expected
            );
            let settled = settle_by_auxiliaries(
                &program,
                basis.clone(),
                &vec![0.5; program.rows.len()],
                budget,
            )?;
            assert_eq!(verdict(&program, settled), expected);
            for guess in [
                Guess::Optimal,
                Guess::Undecided,
                Guess::Unbounded { variable: 0, direction: Ordering::Less },
            ] {
                let simplex = Simplex::new(&program, basis.clone(), budget)?;
                let mended = prove(&program, simplex, guess, budget)?
                    .ok()
                    .expect("floats suffice for these numbers");
                assert_eq!(verdict(&program, mended), expected);
            }
        }
        assert!(singular > 100);
        Ok(())
    }
}
