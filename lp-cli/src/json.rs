//! The answer as one JSON object, with names in the model's order and every number exact.

use std::collections::HashMap;
use std::io::{self, Write};

use lp_core::{BigRational, Error, Model, Rational};
use num_bigint::BigInt;

use crate::solve::{Verdict, point};

pub fn write(
    output: &mut dyn Write,
    model: &Model,
    status: &str,
    verdict: &Verdict,
) -> io::Result<()> {
    let mut json = Json { output, denominators: HashMap::new() };
    write!(json.output, "{{\n  \"status\": \"{status}\"")?;
    if let Err(Error::LimitReached(stop)) = verdict
        && let Some(bound) = stop.bound()
    {
        json.member("bound", bound)?;
    }
    if let Some(solution) = point(verdict) {
        json.member("objective", solution.objective())?;
        json.key("variables")?;
        json.object(
            model.variables().map(|(variable, name)| Ok((name, solution.value(variable)?))),
        )?;
        json.key("duals")?;
        json.object(
            model.constraints().map(|(row, name)| Ok((name, solution.constraint(row)?.dual()))),
        )?;
    }
    json.output.write_all(b"\n}\n")
}

struct Json<'a> {
    output: &'a mut dyn Write,
    /// Thousands of values share a few long denominators, whose digits are slow to work out.
    denominators: HashMap<BigInt, String>,
}

impl Json<'_> {
    fn key(&mut self, key: &str) -> io::Result<()> {
        write!(self.output, ",\n  \"{key}\": ")
    }

    fn member(&mut self, key: &str, value: Rational) -> io::Result<()> {
        self.key(key)?;
        self.number(value)
    }

    fn object(
        &mut self,
        members: impl Iterator<Item = Result<(String, Rational), lp_core::InvalidModel>>,
    ) -> io::Result<()> {
        self.output.write_all(b"{")?;
        for (index, member) in members.enumerate() {
            let (name, value) = member.map_err(io::Error::other)?;
            self.output.write_all(if index == 0 { b"\n    " } else { b",\n    " })?;
            serde_json::to_writer(&mut *self.output, &name)?;
            self.output.write_all(b": ")?;
            self.number(value)?;
        }
        self.output.write_all(b"\n  }")
    }

    fn number(&mut self, value: Rational) -> io::Result<()> {
        if value.is_integer() {
            return write!(self.output, "\"{value}\"");
        }
        let (numerator, denominator) = BigRational::from(value).into_raw();
        let denominator =
            self.denominators.entry(denominator).or_insert_with_key(BigInt::to_string);
        write!(self.output, "\"{numerator}/{denominator}\"")
    }
}
