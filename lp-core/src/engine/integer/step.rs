//! Numbers that move in steps: greatest common divisors of fractions, and arithmetic progressions.

use crate::model::{Bounds, Term};
use crate::number::Rational;

/// The largest number of which every value is a whole multiple; `None` if there is no value but zero.
pub(crate) fn common_step<'a>(values: impl Iterator<Item = &'a Rational>) -> Option<Rational> {
    Some(values.fold(Rational::ZERO, Rational::joint_step)).filter(|step| !step.is_zero())
}

/// The step of a sum of these terms if their columns are whole.
pub(super) fn step_of(terms: &[Term]) -> Option<Rational> {
    common_step(terms.iter().map(|term| &term.coefficient))
}

/// Moves each bound inward to a multiple of `step`.
pub(super) fn round_inward(bounds: &mut Bounds, step: &Rational) {
    let is_off = |bound: &Rational| !(*step == 1 && bound.is_integer());
    if let Some(lower) = bounds.lower.as_mut().filter(|lower| is_off(lower)) {
        *lower = (&*lower / step).ceil() * step;
    }
    if let Some(upper) = bounds.upper.as_mut().filter(|upper| is_off(upper)) {
        *upper = (&*upper / step).floor() * step;
    }
}

/// The numbers `origin + k * step` for whole `k`.
#[derive(Clone)]
pub(super) struct Progression {
    pub(super) origin: Rational,
    pub(super) step: Rational,
}

impl Progression {
    /// The first point that is not below the value.
    pub(super) fn at_or_above(&self, value: &Rational) -> Rational {
        ((value - &self.origin) / &self.step).ceil() * &self.step + &self.origin
    }

    /// The last point below the value.
    pub(super) fn below(&self, value: &Rational) -> Rational {
        self.at_or_above(value) - &self.step
    }
}
