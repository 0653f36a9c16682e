//! The keywords that begin the sections of an LP file.

use super::cursor::Cursor;
use crate::format::sense::sense_named;
use crate::model::Sense;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Section {
    Objective(Sense),
    Constraints,
    Bounds,
    Integers,
    Binaries,
    /// Harmless while empty.
    Unsupported(&'static str),
    End,
}

const SEMI_CONTINUOUS: Section = Section::Unsupported("semi-continuous variables");
const GENERAL_CONSTRAINTS: Section = Section::Unsupported("general constraints");

/// A keyword of two words comes before one that is its first word.
const KEYWORDS: [(&str, &str, Section); 32] = [
    ("subject", "to", Section::Constraints),
    ("such", "that", Section::Constraints),
    ("st", "", Section::Constraints),
    ("st.", "", Section::Constraints),
    ("s.t.", "", Section::Constraints),
    ("s.t", "", Section::Constraints),
    ("lazy", "constraints", Section::Constraints),
    ("user", "cuts", Section::Constraints),
    ("bounds", "", Section::Bounds),
    ("bound", "", Section::Bounds),
    ("general", "constraints", GENERAL_CONSTRAINTS),
    ("gencons", "", GENERAL_CONSTRAINTS),
    ("generals", "", Section::Integers),
    ("general", "", Section::Integers),
    ("gens", "", Section::Integers),
    ("gen", "", Section::Integers),
    ("integers", "", Section::Integers),
    ("integer", "", Section::Integers),
    ("ints", "", Section::Integers),
    ("int", "", Section::Integers),
    ("binaries", "", Section::Binaries),
    ("binary", "", Section::Binaries),
    ("bins", "", Section::Binaries),
    ("bin", "", Section::Binaries),
    ("semis", "", SEMI_CONTINUOUS),
    ("semi", "", SEMI_CONTINUOUS),
    ("sos", "", Section::Unsupported("special ordered sets (SOS)")),
    ("sos1", "", Section::Unsupported("special ordered sets (SOS)")),
    ("sos2", "", Section::Unsupported("special ordered sets (SOS)")),
    ("pwlobj", "", Section::Unsupported("piecewise-linear objectives")),
    ("pwl", "", Section::Unsupported("piecewise-linear constraints")),
    ("end", "", Section::End),
];

impl Section {
    /// Takes the words of a keyword. The cursor is of no use after `None`.
    pub(super) fn take(cursor: &mut Cursor<'_>) -> Option<Self> {
        let word = cursor.name()?;
        if let Some(sense) = sense_named(word) {
            return Some(Self::Objective(sense));
        }
        let &(.., section) = KEYWORDS.iter().find(|(first, second, _)| {
            word.eq_ignore_ascii_case(first)
                && (second.is_empty() || cursor.is_on_same_line() && cursor.take_word(second))
        })?;
        let mut ahead = *cursor;
        if section == SEMI_CONTINUOUS
            && ahead.take("-")
            && (ahead.take_word("continuous") || ahead.take_word("integer"))
        {
            *cursor = ahead;
        }
        if word.eq_ignore_ascii_case("lazy") {
            skip_level(cursor);
        }
        Some(section)
    }
}

/// Gurobi writes how lazy the constraints are after the keyword, as in `Lazy Constraints 2`.
fn skip_level(cursor: &mut Cursor<'_>) {
    let mut ahead = *cursor;
    ahead.sign();
    if cursor.is_on_same_line()
        && ahead.number().is_some()
        && (!ahead.is_on_same_line() || ahead.rest.starts_with(':') || { ahead }.label().is_some())
    {
        *cursor = ahead;
    }
}

/// Whether this is a keyword that only CPLEX knows, and that other tools write as a name.
pub(super) fn is_rare_keyword(word: &str) -> bool {
    ["bins", "ints", "gens"].iter().any(|it| word.eq_ignore_ascii_case(it))
}

/// Whether this word is a keyword, or part of one.
pub(in crate::format) fn is_keyword(word: &str) -> bool {
    let words = KEYWORDS.iter().flat_map(|&(first, second, _)| [first, second]);
    sense_named(word).is_some() || words.chain(["free"]).any(|it| word.eq_ignore_ascii_case(it))
}
