//! What a tolerance promises, against the exact answers of the fractions that were meant.

use lp_core::{Error, Method, Model, Options, Rational, Solution};

use crate::fractions::{Arithmetic, ROUNDED, tight_model, transport};
use crate::{assert_near, infeasible, optimum, with_tolerance};

const SEEDS: u64 = 150;

/// Measured from the model's own numbers, which also shows that bounds and integrality hold.
fn worst_miss(model: &Model, solution: &Solution, tolerance: f64) -> Rational {
    for (variable, _) in model.variables() {
        let (value, (lower, upper)) =
            (solution.value(variable).unwrap(), model.bounds(variable).unwrap());
        assert!(
            lower.is_none_or(|lower| lower <= value) && upper.is_none_or(|upper| value <= upper)
        );
        assert!(value.is_integer() || !model.is_integer(variable).unwrap());
    }
    let mut worst = Rational::ZERO;
    for (row, _) in model.constraints() {
        let terms = model.terms(row).unwrap().into_iter();
        let sum: Rational = terms.map(|(x, weight)| weight * solution.value(x).unwrap()).sum();
        let (lower, upper) = model.range(row).unwrap();
        for (side, sign) in [(lower, 1), (upper, -1)] {
            let Some(side) = side else { continue };
            let miss = (&side - &sum) * sign;
            assert!(miss <= Rational::try_from(tolerance).unwrap() * side.abs().max(Rational::ONE));
            worst = worst.max(miss);
        }
    }
    worst
}

fn agrees_with_the_fractions(has_integers: bool) {
    for arithmetic in ROUNDED {
        let (mut verdicts, mut mended) = ([0; 3], 0);
        for seed in 0..SEEDS {
            println!("{arithmetic:?}, seed {seed}");
            let strict = tight_model(seed, has_integers, arithmetic);
            let model = with_tolerance(&strict, arithmetic.tolerance());
            match (tight_model(seed, has_integers, Arithmetic::Exact).solve(), model.solve()) {
                (Ok(meant), Ok(found)) => {
                    verdicts[0] += 1;
                    assert_near(found.objective(), meant.objective().to_f64(), arithmetic.digits());
                    assert_eq!(
                        found.violation(),
                        worst_miss(&model, &found, arithmetic.tolerance())
                    );
                    model.verify(found.certificate()).unwrap();
                    if let Err(Error::Infeasible(proof)) = strict.solve() {
                        mended += 1;
                        assert!(model.verify(proof.certificate()).is_err());
                        assert!(strict.verify(found.certificate()).is_err());
                    }
                }
                (Err(Error::Infeasible(_)), Err(Error::Infeasible(found))) => {
                    verdicts[1] += 1;
                    model.verify(found.certificate()).unwrap();
                }
                (Err(Error::Unbounded(_)), Err(Error::Unbounded(found))) => {
                    verdicts[2] += 1;
                    model.verify(found.certificate()).unwrap();
                }
                (meant, found) => panic!("{found:?} for {meant:?}"),
            }
        }
        assert!(mended >= 10 && verdicts.iter().all(|&count| count >= 5), "{mended} {verdicts:?}");
    }
}

#[test]
fn continuous_models_get_the_answer_of_their_fractions() {
    agrees_with_the_fractions(false);
}

#[test]
fn integer_models_get_the_answer_of_their_fractions() {
    agrees_with_the_fractions(true);
}

#[test]
fn blands_rule_gives_the_tolerance_back_too() {
    for seed in 0..40 {
        let Ok(meant) = tight_model(seed, seed % 2 == 0, Arithmetic::Exact).solve() else {
            continue;
        };
        let model = with_tolerance(&tight_model(seed, seed % 2 == 0, Arithmetic::F64), 1e-9);
        let found = model.solve_with(&Options::new().method(Method::Bland)).unwrap();
        assert_near(found.objective(), meant.objective().to_f64(), 12);
        model.verify(found.certificate()).unwrap();
    }
}

#[test]
fn clean_models_give_the_same_report_with_a_tolerance() {
    let report =
        |model: &Model| model.solve().map(|it| it.to_string()).map_err(|it| it.to_string());
    for seed in 0..SEEDS {
        for model in [false, true].map(|integers| tight_model(seed, integers, Arithmetic::Exact)) {
            for tolerance in [1e-9, 1e-6, 1e-4] {
                assert_eq!(
                    report(&with_tolerance(&model, tolerance)),
                    report(&model),
                    "seed {seed}"
                );
            }
        }
    }
}

#[test]
fn large_whole_numbers_and_sums_of_money_are_clean() {
    for (price, budget) in [(1.0, 16_434_692.0), (0.01, 164_346.92)] {
        let mut model = Model::new();
        let count = model.add_integer("count", 0..);
        model.maximize(count);
        model.add_constraint("budget", (price * count).at_most(budget));
        assert_eq!(optimum(&with_tolerance(&model, 1e-7)).objective(), 16_434_692);
    }
}

#[test]
fn ten_times_the_tolerance_is_infeasible_and_half_of_it_is_not() {
    for side in [0.0, 1.0 / 3.0, -7.0, 1e6 / 7.0_f64] {
        for (tolerance, has_integer) in [(1e-9, false), (1e-9, true), (1e-6, false), (1e-6, true)] {
            let missing_by = |times: f64| {
                let mut model = Model::new();
                let x = model.add_variable("x", ..=side);
                let y =
                    if has_integer { model.add_binary("y") } else { model.add_variable("y", 0..) };
                let need = side + times * tolerance * side.abs().max(1.0);
                model.add_constraint("need", (x - y).at_least(need));
                with_tolerance(&model, tolerance)
            };
            missing_by(10.0).verify(infeasible(&missing_by(10.0)).certificate()).unwrap();
            let relative =
                optimum(&missing_by(0.5)).violation() / Rational::try_from(tolerance).unwrap();
            assert_near(relative, 0.5 * side.abs().max(1.0), 5);
        }
    }
}

#[test]
fn normalised_transport_is_mended_fifty_times_in_fifty() {
    let mut failures = 0;
    for seed in 0..50 {
        let meant = optimum(&transport(seed, Arithmetic::Exact));
        let strict = transport(seed, Arithmetic::F64);
        failures += usize::from(strict.solve().is_err());
        let found = optimum(&with_tolerance(&strict, 1e-9));
        assert_near(found.objective(), meant.objective().to_f64(), 14);
        // No point can miss by less in total than the two totals differ.
        let sides: Vec<Rational> =
            strict.constraints().map(|(row, _)| strict.range(row).unwrap().0.unwrap()).collect();
        let imbalance = sides[..4].iter().sum::<Rational>() - sides[4..].iter().sum::<Rational>();
        let misses = strict
            .constraints()
            .zip(&sides)
            .map(|((row, _), side)| (found.constraint(row).unwrap().activity() - side).abs());
        assert_eq!(misses.sum::<Rational>(), imbalance.abs());
    }
    assert!(failures >= 45);
}

#[test]
fn a_clean_part_keeps_its_exact_values_beside_a_rounded_one() {
    for seed in 0..40 {
        let rounded =
            [transport(seed, Arithmetic::F64), tight_model(seed, seed % 2 == 0, Arithmetic::F64)];
        for (mut model, sign) in rounded.into_iter().zip([-1, 1]) {
            let (x, y) = (model.add_variable("x", 0..), model.add_variable("y", 0..));
            model.set_cost(x, 2 * sign).unwrap();
            model.set_cost(y, 3 * sign).unwrap();
            let wood = model.add_constraint("wood", (3 * x + y).at_most(7));
            model.add_constraint("hours", (x + 4 * y).at_most(6.5));
            let Ok(found) = with_tolerance(&model, 1e-9).solve() else { continue };
            assert_eq!(found.value(x).unwrap(), Rational::new(43, 22));
            assert_eq!(found.value(y).unwrap(), Rational::new(25, 22));
            assert_eq!(found.constraint(wood).unwrap().dual(), Rational::new(5 * sign, 11));
        }
    }
}

#[test]
fn a_tolerance_that_makes_no_sense_is_refused() {
    let refusals =
        [(-1e-9, "negative"), (f64::NAN, "NaN"), (f64::INFINITY, "infinite"), (1e9, "far more")];
    for (tolerance, cause) in refusals {
        let fault = Model::new().set_tolerance(tolerance).unwrap_err().to_string();
        assert!(fault.contains("tolerance") && fault.contains(cause), "{fault}");
    }
}
