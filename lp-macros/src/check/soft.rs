//! Constraints that hold if they can, and their weights.

use lp_core::Rational;

use super::state::Checker;
use crate::ast::{Constraint, Expr, Softness};
use crate::linear::{Claim, Linear, Part};

impl<'a> Checker<'a> {
    /// What a constraint asks for, soft or not.
    pub(super) fn constraint(&mut self, constraint: &'a Constraint) -> Option<Claim> {
        let Softness::Soft(weight) = &constraint.softness else {
            return self.claim(&constraint.claim);
        };
        let weight = match weight {
            Some(written) => self.weight(written),
            None => Some(Linear { literal: Rational::ONE, ..Linear::default() }),
        };
        // What can never hold is no mistake here.
        let was_conditional = std::mem::replace(&mut self.is_conditional, true);
        let claim = self.claim(&constraint.claim);
        self.is_conditional = was_conditional;
        let claim = claim?;
        if !is_linear(&claim) {
            self.error(
constraint.claim.extent(),
"only a linear constraint can be soft; make this one hard, with a variable in the place of a \
                 limit, and keep that variable to the limit by a soft constraint",
);
        }
        Some(Claim::Soft(Box::new(claim), weight?))
    }

    fn weight(&mut self, written: &'a Expr) -> Option<Linear> {
        // No variable can be meant here, so a bare name is a Rust value in textbook form too.
        let weight = self.with_rust_names(written);
        if weight.has_variables() {
            self.error(written.extent, "a weight is a number, and cannot hold a variable");
            return None;
        }
        if weight.as_literal().is_some_and(|weight| *weight <= 0) {
            self.error(
                written.extent,
                "a weight has to be positive; to ignore a constraint, remove it",
            );
        }
        Some(weight)
    }
}

/// False for what is plainly not. A function behind a `let` or in a sum shows when the model is built.
fn is_linear(claim: &Claim) -> bool {
    let is_plain = |side: &Linear| {
        !side.parts.iter().any(|(_, part)| match part {
            Part::Call(call) => call.arguments.iter().any(Linear::has_variables),
            Part::Switched(_, factor) => factor.has_variables(),
            other => matches!(other, Part::Truth(_)),
        })
    };
    match claim {
        Claim::Compare(difference, operator) => !operator.is_strict && is_plain(difference),
        Claim::Ranged { sides: [first, middle, last], operators } => {
            operators.iter().all(|operator| !operator.is_strict)
                && is_plain(middle)
                && !first.has_variables()
                && !last.has_variables()
        }
        _ => false,
    }
}
