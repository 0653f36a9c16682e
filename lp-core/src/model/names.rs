//! What the variables and constraints of a model are called, and where they were written.

use std::borrow::Cow;
use std::fmt::{self, Display, Write};
use std::mem::take;
use std::sync::Arc;

use super::Content;

#[derive(Clone, Default)]
pub(crate) struct Names {
    pub(crate) columns: NameList,
    pub(crate) rows: NameList,
}

/// The names of a part of a model, which are not formatted until they are wanted.
pub(crate) trait Naming: Send + Sync + std::panic::RefUnwindSafe {
    fn append_to(&self, names: &mut Names);
}

/// Names in one buffer. An empty name stands for none.
#[derive(Clone, Default)]
pub(crate) struct NameList {
    text: String,
    ends: Vec<usize>,
    /// Each entry holds from its index up to the next entry's.
    locations: Vec<(usize, Option<Location>)>,
}

/// A place in the user's source.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Location {
    pub(crate) file: &'static str,
    pub(crate) line: u32,
}

impl Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

impl NameList {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn push(&mut self, name: impl Display, location: Option<Location>) {
        if self.locations.last().and_then(|last| last.1) != location {
            self.locations.push((self.ends.len(), location));
        }
        // A `Display` that fails has still given the best name there is.
        let _ = write!(self.text, "{name}");
        self.ends.push(self.text.len());
    }

    /// Adds entries without a name, up to this many in all.
    pub(crate) fn pad_to(&mut self, count: usize) {
        while self.len() < count {
            self.push("", None);
        }
    }

    pub(crate) fn get(&self, index: usize) -> Option<&str> {
        let end = *self.ends.get(index)?;
        let start = if index == 0 { 0 } else { self.ends[index - 1] };
        (start < end).then(|| &self.text[start..end])
    }

    /// The name, unless it only gives a position, as `#3 (line 12)` and `part #3` do.
    pub(crate) fn label(&self, index: usize) -> Option<&str> {
        let is_position =
            |name: &str| name.starts_with('#') || name.contains(" #") && !name.ends_with(']');
        self.get(index).filter(|name| !is_position(name))
    }

    pub(crate) fn location(&self, index: usize) -> Option<Location> {
        let following = self.locations.partition_point(|(first, _)| *first <= index);
        self.locations[..following].last()?.1
    }

    /// Whether both have the same names in the same order.
    pub(crate) fn is_spelt_as(&self, other: &Self) -> bool {
        self.text == other.text && self.ends == other.ends
    }

    pub(crate) fn position(&self, name: &str) -> Option<usize> {
        (0..self.len()).find(|&index| self.get(index) == Some(name))
    }
}

impl Content {
    pub(crate) fn names(&self) -> &Names {
        static NONE: Names = Names { columns: NameList::EMPTY, rows: NameList::EMPTY };
        let own = self.names.get().unwrap_or(&NONE);
        if self.part_names.is_empty() {
            return own;
        }
        self.all_names.get_or_init(|| {
            let mut names = own.clone();
            for part in &self.part_names {
                part.append_to(&mut names);
            }
            Box::new(names)
        })
    }

    /// The names, with one entry for every column and row so far.
    pub(crate) fn names_mut(&mut self) -> &mut Names {
        self.names.get_or_init(Names::default);
        self.all_names.take();
        let names = self.names.get_mut().expect("the names were just set");
        for part in take(&mut self.part_names) {
            part.append_to(names);
        }
        names.columns.pad_to(self.program.columns.len());
        names.rows.pad_to(self.program.rows.len());
        names
    }

    pub(crate) fn add_part_names(&mut self, part: Arc<dyn Naming>) {
        self.all_names.take();
        self.part_names.push(part);
    }

    /// The name of a column or a row, in their common numbering.
    pub(crate) fn name(&self, variable: usize) -> Cow<'_, str> {
        variable
            .checked_sub(self.program.columns.len())
            .map_or_else(|| self.column_name(variable), |row| self.row_name(row))
    }

    /// A column's name, or `x#1` for the first if it has none.
    pub(crate) fn column_name(&self, column: usize) -> Cow<'_, str> {
        self.names()
            .columns
            .get(column)
            .map_or_else(|| format!("x#{}", column + 1).into(), Cow::from)
    }

    /// A constraint as a message introduces it, with its place in the source if that is known.
    pub(crate) fn row_in_words(&self, row: usize) -> String {
        match self.names().rows.location(row) {
            Some(location) => format!("constraint `{}` ({location})", self.row_name(row)),
            None => format!("constraint `{}`", self.row_name(row)),
        }
    }

    /// A row's label, or `#1` for the first if it has none.
    pub(crate) fn row_name(&self, row: usize) -> Cow<'_, str> {
        self.names().rows.get(row).map_or_else(|| format!("#{}", row + 1).into(), Cow::from)
    }
}

impl NameList {
    const EMPTY: Self = Self { text: String::new(), ends: Vec::new(), locations: Vec::new() };
}
