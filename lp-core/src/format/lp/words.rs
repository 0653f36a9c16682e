//! An LP file as words between blanks, which is how Gurobi and SCIP write it.

use super::cursor::Cursor;
use super::section::Section;
use crate::format::constructs::ATTRIBUTES;

/// What a word is when read on its own.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Keyword(Section),
    Label,
    Sign,
    Relation,
    Number,
    /// A number with its sign, as SCIP writes a coefficient.
    SignedNumber,
    Name,
    /// Several tokens without a blank between them, as in `x-1` or `2x`.
    Compound,
}

#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub(super) text: &'a str,
    pub(super) kind: Kind,
}

pub(super) struct Words<'a> {
    cursor: Cursor<'a>,
    /// How far the first keyword is indented. A word further in is no keyword.
    margin: Option<usize>,
    /// Whether a `\` within a word is part of it, rather than the start of a comment.
    keeps_backslashes: bool,
}

impl<'a> Words<'a> {
    pub(super) fn new(cursor: Cursor<'a>, keeps_backslashes: bool) -> Self {
        Self { cursor, margin: cursor.indent, keeps_backslashes }
    }

    fn keyword(&mut self) -> Option<Section> {
        let (indent, mut after) = (self.cursor.indent?, self.cursor);
        let section = Section::take(&mut after).filter(|_| Some(indent) <= self.margin)?;
        after.take(":");
        (!after.touches_last()).then(|| {
            self.cursor = after;
            section
        })
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = Word<'a>;

    fn next(&mut self) -> Option<Word<'a>> {
        if let Some(section) = self.keyword() {
            return Some(Word { text: "", kind: Kind::Keyword(section) });
        }
        let mut text = self.cursor.peek_word();
        if !self.keeps_backslashes {
            text = text.split('\\').next().unwrap_or(text);
        }
        let begins_line = self.cursor.indent.is_some();
        (!text.is_empty() && self.cursor.take(text))
            .then(|| Word { text, kind: kind_of(text, begins_line) })
    }
}

fn kind_of(word: &str, begins_line: bool) -> Kind {
    let is_all = |take: fn(&mut Cursor<'_>) -> bool| {
        let mut cursor = Cursor::new(word);
        take(&mut cursor) && cursor.is_at_end() && cursor.skipped.is_empty()
    };
    // What stands before the sum of an indicator or of one of several objectives is like its label.
    let is_attribute = word
        .split_once('=')
        .is_some_and(|(name, _)| ATTRIBUTES.iter().any(|known| name.eq_ignore_ascii_case(known)));
    let opens_sum = is_attribute
        || ["->", "<-", "<->", "multi-objectives"]
            .iter()
            .any(|mark| word.eq_ignore_ascii_case(mark));
    if word == ":" || begins_line && word.ends_with(':') || opens_sum {
        Kind::Label
    } else if is_all(|cursor| cursor.name().is_some()) {
        Kind::Name
    } else if is_all(|cursor| cursor.sign().is_some()) {
        Kind::Sign
    } else if is_all(|cursor| cursor.number().is_some()) {
        Kind::Number
    } else if is_all(|cursor| cursor.side().is_some()) {
        Kind::SignedNumber
    } else if is_all(|cursor| cursor.relation().is_some()) {
        Kind::Relation
    } else {
        Kind::Compound
    }
}

/// The names in a compound word that is read as algebra.
pub(super) fn names_within(word: &str) -> Vec<&str> {
    let (mut cursor, mut names) = (Cursor::new(word), Vec::new());
    while let Some(first) = cursor.rest.chars().next() {
        if let Some(name) = cursor.name() {
            names.push(name);
        } else if cursor.number().is_none() {
            cursor.take(first.encode_utf8(&mut [0; 4]));
        }
    }
    names
}
