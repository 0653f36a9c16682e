//! `var` and `let` statements.

use proc_macro2::Delimiter;

use super::cursor::Parser;
use super::operator::{find_between_operands, operator};
use crate::ast::{Declared, Expr, Indices, Name, Range, Statement, Var};
use crate::diagnostic::Reported;
use crate::rust;
use crate::spelling::intended_keyword;
use crate::token::{self, Extent, Token, starts_with_colon};

/// Why a word cannot name a variable, a `let` or a constraint, if it cannot.
pub fn unusable_as_name(word: &str) -> Option<String> {
    match word.strip_prefix("r#").unwrap_or(word) {
        name @ ("_" | "self" | "Self" | "super" | "crate" | "$crate") => {
            Some(format!("`{name}` cannot be a name in a model, since no field can be called that"))
        }
        _ if ["as", "for", "if", "in", "let"].contains(&word) => {
            Some(format!("`{word}` is a keyword; to use it as a name, write `r#{word}`"))
        }
        _ => None,
    }
}

impl Parser<'_> {
    /// Reads `name` or `name[clauses]`.
    pub(super) fn declared(&mut self) -> Result<Declared, Reported> {
        let Some((token, word)) = self.peek().and_then(|next| Some((next, next.word()?))) else {
            return Err(self.error(self.here(), "expected a name"));
        };
        self.at += 1;
        let brackets = self.peek().filter(|next| next.inside(Delimiter::Bracket).is_some());
        self.at += usize::from(brackets.is_some());
        if let Some(complaint) = unusable_as_name(word) {
            return Err(self.error(token.extent(), complaint));
        }
        let indices = brackets.map_or(Indices::None, |brackets| {
            let inner = brackets.inside(Delimiter::Bracket).unwrap_or_default();
            self.all_clauses(inner, brackets.extent()).map_or(Indices::Unreadable, Indices::Family)
        });
        let text = token.name().unwrap_or(word).to_owned();
        Ok(Declared { name: Name { text, span: token.span() }, indices })
    }

    /// Reads a `let` after its keyword.
    pub(super) fn definition(&mut self, statements: &mut Vec<Statement>) -> Result<(), Reported> {
        if let [first, second, ..] = self.rest()
            && first.is_word("mut")
            && second.word().is_some()
        {
            self.error(first.extent(), "a `let` of a model never changes; remove `mut`");
            self.at += 1;
        }
        let declared = self.declared()?;
        if !matches!(operator(self.rest()), Some((("=", ..), _))) {
            statements.push(Statement::Let(declared, Expr::unreadable(self.rest())));
            return Err(self.error(self.here(), "expected `=`, as in `let total = x + y;`"));
        }
        self.at += 1;
        statements.push(Statement::Let(declared, self.expression_or_skip()));
        Ok(())
    }

    /// Reads a `var` statement after its keyword. Its names are declared whatever goes wrong.
    pub(super) fn var(&mut self, statements: &mut Vec<Statement>) -> Result<(), Reported> {
        let mut var = Var { names: Vec::new(), is_integer: false, range: Range::Default };
        let outcome = self.names_kind_and_range(&mut var);
        if outcome.is_err() {
            var.range = Range::Written { lower: None, upper: None, extent: self.here() };
            // Whatever else looks like a name here was probably meant to be declared.
            let rest = &self.tokens[self.at.saturating_sub(1)..];
            var.names.extend(rest.windows(2).filter_map(|pair| {
                let text = pair[1].name().filter(|_| pair[0].is(','))?.to_owned();
                let name = Name { text, span: pair[1].span() };
                Some(Declared { name, indices: Indices::Unreadable })
            }));
        }
        statements.push(Statement::Var(var));
        outcome
    }

    fn names_kind_and_range(&mut self, var: &mut Var) -> Result<(), Reported> {
        loop {
            var.names.push(self.declared()?);
            if let Some(next) = self.peek()
                && next.word().is_some_and(|word| word != "in")
                && !self.is_at_statement()
                && token::line(next.span()) == token::line(self.previous().end)
            {
                if next.word().is_some_and(|word| KINDS.contains(&word)) {
                    return Err(self.error(next.extent(), "missing `:` before this kind"));
                }
                self.error(next.extent(), "missing `,` before this name");
            } else if !self.eat(',') || self.peek().is_none() {
                break;
            }
        }
        let mut kind = None;
        if starts_with_colon(self.rest()) {
            self.at += 1;
            kind = Some(self.kind(var)?);
        }
        if self.is_at_word("in") {
            self.at += 1;
            var.range = self.range(kind)?;
        }
        let message = match self.rest() {
            [next, ..] if next.is(',') && !self.is_statement_after_comma() => {
                "a kind and a range apply to every name of the statement; start another `var` \
                 for a different one"
            }
            rest if starts_with_colon(rest) => {
                "a variable has one kind, before its range, as in `var n: integer in 0..=9;`"
            }
            rest if operator(rest).is_some() => {
                "a variable's bounds are a range, as in `var x in 0..=9;`, `in 1..` or `in ..=9`"
            }
            [next, ..] if next.inside(Delimiter::Bracket).is_some() => {
                "the indices of a family share one pair of brackets, as in `x[i in a, j in b]`"
            }
            _ => return Ok(()),
        };
        Err(self.error(self.here(), message))
    }

    fn is_statement_after_comma(&self) -> bool {
        super::keyword::is_unmistakable(&self.rest()[1..])
    }

    fn kind(&mut self, var: &mut Var) -> Result<&'static str, Reported> {
        let word = self.peek().and_then(Token::word).unwrap_or_default();
        let Some(kind) = KINDS.into_iter().find(|kind| *kind == word) else {
            let hint = match word {
                "bool" | "boolean" => Some("binary"),
                _ => intended_keyword(word, &KINDS),
            };
            let message = match hint {
                Some(kind) => format!("`{word}` is not a kind of variable; write `{kind}`"),
                None => "expected `integer`, `binary` or `free`; without a kind, a variable is \
                         continuous and at least 0"
                    .to_owned(),
            };
            return Err(self.error(self.here(), message));
        };
        var.is_integer = kind != "free";
        var.range = match kind {
            "binary" => Range::Binary,
            "free" => Range::Written { lower: None, upper: None, extent: self.here() },
            _ => Range::Default,
        };
        self.at += 1;
        Ok(kind)
    }

    /// Reads a range after its `in`.
    fn range(&mut self, kind: Option<&str>) -> Result<Range, Reported> {
        let keyword = self.previous();
        let rest = self.rest();
        let is_mark = |rest: &[Token]| rest[0].is(',') || starts_with_colon(rest);
        let is_keyword = |&at: &usize| {
            super::keyword::is_unmistakable(&rest[at..])
                || super::keyword::opens_objective_line(rest, at)
        };
        let rest = &rest[..(0..rest.len()).find(is_keyword).unwrap_or(rest.len())];
        let tokens = &rest[..find_between_operands(rest, &is_mark).unwrap_or(rest.len())];
        self.at += tokens.len();
        let extent = if tokens.is_empty() { keyword } else { Extent::of(tokens) };
        let complaint = match (kind, rust::split_at_dots(tokens)) {
            (Some("binary"), _) => {
                "a `binary` variable is 0 or 1 and takes no range; for other whole numbers write \
                 `: integer in ...`"
                    .to_owned()
            }
            (Some("free"), _) => {
                "a `free` variable has no bounds; remove `: free` or the range".to_owned()
            }
            (_, None) => "expected a range such as `0..=9`, `1..`, `..=9` or `..`".to_owned(),
            (_, Some((_, true, []))) => {
                "`..=` needs an upper bound; for none, write `..`".to_owned()
            }
            (Some("integer"), Some((lower, false, upper @ [_, ..]))) => format!(
                "a variable's bounds include their ends; write `{0}..={1}`, or `{0}..={1} - 1` to \
                 leave the end out",
                token::quoted(lower),
                token::quoted(upper)
            ),
            (_, Some((lower, false, upper @ [_, ..]))) => format!(
                "a variable's bounds include their ends; write `{}..={}`",
                token::quoted(lower),
                token::quoted(upper)
            ),
            (_, Some((lower, _, upper))) => {
                let [lower, upper] = [lower, upper]
                    .map(|end| (!end.is_empty()).then(|| self.whole_expression(end, extent)));
                return Ok(Range::Written { lower, upper, extent });
            }
        };
        Err(self.error(extent, complaint))
    }
}

const KINDS: [&str; 3] = ["integer", "binary", "free"];
