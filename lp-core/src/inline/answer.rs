//! The part of an `lp!` solution that is the same for every model.

use std::fmt::{self, Display};

use super::reader::Reader;
use super::schema::{KeyTree, Schema};
use crate::number::Rational;
use crate::results::{Shown, Solution};

/// The hidden field of a generated solution.
#[derive(Clone)]
pub struct Answer<Tree> {
    pub(super) solution: Solution,
    pub(super) schema: Schema<Tree>,
}

impl<Tree: KeyTree> Answer<Tree> {
    /// What the other fields are filled from.
    #[inline]
    pub fn reader(&self) -> (Reader<'_, Solution>, &Tree) {
        (Reader::new(&self.solution, self.schema.notes.as_ref(), 0, 0), &self.schema.keys)
    }

    /// The solution, for uses that print no name.
    #[inline]
    pub fn unnamed(&self) -> &Solution {
        &self.solution
    }

    /// The solution, with its names filled in.
    pub fn named(&self) -> &Solution {
        self.schema.fill_names(self.solution.content());
        &self.solution
    }

    /// Prints the report, with the `let`s after the variables.
    ///
    /// # Errors
    ///
    /// If the formatter fails.
    pub fn write_report(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, Shown::All)
    }

    /// The report of what is not zero.
    pub fn non_zeros(&self) -> NonZeros<'_, Tree> {
        NonZeros(self)
    }

    /// Each `let` and named objective, with its value.
    pub(super) fn expressions(&self) -> Vec<(String, Rational)> {
        let mut named = Vec::new();
        if let Some(notes) = &self.schema.notes {
            let names = self.schema.names().1;
            for index in 0..notes.let_count() {
                let name = names.get(index).unwrap_or_default().to_owned();
                named.push((name, notes.let_value(index, &self.solution)));
            }
        }
        named
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, shown: Shown) -> fmt::Result {
        self.named().write_report(f, &self.expressions(), shown)
    }
}

/// Prints the report of what is not zero.
pub struct NonZeros<'a, Tree>(&'a Answer<Tree>);

impl<Tree: KeyTree> Display for NonZeros<'_, Tree> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.write(f, Shown::NonZeros)
    }
}
