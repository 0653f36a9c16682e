//! Comparing expressions and joining comparisons, for building a model without the macro.

use super::{Claim, Connective, Expression, Parts, Relation, Variable};

/// A comparison of expressions, or several joined by logic, ready for
/// [`Model::add_constraint`](super::Model::add_constraint).
///
/// ```
/// # use lp_core::Model;
/// let mut model = Model::new();
/// let (make, on) = (model.add_variable("make", 0..=90), model.add_binary("on"));
/// model.minimize(make + 100 * on);
/// model.add_constraint("need", make.at_least(5));
/// model.add_constraint("idle", make.equal_to(0).unless(on));
/// model.add_constraint("batch", make.equal_to(0).or(make.at_least(20)));
/// assert_eq!(model.solve()?.objective(), 120);
/// # Ok::<(), lp_core::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "a comparison does nothing until it is added to a model"]
pub struct Comparison {
    pub(crate) claim: Claim,
}

impl Comparison {
    /// At least one of the two holds: `self || other`.
    pub fn or(self, other: Self) -> Self {
        Self { claim: self.claim.joined(Connective::Any, other.claim) }
    }

    /// Both hold, as one case of [`or`](Self::or) or under one condition: `self && other`.
    pub fn and(self, other: Self) -> Self {
        Self { claim: self.claim.joined(Connective::All, other.claim) }
    }

    /// It has to hold when a binary variable is 1: `binary => self`.
    pub fn when(self, binary: Variable) -> Self {
        Self { claim: Claim::Joined(Connective::If(binary, true), Parts(vec![self.claim])) }
    }

    /// It has to hold when a binary variable is 0: `!binary => self`.
    pub fn unless(self, binary: Variable) -> Self {
        Self { claim: Claim::Joined(Connective::If(binary, false), Parts(vec![self.claim])) }
    }
}

macro_rules! comparisons {
    ($($operand:ty),*) => {$(
        impl $operand {
            /// The comparison `self <= right`.
            pub fn at_most(self, right: impl Into<Expression>) -> Comparison {
                Comparison { claim: Claim::compare(self - right, Relation::AtMost) }
            }

            /// The comparison `self >= right`.
            pub fn at_least(self, right: impl Into<Expression>) -> Comparison {
                Comparison { claim: Claim::compare(self - right, Relation::AtLeast) }
            }

            /// The comparison `self == right`.
            pub fn equal_to(self, right: impl Into<Expression>) -> Comparison {
                Comparison { claim: Claim::compare(self - right, Relation::Equal) }
            }

            /// The comparison `lower <= self <= upper`.
            pub fn between(
                self,
                lower: impl Into<Expression>,
                upper: impl Into<Expression>,
            ) -> Comparison {
                Comparison { claim: Claim::between(lower.into(), self.into(), upper.into()) }
            }
        }
    )*};
}

comparisons!(Variable, Expression);
