use std::hash::{BuildHasher, RandomState};

use lp_core::{BigRational, Rational};
use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};
use proptest::prelude::*;

use crate::strategies;

/// Integers at and around the sizes where a word or a double word overflows.
fn edge() -> impl Strategy<Value = BigInt> {
    let near_power = (
        prop::sample::select(vec![0_u32, 1, 31, 32, 53, 62, 63, 64, 126, 127, 128, 200]),
        -2..=2_i32,
    )
        .prop_map(|(bits, offset)| (BigInt::from(1) << bits) + offset);
    (prop_oneof![3 => near_power, 1 => any::<i64>().prop_map(BigInt::from), 1 => (0..13).prop_map(BigInt::from)], any::<bool>())
        .prop_map(|(size, is_negative)| if is_negative { -size } else { size })
}

fn fraction() -> impl Strategy<Value = BigRational> {
    (edge(), edge()).prop_map(|(top, bottom)| {
        BigRational::new(top, if bottom.is_zero() { 1.into() } else { bottom })
    })
}

/// Also checks that the result is in lowest terms, which `BigRational`'s `==` would overlook.
fn assert_same(actual: Rational, expected: BigRational) {
    assert_eq!(actual.to_string(), expected.to_string());
    assert_eq!(actual, Rational::from(&expected));
    assert_eq!(
        actual.to_i64(),
        expected.is_integer().then(|| expected.to_integer().to_i64()).flatten()
    );
}

proptest! {
    #![proptest_config(strategies::seeded(3000))]

    #[test]
    fn arithmetic_agrees_with_big_rational(a in fraction(), b in fraction()) {
        let (x, y) = (Rational::from(&a), Rational::from(&b));
        assert_same(&x + &y, &a + &b);
        assert_same(&x - &y, &a - &b);
        assert_same(&x * &y, &a * &b);
        assert_same(-&x, -&a);
        assert_same(x.floor(), a.floor());
        assert_same(x.ceil(), a.ceil());
        match x.checked_div(&y) {
            Some(quotient) => assert_same(quotient, &a / &b),
            None => prop_assert!(b.is_zero()),
        }
        prop_assert_eq!(x.cmp(&y), a.cmp(&b));
        prop_assert_eq!(&x.to_string().parse::<Rational>().unwrap(), &x);
        let hasher = RandomState::new();
        prop_assert_eq!(hasher.hash_one(&x + &y - &y), hasher.hash_one(&x));
    }

    #[test]
    fn rounding_agrees_with_big_rational(a in fraction()) {
        assert_same(Rational::from(&a).round(), a.round());
    }

    #[test]
    fn to_f64_is_correctly_rounded(a in fraction(), shift in prop_oneof![Just(0), -1200..1100_i32]) {
        let scaled = a * BigRational::from_integer(2.into()).pow(shift);
        prop_assert_eq!(Rational::from(&scaled).to_f64(), scaled.to_f64().unwrap());
    }

    #[test]
    fn a_float_means_the_decimal_that_prints_it(bits in any::<u64>(), digits in -99_999_999..99_999_999_i64, places in 0..14_i32) {
        for value in [f64::from_bits(bits), digits as f64 / 10_f64.powi(places), digits as f64 * 1e9].into_iter().filter(|value| value.is_finite()) {
            let exact = Rational::try_from(value).unwrap();
            prop_assert_eq!(&exact, &value.to_string().parse::<Rational>().unwrap());
            prop_assert_eq!(exact.to_f64(), value);
        }
    }
}

#[test]
fn text_is_read_and_printed_exactly() {
    let read = |text: &str| text.parse::<Rational>();
    assert_eq!(read("-1.25e-1"), Ok(Rational::new(-1, 8)));
    assert_eq!(read("+.5/3."), Ok(Rational::new(1, 6)));
    assert_eq!(Rational::try_from(0.1_f32), Ok(Rational::new(1, 10)));
    for refused in ["", ".", "e5", "1e", "1/0", "1/2/3", "1 ", "NaN", "1e999999999", "--1"] {
        assert!(read(refused).is_err(), "{refused}");
    }
    let value = Rational::new(-7, 3);
    assert_eq!(
        format!("{value} {value:.2} {value:>6} {value:07.1} {:+.0}", Rational::new(5, 2)),
        "-7/3 -2.33   -7/3 -0002.3 +2"
    );
    assert!(Rational::try_from(f64::NAN).is_err() && Rational::try_from(f32::INFINITY).is_err());
}

#[test]
fn integers_of_every_type_compare_and_add() {
    assert!(
        Rational::from(u128::MAX) > i128::MAX
            && Rational::new(5, 2) < 3_u8
            && 2_usize < Rational::new(5, 2)
    );
    assert_eq!(
        [1, 2, 3].map(|d| Rational::new(1, d)).iter().sum::<Rational>(),
        Rational::new(11, 6)
    );
}

#[test]
fn halves_round_away_from_zero() {
    for (quarters, nearest) in [(0, 0), (1, 0), (2, 1), (5, 1), (6, 2), (10, 3), (11, 3), (12, 3)] {
        assert_eq!(Rational::new(quarters, 4).round(), nearest);
        assert_eq!(Rational::new(-quarters, 4).round(), -nearest);
    }
}

#[test]
fn floats_of_ordinary_size_mean_the_decimals_that_print_them() {
    for step in 1..20_000_i32 {
        let root = f64::from(step).sqrt() * 10_f64.powi(step % 23 - 12);
        for value in
            [root, f64::from(root as f32), f64::from(-step) / 100.0, f64::from(step) / 4096.0 + 1e9]
        {
            assert_eq!(Rational::try_from(value).ok(), value.to_string().parse().ok(), "{value}");
        }
    }
}
