//! What is added to a verdict: signs of float rounding, `--explain`, `--ranges` and `--steps`.

use lp_core::__cli::{
    complete_sensitivity, rounding_advice, rounding_sign, settle_mending_tolerance,
};
use lp_core::{Conflict, Error, Model, Rational, Sensitivity, Solution, Tableau};

use crate::arguments::Solve;
use crate::console;
use crate::deadline::Deadline;

pub const ROUNDING_ADVICE: &str =
    "if the data are computed floats, use `--tolerance 1e-9`, or 1e-6 or more for `f32` data";

#[derive(Default)]
pub struct Explanation {
    /// That float rounding has decided the verdict, or may have, and how to mend that.
    pub warning: Option<String>,
    pub mending_tolerance: Option<Rational>,
    pub depends_on_rounding: Option<bool>,
    pub conflict: Option<Conflict>,
    pub direction: Option<Vec<(String, Rational)>>,
    pub sensitivity: Option<Sensitivity>,
    pub first_tableau: Option<Tableau>,
}

impl Explanation {
    /// Whatever cannot be given is a warning, since the verdict still stands.
    pub fn new(
        arguments: &Solve,
        model: &Model,
        verdict: &Result<Solution, Error>,
        deadline: &Deadline,
    ) -> Self {
        let mut explanation = Self::default();
        match verdict {
            Ok(solution) => {
                if let Some(sign) = rounding_sign(solution) {
                    explanation.warning = Some(format!(
                        "{sign} that float rounding may decide this answer; {ROUNDING_ADVICE}"
                    ));
                }
                if arguments.explain {
                    let depends = solution.depends_on_rounding_with(&deadline.options());
                    explanation.depends_on_rounding = or_warn(
                        "the test for rounding",
                        depends.map_err(|error| error.to_string()),
                    );
                }
            }
            Err(Error::Infeasible(infeasible)) => {
                explanation.mending_tolerance =
                    settle_mending_tolerance(infeasible, &deadline.options());
                explanation.warning = rounding_advice(infeasible)
                    .map(|advice| format!("the model is infeasible, but {advice}"));
                if arguments.explain {
                    explanation.conflict = Some(infeasible.conflict_with(&deadline.options()));
                }
            }
            Err(Error::Unbounded(unbounded)) if arguments.explain => {
                explanation.direction = Some(unbounded.direction())
            }
            Err(_) => {}
        }
        if arguments.ranges {
            let sensitivity = verdict.as_ref().map_err(|_| "there is no optimum".to_owned());
            explanation.sensitivity = or_warn(
                "--ranges",
                sensitivity.and_then(|solution| {
                    let lazy = solution.sensitivity().map_err(|cause| cause.cause().to_owned())?;
                    complete_sensitivity(lazy, &deadline.options())
                        .map_err(|limit| limit.to_string())
                }),
            );
        }
        if arguments.steps {
            explanation.first_tableau =
                or_warn("--steps", Tableau::new(model).map_err(|cause| cause.cause().to_owned()));
        }
        explanation
    }
}

fn or_warn<T>(part: &str, result: Result<T, String>) -> Option<T> {
    result
        .inspect_err(|cause| console::tell("warning", &format!("{part} is left out: {cause}")))
        .ok()
}
