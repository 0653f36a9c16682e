//! A model as it was written. Which names are variables is not known yet.

use lp_core::Rational;
use proc_macro2::Span;

use crate::diagnostic::Extent;
use crate::token::Token;

pub enum Statement {
    Var(Var),
    Let(Declared, Expr),
    Objective(Objective),
    Constraint(Constraint),
    /// Tokens that could not be read. Nothing more is said about the names among them.
    Unreadable(Vec<Token>),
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
    pub expression: Expr,
}

pub struct Constraint {
    pub label: Option<Declared>,
    pub first: Expr,
    /// Empty only after an error.
    pub comparisons: Vec<Comparison>,
    pub extent: Extent,
}

/// An operator and the side that follows it.
pub struct Comparison {
    pub comparator: Comparator,
    pub operator: Extent,
    pub side: Expr,
    /// The last token before a line break inside the side, where a `;` may have been forgotten.
    pub line_end: Option<Span>,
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
    /// Rust code in braces.
    Braced(Token),
    /// Terms, each with whether it is subtracted.
    Terms(Vec<(bool, Expr)>),
    /// Factors, each with whether it divides.
    Factors(Vec<(bool, Expr)>),
    Sum(Box<Expr>, Vec<Clause>),
    Unreadable(Vec<Token>),
}

impl Expr {
    pub fn unreadable(tokens: &[Token]) -> Self {
        Self { form: Form::Unreadable(tokens.to_vec()), extent: Extent::of(tokens) }
    }

    /// The name, if the expression is nothing else.
    pub fn bare_name(&self) -> Option<&str> {
        match &self.form {
            Form::Chain(chain) if chain.len() == 1 => chain[0].name(),
            _ => None,
        }
    }
}
