//! The steps of a proof. The program's constraints and the derivations are numbered together.

use std::cmp::Ordering;
use std::rc::Rc;

use crate::model::Term;
use crate::number::Rational;

/// `Σ terms >= side` for the sense `Greater`, and likewise `=` and `<=`.
#[derive(Clone)]
pub(crate) struct Inequality {
    pub(crate) terms: Rc<[Term]>,
    pub(crate) sense: Ordering,
    pub(crate) side: Rational,
}

/// The numbers of earlier inequalities, each with its multiplier.
pub(crate) type Premises = Vec<(usize, Rational)>;

pub(crate) enum Reason {
    /// `asm`: taken as true until an unsplitting discharges it.
    Assumption,
    /// `lin`: a linear combination.
    Linear(Premises),
    /// `rnd`: a linear combination that is a whole number, with its side rounded.
    Rounding(Premises),
    /// `uns`: two cases, each an inequality and the assumption that it rests on.
    Unsplitting([(usize, usize); 2]),
    /// `sol`: only solutions as good as the best known are of interest.
    Cutoff,
}

pub(crate) struct Derivation {
    pub(crate) claim: Inequality,
    pub(crate) reason: Reason,
}

impl Inequality {
    /// Whether it holds where its terms add up to a value.
    pub(crate) fn allows(&self, value: &Rational) -> bool {
        [Ordering::Equal, self.sense].contains(&value.cmp(&self.side))
    }

    /// Whether it is false everywhere, as `0 >= 1` is.
    pub(crate) fn is_absurd(&self) -> bool {
        self.terms.is_empty() && !self.allows(&Rational::ZERO)
    }
}

impl Reason {
    /// Visits the number of each inequality that it refers to.
    pub(crate) fn for_each_premise(&mut self, mut visit: impl FnMut(&mut usize)) {
        match self {
            Self::Assumption | Self::Cutoff => {}
            Self::Linear(premises) | Self::Rounding(premises) => {
                premises.iter_mut().for_each(|(number, _)| visit(number));
            }
            Self::Unsplitting(cases) => {
                for (conclusion, assumption) in cases {
                    visit(conclusion);
                    visit(assumption);
                }
            }
        }
    }
}

/// Whether two lists have the same terms in the same order.
pub(super) fn are_same(one: &[Term], other: &[Term]) -> bool {
    let is_same = |(a, b): (&Term, &Term)| a.column == b.column && a.coefficient == b.coefficient;
    std::ptr::eq(one, other) || one.len() == other.len() && one.iter().zip(other).all(is_same)
}
