//! A tolerance together with functions, logic and ranked objectives.

use lp_core::{Expression, Model, Rational};

use crate::fractions::{Arithmetic, tight_model};
use crate::{assert_near, infeasible, optimum, with_tolerance};

const NEED: f64 = 0.1 + 0.2;

#[test]
fn a_convex_function_may_miss_by_rounding() {
    let mut model = Model::new();
    let (x, y) = (model.add_variable("x", 0..=0), model.add_variable("y", 0..));
    model.add_constraint("near", (x - NEED).abs().at_most(0.3));
    let peak = model.add_constraint("peak", y.max(2 * y - 3).at_most(5));
    model.maximize(y);
    assert!(infeasible(&model).mending_tolerance().is_some());
    let solution = optimum(&with_tolerance(&model, 1e-9));
    assert_eq!((solution.objective(), solution.violation().to_f64()), (4.into(), 4e-17));
    assert_eq!(solution.constraint(peak).unwrap().dual(), Rational::new(1, 2));
}

#[test]
fn a_condition_is_not_switched_off_by_rounding() {
    let mut model = Model::new();
    let (sun, sold) = (model.add_variable("sun", 0.0..=0.3), model.add_binary("sold"));
    let extra = model.add_variable("extra", 0..=10);
    model.add_constraint("promise", sun.at_least(NEED).when(sold));
    model.add_constraint("idle", extra.at_most(2).unless(sold));
    model.add_constraint("busy", extra.at_most(7).when(sold));
    model.maximize(100 * sold + extra);
    assert!(optimum(&model).objective() == 2 && optimum(&model).depends_on_rounding());
    let solution = optimum(&with_tolerance(&model, 1e-9));
    assert_eq!((solution.objective(), solution.violation().to_f64()), (107.into(), 4e-17));
}

#[test]
fn an_alternative_is_not_lost_to_rounding() {
    let mut model = Model::new();
    let (x, y) = (model.add_variable("x", 0.0..=0.3), model.add_variable("y", 0..=10));
    model.add_constraint("either", x.at_least(NEED).or(y.at_least(8)));
    model.minimize(x + y);
    assert_eq!(optimum(&model).objective(), 8);
    assert_eq!(optimum(&with_tolerance(&model, 1e-9)).objective().to_f64(), 0.3);

    model.set_bounds(y, 0..=7).unwrap();
    assert!(infeasible(&model).to_string().contains("float rounding"));
}

#[test]
fn a_later_objective_does_not_eat_into_an_earlier_one() {
    for has_integer in [false, true] {
        let mut model = Model::new();
        let [sand, lime, rest] =
            ["sand", "lime", "rest"].map(|name| model.add_variable(name, 0..=40));
        let batch = if has_integer {
            model.add_integer("batch", 0..)
        } else {
            model.add_variable("batch", 0..)
        };
        model.add_constraint("", sand.equal_to(2.0 / 3.0 * batch));
        model.add_constraint("", lime.equal_to(1.0 / 3.0 * batch));
        model.add_constraint("", (sand + lime).equal_to(batch));
        model.add_constraint("", (rest + lime).at_most(50));
        model.maximize(5 * batch);
        model.then_maximize(rest);
        let solution = optimum(&with_tolerance(&model, 1e-9));
        assert_near(solution.objective(), 300.0, 15);
        assert_near(solution.value(rest).unwrap(), 30.0, 15);
    }
}

#[test]
fn seeded_constructs_get_the_answer_of_their_fractions() {
    let mut solved = 0;
    for seed in 0..240 {
        let build = |arithmetic: Arithmetic| {
            let mut model = tight_model(seed, seed % 2 == 0, arithmetic);
            let [x, y] = [0, 1].map(|index| model.variables().nth(index).unwrap().0);
            let [third, two] = [&[(1, 3)][..], &[(2, 7); 7]].map(|sum| arithmetic.sum(sum));
            let later: Expression = (x - y).abs() + y;
            match seed / 2 % 4 {
                0 => _ = model.add_constraint("", (x - y).abs().at_most(two)),
                1 => _ = model.add_constraint("", (third * x).max(y).at_least(two)),
                2 => _ = model.add_constraint("", (third * x).at_least(1).or(y.equal_to(two))),
                _ => {}
            }
            model.then_minimize(later.clone());
            (model, later)
        };
        println!("seed {seed}");
        let ((exact, meant_later), (rounded, later)) =
            (build(Arithmetic::Exact), build(Arithmetic::F64));
        let model = with_tolerance(&rounded, 1e-9);
        let Ok(meant) = exact.solve() else {
            assert!(model.solve().is_err());
            continue;
        };
        let found = optimum(&model);
        assert_near(found.objective(), meant.objective().to_f64(), 11);
        assert_near(found.value(later).unwrap(), meant.value(meant_later).unwrap().to_f64(), 11);
        assert_near(found.violation(), 0.0, 13);
        assert_eq!(optimum(&with_tolerance(&exact, 1e-9)).to_string(), meant.to_string());
        solved += 1;
    }
    assert!(solved >= 100);
}
