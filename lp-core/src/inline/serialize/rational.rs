//! A `Rational` through serde, with every digit that the format hands over.

use std::any::type_name;
use std::fmt;

use serde::de::{self, MapAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::number::Rational;

/// Under `arbitrary_precision`, serde_json hands over a number as a map from this to its digits.
const JSON_NUMBER_KEY: &str = "$serde_json::private::Number";

/// The deserializer of the csv crate. Asked for any value, it rounds a cell to a float.
const CSV_DESERIALIZER: &str = "::deserializer::DeRecordWrap";

/// From here on a float is a stand-in such as `f64::MAX`, rather than digits written out.
const LARGEST_WRITTEN_OUT: f64 = 1e100;

/// As text such as `"7/3"`, which keeps it exact.
impl Serialize for Rational {
    fn serialize<To: Serializer>(&self, serializer: To) -> Result<To::Ok, To::Error> {
        serializer.collect_str(self)
    }
}

/// From text such as `"7/3"` or `"0.25"`, and in a format such as JSON from a plain number too.
impl<'de> Deserialize<'de> for Rational {
    fn deserialize<From: Deserializer<'de>>(deserializer: From) -> Result<Self, From::Error> {
        let is_text = deserializer.is_human_readable();
        let visitor = NumberVisitor { floats_are_parsed: is_text };
        // JSON refuses to give a number as text, and serde has no way to ask whether a format would.
        if is_text && !type_name::<From>().contains(CSV_DESERIALIZER) {
            deserializer.deserialize_any(visitor)
        } else {
            deserializer.deserialize_str(visitor)
        }
    }
}

struct NumberVisitor {
    /// Whether a float may be the format's rounding of longer digits.
    floats_are_parsed: bool,
}

macro_rules! visit_integers {
    ($($method:ident $integer:ty),*) => {$(
        fn $method<E: de::Error>(self, number: $integer) -> Result<Rational, E> {
            Ok(number.into())
        }
    )*};
}

impl<'de> Visitor<'de> for NumberVisitor {
    type Value = Rational;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, or text such as \"7/3\"")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Rational, E> {
        text.parse().map_err(E::custom)
    }

    visit_integers!(visit_i64 i64, visit_u64 u64, visit_i128 i128, visit_u128 u128);

    fn visit_f32<E: de::Error>(self, number: f32) -> Result<Rational, E> {
        Rational::try_from(number).map_err(E::custom)
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Rational, E> {
        if self.floats_are_parsed && is_rounded_integer(number) {
            return Err(E::custom(format_args!(
                "the format has rounded a long number to {number:e}; put it in quotes to keep it exact"
            )));
        }
        Rational::try_from(number).map_err(E::custom)
    }

    fn visit_map<Map: MapAccess<'de>>(self, mut map: Map) -> Result<Rational, Map::Error> {
        match map.next_key::<String>()? {
            Some(key) if key == JSON_NUMBER_KEY => self.visit_str(&map.next_value::<String>()?),
            _ => Err(de::Error::invalid_type(Unexpected::Map, &self)),
        }
    }
}

/// Whether this is what a parser makes of an integer beyond 64 bits: a float of that size, which
/// prints more digits than a float is sure to keep.
fn is_rounded_integer(number: f64) -> bool {
    let is_beyond_words = number >= u64::MAX as f64 || number <= i64::MIN as f64;
    if !is_beyond_words || number.abs() >= LARGEST_WRITTEN_OUT {
        return false;
    }
    let printed = format!("{number:e}");
    let mantissa = printed.bytes().take_while(|&byte| byte != b'e');
    mantissa.filter(u8::is_ascii_digit).count() > f64::DIGITS as usize
}
