//! The words, numbers and signs of an LP file. A cursor is copied to look ahead.

use super::{comment, hint};
use crate::format::fault::{Fault, Quoted};
use crate::format::literal::is_infinity;
use crate::model::Relation;

/// The longest name that CPLEX, Gurobi and SCIP allow.
const LONGEST_NAME: usize = 255;

/// Always rests on the start of a token, or at the end.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub(super) rest: &'a str,
    /// How far the next token is indented, if it is the first of its line.
    pub(super) indent: Option<usize>,
    /// The blanks and comments before the next token.
    pub(super) skipped: &'a str,
    follows_comma: bool,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let mut cursor = Self { rest: text, indent: None, skipped: text, follows_comma: false };
        cursor.advance(0);
        cursor.indent.get_or_insert(cursor.skipped.len());
        cursor
    }

    /// Takes `length` bytes, and passes the blanks and comments after them.
    fn advance(&mut self, length: usize) -> &'a str {
        let (token, rest) = self.rest.split_at(length);
        let (mut end, mut line_start) = (0, None);
        loop {
            match rest.as_bytes().get(end) {
                Some(b' ' | b'\t' | b'\r') => end += 1,
                Some(b'\n') => {
                    end += 1;
                    line_start = Some(end);
                }
                Some(b'\\') => {
                    let comment = &rest[end..][..comment::length(&rest[end..])];
                    end += comment.len();
                    if comment.contains('\n') {
                        line_start = Some(end);
                    }
                }
                _ => break,
            }
        }
        (self.skipped, self.rest) = rest.split_at(end);
        self.indent = line_start.map(|start| end - start);
        self.follows_comma = token.ends_with(',');
        token
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.rest.is_empty()
    }

    pub(super) fn is_on_same_line(&self) -> bool {
        self.indent.is_none() && !self.is_at_end()
    }

    /// Whether no blank parts the last token from what follows it.
    pub(super) fn touches_last(&self) -> bool {
        !self.is_at_end() && !self.skipped.as_bytes().first().is_some_and(u8::is_ascii_whitespace)
    }

    /// All up to the next blank.
    pub(super) fn peek_word(&self) -> &'a str {
        let length = self.rest.bytes().position(|byte| byte.is_ascii_whitespace());
        &self.rest[..length.unwrap_or(self.rest.len())]
    }

    pub(super) fn take(&mut self, symbol: &str) -> bool {
        let is_there = self.rest.starts_with(symbol);
        if is_there {
            self.advance(symbol.len());
        }
        is_there
    }

    /// Takes a keyword, in any case.
    pub(super) fn take_word(&mut self, word: &str) -> bool {
        let mut ahead = *self;
        let is_there = ahead.name().is_some_and(|name| name.eq_ignore_ascii_case(word));
        if is_there {
            *self = ahead;
        }
        is_there
    }

    /// Takes a run of signs, and tells whether it is negative.
    pub(super) fn sign(&mut self) -> Option<bool> {
        let mut is_negative = None;
        while let Some(is_minus) = self.one_sign() {
            is_negative = Some(is_negative.unwrap_or(false) ^ is_minus);
        }
        is_negative
    }

    /// Takes a sign, and tells whether it is a minus.
    pub(super) fn one_sign(&mut self) -> Option<bool> {
        let is_sign = self.rest.starts_with(['+', '-']) && !self.rest.starts_with("->");
        is_sign.then(|| self.advance(1) == "-")
    }

    pub(super) fn relation(&mut self) -> Option<Relation> {
        let (relation, length) = match self.rest.as_bytes() {
            [b'<', b'=', ..] | [b'=', b'<', ..] => (Relation::AtMost, 2),
            [b'>', b'=', ..] | [b'=', b'>', ..] => (Relation::AtLeast, 2),
            [b'=', b'=', ..] => (Relation::Equal, 2),
            [b'<', ..] => (Relation::AtMost, 1),
            [b'>', ..] => (Relation::AtLeast, 1),
            [b'=', ..] => (Relation::Equal, 1),
            _ => return None,
        };
        self.advance(length);
        Some(relation)
    }

    /// Takes what is meant as a number, so that `1.2.3` and `1,5` are refused whole.
    pub(super) fn number(&mut self) -> Option<&'a str> {
        let bytes = self.rest.as_bytes();
        if !matches!(bytes, [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]) {
            return None;
        }
        let mut length = 0;
        loop {
            length += match bytes[length..] {
                [b'0'..=b'9' | b'.' | b',', ..] => 1,
                [b'e' | b'E' | b'/', b'0'..=b'9', ..] => 2,
                [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => 3,
                _ => return Some(self.advance(length)),
            };
        }
    }

    /// Takes a signed number or infinity, if one is next, and tells whether it is negative.
    pub(super) fn side(&mut self) -> Option<(bool, &'a str)> {
        let mut ahead = *self;
        let is_negative = ahead.sign() == Some(true);
        let word = ahead.number().or_else(|| ahead.name().filter(|it| is_infinity(it)))?;
        *self = ahead;
        Some((is_negative, word))
    }

    /// Takes all up to a blank or one of some marks, which may be nothing. Marks within brackets do not count.
    pub(super) fn until(&mut self, marks: &[char]) -> &'a str {
        let mut depth = 0_usize;
        let ends = |character: char| {
            let is_mark = depth == 0 && marks.contains(&character);
            depth = (depth + usize::from("([".contains(character)))
                .saturating_sub(")]".contains(character).into());
            is_mark || ends_word(character)
        };
        match self.rest.find(ends).unwrap_or(self.rest.len()) {
            0 => &self.rest[..0],
            length => self.advance(length),
        }
    }

    pub(super) fn name(&mut self) -> Option<&'a str> {
        if matches!(
            self.rest.as_bytes(),
            [b'0'..=b'9' | b'[' | b',' | b';' | b'/', ..] | [b'.', b'0'..=b'9', ..]
        ) {
            return None;
        }
        let plain = self.rest.bytes().take_while(|&it| it.is_ascii_alphanumeric() || it == b'_');
        let (head, tail) = self.rest.split_at(plain.count());
        // An index such as the one of `x[-1]` may hold signs, and that of `age[<5]` a comparison.
        let mut depth = 0_usize;
        let ends_name = |(at, character): &(usize, char)| match character {
            '[' => {
                depth += 1;
                false
            }
            ']' if depth > 0 => {
                depth -= 1;
                false
            }
            '+' | '-' | '*' | '^' | ':' => depth == 0,
            '<' | '>' | '=' => depth == 0 || !closes_index(&tail[*at..]),
            ']' | '−' | '–' | '—' | '≤' | '≥' | '×' | '·' | '²' | '∞' => true,
            _ => ends_word(*character),
        };
        let length =
            head.len() + tail.char_indices().find(ends_name).map_or(tail.len(), |(at, _)| at);
        (length > 0).then(|| self.advance(length))
    }

    /// Takes a label and its colon. The colon leaves no doubt, so `1st-shift` will do.
    pub(super) fn label(&mut self) -> Option<&'a str> {
        let mut ahead = *self;
        let whole_word = self.indent.and_then(|_| self.peek_word().strip_suffix(':'));
        let length = match whole_word.filter(|word| !word.contains('\\')) {
            // At the start of a line, so will `A->B`.
            Some(word) => word.len(),
            None => {
                let ends_label = |it| ends_word(it) || matches!(it, ':' | '<' | '>' | '=');
                self.rest.find(ends_label).unwrap_or(self.rest.len())
            }
        };
        let label = ahead.advance(length);
        (length > 0 && ahead.take(":")).then(|| {
            *self = ahead;
            label
        })
    }

    /// The fault for a token that is not the `expected` one.
    pub(super) fn unexpected(&self, expected: &str) -> Fault<'a> {
        let Some(word) = self.rest.split_ascii_whitespace().next() else {
            let cause = format!("expected {expected}, but the file ends: it is cut short");
            return Fault::new(self.skipped, cause);
        };
        if let Some(feature) = hint::unsupported_feature(self.rest) {
            return Fault::unsupported(word, feature);
        }
        let mut cause = format!("expected {expected}, found {}", Quoted(word));
        if let Some(advice) = hint::advice(word, self.follows_comma) {
            cause = format!("{cause}; {advice}");
        }
        Fault::new(word, cause)
    }
}

fn ends_word(character: char) -> bool {
    character <= ' ' || character == '\\'
}

/// Whether a `]` comes before the word ends or another index opens.
#[cold]
fn closes_index(rest: &str) -> bool {
    let mut characters = rest.chars().take(LONGEST_NAME);
    characters.find(|&it| ends_word(it) || matches!(it, '[' | ']')) == Some(']')
}
