//! Constraints without labels under `for`, `if` or `[i in ...]:`.

use proc_macro2::Delimiter;

use super::clause::STRAY_WORD;
use super::constraint::has_clauses;
use super::cursor::Parser;
use super::keyword::Section;
use super::operator::{find_between_operands, operator};
use crate::ast::{Block, Branches, Statement};
use crate::diagnostic::Reported;
use crate::rust;
use crate::token::{Extent, Token, starts_with_colon};

impl Parser<'_> {
    /// Reads a block, if one comes next.
    pub(super) fn block(&mut self) -> Option<Result<Block, Reported>> {
        let first = self.peek()?;
        if first.is_word("for") {
            Some(self.for_block())
        } else if first.is_word("if") {
            Some(self.if_block())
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
        let otherwise = chain.otherwise.map_or_else(Vec::new, |block| self.body(block));
        Ok(Block::If(Branches { arms, otherwise }))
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
        let constraint = crate::ast::Constraint { label: None, claim, extent: self.since(start) };
        self.end_of_statement()?;
        Ok(Block::For(clauses, vec![Statement::Constraint(constraint)]))
    }
}
