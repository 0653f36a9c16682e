//! Solutions through serde. Those of `Model`, `lp!` and `lp_const!` all take one form.

use std::collections::HashSet;

use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use crate::__private::answer::Answer;
use crate::__private::constant::{ConstReport, owned};
use crate::__private::family::{ConstFamily, Family};
use crate::__private::schema::KeyTree;
use crate::number::Rational;
use crate::results::{ConstraintValue, Solution};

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

impl<K: Serialize, V: Serialize, S> Serialize for ConstFamily<K, V, S> {
    fn serialize<To: Serializer>(&self, serializer: To) -> Result<To::Ok, To::Error> {
        serializer.collect_seq(self)
    }
}

impl Serialize for Solution {
    fn serialize<To: Serializer>(&self, serializer: To) -> Result<To::Ok, To::Error> {
        Record::of(self, Vec::new()).serialize(serializer)
    }
}

impl<Tree: KeyTree> Serialize for Answer<Tree> {
    fn serialize<To: Serializer>(&self, serializer: To) -> Result<To::Ok, To::Error> {
        Record::of(self.named(), self.expressions()).serialize(serializer)
    }
}

impl Serialize for ConstReport {
    fn serialize<To: Serializer>(&self, serializer: To) -> Result<To::Ok, To::Error> {
        let record = Record {
            objective: self.objective.clone(),
            is_optimal: true,
            violation: self.violation.clone(),
            variables: ByName::new(owned(self.variables)),
            expressions: ByName::new(owned(self.expressions)),
            constraints: ByName::new(owned(self.constraints)),
        };
        record.serialize(serializer)
    }
}

/// What is stored of a solution.
struct Record {
    objective: Rational,
    is_optimal: bool,
    violation: Rational,
    variables: ByName<Rational>,
    expressions: ByName<Rational>,
    constraints: ByName<ConstraintValue>,
}

impl Record {
    fn of(solution: &Solution, expressions: Vec<(String, Rational)>) -> Self {
        let (content, mut variables, mut constraints) =
            (solution.content(), Vec::new(), Vec::new());
        for (column, value) in solution.point()[..content.program.columns.len()].iter().enumerate()
        {
            variables.push((content.column_name(column).into_owned(), value.clone()));
        }
        for row in 0..content.program.rows.len() {
            constraints.push((content.row_name(row).into_owned(), solution.row(row)));
        }
        Self {
            objective: solution.objective(),
            is_optimal: solution.is_optimal(),
            violation: solution.violation(),
            variables: ByName::new(variables),
            expressions: ByName::new(expressions),
            constraints: ByName::new(constraints),
        }
    }
}

impl Serialize for Record {
    fn serialize<To: Serializer>(&self, serializer: To) -> Result<To::Ok, To::Error> {
        let mut fields = serializer.serialize_struct("Solution", 6)?;
        fields.serialize_field("objective", &self.objective)?;
        fields.serialize_field("is_optimal", &self.is_optimal)?;
        fields.serialize_field("violation", &self.violation)?;
        fields.serialize_field("variables", &self.variables)?;
        fields.serialize_field("expressions", &self.expressions)?;
        fields.serialize_field("constraints", &self.constraints)?;
        fields.end()
    }
}

struct ByName<V>(Vec<(String, V)>);

impl<V> ByName<V> {
    /// Parts without names may repeat a name, and a reader of a map would keep only one value.
    fn new(mut members: Vec<(String, V)>) -> Self {
        let mut seen = HashSet::new();
        for (position, (name, _)) in members.iter_mut().enumerate() {
            if !seen.insert(name.clone()) {
                *name = format!("{name} #{}", position + 1);
            }
        }
        Self(members)
    }
}

impl<V: Serialize> Serialize for ByName<V> {
    fn serialize<To: Serializer>(&self, serializer: To) -> Result<To::Ok, To::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}
