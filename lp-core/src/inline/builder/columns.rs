//! Declaring variables, singly and in families.

use std::iter::once_with;

use super::state::Builder;
use crate::__private::fault::{Cause, Place};
use crate::__private::keys::{KeyList, SharedKeys, Slot};
use crate::__private::lookup::Lookup;
use crate::model::{Bounds, Column};
use crate::number::{Flaw, Rational, Scalar};

/// The values that a variable may take.
pub struct Domain {
    bounds: Result<Bounds, Flaw>,
    integer: bool,
    lower_by_default: bool,
}

impl Domain {
    /// At least 0, because no range was written.
    #[inline]
    pub fn by_default(integer: bool) -> Self {
        Self { bounds: Ok(Bounds::NON_NEGATIVE), integer, lower_by_default: true }
    }

    /// A range that was written.
    #[inline]
    pub fn between(integer: bool, lower: Scalar, upper: Scalar) -> Self {
        Self { bounds: Bounds::from_ends((lower, upper)), integer, lower_by_default: false }
    }
}

impl Builder {
    /// Adds variables that belong to no family.
    pub fn singles(&mut self, count: usize, domain: &Domain) {
        let first = self.next_column();
        if first == self.leading_singles {
            self.leading_singles += count;
        } else {
            self.later_singles.extend(first..first + count);
        }
        for _ in 0..count {
            self.column(domain);
        }
    }

    /// Adds a member of a family of variables.
    #[inline]
    pub fn column(&mut self, domain: &Domain) {
        let (index, stamp) = (self.next_column(), self.stamp);
        let Domain { integer, lower_by_default, .. } = *domain;
        let non_negative = || Column {
            bounds: Bounds::NON_NEGATIVE,
            integer,
            lower_by_default,
            stamp,
            cost: Rational::ZERO,
        };
        self.program.columns.extend(once_with(non_negative));
        match &domain.bounds {
            _ if lower_by_default => {}
            Ok(bounds) => self.program.columns[index].bounds = bounds.clone(),
            Err(flaw) => {
                self.note_cause(Cause::Bound(*flaw));
                self.locate_fault(Place::Column(index));
            }
        }
    }

    /// Ends a family, and makes its keys ready for looking up.
    #[inline]
    pub fn finish_family<K: Lookup<K, S>, S>(&mut self, list: KeyList<K, S>) -> SharedKeys<K, S> {
        let (keys, repeated) = SharedKeys::new(list);
        if let Some(complaint) = repeated {
            self.note_cause(Cause::Worded(complaint));
            self.locate_fault(Place::Declaration);
        }
        keys
    }

    /// Where a single variable is, given its number among the single variables.
    #[inline]
    pub fn single(&self, number: usize) -> Slot {
        Slot::at(self.single_column(number))
    }

    #[inline]
    pub(super) fn single_column(&self, number: usize) -> usize {
        number.checked_sub(self.leading_singles).map_or(number, |later| self.later_singles[later])
    }
}
