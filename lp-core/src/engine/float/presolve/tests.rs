//! Each reduction alone, and all together, against exact pivots under Bland's rule.

use super::guess::{ALL, Reduction, Reductions, presolved_basis, reduce, solve};
use super::{columns, rows, substitution};
use crate::certificate::{Certificate, check};
use crate::engine::float::dualization::dual_of;
use crate::engine::float::problem::Problem;
use crate::engine::random::Random;
use crate::engine::{Basis, Budget, Controls, Limit, Vertex, guided, solve_by_bland};
use crate::model::{Bounds, Column, Program, Sense, Term};
use crate::number::Rational;

const SEEDS: u64 = 1200;

/// Short rows, with sides at or near a point within the columns' bounds. Some end in the dual of an
/// absolute value.
fn seeded_program(seed: u64) -> Program {
    let mut random = Random::new(seed);
    let mut below = |count: u64| (random.word() % count) as i64;
    let sense = if below(2) == 0 { Sense::Minimize } else { Sense::Maximize };
    let (mut program, mut point) = (Program { sense, ..Program::default() }, Vec::new());
    let around = |value: i64, draws: [i64; 2]| Bounds {
        lower: (draws[0] < 5).then(|| (value - draws[0] / 2).into()),
        upper: (draws[1] < 4).then(|| (value + draws[1] / 2).into()),
    };
    let count = 2 + below(8) as usize;
    for _ in 0..count {
        point.push(below(5) - 2);
        let (bounds, cost) = (around(point[point.len() - 1], [below(6), below(6)]), below(5) - 2);
        program.columns.push(Column { bounds, cost: cost.into(), ..Column::default() });
    }
    let has_pair = below(3) == 0;
    let pair = |first: i64, second: i64| {
        [(count, first), (count + 1, second)]
            .map(|(column, value)| Term { column, coefficient: value.into() })
    };
    for _ in 0..1 + below(8) {
        let (mut terms, mut activity) = (Vec::new(), 0);
        for _ in 0..1 + below(4) {
            let (column, coefficient) = (below(count as u64) as usize, below(7) - 3);
            terms.push(Term { column, coefficient: coefficient.into() });
            activity += coefficient * point[column];
        }
        let shared = below(3) - 1;
        if has_pair {
            terms.extend(pair(shared, -shared));
        }
        let miss = i64::from(below(20) == 0);
        program.push_row(&terms, around(activity + miss, [below(7), below(6)]));
    }
    if has_pair {
        for cost in [below(3) - 1, below(3) - 1] {
            let bounds = Bounds::NON_NEGATIVE;
            program.columns.push(Column { bounds, cost: cost.into(), ..Column::default() });
        }
        program.push_row(&pair(1, 2), Bounds { lower: None, upper: Some(3.into()) });
    }
    program
}

fn optimum_by_bland(program: &Program) -> Option<Rational> {
    let outcome = Budget::without_limits(|budget| solve_by_bland(program, None, budget));
    outcome.point().map(|point| program.cost_of(point))
}

/// The objective at a basis, which must be regular and optimal as it stands.
fn proven_optimum(program: &Program, mut basis: Basis, budget: &Budget) -> Result<Rational, Limit> {
    basis.fit_bounds(program);
    let vertex = Vertex::repaired(program, basis.clone(), budget)?;
    assert_eq!(vertex.basis, basis);
    let point = vertex.point(budget)?;
    assert_eq!(check::optimal(program, &point, &vertex.duals(budget)?, false), Ok(()));
    Ok(program.cost_of(&point.reduced(budget)?))
}

fn assert_keeps_optima(of_rows: &[Reduction], of_columns: &[Reduction]) -> Result<(), Limit> {
    let (controls, mut reduced_optima) = (Controls::default(), 0);
    let budget = &mut Budget::new(&controls);
    for seed in 0..SEEDS {
        let program = seeded_program(seed);
        let working = reduce(Problem::new(&program), &Reductions { of_rows, of_columns }, budget)?;
        if working.postsolve.steps.is_empty() && working.kept_rows() == program.rows.len() {
            continue;
        }
        let (basis, is_optimal) = solve(working, budget)?;
        let found = is_optimal.then(|| proven_optimum(&program, basis, budget)).transpose()?;
        assert_eq!(found, optimum_by_bland(&program), "seed {seed}");
        reduced_optima += u64::from(is_optimal);
    }
    assert!(reduced_optima > SEEDS / 40, "it applied to {reduced_optima} models");
    Ok(())
}

macro_rules! reductions {
    ($($name:ident: $of_rows:expr, $of_columns:expr;)*) => {$(
        #[test]
        fn $name() -> Result<(), Limit> {
            assert_keeps_optima($of_rows, $of_columns)
        }
    )*};
}

reductions! {
    redundant_rows: &[rows::drop_redundant], &[];
    singleton_rows: &[rows::bound_by_singleton], &[];
    forcing_rows: &[rows::fix_by_forcing], &[];
    parallel_pairs: &[rows::bind_by_parallel_pair], &[];
    doubleton_equations: &[substitution::substitute_doubleton], &[];
    fixed_columns: &[], &[columns::drop_fixed];
    dual_fixing: &[], &[columns::push_to_limit];
    implied_free_columns: &[], &[substitution::substitute_implied_free];
    slack_columns: &[], &[substitution::substitute_slack];
    all_together: ALL.of_rows, ALL.of_columns;
}

#[test]
fn the_complement_of_an_optimal_basis_of_the_dual_is_optimal() -> Result<(), Limit> {
    let controls = Controls::default();
    let budget = &mut Budget::new(&controls);
    for seed in 0..SEEDS {
        let program = seeded_program(seed);
        let (dual, complements) = dual_of(&Problem::new(&program));
        let reductions =
            if seed % 2 == 0 { ALL } else { Reductions { of_rows: &[], of_columns: &[] } };
        let (basis, is_optimal) = solve(reduce(dual, &reductions, budget)?, budget)?;
        let basis = complements.primal_basis(&basis).expect("the dual's basis is regular");
        let found = is_optimal.then(|| proven_optimum(&program, basis, budget)).transpose()?;
        assert_eq!(found, optimum_by_bland(&program), "seed {seed}");
    }
    Ok(())
}

/// Minimises the sum of `miss[i] >= |level - i|`, which is least at the median.
#[test]
fn a_fit_by_absolute_values_takes_a_few_pivots() -> Result<(), Limit> {
    const HALF: i64 = 300;
    let mut program = Program::default();
    program.columns.push(Column::default());
    for point in -HALF..=HALF {
        let miss = program.columns.len();
        program.columns.push(Column {
            bounds: Bounds::NON_NEGATIVE,
            cost: 1.into(),
            ..Column::default()
        });
        for sign in [-1, 1] {
            let terms = [(0, sign), (miss, 1)]
                .map(|(column, value)| Term { column, coefficient: value.into() });
            program.push_row(&terms, Bounds { lower: Some((sign * point).into()), upper: None });
        }
    }
    let controls = Controls { pivot_limit: Some(10), ..Controls::default() };
    let budget = &mut Budget::new(&controls);
    let (basis, _) = presolved_basis(&program, budget)?;
    assert_eq!(proven_optimum(&program, basis, budget)?, HALF * (HALF + 1));
    Ok(())
}

/// With `x[i + 1] = factor * x[i]`, the last is far beyond the range of floats.
#[test]
fn a_chain_that_outgrows_floats_is_solved_exactly() -> Result<(), Limit> {
    const LINKS: usize = 400;
    let controls = Controls::default();
    for (factor, least) in [
        (Rational::from(50), 1),
        (50.into(), 2),
        (Rational::new(1, 50), 1),
        (Rational::new(1, 50), 2),
    ] {
        let (mut program, mut expected) = (Program::default(), Rational::from(least));
        let bounds = Bounds { lower: Some(least.into()), upper: Some(2.into()) };
        program.columns.push(Column { bounds, ..Column::default() });
        for column in 0..LINKS {
            let cost = i64::from(column + 1 == LINKS).into();
            program.columns.push(Column {
                bounds: Bounds::NON_NEGATIVE,
                cost,
                ..Column::default()
            });
            let terms = [
                Term { column, coefficient: -&factor },
                Term { column: column + 1, coefficient: 1.into() },
            ];
            program.push_row(&terms, Bounds::fixed(Rational::ZERO));
            expected *= &factor;
        }
        let outcome =
            guided::solve(&program, Basis::of_rows(&program), false, &mut Budget::new(&controls))?;
        assert!(matches!(outcome.certificate, Certificate::Optimal { .. }));
        assert_eq!(outcome.point().map(|point| program.cost_of(point)), Some(expected));
    }
    Ok(())
}
