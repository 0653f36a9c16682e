use lp_core::{Certificate, Error, Model, Rational};
use proptest::prelude::*;

use crate::spec::Verdict;
use crate::{brute_force, strategies};

fn certificate_of(model: &Model) -> Certificate {
    match model.solve() {
        Ok(solution) => solution.certificate().clone(),
        Err(Error::Infeasible(infeasible)) => infeasible.certificate().clone(),
        Err(Error::Unbounded(unbounded)) => unbounded.certificate().clone(),
        Err(other) => panic!("{other}"),
    }
}

proptest! {
    #![proptest_config(strategies::seeded(300))]

    #[test]
    fn a_tampered_certificate_is_rejected(spec in strategies::linear(4, 4)) {
        let model = spec.build().0;
        let mut certificate = certificate_of(&model);
        prop_assert_eq!(model.verify(&certificate), Ok(()));
        match &mut certificate {
            // Any change to the objective's value leaves the point infeasible or not optimal.
            Certificate::Optimal { values, .. } => match spec.columns.iter().position(|column| !column.cost.is_zero()) {
                Some(column) => values[column] += Rational::new(1, 1_000_000_000_000),
                None => values.push(Rational::ZERO),
            },
            Certificate::Infeasible { multipliers } => multipliers.iter_mut().for_each(|weight| *weight = -&*weight),
            Certificate::Unbounded { ray, .. } => ray.iter_mut().for_each(|rate| *rate = -&*rate),
            other => panic!("{other:?}"),
        }
        prop_assert!(model.verify(&certificate).is_err());
    }

    #[test]
    fn whatever_verifies_is_true(spec in strategies::linear(2, 2), numbers in prop::collection::vec(strategies::number(), 40)) {
        let (model, truth) = (spec.build().0, brute_force::solve(&spec));
        for numbers in numbers.chunks(4) {
            let (values, rest) = (numbers[..spec.columns.len()].to_vec(), &numbers[2..]);
            let objective = spec.columns.iter().zip(&values).map(|(column, value)| &column.cost * value).sum::<Rational>() + &spec.constant;
            let claims = [
                (Certificate::Optimal { values: values.clone(), duals: rest[..spec.rows.len()].to_vec() }, Verdict::Optimal(objective)),
                (Certificate::Infeasible { multipliers: rest[..spec.rows.len()].to_vec() }, Verdict::Infeasible),
                (Certificate::Unbounded { point: values, ray: rest[..spec.columns.len()].to_vec() }, Verdict::Unbounded),
            ];
            for (certificate, claim) in claims {
                prop_assert!(model.verify(&certificate).is_err() || claim == truth, "{certificate:?}");
            }
        }
    }
}

#[test]
fn a_rejection_names_the_place() {
    let mut model = Model::new();
    let x = model.add_variable("x", 0..);
    model.maximize(x);
    model.add_constraint("cap", (2 * x).at_most(8));
    let reason = |value: i32, dual: Rational| {
        model
            .verify(&Certificate::Optimal { values: vec![value.into()], duals: vec![dual] })
            .unwrap_err()
            .to_string()
    };
    assert!(reason(5, Rational::new(1, 2)).ends_with("the point violates constraint `cap`"));
    assert!(
        reason(3, Rational::new(1, 2))
            .ends_with("moving constraint `cap` would improve the objective")
    );
    assert!(
        reason(4, Rational::new(1, 3)).ends_with("moving variable `x` would improve the objective")
    );
}

#[test]
fn a_split_must_be_on_whole_numbers_and_refute_both_cases() {
    let mut model = Model::new();
    let (n, y) = (model.add_integer("n", ..), model.add_variable("y", ..));
    model.add_constraint("", (2 * n).equal_to(2));
    model.add_constraint("", (2 * y).equal_to(1));
    let farkas = |weights: [i32; 3]| {
        Box::new(Certificate::Infeasible { multipliers: weights.map(Rational::from).to_vec() })
    };
    let split = |column, weight, threshold, at_most, above| Certificate::Split {
        terms: vec![(column, weight)],
        threshold,
        at_most,
        above,
    };
    let half = Rational::new(1, 2);
    let optimal_case = Box::new(Certificate::Optimal {
        values: vec![1.into(), half.clone()],
        duals: vec![Rational::ZERO; 3],
    });
    for false_proof in [
        split(y.index(), 1.into(), 0.into(), farkas([0, 1, -2]), farkas([0, -1, 2])),
        split(n.index(), half.clone(), 0.into(), farkas([1, 0, -4]), farkas([-1, 0, 4])),
        split(n.index(), 1.into(), half, farkas([1, 0, -2]), farkas([-1, 0, 2])),
        split(n.index(), 1.into(), 0.into(), farkas([1, 0, -2]), optimal_case),
        split(n.index(), 1.into(), 0.into(), farkas([1, 0, -2]), farkas([-1, 0, 2])),
        split(9, 1.into(), 0.into(), farkas([1, 0, -2]), farkas([-1, 0, 2])),
        Certificate::SearchExhausted,
    ] {
        assert!(model.verify(&false_proof).is_err(), "{false_proof:?}");
    }
}
