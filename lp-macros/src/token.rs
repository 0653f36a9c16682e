//! The macro's input as slices of tokens, which are cheap to look ahead in and to cut apart.

use std::rc::Rc;

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};

use crate::diagnostic::{Diagnostics, Extent};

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

/// Reads all tokens, or none if they nest too deeply for the later stages to recurse into.
pub fn read(trees: impl Iterator<Item = TokenTree>, diagnostics: &mut Diagnostics) -> Vec<Token> {
    read_at(0, &mut { trees }).unwrap_or_else(|span| {
        let message = format!(
            "brackets nest more than {NESTING_LIMIT} deep here; give the inner part a name with `let`"
        );
        diagnostics.error(span.into(), message);
        Vec::new()
    })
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
            Kind::Literal(text) => crate::parse::literal::number(text).ok()?.name,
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

/// How many tokens the `<...>` at the start spans, if it closes.
pub fn angled_length(tokens: &[Token]) -> Option<usize> {
    let mut depth = 0_usize;
    for (at, token) in tokens.iter().enumerate() {
        if token.is('<') {
            depth += 1;
        } else if token.is('>') && (at == 0 || !tokens[at - 1].is('-')) {
            depth = depth.checked_sub(1)?;
            if depth == 0 {
                return Some(at + 1);
            }
        }
    }
    None
}

/// The first position that `is_wanted` accepts, outside any `::<...>`.
pub fn find(tokens: &[Token], is_wanted: impl Fn(usize) -> bool) -> Option<usize> {
    let mut at = 0;
    while at < tokens.len() {
        if starts_with(&tokens[at..], "::") && tokens.get(at + 2).is_some_and(|next| next.is('<')) {
            at += 2 + angled_length(&tokens[at + 2..]).unwrap_or(1);
        } else if is_wanted(at) {
            return Some(at);
        } else {
            at += 1;
        }
    }
    None
}

/// The parts between commas. A last comma starts no part.
pub fn split_commas(mut tokens: &[Token]) -> Vec<&[Token]> {
    let mut parts = Vec::new();
    while !tokens.is_empty() {
        let end = find(tokens, |at| tokens[at].is(',')).unwrap_or(tokens.len());
        parts.push(&tokens[..end]);
        tokens = tokens.get(end + 1..).unwrap_or_default();
    }
    parts
}

/// The start of a range, whether it includes its end, and the end.
pub fn split_range(tokens: &[Token]) -> Option<(&[Token], bool, &[Token])> {
    let tokens = unwrapped(tokens);
    let at = find(tokens, |at| starts_with(&tokens[at..], ".."))?;
    let is_inclusive = starts_with(&tokens[at..], "..=");
    Some((&tokens[..at], is_inclusive, &tokens[at + 2 + usize::from(is_inclusive)..]))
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

/// The tokens in full, spaced alike however they were written.
pub fn text(tokens: &[Token]) -> String {
    let mut text = String::new();
    write(tokens, &mut text);
    text.truncate(text.trim_end().len());
    text
}

fn write(tokens: &[Token], text: &mut String) {
    for token in tokens {
        match &token.kind {
            Kind::Word(word) | Kind::Literal(word) => {
                if text.ends_with(|last: char| last.is_alphanumeric() || "_)]".contains(last)) {
                    text.push(' ');
                }
                text.push_str(word);
            }
            Kind::Punct(',', _) => text.push_str(", "),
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
