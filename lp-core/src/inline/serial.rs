//! Serialising numbers and solutions, with the `serde` feature.

/// Makes a generated solution serialisable, if the feature is on.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __serializable {
    ([$($generics:tt)*] [$($key:ident)*] $solution:ident $answer:ident) => {
        impl<$($generics)*> $crate::__private::serde::Serialize for $solution<$($generics)*>
        where
            $($key: ::core::fmt::Debug,)*
        {
            fn serialize<To: $crate::__private::serde::Serializer>(
                &self,
                serializer: To,
            ) -> ::core::result::Result<To::Ok, To::Error> {
                $crate::__private::serde::Serialize::serialize(&self.$answer, serializer)
            }
        }
    };
}

/// Makes a generated solution serialisable, if the feature is on.
#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __serializable {
    ($($ignored:tt)*) => {};
}

#[cfg(feature = "serde")]
mod enabled {
    use std::collections::HashSet;
    use std::fmt;

    use serde::de::{self, Visitor};
    use serde::ser::SerializeStruct;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::super::family::Family;
    use super::super::problem::Answer;
    use super::super::schema::KeyTree;
    use crate::number::Rational;
    use crate::results::{ConstraintValue, Solution};

    /// As text such as `"7/3"`, which keeps it exact.
    impl Serialize for Rational {
        fn serialize<To: Serializer>(&self, serializer: To) -> Result<To::Ok, To::Error> {
            serializer.collect_str(self)
        }
    }

    /// From text such as `"7/3"` or `"0.25"`, and in a format such as JSON from a plain number too.
    impl<'de> Deserialize<'de> for Rational {
        fn deserialize<From: Deserializer<'de>>(deserializer: From) -> Result<Self, From::Error> {
            match deserializer.is_human_readable() {
                true => deserializer.deserialize_any(NumberVisitor),
                false => deserializer.deserialize_str(NumberVisitor),
            }
        }
    }

    struct NumberVisitor;

    impl Visitor<'_> for NumberVisitor {
        type Value = Rational;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a number, or text such as \"7/3\"")
        }

        fn visit_str<E: de::Error>(self, text: &str) -> Result<Rational, E> {
            text.parse().map_err(E::custom)
        }

        fn visit_i64<E: de::Error>(self, number: i64) -> Result<Rational, E> {
            Ok(number.into())
        }

        fn visit_u64<E: de::Error>(self, number: u64) -> Result<Rational, E> {
            Ok(number.into())
        }

        fn visit_f64<E: de::Error>(self, number: f64) -> Result<Rational, E> {
            Rational::try_from(number).map_err(E::custom)
        }
    }

    impl Serialize for ConstraintValue {
        fn serialize<To: Serializer>(&self, serializer: To) -> Result<To::Ok, To::Error> {
            let mut fields = serializer.serialize_struct("ConstraintValue", 3)?;
            fields.serialize_field("activity", &self.activity())?;
            fields.serialize_field("slack", &self.slack())?;
            fields.serialize_field("dual", &self.dual())?;
            fields.end()
        }
    }

    /// As a list of `[key, value]` pairs, since JSON has no tuples for keys.
    impl<K: Serialize, V: Serialize, S> Serialize for Family<K, V, S> {
        fn serialize<To: Serializer>(&self, serializer: To) -> Result<To::Ok, To::Error> {
            serializer.collect_seq(self)
        }
    }

    impl Serialize for Solution {
        fn serialize<To: Serializer>(&self, serializer: To) -> Result<To::Ok, To::Error> {
            serialize_solution(self, Vec::new(), serializer)
        }
    }

    impl<Tree: KeyTree> Serialize for Answer<Tree> {
        fn serialize<To: Serializer>(&self, serializer: To) -> Result<To::Ok, To::Error> {
            serialize_solution(self.named(), self.expressions(), serializer)
        }
    }

    struct ByName<V>(Vec<(String, V)>);

    impl<V: Serialize> Serialize for ByName<V> {
        fn serialize<To: Serializer>(&self, serializer: To) -> Result<To::Ok, To::Error> {
            serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
        }
    }

    fn serialize_solution<To: Serializer>(
        solution: &Solution,
        expressions: Vec<(String, Rational)>,
        serializer: To,
    ) -> Result<To::Ok, To::Error> {
        let (content, mut variables, mut constraints) =
            (solution.content(), Vec::new(), Vec::new());
        for (column, value) in solution.values()[..content.program.columns.len()].iter().enumerate()
        {
            variables.push((content.column_name(column).into_owned(), value));
        }
        for row in 0..content.program.rows.len() {
            constraints.push((content.row_name(row).into_owned(), solution.row(row)));
        }
        let mut fields = serializer.serialize_struct("Solution", 6)?;
        fields.serialize_field("objective", &solution.objective())?;
        fields.serialize_field("is_optimal", &solution.is_optimal())?;
        fields.serialize_field("violation", &solution.violation())?;
        fields.serialize_field("variables", &ByName::distinct(variables))?;
        fields.serialize_field("expressions", &ByName(expressions))?;
        fields.serialize_field("constraints", &ByName::distinct(constraints))?;
        fields.end()
    }

    impl<V> ByName<V> {
        /// Parts without names may repeat a name, and a reader of a map would keep only one value.
        fn distinct(mut members: Vec<(String, V)>) -> Self {
            let mut seen = HashSet::new();
            for (position, (name, _)) in members.iter_mut().enumerate() {
                if !seen.insert(name.clone()) {
                    *name = format!("{name} #{}", position + 1);
                }
            }
            Self(members)
        }
    }
}
