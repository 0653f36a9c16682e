use lp_core::{Certificate, Error, Expression, Limit, Method, Model, Options, Rational};
use proptest::prelude::*;

use crate::generate::{Kind, Random, generate};
use crate::spec::{Verdict, verified};
use crate::{brute_force, strategies};

proptest! {
    #![proptest_config(strategies::seeded(300))]

    #[test]
    fn both_methods_agree_with_trying_every_point(spec in strategies::integer(4, 3)) {
        prop_assume!(spec.columns.iter().filter(|column| !column.integer).count() <= 2);
        let expected = brute_force::solve(&spec);
        prop_assert_eq!(&spec.solve(Method::Auto), &expected);
        prop_assert_eq!(&spec.solve(Method::Bland), &expected);
    }

    #[test]
    fn bounds_proven_in_floats_lose_nothing_that_the_exact_search_finds(seed in any::<u64>()) {
        let spec = generate(Kind::Integer, 12, seed);
        prop_assert_eq!(spec.solve(Method::Auto), spec.solve(Method::Bland));
    }
}

fn verdict(model: &Model) -> Verdict {
    verified(model, &model.solve()).unwrap()
}

/// A knapsack whose values follow its weights, with its optimum by dynamic programming.
fn knapsack(items: usize, seed: u64) -> (Model, i64) {
    let (mut model, mut random) = (Model::new(), Random(seed));
    let (capacity, mut weight, mut value) =
        (items * 25 + 1, Expression::default(), Expression::default());
    let mut best = vec![0; capacity + 1];
    for item in 0..items {
        let (take, size) = (model.add_binary(item), random.between(20, 99) as usize);
        let worth = size as i64 + random.between(8, 12);
        weight += take * size;
        value += take * worth;
        (size..=capacity)
            .rev()
            .for_each(|room| best[room] = best[room].max(best[room - size] + worth));
    }
    model.maximize(value + 1000);
    model.add_constraint("capacity", weight.at_most(capacity));
    (model, best[capacity] + 1000)
}

#[test]
fn knapsacks_agree_with_dynamic_programming() {
    for seed in 0..20 {
        let (model, optimum) = knapsack(18, seed);
        assert_eq!(verdict(&model), Verdict::Optimal(optimum.into()));
    }
}

#[test]
fn a_stopped_search_gives_its_best_and_a_true_bound() {
    let (model, optimum) = knapsack(40, 1);
    for (options, limit) in [
        (Options::new().node_limit(3), Limit::Nodes),
        (Options::new().gap(0.02), Limit::Gap),
        (Options::new().pivot_limit(150), Limit::Pivots),
    ] {
        let Err(Error::LimitReached(reached)) = model.solve_with(&options) else {
            panic!("{limit:?} was not reached")
        };
        let (best, bound) = (reached.best().unwrap(), reached.bound().unwrap());
        assert_eq!(reached.limit(), limit);
        assert!(!best.is_optimal() && best.to_string().starts_with("feasible, not proven optimal"));
        assert!(best.objective() <= optimum && bound >= optimum && best.objective() < bound);
        assert!(limit != Limit::Gap || (bound - best.objective()) * 50 <= best.objective());
        assert_eq!(model.verify(best.certificate()), Ok(()));
    }
    assert_eq!(model.solve_with(&Options::new().gap(0)).unwrap().objective(), optimum);
    assert!(matches!(model.solve_with(&Options::new().gap(f64::NAN)), Err(Error::InvalidModel(_))));
}

#[test]
fn a_dual_holds_the_integers_fixed() {
    let mut model = Model::new();
    let (x, open) = (model.add_variable("x", 0..), model.add_binary("open"));
    model.minimize(2 * x + 1000 * open);
    let demand = model.add_constraint("demand", x.at_least(3));
    model.add_constraint("link", x.at_most(open * 1_000_000_000));
    let solution = model.solve().unwrap();
    assert_eq!(
        (solution.objective(), solution.constraint(demand).unwrap().dual()),
        (1006.into(), 2.into())
    );
    assert!(matches!(solution.certificate(), Certificate::IntegerPoint { .. }));
    assert!(
        solution.to_string().contains("dual (integers fixed)") && solution.sensitivity().is_err()
    );
}

#[test]
fn integers_beyond_the_precision_of_floats_are_exact() {
    for power in ["1e17", "1e30", "1e400"] {
        let huge: Rational = power.parse().unwrap();
        let mut model = Model::new();
        let (a, b) = (model.add_integer("a", 0..), model.add_integer("b", 0..));
        model.maximize(a + b);
        model.add_constraint("", (2 * a + b).at_most(&huge));
        model.add_constraint("", (a + 2 * b).at_most(&huge));
        assert_eq!(verdict(&model), Verdict::Optimal((huge * 2 / 3).floor()));
    }
}

#[test]
fn an_unbounded_relaxation_gets_the_true_verdict() {
    for (side, expected) in [(2, Verdict::Unbounded), (3, Verdict::Infeasible)] {
        let mut model = Model::new();
        let (a, b) = (model.add_integer("a", 0..), model.add_integer("b", 0..));
        model.maximize(a + b);
        model.add_constraint("", (4 * a - 6 * b).equal_to(side));
        assert_eq!(verdict(&model), expected);
    }
}

#[test]
fn a_search_that_cannot_end_reaches_a_limit() {
    // An open-ended prism whose triangular cross-section misses the lattice.
    let mut model = Model::new();
    let [x, y, z] = ["x", "y", "z"].map(|name| model.add_integer(name, ..));
    let (u, v) = (x - z, y - z);
    model.add_constraint("", (5 * u.clone() - v.clone()).at_least(1));
    model.add_constraint("", (5 * v.clone() - u.clone()).at_least(1));
    model.add_constraint("", (3 * u + 2 * v).at_most(4));
    match model.solve() {
        Err(Error::LimitReached(reached)) => assert_eq!(reached.limit(), Limit::SearchSize),
        other => assert!(matches!(other, Err(Error::Infeasible(_))), "{other:?}"),
    }
}

#[test]
fn divisibility_settles_what_branching_on_columns_would_crawl_along() {
    for most in [1e3, 1e5, 1e9, f64::INFINITY] {
        let mut model = Model::new();
        let [w, x, y, z] = ["w", "x", "y", "z"].map(|name| model.add_integer(name, 0.0..=most));
        let rest = model.add_variable("rest", 0..);
        model.minimize(rest);
        let with = |comparisons: Vec<lp_core::Comparison>| {
            let mut model = model.clone();
            comparisons.into_iter().for_each(|comparison| _ = model.add_constraint("", comparison));
            verdict(&model)
        };
        assert_eq!(
            with(vec![(x - y - rest).at_most(0.5), (x - y + rest).at_least(0.5)]),
            Verdict::Optimal(Rational::new(1, 2))
        );
        assert_eq!(
            with(vec![(10 * w + 20 * x + 50 * y + 100 * z + rest).equal_to(100_003)]),
            Verdict::Optimal(3.into())
        );
        assert_eq!(with(vec![x.equal_to(2 * y), x.equal_to(2 * z + 1)]), Verdict::Infeasible);
    }
}

#[test]
fn the_chinese_remainder_is_found() {
    let congruences = [(1009, 5), (1013, 70), (1019, 11)];
    let mut model = Model::new();
    let x = model.add_integer("x", 0..);
    model.minimize(x);
    for (modulus, remainder) in congruences {
        let quotient = model.add_integer("", 0..);
        model.add_constraint("", x.equal_to(quotient * modulus + remainder));
    }
    let least = (5_i64..)
        .step_by(1009)
        .find(|x| congruences.iter().all(|(modulus, remainder)| x % modulus == *remainder));
    assert_eq!(verdict(&model), Verdict::Optimal(least.unwrap().into()));
}

#[test]
fn ties_are_closed_when_computed_costs_make_the_objectives_step_invisible() {
    // One queen fits in every row, in a great many ways that all tie.
    let (size, mut model) = (10, Model::new());
    let queens: Vec<_> = (0..size * size)
        .map(|square| (square / size, square % size, model.add_binary(square)))
        .collect();
    let worth = |row: i32| Rational::try_from(f64::from(row + 2).sqrt()).unwrap();
    model.maximize(queens.iter().map(|&(row, _, queen)| queen * worth(row)).sum::<Expression>());
    for ((across, down), line) in [(1, 0), (0, 1), (1, 1), (1, -1)]
        .into_iter()
        .flat_map(|way| (-size..2 * size).map(move |line| (way, line)))
    {
        let on_line = queens.iter().filter(|(row, column, _)| across * row + down * column == line);
        model.add_constraint("", on_line.map(|(.., queen)| queen).sum::<Expression>().at_most(1));
    }
    let solution = model.solve_with(&Options::new().node_limit(500)).unwrap();
    assert_eq!(solution.objective(), (0..size).map(worth).sum::<Rational>());
}

#[test]
fn a_long_search_agrees_with_dynamic_programming() {
    for seed in 0..3 {
        let (model, optimum) = knapsack(60, seed);
        assert_eq!(verdict(&model), Verdict::Optimal(optimum.into()));
    }
}

#[test]
fn infeasibility_that_takes_many_splits_is_proven() {
    for seed in [2255, 3335] {
        assert_eq!(generate(Kind::Integer, 20, seed).solve(Method::Auto), Verdict::Infeasible);
    }
}
