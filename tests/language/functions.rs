//! `abs`, `min`, `max`, `piecewise`, `if`, `sum` of a family, and several objectives.

use inline_lp::{Certificate, Rational, lp, lp_const};

use crate::exactly;

#[test]
fn a_convex_use_stays_linear() {
    let heights = [1.0, 2.5, 9.0];
    let s = lp! {
        var level: free;
        let miss[i in 0..3] = abs(level - heights[i]);
        minimize sum(miss) + 0.1 max(miss[i] for i in 0..3) - min(level, 0);
        subject to cap: 2abs(level) <= 4;
    }
    .solve()
    .unwrap();
    assert!(matches!(s.certificate(), Certificate::Optimal { .. }));
    assert_eq!(
        [s.objective(), s.cap.dual(), s.miss[2].clone()],
        ["9.2", "-0.55", "7"].map(exactly)
    );
}

#[test]
fn the_sign_of_a_coefficient_may_come_from_the_data() {
    let best =
        |weight: i32| lp! { var x in -2..=5; minimize weight * abs(x - 1) }.solve().unwrap().x;
    assert_eq!((best(3), best(-3)), (1.into(), 5.into()));
}

#[test]
fn a_let_reports_the_true_value_even_where_nothing_presses_on_it() {
    let s = lp! {
        var x in -3..=4;
        var y;
        let size = abs(x);
        let unused = min(x, 7, 2x) + piecewise(x, [(-2, 0), (2, 1/3)]);
        minimize x + y;
        subject to loose: size <= 100;
    };
    let s = s.solve().unwrap();
    assert_eq!([s.loose.activity(), s.loose.slack(), s.size, s.unused], [2, 98, 2, -4]);
}

#[test]
fn functions_work_in_textbook_form() {
    let floor = 2;
    let s =
        lp! { minimize abs(x - 3) + max(y, {floor}); x + y >= max(7, 1); x <= y }.solve().unwrap();
    assert_eq!(s.objective(), 4);
}

#[test]
fn a_call_without_a_model_name_is_rusts_and_the_keywords_stay_names() {
    fn max(left: i32, right: i32) -> i32 {
        10 * left + right
    }
    let limits = [4.5, 1.5];
    let s = lp! {
        var x, y, abs, then, tolerance, extend in 0..=99;
        var use[i in 0..3] in 0..=1;
        maximize x + y + abs + then + tolerance + extend + sum(use);
        subject to
            x <= max(2, 3); y * max(limits[i] for i in 0..2) <= min(9, y + 1, f64::INFINITY);
            abs <= 1; then <= 1; tolerance <= 1; extend + use[0] <= 1;
    };
    assert_eq!(s.solve().unwrap().objective(), exactly("2/7") + 23 + 6);
}

#[test]
fn piecewise_takes_any_iterable_of_pairs_and_confines_its_argument() {
    let discount = vec![(10_u8, 50.0), (20, 90.0), (40, 110.0)];
    let s = lp! {
        var buy[i in 0..2];
        minimize sum(piecewise(buy[i], &discount) for i in 0..2) + 0 piecewise(buy[0], discount.iter().skip(1));
        subject to sum(buy) >= 45;
    };
    let s = s.solve().unwrap();
    assert_eq!([&s.objective(), &s.buy[0], &s.buy[1]], [155, 35, 10]);
}

#[test]
fn an_if_term_reads_the_model_and_evaluates_one_branch() {
    let (stock, opening, need, price) = ([100, 100, 100], 5, [1, 1, 1], 0.5);
    let s = lp! {
        var stock[t in 0..3];
        minimize sum(if t == 2 { stock[t] } for t in 0..3) + if opening > 9 { price } else { 0 };
        subject to
            flow[t in 0..3]: (if t == 0 { opening } else { stock[t - 1] }) == need[t] + stock[t];
            stock[0] <= if opening < 0 { stock[7] } else if let Some(most) = need.first() { 9 most + stock[1] } else { 0 };
            stock[1] <= {if opening > 0 { stock[0] } else { 0 }} + (if opening > 0 { 7 / 2 } else { 1 }) - 100;
    };
    assert_eq!(s.solve().unwrap().stock.values().cloned().collect::<Vec<Rational>>(), [4, 3, 2]);
}

#[test]
fn later_objectives_choose_among_the_optima_of_earlier_ones() {
    let cost = [1, 1, 2];
    let problem = lp! {
        var x[i in 0..3] in 0..=8;
        minimize cost: sum(cost[i] * x[i] for i in 0..3);
        then minimize gap: abs(x[0] - 2 x[1]);
        then maximize x[2];
        subject to need: sum(x) >= 9;
    };
    let s = problem.solve().unwrap();
    problem.model().verify(s.certificate()).unwrap();
    assert_eq!([&s.objective(), &s.cost, &s.gap, &s.x[0], &s.need.dual()], [9, 9, 0, 6, 1]);
    assert!(problem.to_string().contains("then minimize abs(x[0] - 2 x[1]);"));
}

#[test]
fn the_compiler_solves_the_new_forms_as_the_solver_does() {
    macro_rules! both {
        ($($model:tt)*) => {{
            let (constant, problem) = (lp_const!($($model)*), lp!($($model)*));
            assert_eq!(constant.to_string(), problem.solve().unwrap().to_string());
            problem.model().verify(constant.certificate()).unwrap();
            constant
        }};
    }
    let s = both! {
        var make[t in 0..3] in 0..=9;
        var on[t in 0..3]: binary;
        let total = sum(make);
        minimize cost: sum(piecewise(make[t], [(0, 0), (4, 4), (9, 14 + t)]) for t in 0..3) + 3 sum(on);
        then minimize swing: max(abs(make[t] - (if t == 0 { 0 } else { make[t - 1] })) for t in 0..3);
        subject to
            need: total >= if [true, false][0] { 10 } else { 99 };
            for t in 0..3 {
                !on[t] => make[t] == 0;
                if t == 2 { make[t] == 0 || make[t] >= 7; }
            }
            order: make[2] <= make[0] <= make[1];
    };
    // Five in each of the first two periods: 6 + 6.2, and 3 for each of them.
    assert_eq!([s.cost, s.swing], ["18.2", "5"].map(exactly));
    let s = lp_const! { tolerance 1e-9; maximize x; x <= 0.3; x >= 0.30000000000000004 };
    assert_eq!(s.violation(), exactly("4e-17"));
}

#[test]
fn a_tolerance_mends_computed_floats_and_is_given_back() {
    let (shares, size) = ([2.0 / 3.0, 1.0 / 3.0], 1e-9);
    let s = lp! {
        var batch, part[i in 0..2];
        tolerance size;
        maximize 5 batch;
        subject to
            [i in 0..2]: part[i] == shares[i] * batch;
            sum(part) == batch;
            part[0] <= 40;
    };
    let s = s.solve().unwrap();
    assert_eq!(format!("{:.11}", s.objective()), "300.00000000000");
    assert!(s.violation() > 0 && s.violation() < exactly("1e-13"));
    let invalid = lp! { tolerance {-size}; maximize x; x <= 1 }.solve().unwrap_err();
    assert!(invalid.to_string().contains("negative"));
}
