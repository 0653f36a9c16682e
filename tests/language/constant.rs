//! `lp_const!`.

use inline_lp::{Rational, lp, lp_const};

use crate::exactly;

const X: Rational = lp_const! { maximize x + y; subject to c: 3x <= 7; y <= 1e30; }.x;
static LONG: Rational = lp_const! { minimize -y; 7y <= 1e30 }.y;
const FLOAT: f64 =
    lp_const! { var x; var y[i in 0..2]; c[i in 0..2]: 4x + y[i] = 1; y[0] = 0 }.x.to_f64();
const WHOLE: Option<i64> = lp_const! { var n: integer; maximize n; 2n <= 9 }.n.to_i64();
const BEST: Rational = lp_const! { maximize 2x + 1; x <= 4 }.objective();

#[test]
fn a_value_initialises_a_const_or_a_static() {
    assert_eq!((X, &LONG), (exactly("7/3"), &exactly("1e30/7")));
    assert_eq!((FLOAT, WHOLE, BEST), (0.25, Some(4), 9.into()));
}

/// The compiler and the run-time solver must agree on a model with one optimum.
macro_rules! both {
    ($($model:tt)*) => {{
        let (constant, problem) = (lp_const!($($model)*), lp!($($model)*));
        let solved = problem.solve().unwrap();
        assert_eq!(constant.objective(), solved.objective());
        assert_eq!(format!("{constant} {constant:.1}"), format!("{solved} {solved:.1}"));
        problem.model().verify(constant.certificate()).unwrap();
        constant
    }};
}

#[test]
fn it_has_the_interface_of_a_solution() {
    let s = both! {
        let profit = 3x + 5y;
        maximize profit;
        subject to x <= 4; plant2: 2y <= 12; plant3: 1 <= 3x + 2y + 1 <= 19;
    };
    assert_eq!((s.plant2.dual(), s.plant3.slack()), (exactly("3/2"), 0.into()));
    assert!(s.is_optimal() && s.clone().profit == 36);
}

#[test]
fn families_and_sums_run_over_literal_ranges() {
    let s = both! {
        var take[i in 0..4]: binary;
        var y[i in -1..=1_i64, j in [2, 5] if i != 0 && j % 2 == 1] in 0..=j - i;
        maximize sum([8, 11, 6, 4][i] * take[i] for i in 0..4) + sum(y[2 * i - 1, 5] / (i + 1) for i in 0..2);
        subject to
            sum([5, 7, 4, 3][i] * take[i] for i in 0..4) <= 14;
            pair[i in 1..4 if i > 2]: take[i - 1] + take[i] <= 2;
    };
    assert_eq!(s.objective(), 21 + 6 + 2);
    assert_eq!([&s.take[0], &s.take[1], &s.y[(-1, 5)]], [0, 1, 6]);
    assert_eq!((s.y.len(), s.y.get(&(0, 5)), s.pair[3].slack()), (2, None, 0.into()));
}
