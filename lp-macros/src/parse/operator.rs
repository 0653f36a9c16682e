//! The marks that shape a constraint: comparisons, `=>`, `||`, and the `:` of a label.

use proc_macro2::Delimiter;

use crate::ast::{Comparator, Function};
use crate::rust;
use crate::token::{self, Token, starts_with, starts_with_colon};

/// An operator as written, what it is taken for, and what is wrong with it.
type Operator = (&'static str, Comparator, Option<&'static str>);

const NOT_EQUAL: &str = "\"not equal\" is written `!=`";
const IMPLIES: &str = "`=>` means \"implies\", and stands between a condition and a constraint; \
                       give that a comparison, as in `b => x + y >= 1`, or for \"at least\" write `>=` in its place";

/// An operator comes before those that are a beginning of it.
const OPERATORS: [Operator; 11] = [
    ("<=", Comparator::AtMost, None),
    (">=", Comparator::AtLeast, None),
    ("==", Comparator::Equal, None),
    ("=<", Comparator::AtMost, Some("`=<` is not a comparison; write `<=`")),
    ("=>", Comparator::AtLeast, Some(IMPLIES)),
    ("!=", Comparator::Equal, None),
    ("=!", Comparator::Equal, Some(NOT_EQUAL)),
    ("<>", Comparator::Equal, Some(NOT_EQUAL)),
    ("<", Comparator::AtMost, None),
    (">", Comparator::AtLeast, None),
    ("=", Comparator::Equal, None),
];

/// The comparison operator at the start, and its number of tokens.
pub fn operator(tokens: &[Token]) -> Option<(Operator, usize)> {
    if !tokens.first().is_some_and(|first| "<>=!".chars().any(|symbol| first.is(symbol))) {
        return None;
    }
    if let [first, second, ..] = tokens
        && second.is('=')
        && starts_with(&tokens[1..], "=")
        && let Some(&(text, comparator, _)) =
            OPERATORS[..3].iter().find(|(text, ..)| text.starts_with(|symbol| first.is(symbol)))
        && !starts_with(tokens, text)
    {
        return Some(((text, comparator, Some("remove the space inside this comparison")), 2));
    }
    let found = OPERATORS.into_iter().find(|(text, ..)| starts_with(tokens, text))?;
    Some((found, found.0.len()))
}

/// The number of tokens in `name` or `name[...]`, if a `:` follows.
pub fn label_length(tokens: &[Token]) -> Option<usize> {
    tokens.first()?.word()?;
    let length = 1 + usize::from(tokens.get(1)?.inside(Delimiter::Bracket).is_some());
    starts_with_colon(&tokens[length..]).then_some(length)
}

/// Whether the tokens begin with `soft` before a label. Anywhere else it is a name like any other.
pub fn is_soft_label(tokens: &[Token]) -> bool {
    let [soft, name, after @ ..] = tokens else { return false };
    let after = &after[usize::from(
        after.first().is_some_and(|next| next.inside(Delimiter::Bracket).is_some()),
    )..];
    soft.is_word("soft")
        && name.word().is_some()
        && (starts_with_colon(after) || weight_length(after).is_some())
}

/// The number of tokens in `weight w`, if a `:` follows.
pub fn weight_length(tokens: &[Token]) -> Option<usize> {
    if !tokens.first()?.is_word("weight") {
        return None;
    }
    (1..tokens.len())
        .find(|&at| starts_with_colon(&tokens[at..]) && !starts_with(&tokens[at - 1..], "::"))
}

/// The position of the first token between operands that `is_wanted` accepts.
pub fn find_between_operands(
    tokens: &[Token],
    is_wanted: &dyn Fn(&[Token]) -> bool,
) -> Option<usize> {
    let (mut at, mut follows_operand) = (0, false);
    while at < tokens.len() {
        // After an operand, a `<` or a `!` begins a comparison and not another operand.
        let is_operator = follows_operand && matches!(tokens[at].kind, token::Kind::Punct(..));
        let length = if is_operator { 0 } else { rust::operand_length(&tokens[at..]) };
        if length == 0 && is_wanted(&tokens[at..]) {
            return Some(at);
        }
        (at, follows_operand) = (at + length.max(1), length > 0);
    }
    None
}

/// Whether the tokens compare something or offer alternatives, as only a constraint does.
pub fn holds_claim(tokens: &[Token]) -> bool {
    let is_mark = |rest: &[Token]| operator(rest).is_some() || starts_with(rest, "||");
    let is_claim = |token: &Token| token.inside(Delimiter::None).is_some_and(holds_claim);
    find_between_operands(tokens, &is_mark).is_some()
        || tokens.iter().any(is_claim)
        || global_call(tokens).is_some() && tokens.get(2).is_none_or(|next| next.is(';'))
}

pub fn is_strict(operator: &str) -> bool {
    ["<", ">", "!=", "=!", "<>"].contains(&operator)
}

/// The parentheses of `all_different`, `sos1` or `sos2`, if a call of one comes first.
pub fn global_call(tokens: &[Token]) -> Option<&[Token]> {
    let [name, arguments, ..] = tokens else { return None };
    let inner = arguments.inside(Delimiter::Parenthesis)?;
    matches!(Function::<()>::list_named(name.word()?)?, Function::Global(_)).then_some(inner)
}

/// Whether braces after `=>` hold constraints, and no Rust value.
pub fn holds_constraints(inner: &[Token]) -> bool {
    holds_claim(inner)
        || inner.is_empty()
        || inner[0].is('!')
        || inner.iter().any(|token| token.is(';'))
        || has_block(inner)
}

/// Whether any of these statements is a loop, a `let`, or an `if` or a `match` that no operator follows.
pub fn has_block(statements: &[Token]) -> bool {
    statements.split(|token| token.is(';')).any(|statement| {
        let Some(first) = statement.first() else { return false };
        let is_operator = |next: &Token| "+-*/<>=|&".chars().any(|symbol| next.is(symbol));
        let is_choice = (first.is_word("if") || first.is_word("match"))
            && !statement.get(rust::operand_length(statement)).is_some_and(is_operator);
        is_choice || first.is_word("for") || first.is_word("let") || has_clauses(first)
    })
}

pub fn has_clauses(token: &Token) -> bool {
    token.inside(Delimiter::Bracket).is_some_and(|inner| inner.iter().any(|t| t.is_word("in")))
}
