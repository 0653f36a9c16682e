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
    SemiContinuous,
    SemiIntegers,
    OrderedSets,
    GeneralConstraints,
    /// Gurobi's piecewise objective.
    PiecewiseCosts,
    /// CPLEX's piecewise constraints.
    PiecewiseConstraints,
    End,
}

/// A keyword of two words comes before one that is its first word.
const KEYWORDS: [(&str, &str, Section); 35] = [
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
    ("general", "constraints", Section::GeneralConstraints),
    ("general", "constraint", Section::GeneralConstraints),
    ("general", "constrs", Section::GeneralConstraints),
    ("gencons", "", Section::GeneralConstraints),
    ("g.c.", "", Section::GeneralConstraints),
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
    ("semis", "", Section::SemiContinuous),
    ("semi", "", Section::SemiContinuous),
    ("sos", "", Section::OrderedSets),
    ("sos1", "", Section::OrderedSets),
    ("sos2", "", Section::OrderedSets),
    ("pwlobj", "", Section::PiecewiseCosts),
    ("pwl", "", Section::PiecewiseConstraints),
    ("end", "", Section::End),
];

impl Section {
    /// Whether it is a list of variables.
    pub(super) fn is_list(self) -> bool {
        matches!(self, Self::Integers | Self::Binaries | Self::SemiContinuous | Self::SemiIntegers)
    }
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
        if section == Self::SemiContinuous && (ahead.take("-") || ahead.is_on_same_line()) {
            if ahead.take_word("continuous") {
                *cursor = ahead;
            } else if ahead.take_word("integer") || ahead.take_word("integers") {
                *cursor = ahead;
                return Some(Self::SemiIntegers);
            }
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
    let words = KEYWORDS.iter().flat_map(|&(first, second, section)| {
        [first, if section == Section::GeneralConstraints { first } else { second }]
    });
    sense_named(word).is_some() || words.chain(["free"]).any(|it| word.eq_ignore_ascii_case(it))
}
