//! A number keeps every digit that its format hands over.

use inline_lp::Rational;
use serde::Deserialize;
use serde::de::{IntoDeserializer, value};
use serde_json::{Value, from_str, from_value};

use crate::{csv_values, exactly};

const SHORT: [&str; 8] =
    ["0", "-12", "0.1", "-2.5e-3", "1e20", "1e300", "18446744073709551615", "0.30000000000000004"];
const LONG_INTEGERS: [&str; 4] = [
    "18446744073709551617",
    "-9223372036854775809",
    "340282366920938463463374607431768211455",
    "1234567890123456789012345678901234567890123",
];
const LONG_DECIMALS: [&str; 3] = ["0.1000000000000000000000001", "1e-400", "-1.5e400"];

fn json_hands_over_digits() -> bool {
    from_str::<Value>(LONG_DECIMALS[0]).unwrap().to_string().len() == LONG_DECIMALS[0].len()
}

fn from_primitive<'de>(number: impl IntoDeserializer<'de>) -> Result<Rational, value::Error> {
    Rational::deserialize(number.into_deserializer())
}

/// serde buffers the fields of a flattened struct, and hands them on by another deserializer.
fn flattened(number: &str) -> serde_json::Result<Rational> {
    #[derive(Deserialize)]
    struct Outer {
        #[serde(flatten)]
        row: crate::Row,
    }
    from_str::<Outer>(&format!(r#"{{"name": "", "value": {number}}}"#)).map(|outer| outer.row.value)
}

#[test]
fn json_numbers_that_fit_and_all_quoted_ones_are_exact() {
    for text in SHORT {
        assert_eq!(from_str::<Rational>(text).unwrap(), exactly(text));
        assert_eq!(from_value::<Rational>(from_str(text).unwrap()).unwrap(), exactly(text));
        assert_eq!(flattened(text).unwrap(), exactly(text));
    }
    for text in LONG_INTEGERS.into_iter().chain(LONG_DECIMALS) {
        assert_eq!(from_str::<Rational>(&format!("\"{text}\"")).unwrap(), exactly(text));
    }
}

#[test]
fn a_long_json_number_is_exact_if_its_digits_arrive() {
    if json_hands_over_digits() {
        for text in LONG_INTEGERS.into_iter().chain(LONG_DECIMALS) {
            assert_eq!(from_str::<Rational>(text).unwrap(), exactly(text));
            assert_eq!(from_value::<Rational>(from_str(text).unwrap()).unwrap(), exactly(text));
            assert_eq!(flattened(text).unwrap(), exactly(text));
        }
    } else {
        for text in LONG_INTEGERS {
            let message = from_str::<Rational>(text).unwrap_err().to_string();
            assert!(message.contains("put it in quotes"), "{message}");
        }
        assert_eq!(from_str::<Rational>(LONG_DECIMALS[0]).unwrap(), Rational::new(1, 10));
    }
}

#[test]
fn every_csv_cell_is_exact() {
    for text in SHORT.into_iter().chain(LONG_INTEGERS).chain(LONG_DECIMALS).chain(["7/3", "+.5"]) {
        let table = format!("name,value\na,{text}\n");
        assert_eq!(csv_values(&table).unwrap(), [exactly(text)]);
        let bytes = csv::ByteRecord::from(vec![text, ""]);
        let cells: (Option<Rational>, Option<Rational>) = bytes.deserialize(None).unwrap();
        assert_eq!(cells, (Some(exactly(text)), None));
    }
}

#[test]
fn a_primitive_means_what_it_does_in_a_model() {
    assert_eq!(from_primitive(0.1_f32).unwrap(), Rational::new(1, 10));
    assert_eq!(from_primitive(f64::MAX).unwrap(), exactly("1.7976931348623157e308"));
    assert_eq!(from_primitive(u128::MAX).unwrap(), exactly(LONG_INTEGERS[2]));
    assert_eq!(from_primitive(i128::MIN).unwrap(), exactly(&i128::MIN.to_string()));
}

#[test]
fn what_is_no_number_is_an_error() {
    for text in ["{}", r#"{"a": "1"}"#, "[1]", "true", "null", r#""1/0""#, "1e99999"] {
        assert!(from_str::<Rational>(text).is_err(), "{text}");
    }
    for cell in ["", "NaN", "inf", "true", "1e99999"] {
        assert!(csv_values(&format!("name,value\na,{cell}\n")).is_err(), "{cell}");
    }
    assert!(from_primitive(f32::NAN).is_err() && from_primitive(f64::INFINITY).is_err());
}
