//! From tokens to statements. After a mistake, reading goes on with the next statement.

mod clause;
mod constraint;
mod declaration;
mod expression;
mod keyword;
pub mod literal;

use proc_macro2::Delimiter;

use crate::ast::{Expr, Objective, Statement};
use crate::diagnostic::{Diagnostics, Extent, Reported};
use crate::token::{self, Token, starts_with};
pub use declaration::unusable_as_name;
use keyword::Keyword;

/// How far into a model a statement stands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Section {
    Declarations,
    Objective,
    Constraints,
}

struct Parser<'a> {
    tokens: &'a [Token],
    at: usize,
    diagnostics: &'a mut Diagnostics,
}

/// What has been read so far.
struct Outline {
    statements: Vec<Statement>,
    section: Section,
    has_objective: bool,
    has_heading: bool,
}

pub fn model(tokens: &[Token], diagnostics: &mut Diagnostics) -> Vec<Statement> {
    let mut outline = Outline {
        statements: Vec::new(),
        section: Section::Declarations,
        has_objective: false,
        has_heading: false,
    };
    for tokens in tokens.split(|token| token.is(';')) {
        let mut parser = Parser { tokens, at: 0, diagnostics };
        while !parser.rest().is_empty() {
            // A whole constraint may come as one fragment of a user's `macro_rules!`.
            (parser.tokens, parser.at) = (token::unwrapped(parser.rest()), 0);
            if parser.statement(&mut outline).is_err() {
                outline.statements.push(Statement::Unreadable(parser.tokens.to_vec()));
                parser.skip_to_next_statement();
            }
        }
    }
    outline.statements
}

impl<'a> Parser<'a> {
    fn statement(&mut self, outline: &mut Outline) -> Result<(), Reported> {
        let Some((keyword, extent)) = self.keyword(outline.section) else {
            let constraint = self.constraint(outline.section);
            // What lacks a comparison may have been meant as anything.
            if !constraint.comparisons.is_empty() {
                outline.section = Section::Constraints;
            }
            // A stray `for` would bind indices that the constraint uses.
            if !self.is_at_word("for") {
                outline.statements.push(Statement::Constraint(constraint));
            }
            return self.end_of_statement();
        };
        match keyword {
            Keyword::Var | Keyword::Let if outline.section > Section::Declarations => {
                let message = "`var` and `let` come before the objective and the constraints; \
                               move this statement up";
                self.error(extent, message);
            }
            Keyword::Objective { .. } if outline.has_objective => {
                let message = "a model has only one objective; combine the two into one \
                               expression, or make this one a constraint";
                self.error(extent, message);
            }
            Keyword::Objective { .. } if outline.section == Section::Constraints => {
                self.error(extent, "the objective comes before the constraints; move it up");
            }
            Keyword::SubjectTo if outline.has_heading => {
                self.error(extent, "`subject to` is written once, before all the constraints");
            }
            _ => {}
        }
        match keyword {
            Keyword::Var => self.var(&mut outline.statements)?,
            Keyword::Let => self.definition(&mut outline.statements)?,
            Keyword::Objective { maximize } => {
                outline.section = outline.section.max(Section::Objective);
                outline.has_objective = true;
                let expression = self.objective();
                if !self.is_at_word("for") {
                    outline
                        .statements
                        .push(Statement::Objective(Objective { maximize, expression }));
                }
            }
            Keyword::SubjectTo => {
                (outline.section, outline.has_heading) = (Section::Constraints, true);
                return Ok(());
            }
        }
        self.end_of_statement()
    }

    fn objective(&mut self) -> Expr {
        if let [name, rest @ ..] = self.rest()
            && let Some(name) = name.word()
            && (token::starts_with_colon(rest) || is_assignment(rest))
        {
            let mark = if rest[0].is(':') { ":" } else { " =" };
            let message = format!(
                "the objective takes no label; remove `{name}{mark}`, and read the solution's `objective()`"
            );
            self.error(Extent::of(&self.rest()[..2]), message);
            self.at += 2;
        }
        let start = self.at;
        let mut expression = self.expression_or_skip();
        if let Some((_, length)) = constraint::operator(self.rest()) {
            match self.line_end(start..self.at) {
                Some(end) => self.error(end.into(), MISSING_SEMICOLON),
                None => self.error(
                    Extent::of(&self.rest()[..length]),
                    "an objective has no comparison; end it with `;` and put constraints after \
                     `subject to`",
                ),
            };
            self.skip_to_next_statement();
            expression = Expr::unreadable(&self.tokens[start..self.at]);
        }
        expression
    }

    /// Accepts the end of the tokens or, with an error, the start of another statement.
    fn end_of_statement(&mut self) -> Result<(), Reported> {
        let Some(next) = self.peek() else { return Ok(()) };
        let previous = self.previous();
        let is_on_new_line = token::line(next.span()) > token::line(previous.end);
        if self.is_at_comma_in_number() {
            return Err(self.unexpected());
        } else if next.is(',') {
            self.error(next.extent(), "statements end in `;`, not `,`");
            self.at += 1;
        } else if self.is_at_statement() || (is_on_new_line && self.is_at_operand()) {
            self.error(previous, MISSING_SEMICOLON);
        } else {
            return Err(self.unexpected());
        }
        Ok(())
    }

    /// Complains about what follows a complete expression.
    fn unexpected(&mut self) -> Reported {
        let rest = self.rest();
        let next = &rest[..rest.len().min(1)];
        let text = token::quoted(next);
        let message = if self.is_at_operand() {
            format!("expected an operator such as `+` or `*` before `{text}`, or a `;`")
        } else if starts_with(rest, "&&") || starts_with(rest, "||") {
            "constraints are not joined by `&&` or `||`; end each with `;`".to_owned()
        } else if next.iter().any(|token| "%&|!".chars().any(|symbol| token.is(symbol))) {
            format!(
                "`{text}` is not an operator of a model; Rust code goes in braces, as in `{{a {text} b}}`"
            )
        } else if text == "for" {
            STRAY_FOR.to_owned()
        } else if text == "if" {
            "`if` belongs after an index, as in `name[i in 0..n if ...]: ...` or \
             `sum(... for i in 0..n if ...)`"
                .to_owned()
        } else if self.is_at_comma_in_number() {
            "a number has no `,` in it; write it as in `1_000` or `0.5`".to_owned()
        } else if text == ","
            && (1..rest.len()).any(|at| constraint::operator(&rest[at..]).is_some())
        {
            "a constraint compares one expression; write one for each, though a variable without \
             a range is at least 0 already"
                .to_owned()
        } else {
            format!("unexpected `{text}`")
        };
        self.error(Extent::of(next), message)
    }

    /// Whether a keyword or a label comes next, so that no expression can go on.
    fn is_at_statement(&self) -> bool {
        keyword::is_unmistakable(self.rest()) || constraint::label_length(self.rest()).is_some()
    }

    /// Whether this is the `,` of `1,000`.
    fn is_at_comma_in_number(&self) -> bool {
        let is_digits = |token: &Token| token.is_literal() && token.mentioned_name().is_none();
        let [.., before] = &self.tokens[..self.at] else { return false };
        let [comma, after, ..] = self.rest() else { return false };
        let is_adjacent = || token::column(after.span()) == token::column(comma.span()) + 1;
        comma.is(',') && is_digits(before) && after.is_literal() && is_adjacent()
    }

    fn is_at_word(&self, word: &str) -> bool {
        self.peek().is_some_and(|next| next.is_word(word))
    }

    fn is_at_operand(&self) -> bool {
        self.peek().is_some_and(|next| {
            next.is_literal()
                || next.word().is_some_and(|word| !["for", "if", "in", "as"].contains(&word))
                || [Delimiter::Parenthesis, Delimiter::Brace, Delimiter::None]
                    .iter()
                    .any(|&delimiter| next.inside(delimiter).is_some())
        })
    }

    /// Skips to the `;`, or to a statement on a later line. It always makes progress.
    fn skip_to_next_statement(&mut self) {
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
    fn line_end(&self, range: std::ops::Range<usize>) -> Option<proc_macro2::Span> {
        let is_seam = |pair: &&[Token]| {
            !matches!(pair[0].kind, token::Kind::Punct(..))
                && !"+*/.".chars().any(|symbol| pair[1].is(symbol))
                && token::line(pair[1].span()) > token::line(pair[0].span())
        };
        self.tokens[range].windows(2).find(is_seam).map(|pair| pair[0].span())
    }

    fn within<'b>(&'b mut self, tokens: &'b [Token]) -> Parser<'b> {
        Parser { tokens, at: 0, diagnostics: self.diagnostics }
    }

    fn rest(&self) -> &'a [Token] {
        &self.tokens[self.at..]
    }

    fn peek(&self) -> Option<&'a Token> {
        self.tokens.get(self.at)
    }

    fn previous(&self) -> Extent {
        Extent::of(&self.tokens[self.at.saturating_sub(1)..self.at])
    }

    /// The next token or, at the end, the last.
    fn here(&self) -> Extent {
        self.peek().map_or_else(|| self.previous(), Token::extent)
    }

    fn since(&self, start: usize) -> Extent {
        Extent::of(&self.tokens[start..self.at])
    }

    fn eat(&mut self, symbol: char) -> bool {
        let is_next = self.peek().is_some_and(|next| next.is(symbol));
        self.at += usize::from(is_next);
        is_next
    }

    fn error(&mut self, extent: Extent, message: impl Into<String>) -> Reported {
        self.diagnostics.error(extent, message)
    }
}

/// Whether the tokens go on as after the `z` of `z = 3x + y`, and not as after the `x` of `x = 3`.
fn is_assignment(tokens: &[Token]) -> bool {
    matches!(constraint::operator(tokens), Some((("=", ..), _)))
        && !matches!(&tokens[1..], [only] if only.mentioned_name().is_none() && only.is_literal())
}

const STRAY_FOR: &str = "`for` belongs in `sum(... for i in ...)`; for one constraint per item, \
                         write `name[i in ...]: ...`";

pub const MISSING_SEMICOLON: &str = "missing `;` after this";
