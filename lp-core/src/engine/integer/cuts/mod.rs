//! Cutting planes at the root: further rows that every integer point satisfies, derived exactly.

mod rounding;
mod separation;

use crate::engine::float::{Guess, Simplex};
use crate::engine::{Basis, Budget, Limit, Status};
use crate::model::{Bounds, Program, Relation, Term};
use crate::number::Rational;
use crate::order::sorted_by_key;
use rounding::{Collector, Inequality, Target};
use separation::Separator;

const MOST_ROUNDS: usize = 30;
const MOST_CUTS_A_ROUND: usize = 60;

/// A program with cuts, a basis for it, and the objective that its relaxation seems to have.
pub(super) struct Strengthened {
    pub(super) program: Program,
    pub(super) basis: Basis,
    pub(super) estimate: f64,
}

/// Adds cuts round after round, from an optimal basis, while they raise the objective.
pub(super) fn strengthen(
    root: &Program,
    basis: Basis,
    budget: &mut Budget,
) -> Result<Strengthened, Limit> {
    let mut best = Strengthened { program: root.clone(), basis, estimate: f64::NEG_INFINITY };
    let (mut program, mut basis) = (root.clone(), best.basis.clone());
    let (mut cuts, mut estimates): (Vec<Inequality<Rational>>, Vec<f64>) = (Vec::new(), Vec::new());
    for round in 0..MOST_ROUNDS {
        let mut simplex = Simplex::new(&program, basis, budget)?;
        if simplex.optimize(true, budget)? != Guess::Optimal {
            break;
        }
        let estimate = simplex.objective();
        estimates.push(estimate);

        let (own, of_cuts) = simplex.basis.status.split_at(root.variable_count());
        let mut binds = of_cuts.iter().map(|&status| status != Status::Basic);
        cuts.retain(|_| binds.next() == Some(true));
        let status = own.iter().chain(of_cuts.iter().filter(|&&status| status != Status::Basic));
        best = Strengthened {
            program: with_cuts(root, &cuts),
            basis: Basis { status: status.copied().collect() },
            estimate,
        };
        if round >= 3 && estimate - estimates[round - 3] <= 0.01 * (estimate - estimates[0]) {
            break;
        }

        let found = separate(&program, root.rows.len(), &mut simplex, budget)?;
        if found.is_empty() {
            break;
        }
        basis = best.basis.clone();
        basis.status.extend(found.iter().map(|_| Status::Basic));
        cuts.extend(found);
        program = with_cuts(root, &cuts);
    }
    Ok(best)
}

fn with_cuts(root: &Program, cuts: &[Inequality<Rational>]) -> Program {
    let mut program = root.clone();
    for cut in cuts {
        program.terms.extend(cut.terms.iter().map(|(column, coefficient)| Term {
            column: *column,
            coefficient: coefficient.clone(),
        }));
        program.finish_row(
            Relation::AtMost,
            Bounds { lower: None, upper: Some(cut.limit.clone()) },
            0,
        );
    }
    program
}

/// The deepest cuts that are not nearly parallel to a deeper one.
fn separate(
    program: &Program,
    own_rows: usize,
    simplex: &mut Simplex,
    budget: &Budget,
) -> Result<Vec<Inequality<Rational>>, Limit> {
    let mut values = vec![0.0; program.columns.len()];
    simplex.read_values(&mut values);
    let target = Target::new(program, values);
    let mut separator = Separator::new(&target, own_rows);
    separator.try_aggregations(budget)?;
    separator.try_tableau_rows(simplex, budget)?;

    let (candidates, mut collector) =
        (separator.candidates, Collector::new(program.variable_count()));
    let (mut cuts, mut directions, mut spread) =
        (Vec::new(), Vec::<&[(usize, f64)]>::new(), vec![0.0; program.columns.len()]);
    for place in sorted_by_key(candidates.len(), &|place| !candidates[place].depth.to_bits()) {
        budget.poll()?;
        let candidate = &candidates[place];
        candidate.direction.iter().for_each(|&(column, share)| spread[column] = share);
        let is_new = directions.iter().all(|other| {
            other.iter().map(|&(column, share)| share * spread[column]).sum::<f64>() < 0.9
        });
        candidate.direction.iter().for_each(|&(column, _)| spread[column] = 0.0);
        if is_new
            && cuts.len() < MOST_CUTS_A_ROUND
            && let Some(cut) = candidate.derive_exactly(&target, &mut collector)
        {
            cuts.push(cut);
            directions.push(&candidate.direction);
        }
    }
    Ok(cuts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::certificate::Certificate;
    use crate::engine::integer::{self, Settings};
    use crate::engine::random::Random;
    use crate::engine::{Controls, solve_by_bland};
    use crate::model::{Column, Sense};

    fn mixed_program(seed: u64) -> Program {
        let (mut random, mut program) = (Random::new(seed), Program::default());
        let mut between =
            |least: i64, most: i64| least + (random.word() % (most - least + 1) as u64) as i64;
        for _ in 0..5 {
            let bounds =
                Bounds { lower: Some(between(-2, 0).into()), upper: Some(between(1, 3).into()) };
            program.columns.push(Column {
                bounds,
                cost: between(-9, 9).into(),
                integer: between(0, 3) > 0,
                ..Column::default()
            });
        }
        for _ in 0..4 {
            let terms = (0..between(2, 4)).map(|_| Term {
                column: between(0, 4) as usize,
                coefficient: Rational::new(between(-19, 19), between(1, 3)),
            });
            program.terms.extend(terms.collect::<Vec<_>>());
            let bounds = Bounds {
                lower: (between(0, 2) == 0).then(|| between(-9, 0).into()),
                upper: Some(Rational::new(between(0, 19), 2)),
            };
            program.finish_row(Relation::Between, bounds, 0);
        }
        program
    }

    #[test]
    fn no_cut_removes_an_integer_point() -> Result<(), Limit> {
        let (controls, mut checked) = (Controls::default(), 0);
        let budget = &mut Budget::new(&controls);
        let exact_search =
            Settings { solver: solve_by_bland, may_guess: false, gap: None, hint: None };
        for program in (0..150).map(mixed_program) {
            let with_cuts =
                strengthen(&program, solve_by_bland(&program, None, budget)?.basis, budget)?
                    .program;
            for row in program.rows.len()..with_cuts.rows.len() {
                let mut against_cut =
                    Program { sense: Sense::Maximize, ..program.without_objective() };
                with_cuts.row_terms(row).iter().for_each(|term| {
                    against_cut.columns[term.column].cost = term.coefficient.clone()
                });
                let furthest = integer::solve(&against_cut, exact_search, budget)
                    .map_err(|stopped| stopped.limit)?;
                let Certificate::IntegerPoint { values, .. } = furthest.certificate else {
                    panic!("the origin is feasible")
                };
                assert!(Some(against_cut.cost_of(&values)) <= with_cuts.rows[row].bounds.upper);
                checked += 1;
            }
        }
        assert!(checked > 100, "{checked}");
        Ok(())
    }
}
