//! The flat list of derivations, and its trimming to those that the conclusion uses.

use std::cmp::Ordering;
use std::rc::Rc;

use crate::engine::Limit;
use crate::model::Term;
use crate::number::Rational;
use crate::vipr::{Derivation, Inequality, Premises, Reason};

/// The terms and premises of all derivations, which take 32 bytes each.
const MOST_SIZE: usize = 30_000_000;
/// What a derivation takes besides, in the same unit.
const OVERHEAD: usize = 4;

/// What ends a proving search.
pub(super) enum End {
    /// This derivation closes the root.
    Closed(usize),
    /// A solution that beats the supposed optimum.
    Refuted(Vec<Rational>),
    Stopped(Limit),
}

impl From<Limit> for End {
    fn from(limit: Limit) -> Self {
        Self::Stopped(limit)
    }
}

/// One case of a split: a derivation that closes it, and the assumption that it is.
pub(super) type Case = (usize, usize);

pub(super) struct Log {
    /// The number of the first derivation.
    first: usize,
    derivations: Vec<Derivation>,
    size: usize,
    absurdity: Inequality,
    /// Assumptions that stand until the end, each with the closed case that is its opposite.
    standing: Vec<(usize, Case)>,
}

impl Log {
    pub(super) fn after(constraints: usize) -> Self {
        let absurdity =
            Inequality { terms: [].into(), sense: Ordering::Greater, side: Rational::ONE };
        Self {
            first: constraints,
            derivations: Vec::new(),
            size: 0,
            absurdity,
            standing: Vec::new(),
        }
    }

    pub(super) fn push(&mut self, claim: Inequality, mut reason: Reason) -> usize {
        self.size += OVERHEAD;
        if let Reason::Linear(premises) | Reason::Rounding(premises) = &mut reason {
            premises.shrink_to_fit();
            self.size += claim.terms.len() + premises.len();
        }
        self.derivations.push(Derivation { claim, reason });
        self.first + self.derivations.len() - 1
    }

    pub(super) fn check_size(&self) -> Result<(), Limit> {
        if self.size > MOST_SIZE { Err(Limit::SearchSize) } else { Ok(()) }
    }

    pub(super) fn claim(&self, derivation: usize) -> &Inequality {
        &self.derivations[derivation - self.first].claim
    }

    /// Assumes `terms <= threshold`, and `terms >= threshold + 1`.
    pub(super) fn split(&mut self, terms: &Rc<[Term]>, threshold: &Rational) -> [usize; 2] {
        [(Ordering::Less, threshold.clone()), (Ordering::Greater, threshold + 1)].map(
            |(sense, side)| {
                self.push(Inequality { terms: Rc::clone(terms), sense, side }, Reason::Assumption)
            },
        )
    }

    /// For premises that add up to an absurdity.
    pub(super) fn refute(&mut self, premises: Premises) -> usize {
        self.push(self.absurdity.clone(), Reason::Linear(premises))
    }

    /// Joins two cases, of which each is absurd or gives the same claim.
    pub(super) fn unsplit(&mut self, cases: [Case; 2]) -> usize {
        let weaker = usize::from(self.claim(cases[0].0).is_absurd());
        self.push(self.claim(cases[weaker].0).clone(), Reason::Unsplitting(cases))
    }

    /// Lets the rest of the proof use an assumption, since the opposite case is closed.
    pub(super) fn let_stand(&mut self, assumption: usize, opposite: Case) {
        self.standing.push((assumption, opposite));
    }

    /// Discharges the standing assumptions, and keeps only what the conclusion uses.
    pub(super) fn finish(mut self, mut conclusion: usize) -> Vec<Derivation> {
        let mut is_used = Vec::new();
        self.mark(conclusion, &mut is_used);
        // The opposite of each was closed under the earlier ones only.
        while let Some((assumption, opposite)) = self.standing.pop() {
            if is_used[assumption] {
                conclusion = self.unsplit([(conclusion, assumption), opposite]);
                self.mark(conclusion, &mut is_used);
            }
        }
        let (mut numbers, mut kept): (Vec<usize>, _) = ((0..self.first).collect(), Vec::new());
        for mut derivation in self.derivations {
            numbers.push(self.first + kept.len());
            if is_used[numbers.len() - 1] {
                derivation.reason.for_each_premise(|premise| *premise = numbers[*premise]);
                kept.push(derivation);
            }
        }
        kept
    }

    fn mark(&mut self, conclusion: usize, is_used: &mut Vec<bool>) {
        is_used.resize(self.first + self.derivations.len(), false);
        is_used[conclusion] = true;
        let (first, mut pending) = (self.first, vec![conclusion]);
        while let Some(number) = pending.pop() {
            self.derivations[number - first].reason.for_each_premise(|&mut premise| {
                if !std::mem::replace(&mut is_used[premise], true) && premise >= first {
                    pending.push(premise);
                }
            });
        }
    }
}
