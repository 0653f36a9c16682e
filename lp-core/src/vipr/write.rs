//! Laying a proof out as VIPR 1.0 text.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::fmt::Display;
use std::io::Write;
use std::rc::Rc;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::derivation::{Derivation, Reason, are_same};
use super::statement::{CONSTANT_COMMENT, Labels, objective_terms, stated_sides};
use crate::model::{Program, Sense, Term};
use crate::number::Rational;

/// The text of a proof that a point is optimal or, with no point, that the program has none.
///
/// `poll` is called between derivations, and its error ends the writing.
pub(crate) fn write<Stop>(
    program: &Program,
    labels: &Labels,
    point: Option<&[Rational]>,
    mut derivations: Vec<Derivation>,
    poll: &dyn Fn() -> Result<(), Stop>,
) -> Result<Vec<u8>, Stop> {
    let (mut text, objective) = (Text::default(), objective_terms(program));
    text.variables(program, labels);
    text.line(if program.sense == Sense::Minimize { "OBJ min" } else { "OBJ max" });
    text.terms(&objective);
    text.end_line();
    let first = text.constraints(program, labels);
    text.claim(program, point);
    text.line(format_args!("DER {}", derivations.len()));
    let mut last_uses = vec![None; first + derivations.len()];
    for (number, derivation) in (first..).zip(&mut derivations) {
        derivation.reason.for_each_premise(|premise| last_uses[*premise] = Some(number));
    }
    let mut known_objective = Rc::clone(&objective);
    for (number, Derivation { claim, reason }) in (first..).zip(derivations) {
        poll()?;
        text.bytes.push(b'd');
        text.natural(number as u64);
        text.relation(claim.sense, &claim.side);
        if !objective.is_empty() && are_same(&claim.terms, &known_objective) {
            // The claims about the objective share their terms, so the next comparison is instant.
            known_objective = claim.terms;
            text.word("OBJ");
        } else {
            text.terms(&claim.terms);
        }
        text.reason(&reason);
        match last_uses[number] {
            Some(last_use) => text.natural(last_use as u64),
            None => text.word("-1"),
        }
        text.end_line();
    }
    Ok(text.bytes)
}

/// Each word is followed by a space, until the line ends.
#[derive(Default)]
struct Text {
    bytes: Vec<u8>,
    /// The digits of long denominators, of which a vertex has few. Finding them is slow.
    denominators: HashMap<BigInt, String>,
}

impl Text {
    fn variables(&mut self, program: &Program, labels: &Labels) {
        self.line(format_args!("{CONSTANT_COMMENT} {}", program.constant));
        self.line(format_args!("VER 1.0\nVAR {}", labels.columns.len()));
        labels.columns.iter().for_each(|name| self.line(name));
        let integers =
            || (0..program.columns.len()).filter(|&column| program.columns[column].integer);
        self.line(format_args!("INT {}", integers().count()));
        integers().for_each(|column| self.natural(column as u64));
        self.end_line();
    }

    /// Returns their count.
    fn constraints(&mut self, program: &Program, labels: &Labels) -> usize {
        let (sides, columns) = (stated_sides(program), program.columns.len());
        let bounds = sides.partition_point(|&(variable, ..)| variable < columns);
        self.line(format_args!("CON {} {bounds}", sides.len()));
        for &(variable, sense, side) in &sides {
            let unit = [Term { column: variable, coefficient: Rational::ONE }];
            let (name, terms) = match variable.checked_sub(columns) {
                Some(row) => (&labels.rows[row], program.row_terms(row)),
                None => (&labels.columns[variable], &unit[..]),
            };
            self.bytes.extend_from_slice(name.as_bytes());
            self.word(match sense {
                Ordering::Less
                    if variable < columns || program.bounds(variable).lower.is_some() =>
                {
                    "_upper"
                }
                Ordering::Greater if variable < columns => "_lower",
                _ => "",
            });
            self.relation(sense, side);
            self.terms(terms);
            self.end_line();
        }
        sides.len()
    }

    fn claim(&mut self, program: &Program, point: Option<&[Rational]>) {
        let Some(point) = point else { return self.line("RTP infeas\nSOL 0") };
        let optimum = program.cost_of(point).to_string();
        self.line(format_args!("RTP range {optimum} {optimum}\nSOL 1"));
        self.word("optimum");
        let values: Vec<_> =
            point.iter().enumerate().filter(|(_, value)| !value.is_zero()).collect();
        self.pairs(values.into_iter());
        self.end_line();
    }

    fn reason(&mut self, reason: &Reason) {
        self.word("{");
        match reason {
            Reason::Assumption => self.word("asm"),
            Reason::Cutoff => self.word("sol"),
            Reason::Linear(premises) | Reason::Rounding(premises) => {
                self.word(if matches!(reason, Reason::Linear(_)) { "lin" } else { "rnd" });
                self.pairs(premises.iter().map(|(number, weight)| (*number, weight)));
            }
            Reason::Unsplitting(cases) => {
                self.word("uns");
                for &(conclusion, assumption) in cases {
                    self.natural(conclusion as u64);
                    self.natural(assumption as u64);
                }
            }
        }
        self.word("}");
    }

    fn relation(&mut self, sense: Ordering, side: &Rational) {
        self.word(match sense {
            Ordering::Greater => "G",
            Ordering::Equal => "E",
            Ordering::Less => "L",
        });
        self.number(side);
    }

    fn terms(&mut self, terms: &[Term]) {
        self.pairs(terms.iter().map(|term| (term.column, &term.coefficient)));
    }

    fn pairs<'a>(&mut self, pairs: impl ExactSizeIterator<Item = (usize, &'a Rational)>) {
        self.natural(pairs.len() as u64);
        for (index, value) in pairs {
            self.natural(index as u64);
            self.number(value);
        }
    }

    fn number(&mut self, value: &Rational) {
        let Some((numerator, denominator)) = value.as_small() else {
            return self.long_number(&value.as_big());
        };
        if numerator < 0 {
            self.bytes.push(b'-');
        }
        self.natural(numerator.unsigned_abs());
        if denominator > 1 {
            self.bytes.pop();
            self.bytes.push(b'/');
            self.natural(denominator.unsigned_abs());
        }
    }

    fn long_number(&mut self, value: &BigRational) {
        self.bytes.extend_from_slice(value.numer().to_string().as_bytes());
        if !value.is_integer() {
            let digits = self
                .denominators
                .entry(value.denom().clone())
                .or_insert_with_key(BigInt::to_string);
            self.bytes.push(b'/');
            self.bytes.extend_from_slice(digits.as_bytes());
        }
        self.bytes.push(b' ');
    }

    /// By hand, since formatting would take most of the time of writing.
    fn natural(&mut self, mut value: u64) {
        let start = self.bytes.len();
        while value > 0 || self.bytes.len() == start {
            self.bytes.push(b'0' + (value % 10) as u8);
            value /= 10;
        }
        self.bytes[start..].reverse();
        self.bytes.push(b' ');
    }

    fn word(&mut self, word: &str) {
        self.bytes.extend_from_slice(word.as_bytes());
        self.bytes.push(b' ');
    }

    fn line(&mut self, line: impl Display) {
        writeln!(self.bytes, "{line}").expect("a vector takes any bytes");
    }

    fn end_line(&mut self) {
        if self.bytes.pop_if(|last| *last == b' ').is_some() {
            self.bytes.push(b'\n');
        }
    }
}
