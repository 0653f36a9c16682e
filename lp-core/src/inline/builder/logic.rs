//! Comparisons and indicators as values, from which logic is put together.

use super::rows::Comparator;
use super::scalar::ZERO;
use super::state::Builder;
use crate::__private::keys::Slot;
use crate::model::{Claim, Comparison, Expression, Global, Inequality, Relation, Sides, Variable};
use crate::number::Scalar;

/// The comparison `a <= b <= c`, or else `a >= b >= c`. Either operator may be strict.
pub fn between(
    [first, middle, last]: [Expression; 3],
    is_descending: bool,
    mut are_strict: [bool; 2],
) -> Comparison {
    let (lower, upper) = if is_descending { (last, first) } else { (first, last) };
    if is_descending {
        are_strict.reverse();
    }
    let above = |lower| {
        if are_strict[0] {
            middle.clone().greater_than(lower)
        } else {
            middle.clone().at_least(lower)
        }
    };
    match are_strict {
        [false, false] => Comparison { claim: Claim::between(lower, middle, upper) },
        [_, false] => above(lower).and(middle.at_most(upper)),
        [_, true] => above(lower).and(middle.less_than(upper)),
    }
}

/// The claim that all of some hold, of which there may be none.
pub fn all_of(parts: Vec<Comparison>) -> Comparison {
    parts.into_iter().reduce(Comparison::and).unwrap_or_else(|| Expression::default().at_most(0))
}

/// The claim that a binary variable is 1, or else 0.
pub fn condition_claim(binary: Variable, is_on: bool) -> Comparison {
    Comparison { claim: Claim::Is(binary, is_on) }
}

impl Builder {
    /// What was gathered, which is the left side less the right, compared with zero.
    pub fn take_comparison(&mut self, comparator: Comparator) -> Comparison {
        Comparison { claim: Claim::compare(self.take_expression(), comparator.relation()) }
    }

    /// A comparison that stands before `=>`. If it is `b == 0` or `b == 1`, it becomes the binary itself.
    pub fn as_condition(&self, comparison: Comparison) -> Comparison {
        if let Claim::Compare(Inequality {
            sum,
            sides: Sides::One(Relation::Equal, Scalar::Finite(value)),
        }) = &comparison.claim
            && let ([(variable, Scalar::Finite(weight))], []) = (&sum.terms[..], &sum.calls[..])
            && self.program.columns[variable.index].is_binary()
            && (value.is_zero() || value == weight)
        {
            return condition_claim(*variable, !value.is_zero());
        }
        comparison
    }

    /// Closes a call, as a constraint on its arguments.
    pub fn take_global(&mut self, kind: Global) -> Comparison {
        Comparison { claim: Claim::Global(kind, self.take_arguments()) }
    }

    /// What was gathered, which has to be one variable.
    pub fn take_condition(&mut self) -> Variable {
        let Expression { terms, calls, constant } = self.take_expression();
        match &terms[..] {
            [(variable, Scalar::Finite(weight))]
                if *weight == 1 && calls.is_empty() && constant == ZERO =>
            {
                *variable
            }
            _ => {
                self.complain("a condition has to be one binary variable, not an expression");
                Variable { index: 0, stamp: self.stamp }
            }
        }
    }

    /// Adds a constraint.
    pub fn finish_comparison(&mut self, Comparison { claim }: Comparison) {
        match claim {
            Claim::Compare(inequality) if inequality.sum.calls.is_empty() => {
                for (variable, coefficient) in inequality.sum.terms {
                    self.term(Slot::at(variable.index), coefficient);
                }
                self.push_row(inequality.sides.relation(), inequality.sides.bounds());
            }
            claim => self.finish_rule(claim),
        }
    }
}
