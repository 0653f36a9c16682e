use lp_core::{Expression, Method, Model, Options, Rational, Variable};
use proptest::prelude::*;

use crate::generate::{KINDS, Kind, generate};
use crate::spec::{Verdict, verified};
use crate::{brute_force, strategies};

proptest! {
    #![proptest_config(strategies::seeded(250))]

    #[test]
    fn both_methods_agree_with_vertex_enumeration(spec in strategies::linear(3, 3)) {
        let expected = brute_force::solve(&spec);
        prop_assert_eq!(&spec.solve(Method::Auto), &expected);
        prop_assert_eq!(&spec.solve(Method::Bland), &expected);
    }

    #[test]
    fn auto_and_bland_agree(kind in prop::sample::select(&KINDS[..]), seed in any::<u64>()) {
        let spec = generate(kind, 9, seed);
        prop_assert_eq!(spec.solve(Method::Auto), spec.solve(Method::Bland));
    }
}

#[test]
fn models_too_large_for_the_tableau_get_verified_verdicts() {
    for (kind, seed) in KINDS
        .into_iter()
        .filter(|&kind| kind != Kind::Integer)
        .flat_map(|kind| (0..12).map(move |seed| (kind, seed)))
    {
        let verdict = generate(kind, 70, seed).solve(Method::Auto);
        assert!(kind != Kind::Infeasible || verdict == Verdict::Infeasible, "seed {seed}");
    }
}

fn optimum(model: &Model) -> Rational {
    match verified(model, &model.solve()).unwrap() {
        Verdict::Optimal(objective) => objective,
        other => panic!("{other:?}"),
    }
}

fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

#[test]
fn a_dual_is_the_gain_from_moving_the_right_hand_side() {
    for (maximize, direction, method) in [true, false]
        .into_iter()
        .flat_map(|m| (0..3).flat_map(move |d| [Method::Auto, Method::Bland].map(|e| (m, d, e))))
    {
        let mut model = Model::new();
        let (x, y) = (model.add_variable("x", ..), model.add_variable("y", 0..=1));
        let pushes_up = direction != 1;
        let objective = x * if pushes_up == maximize { 3 } else { -3 } + y;
        if maximize {
            model.maximize(objective)
        } else {
            model.minimize(objective)
        }
        let sum = 2 * x + y;
        let row = model.add_constraint(
            "row",
            [sum.clone().at_most(5), sum.clone().at_least(5), sum.equal_to(5)][direction].clone(),
        );
        let before = model.solve_with(&Options::new().method(method)).unwrap();
        model.set_rhs(row, 6).unwrap();
        let dual = before.constraint(row).unwrap().dual();
        assert_eq!(dual, optimum(&model) - before.objective());
        assert_eq!(dual.abs(), Rational::new(3, 2));
    }
}

#[test]
fn a_hilbert_system_beyond_floats_has_all_ones_as_its_solution() {
    for size in [14, 25, 45] {
        let mut model = Model::new();
        let x: Vec<Variable> = (0..size).map(|j| model.add_variable(j, 0..)).collect();
        model.maximize((0..size).map(|j| x[j] * (j + 1)).sum::<Expression>());
        for i in 0..size {
            let entry = |j: usize| Rational::new(1, (i + j + 1) as i64);
            let sum: Expression = (0..size).map(|j| x[j] * entry(j)).sum();
            model.add_constraint(i, sum.equal_to((0..size).map(entry).sum::<Rational>()));
        }
        assert_eq!(optimum(&model), size * (size + 1) / 2);
    }
}

#[test]
fn numbers_beyond_the_range_of_floats_are_solved() {
    for size in [2, 90] {
        let mut model = Model::new();
        let x: Vec<Variable> = (0..size).map(|j| model.add_variable(j, 0..)).collect();
        model.maximize(x.iter().map(|&x| x * number("1e-500")).sum::<Expression>());
        for (j, &x) in x.iter().enumerate() {
            model.add_constraint(
                j,
                (x * number(if j % 2 == 0 { "1e-400" } else { "1e400" })).at_most(number("3e400")),
            );
        }
        assert_eq!(optimum(&model), (number("3e300") + number("3e-500")) * (size / 2));
    }
}

#[test]
fn reduced_costs_below_the_precision_of_floats_decide_the_vertex() {
    let mut model = Model::new();
    let mut objective = Expression::default();
    for pair in 0..100 {
        let (x, y) = (model.add_variable("x", 0..), model.add_variable("y", 0..));
        let (worse, better) = if pair % 2 == 0 { (x, y) } else { (y, x) };
        objective += worse + better * (number("1e-40") + 1);
        model.add_constraint("", (x + y).at_most(1));
    }
    model.maximize(objective);
    assert_eq!(optimum(&model), number("1e-38") + 100);
}

#[test]
fn a_determinant_that_the_lifting_prime_divides_is_no_obstacle() {
    let prime = (1_i64 << 62) - 57;
    let mut model = Model::new();
    let (x, y) = (model.add_variable("x", ..), model.add_variable("y", ..));
    model.maximize(y);
    model.add_constraint("", (3 * x + 3 * y).equal_to(0));
    model.add_constraint("", (x + y * (prime + 1)).equal_to(7));
    assert_eq!(optimum(&model), Rational::new(7, prime));
}

#[test]
fn blands_rule_solves_a_model_too_large_for_a_tableau() {
    let mut model = Model::new();
    let x: Vec<Variable> = (0..1100).map(|j| model.add_variable(j, 0..)).collect();
    model.maximize(x[0] + 2 * x[1] - x[2]);
    for j in 0..x.len() {
        model.add_constraint(j, (x[j] + x[(j + 1) % x.len()]).between(i32::from(j == 2), j + 3));
    }
    let result = model.solve_with(&Options::new().method(Method::Bland));
    assert_eq!(verified(&model, &result), Ok(Verdict::Optimal(6.into())));
}

#[test]
fn a_determinant_beside_the_lifting_prime_feigns_no_denominator() {
    for coefficient in (-3..=3).map(|offset| (1_i64 << 62) - 57 + offset) {
        let mut model = Model::new();
        let (x, y) = (model.add_variable("x", 0..), model.add_variable("y", 0..));
        model.maximize(x + y);
        model.add_constraint("", (x * coefficient + y).at_most(7));
        model.add_constraint("", (y - x).at_most(3));
        assert_eq!(optimum(&model), Rational::new(8, coefficient + 1) + 3);
    }
}

#[test]
fn negligible_coefficients_do_not_defeat_the_float_engine() {
    let mut model = Model::new();
    let x: Vec<Variable> = (0..60).map(|j| model.add_variable(j, 0..)).collect();
    model.minimize(x.iter().sum::<Expression>());
    for i in 0..60 {
        let reach = |j: i32| (-(f64::from(i - j) / 4.0).powi(2)).exp();
        model.add_constraint(
            i,
            (0..).zip(&x).map(|(j, &x)| x * reach(j)).sum::<Expression>().at_least(5 + i * i % 5),
        );
    }
    let result = model.solve_with(&Options::new().pivot_limit(150));
    assert!(matches!(verified(&model, &result), Ok(Verdict::Optimal(_))), "{result:?}");
}

#[test]
fn coefficients_of_every_length_give_the_optimum_of_exact_pivots() {
    for digits in (8..45).chain([70, 150]) {
        let random = &mut crate::generate::Random(digits);
        let mut decimal = || {
            let length = random.between(digits as i64 - 2, digits as i64);
            let places: String = (0..length).map(|_| random.between(0, 9).to_string()).collect();
            number(&format!("0.{places}"))
        };
        let mut model = Model::new();
        let x: Vec<Variable> = (0..5).map(|j| model.add_variable(j, -9..=9)).collect();
        model.maximize(x.iter().map(|&x| x * decimal()).sum::<Expression>());
        for (i, &own) in x.iter().enumerate().skip(1) {
            let others =
                x.iter().map(|&x| x * (decimal() - Rational::new(1, 2))).sum::<Expression>();
            model.add_constraint(i, (others + 5 * own).at_most(decimal()));
        }
        let exact = model.solve_with(&Options::new().method(Method::Bland)).unwrap();
        assert_eq!(optimum(&model), exact.objective(), "{digits} digits");
    }
}

#[test]
fn one_pivot_may_pass_thousands_of_bounds() {
    // Items of equal weight are best taken from the most valuable down, and the last in part.
    const ITEMS: i64 = 6000;
    for whole_items in [70, 3000, 5900] {
        let (mut model, mut weight, mut worth) =
            (Model::new(), Expression::default(), Expression::default());
        for item in 0..ITEMS {
            let share = model.add_variable("", 0..=1);
            weight += share * 2;
            worth += share * (1 + item * 4099 % ITEMS);
        }
        model.add_constraint("", weight.at_most(2 * whole_items + 1));
        model.maximize(worth);
        let best: i64 = (ITEMS - whole_items + 1..=ITEMS).sum();
        let expected = Rational::new(ITEMS - whole_items, 2) + best;
        assert_eq!(model.solve().unwrap().objective(), expected);
    }
}
