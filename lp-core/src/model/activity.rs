//! Activity bounds: how far a sum of terms can go within the bounds of its columns.

use std::cmp::Ordering;

use super::{Bounds, Term};
use crate::number::Rational;

/// The least or the greatest value of a sum: its finite part, and how many terms have no end.
#[derive(Default)]
pub(crate) struct ExtremeActivity {
    pub(crate) finite: Rational,
    pub(crate) unlimited: usize,
}

impl Bounds {
    /// The furthest that a multiple of a value within these bounds can go in a direction.
    #[inline(always)]
    pub(crate) fn extreme(&self, coefficient: &Rational, direction: Ordering) -> Option<Rational> {
        let toward = if coefficient.is_positive() { direction } else { direction.reverse() };
        Some(self.toward(toward)? * coefficient)
    }
}

impl ExtremeActivity {
    pub(crate) fn of<'a>(
        terms: &[Term],
        direction: Ordering,
        bounds_of: &dyn Fn(usize) -> &'a Bounds,
    ) -> Self {
        let mut activity = Self::default();
        for term in terms {
            activity.add(&bounds_of(term.column).extreme(&term.coefficient, direction));
        }
        activity
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, extreme: &Option<Rational>) {
        match extreme {
            Some(extreme) => self.finite += extreme,
            None => self.unlimited += 1,
        }
    }

    /// `None` if it is infinite.
    pub(crate) fn total(self) -> Option<Rational> {
        (self.unlimited == 0).then_some(self.finite)
    }

    /// The residual activity: that of all terms but one, whose own extreme is given.
    #[inline]
    pub(crate) fn without(&self, own: Option<Rational>) -> Option<Rational> {
        match (self.unlimited, own) {
            (0, Some(own)) => Some(&self.finite - own),
            (1, None) => Some(self.finite.clone()),
            _ => None,
        }
    }
}
