//! What a proof consists of.

use crate::number::Rational;

/// The evidence for a verdict, which [`Model::verify`](crate::Model::verify) checks without
/// solving anything.
///
/// Vectors follow the order of the model's variables and constraints; see
/// [`Variable::index`](crate::Variable::index).
///
/// ```
/// # use lp_core::{Certificate, Error, Model};
/// let mut model = Model::new();
/// let x = model.add_variable("x", ..);
/// model.add_constraint("low", x.at_most(1));
/// model.add_constraint("high", (2 * x).at_least(3));
///
/// let Err(Error::Infeasible(infeasible)) = model.solve() else { unreachable!() };
/// model.verify(infeasible.certificate())?;
///
/// // `high` less twice `low` reads `0 >= 1`. Other weights prove nothing.
/// let weighted = |low: i32, high: i32| Certificate::Infeasible {
///     multipliers: vec![low.into(), high.into()],
/// };
/// assert!(model.verify(&weighted(-2, 1)).is_ok());
/// assert!(model.verify(&weighted(-1, 1)).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Certificate {
    /// Proves that a point is feasible and that no point is better.
    Optimal {
        /// The value of each variable.
        values: Vec<Rational>,
        /// The dual value of each constraint.
        duals: Vec<Rational>,
    },
    /// Proves that no point is feasible (Farkas' lemma).
    Infeasible {
        /// A weight for each constraint, positive on its lower side and negative on its upper
        /// side. No point within the variables' bounds satisfies the weighted sum.
        multipliers: Vec<Rational>,
    },
    /// Proves that the objective improves without end.
    Unbounded {
        /// A feasible point.
        point: Vec<Rational>,
        /// A direction that stays feasible and improves the objective.
        ray: Vec<Rational>,
    },
    /// Proves that a point of an integer model is feasible, whole where it must be, and the best
    /// with the same integer values.
    ///
    /// That other integer values do no better rests on the solver's search, which is exact but
    /// is not recorded here.
    IntegerPoint {
        /// The value of each variable.
        values: Vec<Rational>,
        /// The dual value of each constraint while the integer variables are held fixed.
        duals: Vec<Rational>,
    },
    /// Proves that no integer point is feasible, by cases on a sum that is always a whole number.
    ///
    /// Each case is the model with one more constraint after its own, and is refuted by an
    /// `Infeasible` certificate or a further split.
    ///
    /// The solver nests at most 100 splits, which is safe on a stack of 256 KiB. Verifying and
    /// cloning work at any depth. Dropping, comparing and printing recurse, as with any nested
    /// boxes, so take a far deeper proof of your own apart in a loop.
    Split {
        /// The index and the whole coefficient of each integer variable in the sum.
        terms: Vec<(usize, Rational)>,
        /// A whole number.
        threshold: Rational,
        /// The proof for `sum <= threshold`.
        at_most: Box<Certificate>,
        /// The proof for `sum >= threshold + 1`.
        above: Box<Certificate>,
    },
    /// Stands for the solver's exact search finding no integer point, where no
    /// [`Split`](Self::Split) of modest size was found to show it.
    ///
    /// It proves nothing by itself, so [`Model::verify`](crate::Model::verify) rejects it.
    SearchExhausted,
}

/// A derived clone would recurse, with a large frame for each split.
impl Clone for Certificate {
    fn clone(&self) -> Self {
        if !matches!(self, Self::Split { .. }) {
            return self.clone_without_cases();
        }
        let mut root = Self::SearchExhausted;
        let mut pending = vec![(self, &mut root)];
        while let Some((original, copy)) = pending.pop() {
            *copy = original.clone_without_cases();
            if let (Self::Split { at_most, above, .. }, Some([low, high])) =
                (original, copy.cases_mut())
            {
                pending.extend([(&**at_most, low), (&**above, high)]);
            }
        }
        root
    }
}

impl Certificate {
    /// `None` unless this is the certificate of a solution.
    #[inline]
    pub(crate) fn values_and_duals(&self) -> Option<(&[Rational], &[Rational])> {
        match self {
            Self::Optimal { values, duals } | Self::IntegerPoint { values, duals } => {
                Some((values, duals))
            }
            _ => None,
        }
    }

    /// The duals, if this is a solution.
    pub(crate) fn duals_mut(&mut self) -> Option<&mut Vec<Rational>> {
        match self {
            Self::Optimal { duals, .. } | Self::IntegerPoint { duals, .. } => Some(duals),
            _ => None,
        }
    }

    /// A split whose cases are still to be filled in, through [`Self::cases_mut`].
    pub(crate) fn open_split(terms: Vec<(usize, Rational)>, threshold: Rational) -> Self {
        let unproven = || Box::new(Self::SearchExhausted);
        Self::Split { terms, threshold, at_most: unproven(), above: unproven() }
    }

    /// The proofs for `at_most` and `above`, if this is a split.
    pub(crate) fn cases_mut(&mut self) -> Option<[&mut Self; 2]> {
        match self {
            Self::Split { at_most, above, .. } => Some([at_most, above]),
            _ => None,
        }
    }

    fn clone_without_cases(&self) -> Self {
        match self {
            Self::Optimal { values, duals } => {
                Self::Optimal { values: values.clone(), duals: duals.clone() }
            }
            Self::Infeasible { multipliers } => {
                Self::Infeasible { multipliers: multipliers.clone() }
            }
            Self::Unbounded { point, ray } => {
                Self::Unbounded { point: point.clone(), ray: ray.clone() }
            }
            Self::IntegerPoint { values, duals } => {
                Self::IntegerPoint { values: values.clone(), duals: duals.clone() }
            }
            Self::Split { terms, threshold, .. } => {
                Self::open_split(terms.clone(), threshold.clone())
            }
            Self::SearchExhausted => Self::SearchExhausted,
        }
    }
}
