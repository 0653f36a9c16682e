//! Rust inside a model is read as Rust reads it.

// The code here is odd on purpose.
#![allow(clippy::cast_lossless, clippy::cast_sign_loss, clippy::let_and_return)]
#![allow(clippy::modulo_one, clippy::precedence)]

use std::collections::{BTreeMap, HashMap};
use std::ops::{Index, Range};

use inline_lp::{Rational, lp};

use crate::exactly;

struct Pair<A, B>(A, B);

impl<A, B> Pair<A, B> {
    const N: u8 = 2;
}

struct P {
    a: u8,
}

trait Tr {
    type O;
}

impl Tr for P {
    type O = f64;
}

type Id<T> = T;

fn app(function: &dyn for<'a> Fn(&'a u8) -> &'a u8) -> u8 {
    *function(&1)
}

#[test]
fn valid_rust_is_never_cut_in_the_wrong_place() {
    let (c, n, pair) = (false, 4_u8, Pair(1, 2));
    let s = lp! {
        var x;
        var y[i in 0..if c { 2 } else { 3 }, j in 0..<Pair<u8, u8>>::N] in 0..=<Pair<u8, u8>>::N;
        maximize <Pair<u8, u8>>::N * x + sum(y) + y[0, <Pair<u8, u8>>::N - 1];
        subject to
            x <= n as Id<f64> + n as <P as Tr>::O + P { a: 3 }.a + !c as i32 + const { 3 } + app(&|x| x)
                + app(&|x| x as &u8) + pair.0 * pair.1 + match n { 4 => 1, _ => 0 }
                + size_of::<for<'a> fn(&'a u8)>() / size_of::<fn()>()
                + Some(size_of::<u8>()).map_or(0, |x| { let y = x; y });
            P { a: 1 }.a * x <= 99;
            !c as i32 * x <= 99;
    };
    assert_eq!(s.solve().unwrap().objective(), 2 * 22 + 12 + 2);
}

macro_rules! value {
    ($e:expr) => {
        lp! { var x: free; x == $e }.solve().unwrap().x
    };
}

#[test]
fn a_fragment_has_one_reading_whatever_its_operators() {
    let (n, one) = (7, 1_i8);
    let found =
        [value!(n / 2), value!(n / 2 + (n % 1)), value!(n / 2 + n % 1), value!(n / 2 + (n >> 9))];
    assert_eq!(found, [(); 4].map(|()| exactly("7/2")));
    assert_eq!([value!(n / 2 % 2), value!(n % 4 / 2 * 2), value!(n / 2 << 1)], [1, 3, 6]);
    assert_eq!(value!(-one as u8), 255);

    macro_rules! textbook {
        ($e:expr) => {
            lp! { maximize x; x <= $e }.solve().unwrap().x
        };
    }
    assert_eq!(textbook!(n % 4 + n / 2), exactly("13/2"));
}

#[test]
fn a_minus_comes_before_a_cast_where_rust_has_one() {
    let (one, count) = (1_i8, 3_usize);
    let s = lp! { var a, b, c: free; a == -one as u8; b == -count as f64; c == 9 - one as u8 };
    let s = s.solve().unwrap();
    assert_eq!([s.a, s.b, s.c], [255, -3, 8]);
}

#[test]
fn a_fragment_can_be_called_or_be_a_factor_or_a_case() {
    macro_rules! limited {
        ($f:expr, $k:expr, $left:expr, $right:expr, $x:ident) => {
            lp! { var $x in 0..=99; maximize $k($x + 1); $x <= $f(3); $left || $right }
                .solve()
                .unwrap()
                .objective()
        };
    }
    assert_eq!(limited!(i32::abs, 1 + 1, x <= 1, x >= 50, x), 4);
    assert_eq!(limited!(|n: i32| 20 * n, 2, x <= 1, x >= 50, x), 122);
}

#[test]
fn an_index_below_zero_is_the_same_fault_in_every_build() {
    let need = [1, 2];
    let message = |error: inline_lp::Error| error.to_string();
    let single = lp! { var x[t in 0..need.len()]; step[t in 0..2]: x[t] >= x[t - 1] + need[t] };
    assert!(
        message(single.solve().unwrap_err())
            .contains("`step[0]`, `x` has no key -1, which `x[t - 1]` asks for")
    );
    let signed = lp! { var x[t in 0..2]; [t in 0..2]: x[t - 1] >= 0 };
    assert!(
        message(signed.solve().unwrap_err())
            .contains("`x` has no key -1, which `x[t - 1]` asks for")
    );
    let pair = lp! { var x[i in 0..1, t in 0..2_u8]; [t in 0..2_u8]: x[0, (t - 2) as u8] >= 0 };
    assert!(
        message(pair.solve().unwrap_err())
            .contains("index -2, which `x[0, (t - 2) as u8]` asks for")
    );
    let ring = lp! { var x[t in 0..2_usize]; minimize sum(x); [t in &[0, 1]]: x[(t - 1 + 2) % 2] >= need[t] };
    assert_eq!(ring.solve().unwrap().x[1], 1);
}

#[test]
fn a_map_with_tuple_keys_needs_no_star_or_ampersand() {
    struct Grid;
    impl Index<(usize, usize)> for Grid {
        type Output = u8;
        fn index(&self, _: (usize, usize)) -> &u8 {
            &1
        }
    }
    let (from, to, grid) = (vec!["a".to_owned()], vec![1_u8], Grid);
    let owned = HashMap::from([(("a".to_owned(), 1_u8), 2)]);
    let borrowed = &BTreeMap::from([(("a", 1_u8), 30)]);
    let s = lp! {
        var x;
        x == sum(owned[(i, j)] + borrowed[(i, j)] + owned[&(i, j)] for i in &from for j in &to)
           + sum(owned[("a", j + 1)] + owned[&("a".to_owned(), 1)] + grid[(0, usize::from(j))] for j in 0..1);
    };
    assert_eq!(s.solve().unwrap().x, 34 + 5);
}

#[test]
fn a_named_range_serves_any_number_of_times() {
    struct Plan {
        days: Range<u8>,
    }
    let (months, once, plan) = (0..4, 1..=2, &Plan { days: 0..2 });
    let build = || {
        lp! {
            var x[t in months, d in plan.days] in 0..=1;
            maximize sum(x[t, 0] for t in months) + sum(x[t, 1] for t in months.skip(1));
        }
    };
    assert_eq!(build().solve().unwrap().objective(), build().solve().unwrap().objective());
    let s = lp! { var y[k in once] in 0..=k; maximize sum(y) }.solve().unwrap();
    assert_eq!((build().solve().unwrap().objective(), s.objective()), (7.into(), 3.into()));
    assert_eq!(months.len() + once.count(), 6);

    let moved: Box<dyn Iterator<Item = u8>> = Box::new(0..3);
    assert_eq!(lp! { var y[k in moved]; minimize sum(y) }.solve().unwrap().y.len(), 3);
}

#[test]
fn an_item_that_cannot_be_a_key_is_known_by_its_position() {
    struct Food {
        price: f64,
        is_sold: bool,
    }
    let foods =
        [(9.0, false), (2.0, true), (0.5, true)].map(|(price, is_sold)| Food { price, is_sold });
    let sold: Vec<&Food> = foods.iter().filter(|food| food.is_sold).collect();
    let s = lp! {
        var buy[food in &foods, day in 0..2 if food.is_sold];
        var extra[food in &sold];
        minimize sum(food.price * buy[food, day] for food in &sold, day in 0..2) + extra[foods[1]] + extra[1];
        subject to
            least[food in sold.iter().rev()]: buy[food, 1] >= food.price;
            most[limit in [7.5, 8.5]]: buy[2, 0] <= limit;
    };
    let s = s.solve().unwrap();
    assert_eq!(
        s.buy.keys().copied().collect::<Vec<(usize, i32)>>(),
        [(1, 0), (1, 1), (2, 0), (2, 1)]
    );
    assert_eq!(
        [s.objective(), s.least[0].dual(), s.most[1].slack()],
        ["4.25", "0.5", "8.5"].map(exactly)
    );

    let other = Food { price: 2.0, is_sold: true };
    let stranger = lp! { var buy[food in &foods]; minimize buy[other] }.solve().unwrap_err();
    assert!(stranger.to_string().contains("the item in `buy[other]` is not one of those"));
    let _: &Rational = &s.extra[0];
}

#[test]
fn rust_keeps_the_types_that_it_would_infer() {
    #[derive(PartialEq, Eq, Hash)]
    struct Lone;
    struct Days;
    impl IntoIterator for Days {
        type Item = u8;
        type IntoIter = Range<u8>;
        fn into_iter(self) -> Range<u8> {
            0..2
        }
    }
    let (k, wide, parts, hours) = (31, 5_u64, [1, 2], 0..3);
    let (named, lone) =
        (HashMap::from([((String::from("a"), 1), 4)]), HashMap::from([((Lone, 1), 8)]));
    let mut source = 0..9;
    let rest = &mut source;
    let s = lp! {
        var x, y;
        x == (if k > 9 { 1 << k } else if k > 0 { wide } else { 0 });
        y == (if k > 9 { parts.iter().sum() } else { 0 }) + named[&("a".into(), 1)] + lone[&(Lone, 1)]
           + sum(d for d in Days) + sum(d for d in Days) + sum(h for h in hours.skip(2)) + sum(h for h in hours.rev())
           + sum(n for n in rest.take(2)) + sum(n for n in rest.take(2));
    };
    let s = s.solve().unwrap();
    assert_eq!([s.x, s.y], [1_u64 << 31, 15 + 2 + 5 + 6]);

    let halved = lp! { var x[t in 0..2_usize]; [t in 0..2_usize]: x[(t - 1) / 2] >= 1 };
    assert!(halved.solve().unwrap_err().to_string().contains("`x[(t - 1) / 2]` goes below zero"));
}
