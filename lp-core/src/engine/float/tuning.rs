//! The thresholds that more than one part of the floating-point engine goes by.

/// How far a scaled value or reduced cost may be on the wrong side and still count as right.
pub(super) const TOLERANCE: f64 = 1e-9;

/// Smaller results are taken for rounding noise.
pub(super) const NEGLIGIBLE: f64 = 1e-14;

/// The least pivot, which is larger once updates have had time to gather errors.
pub(super) const LEAST_PIVOT: f64 = 1e-9;
pub(super) const LEAST_WORN_PIVOT: f64 = 1e-7;

/// Steps of no length, in a row, before ties are broken by a perturbation.
const PATIENCE: usize = 20;
/// Perturbing again helps less each time, so the wait grows by this factor.
const PATIENCE_GROWTH: usize = 4;

/// Counts the steps that made no progress.
pub(super) struct Stall {
    steps: usize,
    patience: usize,
}

impl Stall {
    pub(super) const NONE: Self = Self { steps: 0, patience: PATIENCE };

    /// Notes a step, and tells whether it is time to perturb.
    #[inline]
    pub(super) fn has_lasted(&mut self, made_progress: bool) -> bool {
        self.steps = if made_progress { 0 } else { self.steps + 1 };
        let has_lasted = self.steps > self.patience;
        if has_lasted {
            *self = Self { steps: 0, patience: PATIENCE_GROWTH * self.patience };
        }
        has_lasted
    }
}

/// By how much to move a cost or a bound of this size: well above the tolerance, so that it breaks
/// ties, and small enough that few pivots undo it.
#[inline]
pub(super) fn perturbation(size: f64) -> f64 {
    5e-7 * (1.0 + size.abs().min(1e3))
}
