//! `if` and `match` as terms.

use proc_macro2::Delimiter;

use super::cursor::Parser;
use crate::ast::{Branches, Expr, Form};
use crate::diagnostic::Reported;
use crate::rust::{self, Match};
use crate::token::{self, Extent, Kind, Token};

impl Parser<'_> {
    /// Reads `if condition { term } else { term }`.
    pub(super) fn if_term(&mut self) -> Result<Expr, Reported> {
        let Some(chain) = rust::if_chain(self.rest()) else {
            return Err(self.error(self.here(), "expected `if condition { term } else { term }`"));
        };
        let (start, extent) = (self.at, self.here());
        self.note_rust_operator();
        self.at += chain.length;
        if self.is_at_rust_suffix() {
            let form = self.rust_operand(start)?;
            return Ok(Expr { form, extent: self.since(start) });
        }
        let zero = || Expr { form: Form::Number(0.into(), None), extent };
        let (code, extent) = (&self.tokens[start..self.at], self.since(start));
        let of_branches = |branch: &mut dyn FnMut(&Token) -> Expr| {
            let arms = chain
                .arms
                .iter()
                .map(|(condition, block)| (condition.to_vec(), branch(block)))
                .collect();
            let otherwise = Some(chain.otherwise.map_or_else(zero, branch));
            let branches = Branches { subject: None, arms, otherwise };
            Expr { form: Form::Choice(Box::new(branches)), extent }
        };
        let mut choice = self.ambiguous(code, |parser| {
            of_branches(&mut |block| {
                parser.branch(contents(block), block.extent(), "a branch of an `if`")
            })
        });
        let is_apart = match (&chain.arms[..], chain.otherwise) {
            (_, None) => true,
            ([(_, first)], Some(second)) => has_bare_zero([contents(first), contents(second)]),
            _ => false,
        };
        // Rust wants an `else`, and no bare 0 beside a float. Taken one by one, the branches need neither.
        if let Form::Ambiguous(both) = &mut choice.form
            && is_apart
        {
            both.rust = of_branches(&mut braced);
        }
        Ok(choice)
    }

    /// Reads `match value { pattern => term, .. }`, unless Rust code goes on from it.
    pub(super) fn match_term(&mut self) -> Result<Option<Expr>, Reported> {
        let Some(Match { subject, arms, length }) = rust::match_arms(self.rest()) else {
            let Some(arm) = rust::malformed_arm(self.rest()) else { return Ok(None) };
            let message =
                "expected an arm, as in `pattern => term,` or `pattern => { constraints }`";
            return Err(self.error(arm.extent(), message));
        };
        let (code, after) = self.rest().split_at(length);
        if rust::suffix_length(after) > 0 {
            return Ok(None);
        }
        self.note_rust_operator();
        self.at += length;
        let of_arms = |read: &mut dyn FnMut(&rust::Arm) -> Expr| {
            let arms = arms.iter().map(|arm| (arm.head.to_vec(), read(arm))).collect();
            let branches = Branches { subject: Some(subject.to_vec()), arms, otherwise: None };
            Expr { form: Form::Choice(Box::new(branches)), extent: Extent::of(code) }
        };
        let mut choice = self.ambiguous(code, |parser| {
            of_arms(&mut |arm| {
                parser.branch(arm.body(), Extent::of(arm.written), "an arm of a `match`")
            })
        });
        let bodies: Vec<_> = arms.iter().map(rust::Arm::body).collect();
        if let Form::Ambiguous(both) = &mut choice.form {
            // A struct in `use` may hold whole numbers, whose `/` is Rust's.
            both.prefers_rust = !both.errors.is_empty() || bodies.iter().any(|body| divides(body));
            if are_mixed_literals(&bodies) || bodies[..].try_into().is_ok_and(has_bare_zero) {
                both.rust =
                    of_arms(&mut |arm| braced(&Token::grouped(Delimiter::Brace, arm.body())));
            }
        }
        Ok(Some(choice))
    }

    fn branch(&mut self, body: &[Token], extent: Extent, what: &str) -> Expr {
        if rust::diverges(body) {
            return Expr { form: Form::Diverging(body.to_vec()), extent };
        }
        if body.iter().any(|token| token.is(';')) {
            self.error(extent, format!("{what} term is one expression, with no `;`"));
            return Expr::skipped(body);
        }
        self.whole_expression(body, extent)
    }
}

fn contents(block: &Token) -> &[Token] {
    block.inside(Delimiter::Brace).unwrap_or_default()
}

fn braced(block: &Token) -> Expr {
    Expr { form: Form::Braced(block.clone()), extent: block.extent() }
}

/// Whether one of two branches is 0 and the other has a type of its own, which the result of a call
/// or a macro need not.
fn has_bare_zero(bodies: [&[Token]; 2]) -> bool {
    let is_plain = |token: &Token| {
        !token.is('!') && !["return", "break", "continue"].iter().any(|word| token.is_word(word))
    };
    let ends_in_call = |body: &[Token]| {
        body.last().is_none_or(|last| last.is('?') || last.inside(Delimiter::Parenthesis).is_some())
    };
    bodies.iter().any(|body| token::text(body) == "0")
        && bodies.iter().all(|body| !ends_in_call(body) && body.iter().all(is_plain))
}

/// Whether all are literals, some with a point and some without.
fn are_mixed_literals(bodies: &[&[Token]]) -> bool {
    let floats = bodies.iter().filter(|body| token::text(body).contains('.')).count();
    (1..bodies.len()).contains(&floats)
        && bodies.iter().all(|body| token::signed_literal(body).is_some())
}

fn divides(code: &[Token]) -> bool {
    code.iter().any(|token| match &token.kind {
        Kind::Group(Delimiter::Bracket, _) => false,
        Kind::Group(_, inner) => divides(inner),
        _ => token.is('/'),
    })
}
