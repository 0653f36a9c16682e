//! Small models with one trap each, and those in which what looks like rounding is real.

use lp_core::{Certificate, Error, Expression, Method, Model, Options, Rational, Variable};

use crate::{Verdict, agree, verified};

const A: f64 = 0.1 + 0.2;
const B: f64 = 0.3;

/// With equal prices it earns 3, however much is traded.
fn trade(tolerance: f64, is_whole: bool) -> Model {
    let mut model = Model::new();
    let [sell, buy] = ["sell", "buy"].map(|name| model.add_variable(name, 0..));
    for variable in [sell, buy] {
        model.set_integer(variable, is_whole).unwrap();
    }
    model.maximize(A * sell - B * buy);
    model.add_constraint("stock", sell.at_most(buy + 10));
    model.set_tolerance(tolerance).unwrap();
    model
}

/// With equal slopes the two rows contradict each other.
fn parallel(tolerance: f64, slopes: [f64; 2]) -> Model {
    let mut model = Model::new();
    let [x, y] = ["x", "y"].map(|name| model.add_variable(name, ..));
    model.add_constraint("below", (slopes[0] * x + y).at_most(1));
    model.add_constraint("idle", (x - y).at_most(5));
    model.add_constraint("above", (slopes[1] * x + y).at_least(2));
    model.set_tolerance(tolerance).unwrap();
    model
}

#[test]
fn no_ray_gains_only_rounding_and_no_point_exists_only_by_it() {
    for method in [Method::Auto, Method::Bland] {
        let options = Options::new().method(method);
        for is_whole in [false, true] {
            assert!(agree(
                &verified(&trade(1e-9, is_whole), &options),
                &Verdict::Optimal(3.into()),
                1e-15
            ));
            assert_eq!(verified(&trade(0.0, is_whole), &options), Verdict::Unbounded);
            let mut model = parallel(1e-9, [A, B]);
            model.set_integer(model.find_variable("x").unwrap(), is_whole).unwrap();
            assert_eq!(verified(&model, &options), Verdict::Infeasible);
        }
    }
}

#[test]
fn a_start_from_a_point_that_rests_on_rounding_changes_nothing() {
    let far = parallel(0.0, [A, B]).solve().unwrap();
    assert_eq!(
        verified(&parallel(1e-9, [A, B]), &Options::new().start_from(&far)),
        Verdict::Infeasible
    );
}

#[test]
fn a_ray_that_only_rounding_blocks_is_found() {
    let mut model = Model::new();
    let [batch, sand, lime] = ["batch", "sand", "lime"].map(|name| model.add_variable(name, 0..));
    model.maximize(batch);
    model.add_constraint("", sand.equal_to(2.0 / 3.0 * batch));
    model.add_constraint("", lime.equal_to(1.0 / 3.0 * batch));
    model.add_constraint("", (sand + lime).equal_to(batch));
    model.set_tolerance(1e-9).unwrap();
    assert_eq!(verified(&model, &Options::new()), Verdict::Unbounded);
}

#[test]
fn rows_that_only_meet_far_out_conflict() {
    let model = parallel(1e-9, [A, B]);
    let Err(Error::Infeasible(infeasible)) = model.solve() else { panic!() };
    assert!(
        infeasible.to_string().ends_with("`below` and `above` cannot hold together"),
        "{infeasible}"
    );
    let conflict = infeasible.conflict();
    let names: Vec<_> =
        conflict.constraints().map(|row| model.constraint_name(row).unwrap()).collect();
    assert_eq!(names, ["below", "above"]);
    assert_eq!(conflict.lower_bounds().chain(conflict.upper_bounds()).count(), 0);
    assert!((conflict.shortfall().unwrap().to_f64() - 1.0).abs() < 1e-12);
}

#[test]
fn a_residual_beyond_the_tolerance_or_without_one_is_refused() {
    let farkas = |weight: f64| Certificate::Infeasible {
        multipliers: vec![(-1).into(), 0.into(), weight.try_into().unwrap()],
    };
    assert!(parallel(1e-9, [A, B]).verify(&farkas(1.0)).is_ok());
    assert!(parallel(1e-9, [A, B]).verify(&farkas(1.000_000_003)).is_err());
    assert!(parallel(0.0, [A, B]).verify(&farkas(1.0)).is_err());
    assert!(parallel(1e-9, [A + 1e-8, B]).verify(&farkas(1.0)).is_err());

    let optimum = |dual: f64| {
        let sell = Rational::from(10) + Rational::new(1, 100_000_000);
        Certificate::Optimal { values: vec![sell, 0.into()], duals: vec![dual.try_into().unwrap()] }
    };
    assert!(trade(1e-9, false).verify(&optimum(B)).is_ok());
    assert!(trade(1e-9, false).verify(&optimum(B + 1e-8)).is_err());

    let ray = |buy: f64| Certificate::Unbounded {
        point: vec![0.into(); 2],
        ray: vec![1.into(), buy.try_into().unwrap()],
    };
    assert!(trade(1e-9, false).verify(&ray(0.999_999)).is_err());
}

#[test]
fn a_point_that_is_large_for_a_real_reason_stays() {
    // The slopes differ by a hundred tolerances, so the rows do meet.
    let model = parallel(1e-9, [A + 1e-7, B]);
    assert!(model.solve().unwrap()[model.find_variable("x").unwrap()] < -9_000_000);

    let mut model = Model::new();
    let [x, y] = ["x", "y"].map(|name| model.add_variable(name, 0..));
    model.minimize(x + y);
    model.add_constraint("", (A * 1e-15 * x).at_least(3));
    model.add_constraint("", y.at_least(x / 3.0_f64.sqrt()));
    let exact = verified(&model, &Options::new());
    model.set_tolerance(1e-9).unwrap();
    assert!(agree(&verified(&model, &Options::new()), &exact, 1e-12));
}

#[test]
fn a_big_m_is_not_taken_for_rounding() {
    // The two rows leave `x` a gap of 2 when `on` is 1, which is under a tolerance of the Ms.
    let mut model = Model::new();
    let (x, on) = (model.add_variable("x", ..), model.add_binary("on"));
    model.add_constraint("", (A * x - 10_000_002 * on).at_most(-1));
    model.add_constraint("", (A * x - 10_000_000 * on).at_least(0));
    model.set_tolerance(1e-6).unwrap();
    assert_eq!(model.solve().unwrap()[on], 1);
}

#[test]
fn clean_rows_keep_their_exact_answer_beside_rounded_costs() {
    // Hilbert's matrix of order 14 has a condition number near 1e19, and here the one solution `x = 1`.
    // The factor is the least that makes it whole.
    for cost in [1.0, A] {
        let mut model = Model::new();
        let x: Vec<Variable> = (0..14).map(|_| model.add_variable("", ..)).collect();
        for row in 1..=14 {
            let sum: Expression = (0..14)
                .map(|column| {
                    (x[column as usize] - 1) * Rational::new(80_313_433_200, row + column)
                })
                .sum();
            model.add_constraint("", sum.equal_to(0));
        }
        model.set_tolerance(1e-9).unwrap();
        model.minimize(cost * x[13]);
        let solution = model.solve().unwrap();
        model.verify(solution.certificate()).unwrap();
        assert!(x.iter().all(|&x| solution[x] == 1));
    }
}

#[test]
fn without_a_tolerance_the_trap_is_pointed_out() {
    let message = trade(0.0, false).solve().unwrap_err().to_string();
    assert!(message.contains("float rounding") && message.contains("tolerance 1e-9"), "{message}");
    let mut really = trade(0.0, false);
    really.set_cost(really.find_variable("buy").unwrap(), -0.2).unwrap();
    assert!(!really.solve().unwrap_err().to_string().contains("rounding"));

    let far = parallel(0.0, [A, B]).solve().unwrap();
    assert!(far.depends_on_rounding() && far.to_string().contains("float rounding"), "{far}");
    let near = parallel(0.0, [A + 0.1, B]).solve().unwrap();
    assert!(!near.depends_on_rounding() && !near.to_string().contains("rounding"));

    let mut capped = trade(0.0, false);
    capped.set_bounds(capped.find_variable("buy").unwrap(), 0.0..=1e20).unwrap();
    let inflated = capped.solve().unwrap();
    assert!(inflated.objective() > 4000 && inflated.depends_on_rounding());
    assert!(inflated.to_string().contains("float rounding"));
}
