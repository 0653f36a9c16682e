//! Mistakes that only the data reveals.

use inline_lp::{Error, lp};

/// The message of an invalid model, without the place in this file that ends it.
macro_rules! fault {
    ($($model:tt)*) => {
        match lp!($($model)*).solve() {
            Err(Error::InvalidModel(fault)) => {
                let text = fault.to_string().replace("the model is invalid: ", "");
                text.split(concat!(" (", file!())).next().unwrap().to_owned()
            }
            other => panic!("expected an invalid model, found {other:?}"),
        }
    };
}

#[test]
fn a_bad_number_is_traced_to_its_constraint_variable_and_key() {
    let (cost, zero) = ([1.0, f64::NAN], 0);
    assert_eq!(
        fault!(var x[i in 0..2]; c[k in ["a"]]: sum(cost[i] * x[i] for i in 0..2) <= 1),
        "in constraint `c[\"a\"]`, the coefficient of `x[1]` is NaN"
    );
    assert_eq!(
        fault!(var x; minimize x / zero),
        "in the objective, the coefficient of `x` divides by zero"
    );
    assert_eq!(fault!(var x; x <= 1; x <= cost[1]), "in constraint `#2`, the constant is NaN");
    assert_eq!(
        fault!(var x[i in 0..2] in 0..=cost[i]; minimize x[0]),
        "in the declaration of `x[1]`, a bound is NaN"
    );
    assert_eq!(
        fault!(var x; let t[i in 0..2] = x + cost[i]; minimize t[0]),
        "in `let t[1]`, the constant is NaN"
    );
    assert_eq!(
        fault!(var x; let t = 2x; c: cost[1] * t <= 1),
        "in constraint `c`, the coefficient of `t` is NaN"
    );
    assert_eq!(
        fault!(var x; c: x + cost[1] * sum(x for _ in 0..zero) <= 1),
        "in constraint `c`, a factor is NaN"
    );
}

#[test]
fn an_infinity_that_removes_no_bound_is_a_fault() {
    let far = f64::INFINITY;
    for message in [
        fault!(var x; x >= far),
        fault!(var x; x == far),
        fault!(var x; far * x <= 1),
        fault!(var x; x + far <= far),
        fault!(var x in far..; minimize x),
        fault!(var x; minimize x + far),
    ] {
        assert!(message.contains("infinity"), "{message}");
    }
}

#[test]
fn missing_and_repeated_keys_are_named() {
    assert_eq!(
        fault!(var x[t in 0..3]; step[t in 0..3]: x[t + 1] >= x[t]),
        "in constraint `step[2]`, `x` has no key 3"
    );
    assert_eq!(
        fault!(var x[p in ["a"], t in 0..1]; let u[t in 0..1] = x["b", t]; minimize u[0]),
        "in `let u[0]`, `x` has no key (\"b\", 0)"
    );
    assert_eq!(
        fault!(var x[k in ["a", "b", "a"]]; minimize x["a"]),
        "the key \"a\" is repeated in the declaration of `x`"
    );
    assert_eq!(
        fault!(var x; c[k in (0..40).chain([17])]: x <= k),
        "the key 17 is repeated in the declaration of `c`"
    );
}

#[test]
fn a_fault_gives_the_line_of_its_statement() {
    let line = line!() + 3;
    let problem = lp! {
        minimize x;
        subject to x <= {f64::NAN};
    };
    let message = problem.solve().unwrap_err().to_string();
    assert!(message.ends_with(&format!("({}:{line})", file!())), "{message}");
}
