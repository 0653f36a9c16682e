//! Whether a compound word, such as `x-1`, is algebra or the name of one variable.
//!
//! The format says algebra, and people type it so. But Gurobi and SCIP write any name as it is, and
//! put blanks around every operator. So the rest of the file has to tell which is meant.

use super::cursor::Cursor;
use super::section::Section;
use super::words::{Kind, Word, Words, names_within};
use crate::format::name_table::{NameSet, NameTable};

/// How a compound word is used throughout a file.
#[derive(Default)]
struct Uses<'a> {
    /// Where it first stands.
    word: &'a str,
    /// How often it stands where one variable could, in the objective or a constraint.
    terms: usize,
    /// Whether one of those sums has blanks between its terms.
    is_in_spaced_sum: bool,
    /// Whether it stands in `Bounds`, `Generals` or `Binaries`.
    is_listed: bool,
    /// Whether it stands in `Bounds` with a comparison in it and none after it, as `x<=4` does.
    could_be_bound: bool,
}

/// The compound words of a file, and what speaks for each being a name.
#[derive(Default)]
pub(super) struct Survey<'a> {
    /// In the order of the file.
    compounds: Vec<Uses<'a>>,
    positions: NameTable<'a, usize>,
    /// The names that are variables however the compounds are read.
    variables: NameSet<'a>,
    has_spaced_sum: bool,
    /// Whether some compound can only be algebra, as `x+y<=4` is for want of another comparison.
    is_typed_by_hand: bool,
}

/// How to read a file's compound words.
#[derive(Default)]
pub(super) struct Decision<'a> {
    /// Those that are names.
    pub(super) names: Vec<&'a str>,
    /// Those that may have been meant the other way.
    pub(super) doubts: Vec<&'a str>,
}

impl<'a> Survey<'a> {
    pub(super) fn of(start: Cursor<'a>, has_tool_header: bool) -> Self {
        let mut survey = Self::default();
        let mut words = Words::new(start, has_tool_header).peekable();
        let (mut section, mut previous) = (Section::End, Kind::Label);
        // In a file that a person typed, nothing is left to decide.
        while (has_tool_header || !survey.is_typed_by_hand)
            && let Some(word) = words.next()
        {
            let next = words.peek().map_or(Kind::Keyword(Section::End), |next| next.kind);
            match (word.kind, section) {
                (Kind::Keyword(Section::End), _) => break,
                (Kind::Keyword(begun), _) => section = begun,
                (_, Section::Objective(_) | Section::Constraints) => {
                    survey.note_in_sum(previous, word, next, section);
                }
                (Kind::Compound, _) if section == Section::Bounds || section.is_list() => {
                    let uses = survey.uses_of(word.text);
                    uses.is_listed = true;
                    uses.could_be_bound |= section == Section::Bounds
                        && word.text.contains(['<', '>', '='])
                        && (next != Kind::Relation || begins_as_term(word.text));
                }
                _ => {}
            }
            // A right-hand side is no coefficient of what follows it.
            let is_side = previous == Kind::Relation
                && matches!(word.kind, Kind::Sign | Kind::Number | Kind::SignedNumber);
            if !is_side {
                previous = word.kind;
            }
        }
        survey.is_typed_by_hand |= survey.compounds.iter().any(Uses::is_bound);
        survey
    }

    fn note_in_sum(&mut self, previous: Kind, word: Word<'a>, next: Kind, section: Section) {
        let follows_number = matches!(previous, Kind::Number | Kind::SignedNumber);
        let precedes_term = matches!(next, Kind::Sign | Kind::SignedNumber);
        let is_spaced = follows_number || previous == Kind::Sign || precedes_term;
        let ends_sum = match section {
            Section::Constraints => next == Kind::Relation,
            _ => matches!(next, Kind::Keyword(_)),
        };
        let could_be_variable = !matches!(previous, Kind::Name | Kind::Compound)
            && (precedes_term || ends_sum)
            && word.text.contains(char::is_alphanumeric)
            // Only SCIP leaves a colon in a name, and it always writes a coefficient.
            && (follows_number || !word.text.contains(':'));
        match word.kind {
            Kind::Name => {
                self.variables.insert(word.text);
                self.has_spaced_sum |= is_spaced;
            }
            Kind::Compound if could_be_variable => {
                self.has_spaced_sum |= is_spaced;
                let uses = self.uses_of(word.text);
                uses.terms += 1;
                uses.is_in_spaced_sum |= is_spaced;
            }
            Kind::Compound => {
                self.is_typed_by_hand = true;
                self.variables.extend(names_within(word.text));
            }
            _ => {}
        }
    }

    fn uses_of(&mut self, word: &'a str) -> &mut Uses<'a> {
        let position = *self.positions.entry(word).or_insert(self.compounds.len());
        if position == self.compounds.len() {
            self.compounds.push(Uses { word, ..Uses::default() });
        }
        &mut self.compounds[position]
    }

    /// Whether the word makes sense as algebra: it holds variables, and only known ones.
    fn joins_variables(&self, word: &str) -> bool {
        let names = names_within(word);
        !names.is_empty() && names.iter().all(|name| self.variables.contains(name))
    }

    /// For a file that a tool wrote, though someone may have added algebra to it.
    pub(super) fn decide_for_tool(&self) -> Decision<'a> {
        let mut decision = Decision::default();
        for uses in &self.compounds {
            if uses.is_bound() {
                continue;
            }
            let joins_variables = self.joins_variables(uses.word);
            if uses.is_listed || !joins_variables || uses.recurs_as_term() {
                decision.names.push(uses.word);
            }
            if !uses.is_listed && (joins_variables || begins_as_term(uses.word)) {
                decision.doubts.push(uses.word);
            }
        }
        decision
    }

    /// A compound that is used and listed as a variable, in a file that a tool may have written.
    /// A list takes no algebra, so only a name can be meant.
    pub(super) fn listed_name(&self) -> Option<&'a str> {
        let listed = self.compounds.iter().find(|uses| uses.is_listed && uses.terms > 0)?;
        (!self.is_typed_by_hand).then_some(listed.word)
    }

    /// The compounds that look like names, in a file with no sign of who wrote it.
    pub(super) fn likely_names(mut self) -> Vec<&'a str> {
        let mut likely = Vec::new();
        if self.is_typed_by_hand || !self.has_spaced_sum {
            return likely;
        }
        // People write `2x` and `-x` far more often than they give such names.
        for uses in self.compounds.iter().filter(|uses| begins_as_term(uses.word)) {
            self.variables.extend(names_within(uses.word));
        }
        for uses in self.compounds.iter().filter(|uses| !begins_as_term(uses.word)) {
            if !self.joins_variables(uses.word) || uses.recurs_as_term() {
                likely.push(uses.word);
            }
        }
        likely
    }
}

impl Uses<'_> {
    fn is_bound(&self) -> bool {
        self.could_be_bound && self.terms == 0
    }

    /// Whoever puts blanks between terms does not leave them out of the same few again and again.
    fn recurs_as_term(&self) -> bool {
        self.terms > 1 && self.is_in_spaced_sum && !begins_as_term(self.word)
    }
}

/// Whether the word begins with a sign or a coefficient, as `-x` and `2x` do.
fn begins_as_term(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_digit() || matches!(first, '+' | '-' | '.'))
}
