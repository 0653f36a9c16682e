//! Implications, alternatives, two-sided constraints over variables, and blocks.

use inline_lp::{Error, lp};

#[test]
fn every_spelling_of_a_condition_means_what_it_says() {
    for (a, b) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        let s = lp! {
            var p: integer in a..=a;
            var q: integer in b..=b;
            var x[i in 0..8] in 0..=9;
            var r, t: binary;
            maximize sum(x) + t - r;
            subject to
                p => x[0] <= 1;
                !p => x[1] <= 1;
                p == 0 => 1 <= x[2] <= 1;
                q == 1 => x[3] == 1;
                p && !q => { x[4] <= 1 && x[4] >= 0; x[5] <= 1; };
                p => (q => x[6] <= 1);
                p || !q || (x[7] <= 1);
                p => r;
                q => !t;
        };
        let s = s.solve().unwrap();
        let (p, q) = (a == 1, b == 1);
        let is_held = [p, !p, !p, q, p && !q, p && !q, p && q, !p && q];
        assert!(s.x.values().zip(is_held).all(|(x, is_held)| *x == if is_held { 1 } else { 9 }));
        assert_eq!((s.r, s.t), (a.into(), (1 - b).into()));
    }
}

#[test]
fn jobs_do_not_overlap() {
    let (length, weight) = ([3, 1, 2], [1, 5, 3]);
    let s = lp! {
        var start[j in 0..3] in 0..=20;
        minimize sum(weight[j] * (start[j] + length[j]) for j in 0..3);
        subject to
            [i in 0..3, j in 0..i]: start[i] + length[i] <= start[j] || start[j] + length[j] <= start[i];
    };
    // Smith's rule orders them 1, 2, 0.
    assert_eq!(s.solve().unwrap().objective(), 5 + 9 + 6);
}

#[test]
fn the_ends_of_a_two_sided_constraint_may_hold_variables() {
    let solve = |sign: i32| {
        lp! { var x; var y in 2..=2; minimize sign * x; band: y + 1 <= x <= 4y; other: 9y >= x >= y - 9 }
            .solve()
            .map(|s| [s.band.dual(), s.band.slack(), s.other.slack(), s.x])
            .unwrap()
    };
    assert_eq!(solve(1), [1, 0, 10, 3]);
    assert_eq!(solve(-1), [-1, 0, 10, 8]);
}

#[test]
fn blocks_run_over_anything_and_are_named_by_their_line() {
    let limits = [(0, 2.5), (1, 0.5)];
    let line = line!();
    let mut problem = lp! {
        var x[i in 0..2];
        maximize sum(x);
        subject to
            first: x[0] <= 9;
            for &(i, limit) in &limits, _ in 0..1 {
                if limit > 1.0 { x[i] <= limit; } else if limit > 0.0 {
                    x[i] <= 2 * limit;
                    x[i] >= 1
                } else { 0 >= 1 }
            }
            x[0] <= 8;
            if limits[0].0 > 0 { x[0] == 0; }
            last: x[1] <= 4;
    };
    let s = problem.solve().unwrap();
    assert_eq!([s.objective() * 2, s.last.slack(), s.first.slack() * 2], [7, 3, 13]);
    assert!(s.to_string().contains(&format!("#3 (line {})", line + 8)), "{s}");

    let last = problem.handles().last;
    problem.model_mut().set_rhs(last, 0).unwrap();
    let Err(Error::Infeasible(infeasible)) = problem.solve() else { panic!() };
    let conflict = infeasible.conflict().to_string();
    assert!(conflict.contains(&format!("x[1] >= 1    at {}:{}", file!(), line + 9)), "{conflict}");
}

#[test]
fn logic_needs_no_bounds() {
    let problem = lp! {
        var make[t in 0..2];
        var on[t in 0..2]: binary;
        minimize sum(on);
                subject to make[0] <= 5; sum(make) >= 8; idle[t in 0..2]: !on[t] => make[t] == 0;
    };
    let s = problem.solve().unwrap();
    assert!(s.objective() == 1 && s.on[1] == 1);
    assert!(problem.to_string().ends_with("idle[1]: !on[1] => make[1] == 0;"));
}

#[test]
fn bad_data_in_a_function_is_traced_to_its_statement() {
    let (points, none) = ([(0, 0), (5, 1), (3, 2)], 0);
    let unsorted =
        lp! { var x; let cost = piecewise(x, points); minimize cost }.solve().unwrap_err();
    assert!(
        unsorted
            .to_string()
            .contains("in `let cost`, the points of `piecewise` must have rising x")
    );
    let empty = lp! { var x; c: max(x for _ in 0..none) <= 1 }.solve().unwrap_err();
    assert!(empty.to_string().contains("in constraint `c`, `max` is empty"));
}
