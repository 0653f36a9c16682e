//! One operand of an expression: a number, a name, Rust code, or something in brackets.

use std::cell::Cell;

use proc_macro2::Delimiter;

use super::claim::is_claim;
use super::cursor::{Parser, STRAY_FOR};
use super::keyword::is_unmistakable;
use crate::ast::{Ambiguous, Claim, Expr, Form};
use crate::diagnostic::Reported;
use crate::token::{self, Kind, Token};
use crate::{literal, rust};

impl Parser<'_> {
    /// Reads an operand and, if it is a number such as `3x`, the operand glued to it.
    pub(super) fn operand(&mut self) -> Result<(Expr, Option<Expr>), Reported> {
        let Some(first) = self.peek().filter(|_| !is_unmistakable(self.rest())) else {
            return Err(self.error(self.previous(), "expected a number or a name after this"));
        };
        let (start, extent) = (self.at, first.extent());
        if first.is_word("if") {
            return Ok((self.if_term()?, None));
        }
        if first.is_word("match")
            && let Some(choice) = self.match_term()?
        {
            return Ok((choice, None));
        }
        self.at += 1;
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
                _ => self.rust_operand(start)?,
            },
            Kind::Word(word) if word == "for" => return Err(self.error(extent, STRAY_FOR)),
            Kind::Word(word) if word == "sum" && self.peek().is_some_and(has_loop_without_for) => {
                let message = "a sum has its term first and then `for`, as in \
                               `sum(x[i] for i in 0..n)`";
                return Err(self.error(extent.to(self.here()), message));
            }
            Kind::Word(word)
                if !["as", "in", "match"].contains(&&**word) && self.is_at_parentheses() =>
            {
                return Ok((self.named(first.clone()), None));
            }
            Kind::Group(delimiter, inner)
                if *delimiter != Delimiter::Bracket
                    && !self.is_at_rust_suffix()
                    && !(self.is_at_parentheses() && is_callee(*delimiter, inner)) =>
            {
                self.bracketed(first, *delimiter, inner)
            }
            Kind::Group(Delimiter::None, inner) if self.is_at_parentheses() => {
                self.chain(vec![Token::grouped(
                    Delimiter::None,
                    &[Token::grouped(Delimiter::Parenthesis, inner)],
                )])
            }
            _ => self.rust_operand(start)?,
        };
        Ok((Expr { form, extent: self.since(start) }, None))
    }

    pub(super) fn rust_operand(&mut self, start: usize) -> Result<Form, Reported> {
        self.at = start;
        match rust::operand_length(self.rest()) {
            0 => {
                let found = token::quoted(&self.rest()[..1]);
                Err(self
                    .error(self.here(), format!("expected a number or a name before `{found}`")))
            }
            length => {
                let code = &self.rest()[..length];
                if code[0].is('!') || code.iter().any(Token::is_block) {
                    self.note_rust_operator();
                }
                self.at += length;
                Ok(Form::Chain(code.to_vec()))
            }
        }
    }

    fn bracketed(&mut self, group: &Token, delimiter: Delimiter, inner: &[Token]) -> Form {
        if delimiter == Delimiter::Brace {
            return Form::Braced(group.clone());
        }
        let is_choice =
            inner.first().is_some_and(|first| first.is_word("if") || first.is_word("match"))
                && rust::operand_length(inner) < inner.len();
        if is_claim(inner) {
            self.note_rust_operator();
            return self.truth(group, inner).form;
        }
        if delimiter == Delimiter::None || self.fragment.is_some() {
            return self.fragment_level(group, delimiter, inner);
        }
        let read = |parser: &mut Self| parser.whole_expression(inner, group.extent());
        if !is_choice {
            return Form::Terms(vec![(false, read(self))]);
        }
        let mut whole = self.ambiguous(std::slice::from_ref(group), read);
        if let Form::Ambiguous(both) = &mut whole.form {
            both.prefers_rust = !both.errors.is_empty();
        }
        whole.form
    }

    /// Reads a claim in brackets as 1 or 0. With no name of the model in it, it is Rust's `bool`.
    pub(super) fn truth(&mut self, group: &Token, inner: &[Token]) -> Expr {
        let mut whole = self.ambiguous(std::slice::from_ref(group), |parser| {
            match (Parser { fragment: None, ..parser.within(inner) }).whole_claim(inner) {
                // A fragment in it has made it look like a claim.
                Claim::Indicator(term, true) => term,
                claim => Expr { form: Form::Truth(Box::new(claim)), extent: group.extent() },
            }
        });
        if let Form::Ambiguous(both) = &mut whole.form {
            let is_no_number = |token: &Token| {
                token.is(':')
                    || matches!(&token.kind, Kind::Literal(text) if text.ends_with(['"', '\'']))
            };
            both.prefers_rust = !both.errors.is_empty() || inner.iter().any(is_no_number);
        }
        whole
    }

    /// In a fragment of a user's macro, `+`, `-`, `*`, `/` and parentheses are algebra as anywhere.
    /// Any other operator is Rust's, and takes what Rust would give it.
    fn fragment_level(&mut self, group: &Token, delimiter: Delimiter, inner: &[Token]) -> Form {
        let (has_rust, outer) = (Cell::new(false), self.fragment);
        let fragment = Some(outer.unwrap_or(&has_rust));
        let mut parser = Parser {
            tokens: &[],
            at: 0,
            diagnostics: self.diagnostics,
            fragment,
            is_in_logic: false,
        };
        let (expression, errors) =
            parser.trial(|parser| parser.whole_expression(inner, group.extent()));
        let expression = if errors.is_empty() {
            expression
        } else {
            parser.note_rust_operator();
            Expr::chain(std::slice::from_ref(group))
        };
        match delimiter {
            _ if has_rust.get() => Form::Fragment(Box::new(expression)),
            Delimiter::None => expression.form,
            _ => Form::Terms(vec![(false, expression)]),
        }
    }

    /// Both readings of code that is Rust unless it holds a name of the model.
    pub(super) fn ambiguous(
        &mut self,
        code: &[Token],
        read: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        let (algebra, errors) = self.trial(read);
        let (rust, is_valid_rust) = (Expr::chain(code), rust::is_expression(code));
        let extent = rust.extent;
        let both = Ambiguous {
            code: code.to_vec(),
            algebra,
            errors,
            rust,
            is_valid_rust,
            prefers_rust: false,
        };
        Expr { form: Form::Ambiguous(Box::new(both)), extent }
    }

    /// Whether what comes next shows that the operand before it is Rust code.
    pub(super) fn is_at_rust_suffix(&self) -> bool {
        !self.is_at_parentheses() && rust::suffix_length(self.rest()) > 0
    }

    fn is_at_parentheses(&self) -> bool {
        self.peek().is_some_and(|next| next.inside(Delimiter::Parenthesis).is_some())
    }

    /// Reads the fields, indices, calls and casts that go on from some code.
    pub(super) fn chain(&mut self, mut chain: Vec<Token>) -> Form {
        while let length @ 1.. = rust::suffix_length(self.rest()) {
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

/// Whether code in brackets is called by the parentheses after it, rather than multiplied: a
/// closure, a field as in `(plant.cost)(i)`, or a fragment that is one Rust operand.
fn is_callee(delimiter: Delimiter, code: &[Token]) -> bool {
    let Some(first) = code.first() else { return false };
    let is_one_operand = || !first.is_literal() && rust::operand_length(code) == code.len();
    match delimiter {
        Delimiter::Brace => false,
        _ if first.is('|') || first.is_word("move") => true,
        Delimiter::None => is_one_operand() && !code.iter().any(|token| token.is_word("as")),
        _ => {
            matches!(code, [.., dot, field] if dot.is('.') && field.word().is_some())
                && token::is_postfix(code)
                && first.word().is_some()
        }
    }
}
