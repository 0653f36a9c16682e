//! Proofs of a verdict, and their checker. Nothing here knows how a model is solved.

pub(crate) mod check;
mod proof;

use std::error::Error;
use std::fmt::{self, Display};

use crate::model::{Content, Model};
use check::Violation;
pub use proof::Certificate;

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
