//! Rows that are dependent but for the rounding of their coefficients.

mod seeded;
mod verdicts;

use lp_core::{Error, Model, Options, Rational};

#[derive(Debug, PartialEq)]
enum Verdict {
    Optimal(Rational),
    Infeasible,
    Unbounded,
}

/// The verdict, once its certificate has passed.
fn verified(model: &Model, options: &Options) -> Verdict {
    let (verdict, checked) = match model.solve_with(options) {
        Ok(solution) => {
            (Verdict::Optimal(solution.objective()), model.verify(solution.certificate()))
        }
        Err(Error::Infeasible(cause)) => (Verdict::Infeasible, model.verify(cause.certificate())),
        Err(Error::Unbounded(cause)) => (Verdict::Unbounded, model.verify(cause.certificate())),
        Err(other) => panic!("{other}"),
    };
    assert_eq!(checked, Ok(()), "{verdict:?}");
    verdict
}

fn agree(found: &Verdict, meant: &Verdict, error: f64) -> bool {
    match (found, meant) {
        (Verdict::Optimal(found), Verdict::Optimal(meant)) => {
            (found - meant).to_f64().abs() <= error * meant.to_f64().abs().max(1.0)
        }
        _ => found == meant,
    }
}
