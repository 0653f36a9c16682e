//! Checking each statement, and putting the steps in order.

use std::collections::{HashMap, HashSet};

use lp_core::Rational;
use proc_macro2::Span;

use super::state::{Checker, State};
use super::{bare_names, block, strictness};
use crate::ast::{Clause, Declared, Expr, Form, Indices, Objective, Range, Statement, Used, Var};
use crate::diagnostic::Diagnostics;
use crate::linear::{Action, Domain, Linear, Model, Part, Reference, Role, Step, SymbolId};
use crate::rust;
use crate::token::Extent;

pub fn model<'a>(statements: &'a [Statement], diagnostics: &'a mut Diagnostics) -> Model {
    let is_textbook = !statements.iter().any(|statement| {
        matches!(statement, Statement::Var(_) | Statement::Extend(_) | Statement::Use(_))
    });
    let mut checker = Checker {
        model: Model::default(),
        facts: Vec::new(),
        ids: HashMap::new(),
        is_textbook,
        bare_names: if is_textbook { bare_names::of(statements) } else { HashSet::new() },
        indices: Vec::new(),
        all_indices: HashMap::new(),
        loop_depth: 0,
        iterated: HashMap::new(),
        repeats: 0,
        is_conditional: false,
        is_on_right: false,
        excused: HashSet::new(),
        lookalikes: Vec::new(),
        has_early_use: false,
        diagnostics,
    };
    let symbols: Vec<_> = statements.iter().map(|statement| checker.declare(statement)).collect();
    for (statement, symbols) in statements.iter().zip(symbols) {
        checker.statement(statement, &symbols);
    }
    checker.check_uses();
    strictness::check(&checker.model, &checker.facts, checker.diagnostics);
    checker.report_suspicions();
    checker.finish()
}

impl<'a> Checker<'a> {
    /// Enters the names that a statement introduces.
    fn declare(&mut self, statement: &'a Statement) -> Vec<SymbolId> {
        match statement {
            Statement::Var(var) => (var.names.iter())
                .map(|declared| {
                    let id = self.declare_name(declared, Role::Variable);
                    self.facts[id].is_non_negative_by_default = matches!(var.range, Range::Default);
                    self.facts[id].is_integer = var.is_integer;
                    self.facts[id].may_be_binary = var.is_integer && may_be_unit_range(&var.range);
                    self.facts[id].is_binary =
                        self.facts[id].may_be_binary && has_literal_ends(&var.range);
                    id
                })
                .collect(),
            Statement::Let(declared, _) => vec![self.declare_name(declared, Role::Let)],
            Statement::Constraint(constraint) => vec![match &constraint.label {
                Some(label) => self.declare_name(label, Role::Constraint),
                None => self.add_symbol("", constraint.extent.start, Role::Constraint),
            }],
            Statement::Block(block, extent) => {
                let mut symbols = vec![self.add_symbol("", extent.start, Role::Block)];
                for label in block::labels(block) {
                    symbols.push(self.declare_name(label, Role::Label));
                }
                symbols
            }
            Statement::Objective(Objective { name: Some(name), .. }) => {
                let id = self.declare_name(name, Role::Let);
                self.model.symbols[id].is_label = true;
                vec![id]
            }
            Statement::Extend(extend) => {
                self.model.extend.get_or_insert_with(|| extend.clone());
                Vec::new()
            }
            Statement::Use(uses) => {
                self.model.uses.extend_from_slice(uses);
                Vec::new()
            }
            Statement::Objective(_)
            | Statement::Tolerance(_)
            | Statement::Rust(_)
            | Statement::Unreadable(_) => Vec::new(),
        }
    }

    fn declare_name(&mut self, declared: &'a Declared, role: Role) -> SymbolId {
        let name = &declared.name;
        let id = self.add_symbol(&name.text, name.span, role);
        match &declared.indices {
            Indices::None => {}
            Indices::Family(clauses) => {
                self.model.symbols[id].is_family = true;
                self.facts[id].clauses = clauses;
                let symbol = &mut self.model.symbols[id];
                for clause in clauses {
                    if let Clause::For { pattern, iterable } = clause {
                        symbol.is_over_one_tuple =
                            symbol.range_loops.is_empty() && rust::tuple_parts(pattern).is_some();
                        symbol.range_loops.push(rust::split_range(iterable).is_some());
                    }
                }
            }
            Indices::Unreadable => self.facts[id].state = State::Broken,
        }
        let first = *self.ids.entry(name.text.clone()).or_insert(id);
        if first != id {
            self.report_clash(&name.text, name.span, self.model.symbols[first].role);
            // Later uses could mean either, so neither can judge them.
            if !matches!(role, Role::Constraint | Role::Label) {
                self.facts[first].state = State::Broken;
            }
        }
        id
    }

    fn statement(&mut self, statement: &'a Statement, symbols: &[SymbolId]) {
        match statement {
            Statement::Var(var) => self.var(var, symbols),
            Statement::Let(_, expression) => self.definition(symbols[0], expression),
            Statement::Tolerance(tolerance) => self.tolerance(tolerance),
            Statement::Objective(objective) => self.objective(objective, symbols.first().copied()),
            Statement::Constraint(constraint) => {
                self.step(symbols, constraint.extent, |checker| {
                    checker.constraint(constraint).map(Action::Require)
                });
            }
            Statement::Block(block, extent) => {
                self.step(symbols, *extent, |checker| checker.block(block).map(Action::Block));
            }
            Statement::Unreadable(tokens) => self.excuse(tokens),
            Statement::Extend(_) | Statement::Use(_) | Statement::Rust(_) => {}
        }
    }

    fn push_unnamed(&mut self, action: Action, extent: Extent) {
        self.model.steps.push(Step { symbols: Vec::new(), clauses: Vec::new(), action, extent });
    }

    fn tolerance(&mut self, written: &'a Expr) {
        // No variable can be meant here, so a bare name is a Rust value in textbook form too.
        let tolerance = self.with_rust_names(written);
        if tolerance.has_variables() {
            return self
                .error(written.extent, "a tolerance is a number, and cannot hold a variable");
        }
        if let Some(Err(fault)) =
            tolerance.as_literal().map(|size| lp_core::Model::new().set_tolerance(size))
        {
            return self.error(written.extent, fault.cause());
        }
        self.push_unnamed(Action::Tolerance(tolerance), written.extent);
    }

    /// An objective with a name is a `let`, and that is optimised.
    fn objective(&mut self, written: &'a Objective, name: Option<SymbolId>) {
        let Objective { maximize, rank, .. } = *written;
        let (mut objective, extent) =
            (self.expression(&written.expression), written.expression.extent);
        if let Some(symbol) = name {
            let action = Action::Define(objective);
            self.model.steps.push(Step {
                symbols: vec![symbol],
                clauses: Vec::new(),
                action,
                extent,
            });
            objective =
                Part::Unknown(Reference { symbol, key: None, written: Vec::new(), extent }).into();
        }
        self.push_unnamed(Action::Optimize { maximize, rank, name, objective }, extent);
    }

    fn check_uses(&mut self) {
        let uses = self.model.uses.clone();
        if let (None, [Used { name, .. }, ..]) = (&self.model.extend, &uses[..])
            && !self.excused.contains("extend")
        {
            let message = "`use` names variables of a model that this adds to; begin with `extend &mut model;`";
            self.error(name.extent(), message);
        }
        for Used { name, .. } in &uses {
            let text = name.name().unwrap_or_default();
            if let Some(id) = self.value_symbol(text) {
                self.report_clash(text, name.span(), self.model.symbols[id].role);
            }
        }
    }

    /// Checks a statement within the loops of its first symbol, and records what it does.
    fn step(
        &mut self,
        symbols: &[SymbolId],
        extent: Extent,
        check: impl FnOnce(&mut Self) -> Option<Action>,
    ) {
        let id = symbols[0];
        let clauses = self.facts[id].clauses;
        if matches!(self.facts[id].state, State::Broken) && clauses.is_empty() {
            // Its indices are unknown, and would be taken for mistakes or for variables.
            let reported = self.diagnostics.errors.len();
            let known = self.facts.len();
            check(self);
            self.diagnostics.errors.truncate(reported);
            self.excused.extend(self.model.symbols[known..].iter().map(|new| new.name.clone()));
            return;
        }
        let is_key_sound = self.check_key_size(clauses);
        match self.within_loops(clauses, check) {
            (true, Some(action)) if is_key_sound => {
                let (symbols, clauses) = (symbols.to_vec(), clauses.to_vec());
                self.model.steps.push(Step { symbols, clauses, action, extent });
            }
            _ => self.facts[id].state = State::Broken,
        }
    }

    fn var(&mut self, var: &'a Var, symbols: &[SymbolId]) {
        let is_single = |checker: &Self, id: SymbolId| {
            !checker.model.symbols[id].is_family
                && !matches!(checker.facts[id].state, State::Broken)
        };
        let groups: Vec<_> =
            symbols.chunk_by(|&a, &b| is_single(self, a) && is_single(self, b)).collect();
        let before = self.diagnostics.errors.len();
        for group in groups {
            let reported = self.diagnostics.errors.len();
            let extent = self.model.symbols[group[0]].span.into();
            self.step(group, extent, |checker| {
                let start = checker.diagnostics.errors.len();
                let domain = checker.domain(var);
                // Each family of the statement checks the shared range again.
                if reported > before {
                    checker.diagnostics.errors.truncate(start);
                }
                Some(Action::Declare(domain))
            });
            for &id in group {
                if matches!(self.facts[id].state, State::Pending) {
                    self.facts[id].state = State::Unknown;
                }
            }
        }
    }

    fn domain(&mut self, var: &'a Var) -> Domain {
        let range = match &var.range {
            Range::Default => None,
            Range::Binary => Some((Some(Rational::ZERO.into()), Some(Rational::ONE.into()))),
            Range::Written { lower, upper, extent } => {
                let [lower, upper] = [lower, upper].map(|end| Some(self.bound(end.as_ref()?)));
                if let (Some(lower), Some(upper)) = (&lower, &upper) {
                    self.check_not_empty(lower, upper, *extent);
                }
                Some((lower, upper))
            }
        };
        self.model.may_branch |= var.is_integer;
        Domain { is_integer: var.is_integer, range }
    }

    fn bound(&mut self, expression: &'a Expr) -> Linear {
        let bound = self.expression(expression);
        if !bound.has_variables() {
            return bound;
        }
        let hint = expression.bare_name().map_or_else(String::new, |name| {
            format!(", or write `{{{name}}}` for a Rust value of that name")
        });
        let message = format!("a bound cannot hold a variable; state it as a constraint{hint}");
        self.error(expression.extent, message);
        Linear::incomplete()
    }

    pub(super) fn check_not_empty(
        &mut self,
        lower: &Linear,
        upper: &Linear,
        extent: Extent,
    ) -> bool {
        let (Some(lower), Some(upper)) = (lower.as_literal(), upper.as_literal()) else {
            return true;
        };
        if lower > upper {
            self.error(
                extent,
                format!("this range is empty, as {lower} is above {upper}; swap its ends"),
            );
        }
        lower <= upper
    }

    fn definition(&mut self, id: SymbolId, expression: &'a Expr) {
        let mut state = State::Broken;
        let is_family = self.model.symbols[id].is_family;
        self.step(&[id], expression.extent, |checker| {
            let value = checker.expression(expression);
            state = match value.as_literal() {
                Some(literal) if !is_family => State::Literal(literal.clone()),
                _ if value.is_incomplete || matches!(expression.form, Form::Unreadable(_)) => {
                    State::Broken
                }
                _ if value.may_have_variables() => State::Unknown,
                _ => State::Known,
            };
            Some(Action::Define(value))
        });
        if matches!(self.facts[id].state, State::Pending) {
            self.facts[id].state = state;
        }
    }

    fn finish(mut self) -> Model {
        for (name, (is_direct, count)) in self.iterated {
            if is_direct && count > 1 {
                self.model.reused.insert(name);
            }
        }
        let is_declaration = |step: &Step| matches!(step.action, Action::Declare(_));
        if self.is_textbook {
            let symbols = (0..self.model.symbols.len())
                .filter(|&id| self.model.symbols[id].role == Role::Variable)
                .collect();
            let action = Action::Declare(Domain { is_integer: false, range: None });
            let extent = Span::call_site().into();
            self.model.steps.insert(0, Step { symbols, clauses: Vec::new(), action, extent });
        } else if self.has_early_use {
            // Otherwise the order is kept, as it decides when Rust code runs and what it may move.
            let needed_by_bounds = |step: &Step| matches!(&step.action, Action::Define(value) if !value.may_have_variables());
            let later: Vec<Step> = self
                .model
                .steps
                .extract_if(.., |step| !is_declaration(step) && !needed_by_bounds(step))
                .collect();
            self.model.steps.extend(later);
        }
        self.model
    }
}

fn has_literal_ends(range: &Range) -> bool {
    let Range::Written { lower, upper, .. } = range else { return true };
    lower.iter().chain(upper).all(|end| matches!(end.form, Form::Number(..)))
}

/// Whether a range lies within `0..=1`, unless its literals show otherwise.
fn may_be_unit_range(range: &Range) -> bool {
    let is_beyond = |end: &Expr| match &end.form {
        Form::Number(value, _) => *value > 1,
        Form::Terms(terms) => {
            matches!(&terms[..], [(true, Expr { form: Form::Number(size, _), .. })] if *size > 0)
        }
        _ => false,
    };
    match range {
        Range::Binary => true,
        Range::Written { lower: Some(lower), upper: Some(upper), .. } => {
            !is_beyond(lower) && !is_beyond(upper)
        }
        _ => false,
    }
}
