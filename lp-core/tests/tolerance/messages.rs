//! With no tolerance the trap must show, and only where there is one.

use lp_core::{Error, Model, Options};

use crate::fractions::{Arithmetic, ROUNDED, tight_model, transport};
use crate::{infeasible, optimum, read, with_tolerance};

#[test]
fn infeasibility_by_rounding_is_told_from_the_real_kind() {
    for arithmetic in ROUNDED {
        let (mut real, mut rounded) = (0, 0);
        for seed in 0..120 {
            let build = |arithmetic| match seed % 3 {
                0 => transport(seed, arithmetic),
                kind => tight_model(seed, kind == 1, arithmetic),
            };
            let model = build(arithmetic);
            let Err(Error::Infeasible(verdict)) = model.solve() else { continue };
            let is_real = matches!(build(Arithmetic::Exact).solve(), Err(Error::Infeasible(_)));
            let text = verdict.to_string();
            assert_eq!(
                text.contains("rounding"),
                !is_real,
                "{arithmetic:?} {seed}: {text}\n{model}"
            );
            *(if is_real { &mut real } else { &mut rounded }) += 1;
            if let Some(mend) = verdict.mending_tolerance() {
                assert!(!matches!(with_tolerance(&model, mend).solve(), Err(Error::Infeasible(_))));
            }
        }
        assert!(real >= 10 && rounded >= 30, "{real} {rounded}");
    }
}

#[test]
fn a_small_shortfall_of_typed_numbers_is_real() {
    for (supply, demand) in [
        ("12345.67", "12345.68"),
        ("123456.78", "123456.79"),
        ("1000000000", "1000000001"),
        ("1", "1.000001"),
        ("0.5", "0.500000001"),
        ("0.3333333333333333", "0.3333333433333333"),
    ] {
        let model = read(&format!("Minimize\n x\nSubject To\n x <= {supply}\n x >= {demand}"));
        assert_eq!(infeasible(&model).mending_tolerance(), None, "{demand}");
    }
}

#[test]
fn rounding_shows_through_exact_arithmetic_on_floats() {
    let need = 0.1 + 0.2;
    let mut cancelled = Model::new();
    let x = cancelled.add_variable("x", 0..);
    cancelled.add_constraint("", (x + need).at_most(0.3));
    let mut divided = Model::new();
    let x = divided.add_variable("x", 0..=3);
    divided.add_constraint("", (x / need).at_least(10));
    for model in [cancelled, divided] {
        assert_eq!(infeasible(&model).mending_tolerance().unwrap().to_f64(), 1e-9, "{model}");
    }
}

#[test]
fn bounds_that_rounding_has_crossed_get_advice_of_their_own() {
    for (lower, is_rounding) in [(0.1 + 0.2, true), (0.1 + 0.7, false)] {
        let mut model = Model::new();
        model.add_variable("x", lower..=0.3);
        let verdict = infeasible(&with_tolerance(&model, 1e-9));
        assert_eq!(verdict.to_string().contains("as a constraint"), is_rounding);
        assert_eq!(verdict.mending_tolerance(), None);
    }
}

#[test]
fn a_tolerance_that_is_too_small_gets_a_larger_one_named() {
    let model = with_tolerance(&crate::faults::file("shares-from-f32"), 1e-9);
    assert_eq!(infeasible(&model).mending_tolerance().unwrap().to_f64(), 1e-6);
}

#[test]
fn an_optimum_depends_on_rounding_if_the_fractions_have_another() {
    let mut fragile = 0;
    for arithmetic in ROUNDED {
        for seed in 0..400 {
            let Ok(found) = tight_model(seed, seed % 2 == 0, arithmetic).solve() else { continue };
            let meant = optimum(&tight_model(seed, seed % 2 == 0, Arithmetic::Exact));
            let differs = (found.objective() - meant.objective()).to_f64().abs() > 0.01;
            assert_eq!(found.depends_on_rounding(), differs, "{arithmetic:?} {seed}");
            assert!(!meant.depends_on_rounding() && !meant.has_alarming_duals());
            fragile += usize::from(differs);
        }
    }
    assert!(fragile >= 10, "{fragile}");
}

#[test]
fn the_rounding_of_one_row_is_no_excuse_for_another() {
    let model = read(
        "Maximize\n 500 bonus + x\nSubject To\n 0.33333334 x <= 1\n 10000001 bonus <= 10000000\n\
         Binaries\n bonus",
    );
    assert!(!optimum(&model).depends_on_rounding());
}

#[test]
fn large_duals_alone_draw_no_warning() {
    for coefficient in ["0.000000001", "0.0000000003333333333333333"] {
        let solution = optimum(&read(&format!("Maximize\n x\nSubject To\n {coefficient} x <= 1")));
        assert!(!solution.has_alarming_duals() && !solution.depends_on_rounding());
    }
}

#[test]
fn a_mix_of_coarse_shares_draws_the_warning_at_any_size() {
    for (sand, lime) in [("0.6666667", "0.33333334"), ("0.6666666666", "0.3333333333")] {
        for stock in [40, 1000] {
            let solution = optimum(&read(&format!(
                "Maximize\n 5 batch\nSubject To\n sand - {sand} batch = 0\n lime - {lime} batch = 0\n \
                 sand + lime - batch = 0\n sand <= {stock}"
            )));
            assert!(
                solution.has_alarming_duals() && solution.depends_on_rounding(),
                "{sand} {stock}"
            );
        }
    }
}

#[test]
fn the_test_for_rounding_keeps_to_its_limits() {
    let solution = optimum(&crate::faults::file("switch-forced-on"));
    let options = Options::new().time_limit(std::time::Duration::ZERO);
    assert!(matches!(solution.depends_on_rounding_with(&options), Err(Error::LimitReached(_))));
}
