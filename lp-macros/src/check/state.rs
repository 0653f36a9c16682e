//! What the checker knows as it goes through a model.

use std::collections::{HashMap, HashSet};

use lp_core::Rational;
use proc_macro2::Span;

use crate::ast::Clause;
use crate::diagnostic::Diagnostics;
use crate::linear::{Model, Role, Symbol, SymbolId};
use crate::token::{self, Extent, Token};

pub(super) struct Checker<'a> {
    pub(super) model: Model,
    /// One for each symbol.
    pub(super) facts: Vec<Facts<'a>>,
    pub(super) ids: HashMap<String, SymbolId>,
    /// With no `var` statement, every bare name is a variable.
    pub(super) is_textbook: bool,
    /// In textbook form, the variables, including those whose first use is still to come.
    pub(super) bare_names: HashSet<&'a str>,
    /// The indices of the loops around the expression being checked.
    pub(super) indices: Vec<Index>,
    /// Every index so far, for a variable that is first seen after it.
    pub(super) all_indices: HashMap<String, Span>,
    pub(super) loop_depth: usize,
    /// For each name that a loop runs over: whether one does so directly, and how many may in all.
    pub(super) iterated: HashMap<String, (bool, usize)>,
    /// How many `for` loops are around the expression being checked.
    pub(super) repeats: usize,
    /// The constraint being checked holds only under a condition or as an alternative.
    pub(super) is_conditional: bool,
    pub(super) is_on_right: bool,
    /// Names caught up in an error, about which nothing more is said.
    pub(super) excused: HashSet<String>,
    /// Literals such as `2e1`, with the name that they seem to hold.
    pub(super) lookalikes: Vec<(&'a str, &'a Rational, Span)>,
    /// A variable is used before its `var` statement.
    pub(super) has_early_use: bool,
    pub(super) diagnostics: &'a mut Diagnostics,
}

/// A name that a loop, a condition, an arm or a `let` in a block binds.
#[derive(Default)]
pub(super) struct Index {
    pub(super) name: String,
    /// What it runs over, as text.
    pub(super) iterable: String,
    /// It runs over a range, so it is no tuple.
    pub(super) is_number: bool,
    /// It comes from a name in `use`, so it may be a variable or an expression.
    pub(super) may_be_handle: bool,
    /// If a `let` binds it, the number of `for` loops around that.
    pub(super) bound_in: Option<usize>,
}

/// What is known of a symbol while checking.
#[derive(Default)]
pub(super) struct Facts<'a> {
    pub(super) clauses: &'a [Clause],
    pub(super) state: State,
    pub(super) is_non_negative_by_default: bool,
    pub(super) is_integer: bool,
    /// It is binary, or an integer whose bounds only the data decide.
    pub(super) may_be_binary: bool,
    pub(super) is_binary: bool,
    pub(super) uses: usize,
    /// The uses on the right of a comparison.
    pub(super) right_uses: usize,
    /// The uses as a whole side of an inequality, against other variables.
    pub(super) lone_uses: usize,
}

#[derive(Default)]
pub(super) enum State {
    /// Its statement comes later.
    #[default]
    Pending,
    Unknown,
    Known,
    Literal(Rational),
    /// Its declaration has an error.
    Broken,
}

impl Checker<'_> {
    /// The variable or `let` of this name. A label leaves a Rust value of the same name visible.
    pub(super) fn value_symbol(&self, name: &str) -> Option<SymbolId> {
        self.ids.get(name).copied().filter(|&id| !self.model.symbols[id].is_label)
    }

    /// The innermost index of this name.
    pub(super) fn index(&self, name: &str) -> Option<&Index> {
        self.indices.iter().rfind(|index| index.name == name)
    }

    pub(super) fn is_index(&self, name: &str) -> bool {
        self.index(name).is_some()
    }

    pub(super) fn is_used(&self, name: &str) -> bool {
        !self.is_index(name) && self.model.uses.iter().any(|used| used.name.name() == Some(name))
    }

    pub(super) fn add_symbol(&mut self, name: &str, span: Span, role: Role) -> SymbolId {
        let (name, is_label) =
            (name.to_owned(), matches!(role, Role::Constraint | Role::Block | Role::Label));
        self.model.symbols.push(Symbol {
            name,
            span,
            role,
            is_family: false,
            range_loops: Vec::new(),
            is_over_one_tuple: false,
            is_label,
        });
        self.facts.push(Facts::default());
        self.facts.len() - 1
    }

    pub(super) fn report_clash(&mut self, name: &str, span: Span, other: Role) {
        let other = match other {
            Role::Variable => "a variable",
            Role::Let if self.ids.get(name).is_some_and(|&id| self.model.symbols[id].is_label) => {
                "an objective"
            }
            Role::Let => "a `let`",
            Role::Constraint | Role::Block | Role::Label => "a constraint",
        };
        self.error(
            span.into(),
            format!("`{name}` is already the name of {other}; rename one of them"),
        );
        self.excused.insert(name.to_owned());
    }

    pub(super) fn excuse(&mut self, tokens: &[Token]) {
        token::each_name(tokens, &mut |word, _| {
            self.excused.insert(word.to_owned());
        });
    }

    pub(super) fn error(&mut self, extent: Extent, message: impl Into<String>) {
        self.diagnostics.error(extent, message);
    }
}
