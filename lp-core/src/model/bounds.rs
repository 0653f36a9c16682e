//! The interval that a variable or a row has to lie in.

use std::cmp::Ordering;

use crate::number::Rational;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    AtMost,
    AtLeast,
    Equal,
    Between,
}

/// A closed interval, where `None` is no bound.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bounds {
    pub(crate) lower: Option<Rational>,
    pub(crate) upper: Option<Rational>,
}

impl Bounds {
    pub(crate) const FREE: Self = Self { lower: None, upper: None };
    pub(crate) const NON_NEGATIVE: Self = Self { lower: Some(Rational::ZERO), upper: None };
    pub(crate) const BINARY: Self =
        Self { lower: Some(Rational::ZERO), upper: Some(Rational::ONE) };

    pub(crate) fn fixed(value: Rational) -> Self {
        Self { lower: Some(value.clone()), upper: Some(value) }
    }

    pub(crate) fn is_empty(&self) -> bool {
        matches!((&self.lower, &self.upper), (Some(lower), Some(upper)) if lower > upper)
    }

    pub(crate) fn is_fixed(&self) -> bool {
        self.lower.is_some() && self.lower == self.upper
    }

    /// Roughly how far apart the bounds are.
    pub(crate) fn width(&self) -> f64 {
        self.lower
            .as_ref()
            .zip(self.upper.as_ref())
            .map_or(f64::INFINITY, |(lower, upper)| (upper - lower).to_f64())
    }

    /// The upper bound for `Greater`, the lower one for `Less`.
    pub(crate) fn toward(&self, direction: Ordering) -> Option<&Rational> {
        match direction {
            Ordering::Greater => self.upper.as_ref(),
            Ordering::Less => self.lower.as_ref(),
            Ordering::Equal => None,
        }
    }

    /// The upper bound for `Greater`, otherwise the lower one.
    pub(crate) fn side_mut(&mut self, side: Ordering) -> &mut Option<Rational> {
        if side.is_gt() { &mut self.upper } else { &mut self.lower }
    }

    /// How far a value lies inside the nearest bound, which is negative outside; zero with no bound.
    pub(crate) fn room(&self, value: &Rational) -> Rational {
        match (&self.lower, &self.upper) {
            (Some(lower), Some(upper)) => (value - lower).min(upper - value),
            (Some(lower), None) => value - lower,
            (None, Some(upper)) => upper - value,
            (None, None) => Rational::ZERO,
        }
    }

    /// The relation that a row with these bounds would be written with.
    pub(crate) fn relation(&self) -> Relation {
        match (&self.lower, &self.upper) {
            (None, _) => Relation::AtMost,
            (Some(_), None) => Relation::AtLeast,
            (lower, upper) if lower == upper => Relation::Equal,
            _ => Relation::Between,
        }
    }

    pub(crate) fn shifted(&self, by: &Rational) -> Self {
        let shift = |end: &Option<Rational>| end.as_ref().map(|end| end + by);
        Self { lower: shift(&self.lower), upper: shift(&self.upper) }
    }

    /// With each side moved out by `tolerance * max(1, |side|)`.
    pub(crate) fn widened(&self, tolerance: &Rational) -> Self {
        let margin = |side: &Rational| tolerance * side.abs().max(Rational::ONE);
        Self {
            lower: self.lower.as_ref().map(|side| side - margin(side)),
            upper: self.upper.as_ref().map(|side| side + margin(side)),
        }
    }

    pub(crate) fn intersection(&self, other: &Self) -> Self {
        let upper = match (&self.upper, &other.upper) {
            (Some(own), Some(other)) => Some(own.min(other)),
            (own, other) => own.as_ref().or(other.as_ref()),
        };
        Self {
            lower: self.lower.as_ref().max(other.lower.as_ref()).cloned(),
            upper: upper.cloned(),
        }
    }

    /// The least interval that holds both.
    pub(crate) fn hull(&self, other: &Self) -> Self {
        let lower = self.lower.as_ref().min(other.lower.as_ref()).cloned();
        Self { lower, upper: self.clone().of_greater(other.clone()).upper }
    }

    /// Where the greater of two values lies, if one lies in each interval.
    pub(crate) fn of_greater(self, other: Self) -> Self {
        let upper = self.upper.zip(other.upper).map(|(own, other)| own.max(other));
        Self { lower: self.lower.max(other.lower), upper }
    }
}
