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

#[test]
fn a_large_tolerance_passes_over_no_better_choice_of_integers() {
    // The two best choices are 2/9 apart, which is less than three times what the margins are worth.
    let mut model = lp_core::Model::new();
    let third = |count: i32| lp_core::Rational::from(count) / 3;
    let (x, y) = (model.add_integer("x", -3..=2), model.add_integer("y", -2..=1));
    let z = model.add_variable("z", third(-2)..=third(-2));
    model.add_constraint("", z.equal_to(third(-2)));
    model.add_constraint("", x.at_most(lp_core::Rational::from(1992) / 1001));
    model.add_constraint("", y.at_most(lp_core::Rational::from(991) / 1001));
    model.minimize((x * third(-4) + y * third(-2) + z * third(-4) + 2).abs());
    model.set_tolerance(0.05).unwrap();
    assert_eq!(model.solve().unwrap().objective(), third(2) / 3);
}
