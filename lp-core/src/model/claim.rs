//! What a constraint says: comparisons, and the logic that joins them.
//!
//! A loop can nest logic as deep as it is long, so nothing here or elsewhere recurses into it.

use std::collections::HashSet;
use std::fmt::{self, Debug};
use std::mem::{replace, take};

use super::{Bounds, Expression, Relation, Variable};
use crate::number::{Flaw, Rational, Scalar};

#[derive(Clone, Debug)]
pub(crate) enum Claim {
    Compare(Inequality),
    /// A binary variable is 1, or else 0.
    Is(Variable, bool),
    Global(Global, Vec<Expression>),
    Joined(Connective, Parts),
}

/// A constraint on a list of expressions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Global {
    /// No two are equal.
    AllDifferent,
    /// At most one is not zero.
    Sos1,
    /// At most two are not zero, and those are neighbours.
    Sos2,
    /// The two, which are the truth values of claims, are equal.
    Equivalent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Connective {
    /// The one part holds if a binary variable is 1, or else if it is 0.
    If(Variable, bool),
    All,
    Any,
    /// The one part fails. This is also how `<`, `>` and `!=` are kept.
    Not,
    /// The second part holds if the first does.
    Implies,
}

/// At least one claim.
pub(crate) struct Parts(pub(crate) Vec<Claim>);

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
    pub(crate) fn of(relation: Relation, Bounds { lower, upper }: Bounds) -> Self {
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

impl Global {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::AllDifferent => "all_different",
            Self::Sos1 => "sos1",
            Self::Sos2 => "sos2",
            Self::Equivalent => "<=>",
        }
    }

    pub(crate) fn holds_for(self, values: &[Rational]) -> bool {
        let is_non_zero = |value: &Rational| !value.is_zero();
        let span = values.iter().position(is_non_zero).zip(values.iter().rposition(is_non_zero));
        match self {
            Self::AllDifferent => values.iter().collect::<HashSet<_>>().len() == values.len(),
            Self::Sos1 => span.is_none_or(|(first, last)| last == first),
            Self::Sos2 => span.is_none_or(|(first, last)| last <= first + 1),
            Self::Equivalent => values[0] == values[1],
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
        above.joined(Connective::All, Self::compare(sum - upper, Relation::AtMost))
    }

    /// Joins two claims by `All` or `Any`, and takes over the parts of one that is joined alike.
    pub(super) fn joined(self, connective: Connective, other: Self) -> Self {
        let parts_of = |claim: Self| match claim {
            Self::Joined(own, mut parts) if own == connective => take(&mut parts.0),
            claim => vec![claim],
        };
        let mut parts = parts_of(self);
        parts.append(&mut parts_of(other));
        Self::Joined(connective, Parts(parts))
    }

    pub(crate) fn negated(self) -> Self {
        Self::Joined(Connective::Not, Parts(vec![self]))
    }

    /// The expressions in it, in the order written.
    pub(crate) fn list_sums<'a>(&'a self, list: &mut Vec<&'a Expression>) {
        for claim in self.parts_first() {
            match claim {
                Self::Compare(inequality) => list.push(&inequality.sum),
                Self::Global(_, arguments) => list.extend(arguments),
                Self::Is(..) | Self::Joined(..) => {}
            }
        }
    }

    /// Moves the expressions out, so that dropping it does not reach the functions in them.
    pub(super) fn into_sums(self, list: &mut Vec<Expression>) {
        let mut pending = vec![self];
        while let Some(claim) = pending.pop() {
            match claim {
                Self::Compare(inequality) => list.push(inequality.sum),
                Self::Global(_, mut arguments) => list.append(&mut arguments),
                Self::Joined(_, mut parts) => pending.append(&mut parts.0),
                Self::Is(..) => {}
            }
        }
    }

    /// The variables outside its functions that have to be binary.
    pub(crate) fn list_conditions(&self, list: &mut Vec<Variable>) {
        for claim in self.parts_first() {
            if let Self::Is(binary, _) | Self::Joined(Connective::If(binary, _), _) = claim {
                list.push(*binary);
            }
        }
    }

    /// This claim and all within it, in the order written and each after its own parts.
    pub(crate) fn parts_first(&self) -> Vec<&Self> {
        let (mut order, mut pending) = (Vec::new(), vec![self]);
        while let Some(claim) = pending.pop() {
            order.push(claim);
            if let Self::Joined(_, parts) = claim {
                pending.extend(&parts.0);
            }
        }
        order.reverse();
        order
    }
}

impl Clone for Parts {
    fn clone(&self) -> Self {
        let mut copies = Vec::with_capacity(self.0.len());
        for part in &self.0 {
            for claim in part.parts_first() {
                let copy = match claim {
                    Claim::Joined(connective, parts) => Claim::Joined(
                        *connective,
                        Self(copies.split_off(copies.len() - parts.0.len())),
                    ),
                    leaf => leaf.clone(),
                };
                copies.push(copy);
            }
        }
        Self(copies)
    }
}

impl Drop for Parts {
    fn drop(&mut self) {
        while let Some(part) = self.0.pop() {
            if let Claim::Joined(_, mut inner) = part {
                self.0.append(&mut inner.0);
            }
        }
    }
}

/// Lists the claims in postfix order, with the number of parts that each connective takes.
impl Debug for Parts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut list = f.debug_list();
        for part in &self.0 {
            for claim in part.parts_first() {
                match claim {
                    Claim::Joined(connective, parts) => list.entry(&(connective, parts.0.len())),
                    leaf => list.entry(leaf),
                };
            }
        }
        list.finish()
    }
}
