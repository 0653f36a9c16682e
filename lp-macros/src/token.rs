//! The macro's input as slices of tokens, which are cheap to look ahead in and to cut apart.

use std::rc::Rc;

use lp_core::Rational;
use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};

use crate::literal;

/// How deep brackets, and the loops of sums and families, may nest.
pub const NESTING_LIMIT: usize = 64;

#[derive(Clone)]
pub struct Token {
    pub kind: Kind,
    pub tree: TokenTree,
}

#[derive(Clone)]
pub enum Kind {
    /// As written, so `r#in` is not `in`.
    Word(String),
    Literal(String),
    Punct(char, Spacing),
    Group(Delimiter, Rc<[Token]>),
}

/// A run of tokens. Stable Rust cannot join spans, so both ends are kept.
#[derive(Clone, Copy)]
pub struct Extent {
    pub start: Span,
    pub end: Span,
}

impl Extent {
    /// The whole macro call, if there are no tokens.
    pub fn of(tokens: &[Token]) -> Self {
        match (tokens.first(), tokens.last()) {
            (Some(first), Some(last)) => Self { start: first.span(), end: last.span() },
            _ => Span::call_site().into(),
        }
    }

    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

impl From<Span> for Extent {
    fn from(span: Span) -> Self {
        Self { start: span, end: span }
    }
}

/// Reads all tokens, unless they nest too deeply at some bracket for the later stages to recurse into.
pub fn read(mut trees: impl Iterator<Item = TokenTree>) -> Result<Vec<Token>, Span> {
    read_at(0, &mut trees)
}

fn read_at(depth: usize, trees: &mut dyn Iterator<Item = TokenTree>) -> Result<Vec<Token>, Span> {
    let mut tokens = Vec::new();
    for tree in trees {
        let kind = match &tree {
            TokenTree::Ident(word) => Kind::Word(word.to_string()),
            TokenTree::Literal(literal) => Kind::Literal(literal.to_string()),
            TokenTree::Punct(punct) => Kind::Punct(punct.as_char(), punct.spacing()),
            TokenTree::Group(group) if depth == NESTING_LIMIT => return Err(group.span_open()),
            TokenTree::Group(group) => {
                let mut inner = read_at(depth + 1, &mut group.stream().into_iter())?;
                // A user's `macro_rules!` wraps its fragments; one token needs no wrapping.
                if group.delimiter() == Delimiter::None && inner.len() <= 1 {
                    tokens.append(&mut inner);
                    continue;
                }
                if group.delimiter() == Delimiter::Bracket
                    && inner.first().is_some_and(|first| first.is_word("doc"))
                    && tokens.pop_if(|last: &mut Token| last.is('#')).is_some()
                {
                    // A `///` comment arrives as `#[doc = "..."]`.
                    continue;
                }
                Kind::Group(group.delimiter(), inner.into())
            }
        };
        tokens.push(Token { kind, tree });
    }
    Ok(tokens)
}

impl Token {
    pub fn from_word(text: &str, span: Span) -> Self {
        Self { kind: Kind::Word(text.to_owned()), tree: Ident::new(text, span).into() }
    }

    /// Code as one token, as if it were a fragment of a user's `macro_rules!`.
    pub fn grouped(delimiter: Delimiter, code: &[Token]) -> Self {
        let mut group = Group::new(delimiter, stream(code));
        group.set_span(Extent::of(code).start.resolved_at(Span::mixed_site()));
        Self { kind: Kind::Group(delimiter, code.into()), tree: group.into() }
    }

    pub fn span(&self) -> Span {
        self.tree.span()
    }

    pub fn word(&self) -> Option<&str> {
        match &self.kind {
            Kind::Word(text) => Some(text),
            _ => None,
        }
    }

    /// The word without any `r#`.
    pub fn name(&self) -> Option<&str> {
        self.word().map(|text| text.strip_prefix("r#").unwrap_or(text))
    }

    /// The name, also if it is glued to a number as in `3x`.
    pub fn mentioned_name(&self) -> Option<&str> {
        match &self.kind {
            Kind::Literal(text) => literal::number(text).ok()?.name,
            _ => self.name(),
        }
    }

    pub fn is_word(&self, text: &str) -> bool {
        self.word() == Some(text)
    }

    pub fn is(&self, symbol: char) -> bool {
        matches!(self.kind, Kind::Punct(own, _) if own == symbol)
    }

    pub fn is_literal(&self) -> bool {
        matches!(self.kind, Kind::Literal(_))
    }

    pub fn is_block(&self) -> bool {
        self.inside(Delimiter::Brace).is_some()
    }

    /// The contents, if this is a group with that delimiter.
    pub fn inside(&self, delimiter: Delimiter) -> Option<&[Token]> {
        match &self.kind {
            Kind::Group(own, inner) if *own == delimiter => Some(inner),
            _ => None,
        }
    }

    pub fn extent(&self) -> Extent {
        self.span().into()
    }
}

/// The file and line of a span. Outside the compiler, as in unit tests, there are none.
pub fn location(span: Span) -> (String, usize) {
    if proc_macro::is_available() { (span.unwrap().file(), line(span)) } else { (String::new(), 0) }
}

pub fn line(span: Span) -> usize {
    if proc_macro::is_available() { span.unwrap().line() } else { 0 }
}

pub fn column(span: Span) -> usize {
    if proc_macro::is_available() { span.unwrap().column() } else { 0 }
}

/// Whether the tokens begin with an operator such as `..=`, written without spaces.
pub fn starts_with(tokens: &[Token], operator: &str) -> bool {
    tokens.len() >= operator.len()
        && operator.bytes().zip(tokens).enumerate().all(|(at, (symbol, token))| {
            matches!(token.kind, Kind::Punct(own, spacing) if own == char::from(symbol)
                && (spacing == Spacing::Joint || at + 1 == operator.len()))
        })
}

/// Whether the tokens begin with a `:` that is not half of `::`.
pub fn starts_with_colon(tokens: &[Token]) -> bool {
    starts_with(tokens, ":") && !starts_with(tokens, "::")
}

/// The contents of a lone fragment from a user's `macro_rules!`, or else the tokens themselves.
pub fn unwrapped(tokens: &[Token]) -> &[Token] {
    match tokens {
        [only] => only.inside(Delimiter::None).map_or(tokens, unwrapped),
        _ => tokens,
    }
}

/// The value of a plain literal such as `5` or `-5`.
pub fn signed_literal(tokens: &[Token]) -> Option<Rational> {
    let magnitude = |token: &Token| match &token.kind {
        Kind::Literal(text) => {
            literal::number(text).ok().filter(|n| n.name.is_none()).map(|n| n.value)
        }
        _ => None,
    };
    match unwrapped(tokens) {
        [only] => magnitude(only),
        [sign, only] if sign.is('-') => Some(-magnitude(only)?),
        _ => None,
    }
}

/// Visits every word, including the name glued to a number.
pub fn each_name(tokens: &[Token], visit: &mut dyn FnMut(&str, Span)) {
    for token in tokens {
        if let Kind::Group(_, inner) = &token.kind {
            each_name(inner, visit);
        } else if let Some(name) = token.mentioned_name() {
            visit(name, token.span());
        }
    }
}

/// Whether code is one operand, with no operator that a neighbour could outrank.
pub fn is_postfix(code: &[Token]) -> bool {
    code.iter().enumerate().all(|(at, token)| match &token.kind {
        Kind::Punct('.', _) => !starts_with(&code[at..], ".."),
        Kind::Punct(symbol, _) => ":?".contains(*symbol),
        Kind::Word(word) => word != "as",
        Kind::Group(..) | Kind::Literal(_) => true,
    })
}

/// Rust code to hand back to rustc.
pub fn stream(tokens: &[Token]) -> TokenStream {
    tokens.iter().map(regrouped).collect()
}

/// rustc ignores the invisible group around a `macro_rules!` fragment that a procedural macro
/// returns, and would read `$sum * 2` as `a + b * 2`. So such a group becomes parentheses.
fn regrouped(token: &Token) -> TokenTree {
    let (delimiter, inner, span) = match &token.kind {
        Kind::Group(Delimiter::None, inner) if !is_postfix(inner) && !inner[0].is_word("let") => {
            (Delimiter::Parenthesis, inner, token.span().resolved_at(Span::mixed_site()))
        }
        Kind::Group(delimiter, inner) if has_fragment(inner) => (*delimiter, inner, token.span()),
        _ => return token.tree.clone(),
    };
    let mut group = Group::new(delimiter, stream(inner));
    group.set_span(span);
    group.into()
}

fn has_fragment(tokens: &[Token]) -> bool {
    tokens.iter().any(|token| {
        matches!(&token.kind, Kind::Group(own, inner) if *own == Delimiter::None || has_fragment(inner))
    })
}

/// The tokens as a message may quote them, cut short if they are long.
pub fn quoted(tokens: &[Token]) -> String {
    const LONGEST: usize = 40;
    Some(text(tokens)).filter(|text| text.chars().count() <= LONGEST).unwrap_or("...".to_owned())
}

/// The tokens with their brackets as they stand in the source, for a message at run time.
pub fn as_written(tokens: &[Token]) -> String {
    let mut written = String::new();
    for token in tokens {
        let source = token.inside(Delimiter::Bracket).and_then(|_| token.span().source_text());
        match source.filter(|source| source.starts_with('[') && !source.contains('$')) {
            Some(source) => written += &source.split_whitespace().collect::<Vec<_>>().join(" "),
            None => write(std::slice::from_ref(token), &mut written),
        }
    }
    written
}

/// The tokens in full, spaced alike however they were written.
pub fn text(tokens: &[Token]) -> String {
    let mut text = String::new();
    write(tokens, &mut text);
    text.truncate(text.trim_end().len());
    text
}

fn write(tokens: &[Token], text: &mut String) {
    for token in tokens {
        let follows_operand =
            text.ends_with(|last: char| last.is_alphanumeric() || "_)]".contains(last));
        match &token.kind {
            Kind::Word(word) | Kind::Literal(word) => {
                if follows_operand {
                    text.push(' ');
                }
                text.push_str(word);
            }
            Kind::Punct(',', _) => text.push_str(", "),
            Kind::Punct(symbol @ ('+' | '-' | '*' | '/' | '%'), _) if follows_operand => {
                text.extend([' ', *symbol, ' ']);
            }
            Kind::Punct(symbol, _) => text.push(*symbol),
            Kind::Group(delimiter, inner) => {
                let (open, close) = match delimiter {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Brace => ("{", "}"),
                    Delimiter::None => ("", ""),
                };
                text.push_str(open);
                write(inner, text);
                text.push_str(close);
            }
        }
    }
}
