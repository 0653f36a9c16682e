//! A model while it is being read, in either format.

use super::constructs::Constructs;
use super::fault::{Fault, Parsed};
use super::literal::{self, ExponentBudget, Side};
use super::name_table::NameTable;
use crate::model::{Bounds, Column, Names, Program, Relation};
use crate::number::Rational;

/// More would bury the first ones, and each costs a pass over the text to find its line.
const WARNING_LIMIT: usize = 20;

#[derive(Default)]
pub(super) struct Draft<'a> {
    pub(super) program: Program,
    pub(super) names: Names,
    pub(super) constructs: Constructs<'a>,
    columns: NameTable<'a, usize>,
    /// For each column, where its upper bound was last given.
    upper_places: Vec<Option<&'a str>>,
    pub(super) warnings: Vec<Fault<'a>>,
    exponents: ExponentBudget,
}

impl<'a> Draft<'a> {
    pub(super) fn find_column(&self, name: &str) -> Option<usize> {
        self.columns.get(name).copied()
    }

    /// The column of this name, which is added if it is new.
    pub(super) fn column(&mut self, name: &'a str) -> usize {
        *self.columns.entry(name).or_insert_with(|| {
            let bounds = Bounds::NON_NEGATIVE;
            self.program.columns.push(Column {
                bounds,
                lower_by_default: true,
                ..Column::default()
            });
            self.names.columns.push(name, None);
            self.upper_places.push(None);
            self.program.columns.len() - 1
        })
    }

    /// Reads a number that goes into the model and must be finite.
    pub(super) fn number(&mut self, word: &'a str) -> Parsed<'a, Rational> {
        let value = literal::finite(word)?;
        self.exponents.spend(word).map_err(|cause| Fault::new(word, cause))?;
        Ok(value)
    }

    /// Reads a bound, a right-hand side or a range.
    pub(super) fn side(&mut self, word: &'a str) -> Parsed<'a, Side> {
        let side = Side::parse(word)?;
        self.exponents.spend(word).map_err(|cause| Fault::new(word, cause))?;
        if matches!(&side, Side::Finite(value) if literal::is_infinite_to_others(value)) {
            let predicate = "is read as finite, but most solvers take 1e20 or more as infinite; \
                             write `inf` or 1e30 for no bound";
            self.warn(word, predicate);
        }
        Ok(side)
    }

    /// Sets one or both bounds of the column whose name stands at `place`.
    pub(super) fn bound(
        &mut self,
        column: usize,
        relation: Relation,
        side: Side,
        place: &'a str,
    ) -> Parsed<'a> {
        if relation != Relation::AtLeast {
            self.upper_places[column] = Some(place);
        }
        let column = &mut self.program.columns[column];
        let old = column.bounds.clone();
        side.bound(relation, &mut column.bounds, place)?;
        let is_replaced = old.upper.is_some() && old.upper != column.bounds.upper
            || !column.lower_by_default && old.lower.is_some() && old.lower != column.bounds.lower;
        column.lower_by_default &= relation == Relation::AtMost;
        if is_replaced {
            self.warn(place, "is given a bound twice, and the later one holds");
        }
        Ok(())
    }

    /// Whether the file gives the column any bound.
    pub(super) fn is_bounded(&self, column: usize) -> bool {
        self.upper_places[column].is_some() || !self.program.columns[column].lower_by_default
    }

    /// The columns with a negative upper bound and no written lower one, on which the formats differ.
    pub(super) fn below_default(&self) -> Vec<(usize, &'a str)> {
        let columns = self.program.columns.iter().zip(&self.upper_places).enumerate();
        columns
            .filter(|(_, (column, _))| column.lower_by_default && column.bounds.is_empty())
            .filter_map(|(index, (_, place))| Some((index, (*place)?)))
            .collect()
    }

    /// Warns about the word at `place`.
    pub(super) fn warn(&mut self, place: &'a str, predicate: &str) {
        match self.warnings.len() {
            ..WARNING_LIMIT => self.warnings.push(Fault::about(place, predicate)),
            WARNING_LIMIT => self.warnings.push(Fault::new(place, "more warnings are left out")),
            _ => {}
        }
    }
}
