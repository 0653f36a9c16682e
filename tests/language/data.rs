//! Rust values, sums and families in the declared form.

use std::cell::Cell;
use std::collections::{BTreeMap, HashMap};
use std::num::ParseIntError;

use inline_lp::{BigRational, Number, Rational, lp};
use num_rational::Ratio;

use crate::exactly;

struct Warehouse {
    size: u32,
    rents: Vec<f64>,
}

impl Warehouse {
    const FLOOR: i8 = 5;

    fn least_rent(&self) -> Rational {
        let problem = lp! {
            var used[i in 0..self.rents.len()] in 0..=self.size;
            minimize sum(self.rents[i] * used[i] for i in 0..self.rents.len());
            subject to sum(used[i] for i in 0..self.rents.len()) >= Self::FLOOR;
        };
        problem.solve().unwrap().objective()
    }
}

#[test]
fn plants_open_only_where_it_pays() {
    let (plants, markets) = (2, 3);
    let cost = [[1.0, 2.0, 9.0], [3.0, 1.0, 9.0]];
    let (rent, capacity, need) = (vec![10, 100], vec![50, 50], vec![20, 10, 0]);
    let warehouse = Warehouse { size: 40, rents: Vec::new() };
    let problem = lp! {
        var ship[p in 0..plants, m in 0..markets];
        var open[p in 0..plants]: binary;
        var stock in 0..=warehouse.size;

        let sent[p in 0..plants] = sum(ship[p, m] for m in 0..markets);

        minimize sum(cost[p][m] * ship[p, m] for p in 0..plants for m in 0..markets)
               + sum(rent[p] * open[p] for p in 0..plants) + 0.2 stock;
        subject to
            supply[p in 0..plants]: sent[p] <= capacity[p] * open[p];
            demand[m in 0..markets if need[m] > 0]: sum(ship[p, m] for p in 0..plants) >= need[m];
            reserve: 5 <= stock <= 50;
    };
    let s = problem.solve().unwrap();
    assert_eq!(s.objective(), 20 + 20 + 10 + 1);
    assert_eq!([&s.ship[(0, 1)], &s.sent[0], &s.open[1], &s.stock], [10, 30, 0, 5]);
    assert_eq!((s.demand.len(), s.demand.get(&2).is_none()), (2, true));
    assert_eq!((s.supply[0].slack(), s.reserve.dual()), (20.into(), exactly("1/5")));
}

#[test]
fn every_kind_of_number_is_exact_and_only_borrowed() {
    let (third, big) = (Rational::new(1, 3), BigRational::from(Rational::new(1, 7)));
    let (ratio, float, wide) = (Ratio::new(1_u8, 2), &&0.1_f32, u128::MAX);
    let s = lp! {
        var x[i in 0..6]: free;
        x[0] == third; x[1] == {big}; x[2] == ratio; x[3] == float + *float; x[4] == wide;
        x[5] == 7_usize / 2_i8;
    }
    .solve()
    .unwrap();
    let found: Vec<_> = s.x.iter().map(|(_, value)| value.clone()).collect();
    assert_eq!(
        found,
        [third, big.into(), ratio_of(1, 2), ratio_of(1, 5), wide.into(), ratio_of(7, 2)]
    );
}

fn ratio_of(numerator: i64, denominator: i64) -> Rational {
    Rational::new(numerator, denominator)
}

#[test]
fn paths_calls_casts_and_macros_are_rust() {
    fn twice<N: Into<i64>>(value: N) -> i64 {
        2 * value.into()
    }
    macro_rules! three {
        () => {
            3
        };
    }
    let (pair, items, small) = ((1, (2, 3)), [1.5_f64, 2.5], 4_u8);
    let s = lp! {
        var x;
        maximize x;
        x <= u8::MAX + twice::<u8>(small) + pair.1.1 + '\u{4}' as u16 + three!() + [10, 20][1]
           + (items[0] - items[1]).abs() + items.iter().map(|x| x * 2.0).sum::<f64>()
           + <u8 as Default>::default() + ::std::cmp::max(1, 2) + 2_u32.pow(2) + 2small
           + (if small > 3 { 1 } else { 5 });
    };
    assert_eq!(s.solve().unwrap().x, 255 + 8 + 3 + 4 + 3 + 20 + 1 + 8 + 2 + 4 + 8 + 1);
}

#[test]
fn a_value_outside_any_loop_is_evaluated_once() {
    let calls = Cell::new(0);
    let two = || {
        calls.set(calls.get() + 1);
        2
    };
    let problem = lp! {
        var a, b in 0..=two();
        var x[i in 0..3] in 0..=1;
        let all = two() * sum(x[i] for i in 0..3);
        maximize two() * (a + b + 1) + all + all / two();
        subject to -two() <= a - b <= two();
    };
    assert_eq!(problem.solve().unwrap().objective(), 10 + 6 + 3);
    assert_eq!(calls.get(), 6);
}

#[test]
fn sums_nest_filter_and_may_be_empty() {
    let weights = [0.5, 1.5];
    let nothing: [usize; 0] = [];
    let s = lp! {
        var x[i in 0..4, j in i..4 if (i + j) % 2 == 0] in 0..=i + j;
        let total = sum(w for w in weights);
        maximize total * sum(sum(2x[i, j] for j in i..4 if (i + j) % 2 == 0) + 1 for i in 0..4)
               + sum(x[i, i] for i in nothing) + sum(x[i, i] for i in 0..nothing.len()) / sum(1 for _ in 0..2);
    }
    .solve()
    .unwrap();
    let keys: Vec<_> = s.x.iter().map(|(key, _)| *key).collect();
    assert_eq!(keys, [(0, 0), (0, 2), (1, 1), (1, 3), (2, 2), (3, 3)]);
    assert_eq!(s.objective(), 2 * (2 * (2 + 2 + 4 + 4 + 6) + 4));
}

#[test]
fn an_infinity_removes_a_bound() {
    let limits = [f64::INFINITY, 3.0];
    let s = lp! {
        var x[i in 0..2] in f64::NEG_INFINITY..=limits[i];
        maximize x[1] - x[0];
        subject to
            roof[i in 0..2]: x[i] + 1 <= 2 * limits[i];
            -4 <= x[0] <= f32::INFINITY;
    };
    assert_eq!(s.solve().unwrap().objective(), 7);
}

#[test]
fn an_index_needs_no_star_or_ampersand_in_the_users_own_data() {
    let picks = vec![0_usize, 2];
    let price = vec![vec![1, 2, 3]; 3];
    let names = ["a".to_owned(), "b".to_owned()];
    let by_name: HashMap<String, i32> = names.iter().cloned().zip([10, 20]).collect();
    let by_day = &BTreeMap::from([(1_u8, 100), (2, 200)]);
    let s = lp! {
        var x;
        x == sum(price[i][i] for i in &picks) + sum(price[*i][0] for i in &picks)
           + sum(by_name[n] for n in &names) + sum(by_name[n] + by_name[&n] for n in names.clone())
           + sum(by_name[n] for n in &["a"]) + sum(by_day[d] for d in 1..=2);
    };
    assert_eq!(s.solve().unwrap().x, 4 + 2 + 30 + 60 + 10 + 300);
}

#[test]
fn a_label_may_share_its_name_with_data() {
    let (supply, stock) = ([3, 4], 1);
    let s = lp! {
        var x[i in 0..2];
        var stock in 0..={stock};
        maximize x[0] + x[1] + stock;
        subject to supply[i in 0..2]: x[i] <= supply[i];
    };
    assert_eq!(s.solve().unwrap().objective(), 8);
}

#[test]
fn declarations_come_in_any_order() {
    let size = 2;
    let s = lp! {
        let both = x + y[0];
        let most = 2 * size;
        var y[i in 0..1] in 0..=most;
        var x in 0..=1;
        maximize both;
        subject to 3x <= 2; c: x + 1 <= 9;
    }
    .solve()
    .unwrap();
    assert_eq!([s.c.slack(), s.both, s.most, s.x], ["22/3", "14/3", "4", "2/3"].map(exactly));
}

#[test]
fn models_work_in_methods_generic_functions_and_closures() {
    fn largest<N: Number>(limits: &[N]) -> Rational {
        let problem = lp! { var x; maximize x; each[i in 0..limits.len()]: x <= limits[i]; };
        problem.solve().unwrap().x
    }
    let parsed = |text: &str| -> Result<Rational, ParseIntError> {
        Ok(lp! { var x; x == 2 * text.parse::<i32>()?; }.solve().unwrap().x)
    };
    assert_eq!(Warehouse { size: 3, rents: vec![1.5, 2.0] }.least_rent(), exactly("8.5"));
    assert_eq!((largest(&[3, 2]), largest(&[0.5])), (2.into(), exactly("1/2")));
    assert_eq!(parsed("4"), Ok(8.into()));
    assert!(parsed("four").is_err());
}

#[test]
fn a_function_in_a_field_is_called_as_in_rust() {
    struct Tariff {
        price: fn(u8) -> u8,
        rebate: u8,
    }
    let tariff = Tariff { price: |hour| 10 * hour, rebate: 2 };
    let s = lp! {
        var x[hour in 0..3] in 0..=1;
        maximize sum((tariff.price)(hour) * x[hour] for hour in 0..3) - (1 + tariff.rebate)(x[2]);
    }
    .solve()
    .unwrap();
    assert_eq!(s.objective(), 10 + 20 - 3);
}

#[test]
fn keywords_of_rust_may_stand_in_an_iterable() {
    let (n, mut rest) = (2_u8, 0..2);
    let s = lp! {
        var x in 0..=1;
        maximize sum(x for _ in if n > 1 { 0..1 } else { 0..9 })
            + sum(x for _ in match n { 0 => 0..9, _ => 0..1 })
            + sum(x for _ in 0..n as usize)
            + sum(x for _ in &mut rest);
    }
    .solve()
    .unwrap();
    assert_eq!(s.objective(), 1 + 1 + 2 + 2);
}

#[test]
fn the_ends_of_a_two_sided_constraint_are_evaluated_as_written() {
    let mut ends = [5, 1, 2, 7].into_iter();
    let mut next = || ends.next().unwrap();
    let s =
        lp! { var x, y; maximize x - y; subject to next() >= x >= next(); next() <= y <= next() }
            .solve()
            .unwrap();
    assert_eq!(s.objective(), 5 - 2);
}
