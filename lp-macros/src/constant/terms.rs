//! The value of a linear form inside the compiler.

use lp_core::{Expression, Model, Rational};

use super::evaluator::{Affine, Evaluator, USE_LP};
use super::integer::{self, Failure, Scope};
use crate::ast::{Call, Function, Points};
use crate::check::is_too_long;
use crate::linear::{Key, Linear, Members, Part, Reference, Source};
use crate::token::{self, Extent, Token};

impl Evaluator<'_> {
    pub(super) fn expression(&mut self, linear: &Linear) -> Result<Expression, Failure> {
        let affine = self.affine(linear)?;
        Ok(self.converted(&affine))
    }

    pub(super) fn converted(&self, affine: &Affine) -> Expression {
        let mut sum = Expression::default();
        for (&column, weight) in &affine.terms {
            sum += self.output.columns[column].item * weight;
        }
        for (call, weight) in &affine.calls {
            sum += call.clone() * weight;
        }
        sum + &affine.constant
    }

    pub(super) fn affine(&mut self, linear: &Linear) -> Result<Affine, Failure> {
        let mut sum = Affine { constant: linear.literal.clone(), ..Affine::default() };
        for (weight, part) in &linear.parts {
            let part = self.part(part)?;
            self.add(&mut sum, &part, weight)?;
        }
        Ok(sum)
    }

    fn add(&mut self, sum: &mut Affine, other: &Affine, weight: &Rational) -> Result<(), Failure> {
        self.spend((other.terms.len() + other.calls.len()).max(1))?;
        sum.calls.extend(other.calls.iter().map(|(call, own)| (call.clone(), own * weight)));
        sum.constant += &other.constant * weight;
        let mut is_long = is_too_long(&sum.constant);
        for (&column, coefficient) in &other.terms {
            let total = sum.terms.entry(column).or_default();
            *total += coefficient * weight;
            is_long |= is_too_long(total);
        }
        match is_long {
            true => Err((
                self.statement,
                format!("a number here is too long for the compiler; {USE_LP}"),
            )),
            false => Ok(()),
        }
    }

    fn part(&mut self, part: &Part) -> Result<Affine, Failure> {
        let mut sum = Affine::default();
        match part {
            Part::Unknown(reference) | Part::Known(reference) => return self.meaning(reference),
            Part::Rust(value) | Part::Handle(value) | Part::Handles(value) => {
                sum.constant = number(&value.tokens, &self.scope)?;
            }
            Part::Undecided(_) | Part::Product(_) => return Err(integer::unsupported(&[])),
            Part::Choice(choice) => return self.in_chosen(choice, Self::affine),
            Part::Diverging(code) => {
                return Err((
                    Extent::of(code),
                    "this branch is taken, and has no value".to_owned(),
                ));
            }
            Part::Call(call) => return self.call(call, part.may_have_variables()),
            Part::Truth(claim) => sum.calls.push((self.comparison(claim)?.into(), Rational::ONE)),
            Part::Switched(binary, body) => {
                for column in self.meaning(binary)?.terms.into_keys() {
                    sum.calls.push((
                        self.output.columns[column].item.times(self.expression(body)?),
                        Rational::ONE,
                    ));
                }
            }
            Part::Members(members) => {
                for member in self.members(members)? {
                    self.add(&mut sum, &member, &Rational::ONE)?;
                }
            }
            Part::Scaled { factors, body } => {
                sum = self.affine(body)?;
                for (divides, factor) in factors {
                    let factor = self.affine(factor)?.constant;
                    let factor =
                        if *divides { Rational::ONE.checked_div(&factor) } else { Some(factor) };
                    let factor =
                        factor.ok_or((self.statement, "this divides by zero".to_owned()))?;
                    let unscaled = std::mem::take(&mut sum);
                    self.add(&mut sum, &unscaled, &factor)?;
                }
            }
            Part::Sum { clauses, body } => self.each(clauses, &mut |evaluator| {
                let term = evaluator.affine(body)?;
                evaluator.add(&mut sum, &term, &Rational::ONE)
            })?,
        }
        Ok(sum)
    }

    /// What each member of a family or a slice stands for, in the order of declaration.
    fn members(&mut self, members: &Members) -> Result<Vec<Affine>, Failure> {
        let Source::Model(family) = members.source else {
            return Err(integer::unsupported(&members.written));
        };
        let mut pattern = Vec::new();
        members.pattern.iter().try_for_each(|written| self.flatten(written, &mut pattern))?;
        let columns = self.output.columns.iter().map(|column| (column.symbol, &column.key));
        let lets = self.output.lets.iter().map(|definition| (definition.symbol, &definition.key));
        let mut found = Vec::new();
        for (symbol, key) in columns.chain(lets).filter(|(symbol, _)| *symbol == family) {
            if members.pattern.is_some() && pattern.len() != key.len() {
                let message =
                    "this slice does not fit the family; give an index or a `_` for each loop";
                return Err((Extent::of(&members.written), message.to_owned()));
            }
            if pattern.iter().zip(key).all(|(given, part)| given.is_none_or(|given| given == *part))
            {
                found.push(self.meanings[&(symbol, key.clone())].clone());
            }
        }
        self.spend(found.len())?;
        Ok(found)
    }

    pub(super) fn arguments(&mut self, call: &Call<Linear>) -> Result<Vec<Expression>, Failure> {
        let mut arguments = Vec::new();
        self.each(&call.clauses, &mut |evaluator| {
            for argument in &call.arguments {
                let Some(members) = argument.as_spread() else {
                    arguments.push(evaluator.expression(argument)?);
                    continue;
                };
                for member in evaluator.members(members)? {
                    arguments.push(evaluator.converted(&member));
                }
            }
            Ok(())
        })?;
        Ok(arguments)
    }

    fn call(&mut self, call: &Call<Linear>, has_variables: bool) -> Result<Affine, Failure> {
        let mut arguments = self.arguments(call)?;
        let function = match &call.function {
            Function::Min => Expression::min_of(arguments),
            Function::Max => Expression::max_of(arguments),
            Function::Abs => arguments.remove(0).abs(),
            Function::Global(_) => unreachable!("a global constraint is a claim, and no term"),
            Function::Piecewise { points: Points::Yielded(code), .. } => {
                return Err(integer::unsupported(code));
            }
            Function::Piecewise { points: Points::Written(written), goes_on } => {
                let mut points = Vec::new();
                for [x, y] in written {
                    points.push((self.affine(x)?.constant, self.affine(y)?.constant));
                }
                let argument = arguments.remove(0);
                if *goes_on { argument.extrapolate(points) } else { argument.piecewise(points) }
            }
        };
        if has_variables {
            return Ok(Affine { calls: vec![(function, Rational::ONE)], ..Affine::default() });
        }
        // With no variable in it, its value is the same at the solution of any model.
        let value = Model::new().solve().and_then(|solution| Ok(solution.evaluate(function)?));
        let constant = value.map_err(|fault| (self.statement, fault.to_string()))?;
        Ok(Affine { constant, ..Affine::default() })
    }

    fn meaning(&self, reference: &Reference) -> Result<Affine, Failure> {
        let mut key = Vec::new();
        reference.key.iter().try_for_each(|written| self.flatten(written, &mut key))?;
        let member = (reference.symbol, key.into_iter().flatten().collect());
        self.meanings.get(&member).cloned().ok_or_else(|| {
            let name = self.name(member.0, &member.1);
            (reference.extent, format!("there is no `{name}`: the family lacks that key"))
        })
    }

    /// Adds each index to `key`, and `None` for a `_`.
    fn flatten(&self, written: &Key, key: &mut Vec<Option<i64>>) -> Result<(), Failure> {
        match written {
            Key::Wild => key.push(None),
            Key::Rust(code) => key.push(Some(integer::evaluate(code, &self.scope)?)),
            Key::Tuple(parts) => parts.iter().try_for_each(|part| self.flatten(part, key))?,
        }
        Ok(())
    }
}

fn number(code: &[Token], scope: &Scope) -> Result<Rational, Failure> {
    let code = integer::selected(code, scope)?;
    if let Some((body, inner)) = integer::matched(code, scope)? {
        return number(body, &inner);
    }
    token::signed_literal(code).map_or_else(|| Ok(integer::evaluate(code, scope)?.into()), Ok)
}
