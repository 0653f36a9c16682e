//! Conflicts, sensitivity and solving again under a tolerance.

use lp_core::{Options, Rational};

use crate::faults::file;
use crate::fractions::{Arithmetic, tight_model, transport};
use crate::{assert_near, infeasible, optimum, read, with_tolerance};

#[test]
fn a_conflict_leaves_out_what_the_tolerance_mends() {
    for integers in ["", "\nGenerals\n y"] {
        let model = with_tolerance(
            &read(&format!(
                "Minimize\n x\nSubject To\n sun: x <= 0.3\n need: x >= 0.30000000000000004\n \
                 low: y <= 2\n high: y >= 5{integers}"
            )),
            1e-9,
        );
        let conflict = infeasible(&model).conflict();
        let names: Vec<String> =
            conflict.constraints().flat_map(|row| model.constraint_name(row)).collect();
        assert_eq!(names, ["low", "high"]);
        assert!(conflict.is_irreducible() && !conflict.is_float_rounding());
        assert_eq!(conflict.shortfall().unwrap(), 3);
    }
}

#[test]
fn a_conflict_of_whole_numbers_respects_the_tolerance() {
    let model = read(
        "Minimize\n x\nSubject To\n third: 0.3333333333333333 x = 1\n odd: 2 y - 2 z = 1\nGenerals\n x y z",
    );
    let conflict = infeasible(&with_tolerance(&model, 1e-9)).conflict();
    assert!(conflict.constraints().eq([model.constraints().nth(1).unwrap().0]));
}

#[test]
fn sensitivity_speaks_of_the_answer_that_was_given() {
    let model = with_tolerance(&file("mix-of-thirds"), 1e-9);
    let (solution, stock) = (optimum(&model), model.constraints().last().unwrap().0);
    assert_near(solution.constraint(stock).unwrap().dual(), 7.5, 12);
    let sensitivity = solution.sensitivity().unwrap();
    assert_near(sensitivity.rhs_range(stock).unwrap().lower().unwrap(), 0.0, 8);
    let batch = model.variables().next().unwrap().0;
    assert_near(sensitivity.cost_range(batch).unwrap().lower().unwrap(), 0.0, 12);
    assert_eq!(sensitivity.reduced_cost(batch).unwrap(), 0);
    let text = format!("{sensitivity:.12}");
    assert!(text.contains("60.000000000000") && !text.contains("40.00000004"), "{text}");
}

#[test]
fn every_cost_range_holds_its_cost_and_clean_ranges_are_unchanged() {
    for seed in 0..60 {
        for rounded in [transport(seed, Arithmetic::F64), tight_model(seed, false, Arithmetic::F64)]
        {
            let model = with_tolerance(&rounded, 1e-9);
            let Ok(solution) = model.solve() else { continue };
            let sensitivity = solution.sensitivity().unwrap();
            for (variable, _) in model.variables() {
                let (range, cost) =
                    (sensitivity.cost_range(variable).unwrap(), model.cost(variable).unwrap());
                assert!(
                    range.lower().is_none_or(|end| end <= cost)
                        && range.upper().is_none_or(|end| cost <= end)
                );
            }
        }
        let clean = tight_model(seed, false, Arithmetic::Exact);
        let ranges =
            |model: &lp_core::Model| Some(model.solve().ok()?.sensitivity().unwrap().to_string());
        assert_eq!(ranges(&with_tolerance(&clean, 1e-9)), ranges(&clean));
    }
}

#[test]
fn solving_again_keeps_the_tolerance() {
    let mut model = with_tolerance(&file("mix-of-thirds"), 1e-9);
    let (mut last, stock) = (optimum(&model), model.constraints().last().unwrap().0);
    for sand in [10, 0, 90, 41] {
        model.set_rhs(stock, sand).unwrap();
        last = model.solve_with(&Options::new().start_from(&last)).unwrap();
        assert_near(last.objective(), 7.5 * f64::from(sand), 14);
        model.verify(last.certificate()).unwrap();
    }
    model.set_tolerance(0).unwrap();
    let strict = model.solve_with(&Options::new().start_from(&last)).unwrap();
    assert_eq!(strict.objective(), Rational::ZERO);
}
