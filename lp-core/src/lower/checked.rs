//! Expressions and claims whose handles and numbers have been checked.

use crate::model::{Bounds, Global, Literal, Term};
use crate::number::Rational;

#[derive(Default)]
pub(super) struct CheckedSum {
    pub(super) terms: Vec<Term>,
    /// Each node of the table of functions at most once, with its coefficient.
    pub(super) nodes: Vec<(usize, Rational)>,
    pub(super) constant: Rational,
}

/// A claim as a flat list, in which each part follows those that it joins.
pub(super) struct CheckedClaim {
    pub(super) parts: Vec<Part>,
    pub(super) whole: Signed,
}

pub(super) enum Part {
    /// The comparisons of a claim are numbered in the order written.
    Compare {
        sum: CheckedSum,
        sides: Bounds,
        number: usize,
    },
    Is(Literal),
    Global(Global, Vec<CheckedSum>),
    All(Vec<Signed>),
    Any(Vec<Signed>),
}

/// A part of a claim, or its negation.
#[derive(Clone, Copy)]
pub(super) struct Signed {
    pub(super) part: usize,
    pub(super) is_negated: bool,
}

impl Signed {
    pub(super) fn negated_if(self, negates: bool) -> Self {
        Self { is_negated: self.is_negated != negates, ..self }
    }
}

impl CheckedSum {
    pub(super) fn negate(&mut self) {
        for term in &mut self.terms {
            term.coefficient = -&term.coefficient;
        }
        for (_, coefficient) in &mut self.nodes {
            *coefficient = -&*coefficient;
        }
        self.constant = -&self.constant;
    }

    /// Its one term, if it has no other and no function.
    pub(super) fn sole_term(&self) -> Option<&Term> {
        match (&self.terms[..], &self.nodes[..]) {
            ([only], []) => Some(only),
            _ => None,
        }
    }
}

impl CheckedClaim {
    pub(super) fn sums(&self) -> Vec<&CheckedSum> {
        let mut sums = Vec::new();
        for part in &self.parts {
            match part {
                Part::Compare { sum, .. } => sums.push(sum),
                Part::Global(_, arguments) => sums.extend(arguments),
                Part::Is(_) | Part::All(_) | Part::Any(_) => {}
            }
        }
        sums
    }
}
