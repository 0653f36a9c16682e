//! The named vectors of RHS, RANGES or BOUNDS. A file may offer several, and the first counts.

use crate::format::draft::Draft;

#[derive(Default)]
pub(super) struct Vectors<'a> {
    first: Option<&'a str>,
    last_left_out: Option<&'a str>,
}

impl<'a> Vectors<'a> {
    /// Whether a line of this vector is part of the model.
    pub(super) fn counts(&mut self, name: Option<&'a str>, draft: &mut Draft<'a>) -> bool {
        let Some(name) = name else { return true };
        let is_first = *self.first.get_or_insert(name) == name;
        if !is_first && self.last_left_out.replace(name) != Some(name) {
            draft.warn(name, "is left out: only the first vector of a section is read");
        }
        is_first
    }

    pub(super) fn is_first(&self, name: &str) -> bool {
        self.first == Some(name)
    }
}
