//! Results in the forms that an application wants.

use std::time::Duration;

use inline_lp::{Family, Options, Solution, lp};

#[test]
fn a_family_has_keys_values_a_text_and_a_name_for_its_type() {
    let s = lp! { var x[k in ["tea", "cocoa"]]; maximize sum(x); c[k in ["tea", "cocoa"]]: 3 x[k] <= k.len() };
    let s = s.solve().unwrap();
    let family: Family<&str> = s.x.clone();
    assert!(family.keys().eq(&["tea", "cocoa"]) && family.values().len() == 2);
    assert_eq!(format!("{family:.1}"), "x[\"tea\"]    1.0\nx[\"cocoa\"]  1.7");
    assert!(s.c.to_string().ends_with("activity 5, slack 0, dual 1/3"));
    assert!(Solution::from(s).to_string().contains("x[\"cocoa\"]"));
}

#[test]
fn a_report_may_leave_out_the_zeros() {
    let s = lp! { let none = 2y; let all = x + y; maximize x - y; tight: x <= 1; loose: y <= 1 }
        .solve()
        .unwrap();
    let report = s.non_zeros().to_string();
    assert!(["\nx ", "\nall ", "\ntight "].iter().all(|line| report.contains(line)), "{report}");
    assert!(!["\ny ", "\nnone ", "\nloose "].iter().any(|line| report.contains(line)), "{report}");
}

#[test]
fn a_search_starts_from_given_values_and_ends_in_time() {
    let weight = |i: i64| 1000 + (i * i * 7919) % 997;
    let problem = lp! {
        var take[i in 0..12]: binary;
        maximize sum((weight(i) + 100) * take[i] for i in 0..12);
        subject to sum(weight(i) * take[i] for i in 0..12) <= 8_011;
    };
    let optimum = problem.solve_within(Duration::from_secs(600)).unwrap();
    assert!(optimum.is_optimal() && problem.solve_within(Duration::ZERO).is_err());
    let take = problem.handles().take;
    let everything = Options::new().start_values(take.values().map(|&take| (take, 1)));
    assert_eq!(problem.solve_with(&everything).unwrap().objective(), optimum.objective());
}

#[cfg(feature = "serde")]
#[test]
fn numbers_and_solutions_are_serialised_exactly() {
    use inline_lp::Rational;
    use serde_json::{from_str, json, to_value};

    let s = lp! { var x[i in 0..1]; maximize gain: 2 x[0]; c: 3 x[0] <= 7 }.solve().unwrap();
    let expected = json!({
        "objective": "14/3", "is_optimal": true, "violation": "0",
        "variables": {"x[0]": "7/3"}, "expressions": {"gain": "14/3"},
        "constraints": {"c": {"activity": "7", "slack": "0", "dual": "2/3"}},
    });
    assert_eq!((to_value(&s).unwrap(), to_value(&s.x).unwrap()), (expected, json!([[0, "7/3"]])));
    let long = crate::exactly("-1e40/7");
    assert_eq!(from_str::<Rational>(&to_value(&long).unwrap().to_string()).unwrap(), long);
    assert_eq!(from_str::<Rational>("0.1").unwrap(), Rational::new(1, 10));
    assert!(from_str::<Rational>("\"1/0\"").is_err());
}
