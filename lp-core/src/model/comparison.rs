//! What a constraint says: comparisons of expressions, and the logic that joins them.

use std::mem::replace;

use super::{Bounds, Expression, Relation, Variable};
use crate::number::{Flaw, Rational, Scalar};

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

#[derive(Clone, Debug)]
pub(crate) enum Claim {
    Compare(Inequality),
    /// A binary variable is 1, or else 0.
    Is(Variable, bool),
    /// The consequence holds if a binary variable is 1, or else if it is 0.
    If(Variable, bool, Box<Claim>),
    All(Vec<Claim>),
    Any(Vec<Claim>),
}

/// A sum, whose constant has been moved to the sides, within those sides.
#[derive(Clone, Debug)]
pub(crate) struct Inequality {
    pub(crate) sum: Expression,
    pub(crate) sides: Sides,
}

#[derive(Clone, Debug)]
pub(crate) enum Sides {
    One(Relation, Scalar),
    Two(Scalar, Scalar),
}

impl Sides {
    pub(super) fn of(relation: Relation, Bounds { lower, upper }: Bounds) -> Self {
        let lower = lower.map_or(Scalar::Infinite { negative: true }, Scalar::Finite);
        let upper = upper.map_or(Scalar::Infinite { negative: false }, Scalar::Finite);
        match relation {
            Relation::Between => Self::Two(lower, upper),
            Relation::AtLeast => Self::One(relation, lower),
            Relation::AtMost | Relation::Equal => Self::One(relation, upper),
        }
    }

    pub(crate) fn relation(&self) -> Relation {
        match self {
            Self::One(relation, _) => *relation,
            Self::Two(..) => Relation::Between,
        }
    }

    pub(crate) fn bounds(&self) -> Result<Bounds, Flaw> {
        match self.clone() {
            Self::One(relation, side) => Bounds::from_right_side(relation, side),
            Self::Two(lower, upper) => Bounds::from_ends((lower, upper)),
        }
    }
}

const ZERO: Scalar = Scalar::Finite(Rational::ZERO);

impl Claim {
    /// Compares the left side less the right with zero.
    pub(crate) fn compare(mut difference: Expression, relation: Relation) -> Self {
        let side = -replace(&mut difference.constant, ZERO);
        Self::Compare(Inequality { sum: difference, sides: Sides::One(relation, side) })
    }

    pub(crate) fn between(lower: Expression, mut sum: Expression, upper: Expression) -> Self {
        if lower.is_constant() && upper.is_constant() {
            let constant = replace(&mut sum.constant, ZERO);
            let sides = Sides::Two(lower.constant - constant.clone(), upper.constant - constant);
            return Self::Compare(Inequality { sum, sides });
        }
        let above = Self::compare(sum.clone() - lower, Relation::AtLeast);
        Self::All(vec![above, Self::compare(sum - upper, Relation::AtMost)])
    }

    /// The inequalities, in the order written.
    pub(crate) fn list_inequalities<'a>(&'a self, list: &mut Vec<&'a Inequality>) {
        match self {
            Self::Compare(inequality) => list.push(inequality),
            Self::Is(..) => {}
            Self::If(_, _, consequence) => consequence.list_inequalities(list),
            Self::All(parts) | Self::Any(parts) => {
                for part in parts {
                    part.list_inequalities(list);
                }
            }
        }
    }

    /// The variables that have to be binary.
    pub(crate) fn list_flags(&self, list: &mut Vec<Variable>) {
        match self {
            Self::Compare(_) => {}
            Self::Is(flag, _) => list.push(*flag),
            Self::If(flag, _, consequence) => {
                list.push(*flag);
                consequence.list_flags(list);
            }
            Self::All(parts) | Self::Any(parts) => {
                for part in parts {
                    part.list_flags(list);
                }
            }
        }
    }

    fn into_cases(self) -> Vec<Self> {
        if let Self::Any(cases) = self { cases } else { vec![self] }
    }

    fn into_parts(self) -> Vec<Self> {
        if let Self::All(parts) = self { parts } else { vec![self] }
    }
}

impl Comparison {
    /// At least one of the two holds: `self || other`.
    pub fn or(self, other: Self) -> Self {
        let mut cases = self.claim.into_cases();
        cases.append(&mut other.claim.into_cases());
        Self { claim: Claim::Any(cases) }
    }

    /// Both hold, as one case of [`or`](Self::or) or under one condition: `self && other`.
    pub fn and(self, other: Self) -> Self {
        let mut parts = self.claim.into_parts();
        parts.append(&mut other.claim.into_parts());
        Self { claim: Claim::All(parts) }
    }

    /// It has to hold when a binary variable is 1: `binary => self`.
    pub fn when(self, binary: Variable) -> Self {
        Self { claim: Claim::If(binary, true, Box::new(self.claim)) }
    }

    /// It has to hold when a binary variable is 0: `!binary => self`.
    pub fn unless(self, binary: Variable) -> Self {
        Self { claim: Claim::If(binary, false, Box::new(self.claim)) }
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
