//! Comparisons and indicators as values, from which logic is put together.

use super::rows::Comparator;
use super::scalar::ZERO;
use super::state::Builder;
use crate::__private::keys::Slot;
use crate::model::{Claim, Comparison, Expression, Variable};
use crate::number::Scalar;

/// The comparison `a <= b <= c`, or else `a >= b >= c`.
pub fn between([first, middle, last]: [Expression; 3], is_descending: bool) -> Comparison {
    let (lower, upper) = if is_descending { (last, first) } else { (first, last) };
    Comparison { claim: Claim::between(lower, middle, upper) }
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
