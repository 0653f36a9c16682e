//! A constraint: its label, its sides and the operators between them.

use proc_macro2::Delimiter;

use super::{Parser, Section};
use crate::ast::{Comparator, Comparison, Constraint, Declared, Expr, Form};
use crate::diagnostic::Extent;
use crate::token::{self, Token, starts_with, starts_with_colon};

/// An operator as written, what it is taken for, and what is wrong with it.
type Operator = (&'static str, Comparator, Option<&'static str>);

const NOT_EQUAL: &str = "a linear program cannot say \"not equal\"; use `<=` or `>=`, or choose \
                         between the two with a `binary` variable";

/// An operator comes before those that are a beginning of it.
const OPERATORS: [Operator; 10] = [
    ("<=", Comparator::AtMost, None),
    (">=", Comparator::AtLeast, None),
    ("==", Comparator::Equal, None),
    ("=<", Comparator::AtMost, Some("`=<` is not a comparison; write `<=`")),
    ("=>", Comparator::AtLeast, Some("`=>` is not a comparison; write `>=`")),
    ("!=", Comparator::Equal, Some(NOT_EQUAL)),
    ("<>", Comparator::Equal, Some(NOT_EQUAL)),
    ("<", Comparator::AtMost, Some("a linear program has no strict inequalities; write `<=`")),
    (">", Comparator::AtLeast, Some("a linear program has no strict inequalities; write `>=`")),
    ("=", Comparator::Equal, None),
];

/// The comparison operator at the start, and its number of tokens.
pub fn operator(tokens: &[Token]) -> Option<(Operator, usize)> {
    if !tokens.first().is_some_and(|first| "<>=!".chars().any(|symbol| first.is(symbol))) {
        return None;
    }
    if let [first, second, ..] = tokens
        && second.is('=')
        && starts_with(&tokens[1..], "=")
        && let Some(&(text, comparator, _)) =
            OPERATORS[..3].iter().find(|(text, ..)| text.starts_with(|symbol| first.is(symbol)))
        && !starts_with(tokens, text)
    {
        return Some(((text, comparator, Some("remove the space inside this comparison")), 2));
    }
    let found = OPERATORS.into_iter().find(|(text, ..)| starts_with(tokens, text))?;
    Some((found, found.0.len()))
}

/// The number of tokens in `name` or `name[...]`, if a `:` follows.
pub fn label_length(tokens: &[Token]) -> Option<usize> {
    tokens.first()?.word()?;
    let length = 1 + usize::from(tokens.get(1)?.inside(Delimiter::Bracket).is_some());
    starts_with_colon(&tokens[length..]).then_some(length)
}

fn has_clauses(token: &Token) -> bool {
    token.inside(Delimiter::Bracket).is_some_and(|inner| inner.iter().any(|t| t.is_word("in")))
}

impl Parser<'_> {
    pub(super) fn constraint(&mut self, section: Section) -> Constraint {
        let start = self.at;
        let (label, is_sound) = self.label();
        let body = token::unwrapped(self.rest());
        let (first, comparisons) = if !is_sound {
            self.at = self.tokens.len();
            (Expr::unreadable(body), Vec::new())
        } else if self.rest().len() == 1 && body.len() > 1 {
            self.at += 1;
            self.within(body).sides(section)
        } else {
            self.sides(section)
        };
        Constraint { label, first, comparisons, extent: self.since(start) }
    }

    /// The label, and whether the names in the rest of the constraint can be understood.
    fn label(&mut self) -> (Option<Declared>, bool) {
        match self.rest() {
            [first, ..] if has_clauses(first) => {
                let message = "a family of constraints needs a label, as in `name[i in ...]: ...`";
                self.error(first.extent(), message);
                (None, false)
            }
            rest if label_length(rest).is_some() => {
                let label = self.declared();
                self.eat(':');
                let is_sound = label.is_ok();
                (label.ok(), is_sound)
            }
            [name, indices, ..] if name.word().is_some() && has_clauses(indices) => {
                self.error(indices.extent(), "missing `:` after this label");
                (self.declared().ok(), false)
            }
            _ => (None, true),
        }
    }

    fn sides(&mut self, section: Section) -> (Expr, Vec<Comparison>) {
        let start = self.at;
        let first = self.expression_or_skip();
        let mut comparisons: Vec<Comparison> = Vec::new();
        let mut is_sound = !matches!(first.form, Form::Unreadable(_));
        let mut side_range = start..start;
        while let Some(((_, comparator, complaint), length)) = operator(self.rest()) {
            if let Some(previous) = comparisons.last_mut() {
                previous.line_end = self.line_end(side_range);
            }
            let operator = Extent::of(&self.rest()[..length]);
            self.at += length;
            if let Some(complaint) = complaint {
                self.error(operator, complaint);
            }
            let side_start = self.at;
            let mut side = self.expression_or_skip();
            side_range = side_start..self.at;
            is_sound &= !matches!(side.form, Form::Unreadable(_));
            if complaint == Some(NOT_EQUAL) {
                side = Expr::unreadable(&self.tokens[side_range.clone()]);
            }
            comparisons.push(Comparison { comparator, operator, side, line_end: None });
        }
        if !comparisons.is_empty() {
            return (first, comparisons);
        }
        if is_sound {
            self.no_comparison(first.extent, section);
        }
        (Expr::unreadable(&self.tokens[start..self.at]), comparisons)
    }

    fn no_comparison(&mut self, expression: Extent, section: Section) {
        const ADD_ONE: &str = "this constraint has no comparison; add `<=`, `>=` or `==`";
        if self.rest().is_empty() || self.is_at_statement() {
            match section {
                Section::Declarations => self.error(
                    expression,
                    format!("{ADD_ONE}, or write `maximize` or `minimize` before an objective"),
                ),
                _ => self.error(expression, ADD_ONE),
            };
        } else {
            match self.rest() {
                [next, ..] if next.is_word("in") => self.error(
                    next.extent(),
                    "`in` belongs in a `var` statement; as a constraint, write `lo <= x <= hi`",
                ),
                _ => self.unexpected(),
            };
            self.skip_to_next_statement();
        }
    }
}
