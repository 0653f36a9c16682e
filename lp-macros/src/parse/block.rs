//! Constraints under `for`, `if`, `match` or `[i in ...]:`, and the Rust statements among them.

use proc_macro2::Delimiter;

use super::clause::STRAY_WORD;

use super::cursor::Parser;
use super::keyword::Section;
use super::operator::{find_between_operands, has_clauses, holds_claim, operator};
use crate::ast::{Block, Branches, Constraint, RustStatement, Softness, Statement};
use crate::diagnostic::Reported;
use crate::rust::{self, Arm};
use crate::token::{self, Extent, Token, starts_with_colon};

impl Parser<'_> {
    /// Reads a block, if one comes next.
    pub(super) fn block(&mut self) -> Option<Result<Block, Reported>> {
        let first = self.peek()?;
        if first.is_word("for") {
            Some(self.for_block())
        } else if first.is_word("if") {
            Some(self.if_block())
        } else if first.is_word("match") {
            self.match_block().map(Ok)
        } else {
            has_clauses(first).then(|| self.unlabelled_family(first))
        }
    }

    fn for_block(&mut self) -> Result<Block, Reported> {
        let clauses = self.clauses(rust::condition_length)?;
        match self.peek() {
            Some(braces) if braces.is_block() => {
                self.at += 1;
                Ok(Block::For(clauses, self.body(braces)))
            }
            Some(_) if self.rest().iter().any(Token::is_block) => {
                Err(self.error(self.here(), STRAY_WORD))
            }
            _ => Err(self.error(
                self.here(),
                "the constraints of a `for` go in braces, as in `for i in 0..n { x[i] <= 1; }`",
            )),
        }
    }

    fn if_block(&mut self) -> Result<Block, Reported> {
        let keyword = self.here();
        let Some(chain) = rust::if_chain(self.rest()) else {
            let message = "the constraints of an `if` go in braces, as in `if condition { x <= 1; }`; \
                           for a binary variable, write `b => x <= 1`";
            return Err(self.error(keyword, message));
        };
        let after = &self.rest()[chain.length..];
        let holds_term = |(_, block): &(&[Token], &Token)| {
            let body = block.inside(Delimiter::Brace).unwrap_or_default();
            !body.is_empty()
                && find_between_operands(body, &|rest| {
                    operator(rest).is_some() || rest[0].is('|') || rest[0].is(';')
                })
                .is_none()
        };
        let goes_on =
            after.first().is_some_and(|next| "+-*/<>=".chars().any(|symbol| next.is(symbol)));
        if goes_on && chain.arms.iter().any(holds_term) {
            let extent = Extent::of(&self.rest()[..chain.length]);
            return Err(self
                .error(extent, "at the start of a constraint, an `if` term goes in parentheses"));
        }
        self.at += chain.length;
        let arms = chain
            .arms
            .iter()
            .map(|(condition, block)| (condition.to_vec(), self.body(block)))
            .collect();
        let otherwise = Some(chain.otherwise.map_or_else(Vec::new, |block| self.body(block)));
        Ok(Block::Choice(Branches { subject: None, arms, otherwise }))
    }

    /// Reads a `match`, unless it is a term with which a constraint begins.
    fn match_block(&mut self) -> Option<Block> {
        let rust::Match { subject, arms, length } = rust::match_arms(self.rest())?;
        let holds_constraints = |arm: &Arm| {
            let body = arm.body();
            body.last().is_none_or(|last| last.is(';') || last.is_block()) || holds_claim(body)
        };
        let is_term = self.rest().get(length).is_some_and(|next| match next.kind {
            // These can also begin the next constraint.
            token::Kind::Punct('-' | '!' | '*' | '&', _) | token::Kind::Group(..) => {
                !has_clauses(next)
                    && (rust::is_expression(&self.rest()[..length]) && is_value(&arms)
                        || !arms.iter().any(holds_constraints))
            }
            token::Kind::Punct(..) => true,
            _ => next.is_word("as"),
        });
        if is_term {
            return None;
        }
        self.at += length;
        let mut read = |arm: &Arm| match arm.body() {
            [unit] if unit.inside(Delimiter::Parenthesis).is_some_and(<[Token]>::is_empty) => {
                Vec::new()
            }
            body => self.within(body).statements(true),
        };
        let arms = arms.iter().map(|arm| (arm.head.to_vec(), read(arm))).collect();
        Some(Block::Choice(Branches { subject: Some(subject.to_vec()), arms, otherwise: None }))
    }

    /// Reads a `let`, `continue`, `break`, `return` or panic in a block, if one comes next.
    pub(super) fn rust_statement(&mut self) -> Option<RustStatement> {
        let code = self.rest();
        let is_jump = matches!(code, [only] if only.is_word("continue") || only.is_word("break"));
        if is_jump || rust::diverges(code) {
            self.at = self.tokens.len();
            let (code, value) = (code.to_vec(), code.to_vec());
            return Some(RustStatement { code, pattern: Vec::new(), value, complaint: None });
        }
        let start = self.at;
        self.is_at_word("let").then(|| {
            self.at += 1;
            let (mut pattern, mut value) = (&code[1..code.len().min(2)], &code[..0]);
            let (outcome, mut errors) =
                self.trial(|parser| parser.binding(&mut pattern, &mut value));
            if outcome.is_err() {
                self.at = self.tokens.len();
            }
            RustStatement {
                code: self.tokens[start..self.at].to_vec(),
                pattern: if pattern.is_empty() { code.to_vec() } else { pattern.to_vec() },
                value: value.to_vec(),
                complaint: errors.pop(),
            }
        })
    }

    fn unlabelled_family(&mut self, brackets: &Token) -> Result<Block, Reported> {
        self.at += 1;
        let inner = brackets.inside(Delimiter::Bracket).unwrap_or_default();
        let clauses = self.all_clauses(inner, brackets.extent())?;
        if !starts_with_colon(self.rest()) {
            return Err(self.error(brackets.extent(), "missing `:` after these indices"));
        }
        self.at += 1;
        let start = self.at;
        let claim = self.claim(Section::Constraints);
        let constraint =
            Constraint { label: None, softness: Softness::Hard, claim, extent: self.since(start) };
        self.end_of_statement()?;
        Ok(Block::For(clauses, vec![Statement::Constraint(constraint)]))
    }
}

impl<'a> Parser<'a> {
    /// Reads Rust's `let` after its keyword, and hands out its pieces as far as it gets.
    fn binding(
        &mut self,
        pattern: &mut &'a [Token],
        value: &mut &'a [Token],
    ) -> Result<(), Reported> {
        const FORM: &str = "in a block, `let` binds a Rust value, as in `let size = sizes[i];`";
        if self.rest().is_empty() {
            return Err(self.error(self.previous(), FORM));
        }
        *pattern = self.rust_code(rust::pattern_length(self.rest()))?;
        if starts_with_colon(self.rest()) {
            self.at += 1;
            self.rust_code(rust::type_length(self.rest()))?;
        }
        if self.peek().is_some_and(has_clauses) {
            let message = "a family of `let`s comes before the objective; move it out of the block";
            return Err(self.error(self.here(), message));
        }
        if !self.eat('=') || self.rest().is_empty() {
            return Err(self.error(self.here(), FORM));
        }
        *value = self.rest();
        let code = self.rust_code(rust::expression_length(self.rest()))?;
        if self.is_at_word("else") && self.rest().get(1).is_some_and(Token::is_block) {
            self.at += 2;
        }
        let line = token::line(self.previous().end);
        if self.peek().is_some_and(|next| token::line(next.span()) == line) {
            return Err(self.error(self.here(), FORM));
        }
        *value = code;
        Ok(())
    }
}

/// Whether every arm ends in a value, as those of Rust's `match` for a number do.
fn is_value(arms: &[Arm]) -> bool {
    arms.iter().all(|arm| {
        let last = arm.body().rsplit(|token| token.is(';')).next().unwrap_or_default();
        !last.is_empty() && !holds_claim(last) && !last[0].is_word("for")
    })
}
