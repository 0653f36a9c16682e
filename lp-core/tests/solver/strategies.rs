//! Tiny, heavily degenerate models for property tests.

use lp_core::Rational;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::spec::{Column, Ends, Row, Spec};

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

pub fn number() -> impl Strategy<Value = Rational> {
    prop_oneof![3 => Just(Rational::ZERO), 6 => (-3..=3_i64).prop_map(Rational::from), 1 => (-7..=7_i64, 2..=3_i64).prop_map(|(n, d)| Rational::new(n, d))]
}

pub fn ends() -> impl Strategy<Value = Ends> {
    (0..12, number(), number()).prop_map(|(shape, value, width)| match shape {
        0..4 => Ends::new(Some(value), None),
        4..7 => Ends::new(None, Some(value)),
        7..11 => Ends::new(Some(value.clone()), Some(value + width.abs())),
        _ => Ends::default(),
    })
}

pub fn row(columns: usize) -> impl Strategy<Value = Row> {
    (ends(), prop::collection::vec(number(), columns))
        .prop_map(|(ends, coefficients)| Row { ends, coefficients })
}

pub fn linear(most_columns: usize, most_rows: usize) -> impl Strategy<Value = Spec> {
    let column =
        || (ends(), number()).prop_map(|(ends, cost)| Column { ends, cost, integer: false });
    (1..=most_columns)
        .prop_flat_map(move |columns| {
            (
                any::<bool>(),
                number(),
                prop::collection::vec(column(), columns),
                prop::collection::vec(row(columns), 0..=most_rows),
            )
        })
        .prop_map(|(maximize, constant, columns, rows)| Spec { maximize, constant, columns, rows })
}

/// Each integer variable has few enough values to try them all.
pub fn integer(most_columns: usize, most_rows: usize) -> impl Strategy<Value = Spec> {
    let boxes =
        prop::collection::vec(prop::option::weighted(0.75, (-5..=1_i64, 2..=8_i64)), most_columns);
    (linear(most_columns, most_rows), boxes).prop_map(|(mut spec, boxes)| {
        for (column, halves) in spec.columns.iter_mut().zip(boxes) {
            if let Some((lower, width)) = halves {
                column.integer = true;
                column.ends =
                    Ends::new(Some(Rational::new(lower, 2)), Some(Rational::new(lower + width, 2)));
            }
        }
        spec
    })
}
