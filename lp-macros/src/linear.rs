//! A checked model: every name is resolved, every expression is linear, and literals are folded.

use std::collections::HashSet;

use lp_core::__private::Global;
use lp_core::Rational;
use proc_macro2::Span;

use crate::ast::{Branches, Call, Clause, Extend, Operator, RustStatement, Used};
use crate::token::{Extent, Token};

#[derive(Default)]
pub struct Model {
    /// Every name, and every constraint without one.
    pub symbols: Vec<Symbol>,
    pub steps: Vec<Step>,
    /// Present if this is a part of another model.
    pub extend: Option<Extend>,
    pub uses: Vec<Used>,
    /// The names that loops run over more than once, as text.
    pub reused: HashSet<String>,
    /// Whether solving may take the integer search.
    pub may_branch: bool,
}

/// A position in [`Model::symbols`].
pub type SymbolId = usize;

pub struct Symbol {
    /// Empty for a constraint without a label.
    pub name: String,
    pub span: Span,
    pub role: Role,
    pub is_family: bool,
    /// For each loop of a family, whether it runs over a range, whose items are keys for certain.
    pub range_loops: Vec<bool>,
    /// It has one loop, with a tuple pattern, so the leading parts of a key find a member too.
    pub is_over_one_tuple: bool,
    /// A label or the name of an objective, which leaves a Rust value of the same name visible.
    pub is_label: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Variable,
    Let,
    Constraint,
    /// A `for`, an `if` or a `match` over constraints.
    Block,
    /// A label in a block.
    Label,
}

/// One statement's work, done once for each key if it has clauses.
pub struct Step {
    /// Several for single variables that share a domain, and for a block with its labels. None for the objective.
    pub symbols: Vec<SymbolId>,
    pub clauses: Vec<Clause>,
    pub action: Action,
    pub extent: Extent,
}

pub enum Action {
    Declare(Domain),
    Define(Linear),
    Tolerance(Linear),
    Optimize {
        maximize: bool,
        rank: usize,
        /// The `let` that is the objective's field.
        name: Option<SymbolId>,
        objective: Linear,
    },
    Require(Claim),
    Block(Item),
}

pub enum Claim {
    /// Compares the left side less the right with zero.
    Compare(Linear, Operator),
    Ranged {
        /// In the order written, which is that of evaluation.
        sides: [Linear; 3],
        operators: [Operator; 2],
    },
    Is(Indicator),
    All(Vec<Claim>),
    Any(Vec<Claim>),
    Implies(Vec<Claim>, Box<Claim>),
    Equivalent(Box<[Claim; 2]>),
    Not(Box<Claim>),
    Global(Global, Box<Call<Linear>>, Extent),
    /// All that some loops and conditions require.
    Block(Vec<Item>),
    /// A whole constraint that holds if it can, with its weight.
    Soft(Box<Claim>, Linear),
}

/// A binary variable with one of its two values.
pub struct Indicator {
    pub variable: Linear,
    pub is_on: bool,
}

/// A statement in a block.
pub enum Item {
    /// With its label.
    Require(Claim, Extent, Option<SymbolId>),
    For(Vec<Clause>, Vec<Item>),
    Choice(Branches<Vec<Item>>),
    Rust(RustStatement),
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
    Members(Box<Members>),
    Call(Box<Call<Linear>>),
    Choice(Box<Branches<Linear>>),
    /// 1 if the claim holds, and otherwise 0.
    Truth(Box<Claim>),
    /// A binary variable times a form.
    Switched(Reference, Linear),
    /// Rust code that is a whole branch, and panics or returns.
    Diverging(Vec<Token>),
    /// A variable or an expression of the model that a part extends.
    Handle(RustValue),
    /// The sum of a collection of those.
    Handles(RustValue),
    /// A Rust value that comes from a name in `use`, and may be a handle or a number. Only rustc can tell.
    Undecided(RustValue),
    /// Several factors of which any one may hold handles. None has a loop, a function or an `if`.
    Product(Vec<Linear>),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Variables {
    None,
    Undecided,
    Some,
}

pub struct Reference {
    pub symbol: SymbolId,
    /// `None` unless the symbol is a family.
    pub key: Option<Key>,
    /// The name with its brackets, if it has any.
    pub written: Vec<Token>,
    pub extent: Extent,
}

/// All the members of a family, or a slice of them.
pub struct Members {
    pub source: Source,
    /// `None` for all of them.
    pub pattern: Option<Key>,
    pub written: Vec<Token>,
    pub has_variables: bool,
    /// Each is an argument of a function. Otherwise they are added up.
    pub is_spread: bool,
}

pub enum Source {
    Model(SymbolId),
    /// A `Family` that comes from a name in `use`.
    Used(RustValue),
}

pub enum Key {
    /// The `_` of a slice.
    Wild,
    Rust(Vec<Token>),
    Tuple(Vec<Key>),
}

pub struct RustValue {
    pub tokens: Vec<Token>,
    /// The positions of the brackets whose contents may need a `*` or `&`: `[k]` where `k` is an
    /// index of the model, and tuples.
    pub loose_indices: Vec<usize>,
    /// The positions of the brackets whose index, if it finds nothing, is a fault of the model.
    pub guarded_indices: Vec<usize>,
    /// A minus applies to it before its first cast.
    pub is_negated: bool,
}

impl Part {
    fn variables(&self) -> Variables {
        match self {
            Self::Unknown(_)
            | Self::Handle(_)
            | Self::Handles(_)
            | Self::Truth(_)
            | Self::Switched(..) => Variables::Some,
            Self::Members(members) if members.has_variables => Variables::Some,
            Self::Known(_) | Self::Rust(_) | Self::Members(_) | Self::Diverging(_) => {
                Variables::None
            }
            Self::Undecided(_) | Self::Product(_) => Variables::Undecided,
            Self::Scaled { body, .. } | Self::Sum { body, .. } => body.variables(),
            Self::Call(call) => most_variables(&call.arguments),
            Self::Choice(choice) => most_variables(choice.bodies()),
        }
    }

    pub fn may_have_variables(&self) -> bool {
        self.variables() > Variables::None
    }

    /// The forms within it that its value is made of. A truth value has none.
    pub fn bodies(&self) -> Vec<&Linear> {
        match self {
            Self::Scaled { body, .. } | Self::Sum { body, .. } | Self::Switched(_, body) => {
                vec![body]
            }
            Self::Call(call) => call.arguments.iter().collect(),
            Self::Choice(choice) => choice.bodies(),
            _ => Vec::new(),
        }
    }
}

fn most_variables<'a>(forms: impl IntoIterator<Item = &'a Linear>) -> Variables {
    let mut most = Variables::None;
    for form in forms {
        most = most.max(form.variables());
    }
    most
}

impl Linear {
    pub fn incomplete() -> Self {
        Self { is_incomplete: true, ..Self::default() }
    }

    fn variables(&self) -> Variables {
        let mut most = Variables::None;
        for (_, part) in &self.parts {
            most = most.max(part.variables());
        }
        most
    }

    pub fn has_variables(&self) -> bool {
        self.variables() == Variables::Some
    }

    pub fn may_have_variables(&self) -> bool {
        self.variables() > Variables::None
    }

    /// The members, if this argument of a function stands for one argument each.
    pub fn as_spread(&self) -> Option<&Members> {
        match &self.parts[..] {
            [(_, Part::Members(members))] if members.is_spread => Some(members),
            _ => None,
        }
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
        for (weight, part) in other.parts {
            self.parts.push((signed(weight), part));
        }
        self.is_incomplete |= other.is_incomplete;
    }

    pub fn scale(&mut self, factor: &Rational) {
        self.literal *= factor;
        for (weight, _) in &mut self.parts {
            *weight *= factor;
        }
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
    pub fn created(&self) -> Vec<(SymbolId, &Symbol)> {
        let mut created = Vec::with_capacity(self.symbols.len());
        for step in &self.steps {
            for &id in &step.symbols {
                created.push((id, &self.symbols[id]));
            }
        }
        created
    }
}
