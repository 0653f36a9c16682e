//! A checked model: every name is resolved, every expression is linear, and literals are folded.

use lp_core::Rational;
use proc_macro2::Span;

use crate::ast::{Clause, Comparator};
use crate::diagnostic::Extent;
use crate::token::Token;

#[derive(Default)]
pub struct Model {
    /// Every name, and every constraint without one.
    pub symbols: Vec<Symbol>,
    pub steps: Vec<Step>,
}

/// A position in [`Model::symbols`].
pub type SymbolId = usize;

pub struct Symbol {
    /// Empty for a constraint without a label.
    pub name: String,
    pub span: Span,
    pub role: Role,
    pub is_family: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Variable,
    Let,
    Constraint,
}

/// One statement's work, done once for each key if it has clauses.
pub struct Step {
    /// Several only for single variables that share a domain; none for the objective.
    pub symbols: Vec<SymbolId>,
    pub clauses: Vec<Clause>,
    pub action: Action,
    pub extent: Extent,
}

pub enum Action {
    Declare(Domain),
    Define(Linear),
    Optimize {
        maximize: bool,
        objective: Linear,
    },
    /// Compares the left side less the right with zero.
    Compare(Linear, Comparator),
    Confine {
        lower: Linear,
        middle: Linear,
        upper: Linear,
        /// Written as `upper >= middle >= lower`, which is then the order of evaluation.
        is_descending: bool,
    },
}

pub struct Domain {
    pub is_integer: bool,
    /// The two ends, or `None` if the variable is at least 0 by default.
    pub range: Option<(Option<Linear>, Option<Linear>)>,
}

/// A literal plus literal multiples of parts.
#[derive(Default)]
pub struct Linear {
    pub literal: Rational,
    pub parts: Vec<(Rational, Part)>,
    /// Something is missing because of an error, so no conclusion may be drawn from the rest.
    pub is_incomplete: bool,
}

pub enum Part {
    /// A variable, or a `let` that holds variables.
    Unknown(Reference),
    /// A `let` that holds none.
    Known(Reference),
    Rust(RustValue),
    /// Factors without variables, each with whether it divides, times the body.
    Scaled {
        factors: Vec<(bool, Linear)>,
        body: Linear,
    },
    Sum {
        clauses: Vec<Clause>,
        body: Linear,
    },
}

pub struct Reference {
    pub symbol: SymbolId,
    /// `None` unless the symbol is a family.
    pub key: Option<Key>,
    pub extent: Extent,
}

pub enum Key {
    Rust(Vec<Token>),
    Tuple(Vec<Key>),
}

pub struct RustValue {
    pub tokens: Vec<Token>,
    /// The positions of the `[k]` whose `k` is an index of the model, and may need a `*` or `&`.
    pub loose_indices: Vec<usize>,
}

impl Part {
    pub fn has_variables(&self) -> bool {
        match self {
            Self::Unknown(_) => true,
            Self::Known(_) | Self::Rust(_) => false,
            Self::Scaled { body, .. } | Self::Sum { body, .. } => body.has_variables(),
        }
    }
}

impl Linear {
    pub fn incomplete() -> Self {
        Self { is_incomplete: true, ..Self::default() }
    }

    pub fn has_variables(&self) -> bool {
        self.parts.iter().any(|(_, part)| part.has_variables())
    }

    /// The value, if only literals make it up.
    pub fn as_literal(&self) -> Option<&Rational> {
        (self.parts.is_empty() && !self.is_incomplete).then_some(&self.literal)
    }

    pub fn add(&mut self, other: Self, is_subtracted: bool) {
        let signed = |value: Rational| if is_subtracted { -value } else { value };
        if !other.literal.is_zero() {
            self.literal += signed(other.literal);
        }
        self.parts.extend(other.parts.into_iter().map(|(weight, part)| (signed(weight), part)));
        self.is_incomplete |= other.is_incomplete;
    }

    pub fn scale(&mut self, factor: &Rational) {
        self.literal *= factor;
        self.parts.iter_mut().for_each(|(weight, _)| *weight *= factor);
    }
}

impl From<Rational> for Linear {
    fn from(literal: Rational) -> Self {
        Self { literal, ..Self::default() }
    }
}

impl From<Part> for Linear {
    fn from(part: Part) -> Self {
        Self { parts: vec![(Rational::ONE, part)], ..Self::default() }
    }
}

impl Model {
    /// The symbols in the order that the steps create them, which is that of columns and rows.
    pub fn created(&self) -> impl Iterator<Item = (SymbolId, &Symbol)> {
        self.steps.iter().flat_map(|step| &step.symbols).map(|&id| (id, &self.symbols[id]))
    }
}
