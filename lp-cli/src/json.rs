//! The answer as one JSON object, with names in the model's order and every number exact.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::io::{self, Write};

use lp_core::{
    BigRational, Conflict, Error, Model, Rational, Sensitivity, Solution, StableRange, Variable,
};
use num_bigint::{BigUint, Sign};
use serde_json::json;

use crate::answer::Answer;
use crate::digits::DigitTable;
use crate::escape;

pub fn write(output: &mut dyn Write, answer: &Answer) -> io::Result<()> {
    let Answer { arguments, model, status, verdict, explanation, .. } = answer;
    let mut json = Json {
        output,
        digits: DigitTable::default(),
        denominators: HashMap::new(),
        text: Vec::new(),
    };
    write!(json.output, "{{\n  \"status\": \"{status}\"")?;
    if let Some(warning) = &explanation.warning {
        json.key("warning")?;
        write!(json.output, "{}", json!(warning))?;
    }
    if let Some(tolerance) = &explanation.mending_tolerance {
        json.member("mending_tolerance", tolerance.clone())?;
    }
    if let Err(Error::LimitReached(stop)) = verdict
        && let Some(bound) = stop.bound()
    {
        json.member("bound", bound)?;
    }
    if let Some(solution) = answer.point() {
        json.member("objective", solution.objective())?;
        if arguments.tolerance.is_some() {
            json.member("violation", solution.violation())?;
        }
        let is_shown = |member: &Member<Rational>| {
            member.as_ref().map_or(true, |(_, number)| answer.shows(number))
        };
        let values =
            model.variables().map(|(variable, name)| Ok((name, solution[variable].clone())));
        json.key("variables")?;
        json.object(values.filter(is_shown), Json::number)?;
        let duals =
            model.constraints().map(|(row, name)| Ok((name, solution.constraint(row)?.dual())));
        json.key("duals")?;
        json.object(duals.filter(is_shown), Json::number)?;
        if arguments.closest {
            json.member("total_miss", solution.total_miss())?;
            let misses =
                model.constraints().map(|(row, name)| Ok((name, solution.constraint(row)?.miss())));
            json.key("misses")?;
            json.object(
                misses.filter(
                    |member: &Member<Rational>| !matches!(member, Ok((_, miss)) if miss.is_zero()),
                ),
                Json::number,
            )?;
        }
    }
    if let (Some(_), Ok(best)) = (arguments.solutions, verdict) {
        json.solutions(answer, best)?;
    }
    if let Some(depends) = explanation.depends_on_rounding {
        json.key("depends_on_rounding")?;
        write!(json.output, "{depends}")?;
    }
    if let Some(conflict) = &explanation.conflict {
        json.conflict(model, conflict)?;
    }
    if let Some(direction) = &explanation.direction {
        json.key("direction")?;
        json.object(direction.iter().cloned().map(Ok), Json::number)?;
    }
    if let Some(sensitivity) = &explanation.sensitivity {
        json.sensitivity(model, sensitivity)?;
    }
    json.output.write_all(b"\n}\n")
}

type Member<T> = Result<(String, T), lp_core::InvalidModel>;

struct Json<'a> {
    output: &'a mut dyn Write,
    /// Thousands of values share a few long denominators, whose digits are slow to work out.
    denominators: HashMap<BigUint, Vec<u8>>,
    digits: DigitTable,
    /// Room for the number being written.
    text: Vec<u8>,
}

impl Json<'_> {
    fn key(&mut self, key: &str) -> io::Result<()> {
        write!(self.output, ",\n  \"{key}\": ")
    }

    fn member(&mut self, key: &str, value: Rational) -> io::Result<()> {
        self.key(key)?;
        self.number(value)
    }

    fn object<T>(
        &mut self,
        members: impl Iterator<Item = Member<T>>,
        write_value: fn(&mut Self, T) -> io::Result<()>,
    ) -> io::Result<()> {
        self.output.write_all(b"{")?;
        for (index, member) in members.enumerate() {
            let (name, value) = member.map_err(io::Error::other)?;
            self.output.write_all(if index == 0 { b"\n    " } else { b",\n    " })?;
            self.name(&name)?;
            self.output.write_all(b": ")?;
            write_value(self, value)?;
        }
        self.output.write_all(b"\n  }")
    }

    fn name(&mut self, name: &str) -> io::Result<()> {
        if !name.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'"' && byte != b'\\') {
            return self.output.write_all(escape::json(&serde_json::to_string(name)?).as_bytes());
        }
        [b"\"", name.as_bytes(), b"\""].iter().try_for_each(|part| self.output.write_all(part))
    }

    fn solutions(&mut self, answer: &Answer, best: &Solution) -> io::Result<()> {
        self.key("solutions")?;
        for (index, solution) in [best].into_iter().chain(&answer.runners_up).enumerate() {
            write!(self.output, "{}{{\n  \"objective\": ", if index == 0 { "[" } else { ", " })?;
            self.number(solution.objective())?;
            if answer.arguments.closest {
                self.member("total_miss", solution.total_miss())?;
            }
            let values =
                answer.model.variables().map(|(variable, name)| (name, solution[variable].clone()));
            self.key("variables")?;
            self.object(values.filter(|(_, value)| answer.shows(value)).map(Ok), Self::number)?;
            self.output.write_all(b"}")?;
        }
        self.output.write_all(b"]")
    }

    fn conflict(&mut self, model: &Model, conflict: &Conflict) -> io::Result<()> {
        let rows: Vec<String> =
            conflict.constraints().flat_map(|row| model.constraint_name(row)).collect();
        let names = |variables: &mut dyn Iterator<Item = Variable>| -> Vec<String> {
            variables.flat_map(|variable| model.variable_name(variable)).collect()
        };
        let members = json!({
            "constraints": rows,
            "lower_bounds": names(&mut conflict.lower_bounds()),
            "upper_bounds": names(&mut conflict.upper_bounds()),
            "shortfall": conflict.shortfall().map(|shortfall| shortfall.to_string()),
            "irreducible": conflict.is_irreducible(),
        });
        self.key("conflict")?;
        self.output.write_all(escape::json(&members.to_string()).as_bytes())
    }

    fn sensitivity(&mut self, model: &Model, sensitivity: &Sensitivity) -> io::Result<()> {
        self.key("unique")?;
        write!(self.output, "{}", sensitivity.is_unique())?;
        self.key("reduced_costs")?;
        self.object(
            model
                .variables()
                .map(|(variable, name)| Ok((name, sensitivity.reduced_cost(variable)?))),
            Self::number,
        )?;
        self.key("cost_ranges")?;
        self.object(
            model.variables().map(|(variable, name)| Ok((name, sensitivity.cost_range(variable)?))),
            Self::range,
        )?;
        self.key("rhs_ranges")?;
        self.object(
            model.constraints().map(|(row, name)| Ok((name, sensitivity.rhs_range(row)?))),
            Self::range,
        )
    }

    fn range(&mut self, range: StableRange) -> io::Result<()> {
        let ends = [range.lower(), range.upper()].map(|end| end.map(|end| end.to_string()));
        write!(self.output, "{}", json!(ends))
    }

    fn number(&mut self, value: Rational) -> io::Result<()> {
        let Self { output, denominators, digits, text } = self;
        if let Some(whole) = value.to_i64() {
            return write!(output, "\"{whole}\"");
        }
        let (numerator, denominator) = BigRational::from(value).into_raw();
        text.clear();
        text.extend_from_slice(if numerator.sign() == Sign::Minus { b"\"-" } else { b"\"" });
        digits.write(text, numerator.magnitude());
        if let Ok(word) = u64::try_from(&denominator) {
            if word > 1 {
                write!(text, "/{word}")?;
            }
        } else {
            text.push(b'/');
            let start = text.len();
            match denominators.entry(denominator.into_parts().1) {
                Entry::Occupied(known) => text.extend_from_slice(known.get()),
                Entry::Vacant(new) => {
                    digits.write(text, new.key());
                    new.insert(text[start..].to_vec());
                }
            }
        }
        text.push(b'"');
        output.write_all(text)
    }
}
