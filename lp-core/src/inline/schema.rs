//! What the parts of a model are called. Nothing is formatted until a name is wanted.

use std::fmt::Debug;
use std::sync::Arc;

use super::builder::Lets;
use super::keys::SharedKeys;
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

impl<K: Debug, S> AnyKeys for SharedKeys<K, S> {
    fn each_key(&self, visit: &mut dyn FnMut(&dyn Debug)) {
        self.list.keys.iter().for_each(|key| visit(key));
    }
}

impl KeyTree for () {
    fn list<'a>(&'a self, _: &mut Vec<&'a dyn AnyKeys>) {}
}

impl<K: Debug, S> KeyTree for SharedKeys<K, S> {
    fn list<'a>(&'a self, families: &mut Vec<&'a dyn AnyKeys>) {
        families.push(self);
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
    pub(super) lets: Option<Arc<Lets>>,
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
        spell_out(self.entries, &families)
    }
}

fn spell_out(entries: &[Entry], families: &[&dyn AnyKeys]) -> (Names, NameList) {
    let (mut names, mut lets) = (Names::default(), NameList::default());
    let mut families = families.iter();
    for &Entry(name, role, file, line) in entries {
        let location = Some(Location { file, line });
        let list = match role {
            Role::Variable | Role::Variables => &mut names.columns,
            Role::Let | Role::Lets => &mut lets,
            Role::Constraint | Role::Constraints => &mut names.rows,
        };
        if matches!(role, Role::Variable | Role::Let | Role::Constraint) {
            list.push(name, location);
        } else if let Some(family) = families.next() {
            family.each_key(&mut |key| list.push(format_args!("{name}[{key:?}]"), location));
        }
    }
    (names, lets)
}
