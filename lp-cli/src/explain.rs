//! What `--explain`, `--ranges` and `--steps` add to an answer.

use lp_core::{Conflict, Error, Model, Rational, Sensitivity, Tableau};

use crate::arguments::Solve;
use crate::console;
use crate::verdict::Verdict;

#[derive(Default)]
pub struct Explanation {
    pub conflict: Option<Conflict>,
    pub direction: Option<Vec<(String, Rational)>>,
    pub sensitivity: Option<Sensitivity>,
    pub first_tableau: Option<Tableau>,
}

impl Explanation {
    /// Whatever cannot be given is a warning, since the verdict still stands.
    pub fn new(arguments: &Solve, model: &Model, verdict: &Verdict) -> Self {
        let mut explanation = Self::default();
        match verdict {
            Err(Error::Infeasible(infeasible)) if arguments.explain => {
                explanation.conflict = Some(infeasible.conflict())
            }
            Err(Error::Unbounded(unbounded)) if arguments.explain => {
                explanation.direction = Some(unbounded.direction())
            }
            _ => {}
        }
        if arguments.ranges {
            let sensitivity = verdict.as_ref().map_err(|_| "there is no optimum".to_owned());
            explanation.sensitivity = or_warn(
                "ranges",
                sensitivity.and_then(|solution| {
                    solution.sensitivity().map_err(|cause| cause.cause().to_owned())
                }),
            );
        }
        if arguments.steps {
            explanation.first_tableau =
                or_warn("steps", Tableau::new(model).map_err(|cause| cause.cause().to_owned()));
        }
        explanation
    }
}

fn or_warn<T>(flag: &str, result: Result<T, String>) -> Option<T> {
    result
        .inspect_err(|cause| console::tell("warning", &format!("--{flag} is left out: {cause}")))
        .ok()
}
