//! What the parts of a model are called. Nothing is formatted until a name is wanted.

use std::fmt::Debug;
use std::sync::Arc;

use super::keys::{KeyTable, SharedKeys};
use super::notes::Notes;
use crate::model::{Content, Location, NameList, Names};

/// What a name of a model stands for.
#[derive(Clone, Copy)]
pub enum Role {
    /// A single variable.
    Variable,
    /// A family of variables.
    Variables,
    /// A single `let`.
    Let,
    /// A family of `let`s.
    Lets,
    /// A single constraint.
    Constraint,
    /// A family of constraints.
    Constraints,
    /// A `for`, an `if` or a `match` over constraints.
    Block,
}

/// A name, which is empty for an unlabelled constraint, with its role, file and line.
pub struct Entry(pub &'static str, pub Role, pub &'static str, pub u32);

/// The keys of one family, whatever their type.
pub trait AnyKeys {
    /// Shows each key to `visit`.
    fn each_key(&self, visit: &mut dyn FnMut(&dyn Debug));
}

/// The keys of all families of a model, as nested pairs.
pub trait KeyTree: Clone {
    /// Lists the families from left to right.
    fn list<'a>(&'a self, families: &mut Vec<&'a dyn AnyKeys>);
}

impl<K: Debug> AnyKeys for KeyTable<K> {
    fn each_key(&self, visit: &mut dyn FnMut(&dyn Debug)) {
        for key in &self.keys {
            visit(key);
        }
    }
}

impl KeyTree for () {
    fn list<'a>(&'a self, _: &mut Vec<&'a dyn AnyKeys>) {}
}

impl<K: Debug, S> KeyTree for SharedKeys<K, S> {
    fn list<'a>(&'a self, families: &mut Vec<&'a dyn AnyKeys>) {
        families.push(&*self.table);
    }
}

impl<L: KeyTree, R: KeyTree> KeyTree for (L, R) {
    fn list<'a>(&'a self, families: &mut Vec<&'a dyn AnyKeys>) {
        self.0.list(families);
        self.1.list(families);
    }
}

/// What a problem knows beyond its `Model`.
#[derive(Clone)]
pub(super) struct Schema<Tree> {
    pub(super) entries: &'static [Entry],
    pub(super) keys: Tree,
    pub(super) notes: Option<Arc<Notes>>,
}

impl<Tree: KeyTree> Schema<Tree> {
    /// Gives a model made from this schema its names, if it has none yet.
    pub(super) fn fill_names(&self, content: &Content) {
        content.names.get_or_init(|| self.names().0);
    }

    /// The names of the columns and rows, and those of the `let`s.
    pub(super) fn names(&self) -> (Names, NameList) {
        let mut families = Vec::new();
        self.keys.list(&mut families);
        let (mut names, notes) = (Names::default(), self.notes.as_deref());
        let lets =
            Spelling { entries: self.entries, families, notes, part: "" }.append_to(&mut names);
        (names, lets)
    }
}

/// All that the names of one macro call are made from.
pub(super) struct Spelling<'a> {
    pub(super) entries: &'a [Entry],
    pub(super) families: Vec<&'a dyn AnyKeys>,
    pub(super) notes: Option<&'a Notes>,
    /// The name of the part, or nothing.
    pub(super) part: &'a str,
}

impl Spelling<'_> {
    /// Adds the names of the columns and rows, and returns those of the `let`s.
    pub(super) fn append_to(&self, names: &mut Names) -> NameList {
        let (part, mut lets) = (self.part, NameList::default());
        let (dot, space) = if part.is_empty() { ("", "") } else { (".", " ") };
        let mut families = self.families.iter();
        let mut blocks = self.notes.map_or(&[][..], |notes| &notes.blocks).iter();
        let labels = self.notes.map_or(&[][..], |notes| &notes.labels);
        let mut labelled = vec![0; labels.len()];
        for &Entry(name, role, file, line) in self.entries {
            let location = Some(Location { file, line });
            let list = match role {
                Role::Variable | Role::Variables => &mut names.columns,
                Role::Let | Role::Lets => &mut lets,
                Role::Constraint | Role::Constraints | Role::Block => &mut names.rows,
            };
            match role {
                Role::Constraint if name.is_empty() && !part.is_empty() => {
                    list.push(format_args!("{part} #{}", list.len() + 1), location);
                }
                Role::Variable | Role::Let | Role::Constraint => {
                    list.push(format_args!("{part}{dot}{name}"), location);
                }
                Role::Variables | Role::Lets | Role::Constraints => {
                    let Some(family) = families.next() else { continue };
                    family.each_key(&mut |key| {
                        list.push(format_args!("{part}{dot}{name}[{key:?}]"), location);
                    });
                }
                Role::Block => {
                    for &line in blocks.next().into_iter().flatten() {
                        let (position, location) = (list.len() + 1, Some(Location { file, line }));
                        let is_next =
                            |&at: &usize| labels[at].1.get(labelled[at]) == Some(&list.len());
                        let Some(at) = (0..labels.len()).find(is_next) else {
                            list.push(
                                format_args!("{part}{space}#{position} (line {line})"),
                                location,
                            );
                            continue;
                        };
                        let (name, key) = (labels[at].0, labelled[at]);
                        list.push(format_args!("{part}{dot}{name}[{key}]"), location);
                        labelled[at] += 1;
                    }
                }
            }
        }
        lets
    }
}
