//! Write, read, same optimum.

use lp_core::{Error, Expression, Format, Model, Rational};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::load;

const NAMES: [&str; 10] =
    ["", "x", "x", "end", "RHS", "ship[(\"New York\", 2)]", "a\nEnd", "1e5", "obj", "constant"];

/// A name, a shape and two numbers: the bounds of a variable or the sides of a constraint.
type Item = (&'static str, u8, Rational, Rational);

fn number(denominators: &'static [i64]) -> impl Strategy<Value = Rational> {
    let scale = prop_oneof![20 => Just(1), 1 => Just(10_i128.pow(31))];
    (-9_i64..=9, prop::sample::select(denominators), scale)
        .prop_map(|(top, bottom, scale)| Rational::new(top, bottom) * scale)
}

fn any_number() -> impl Strategy<Value = Rational> {
    number(&[1, 1, 2, 3, 7, 10, 1_000_003])
}

fn item() -> impl Strategy<Value = Item> {
    (prop::sample::select(&NAMES[..]), 0_u8..12, any_number(), any_number())
}

fn model() -> impl Strategy<Value = Model> {
    let cost = || number(&[1, 2, 10]);
    let rows = vec((item(), vec(any_number(), 0..4)), 0..4);
    (vec((item(), cost()), 0..5), rows, cost(), any::<bool>()).prop_map(
        |(columns, rows, constant, maximizes)| {
            let mut model = Model::new();
            let (mut objective, mut variables) = (Expression::from(constant), Vec::new());
            for ((name, shape, a, b), cost) in columns {
                let variable = match shape {
                    0 => model.add_variable(name, ..),
                    1 => model.add_variable(name, a..),
                    2 => model.add_variable(name, ..=a),
                    3 => model.add_variable(name, 0..),
                    4 => model.add_variable(name, a..=b),
                    5..8 => model.add_integer(name, -a.abs().min(9.into())..=b.min(9.into())),
                    8 => model.add_binary(name),
                    _ => model.add_variable(name, -a.abs()..=b.abs()),
                };
                objective += variable * cost;
                variables.push(variable);
            }
            for ((name, shape, a, b), coefficients) in rows {
                let sum: Expression = variables.iter().zip(coefficients).map(|(&x, c)| x * c).sum();
                let comparison = match shape {
                    0 => sum.at_most(f64::INFINITY),
                    1 => sum.equal_to(a),
                    2 => sum.between(a, b),
                    3..6 => sum.at_most(a.abs()),
                    6..9 => sum.at_least(-a.abs()),
                    _ => sum.between(-a.abs(), b.abs()),
                };
                model.add_constraint(name, comparison);
            }
            if maximizes {
                model.maximize(objective)
            } else {
                model.minimize(objective)
            }
            model
        },
    )
}

fn verdict(model: &Model) -> String {
    match model.solve() {
        Ok(solution) => solution.objective().to_string(),
        Err(Error::Infeasible(_)) => "infeasible".to_owned(),
        Err(Error::Unbounded(_)) => "unbounded".to_owned(),
        Err(error) => panic!("{error}"),
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_optimum_survives(model in model()) {
        for format in [Format::Lp, Format::Mps, Format::FixedMps] {
            let written = model.write(format).unwrap();
            prop_assert!(written.is_exact() || format == Format::FixedMps, "{:?}", written.changes);
            let again = load(&written.text);
            prop_assert_eq!(again.warnings, []);
            if written.is_exact() {
                prop_assert_eq!(verdict(&again.model), verdict(&model), "{}", written.text);
            }
        }
    }
}
