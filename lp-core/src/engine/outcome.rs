//! What every engine hands back.

use super::basis::Basis;
use super::budget::Budget;
use super::limit::Limit;
use crate::certificate::Certificate;
use crate::number::Rational;

/// A verdict with its proof, and the basis that the proof was read from.
#[derive(Clone)]
pub(crate) struct Outcome {
    pub(crate) certificate: Certificate,
    pub(crate) basis: Basis,
}

/// Is given each better solution of an integer search. An error ends the search.
pub(crate) type OnSolution<'a> = &'a dyn Fn(&Outcome, &Budget) -> Result<(), Limit>;

/// Finds the continuous values for the integers of a point, in place of an integer search's own way,
/// perhaps from a basis. With a solution comes its *margin*: the program searched can do better with
/// those integers by at most that much, and the caller does not care for so small a gain.
pub(crate) type Completion<'a> = &'a dyn Fn(
    &[Rational],
    Option<&Basis>,
    &mut Budget,
) -> Result<Option<(Outcome, Rational)>, Limit>;

impl Outcome {
    /// The values of the columns, if this is a solution.
    pub(crate) fn point(&self) -> Option<&[Rational]> {
        self.certificate.values_and_duals().map(|(values, _)| values)
    }

    /// The optimum of an LP whose integers were held, as a solution of the integer program.
    pub(crate) fn into_integer_point(self) -> Option<Self> {
        let Certificate::Optimal { values, duals } = self.certificate else { return None };
        Some(Self { certificate: Certificate::IntegerPoint { values, duals }, basis: self.basis })
    }
}

/// A search that a limit has ended.
pub(crate) struct Stopped {
    pub(crate) limit: Limit,
    pub(crate) best: Option<Box<Outcome>>,
    /// On the objective as written.
    pub(crate) bound: Option<Rational>,
}

impl From<Limit> for Stopped {
    fn from(limit: Limit) -> Self {
        Self { limit, best: None, bound: None }
    }
}
