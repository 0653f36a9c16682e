//! The part of an `lp_const!` solution that is the same for every model.

use std::fmt::{self, Debug, Display};

use crate::certificate::Certificate;
use crate::number::Rational;
use crate::results::{ConstraintValue, Report, Shown, Solution};

/// Everything that the compiler found, in static memory.
pub struct ConstReport {
    /// The value of the objective.
    pub objective: Rational,
    /// The most by which a constraint is missed.
    pub violation: Rational,
    /// The weighted sum of the misses of the soft constraints.
    pub total_miss: Rational,
    /// Whether the model has integer variables.
    pub has_integers: bool,
    /// Each variable's name and value.
    pub variables: &'static [(&'static str, Rational)],
    /// Each `let`'s name and value.
    pub expressions: &'static [(&'static str, Rational)],
    /// Each constraint's name and values.
    pub constraints: &'static [(&'static str, ConstraintValue)],
    /// The values and the duals of the proof, which cover the helpers too.
    pub proof: [&'static [Rational]; 2],
    /// The line of the report that follows the objective, or nothing.
    pub remark: &'static str,
}

impl ConstReport {
    /// The proof, for the same model built by `lp!`.
    pub fn certificate(&self) -> Certificate {
        let [values, duals] = self.proof.map(<[Rational]>::to_vec);
        if self.has_integers {
            Certificate::IntegerPoint { values, duals }
        } else {
            Certificate::Optimal { values, duals }
        }
    }
}

/// The line of a solution's report that follows the objective, or nothing.
pub fn remark(solution: &Solution) -> String {
    solution.remark()
}

pub(super) fn owned<V: Clone>(named: &[(&str, V)]) -> Vec<(String, V)> {
    named.iter().map(|(name, value)| ((*name).to_owned(), value.clone())).collect()
}

impl Display for ConstReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let report = Report {
            shown: Shown::All,
            objective: self.objective.clone(),
            total_miss: self.total_miss.clone(),
            remark: self.remark.to_owned(),
            is_optimal: true,
            has_integers: self.has_integers,
            variables: owned(self.variables),
            expressions: &owned(self.expressions),
            constraints: owned(self.constraints),
        };
        report.fmt(f)
    }
}

impl Debug for ConstReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solution")
            .field("objective", &self.objective)
            .field("is_optimal", &true)
            .field("values", &self.variables)
            .finish()
    }
}
