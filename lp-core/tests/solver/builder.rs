use lp_core::{
    Certificate, Conflict, Error, Model, Options, Rational, Sensitivity, Solution, Tableau,
};
use num_rational::Ratio;

fn complaint(model: &Model) -> String {
    match model.solve() {
        Err(Error::InvalidModel(invalid)) => invalid.to_string(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_bad_number_is_reported_with_its_constraint() {
    type Mistake = fn(lp_core::Variable) -> lp_core::Comparison;
    let mistakes: [(Mistake, &str); 6] = [
        (|x| (x * f64::NAN).at_most(1), "the coefficient of `x` is NaN"),
        (|x| (x / 0).at_most(1), "the coefficient of `x` divides by zero"),
        (|x| (x * f64::INFINITY).at_most(1), "the coefficient of `x` holds an infinity"),
        (|x| x.at_least(f64::INFINITY), "the constant holds an infinity"),
        (|x| x.equal_to(f32::NEG_INFINITY), "the constant holds an infinity"),
        (|x| x.at_most(Ratio::new_raw(1, 0)), "the constant divides by zero"),
    ];
    for (mistake, cause) in mistakes {
        let mut model = Model::new();
        let x = model.add_variable("x", 0..);
        model.add_constraint("budget", mistake(x));
        assert!(
            complaint(&model).contains(&format!("in constraint `budget`, {cause}")),
            "{}",
            complaint(&model)
        );
    }
}

#[test]
fn an_infinity_may_remove_a_bound() {
    let mut model = Model::new();
    let x = model.add_variable("x", f64::NEG_INFINITY..=f64::INFINITY);
    model.minimize(x + 1);
    model.add_constraint("", x.at_most(f64::INFINITY));
    model.add_constraint("", x.between(-2.5, f64::INFINITY));
    assert_eq!(model.solve().unwrap().objective(), Rational::new(-3, 2));
}

#[test]
fn a_handle_from_another_model_is_an_error() {
    let mut model = Model::new();
    let shared = model.add_variable("shared", 0..);
    let mut twin = model.clone();
    let (own, foreign) = (model.add_variable("own", 0..), twin.add_variable("foreign", 0..));
    let (own_row, foreign_row) =
        (model.add_constraint("", own.at_most(1)), twin.add_constraint("", shared.at_most(1)));

    let solution = model.solve().unwrap();
    assert!(
        twin.set_cost(shared, 1).is_ok()
            && solution.value(own).is_ok()
            && solution.constraint(own_row).is_ok()
    );
    assert!(solution.value(foreign).is_err() && solution.constraint(foreign_row).is_err());
    assert!(
        model.set_cost(foreign, 1).is_err()
            && model.set_bounds(foreign, ..).is_err()
            && model.set_rhs(foreign_row, 1).is_err()
    );
    model.add_constraint("mixed", foreign.at_most(1));
    assert!(
        complaint(&model).ends_with("in constraint `mixed`, Variable(1) belongs to another model")
    );
}

#[test]
fn a_model_and_its_solution_print_as_algebra_and_report() {
    let mut model = Model::new();
    let (x, y) = (model.add_variable("x", -1..=4), model.add_variable("y", 0..));
    model.maximize(0.5 * x + y / 3 - 2);
    model.add_constraint("cap", (y + x + y).at_most(x * -1 + 10));
    model.add_constraint("", (x - y).between(-9, 9));
    let algebra = "var x in -1..=4;\nvar y;\nmaximize 0.5 x + 1/3 y - 2;\nsubject to\n    cap: 2 y + 2 x <= 10;\n    -9 <= x - y <= 9;";
    assert_eq!(model.to_string(), algebra);
    let report = "optimal: objective = 1/3\n\nvariable  value\nx             4\ny             1\n\n\
                  constraint  activity  slack  dual\ncap               10      0   1/6\n#2                 3      6     0";
    assert_eq!(model.solve().unwrap().to_string(), report);
}

#[test]
fn a_model_with_nothing_in_it_is_optimal_at_zero() {
    assert_eq!(Model::new().solve().unwrap().objective(), 0);
}

#[test]
fn an_unbounded_model_names_what_runs_away() {
    let mut model = Model::new();
    let (x, y, z) =
        (model.add_variable("x", 0..), model.add_variable("y", ..), model.add_variable("z", 0..=1));
    model.maximize(x + z);
    model.add_constraint("", (2 * x + y).equal_to(0));
    let Err(Error::Unbounded(unbounded)) = model.solve() else { panic!() };
    assert_eq!(
        format!("{unbounded:?}"),
        "the model is unbounded: the objective rises without end as `x` increases and `y` decreases"
    );
    let direction = unbounded.direction();
    assert_eq!(&direction[1].1 / &direction[0].1, -2);
}

#[test]
fn results_cross_threads() {
    fn shared<T: Send + Sync + Clone + std::fmt::Debug + 'static>() -> Option<T> {
        None
    }
    let _ = (
        shared::<Options>(),
        shared::<Error>(),
        shared::<Certificate>(),
        shared::<Conflict>(),
        shared::<Sensitivity>(),
        shared::<Tableau>(),
    );
    let mut model = Model::new();
    let x = model.add_variable("x", 0..=7);
    model.maximize(x);
    let solution: Solution = std::thread::spawn(move || model.solve()).join().unwrap().unwrap();
    assert_eq!(solution.objective(), 7);
}
