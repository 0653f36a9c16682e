use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use lp_core::{Method, Options, Rational};
use proptest::prelude::*;

use crate::generate::{Kind, Random, generate};
use crate::spec::{Ends, Row, add_row, set_bounds, verified};
use crate::strategies;

proptest! {
    #![proptest_config(strategies::seeded(120))]

    #[test]
    fn a_warm_start_gives_the_verdict_of_a_fresh_solve(
        (kind, size, method) in prop::sample::select(vec![
            (Kind::Degenerate, 8, Method::Bland), (Kind::Degenerate, 8, Method::Auto), (Kind::Degenerate, 60, Method::Auto),
            (Kind::BadlyScaled, 12, Method::Auto), (Kind::Integer, 7, Method::Auto),
        ]),
        seed in any::<u64>(),
    ) {
        let (mut spec, random) = (generate(kind, size, seed), &mut Random(seed));
        let (mut model, variables, mut constraints) = spec.build();
        let mut options = Options::new().method(method);
        for _ in 0..5 {
            let result = model.solve_with(&options);
            prop_assert_eq!(verified(&model, &result), Ok(spec.solve(Method::Auto)));
            if let Ok(solution) = result {
                options = options.start_from(&solution);
            }
            let (column, number) = (random.between(0, variables.len() as i64 - 1) as usize, Rational::from(random.between(-4, 4)));
            match random.between(0, 3) {
                0 => {
                    model.set_cost(variables[column], &number).unwrap();
                    spec.columns[column].cost = number;
                }
                1 => {
                    spec.columns[column].ends = Ends::new((kind == Kind::Integer || random.one_in(2)).then(|| &number - 3), Some(number + 3));
                    set_bounds(&mut model, variables[column], &spec.columns[column].ends);
                }
                2 if !constraints.is_empty() => {
                    let row = column % constraints.len();
                    model.set_range(constraints[row], ..=&number).unwrap();
                    spec.rows[row].ends = Ends::new(None, Some(number));
                }
                _ => {
                    let row = Row { ends: Ends::new(Some(number), None), coefficients: variables.iter().map(|_| random.between(-1, 2).into()).collect() };
                    constraints.push(add_row(&mut model, &variables, constraints.len(), &row));
                    spec.rows.push(row);
                }
            }
        }
    }

    #[test]
    fn the_solution_of_an_unrelated_model_is_a_harmless_start(seeds in any::<[u64; 2]>(), size in prop::sample::select(vec![6, 55])) {
        let (spec, unrelated) = (generate(Kind::Degenerate, size, seeds[0]), generate(Kind::Degenerate, size, seeds[1]));
        if let Ok(start) = unrelated.build().0.solve() {
            let model = spec.build().0;
            prop_assert_eq!(verified(&model, &model.solve_with(&Options::new().start_from(&start))), Ok(spec.solve(Method::Auto)));
        }
    }
}

#[test]
fn an_unchanged_model_needs_no_pivot() {
    let solved = (0..40)
        .map(|seed| generate(Kind::Degenerate, 10 + 2 * seed as i64, seed).build().0)
        .filter_map(|model| Some((model.solve().ok()?, model)));
    let calls = Arc::new(AtomicU64::new(0));
    for (solution, model) in solved {
        let calls = Arc::clone(&calls);
        let options = Options::new()
            .start_from(&solution)
            .pivot_limit(0)
            .on_progress(move |_| _ = calls.fetch_add(1, Ordering::Relaxed));
        assert_eq!(model.solve_with(&options).unwrap().objective(), solution.objective());
    }
    assert!(calls.load(Ordering::Relaxed) > 0);
}
