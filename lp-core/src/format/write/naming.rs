//! Names that every reader takes for names: legal, unique, and still recognisable.

use std::collections::HashSet;

use super::change::Change;
use super::kind::Format;
use super::reserved;
use crate::format::lp::{PORTABLE_MARKS, find_algebra};
use crate::format::name_table::NameHash;
use crate::model::NameList;

/// The names of a file's rows, or of its columns.
pub(super) struct Namer {
    format: Format,
    taken: HashSet<String, NameHash>,
    /// Never reused, so that a thousand equal names need no thousand tries each.
    last_suffix: usize,
}

impl Namer {
    pub(super) fn new(format: Format) -> Self {
        Self { format, taken: HashSet::default(), last_suffix: 1 }
    }

    /// A name for each of `count` items. Those without one get `stem` and their number.
    pub(super) fn name_all(&mut self, names: &NameList, count: usize, stem: char) -> Vec<String> {
        // A name that is fine as it is must not lose its place to one that was mended.
        let mut written = vec![String::new(); count];
        for (index, own) in written.iter_mut().enumerate() {
            if let Some(name) = names.get(index)
                && self.is_legal(name)
                && self.taken.insert(name.to_owned())
            {
                own.push_str(name);
            }
        }
        for (index, own) in written.iter_mut().enumerate() {
            if own.is_empty() {
                *own = match names.get(index) {
                    Some(name) => self.fresh(name),
                    None => self.fresh(&format!("{stem}{}", index + 1)),
                };
            }
        }
        written
    }

    /// Renames the variables that our own LP reader would warn about, such as `abs(x)` beside `x`.
    pub(super) fn avoid_algebra(&mut self, names: &mut [String]) {
        loop {
            let words: Vec<&str> = names.iter().map(String::as_str).collect();
            let found = find_algebra(&words, &|name| self.taken.contains(name));
            if found.is_empty() {
                return;
            }
            for index in found {
                names[index] = self.fresh(&format!("_{}", names[index]));
            }
        }
    }

    /// An unused legal name that resembles `wish`.
    pub(super) fn fresh(&mut self, wish: &str) -> String {
        let mut stem = plain(wish);
        stem.truncate(self.longest());
        if !self.is_legal(&stem) {
            stem.insert(0, '_');
            stem.truncate(self.longest());
        }
        let mut name = stem.clone();
        while !self.taken.insert(name.clone()) {
            self.last_suffix += 1;
            let suffix = format!("_{}", self.last_suffix);
            name = format!("{stem:.*}{suffix}", self.longest().saturating_sub(suffix.len()));
        }
        name
    }

    fn longest(&self) -> usize {
        // CBC reads no longer ones.
        if self.format == Format::FixedMps { 8 } else { 100 }
    }

    fn is_legal(&self, name: &str) -> bool {
        (1..=self.longest()).contains(&name.len())
            && match self.format {
                Format::Lp => {
                    name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
                        && name.chars().all(is_portable)
                        && !reserved::in_lp(name)
                }
                Format::Mps | Format::FixedMps => {
                    name.bytes().all(|byte| byte.is_ascii_graphic())
                        && !name.starts_with(['$', '*', '\'', '"', '+', '-'])
                        && !reserved::in_mps(name)
                }
            }
    }
}

/// Each name of the model that the file spells differently.
pub(super) fn renamed(names: &NameList, written: &mut dyn Iterator<Item = &String>) -> Vec<Change> {
    let mut changes = Vec::new();
    for (index, to) in written.enumerate() {
        if let Some(from) = names.get(index).filter(|from| from != to) {
            changes.push(Change::Renamed { from: from.to_owned(), to: to.clone() });
        }
    }
    changes
}

fn is_portable(character: char) -> bool {
    character.is_ascii_alphanumeric() || PORTABLE_MARKS.contains(character)
}

/// `ship[("New York", 2)]` becomes `ship(New_York,2)`.
fn plain(name: &str) -> String {
    /// The letters from `À` to `ÿ` without their accents.
    const UNACCENTED: &[u8; 64] =
        b"AAAAAAACEEEEIIIIDNOOOOOxOUUUUYTsaaaaaaaceeeeiiiidnooooo_ouuuuyty";
    let mut plain = String::new();
    for character in name.replace("[(", "(").replace(")]", ")").replace(", ", ",").chars() {
        match character {
            '[' => plain.push('('),
            ']' => plain.push(')'),
            '"' | '\'' => {}
            'À'..='ÿ' => plain.push(UNACCENTED[character as usize - 'À' as usize].into()),
            _ if is_portable(character) => plain.push(character),
            _ if character.is_ascii() || character.is_whitespace() => plain.push('_'),
            _ => plain += &format!("u{:04x}", u32::from(character)),
        }
    }
    plain
}
