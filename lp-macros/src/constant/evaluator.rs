//! What is known while the steps of a model run inside the compiler.

use std::collections::{BTreeMap, HashMap};

use lp_core::{Constraint, Expression, Rational, Variable};

use super::integer::{self, Failure, Scope};
use crate::ast::{Branches, Clause};
use crate::linear::{Model, SymbolId};
use crate::token::Extent;

/// The most variables, the most `let`s and the most constraints.
pub(super) const MOST_MEMBERS: usize = 2_000;
/// The most loop items and terms.
pub(super) const MOST_STEPS: usize = 500_000;

pub(super) const USE_LP: &str = "solve it at run time with `lp!`";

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
    pub(super) fn holding<T>(&self, item: T) -> Member<T> {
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

/// A constant, a coefficient for each column, and functions with theirs.
#[derive(Clone, Default)]
pub(super) struct Affine {
    pub(super) constant: Rational,
    pub(super) terms: BTreeMap<usize, Rational>,
    pub(super) calls: Vec<(Expression, Rational)>,
}

pub(super) struct Evaluator<'a> {
    pub(super) symbols: &'a Model,
    pub(super) output: Evaluated,
    /// What each variable and `let` stands for.
    pub(super) meanings: HashMap<(SymbolId, Vec<i64>), Affine>,
    /// How many constraints each label in a block has named.
    pub(super) labelled: HashMap<SymbolId, i64>,
    pub(super) scope: Scope,
    pub(super) steps: usize,
    pub(super) statement: Extent,
}

impl Evaluator<'_> {
    /// Calls `body` for each choice of the clauses' indices.
    pub(super) fn each(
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

    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Failure> {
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

    /// The name that `lp!` would give.
    pub(super) fn name(&self, symbol: SymbolId, key: &[i64]) -> String {
        let name = &self.symbols.symbols[symbol].name;
        let parts: Vec<_> = key.iter().map(i64::to_string).collect();
        match &parts[..] {
            [] => name.clone(),
            [only] => format!("{name}[{only}]"),
            _ => format!("{name}[({})]", parts.join(", ")),
        }
    }

    /// Runs `body` on the branch that is chosen, with the names of its pattern in scope.
    pub(super) fn in_chosen<T, Output>(
        &mut self,
        Branches { subject, arms, otherwise }: &Branches<T>,
        body: impl FnOnce(&mut Self, &T) -> Result<Output, Failure>,
    ) -> Result<Output, Failure> {
        let (outer, mut chosen) = (self.scope.len(), otherwise.as_ref());
        if let Some(subject) = subject {
            let mut heads = arms.iter().map(|(head, _)| &head[..]);
            chosen = Some(&arms[integer::choose(subject, &mut heads, &mut self.scope)?].1);
        } else {
            for (condition, branch) in arms {
                if integer::evaluate(condition, &self.scope)? != 0 {
                    chosen = Some(branch);
                    break;
                }
            }
        }
        let output = body(self, chosen.expect("an `if` has its `else`"));
        self.scope.truncate(outer);
        output
    }
}
