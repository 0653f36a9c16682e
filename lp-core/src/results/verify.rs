//! Handing a model's program to the checker, and wording what it finds.

use std::error::Error;
use std::fmt::{self, Display};

use crate::certificate::Certificate;
use crate::certificate::check::{self, Violation};
use crate::engine::{Budget, Controls};
use crate::lower::Lowered;
use crate::model::Model;
use crate::number::Rational;
use crate::optimize::Subject;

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
    /// Checks a certificate against this model in exact arithmetic, by a short checker that knows no engine.
    ///
    /// Functions and logic are first lowered, by the same code as for a solve, and the constraints are
    /// widened by the model's tolerance. The check takes those two steps on trust.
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
        let (content, controls) = (&self.content, Controls::default());
        let subject = Subject::new(content, &content.tolerance, &mut Budget::new(&controls))
            .map_err(|cause| VerifyError { reason: cause.into_fault().to_string() })?;
        let check = || match certificate {
            Certificate::Optimal { values: point, .. }
            | Certificate::IntegerPoint { values: point, .. }
            | Certificate::Unbounded { point, .. }
                if content.has_soft() =>
            {
                check_after_miss(&subject, certificate, point)
            }
            _ => check_stages(&subject, certificate),
        };
        check().map_err(|violation| VerifyError { reason: describe(&subject, violation) })
    }
}

fn check_stages(subject: &Subject, certificate: &Certificate) -> Result<(), Violation> {
    match (
        check::with_indicators(subject.widened(), &subject.left_out(), certificate),
        &subject.lowered,
    ) {
        (Err(_), Some(lowered)) if unbounds_later_objective(lowered, certificate) => Ok(()),
        (verdict, _) => verdict,
    }
}

/// Checks the user's objective with the total miss held at the point's. Without a tolerance, a
/// solution's further duals have to prove that miss least.
fn check_after_miss(
    subject: &Subject,
    certificate: &Certificate,
    point: &[Rational],
) -> Result<(), Violation> {
    let program = subject.widened();
    if point.len() != program.columns.len() {
        return Err(Violation::WrongLength);
    }
    let (mut of_objective, mut of_miss) = (certificate.clone(), certificate.clone());
    if subject.content.tolerance.is_zero()
        && let Some(own) = of_objective.duals_mut()
        && let Some(duals) = of_miss.duals_mut()
    {
        *duals = own.split_off(own.len().min(program.rows.len() + 1));
        check::with_indicators(program, &subject.left_out(), &of_miss)?;
    }
    check_stages(&subject.clone().at(point), &of_objective)
}

/// A ray that improves a later objective and harms no earlier one leaves the model without an optimum.
fn unbounds_later_objective(lowered: &Lowered, certificate: &Certificate) -> bool {
    let Certificate::Unbounded { point, .. } = certificate else { return false };
    let mut programs = lowered.programs.clone();
    point.len() == programs.unwidened.columns.len()
        && lowered.stages[1..].iter().any(|stage| {
            programs.advance(point, stage);
            check::with_indicators(programs.widened(), &programs.left_out(), certificate).is_ok()
        })
}

fn describe(subject: &Subject, violation: Violation) -> String {
    let (content, program) = (&subject.content, subject.program());
    let name = |variable: usize| match variable.checked_sub(program.columns.len()) {
        None if variable >= content.program.columns.len() => "a helper variable".to_owned(),
        None => format!("variable `{}`", content.column_name(variable)),
        Some(row) if row < content.program.rows.len() => {
            format!("constraint `{}`", content.row_name(row))
        }
        Some(row) if row < program.rows.len() => subject.owner(row).in_words(content),
        Some(_) => "a case of a split".to_owned(),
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
