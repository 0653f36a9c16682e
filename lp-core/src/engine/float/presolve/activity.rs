//! How far the bounds of its columns let a row go.

use crate::engine::float::problem::VariableData;
use crate::engine::sparse::Entry;

/// Downwards and upwards: the sum of the finite terms, and the number of the others.
#[derive(Clone, Copy)]
pub(super) struct Activity {
    finite: [f64; 2],
    infinite: [u32; 2],
}

impl Activity {
    pub(super) const UNKNOWN: Self = Self { finite: [0.0; 2], infinite: [u32::MAX; 2] };

    pub(super) fn of(row: &[Entry<f64>], columns: &[VariableData]) -> Self {
        let mut activity = Self { finite: [0.0; 2], infinite: [0; 2] };
        for entry in row {
            if entry.value != 0.0 {
                let (data, side) = (&columns[entry.index], usize::from(entry.value < 0.0));
                activity.include(side, entry.value * data.lower);
                activity.include(1 - side, entry.value * data.upper);
            }
        }
        activity
    }

    #[inline(always)]
    fn include(&mut self, side: usize, term: f64) {
        self.finite[side] += if term.is_finite() { term } else { 0.0 };
        self.infinite[side] += u32::from(!term.is_finite());
    }

    /// The furthest that the row goes in the direction of `heading`, less one of its terms there.
    #[inline]
    pub(super) fn without(&self, heading: f64, term: f64) -> f64 {
        let side = usize::from(heading > 0.0);
        match (self.infinite[side], term.is_finite()) {
            (0, true) => self.finite[side] - term,
            (1, false) => self.finite[side],
            _ => f64::INFINITY.copysign(heading),
        }
    }

    #[inline]
    pub(super) fn furthest(&self, heading: f64) -> f64 {
        self.without(heading, 0.0)
    }
}

/// Whether a value does not pass a limit in the direction of `heading`, but for rounding.
#[inline]
pub(super) fn stays_within(value: f64, limit: f64, heading: f64) -> bool {
    const ROUNDING: f64 = 1e-11;
    limit.is_infinite() || (value - limit) * heading.signum() <= ROUNDING * (1.0 + limit.abs())
}
