//! Adding the statements of a macro call to a model that exists.

use std::fmt::Debug;
use std::mem::take;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::builder::Builder;
use super::keys::SharedKeys;
use super::notes::Notes;
use super::probe::{Probe, ranked};
use super::reader::Reader;
use super::schema::{AnyKeys, Entry, Spelling};
use crate::model::{Location, Model, NameList, Names, Naming};

/// A model whose program is on loan to a builder.
pub struct Extension<'a> {
    model: &'a mut Model,
    /// Where the statements go.
    pub builder: Builder,
    names: PartNames,
    is_finished: bool,
}

/// The keys of a family, in a form that a `Model` can keep.
type ErasedKeys = Arc<dyn AnyKeys + Send + Sync + RefUnwindSafe>;

#[derive(Default)]
struct PartNames {
    part: String,
    first_column: usize,
    first_row: usize,
    entries: &'static [Entry],
    families: Vec<ErasedKeys>,
    notes: Option<Arc<Notes>>,
}

/// Starts a part, whose name may be empty.
pub fn extend(part: String, model: &mut Model) -> Extension<'_> {
    let program = take(&mut model.content_mut().program);
    let (first_column, first_row) = (program.columns.len(), program.rows.len());
    let names = PartNames { part, first_column, first_row, ..PartNames::default() };
    Extension {
        builder: Builder::continuing(program, model.stamp),
        model,
        names,
        is_finished: false,
    }
}

impl Extension<'_> {
    /// Hands everything to the model, and gives what the part's handles are read from.
    pub fn finish(
        &mut self,
        (file, line): (&'static str, u32),
        entries: &'static [Entry],
        families: Vec<ErasedKeys>,
    ) -> Reader<'_, Model> {
        let (content, notes) = (self.model.content_mut(), self.builder.notes.take().map(Arc::from));
        let names = Arc::new(PartNames {
            entries,
            families,
            notes: notes.clone(),
            ..take(&mut self.names)
        });
        (content.program, self.is_finished) = (take(&mut self.builder.program), true);
        content.add_part_names(names.clone());
        if let Some(fault) = self.builder.fault.take().filter(|_| content.fault.is_none()) {
            let lets = names.spell_out(&mut Names::default());
            content.record_fault(fault.describe(
                content,
                &lets,
                &names.in_words(Location { file, line }),
            ));
        }
        if !self.builder.move_into(content) {
            content.record_fault(format_args!(
                "the objective{} has the opposite sense to the model's, to which it is added; \
                 negate it, and swap `minimize` and `maximize`",
                names.in_words(Location { file, line })
            ));
        }
        self.names.notes = notes;
        Reader::new(self.model, self.names.notes.as_ref(), names.first_column, names.first_row)
    }
}

/// Rust code in a part may leave early, by `?` or a panic. The model is then as it was.
impl Drop for Extension<'_> {
    fn drop(&mut self) {
        if !self.is_finished {
            let mut program = take(&mut self.builder.program);
            program.columns.truncate(self.names.first_column);
            program.rows.truncate(self.names.first_row);
            program.terms.truncate(program.finished_terms());
            self.model.content_mut().program = program;
        }
    }
}

impl PartNames {
    fn in_words(&self, location: Location) -> String {
        match &*self.part {
            "" => format!(" of the part at {location}"),
            part => format!(" of part `{part}` at {location}"),
        }
    }

    fn spell_out(&self, names: &mut Names) -> NameList {
        names.columns.pad_to(self.first_column);
        names.rows.pad_to(self.first_row);
        let families = self.families.iter().map(|keys| &**keys as &dyn AnyKeys).collect();
        let (entries, notes) = (self.entries, self.notes.as_deref());
        Spelling { entries, families, notes, part: &self.part }.append_to(names)
    }
}

impl Naming for PartNames {
    fn append_to(&self, names: &mut Names) {
        self.spell_out(names);
    }
}

/// A key that borrows nothing, so that a model can keep it and format it later.
pub trait OwnedKey: Debug + Send + Sync + RefUnwindSafe + 'static {}

macro_rules! owned_keys {
    ($($key:ty),*) => { $(impl OwnedKey for $key {})* };
}

owned_keys!(i8, i16, i32, i64, isize, u8, u16, u32, u64, usize, char, bool, String);

impl<A: OwnedKey, B: OwnedKey> OwnedKey for (A, B) {}
impl<A: OwnedKey, B: OwnedKey, C: OwnedKey> OwnedKey for (A, B, C) {}

ranked! { "The keys as they are if a model can keep them, and otherwise as text." keep:
    0 [K: OwnedKey, S] SharedKeys<K, S>,
        (keys: &SharedKeys<K, S>) -> ErasedKeys = keys.table.clone();
    1 [K: Debug, S] SharedKeys<K, S>, (keys: &SharedKeys<K, S>) -> ErasedKeys = spelt(&*keys.table);
}

fn spelt(keys: &dyn AnyKeys) -> ErasedKeys {
    let mut texts = NameList::default();
    keys.each_key(&mut |key| texts.push(format_args!("{key:?}"), None));
    Arc::new(texts)
}

impl AnyKeys for NameList {
    fn each_key(&self, visit: &mut dyn FnMut(&dyn Debug)) {
        for index in 0..self.len() {
            visit(&format_args!("{}", self.get(index).unwrap_or_default()));
        }
    }
}
