//! The five rules of VIPR.
//!
//! Each inequality that they accept holds at every solution that satisfies its assumptions. After
//! the cutoff rule, that is only so for the solutions that are better than all those stated.

use std::cmp::{Ordering, Reverse};
use std::collections::{BinaryHeap, HashMap};
use std::mem::take;

use super::derivation::{Derivation, Inequality, Premises, Reason, are_same};
use super::statement::Statement;
use crate::model::{Sense, Term};
use crate::number::{ProductSum, Rational, ScaledVector};

/// Over all live derivations. A short text could otherwise ask for the square of its length.
const MOST_ASSUMPTIONS: usize = 1 << 26;

/// The error says why a derivation does not follow.
type Checked<T = ()> = Result<T, &'static str>;

/// The numbers of the assumptions that an inequality rests on, in order.
type Assumptions = Vec<usize>;

pub(super) struct Rules<'a> {
    statement: &'a Statement,
    /// The objective of the best solution stated.
    best: Option<&'a Rational>,
    /// By number: the derivations that may still be used.
    live: HashMap<usize, (Inequality, Assumptions)>,
    live_assumptions: usize,
    /// The last use and the number of each that has one, soonest first.
    expiries: BinaryHeap<Reverse<(usize, usize)>>,
    next_number: usize,
    /// By variable. All are `None` between two combinations.
    sums: Vec<Option<ProductSum>>,
}

impl<'a> Rules<'a> {
    pub(super) fn new(statement: &'a Statement, best: Option<&'a Rational>) -> Self {
        let (next_number, sums) = (statement.constraints.len(), vec![None; statement.names.len()]);
        Self {
            statement,
            best,
            live: HashMap::new(),
            live_assumptions: 0,
            expiries: BinaryHeap::new(),
            next_number,
            sums,
        }
    }

    /// Checks the next derivation, and keeps it until its last use.
    pub(super) fn derive(&mut self, derivation: Derivation, last_use: Option<usize>) -> Checked {
        let (Derivation { claim, reason }, number) = (derivation, self.next_number);
        while let Some(&Reverse((last_use, expired))) = self.expiries.peek()
            && last_use < number
        {
            self.live_assumptions -=
                self.live.remove(&expired).map_or(0, |(_, assumed)| assumed.len());
            self.expiries.pop();
        }
        let (derived, assumptions) = match reason {
            Reason::Assumption => (claim.clone(), vec![number]),
            Reason::Linear(premises) => self.combination(premises)?,
            Reason::Rounding(premises) => {
                let (sum, assumptions) = self.combination(premises)?;
                (self.rounded(sum)?, assumptions)
            }
            Reason::Unsplitting(cases) => (claim.clone(), self.unsplit(cases, &claim)?),
            Reason::Cutoff => (self.cutoff()?, Vec::new()),
        };
        require(dominates(&derived, &claim), "what its reason gives is not what it claims")?;
        self.live_assumptions += assumptions.len();
        require(
            self.live_assumptions <= MOST_ASSUMPTIONS,
            "too many assumptions are in use at once",
        )?;
        self.live.insert(number, (claim, assumptions));
        self.expiries.extend(last_use.map(|last_use| Reverse((last_use, number))));
        self.next_number += 1;
        Ok(())
    }

    /// Checks that the last inequality gives the goal outright.
    pub(super) fn conclude(&self, goal: &Inequality) -> Checked {
        let (last, assumptions) =
            self.earlier(self.next_number.checked_sub(1).ok_or("nothing is derived")?)?;
        require(dominates(last, goal), "the last derivation is not what the proof claims")?;
        require(
            assumptions.is_empty(),
            "the last derivation rests on an assumption that is never discharged",
        )
    }

    fn earlier(&self, number: usize) -> Checked<(&Inequality, &[usize])> {
        if let Some((constraint, _)) = self.statement.constraints.get(number) {
            return Ok((constraint, &[]));
        }
        let (inequality, assumptions) =
            self.live.get(&number).ok_or("it uses a derivation after that one's last use")?;
        Ok((inequality, assumptions))
    }

    /// Multiples of inequalities may be added up if they all point one way.
    fn combination(&mut self, premises: Premises) -> Checked<(Inequality, Assumptions)> {
        let (numbers, weights): (Vec<_>, Vec<_>) = premises.into_iter().unzip();
        // With a long common denominator taken out, the sums need no greatest common divisors.
        let ScaledVector { numerators, scale } = ScaledVector::new(&weights);
        let (mut sums, mut columns) = (take(&mut self.sums), Vec::new());
        let (mut sense, mut side, mut assumptions) =
            (Ordering::Equal, ProductSum::ZERO, Vec::new());
        for (&number, weight) in numbers.iter().zip(&numerators) {
            let (premise, assumed) = self.earlier(number)?;
            let own = if weight.is_negative() { premise.sense.reverse() } else { premise.sense };
            require(
                own.is_eq() || own != sense.reverse(),
                "it adds inequalities that point opposite ways",
            )?;
            sense = sense.then(own);
            side.add_product(&premise.side, weight);
            assumptions.extend_from_slice(assumed);
            for term in premise.terms.iter() {
                let sum = sums[term.column].get_or_insert_with(|| {
                    columns.push(term.column);
                    ProductSum::ZERO
                });
                sum.add_product(&term.coefficient, weight);
            }
        }
        let mut terms = Vec::new();
        for column in columns {
            let total = sums[column].take().map(ProductSum::total);
            if let Some(total) = total.filter(|total| !total.is_zero()) {
                terms.push(Term { column, coefficient: total / &scale });
            }
        }
        terms.sort_unstable_by_key(|term| term.column);
        self.sums = sums;
        Ok((
            Inequality { terms: terms.into(), sense, side: side.total() / scale },
            as_set(assumptions),
        ))
    }

    /// A whole number that is at least 2.5 is at least 3.
    fn rounded(&self, sum: Inequality) -> Checked<Inequality> {
        require(
            self.is_whole(&sum.terms),
            "it rounds a sum with a continuous variable or a fractional coefficient",
        )?;
        let side = match sum.sense {
            Ordering::Greater => sum.side.ceil(),
            Ordering::Less => sum.side.floor(),
            Ordering::Equal => return Err("it rounds an equation"),
        };
        Ok(Inequality { side, ..sum })
    }

    /// A whole number is at most `k` or at least `k + 1`, so what follows from each holds without either.
    fn unsplit(&self, cases: [(usize, usize); 2], claim: &Inequality) -> Checked<Assumptions> {
        let (one, other) = (self.earlier(cases[0].1)?.0, self.earlier(cases[1].1)?.0);
        let (low, high) = if one.sense.is_lt() { (one, other) } else { (other, one) };
        let is_split = low.sense.is_lt()
            && high.sense.is_gt()
            && are_same(&low.terms, &high.terms)
            && self.is_whole(&low.terms)
            && low.side.is_integer()
            && high.side == &low.side + 1;
        require(is_split, "its two cases do not cover every integer point")?;
        let mut assumptions = Vec::new();
        for (conclusion, assumption) in cases {
            let (conclusion, assumed) = self.earlier(conclusion)?;
            require(dominates(conclusion, claim), "one of its cases does not give what it claims")?;
            assumptions.extend(assumed.iter().filter(|&&number| number != assumption));
        }
        Ok(as_set(assumptions))
    }

    /// A better solution costs no more than the best, and one less if costs are whole.
    fn cutoff(&self) -> Checked<Inequality> {
        let (terms, best) =
            (self.statement.objective.clone(), self.best.ok_or("no solution is stated")?);
        require(self.statement.sense == Sense::Minimize, "the cutoff rule is only for minimising")?;
        let side = best - i32::from(self.is_whole(&terms));
        Ok(Inequality { terms, sense: Ordering::Less, side })
    }

    fn is_whole(&self, terms: &[Term]) -> bool {
        terms
            .iter()
            .all(|term| self.statement.is_integer[term.column] && term.coefficient.is_integer())
    }
}

/// Whether one inequality plainly implies another: it is absurd, or the same but for a tighter side.
fn dominates(strong: &Inequality, weak: &Inequality) -> bool {
    strong.is_absurd()
        || (strong.sense.is_eq() || strong.sense == weak.sense)
            && weak.allows(&strong.side)
            && are_same(&strong.terms, &weak.terms)
}

fn as_set(mut numbers: Vec<usize>) -> Assumptions {
    numbers.sort();
    numbers.dedup();
    numbers.shrink_to_fit();
    numbers
}

fn require(holds: bool, fault: &'static str) -> Checked {
    if holds { Ok(()) } else { Err(fault) }
}
