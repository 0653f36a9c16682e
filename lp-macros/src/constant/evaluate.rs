//! Running the steps of a model inside the compiler, to get a `Model` that can be solved there.

use std::collections::HashMap;

use lp_core::{Rational, Variable};
use proc_macro2::Span;

use super::evaluator::{Affine, Evaluated, Evaluator, MOST_MEMBERS, MOST_STEPS, Member};
use super::integer::{Failure, Scope};
use crate::diagnostic::Diagnostics;
use crate::linear::{Action, Claim, Domain, Linear, Model, Step, SymbolId};
use crate::token::{self, Extent};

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
        labelled: HashMap::new(),
        scope: Scope::new(),
        steps: 0,
        statement: whole,
    };
    if let Some(extend) = &model.extend {
        diagnostics.error(
            extend.extent,
            "`lp_const!` solves a whole model; to add a part to one, use `lp!`",
        );
    }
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
    fn act(&mut self, step: &Step) -> Result<(), Failure> {
        match &step.action {
            Action::Optimize { maximize, rank, objective, .. } => {
                let (objective, model) = (self.expression(objective)?, &mut self.output.model);
                match (rank, maximize) {
                    (0, true) => model.maximize(objective),
                    (0, false) => model.minimize(objective),
                    (_, true) => model.then_maximize(objective),
                    (_, false) => model.then_minimize(objective),
                }
                if *rank == 0 {
                    self.output.objective = step.extent;
                }
                Ok(())
            }
            Action::Tolerance(size) => {
                let size = self.affine(size)?.constant;
                self.output
                    .model
                    .set_tolerance(size)
                    .map_err(|fault| (step.extent, fault.cause().to_owned()))
            }
            Action::Block(item) => {
                self.items(std::slice::from_ref(item), &mut |evaluator, claim, extent, label| {
                    evaluator.require_in_block(step.symbols[0], claim, extent, label)
                })
            }
            _ => step.symbols.iter().try_for_each(|&symbol| self.create(symbol, step)),
        }
    }

    fn check_size(&mut self) -> Result<(), Failure> {
        let Evaluated { columns, lets, rows, .. } = &self.output;
        let is_full = columns.len().max(lets.len()).max(rows.len()) > MOST_MEMBERS;
        self.spend(if is_full { MOST_STEPS } else { 0 })
    }

    fn create(&mut self, symbol: SymbolId, step: &Step) -> Result<(), Failure> {
        self.check_size()?;
        let key: Vec<i64> = self.scope.iter().map(|(_, item)| *item).collect();
        let (name, extent) = (self.name(symbol, &key), step.extent);
        let member = Member { symbol, key: key.clone(), name: name.clone(), extent, item: () };
        let mut meaning = Affine::default();
        match &step.action {
            Action::Declare(domain) => {
                let item = self.variable(&name, domain)?;
                meaning.terms.insert(item.index(), Rational::ONE);
                self.output.columns.push(member.holding(item));
            }
            Action::Define(value) => {
                meaning = self.affine(value)?;
                let item = self.converted(&meaning);
                lp_core::__private::define(&mut self.output.model, &item);
                self.output.lets.push(member.holding(item));
            }
            Action::Require(claim) => self.require(&member, claim)?,
            Action::Optimize { .. } | Action::Tolerance(_) | Action::Block(_) => {}
        }
        match self.meanings.insert((symbol, key), meaning) {
            Some(_) => Err((extent, format!("the key of `{name}` is repeated"))),
            None => Ok(()),
        }
    }

    fn require_in_block(
        &mut self,
        symbol: SymbolId,
        claim: &Claim,
        extent: Extent,
        label: Option<SymbolId>,
    ) -> Result<(), Failure> {
        self.check_size()?;
        let member = match label {
            Some(symbol) => {
                let count = self.labelled.entry(symbol).or_default();
                let key = vec![std::mem::replace(count, *count + 1)];
                Member { symbol, name: self.name(symbol, &key), key, extent, item: () }
            }
            None => {
                let (position, line) = (self.output.rows.len() + 1, token::line(extent.start));
                let name = format!("#{position} (line {line})");
                Member { symbol, key: Vec::new(), name, extent, item: () }
            }
        };
        self.require(&member, claim)
    }

    fn require(&mut self, member: &Member<()>, claim: &Claim) -> Result<(), Failure> {
        let comparison = self.comparison(claim)?;
        let constraint = self.output.model.add_constraint(&member.name, comparison);
        if let Claim::Soft(_, weight) = claim {
            let weight = self.affine(weight)?.constant;
            self.output
                .model
                .soften(constraint, weight)
                .map_err(|fault| (member.extent, fault.cause().to_owned()))?;
        }
        self.output.rows.push(member.holding(constraint));
        Ok(())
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
}
