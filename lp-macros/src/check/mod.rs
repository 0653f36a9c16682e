//! From statements to the linear form, reporting everything that tokens alone can show to be wrong.

mod bare_names;
mod constraint;
mod expression;
mod reference;
pub mod rust;
mod suspicion;

use std::collections::{HashMap, HashSet};

use lp_core::Rational;
use proc_macro2::Span;

use crate::ast::{Clause, Declared, Expr, Form, Indices, Range, Statement, Var};
use crate::diagnostic::{Diagnostics, Extent};
use crate::linear::{Action, Domain, Linear, Model, Role, Step, Symbol, SymbolId};
use crate::token::Token;
pub use expression::is_too_long;
pub use reference::tuple_parts;

struct Checker<'a> {
    model: Model,
    /// One for each symbol.
    facts: Vec<Facts<'a>>,
    ids: HashMap<String, SymbolId>,
    /// With no `var` statement, every bare name is a variable.
    is_textbook: bool,
    /// In textbook form, the variables, including those whose first use is still to come.
    bare_names: HashSet<&'a str>,
    /// The indices of the loops around the expression being checked.
    indices: Vec<Index>,
    /// Every index so far, for a variable that is first seen after it.
    all_indices: HashMap<String, Span>,
    loop_depth: usize,
    is_on_right: bool,
    /// Names caught up in an error, about which nothing more is said.
    excused: HashSet<String>,
    /// Literals such as `2e1`, with the name that they seem to hold.
    lookalikes: Vec<(&'a str, &'a Rational, Span)>,
    /// A variable is used before its `var` statement.
    has_early_use: bool,
    diagnostics: &'a mut Diagnostics,
}

/// A name that a loop or a condition binds.
#[derive(Default)]
struct Index {
    name: String,
    /// What it runs over, as text.
    iterable: String,
    /// It runs over a range, so it is no tuple.
    is_number: bool,
}

/// What is known of a symbol while checking.
#[derive(Default)]
struct Facts<'a> {
    clauses: &'a [Clause],
    state: State,
    is_non_negative_by_default: bool,
    uses: usize,
    /// The uses on the right of a comparison.
    right_uses: usize,
    /// The uses as a whole side of an inequality, against other variables.
    lone_uses: usize,
}

#[derive(Default)]
enum State {
    /// Its statement comes later.
    #[default]
    Pending,
    Unknown,
    Known,
    Literal(Rational),
    /// Its declaration has an error.
    Broken,
}

pub fn model<'a>(statements: &'a [Statement], diagnostics: &'a mut Diagnostics) -> Model {
    let is_textbook = !statements.iter().any(|statement| matches!(statement, Statement::Var(_)));
    let mut checker = Checker {
        model: Model::default(),
        facts: Vec::new(),
        ids: HashMap::new(),
        is_textbook,
        bare_names: if is_textbook { bare_names::of(statements) } else { HashSet::new() },
        indices: Vec::new(),
        all_indices: HashMap::new(),
        loop_depth: 0,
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
                    id
                })
                .collect(),
            Statement::Let(declared, _) => vec![self.declare_name(declared, Role::Let)],
            Statement::Constraint(constraint) => vec![match &constraint.label {
                Some(label) => self.declare_name(label, Role::Constraint),
                None => self.add_symbol("", constraint.extent.start, Role::Constraint),
            }],
            Statement::Objective(_) | Statement::Unreadable(_) => Vec::new(),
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
            }
            Indices::Unreadable => self.facts[id].state = State::Broken,
        }
        let first = *self.ids.entry(name.text.clone()).or_insert(id);
        if first != id {
            self.report_clash(&name.text, name.span, self.model.symbols[first].role);
            // Later uses could mean either, so neither can judge them.
            if role != Role::Constraint {
                self.facts[first].state = State::Broken;
            }
        }
        id
    }

    fn add_symbol(&mut self, name: &str, span: Span, role: Role) -> SymbolId {
        self.model.symbols.push(Symbol { name: name.to_owned(), span, role, is_family: false });
        self.facts.push(Facts::default());
        self.facts.len() - 1
    }

    fn report_clash(&mut self, name: &str, span: Span, other: Role) {
        let other = match other {
            Role::Variable => "a variable",
            Role::Let => "a `let`",
            Role::Constraint => "a constraint",
        };
        self.error(
            span.into(),
            format!("`{name}` is already the name of {other}; rename one of them"),
        );
        self.excused.insert(name.to_owned());
    }

    fn statement(&mut self, statement: &'a Statement, symbols: &[SymbolId]) {
        match statement {
            Statement::Var(var) => self.var(var, symbols),
            Statement::Let(_, expression) => self.definition(symbols[0], expression),
            Statement::Objective(objective) => {
                let (maximize, extent) = (objective.maximize, objective.expression.extent);
                let objective = self.expression(&objective.expression);
                let action = Action::Optimize { maximize, objective };
                self.model.steps.push(Step {
                    symbols: Vec::new(),
                    clauses: Vec::new(),
                    action,
                    extent,
                });
            }
            Statement::Constraint(constraint) => {
                self.step(symbols, constraint.extent, |checker| checker.constraint(constraint));
            }
            Statement::Unreadable(tokens) => self.excuse(tokens),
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

    fn check_not_empty(&mut self, lower: &Linear, upper: &Linear, extent: Extent) -> bool {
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
                _ if value.has_variables() => State::Unknown,
                _ => State::Known,
            };
            Some(Action::Define(value))
        });
        if matches!(self.facts[id].state, State::Pending) {
            self.facts[id].state = state;
        }
    }

    fn finish(mut self) -> Model {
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
            let needed_by_bounds = |step: &Step| matches!(&step.action, Action::Define(value) if !value.has_variables());
            let later: Vec<Step> = self
                .model
                .steps
                .extract_if(.., |step| !is_declaration(step) && !needed_by_bounds(step))
                .collect();
            self.model.steps.extend(later);
        }
        self.model
    }

    fn excuse(&mut self, tokens: &[Token]) {
        rust::each_word(tokens, &mut |word| {
            self.excused.insert(word.to_owned());
        });
    }

    fn error(&mut self, extent: Extent, message: impl Into<String>) {
        self.diagnostics.error(extent, message);
    }
}
