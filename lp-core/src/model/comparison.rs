//! Comparing expressions and joining comparisons, for building a model without the macro.

use std::ops::Not;

use super::{Claim, Connective, Expression, FunctionKind, Global, Parts, Relation, Variable};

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
///
/// `!` negates it, and as an [`Expression`] it is 1 if it holds and otherwise 0. A binary variable
/// converts into the claim that it is 1. Where a comparison has to hold strictly, its variables have
/// to be integers; otherwise the model is invalid.
///
/// ```
/// # use lp_core::{Comparison, Expression, Model};
/// let mut model = Model::new();
/// let digits = ["a", "b", "c"].map(|name| model.add_integer(name, 0..=9));
/// let large: Expression = digits.iter().map(|digit| digit.greater_than(5)).sum();
/// model.maximize(digits.iter().sum::<Expression>());
/// model.add_constraint("distinct", Comparison::all_different(digits));
/// model.add_constraint("one large", large.at_most(1));
/// assert_eq!(model.solve()?.objective(), 9 + 5 + 4);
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

    /// The other has to hold if this does: `self => consequence`.
    pub fn implies(self, consequence: Self) -> Self {
        match self.claim {
            Claim::Is(binary, true) => consequence.when(binary),
            Claim::Is(binary, false) => consequence.unless(binary),
            condition => Self {
                claim: Claim::Joined(
                    Connective::Implies,
                    Parts(vec![condition, consequence.claim]),
                ),
            },
        }
    }

    /// Both hold, or neither: `self <=> other`.
    pub fn iff(self, other: Self) -> Self {
        Self::global(Global::Equivalent, [self, other])
    }

    /// No two of the items are equal. Their variables have to be integers.
    pub fn all_different(items: impl IntoIterator<Item = impl Into<Expression>>) -> Self {
        Self::global(Global::AllDifferent, items)
    }

    /// At most one of the items is not zero: a special ordered set of type 1.
    pub fn sos1(items: impl IntoIterator<Item = impl Into<Expression>>) -> Self {
        Self::global(Global::Sos1, items)
    }

    /// At most two of the items are not zero, and those are neighbours: a special ordered set of type 2.
    pub fn sos2(items: impl IntoIterator<Item = impl Into<Expression>>) -> Self {
        Self::global(Global::Sos2, items)
    }

    fn global(kind: Global, items: impl IntoIterator<Item = impl Into<Expression>>) -> Self {
        Self { claim: Claim::Global(kind, items.into_iter().map(Into::into).collect()) }
    }
}

impl Not for Comparison {
    type Output = Self;

    fn not(self) -> Self {
        match self.claim {
            Claim::Is(binary, is_on) => Self { claim: Claim::Is(binary, !is_on) },
            claim => Self { claim: claim.negated() },
        }
    }
}

/// The claim that a binary variable is 1.
impl From<Variable> for Comparison {
    fn from(binary: Variable) -> Self {
        Self { claim: Claim::Is(binary, true) }
    }
}

/// 1 if the comparison holds, and otherwise 0.
impl From<Comparison> for Expression {
    fn from(comparison: Comparison) -> Self {
        Self::of_function(FunctionKind::Truth(Box::new(comparison)), Vec::new())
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

            /// The comparison `self < right`.
            pub fn less_than(self, right: impl Into<Expression>) -> Comparison {
                !self.at_least(right)
            }

            /// The comparison `self > right`.
            pub fn greater_than(self, right: impl Into<Expression>) -> Comparison {
                !self.at_most(right)
            }

            /// The comparison `self != right`.
            pub fn not_equal_to(self, right: impl Into<Expression>) -> Comparison {
                !self.equal_to(right)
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
