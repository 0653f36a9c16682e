//! A place among the tokens of a statement, and what to say when they do not go on as expected.

use proc_macro2::Delimiter;

use super::keyword;
use super::operator::{label_length, operator};
use crate::diagnostic::{Diagnostics, Reported};
use crate::token::{self, Extent, Token, starts_with};

pub(super) struct Parser<'a> {
    pub(super) tokens: &'a [Token],
    pub(super) at: usize,
    pub(super) diagnostics: &'a mut Diagnostics,
    /// Within a fragment of a user's macro, whether an operator of Rust's has been met in it.
    pub(super) fragment: Option<&'a std::cell::Cell<bool>>,
    /// Within braces after `=>`, where a binary variable is a whole constraint.
    pub(super) is_in_logic: bool,
}

impl<'a> Parser<'a> {
    /// Accepts the end of the tokens or, with an error, the start of another statement.
    pub(super) fn end_of_statement(&mut self) -> Result<(), Reported> {
        let Some(next) = self.peek() else { return Ok(()) };
        let previous = self.previous();
        let is_on_new_line = token::line(next.span()) > token::line(previous.end);
        if self.is_at_comma_in_number() {
            return Err(self.unexpected());
        } else if next.is(',') {
            self.error(next.extent(), "statements end in `;`, not `,`");
            self.at += 1;
        } else if self.is_at_statement()
            || (is_on_new_line && (self.is_at_operand() || self.is_at_block()))
        {
            self.error(previous, MISSING_SEMICOLON);
        } else {
            return Err(self.unexpected());
        }
        Ok(())
    }

    /// Complains about what follows a complete expression.
    pub(super) fn unexpected(&mut self) -> Reported {
        let rest = self.rest();
        let next = &rest[..rest.len().min(1)];
        let text = token::quoted(next);
        let message = if self.is_at_operand() {
            format!("expected an operator such as `+` or `*` before `{text}`, or a `;`")
        } else if starts_with(rest, "&&") || starts_with(rest, "||") || starts_with(rest, "=>") {
            "logic joins whole constraints; as a term that is 1 or 0, it goes in parentheses of its own".to_owned()
        } else if next.iter().any(|token| "%&|!".chars().any(|symbol| token.is(symbol))) {
            format!(
                "`{text}` is not an operator of a model; Rust code goes in braces, as in `{{a {text} b}}`"
            )
        } else if text == "for" {
            STRAY_FOR.to_owned()
        } else if text == "if" {
            "a condition comes first: write `if condition { constraint }` for Rust data, or \
             `b => constraint` for a binary variable"
                .to_owned()
        } else if self.is_at_comma_in_number() {
            "a number has no `,` in it; write it as in `1_000` or `0.5`".to_owned()
        } else if text == "," && (1..rest.len()).any(|at| operator(&rest[at..]).is_some()) {
            "a constraint compares one expression; write one for each, though a variable without \
             a range is at least 0 already"
                .to_owned()
        } else {
            format!("unexpected `{text}`")
        };
        self.error(Extent::of(next), message)
    }

    /// Whether a keyword or a label comes next, so that no expression can go on.
    pub(super) fn is_at_statement(&self) -> bool {
        keyword::is_unmistakable(self.rest()) || label_length(self.rest()).is_some()
    }

    /// Whether this is the `,` of `1,000`.
    pub(super) fn is_at_comma_in_number(&self) -> bool {
        let is_digits = |token: &Token| token.is_literal() && token.mentioned_name().is_none();
        let [.., before] = &self.tokens[..self.at] else { return false };
        let [comma, after, ..] = self.rest() else { return false };
        let is_adjacent = || token::column(after.span()) == token::column(comma.span()) + 1;
        comma.is(',') && is_digits(before) && after.is_literal() && is_adjacent()
    }

    /// Whether a `for`, an `if` or a `match` comes next that has braces after it.
    pub(super) fn is_at_block(&self) -> bool {
        ["for", "if", "match"].iter().any(|word| self.is_at_word(word))
            && self.rest().iter().any(Token::is_block)
    }

    pub(super) fn is_at_word(&self, word: &str) -> bool {
        self.peek().is_some_and(|next| next.is_word(word))
    }

    pub(super) fn is_at_operand(&self) -> bool {
        self.peek().is_some_and(|next| {
            next.is_literal()
                || next.word().is_some_and(|word| !["for", "if", "in", "as"].contains(&word))
                || [Delimiter::Parenthesis, Delimiter::Brace, Delimiter::None]
                    .iter()
                    .any(|&delimiter| next.inside(delimiter).is_some())
        })
    }

    /// Skips to the `;`, or to a statement on a later line. It always makes progress.
    pub(super) fn skip_to_next_statement(&mut self) {
        while let Some(skipped) = self.peek() {
            self.at += 1;
            if self.is_at_statement()
                && token::line(self.tokens[self.at].span()) > token::line(skipped.span())
            {
                break;
            }
        }
    }

    /// The last token of a line among these, if the next line could begin a constraint.
    pub(super) fn line_end(&self, range: std::ops::Range<usize>) -> Option<proc_macro2::Span> {
        let is_seam = |pair: &&[Token]| {
            !matches!(pair[0].kind, token::Kind::Punct(..))
                && !"+*/.".chars().any(|symbol| pair[1].is(symbol))
                && token::line(pair[1].span()) > token::line(pair[0].span())
        };
        self.tokens[range].windows(2).find(is_seam).map(|pair| pair[0].span())
    }

    pub(super) fn within<'b>(&'b mut self, tokens: &'b [Token]) -> Parser<'b> {
        Parser {
            tokens,
            at: 0,
            diagnostics: self.diagnostics,
            fragment: self.fragment,
            is_in_logic: self.is_in_logic,
        }
    }

    /// Runs a reading that may not be the one taken, and gives its errors instead of raising them.
    pub(super) fn trial<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> T,
    ) -> (T, Vec<(Extent, String)>) {
        let reported = self.diagnostics.errors.len();
        let outcome = read(self);
        (outcome, self.diagnostics.errors.split_off(reported))
    }

    pub(super) fn rest(&self) -> &'a [Token] {
        &self.tokens[self.at..]
    }

    pub(super) fn peek(&self) -> Option<&'a Token> {
        self.tokens.get(self.at)
    }

    pub(super) fn previous(&self) -> Extent {
        Extent::of(&self.tokens[self.at.saturating_sub(1)..self.at])
    }

    /// The next token or, at the end, the last.
    pub(super) fn here(&self) -> Extent {
        self.peek().map_or_else(|| self.previous(), Token::extent)
    }

    pub(super) fn since(&self, start: usize) -> Extent {
        Extent::of(&self.tokens[start..self.at])
    }

    pub(super) fn eat(&mut self, symbol: char) -> bool {
        let is_next = self.peek().is_some_and(|next| next.is(symbol));
        self.at += usize::from(is_next);
        is_next
    }

    pub(super) fn eat_operator(&mut self, operator: &str) -> bool {
        let is_next = starts_with(self.rest(), operator);
        self.at += if is_next { operator.len() } else { 0 };
        is_next
    }

    /// Takes the Rust code whose length syn has found, or reports syn's complaint.
    pub(super) fn rust_code(
        &mut self,
        length: syn::Result<usize>,
    ) -> Result<&'a [Token], Reported> {
        match length {
            Ok(length) => {
                self.at += length;
                Ok(&self.tokens[self.at - length..self.at])
            }
            Err(complaint) => {
                // At the end of its input, syn can only point at the whole macro call.
                let is_at_end = complaint.to_string().contains("end of input");
                let extent =
                    if is_at_end { Extent::of(self.rest()) } else { complaint.span().into() };
                Err(self.error(extent, format!("this is not valid Rust: {complaint}")))
            }
        }
    }

    pub(super) fn error(&mut self, extent: Extent, message: impl Into<String>) -> Reported {
        self.diagnostics.error(extent, message)
    }
}

pub(super) const STRAY_FOR: &str = "`for` belongs in `sum(... for i in ...)`; for one constraint per \
    item, write `for i in ... { ... }` or `name[i in ...]: ...`";

pub const MISSING_SEMICOLON: &str = "missing `;` after this";
