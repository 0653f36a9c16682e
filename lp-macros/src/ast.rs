//! A model as it was written. Which names are variables is not known yet.

use lp_core::__private::Global;
use lp_core::Rational;
use proc_macro2::Span;

use crate::token::{Extent, Token};

pub enum Statement {
    Extend(Extend),
    Use(Vec<Used>),
    Tolerance(Expr),
    Var(Var),
    Let(Declared, Expr),
    Objective(Objective),
    Constraint(Constraint),
    Block(Block, Extent),
    /// Only in a block.
    Rust(RustStatement),
    /// Tokens that could not be read. Nothing more is said about the names among them.
    Unreadable(Vec<Token>),
}

/// The Rust code for the model that a part adds to, and for the part's name.
#[derive(Clone)]
pub struct Extend {
    pub model: Vec<Token>,
    pub name: Option<Vec<Token>>,
    pub extent: Extent,
}

/// A name in `use`, with the Rust code after its `=`.
#[derive(Clone)]
pub struct Used {
    pub name: Token,
    pub value: Option<Vec<Token>>,
}

/// Rust's `let`, or a statement that leaves a block.
#[derive(Clone)]
pub struct RustStatement {
    /// All of it but the `;`.
    pub code: Vec<Token>,
    /// Empty unless it is a `let`.
    pub pattern: Vec<Token>,
    pub value: Vec<Token>,
    /// Why it is no Rust. A name of the model in the value would be the better explanation.
    pub complaint: Option<(Extent, String)>,
}

/// Constraints under loops or conditions.
pub enum Block {
    For(Vec<Clause>, Vec<Statement>),
    Choice(Branches<Vec<Statement>>),
}

/// An `if` or a `match`, with what each branch chooses.
pub struct Branches<T> {
    /// The Rust code that a `match` looks at.
    pub subject: Option<Vec<Token>>,
    /// Each begins with Rust code: a condition or, in a `match`, a pattern and its guard.
    pub arms: Vec<(Vec<Token>, T)>,
    /// What the `else` of an `if` chooses, even if it is not written.
    pub otherwise: Option<T>,
}

#[derive(Clone)]
pub struct Name {
    /// Without any `r#`.
    pub text: String,
    pub span: Span,
}

/// A name that a statement introduces.
pub struct Declared {
    pub name: Name,
    pub indices: Indices,
}

pub enum Indices {
    None,
    Family(Vec<Clause>),
    Unreadable,
}

/// A step in the loops of a family or a sum. Its parts are Rust code.
#[derive(Clone)]
pub enum Clause {
    For { pattern: Vec<Token>, iterable: Vec<Token> },
    If(Vec<Token>),
}

pub struct Var {
    pub names: Vec<Declared>,
    pub is_integer: bool,
    pub range: Range,
}

pub enum Range {
    /// Not written, so at least 0.
    Default,
    Binary,
    Written {
        lower: Option<Expr>,
        upper: Option<Expr>,
        extent: Extent,
    },
}

pub struct Objective {
    pub maximize: bool,
    /// 0 for the first, and one more for each `then`.
    pub rank: usize,
    pub name: Option<Declared>,
    pub expression: Expr,
}

pub enum Softness {
    Hard,
    /// With its weight, if one is written.
    Soft(Option<Box<Expr>>),
}

pub struct Constraint {
    pub label: Option<Declared>,
    pub softness: Softness,
    pub claim: Claim,
    pub extent: Extent,
}

pub enum Claim {
    /// The comparisons are empty only after an error.
    Compare(Expr, Vec<Comparison>),
    /// `b` or `!b`, with whether it has no `!`.
    Indicator(Expr, bool),
    All(Vec<Claim>),
    Any(Vec<Claim>),
    /// The conditions before each `=>`, and what follows the last.
    Implies(Vec<Claim>, Box<Claim>),
    Equivalent(Box<[Claim; 2]>),
    Not(Box<Claim>),
    /// A call of `all_different`, `sos1` or `sos2`.
    Global(Expr),
    /// Braces after `=>` with a loop or a condition in them.
    Block(Vec<Statement>, Extent),
}

/// An operator and the side that follows it.
pub struct Comparison {
    pub operator: Operator,
    pub side: Expr,
    /// The last token before a line break inside the side, where a `;` may have been forgotten.
    pub line_end: Option<Span>,
}

#[derive(Clone, Copy)]
pub struct Operator {
    pub comparator: Comparator,
    /// It is `<`, `>` or `!=`, in the place of `<=`, `>=` or `==`.
    pub is_strict: bool,
    pub extent: Extent,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Comparator {
    AtMost,
    AtLeast,
    Equal,
}

pub struct Expr {
    pub form: Form,
    pub extent: Extent,
}

pub enum Form {
    /// With the name that a reader might see after its first digits, as `e1` in `2e1`.
    Number(Rational, Option<String>),
    /// A name or other Rust operand with its paths, fields, indices, calls and casts.
    Chain(Vec<Token>),
    /// A chain with a cast, after a minus that Rust would apply first.
    NegatedCast(Vec<Token>),
    /// Rust code in braces.
    Braced(Token),
    /// Terms, each with whether it is subtracted.
    Terms(Vec<(bool, Expr)>),
    /// Factors, each with whether it divides.
    Factors(Vec<(bool, Expr)>),
    Sum(Box<Expr>, Vec<Clause>),
    Call(Box<Call<Expr>>),
    Choice(Box<Branches<Expr>>),
    /// A claim as 1 or 0.
    Truth(Box<Claim>),
    /// A branch that panics or returns.
    Diverging(Vec<Token>),
    Ambiguous(Box<Ambiguous>),
    /// A fragment of a user's macro that has Rust's operators in it, so that its bare names are
    /// Rust values even in textbook form.
    Fragment(Box<Expr>),
    Unreadable(Vec<Token>),
}

/// Code that is algebra if it holds a name of the model, and otherwise Rust.
pub struct Ambiguous {
    pub code: Vec<Token>,
    pub algebra: Expr,
    /// What is wrong with it as algebra.
    pub errors: Vec<(Extent, String)>,
    pub rust: Expr,
    /// Whether it could be Rust at all.
    pub is_valid_rust: bool,
    /// A name in `use` is not enough to make it algebra.
    pub prefers_rust: bool,
}

/// A function of the model, with arguments of type `T`.
pub struct Call<T> {
    pub function: Function<T>,
    pub arguments: Vec<T>,
    /// If there are any, the one argument is taken for each of their items.
    pub clauses: Vec<Clause>,
}

pub enum Function<T> {
    Abs,
    Min,
    Max,
    Piecewise {
        points: Points<T>,
        /// It is `extrapolate`.
        goes_on: bool,
    },
    /// Only as a claim.
    Global(Global),
}

pub enum Points<T> {
    /// Those that Rust code yields.
    Yielded(Vec<Token>),
    Written(Vec<[T; 2]>),
}

impl Operator {
    /// The closed comparison that it is, or that fails just if it holds.
    pub fn closed(self) -> Comparator {
        match (self.comparator, self.is_strict) {
            (Comparator::AtMost, true) => Comparator::AtLeast,
            (Comparator::AtLeast, true) => Comparator::AtMost,
            (comparator, _) => comparator,
        }
    }

    pub fn symbol(self) -> &'static str {
        let [closed, strict] = match self.comparator {
            Comparator::AtMost => ["<=", "<"],
            Comparator::AtLeast => [">=", ">"],
            Comparator::Equal => ["==", "!="],
        };
        if self.is_strict { strict } else { closed }
    }
}

impl<T> Function<T> {
    /// The name of one that takes any number of arguments.
    pub fn list_name(&self) -> Option<&'static str> {
        match self {
            Self::Min => Some("min"),
            Self::Max => Some("max"),
            Self::Global(Global::Sos1) => Some("sos1"),
            Self::Global(Global::Sos2) => Some("sos2"),
            Self::Global(_) => Some("all_different"),
            Self::Abs | Self::Piecewise { .. } => None,
        }
    }

    pub fn list_named(name: &str) -> Option<Self> {
        let globals = [Global::AllDifferent, Global::Sos1, Global::Sos2].map(Self::Global);
        [Self::Min, Self::Max]
            .into_iter()
            .chain(globals)
            .find(|function| function.list_name() == Some(name))
    }
}

impl Claim {
    pub fn unreadable(tokens: &[Token]) -> Self {
        Self::Compare(Expr::unreadable(tokens), Vec::new())
    }

    pub fn is_unreadable(&self) -> bool {
        matches!(self, Self::Compare(_, comparisons) if comparisons.is_empty())
    }

    pub fn extent(&self) -> Extent {
        match self {
            Self::Compare(first, rest) => {
                first.extent.to(rest.last().map_or(first, |last| &last.side).extent)
            }
            Self::Indicator(only, _) | Self::Global(only) => only.extent,
            Self::Equivalent(sides) => sides[0].extent().to(sides[1].extent()),
            Self::Not(negated) => negated.extent(),
            Self::Block(_, extent) => *extent,
            Self::All(parts) | Self::Any(parts) => {
                parts[0].extent().to(parts[parts.len() - 1].extent())
            }
            Self::Implies(conditions, consequence) => {
                conditions[0].extent().to(consequence.extent())
            }
        }
    }

    /// The claims that it joins.
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::All(parts) | Self::Any(parts) => parts.iter().collect(),
            Self::Implies(conditions, consequence) => {
                conditions.iter().chain([&**consequence]).collect()
            }
            Self::Equivalent(sides) => sides.iter().collect(),
            Self::Not(negated) => vec![negated],
            Self::Compare(..) | Self::Indicator(..) | Self::Global(_) | Self::Block(..) => {
                Vec::new()
            }
        }
    }
}

impl Block {
    pub fn bodies(&self) -> Vec<&Vec<Statement>> {
        match self {
            Self::For(_, body) => vec![body],
            Self::Choice(branches) => branches.bodies(),
        }
    }
}

impl<T> Branches<T> {
    pub fn bodies(&self) -> Vec<&T> {
        let mut bodies = Vec::new();
        for (_, body) in &self.arms {
            bodies.push(body);
        }
        bodies.extend(&self.otherwise);
        bodies
    }
}

impl Expr {
    pub fn unreadable(tokens: &[Token]) -> Self {
        Self { form: Form::Unreadable(tokens.to_vec()), extent: Extent::of(tokens) }
    }

    /// As [`Self::unreadable`], where the statement around it can still be read.
    pub fn skipped(tokens: &[Token]) -> Self {
        Self {
            form: Form::Terms(vec![(false, Self::unreadable(tokens))]),
            extent: Extent::of(tokens),
        }
    }

    pub fn chain(tokens: &[Token]) -> Self {
        Self { form: Form::Chain(tokens.to_vec()), extent: Extent::of(tokens) }
    }

    /// The name, if the expression is nothing else.
    pub fn bare_name(&self) -> Option<&str> {
        match &self.form {
            Form::Chain(chain) if chain.len() == 1 => chain[0].name(),
            _ => None,
        }
    }
}
