//! Running the steps of a model inside the compiler, to get a `Model` that can be solved there.

use std::collections::{BTreeMap, HashMap};

use lp_core::{Constraint, Expression, Rational, Variable};
use proc_macro2::Span;

use super::USE_LP;
use super::integer::{self, Failure, Scope};
use crate::ast::{Clause, Comparator};
use crate::check::is_too_long;
use crate::diagnostic::{Diagnostics, Extent};
use crate::linear::{Action, Domain, Key, Linear, Model, Part, Reference, Step, SymbolId};
use crate::parse::literal;
use crate::token::Token;

/// The most variables, the most `let`s and the most constraints.
const MOST_MEMBERS: usize = 2_000;
/// The most loop items and terms.
const MOST_STEPS: usize = 500_000;

/// A variable, `let` or constraint, on its own or in a family.
pub struct Member<T> {
    pub symbol: SymbolId,
    /// Empty unless the symbol is a family.
    pub key: Vec<i64>,
    pub name: String,
    pub extent: Extent,
    pub item: T,
}

impl Member<()> {
    fn holding<T>(&self, item: T) -> Member<T> {
        let Self { symbol, extent, .. } = *self;
        Member { symbol, key: self.key.clone(), name: self.name.clone(), extent, item }
    }
}

pub struct Evaluated {
    pub model: lp_core::Model,
    pub columns: Vec<Member<Variable>>,
    pub lets: Vec<Member<Expression>>,
    pub rows: Vec<Member<Constraint>>,
    pub objective: Extent,
}

/// A constant and a coefficient for each column.
#[derive(Clone, Default)]
struct Affine {
    constant: Rational,
    terms: BTreeMap<usize, Rational>,
}

struct Evaluator<'a> {
    symbols: &'a Model,
    output: Evaluated,
    /// What each variable and `let` stands for.
    meanings: HashMap<(SymbolId, Vec<i64>), Affine>,
    scope: Scope,
    steps: usize,
    statement: Extent,
}

pub fn model(model: &Model, diagnostics: &mut Diagnostics) -> Evaluated {
    let whole = Span::call_site().into();
    let output = Evaluated {
        model: lp_core::Model::new(),
        columns: Vec::new(),
        lets: Vec::new(),
        rows: Vec::new(),
        objective: whole,
    };
    let mut evaluator = Evaluator {
        symbols: model,
        output,
        meanings: HashMap::new(),
        scope: Scope::new(),
        steps: 0,
        statement: whole,
    };
    // After an error, what a step lacks may only be a consequence.
    let is_sound = !diagnostics.has_errors();
    for step in model.steps.iter().filter(|_| is_sound) {
        evaluator.scope.clear();
        evaluator.statement = step.extent;
        let outcome = evaluator.each(&step.clauses, &mut |evaluator| evaluator.act(step));
        if let Err((extent, message)) = outcome {
            diagnostics.error(extent, message);
            let is_built_upon = matches!(step.action, Action::Declare(_) | Action::Define(_));
            if is_built_upon || evaluator.steps > MOST_STEPS {
                break;
            }
        }
    }
    evaluator.output
}

impl Evaluator<'_> {
    /// Calls `body` for each choice of the clauses' indices.
    fn each(
        &mut self,
        clauses: &[Clause],
        body: &mut dyn FnMut(&mut Self) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        match clauses.split_first() {
            None => body(self),
            Some((Clause::If(condition), inner)) => {
                match integer::evaluate(condition, &self.scope)? {
                    0 => Ok(()),
                    _ => self.each(inner, body),
                }
            }
            Some((Clause::For { pattern, iterable }, inner)) => {
                let name = match &pattern[..] {
                    [only] => only.name(),
                    _ => None,
                };
                let name = name.ok_or_else(|| integer::unsupported(pattern))?;
                for item in integer::items(iterable, &self.scope)? {
                    self.spend(1)?;
                    self.scope.push((name.to_owned(), item));
                    self.each(inner, body)?;
                    self.scope.pop();
                }
                Ok(())
            }
        }
    }

    fn spend(&mut self, steps: usize) -> Result<(), Failure> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps <= MOST_STEPS {
            return Ok(());
        }
        let message = format!(
            "this model is too large for the compiler, which takes {MOST_MEMBERS} variables, as \
             many constraints and {MOST_STEPS} terms; {USE_LP}"
        );
        Err((self.statement, message))
    }

    fn act(&mut self, step: &Step) -> Result<(), Failure> {
        if let Action::Optimize { maximize, objective } = &step.action {
            let objective = self.expression(objective)?;
            self.output.objective = step.extent;
            match maximize {
                true => self.output.model.maximize(objective),
                false => self.output.model.minimize(objective),
            }
        }
        step.symbols.iter().try_for_each(|&symbol| self.create(symbol, step))
    }

    fn create(&mut self, symbol: SymbolId, step: &Step) -> Result<(), Failure> {
        let Evaluated { columns, lets, rows, .. } = &self.output;
        if columns.len().max(lets.len()).max(rows.len()) > MOST_MEMBERS {
            self.spend(MOST_STEPS)?;
        }
        let key: Vec<i64> = self.scope.iter().map(|(_, item)| *item).collect();
        let (name, extent) = (self.name(symbol, &key), step.extent);
        let member = Member { symbol, key: key.clone(), name: name.clone(), extent, item: () };
        let mut meaning = Affine::default();
        let comparison = match &step.action {
            Action::Declare(domain) => {
                let item = self.variable(&name, domain)?;
                meaning.terms.insert(item.index(), Rational::ONE);
                self.output.columns.push(member.holding(item));
                None
            }
            Action::Define(value) => {
                meaning = self.affine(value)?;
                let item = self.converted(&meaning);
                self.output.lets.push(member.holding(item));
                None
            }
            Action::Compare(difference, comparator) => {
                let difference = self.expression(difference)?;
                Some(match comparator {
                    Comparator::AtMost => difference.at_most(0),
                    Comparator::AtLeast => difference.at_least(0),
                    Comparator::Equal => difference.equal_to(0),
                })
            }
            Action::Confine { lower, middle, upper, .. } => {
                let (lower, upper) = (self.affine(lower)?.constant, self.affine(upper)?.constant);
                Some(self.expression(middle)?.between(lower, upper))
            }
            Action::Optimize { .. } => None,
        };
        if let Some(comparison) = comparison {
            let item = self.output.model.add_constraint(&name, comparison);
            self.output.rows.push(member.holding(item));
        }
        match self.meanings.insert((symbol, key), meaning) {
            Some(_) => Err((extent, format!("the key of `{name}` is repeated"))),
            None => Ok(()),
        }
    }

    fn variable(&mut self, name: &str, domain: &Domain) -> Result<Variable, Failure> {
        let mut end = |end: &Option<Linear>| {
            end.as_ref().map(|end| Ok::<_, Failure>(self.affine(end)?.constant)).transpose()
        };
        let ends = match &domain.range {
            None => (Some(Rational::ZERO), None),
            Some((lower, upper)) => (end(lower)?, end(upper)?),
        };
        let model = &mut self.output.model;
        let variable = match domain.is_integer {
            true => model.add_integer(name, ..),
            false => model.add_variable(name, ..),
        };
        let bounded = match ends {
            (Some(lower), Some(upper)) => model.set_bounds(variable, lower..=upper),
            (Some(lower), None) => model.set_bounds(variable, lower..),
            (None, Some(upper)) => model.set_bounds(variable, ..=upper),
            (None, None) => Ok(()),
        };
        bounded.map(|()| variable).map_err(|fault| (self.statement, fault.to_string()))
    }

    /// The name that `lp!` would give.
    fn name(&self, symbol: SymbolId, key: &[i64]) -> String {
        let name = &self.symbols.symbols[symbol].name;
        let parts: Vec<_> = key.iter().map(i64::to_string).collect();
        match &parts[..] {
            [] => name.clone(),
            [only] => format!("{name}[{only}]"),
            _ => format!("{name}[({})]", parts.join(", ")),
        }
    }

    fn expression(&mut self, linear: &Linear) -> Result<Expression, Failure> {
        let affine = self.affine(linear)?;
        Ok(self.converted(&affine))
    }

    fn converted(&self, affine: &Affine) -> Expression {
        let terms = affine.terms.iter();
        terms.map(|(&column, weight)| self.output.columns[column].item * weight).sum::<Expression>()
            + &affine.constant
    }

    fn affine(&mut self, linear: &Linear) -> Result<Affine, Failure> {
        let mut sum = Affine { constant: linear.literal.clone(), ..Affine::default() };
        for (weight, part) in &linear.parts {
            let part = self.part(part)?;
            self.add(&mut sum, &part, weight)?;
        }
        Ok(sum)
    }

    fn add(&mut self, sum: &mut Affine, other: &Affine, weight: &Rational) -> Result<(), Failure> {
        self.spend(other.terms.len().max(1))?;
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
            Part::Rust(value) => sum.constant = self.number(&value.tokens)?,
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

    fn number(&self, code: &[Token]) -> Result<Rational, Failure> {
        let code = integer::element(code, &self.scope)?.unwrap_or(code);
        literal::signed(code).map_or_else(|| Ok(integer::evaluate(code, &self.scope)?.into()), Ok)
    }

    fn meaning(&self, reference: &Reference) -> Result<Affine, Failure> {
        let mut key = Vec::new();
        reference.key.iter().try_for_each(|written| self.flatten(written, &mut key))?;
        let member = (reference.symbol, key);
        self.meanings.get(&member).cloned().ok_or_else(|| {
            let name = self.name(member.0, &member.1);
            (reference.extent, format!("there is no `{name}`: the family lacks that key"))
        })
    }

    fn flatten(&self, written: &Key, key: &mut Vec<i64>) -> Result<(), Failure> {
        match written {
            Key::Rust(code) => key.push(integer::evaluate(code, &self.scope)?),
            Key::Tuple(parts) => parts.iter().try_for_each(|part| self.flatten(part, key))?,
        }
        Ok(())
    }
}
