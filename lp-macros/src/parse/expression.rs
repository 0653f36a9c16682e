//! Expressions. Sums and products are flat lists, so that length never becomes depth.

use proc_macro2::Delimiter;

use super::constraint::operator;
use super::{Parser, STRAY_FOR, literal};
use crate::ast::{Expr, Form};
use crate::diagnostic::{Diagnostics, Extent, Reported};
use crate::token::{self, Kind, Token, starts_with};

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
                    "a comparison cannot stand inside an expression; move it outside the parentheses",
                )),
                None if inner.rest().is_empty() => Ok(expression),
                None => Err(inner.unexpected()),
            }),
        };
        outcome.unwrap_or_else(|Reported| Expr::unreadable(tokens))
    }

    fn expression(&mut self) -> Result<Expr, Reported> {
        let start = self.at;
        let mut terms = Vec::new();
        while terms.is_empty() || self.peek().is_some_and(|next| next.is('+') || next.is('-')) {
            terms.push((self.signs(), self.product()?));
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
            // A name followed by another is more likely a forgotten `;` or `+` than a product.
            let is_coefficient = glued.is_none() && !matches!(factor.form, Form::Chain(_));
            factors
                .push((divides, self.list(vec![(is_negative, factor)], Form::Terms, factor_start)));
            factors.extend(glued.map(|name| (false, name)));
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

    fn is_at_power(&self) -> bool {
        starts_with(self.rest(), "^") || starts_with(self.rest(), "**")
    }

    /// Reports a power, and steps over it so that the rest of the statement is still read.
    fn power(&mut self, start: usize) -> Result<Expr, Reported> {
        while self.eat('^') || self.eat('*') {}
        self.signs();
        self.operand()?;
        let message = "a power is not linear; use the variable as it is, or compute a power of \
                       numbers in Rust, as in `{base.powi(2)}`";
        self.error(self.since(start), message);
        while self.eat('*') || self.eat('/') || self.eat('^') {
            self.signs();
            self.operand()?;
        }
        let skipped = Expr::unreadable(&self.tokens[start..self.at]);
        Ok(Expr { extent: skipped.extent, form: Form::Terms(vec![(false, skipped)]) })
    }

    /// Reads an operand and, if it is a number such as `3x`, the operand glued to it.
    fn operand(&mut self) -> Result<(Expr, Option<Expr>), Reported> {
        let Some(first) = self.peek().filter(|_| !super::keyword::is_unmistakable(self.rest()))
        else {
            return Err(self.error(self.previous(), "expected a number or a name after this"));
        };
        let start = self.at;
        self.at += 1;
        let extent = first.extent();
        let form = match &first.kind {
            Kind::Literal(text) => match literal::number(text) {
                Ok(literal::Number { value, name, lookalike })
                    if name.is_some() || !self.is_at_rust_suffix() =>
                {
                    let glued = name.map(|name| self.named(Token::from_word(name, first.span())));
                    let form = Form::Number(value, lookalike.map(str::to_owned));
                    return Ok((Expr { form, extent }, glued));
                }
                Err(complaint) if !self.is_at_rust_suffix() => {
                    return Err(self.error(extent, complaint));
                }
                _ => self.chain(vec![first.clone()]),
            },
            Kind::Word(word) if ["if", "match", "unsafe", "loop"].contains(&&**word) => {
                let message = format!("Rust's `{word}` goes in braces, as in `{{{word} ...}}`");
                return Err(self.error(extent, message));
            }
            Kind::Word(word) if word == "for" => return Err(self.error(extent, STRAY_FOR)),
            Kind::Word(word) if ["in", "as"].contains(&&**word) => {
                return Err(
                    self.error(extent, format!("expected a number or a name before `{word}`"))
                );
            }
            Kind::Word(word) if word == "sum" && self.peek().is_some_and(has_loop_without_for) => {
                let message = "a sum has its term first and then `for`, as in \
                               `sum(x[i] for i in 0..n)`";
                return Err(self.error(extent.to(self.here()), message));
            }
            Kind::Word(_) => return Ok((self.named(first.clone()), None)),
            Kind::Group(delimiter, _)
                if *delimiter == Delimiter::Bracket
                    || self.is_at_rust_suffix()
                    || self.peek().is_some_and(|next| is_call_of_field(first, next)) =>
            {
                self.chain(vec![first.clone()])
            }
            Kind::Group(Delimiter::Brace, _) => Form::Braced(first.clone()),
            Kind::Group(delimiter, inner) => self.parenthesised(first, *delimiter, inner),
            Kind::Punct(..) => {
                self.at = start;
                self.prefixed()?
            }
        };
        Ok((Expr { form, extent: self.since(start) }, None))
    }

    fn parenthesised(&mut self, group: &Token, delimiter: Delimiter, inner: &[Token]) -> Form {
        if inner.first().is_some_and(|first| first.is_word("if") || first.is_word("match")) {
            return Form::Chain(vec![group.clone()]);
        }
        if delimiter == Delimiter::Parenthesis {
            return Form::Terms(vec![(false, self.whole_expression(inner, group.extent()))]);
        }
        // An expression from a user's `macro_rules!` is algebra if it can be, and otherwise Rust.
        let mut trial = Diagnostics::default();
        let mut parser = Parser { tokens: &[], at: 0, diagnostics: &mut trial };
        let expression = parser.whole_expression(inner, group.extent());
        if trial.has_errors() { Form::Chain(vec![group.clone()]) } else { expression.form }
    }

    /// Reads Rust code that begins with `*`, `&`, `::` or `<Type>::`.
    fn prefixed(&mut self) -> Result<Form, Reported> {
        let start = self.at;
        while self.eat('*') || self.eat('&') {}
        let rest = self.rest();
        let qualifier = token::angled_length(rest)
            .filter(|&length| rest[0].is('<') && starts_with(&rest[length..], "::"));
        match rest {
            _ if starts_with(rest, "::") && suffix_length(rest) > 0 => {}
            _ if qualifier.is_some() => self.at += qualifier.unwrap_or(0),
            [next, ..] if next.word().is_some() || matches!(next.kind, Kind::Group(..)) => {
                self.at += 1;
            }
            _ => {
                self.at = start;
                let found = token::quoted(&self.rest()[..1]);
                let message = format!("expected a number or a name before `{found}`");
                return Err(self.error(self.here(), message));
            }
        }
        Ok(self.chain(self.tokens[start..self.at].to_vec()))
    }

    /// Reads what follows a word: a sum, or a chain.
    fn named(&mut self, name: Token) -> Expr {
        let start = name.extent();
        let arguments = self.peek().and_then(|next| next.inside(Delimiter::Parenthesis));
        let keyword = arguments.and_then(|inner| {
            // Rust's own `for` loop would end in a block, and not follow an expression.
            inner.iter().position(|token| token.is_word("for")).filter(|&at| {
                at > 0 || inner.last().is_none_or(|last| last.inside(Delimiter::Brace).is_none())
            })
        });
        let form = if let (Some(inner), Some(keyword)) = (arguments, keyword) {
            if !name.is_word("sum") {
                let word = name.word().unwrap_or_default();
                self.error(start, format!("`{word}` is not a keyword; only `sum` takes a `for`"));
            }
            let around = self.here();
            self.at += 1;
            let body = self.whole_expression(&inner[..keyword], around);
            match self.clauses(&inner[keyword..], around) {
                Ok(clauses) => Form::Sum(Box::new(body), clauses),
                Err(Reported) => Form::Terms(vec![(false, Expr::unreadable(inner))]),
            }
        } else {
            self.chain(vec![name])
        };
        Expr { form, extent: start.to(self.previous()) }
    }

    /// Whether what comes next shows that the operand before it is Rust code.
    fn is_at_rust_suffix(&self) -> bool {
        self.peek().is_some_and(|next| next.inside(Delimiter::Parenthesis).is_none())
            && suffix_length(self.rest()) > 0
    }

    fn chain(&mut self, mut chain: Vec<Token>) -> Form {
        while let length @ 1.. = suffix_length(self.rest()) {
            chain.extend_from_slice(&self.rest()[..length]);
            self.at += length;
        }
        Form::Chain(chain)
    }
}

fn has_loop_without_for(group: &Token) -> bool {
    let Kind::Group(_, inner) = &group.kind else { return false };
    let has = |word| inner.iter().any(|token| token.is_word(word));
    has("in") && !has("for")
}

/// Whether this is `(plant.cost)(i)`, which is how Rust calls a function that a field holds.
fn is_call_of_field(callee: &Token, arguments: &Token) -> bool {
    let callee = callee.inside(Delimiter::Parenthesis).unwrap_or_default();
    matches!(callee, [.., dot, field] if dot.is('.') && field.word().is_some())
        && token::is_postfix(callee)
        && callee[0].word().is_some()
        && arguments.inside(Delimiter::Parenthesis).is_some()
}

/// The number of tokens in the field, index, call, cast or path segment at the start.
fn suffix_length(tokens: &[Token]) -> usize {
    let Some((first, after)) = tokens.split_first() else { return 0 };
    let is_word = |at: usize| tokens.get(at).is_some_and(|token| token.word().is_some());
    let is_group = |at: usize| tokens.get(at).is_some_and(|t| matches!(t.kind, Kind::Group(..)));
    match &first.kind {
        Kind::Group(Delimiter::Parenthesis | Delimiter::Bracket, _) | Kind::Punct('?', _) => 1,
        Kind::Punct('.', _) if is_word(1) || after.first().is_some_and(Token::is_literal) => 2,
        Kind::Punct('!', _) if is_group(1) => 2,
        Kind::Punct(':', _) if starts_with(tokens, "::") => match tokens.get(2) {
            Some(next) if next.is('<') => token::angled_length(&tokens[2..]).map_or(0, |n| n + 2),
            _ if is_word(2) => 3,
            _ => 0,
        },
        Kind::Word(word) if word == "as" && (is_word(1) || is_group(1)) => 2,
        Kind::Word(word) if word == "as" && starts_with(after, "::") && is_word(3) => 4,
        _ => 0,
    }
}
