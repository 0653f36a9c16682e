//! Models of literals: spellings, expressions, numbers and declarations.

use inline_lp::{Error, Rational, lp};

use crate::exactly;

#[test]
fn a_solution_has_a_field_for_each_name() {
    let problem = lp! {
        maximize 3x + 5y;
        subject to
            plant1: x <= 4;
            plant2: 2y <= 12;
            x + y <= 100;
            plant3: 3x + 2y <= 18;
    };
    let s = problem.solve().unwrap();
    assert_eq!(s.objective(), 36);
    assert_eq!((s.plant1.slack(), s.plant1.activity()), (2.into(), 2.into()));
    assert_eq!((s.plant2.dual(), s.plant3.dual()), (exactly("3/2"), 1.into()));
    problem.model().verify(s.certificate()).unwrap();
    assert_eq!((s.x, s.y), (2.into(), 6.into()));
}

#[test]
fn every_spelling_of_a_product_is_the_same() {
    let problem = lp! {
        minimise x;
        subject to:
            3x + 3y = 1; 3 x + 3 * y == 1; 3(x + y) = 1; (x + y) * 3 = 1; x + x + x - -3y = 1;
            6/2 x + y / (1/3) = 1; {3}(x + y) = 1; 3x + 4 = 5 - 3y; -(-3)x + (1 + 2) y = +1
    };
    let rows = "\n    3 x + 3 y == 1;".repeat(9);
    assert_eq!(problem.to_string(), format!("minimize x;\nsubject to{rows}"));
}

#[test]
fn literals_are_exact_at_any_length() {
    let s = lp! {
        a = 0.1; b = 1e-3; c = 1/3; d = 1_000; e = 2.5E2; f = 2f64; g = 0xff; 3x1 = 1; 2é = 1;
        h = 123456789012345678901234567890.000000000000000000001;
        1e30 i = 1; 2.5y = 5.;
    }
    .solve()
    .unwrap();
    let found = [s.a, s.b, s.c, s.d, s.e, s.f, s.g, s.x1, s.é, s.h, s.i, s.y];
    let long = "123456789012345678901234567890.000000000000000000001";
    let expected =
        ["1/10", "1/1000", "1/3", "1000", "250", "2", "255", "1/3", "1/2", long, "1e-30", "2"];
    assert_eq!(found, expected.map(exactly));
}

#[test]
fn keywords_are_contextual() {
    let s = lp! {
        maximize to + sum + free + var + subject + maximize + integer + 2 min;
        subject to
            to <= 1; sum <= 2; free <= 3; var <= 4; subject <= 5; maximize + 1 <= 7;
            integer <= 7; min <= 8; minimize: to + sum <= 9; st: 2 sum + 2 to <= 99;
    }
    .solve()
    .unwrap();
    assert_eq!(s.objective(), 44);
    assert_eq!((s.minimize.slack(), s.maximize), (6.into(), 6.into()));

    let s = lp! { var var, free: free; var to in 1..; minimize to; var = -1; free = -2 };
    assert_eq!(s.solve().unwrap().free, -2);
}

#[test]
fn ranges_and_kinds_apply_to_every_name() {
    let problem = lp! {
        var a, b in -5..=5;
        var c in 1..;
        var d in ..=9;
        var e in ..;
        var f: free;
        var g;
        var n: integer in -3..=7/2;
        var m: integer;
        var p, q: binary;
        maximize a - b - c + d - e - f - g + n - m + p - q;
        subject to e >= -2; f >= -3; 2m >= 1;
    };
    let s = problem.solve().unwrap();
    assert_eq!(
        [s.a, s.b, s.c, s.d, s.e, s.f, s.g, s.n, s.m, s.p, s.q],
        [5, -5, 1, 9, -2, -3, 0, 3, 1, 1, 0].map(Rational::from)
    );
}

#[test]
fn two_sided_constraints_run_either_way() {
    let s = lp! { maximize x - y; up: 1 <= x + 1 <= 5; down: 9 >= 2y >= 3; }.solve().unwrap();
    assert_eq!((s.up.dual(), s.down.dual()), (1.into(), exactly("-1/2")));
    assert_eq!((s.x, s.y), (4.into(), exactly("3/2")));
}

#[test]
fn a_dual_is_the_gain_per_unit_of_the_right_side_as_written() {
    macro_rules! check {
        ($sense:ident $($constraint:tt)*) => {
            let solve = |shift: i32| {
                lp! { var x in -50..=50; $sense 3x; c: $($constraint)* + shift; }.solve().unwrap()
            };
            let gain = solve(1).objective() - solve(0).objective();
            assert_ne!(gain, 0);
            assert_eq!(solve(0).c.dual(), gain);
        };
    }
    check!(maximize 2x <= 8);
    check!(maximize 8 >= 2x);
    check!(maximize x + 4 == 3x);
    check!(minimize 2x >= 8);
    check!(minimize 8 <= 2x);
    check!(minimize - 2x <= -8);
}

#[test]
fn every_part_of_a_model_is_optional() {
    assert_eq!(lp! {}.solve().unwrap().objective(), 0);
    assert_eq!(lp! { minimize x + 7 }.solve().unwrap().objective(), 7);
    assert_eq!(lp! { minimize x; subject to }.solve().unwrap().x, 0);
    assert_eq!(lp! { subject to x + y = 3; x - y = 1; 1 <= 2 }.solve().unwrap().x, 2);
    assert!(matches!(lp! { x - x >= 1 }.solve(), Err(Error::Infeasible(_))));
}

#[test]
fn a_let_is_an_expression_with_a_field() {
    let s = lp! {
        let rate = 1/4;
        let gross = 8x + 4;
        let net = gross - rate * gross;
        maximize net;
        subject to gross <= 20;
    }
    .solve()
    .unwrap();
    assert_eq!([s.rate, s.gross, s.net, s.x], ["1/4", "20", "15", "2"].map(exactly));
}

#[test]
fn a_variable_outside_the_objective_may_be_a_limit_among_other_things() {
    let s = lp! { maximize sold; sold <= 2 made; made <= bought + 1; 2 bought <= 6; };
    assert_eq!(s.solve().unwrap().sold, 8);
}

#[test]
fn braces_hold_rust() {
    let (x, labour, hours) = (7, 3.5, vec![2, 4]);
    let s = lp! {
        maximize {hours[0]} x + y;
        subject to
            x <= {x / 2};
            labour: y <= {labour} / {let last = hours[1]; last / 2};
            each[i in 0..2]: x + y <= 10 + i * {hours[i]};
    }
    .solve()
    .unwrap();
    assert_eq!((s.each[1].slack(), hours.len()), (exactly("37/4"), 2));
    assert_eq!((s.x, s.y), (3.into(), exactly("7/4")));
}

#[test]
fn doc_comments_are_comments() {
    let problem = lp! {
        /// The profit.
        maximize 2x;
        subject to
            /// The kiln holds four.
            kiln: x <= 4;
    };
    assert_eq!(problem.solve().unwrap().objective(), 8);
}

#[test]
#[expect(deprecated)]
fn a_row_that_only_amounts_to_a_negative_bound_is_solved_as_written() {
    let s = lp! { minimize x + y; subject to -x <= 1; y + 4 >= 0 }.solve().unwrap();
    assert_eq!(s.objective(), 0);
    let impossible = lp! { minimize x; subject to -2x >= 1 }.solve();
    assert!(matches!(impossible, Err(Error::Infeasible(_))));
}
