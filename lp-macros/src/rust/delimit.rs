//! Where a Rust expression, pattern, type or operand ends.

use proc_macro2::{Delimiter, TokenStream};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{AngleBracketedGenericArguments, Expr, ExprPath, ExprStruct, Pat, Type};

use crate::token::{self, Kind, Token, starts_with};

/// syn copies what it is given, and a statement can be thousands of tokens long. So it sees this
/// many at first, and twice as many for as long as that could change its answer.
const FIRST_WINDOW: usize = 16;
/// The most tokens that syn looks at beyond the end of what it reads, as for `..=`.
const LOOKAHEAD: usize = 3;

type Grammar = fn(ParseStream) -> syn::Result<()>;

/// The number of tokens that a grammar takes from the start.
fn length(tokens: &[Token], grammar: Grammar) -> syn::Result<usize> {
    let count_rest = |input: ParseStream| {
        grammar(input)?;
        Ok(input.parse::<TokenStream>()?.into_iter().count())
    };
    let mut size = FIRST_WINDOW;
    loop {
        let window = &tokens[..size.min(tokens.len())];
        let rest = count_rest.parse2(token::stream(window));
        if window.len() == tokens.len() || rest.as_ref().is_ok_and(|&rest| rest > LOOKAHEAD) {
            return Ok(window.len().saturating_sub(rest?).max(1));
        }
        size *= 2;
    }
}

pub fn expression_length(tokens: &[Token]) -> syn::Result<usize> {
    length(tokens, |input| input.parse::<Expr>().map(drop))
}

/// The length of an expression that a block follows, as after `if` or `in`.
pub fn condition_length(tokens: &[Token]) -> syn::Result<usize> {
    length(tokens, |input| Expr::parse_without_eager_brace(input).map(drop))
}

pub fn pattern_length(tokens: &[Token]) -> syn::Result<usize> {
    length(tokens, |input| Pat::parse_multi_with_leading_vert(input).map(drop))
}

pub fn type_length(tokens: &[Token]) -> syn::Result<usize> {
    length(tokens, |input| input.parse::<Type>().map(drop))
}

/// The length of a `match` at the start, whatever its braces hold.
pub fn match_length(tokens: &[Token]) -> Option<usize> {
    let (_, rest) = tokens.split_first().filter(|(first, _)| first.is_word("match"))?;
    let subject = condition_length(rest).ok()?;
    rest.get(subject)?.is_block().then_some(subject + 2)
}

pub fn is_expression(tokens: &[Token]) -> bool {
    syn::parse2::<Expr>(token::stream(tokens)).is_ok()
}

/// Whether the tokens could stand between the parentheses of a call.
pub fn are_arguments(tokens: &[Token]) -> bool {
    Punctuated::<Expr, syn::Token![,]>::parse_terminated.parse2(token::stream(tokens)).is_ok()
}

/// The number of tokens in the operand at the start, or 0: all that binds tighter than `*`, apart
/// from a sign. Algebra such as `2 x <= y <= 3` is no Rust, so syn gets only an operand's pieces.
pub fn operand_length(tokens: &[Token]) -> usize {
    let is_prefix = |token: &&Token| "*&!".chars().any(|symbol| token.is(symbol));
    let mut at = tokens.iter().take_while(is_prefix).count();
    match head_length(&tokens[at..]) {
        0 => return 0,
        head => at += head,
    }
    while let suffix @ 1.. = suffix_length(&tokens[at..]) {
        at += suffix;
    }
    at
}

fn head_length(tokens: &[Token]) -> usize {
    let Some(first) = tokens.first() else { return 0 };
    let opens_block = tokens.get(1).is_some_and(Token::is_block);
    let path = || length(tokens, |input| input.parse::<ExprPath>().map(drop)).unwrap_or(0);
    let head = match &first.kind {
        Kind::Punct('<', _) => path(),
        Kind::Punct(':', _) if starts_with(tokens, "::") => path(),
        Kind::Punct(..) => 0,
        Kind::Word(word) => match &**word {
            "if" => return if_chain(tokens).map_or(0, |chain| chain.length),
            "match" => return match_length(tokens).unwrap_or(1),
            "const" | "unsafe" | "loop" if opens_block => return 2,
            "as" | "for" | "in" => 0,
            _ if starts_with(&tokens[1..], "::") => path().max(1),
            _ => 1,
        },
        Kind::Literal(_) | Kind::Group(..) => return 1,
    };
    // A struct is no number, so a literal of one goes on with a field or a call.
    let is_struct = head > 0
        && tokens.get(head).is_some_and(Token::is_block)
        && tokens.get(head + 1).is_some_and(|next| next.is('.'))
        && suffix_length(&tokens[head + 1..]) > 0
        && syn::parse2::<ExprStruct>(token::stream(&tokens[..=head])).is_ok();
    head + usize::from(is_struct)
}

/// The number of tokens in the field, index, call, cast or path segment at the start.
pub fn suffix_length(tokens: &[Token]) -> usize {
    let Some((first, after)) = tokens.split_first() else { return 0 };
    let is_word = |at: usize| tokens.get(at).is_some_and(|token| token.word().is_some());
    let is_group = |at: usize| tokens.get(at).is_some_and(|t| matches!(t.kind, Kind::Group(..)));
    match &first.kind {
        Kind::Group(Delimiter::Parenthesis | Delimiter::Bracket, _) | Kind::Punct('?', _) => 1,
        Kind::Punct('.', _) if is_word(1) || after.first().is_some_and(Token::is_literal) => 2,
        Kind::Punct('!', _) if is_group(1) => 2,
        Kind::Punct(':', _) if starts_with(tokens, "::") && is_word(2) => 3,
        Kind::Punct(':', _) if starts_with(tokens, "::") => {
            length(tokens, |input| AngleBracketedGenericArguments::parse_turbofish(input).map(drop))
                .unwrap_or(0)
        }
        Kind::Word(word) if word == "as" => {
            match length(after, |input| Type::without_plus(input).map(drop)) {
                Ok(name) => 1 + name,
                // In `n as f64 < x`, the mistake to report is the strict inequality.
                Err(_) => 2 * usize::from(is_word(1)),
            }
        }
        _ => 0,
    }
}

/// `if a { .. } else if b { .. } else { .. }`, whatever its blocks hold.
pub struct IfChain<'a> {
    /// Each condition with its block.
    pub arms: Vec<(&'a [Token], &'a Token)>,
    pub otherwise: Option<&'a Token>,
    pub length: usize,
}

/// Reads the chain whose `if` is the first token.
pub fn if_chain(tokens: &[Token]) -> Option<IfChain<'_>> {
    let mut chain = IfChain { arms: Vec::new(), otherwise: None, length: 0 };
    loop {
        let rest = &tokens[chain.length + 1..];
        let has_block = |&end: &usize| rest.get(end).is_some_and(Token::is_block);
        // A condition in algebra, such as `2 x >= 1`, is found too, to be reported as that.
        let end = condition_length(rest).ok().filter(has_block);
        let end = end.or_else(|| rest.iter().position(Token::is_block).filter(|&end| end > 0))?;
        chain.arms.push((&rest[..end], &rest[end]));
        chain.length += end + 2;
        match &tokens[chain.length..] {
            [word, next, ..] if word.is_word("else") && next.is_word("if") => chain.length += 1,
            [word, block, ..] if word.is_word("else") && block.is_block() => {
                return Some(IfChain { otherwise: Some(block), length: chain.length + 2, ..chain });
            }
            _ => return Some(chain),
        }
    }
}

/// The expressions or patterns between commas. A last comma starts no part.
pub fn split_commas(mut tokens: &[Token]) -> Vec<&[Token]> {
    let mut parts = Vec::new();
    while !tokens.is_empty() {
        let mut end = tokens.iter().position(|token| token.is(',')).unwrap_or(tokens.len());
        // Only generics and a closure's parameters hold commas outside brackets.
        if tokens[..end].iter().any(|token| token.is('<') || token.is('|')) {
            end = end.max(expression_length(tokens).unwrap_or(0));
        }
        parts.push(&tokens[..end]);
        tokens = tokens.get(end + 1..).unwrap_or_default();
    }
    parts
}

/// The parts of a pattern or expression such as `(a, b)` or `&(a, b)`, if it spells out a tuple in full.
pub fn tuple_parts(code: &[Token]) -> Option<Vec<&[Token]>> {
    let code = token::unwrapped(code);
    let [only] = &code[code.iter().take_while(|token| token.is('&')).count()..] else {
        return None;
    };
    let parts = split_commas(only.inside(Delimiter::Parenthesis)?);
    let is_whole = |part: &&[Token]| !part.is_empty() && !starts_with(part, "..");
    (parts.len() > 1 && parts.iter().all(is_whole)).then_some(parts)
}

/// What stands before the first `..`, whether that is `..=`, and what follows it.
pub fn split_at_dots(code: &[Token]) -> Option<(&[Token], bool, &[Token])> {
    let code = token::unwrapped(code);
    let at = (0..code.len()).find(|&at| starts_with(&code[at..], ".."))?;
    let is_inclusive = starts_with(&code[at..], "..=");
    Some((&code[..at], is_inclusive, &code[at + 2 + usize::from(is_inclusive)..]))
}

/// As [`split_at_dots`], if the code is a range of Rust's.
pub fn split_range(code: &[Token]) -> Option<(&[Token], bool, &[Token])> {
    let is_range =
        || matches!(syn::parse2(token::stream(token::unwrapped(code))), Ok(Expr::Range(_)));
    split_at_dots(code).filter(|(start, ..)| start.len() <= 1 || is_range())
}

/// If an iterable may use up a named value, the length of that name with its fields and indices.
/// It does so as `months` and as `months.skip(1)`.
pub fn consumed_place_length(iterable: &[Token]) -> Option<usize> {
    const SHARED_NAMES: [&str; 5] = ["filter", "filter_map", "flat_map", "into_iter", "map"];
    iterable.first()?.word()?;
    let mut length = 1;
    loop {
        match &iterable[length..] {
            [] => return Some(length),
            [index, ..] if index.inside(Delimiter::Bracket).is_some() => length += 1,
            [dot, method, arguments, ..]
                if dot.is('.') && arguments.inside(Delimiter::Parenthesis).is_some() =>
            {
                let is_adaptor = SHARED_NAMES.contains(&method.word()?);
                return (is_adaptor || is_iterator_method(&iterable[length..])).then_some(length);
            }
            rest @ [dot, ..] if dot.is('.') && suffix_length(rest) == 2 => length += 2,
            _ => return None,
        }
    }
}

/// Whether code begins with a call such as `.skip(1)`, which only an iterator is likely to have,
/// and which takes it by value.
pub fn is_iterator_method(code: &[Token]) -> bool {
    const NAMES: [&str; 8] =
        ["chain", "enumerate", "rev", "skip", "skip_while", "step_by", "take_while", "zip"];
    let [_, method, arguments, ..] = code else { return false };
    let has_argument =
        arguments.inside(Delimiter::Parenthesis).is_some_and(|inner| !inner.is_empty());
    method.word().is_some_and(|name| NAMES.contains(&name) || (name == "take" && has_argument))
}
