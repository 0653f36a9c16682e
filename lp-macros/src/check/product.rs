//! Products: of numbers with one form that holds variables, and of binaries with that.

use lp_core::{BigRational, Rational};

use super::state::Checker;
use crate::ast::{Expr, Form};
use crate::linear::{Linear, Part};
use crate::rust::Setting;
use crate::token::Extent;

/// Each `let` can square the one before, so a few lines could ask for more digits than there is
/// time to compute.
const MOST_FOLDED_BITS: u64 = 200_000;

pub fn is_too_long(value: &Rational) -> bool {
    if matches!(value.__repr, lp_core::__private::Repr::Small(..)) {
        return false;
    }
    let value = BigRational::from(value);
    value.numer().bits() + value.denom().bits() > MOST_FOLDED_BITS
}

impl<'a> Checker<'a> {
    pub(super) fn product(&mut self, factors: &'a [(bool, Expr)], extent: Extent) -> Linear {
        let (mut literal, mut others, mut binaries) = (Rational::ONE, Vec::new(), Vec::new());
        let mut variable: Option<(Linear, &Expr)> = None;
        let (mut is_incomplete, mut is_reported) = (false, false);
        for ((divides, written), factor) in factors.iter().zip(self.factors(factors)) {
            is_incomplete |= factor.is_incomplete;
            let complaint = match (factor.as_literal(), &variable) {
                (Some(zero), _) if *divides && zero.is_zero() => {
                    Some((written.extent, "this divides by zero".to_owned()))
                }
                (Some(value), _) => {
                    // A number may be written at any length; only products are limited.
                    let is_first = literal == 1;
                    literal = if *divides { literal / value } else { literal * value };
                    (!is_first && is_too_long(&literal)).then(|| {
                        literal = Rational::ONE;
                        (extent, "this product is too long to compute while compiling".to_owned())
                    })
                }
                _ if !factor.has_variables() => {
                    others.push((*divides, factor));
                    None
                }
                _ if *divides => Some((written.extent, self.division_complaint(&factor))),
                _ if self.is_binary(&factor) => {
                    binaries.push(factor);
                    None
                }
                (_, Some((first, first_written))) => Some((
                    first_written.extent.to(written.extent),
                    self.product_complaint([first, &factor]),
                )),
                (_, None) => {
                    variable = Some((factor, written));
                    None
                }
            };
            if let Some((extent, message)) = complaint.filter(|_| !is_reported) {
                self.error(extent, message);
                is_reported = true;
            }
        }
        let body = variable
            .map(|(body, _)| body)
            .or_else(|| undecided_body(&mut others))
            .or_else(|| binaries.pop());
        let mut body = body.unwrap_or_else(|| Rational::ONE.into());
        for (weight, binary) in binaries.into_iter().rev().flat_map(|binary| binary.parts) {
            if let Part::Unknown(binary) = binary {
                (body, literal) = (Part::Switched(binary, body).into(), literal * weight);
            }
        }
        if !others.is_empty() {
            body = Part::Scaled { factors: others, body }.into();
        }
        body.scale(&literal);
        body.is_incomplete |= is_incomplete || is_reported;
        body
    }

    /// A comparison of values from `use` is one of data if it multiplies variables, and otherwise one of the model.
    fn factors(&mut self, written: &'a [(bool, Expr)]) -> Vec<Linear> {
        let mut checked = Vec::with_capacity(written.len());
        for (_, factor) in written {
            checked.push(match &factor.form {
                Form::Ambiguous(both)
                    if matches!(both.algebra.form, Form::Truth(_))
                        && self.draws_on_use(&both.code)
                        && self.first_model_name(&both.code, Setting::Term).is_none() =>
                {
                    Err([factor, &both.rust])
                }
                _ => Ok(self.expression(factor)),
            });
        }
        let has_variables = checked.iter().flatten().any(Linear::may_have_variables);
        checked
            .into_iter()
            .map(|factor| {
                factor.unwrap_or_else(|readings| {
                    self.expression(readings[usize::from(has_variables)])
                })
            })
            .collect()
    }

    /// Whether it is a literal multiple of a variable that is declared binary.
    fn is_binary(&self, factor: &Linear) -> bool {
        factor.literal.is_zero()
            && matches!(&factor.parts[..], [(_, Part::Unknown(only))] if self.facts[only.symbol].is_binary)
    }

    fn division_complaint(&mut self, divisor: &Linear) -> String {
        let hint = self.braces_hint(&[divisor]);
        format!(
            "division by a variable is not linear; in a constraint, if it is positive, multiply both sides by it{hint}"
        )
    }

    fn product_complaint(&mut self, factors: [&Linear; 2]) -> String {
        let hint = self.braces_hint(&factors);
        let has_only = |is_wanted: &dyn Fn(&Part) -> bool| {
            factors.iter().any(|factor| factor.parts.iter().all(|(_, part)| is_wanted(part)))
        };
        let mend = if has_only(
            &|part| matches!(part, Part::Unknown(only) if self.facts[only.symbol].is_binary),
        ) {
            "\nmultiply out the binaries, as `x - b * x` for `(1 - b) * x`"
        } else if has_only(&|part| matches!(part, Part::Truth(_))) {
            "\nlet a binary stand for the claim, as in `b <=> n > 2` or `x > 0 => b`, and multiply by that"
        } else {
            ""
        };
        format!(
            "a product of variables is not linear; all factors but one must be numbers, or variables declared `: binary`{hint}{mend}"
        )
    }

    /// In textbook form, suggests braces for the factors that might be Rust values.
    fn braces_hint(&mut self, factors: &[&Linear]) -> String {
        let mut names = Vec::new();
        for factor in factors {
            let mut inside = Vec::new();
            self.variable_names(factor, &mut inside);
            self.excused.extend(inside.iter().cloned());
            if inside.len() == 1 && !names.contains(&inside[0]) {
                names.append(&mut inside);
            }
        }
        if !self.is_textbook || names.is_empty() {
            return String::new();
        }
        let braced: Vec<_> = names.iter().map(|name| format!("`{{{name}}}`")).collect();
        format!(
            "\nwithout `var`, every bare name is a variable; for a Rust value write {}",
            braced.join(" or ")
        )
    }
}

/// Takes from the factors of a product those that may turn out to be handles, if there are any.
fn undecided_body(factors: &mut Vec<(bool, Linear)>) -> Option<Linear> {
    let is_undecided = |(divides, factor): &(bool, Linear)| !divides && factor.may_have_variables();
    if let Some(at) = factors.iter().rposition(|factor| is_undecided(factor) && !is_flat(&factor.1))
    {
        return Some(factors.remove(at).1);
    }
    let mut undecided: Vec<_> =
        factors.extract_if(.., |factor| is_undecided(factor)).map(|(_, factor)| factor).collect();
    match undecided.len() {
        0 | 1 => undecided.pop(),
        _ => Some(Part::Product(undecided).into()),
    }
}

/// Whether what may be handles in a form is only added and multiplied.
fn is_flat(linear: &Linear) -> bool {
    linear.parts.iter().all(|(_, part)| match part {
        Part::Undecided(_) | Part::Product(_) => true,
        Part::Scaled { body, .. } => is_flat(body),
        other => !other.may_have_variables(),
    })
}
