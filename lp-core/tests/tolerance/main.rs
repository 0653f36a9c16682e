//! Computed floats with and without a tolerance, and the options that steer a solve.

mod constructs;
mod explaining;
mod faults;
mod fractions;
mod messages;
mod seeded;
mod steering;

use lp_core::{Error, Infeasible, Model, Rational, Solution};

/// A model in the LP format, without its last line.
fn read(text: &str) -> Model {
    Model::read(format!("{text}\nEnd").as_bytes()).unwrap().model
}

fn with_tolerance(model: &Model, tolerance: impl lp_core::Number) -> Model {
    let mut model = model.clone();
    model.set_tolerance(tolerance).unwrap();
    model
}

/// The optimum, whose certificate is checked.
fn optimum(model: &Model) -> Solution {
    let solution = model.solve().unwrap();
    model.verify(solution.certificate()).unwrap();
    solution
}

fn infeasible(model: &Model) -> Infeasible {
    match model.solve() {
        Err(Error::Infeasible(infeasible)) => infeasible,
        other => panic!("{other:?} from\n{model}"),
    }
}

#[track_caller]
fn assert_near(found: Rational, expected: f64, digits: i32) {
    let allowed = 10_f64.powi(-digits) * expected.abs().max(1.0);
    assert!((found.to_f64() - expected).abs() <= allowed, "{} for {expected}", found.to_f64());
}
