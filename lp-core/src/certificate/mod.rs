//! Proofs of a verdict, and their checker. Nothing here knows how a model is solved.

pub(crate) mod check;

use std::error::Error;
use std::fmt::{self, Display};

use crate::model::{Content, Model};
use crate::number::Rational;
use check::Violation;

/// The evidence for a verdict, which [`Model::verify`] checks without solving anything.
///
/// Vectors follow the order of the model's variables and constraints; see
/// [`Variable::index`](crate::Variable::index).
#[derive(Clone, Debug, PartialEq, Eq)]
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
    /// It proves nothing by itself, so [`Model::verify`] rejects it.
    SearchExhausted,
}

/// Why [`Model::verify`] rejected a certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VerifyError {
    reason: String,
}

impl Display for VerifyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the certificate proves nothing: {}", self.reason)
    }
}

impl Error for VerifyError {}

impl Model {
    /// Checks a certificate against this model in exact arithmetic, using none of the solver's code.
    ///
    /// ```
    /// # use lp_core::Model;
    /// let mut model = Model::new();
    /// let x = model.add_variable("x", 0..);
    /// model.maximize(x);
    /// let cap = model.add_constraint("cap", (3 * x).at_most(7));
    /// let solution = model.solve()?;
    /// model.verify(solution.certificate())?;
    ///
    /// model.set_rhs(cap, 8)?;
    /// assert!(model.verify(solution.certificate()).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the certificate does not prove its claim about this model. The error says where it fails.
    pub fn verify(&self, certificate: &Certificate) -> Result<(), VerifyError> {
        let program = self
            .content
            .checked_program()
            .map_err(|fault| VerifyError { reason: fault.to_string() })?;
        check::certificate(program, certificate)
            .map_err(|violation| VerifyError { reason: describe(&self.content, violation) })
    }
}

fn describe(content: &Content, violation: Violation) -> String {
    let name = |variable: usize| match variable.checked_sub(content.program.columns.len()) {
        None => format!("variable `{}`", content.column_name(variable)),
        Some(row) => format!("constraint `{}`", content.row_name(row)),
    };
    match violation {
        Violation::WrongLength => "its size is not the model's".into(),
        Violation::OutOfBounds(variable) => format!("the point violates {}", name(variable)),
        Violation::Fractional(variable) => format!("{} is not a whole number", name(variable)),
        Violation::NotAtBound(variable) => {
            format!("by the duals, moving {} would improve the objective", name(variable))
        }
        Violation::NoSuchBound(variable) => {
            format!("it relies on a bound that {} lacks", name(variable))
        }
        Violation::NoContradiction => {
            "the weighted constraints do not contradict each other".into()
        }
        Violation::RayBlocked(variable) => format!("{} stops the ray", name(variable)),
        Violation::RayDoesNotImprove => "the ray does not improve the objective".into(),
        Violation::GapInCases => "the cases of a split do not refute every integer point".into(),
        Violation::NoEvidence => {
            "it only records that the search for an integer point ended".into()
        }
    }
}
