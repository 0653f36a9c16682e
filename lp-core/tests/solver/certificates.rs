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

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

/// Takes a proof apart without recursion, and tells how deeply its splits nest.
fn dismantle(proof: Certificate) -> usize {
    let (mut deepest, mut pending) = (0, vec![(proof, 0)]);
    while let Some((proof, depth)) = pending.pop() {
        deepest = deepest.max(depth);
        if let Certificate::Split { at_most, above, .. } = proof {
            pending.extend([(*at_most, depth + 1), (*above, depth + 1)]);
        }
    }
    deepest
}

#[test]
fn a_deep_proof_of_ours_fits_a_small_stack() {
    on_a_small_stack(|| {
        // Each split rules out one variable, and the relaxation moves on to the next.
        let mut model = Model::new();
        let choices: Vec<_> = (0..95).map(|_| model.add_binary("")).collect();
        for &choice in &choices {
            model.add_constraint("", (2 * choice).at_most(1));
        }
        let total: lp_core::Expression = choices.iter().map(|&choice| 2 * choice).sum();
        model.add_constraint("", total.at_least(1));
        let proof = certificate_of(&model);
        assert_eq!(model.verify(&proof), Ok(()));
        assert_eq!(proof.clone(), proof);
        assert_eq!(format!("{proof:?}").matches("Split").count(), 95);
        assert_eq!(dismantle(proof), 95);
    });
}

#[test]
fn a_proof_of_any_depth_is_cloned_and_checked_on_a_small_stack() {
    on_a_small_stack(|| {
        let mut model = Model::new();
        let n = model.add_integer("n", ..);
        model.add_constraint("", (2 * n).equal_to(1));
        let split = |at_most, above| Certificate::Split {
            terms: vec![(n.index(), 1.into())],
            threshold: 0.into(),
            at_most: Box::new(at_most),
            above: Box::new(above),
        };
        // The model's row against the last of `depth` assumptions.
        let farkas = |depth: usize, sign: i32| {
            let mut multipliers = vec![Rational::ZERO; depth + 1];
            (multipliers[0], multipliers[depth]) = (sign.into(), (-2 * sign).into());
            Certificate::Infeasible { multipliers }
        };

        let mut valid = farkas(1000, 1);
        for depth in (1..=1000).rev() {
            valid = split(valid, farkas(depth, -1));
        }
        assert_eq!(model.verify(&valid), Ok(()));
        dismantle(valid);

        let mut hollow = Certificate::SearchExhausted;
        for _ in 0..100_000 {
            hollow = split(hollow, Certificate::SearchExhausted);
        }
        assert!(model.verify(&hollow).unwrap_err().to_string().contains("do not refute"));
        assert_eq!([hollow.clone(), hollow].map(dismantle), [100_000; 2]);
    });
}
