//! Expressions. Sums and products are flat lists, so that length never becomes depth.

use proc_macro2::Delimiter;

use super::cursor::Parser;
use super::operator::operator;
use crate::ast::{Expr, Form};
use crate::diagnostic::Reported;
use crate::rust;
use crate::token::{self, Extent, Token, starts_with};

impl Parser<'_> {
    /// Reads an expression or, after an error, skips the rest of the statement.
    pub(super) fn expression_or_skip(&mut self) -> Expr {
        let start = self.at;
        self.expression().unwrap_or_else(|Reported| {
            self.skip_to_next_statement();
            Expr::unreadable(&self.tokens[start..self.at])
        })
    }

    /// Reads tokens that must be exactly one expression. `around` is blamed if there are none.
    pub(super) fn whole_expression(&mut self, tokens: &[Token], around: Extent) -> Expr {
        let mut inner = self.within(tokens);
        let outcome = match tokens {
            [] => Err(inner.error(around, "expected an expression in here")),
            _ => inner.expression().and_then(|expression| match operator(inner.rest()) {
                Some((_, length)) => Err(inner.error(
                    Extent::of(&inner.rest()[..length]),
                    "as a term that is 1 or 0, a comparison goes in parentheses of its own",
                )),
                None if inner.rest().is_empty() => Ok(expression),
                None => Err(inner.unexpected()),
            }),
        };
        outcome.unwrap_or_else(|Reported| Expr::unreadable(tokens))
    }

    pub(super) fn expression(&mut self) -> Result<Expr, Reported> {
        let start = self.at;
        let mut terms = Vec::new();
        loop {
            let is_subtracted = !terms.is_empty() && self.eat('-');
            if !terms.is_empty() && !is_subtracted && !self.eat('+') {
                break;
            }
            terms.push((is_subtracted, self.product()?));
        }
        Ok(self.list(terms, Form::Terms, start))
    }

    /// Whether the signs that come next make a minus.
    fn signs(&mut self) -> bool {
        let mut is_negative = false;
        loop {
            if self.eat('-') {
                is_negative = !is_negative;
            } else if !self.eat('+') {
                return is_negative;
            }
        }
    }

    fn list(
        &self,
        mut items: Vec<(bool, Expr)>,
        form: fn(Vec<(bool, Expr)>) -> Form,
        start: usize,
    ) -> Expr {
        match items[..] {
            [(false, _)] => items.swap_remove(0).1,
            _ => Expr { form: form(items), extent: self.since(start) },
        }
    }

    fn product(&mut self) -> Result<Expr, Reported> {
        let start = self.at;
        let mut factors = Vec::new();
        let mut divides = false;
        loop {
            let factor_start = self.at;
            let is_negative = self.signs();
            let (factor, glued) = self.operand()?;
            let is_coefficient = glued.is_none() && takes_factor_without_star(&factor);
            factors.push((
                divides,
                match factor.form {
                    Form::Chain(chain) if is_negative && negates_before_cast(&chain) => {
                        Expr { form: Form::NegatedCast(chain), extent: self.since(factor_start) }
                    }
                    _ => self.list(vec![(is_negative, factor)], Form::Terms, factor_start),
                },
            ));
            factors.extend(glued.map(|name| (false, name)));
            while self.fragment.is_some() && self.eat('%') {
                factors = vec![(false, self.remainder(start)?)];
            }
            if self.is_at_power() {
                return self.power(start);
            }
            divides = self.eat('/');
            let is_implied = || {
                is_coefficient
                    && self.is_at_operand()
                    && !self.peek().is_some_and(Token::is_literal)
                    && !self.is_at_statement()
                    && !super::keyword::opens_objective_line(self.tokens, self.at)
            };
            if !divides && !is_implied() && !self.eat('*') {
                return Ok(self.list(factors, Form::Factors, start));
            }
        }
    }

    /// In a fragment, Rust's `%` takes the product so far and the next operand as Rust code.
    fn remainder(&mut self, start: usize) -> Result<Expr, Reported> {
        self.signs();
        match rust::operand_length(self.rest()) {
            0 => return Err(self.error(self.here(), "expected an operand")),
            length => self.at += length,
        }
        self.note_rust_operator();
        let code = Token::grouped(Delimiter::None, &self.tokens[start..self.at]);
        Ok(Expr { form: Form::Chain(vec![code]), extent: self.since(start) })
    }

    pub(super) fn note_rust_operator(&self) {
        self.fragment.inspect(|has_rust| has_rust.set(true));
    }

    fn is_at_power(&self) -> bool {
        starts_with(self.rest(), "^") || starts_with(self.rest(), "**")
    }

    /// Reports a power, and steps over it so that the rest of the statement is still read.
    fn power(&mut self, start: usize) -> Result<Expr, Reported> {
        while self.eat('^') || self.eat('*') {}
        self.signs();
        self.operand()?;
        let message = "a power is not linear; approximate it with `piecewise(x, points)`, or compute \
                       a power of numbers in Rust, as in `{base.powi(2)}`";
        self.error(self.since(start), message);
        while self.eat('*') || self.eat('/') || self.eat('^') {
            self.signs();
            self.operand()?;
        }
        Ok(Expr::skipped(&self.tokens[start..self.at]))
    }
}

/// A name or a call followed by a name is more likely a forgotten `;` or `+` than a product.
fn takes_factor_without_star(factor: &Expr) -> bool {
    match &factor.form {
        Form::Chain(_) | Form::Call(_) => false,
        Form::Ambiguous(both) => both.code[0].inside(Delimiter::Parenthesis).is_some(),
        _ => true,
    }
}

/// Whether a minus before this operand has to be applied before its cast, as Rust does. A literal
/// takes its type from the cast, and only an unsigned one can tell the two orders apart.
fn negates_before_cast(chain: &[Token]) -> bool {
    let mut casts = chain.windows(2).filter(|pair| pair[0].is_word("as"));
    match token::signed_literal(&chain[..1]) {
        Some(_) => casts.any(|cast| cast[1].word().is_some_and(|name| name.starts_with('u'))),
        None => casts.next().is_some(),
    }
}
