//! Strict comparisons, logic on any claims, truth values, global constraints and products with a binary.

use inline_lp::{Error, Model, Options, Rational, lp, lp_const};

/// How many solutions a model has.
macro_rules! count {
    ($($model:tt)*) => { lp! { $($model)* }.solutions().take_while(Result::is_ok).count() };
}

/// Compares the number of solutions of a claim with that of the points at which Rust finds it true.
macro_rules! agrees {
    ($x:ident, $y:ident, $b:ident: [$($claim:tt)*], $direct:expr) => {
        let points = (-2..=3_i32).flat_map(|x| (0..=3_i32).flat_map(move |y| [(x, y, false), (x, y, true)]));
        let expected = points.filter(|&($x, $y, $b)| { let _ = ($x, $y, $b); $direct }).count();
        let found = count! { var $x: integer in -2..=3; var $y: integer in 0..=3; var $b: binary; minimize $x + $y + $b; $($claim)* };
        assert_eq!(found, expected, "{}", stringify!($($claim)*));
    };
}

#[test]
fn claims_hold_where_rust_finds_them_true() {
    agrees!(x, y, b: [x != y], x != y);
    agrees!(x, y, b: [x < y; 2x > -3], x < y && 2 * x > -3);
    agrees!(x, y, b: [0.5 x + 1/3 y < 1], 3 * x + 2 * y < 6);
    agrees!(x, y, b: [-1 < x <= y], -1 < x && x <= y);
    agrees!(x, y, b: [3 > y > x], 3 > y && y > x);
    agrees!(x, y, b: [x >= 1 && y <= 2], x >= 1 && y <= 2);
    agrees!(x, y, b: [x >= 1 => y == 2], x < 1 || y == 2);
    agrees!(x, y, b: [x == 0 || y == 1 => !b], !(x == 0 || y == 1) || !b);
    agrees!(x, y, b: [x == 1 && b => y != 0 => y == 3], !(x == 1 && b) || y == 0 || y == 3);
    agrees!(x, y, b: [b <=> x + y >= 2], b == (x + y >= 2));
    agrees!(x, y, b: [x > 0 => b <=> y < 2], (x <= 0 || b) == (y < 2));
    agrees!(x, y, b: [!(x <= 0 && b)], !(x <= 0 && b));
    agrees!(x, y, b: [!(0 <= x <= 1) || !!b], !(0..=1).contains(&x) || b);
    agrees!(x, y, b: [(x >= 1) + (y != 2) + (!b) == 2], u8::from(x >= 1) + u8::from(y != 2) + u8::from(!b) == 2);
    agrees!(x, y, b: [y == sum(x >= i for i in 0..3)], y == (x + 1).clamp(0, 3));
    agrees!(x, y, b: [abs(x - y) != 1], (x - y).abs() != 1);
    agrees!(x, y, b: [b * x + 2 b * (y - 1) > 0], b && x + 2 * (y - 1) > 0);
    agrees!(x, y, b: [all_different(x, y, 2 b)], x != y && ![x, y].contains(&(2 * i32::from(b))));
    agrees!(x, y, b: [b => !all_different(x, y, 1)], !b || x == y || x == 1 || y == 1);
    agrees!(x, y, b: [sos1(x, y, b)], u8::from(x != 0) + u8::from(y != 0) + u8::from(b) <= 1);
    agrees!(x, y, b: [sos2(x, y, b)], x == 0 || !b);
    agrees!(x, y, b: [b == (sos1(x, y))], b == (x == 0 || y == 0));
    agrees!(x, y, b: [b => { for i in 0..3 { if i != 1 { x != i; } } y >= 1; }], !b || (x != 0 && x != 2 && y >= 1));
    agrees!(x, y, b: [x > 0 => { for _ in [0; 0] { y >= 9; } }], true);
    agrees!(x, y, b: [x > 0 => { let k = 2; !b; y == k }], x <= 0 || (!b && y == 2));
}

#[test]
fn queens_and_latin_squares_have_their_known_counts() {
    let n = 6;
    let queens = count! {
        var q[i in 0..n]: integer in 1..=n;
        all_different(q);
        all_different(q[i] + i for i in 0..n);
        all_different(q[i] - i for i in 0..n);
    };
    let squares = count! {
        var x[r in 0..3, c in 0..3]: integer;
        [k in 0..3]: all_different(x[k, _]) && all_different(x[_, k]);
        max(x) <= 2;
    };
    assert_eq!((queens, squares), (4, 12));
}

#[test]
fn a_magic_series_counts_itself() {
    let s = lp! { var times[i in 0..7]: integer in 0..=7; [i in 0..7]: times[i] == sum(times[j] == i for j in 0..7); };
    assert!(s.solve().unwrap().times.values().eq(&[3, 2, 1, 1, 0, 0, 0].map(Rational::from)));
}

#[test]
fn continuous_variables_are_counted_where_nothing_is_strict() {
    let spread = lp! { var x[i in 0..5]; minimize sum(x); sum(x[i] >= 5 for i in 0..5) >= 3 };
    assert_eq!(spread.solve().unwrap().objective(), 15);
    let few = lp! { var x[i in 0..5] in 0..=i; let used = sum(x[i] > 0 for i in 0..5); maximize sum(x); used <= 3 };
    let s = few.solve().unwrap();
    assert!(s.objective() == 9 && s.used == 3);
    let charge = lp! { var x; var on: binary; minimize x + 10 on; x >= 0.5; x > 0 => on };
    assert_eq!(charge.solve().unwrap().objective(), Rational::new(21, 2));
    assert_eq!(
        lp! { minimize x + y + 10 (x > 0) + 3 (y > 0); x + 0.5 y >= 4 }
            .solve()
            .unwrap()
            .objective(),
        11
    );
}

#[test]
fn a_strictness_that_only_the_data_shows_is_invalid() {
    let solve = |sign: i32| {
        lp! { var x in 0..=9; maximize sign * (x >= 5) - x / 10 }.solve().map(|s| s.objective())
    };
    assert_eq!(solve(1).unwrap(), Rational::new(1, 2));
    assert!(solve(-1).unwrap_err().to_string().contains("in the objective, `x` is continuous"));
}

#[test]
fn the_mends_that_the_errors_name_compile() {
    let s = lp! {
        var x, y in 0..=9;
        var on: binary;
        maximize x - on * x + y;
        x > 3 => y <= 3; abs(x - y) >= 0.01; abs(x - 9) < 0.01 => on; on => x >= 5; !on => x <= 5;
    };
    assert_eq!(s.solve().unwrap().objective(), 12);
}

#[test]
fn a_binary_switches_a_cost_and_an_output() {
    let (fixed, rate, most) = ([50, 20, 90], [2, 5, 1], [30, 40, 35]);
    let s = lp! {
        var make[i in 0..3] in 0..=most[i];
        var on[i in 0..3]: binary;
        minimize sum(on[i] * (fixed[i] + rate[i] * make[i]) for i in 0..3);
        sum(make[i] * on[i] for i in 0..3) >= 50;
    };
    assert_eq!(s.solve().unwrap().objective(), 90 + 35 + 50 + 30);
    let both = lp! { var a, b: binary; var x in -4..=7; minimize 3 a * x * b - a + 2b };
    assert_eq!(both.solve().unwrap().objective(), -11);
}

#[test]
fn a_jump_shows_the_value_that_was_taken() {
    let tariff = [(0, 0), (0, 10), (5, 20), (5, 15), (9, 19)];
    for (sign, expected) in [(1, 15), (-1, 20)] {
        let s = lp! { var x; let cost = piecewise(x, &tariff); minimize sign * cost; x == 5 }
            .solve()
            .unwrap();
        assert!(s.cost == expected && s.objective() == sign * expected);
    }
    assert!(lp! { var x; piecewise(x, &tariff) == 17; x <= 5; x >= 4 }.solve().is_err());
    assert_eq!(
        lp! { var x; minimize extrapolate(x, &tariff); x >= 12 }.solve().unwrap().objective(),
        22
    );
}

#[test]
fn a_conflict_says_if_it_rests_on_the_points_of_piecewise() {
    let explain = |model: &Model| {
        let Err(Error::Infeasible(infeasible)) = model.solve() else { panic!() };
        infeasible.conflict().to_string()
    };
    let confined =
        lp! { var x; var on: binary; fee: on => piecewise(x, [(0, 0), (4, 8)]) <= 5; need: x >= 6 };
    assert!(explain(confined.model()).contains("`extrapolate`"));
    let costly = lp! { var x; fee: piecewise(x, [(0, 0), (4, 8)]) <= 5; need: x >= 3 };
    assert!(!explain(costly.model()).contains("extrapolate"));

    let crowded = lp! { var a, b, c, d: integer; apart: all_different(a, b, c); d != a; few: a + b + c < 3; spare: d > 0 => b > 0 };
    let conflict = explain(crowded.model());
    assert!(
        conflict.contains("apart: all_different(a, b, c)")
            && conflict.contains("few: a + b + c < 3"),
        "{conflict}"
    );
    assert!(!conflict.contains("spare") && !conflict.contains("helper"), "{conflict}");
}

#[test]
fn a_tolerance_never_makes_equal_sides_differ() {
    let third = 1.0 / 3.0;
    let s = lp! { var n, m: integer in 0..=1000; var x; tolerance 0.01; maximize n + m; n < 1000; m != 1000; third * x >= 1 };
    assert_eq!(s.solve().unwrap().objective(), 1998);
    let s = lp! { var x in 0..=0.3; let is_full = (x >= {0.1 + 0.2}); tolerance 1e-9; maximize is_full }.solve().unwrap();
    assert!(s.is_full == 1 && s.violation() > 0);
}

#[test]
fn they_print_as_written_and_can_be_edited_and_switched_off() {
    let mut problem = lp! {
        var x, y: integer in 0..=5;
        var b: binary;
        maximize 2 b * (x + 1) + y;
        then minimize (x > 2);
        low: x < 4; pair: sos1(x, y); tie: b <=> x >= 1; imply: x != 2 => y < 5 || !(b && y == 0);
    };
    let text = problem.to_string();
    for line in [
        "maximize y + 2 b * (x + 1);",
        "then minimize (x > 2);",
        "low: x < 4;",
        "pair: sos1(x, y);",
        "tie: (b) <=> (x >= 1);",
        "imply: x != 2 => (y < 5 || !(b && y == 0));",
    ] {
        assert!(text.contains(line), "{line}\n{text}");
    }
    let s = problem.solve().unwrap();
    assert!(s.objective() == 8 && s.low.slack() == 1 && s.low.activity() == 3);
    let (low, pair) = (problem.handles().low, problem.handles().pair);
    problem.model_mut().set_rhs(low, 5).unwrap();
    problem.model_mut().set_enabled(pair, false).unwrap();
    assert_eq!(problem.solve_with(&Options::new().start_from(&s)).unwrap().objective(), 15);
}

#[test]
fn a_part_states_them_on_the_variables_of_its_model() {
    let base = lp! { var n[i in 0..3]: integer in 0..=5; maximize sum(n) };
    let (h, mut model) = (base.handles(), base.model().clone());
    let (n, bonus) = (&h.n, [1, 2, 4]);
    let _ = lp! {
        extend &mut model;
        use n, h;
        var on: binary;
        maximize on * h.n[0] - 2 on + sum(bonus[i] * (n[i] == 0) for i in 0..3);
        all_different(n);
        sum(h.n[i] >= 4 for i in 0..3) <= 1;
        n[1] > 2 => !on;
    };
    // The first is 5 and counts twice, the second is 2, and the third earns 4 by being 0.
    assert_eq!(model.solve().unwrap().objective(), 5 + 5 - 2 + 2 + 4);
}

#[test]
fn the_compiler_solves_them_too() {
    const BEST: Rational = lp_const! {
        var x[i in 0..3]: integer in 1..=4;
        var b: binary;
        var z;
        maximize sum(x) + b * x[0] + sum(x[i] < 2 for i in 0..3) - extrapolate(z, [(0, 0), (1, 1)]);
        all_different(x);
        b <=> x[1] > x[0];
        b => { for i in 0..3 { x[i] != 2; } z >= 2; }
    }
    .objective();
    assert_eq!(BEST, 3 + 4 + 1 + 3 + 1 - 2);
}

#[test]
fn the_new_words_stay_free_for_rust() {
    let (sos1, extrapolate) = (|a: i32, b: i32| a + b, |a: i32, b: i32| a * b);
    let s = lp! { var all_different; maximize all_different; all_different <= sos1(1, 2) + extrapolate(2, 3) };
    assert_eq!(s.solve().unwrap().objective(), 9);
}
