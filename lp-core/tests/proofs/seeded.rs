//! Seeded models, whose proofs must hold and have the optimum that is found without them.

use lp_core::{Error, Method, Model, Options, Rational};

use crate::families::{self, FAMILIES};
use crate::generate::{KINDS, Kind, Random, generate};
use crate::spec::Verdict;
use crate::{brute_force, proven, proven_with, text_of, variations};

fn optimum(model: &Model) -> Option<Rational> {
    match model.solve() {
        Err(Error::Infeasible(_)) => None,
        solved => Some(solved.unwrap().objective()),
    }
}

#[test]
fn small_integer_models_have_the_verdict_of_enumeration() {
    let mut verdicts = [0; 2];
    for seed in 0..150 {
        let spec = generate(Kind::Integer, 3, seed);
        let (model, expected) = (spec.build().0, brute_force::solve(&spec));
        for method in [Method::Auto, Method::Bland] {
            let options = Options::new().method(method);
            match &expected {
                Verdict::Optimal(optimum) => {
                    assert_eq!(proven_with(&model, &options).as_ref(), Some(optimum))
                }
                Verdict::Infeasible => assert_eq!(proven_with(&model, &options), None),
                Verdict::Unbounded => {
                    assert!(matches!(model.prove_with(&options), Err(Error::Unbounded(_))))
                }
            }
        }
        verdicts[usize::from(expected == Verdict::Infeasible)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 0), "{verdicts:?}");
}

#[test]
fn every_kind_of_model_gets_a_proof_of_its_verdict() {
    for seed in 0..240 {
        let spec = generate(KINDS[seed as usize % KINDS.len()], 10, seed);
        let model = spec.build().0;
        match spec.solve(Method::Auto) {
            Verdict::Optimal(optimum) => assert_eq!(proven(&model), Some(optimum), "seed {seed}"),
            Verdict::Infeasible => assert_eq!(proven(&model), None, "seed {seed}"),
            Verdict::Unbounded => assert!(matches!(model.prove(), Err(Error::Unbounded(_)))),
        }
    }
}

#[test]
fn structured_models_are_proven_by_every_rule() {
    let mut texts = String::new();
    for seed in 0..200 {
        let mut random = Random(seed);
        let family = FAMILIES[seed as usize % FAMILIES.len()];
        let model = families::generate(family, 1, &mut |least, most| random.between(least, most));
        assert_eq!(proven(&model), optimum(&model), "seed {seed}");
        let text = text_of(&model.prove().unwrap());
        assert_eq!(text, text_of(&model.prove().unwrap()), "the same model has the same proof");
        texts += &text;
    }
    for rule in ["asm", "lin", "rnd", "uns", "sol"] {
        assert!(texts.contains(&format!("{{ {rule} ")), "{rule}");
    }
}

#[test]
fn no_units_chain_or_start_changes_what_is_proven() {
    for seed in 0..120 {
        let mut random = Random(seed);
        let draw = &mut |least, most| random.between(least, most);
        let mut model = variations::irregular(draw);
        let expected = optimum(&model);
        match seed % 4 {
            0 => variations::add_chain(&mut model, draw),
            1 => variations::change_units(&mut model, 19, draw),
            2 => variations::change_units(&mut model, 160, draw),
            _ => {}
        }
        assert_eq!(
            proven_with(&model, &variations::any_start(&model, draw)),
            expected,
            "seed {seed}"
        );
    }
}
