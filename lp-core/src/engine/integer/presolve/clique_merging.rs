//! Clique merging: rows that keep two binaries apart become a few rows that keep many apart.
//!
//! A *literal* is a binary or its complement. Two literals conflict if a row allows at most one of them.
//! Of a clique, in which any two conflict, at most one is on at an integer point, and that row implies
//! those of its pairs. So the integer points stay the same, while the relaxation is tighter and shorter.

use std::cmp::Ordering;

use super::working::{Halt, WorkingProgram, WorkingRow};
use crate::engine::Budget;
use crate::engine::integer::formulation::at_most;
use crate::model::Term;
use crate::number::Rational;

/// A longer row has too many pairs to list.
const LONGEST_ROW: usize = 40;
/// The conflicts to look at, for each one of the graph.
const WORK_PER_CONFLICT: usize = 150;

/// Twice the column, and one more for its complement.
type Literal = usize;

#[derive(Clone, Copy)]
struct Conflict {
    rival: Literal,
    /// Whether a row that will stay holds both.
    is_covered: bool,
}

struct ConflictGraph {
    /// By literal.
    conflicts: Vec<Vec<Conflict>>,
    /// By literal: zero, but for a moment.
    marks: Vec<u8>,
    work: usize,
}

pub(super) fn merge(working: &mut WorkingProgram, budget: &Budget) -> Result<bool, Halt> {
    let count = 2 * working.columns.len();
    let mut graph =
        ConflictGraph { conflicts: vec![Vec::new(); count], marks: vec![0; count], work: 0 };
    let (mut pairs, mut others) = (Vec::new(), Vec::new());
    for (index, row) in working.rows.iter().enumerate() {
        budget.poll()?;
        for side in [Ordering::Less, Ordering::Greater] {
            match packed_literals(working, row, side) {
                Some(pair) if pair.len() == 2 && row.bounds.toward(side.reverse()).is_none() => {
                    graph.add(&pair, false);
                    pairs.push((index, pair));
                }
                Some(literals) => others.push(literals),
                None => {}
            }
        }
    }
    if pairs.is_empty() {
        return Ok(false);
    }
    for literals in &others {
        budget.poll()?;
        graph.add(literals, true);
    }
    let (most_work, mut has_changed) = (WORK_PER_CONFLICT * graph.work, false);
    for (index, pair) in pairs {
        budget.poll()?;
        if graph.work > most_work {
            break;
        } else if graph.is_covered(pair[0], pair[1]) {
            (working.rows[index], has_changed) = (WorkingRow::default(), true);
            continue;
        }
        let clique = graph.grow(pair);
        graph.cover(&clique);
        if clique.len() > 2 {
            (working.rows[index], has_changed) = (row_of(&clique), true);
        }
    }
    Ok(has_changed)
}

/// The literals of a row whose side says just that at most one of them is on.
fn packed_literals(
    working: &WorkingProgram,
    row: &WorkingRow,
    side: Ordering,
) -> Option<Vec<Literal>> {
    let limit = row.bounds.toward(side).filter(|_| (2..=LONGEST_ROW).contains(&row.terms.len()))?;
    let (size, mut literals, mut complements) = (row.terms[0].coefficient.abs(), Vec::new(), 0);
    for Term { column, coefficient } in &row.terms {
        let own = &working.columns[*column];
        let is_binary =
            own.integer && own.bounds.lower.as_ref()?.is_zero() && *own.bounds.upper.as_ref()? == 1;
        if !is_binary || coefficient.abs() != size {
            return None;
        }
        let is_complement = coefficient.sign() != side;
        literals.push(2 * column + usize::from(is_complement));
        complements += i64::from(is_complement);
    }
    (limit.checked_div(&size)? * side as i8 == 1 - complements).then_some(literals)
}

fn row_of(clique: &[Literal]) -> WorkingRow {
    let (mut terms, mut limit) = (Vec::new(), 1_i64);
    for &literal in clique {
        let is_complement = literal % 2 == 1;
        terms.push(Term {
            column: literal / 2,
            coefficient: Rational::from(if is_complement { -1 } else { 1 }),
        });
        limit -= i64::from(is_complement);
    }
    WorkingRow { terms, bounds: at_most(limit.into()), ..WorkingRow::default() }
}

impl ConflictGraph {
    fn add(&mut self, literals: &[Literal], is_covered: bool) {
        for &one in literals {
            for &rival in literals {
                if rival != one {
                    self.conflicts[one].push(Conflict { rival, is_covered });
                }
            }
        }
        self.work += literals.len() * literals.len();
    }

    fn is_covered(&mut self, one: Literal, other: Literal) -> bool {
        let is_shorter = self.conflicts[one].len() <= self.conflicts[other].len();
        let (own, rival) = if is_shorter { (one, other) } else { (other, one) };
        self.work += self.conflicts[own].len() / 4;
        self.conflicts[own].iter().any(|conflict| conflict.rival == rival && conflict.is_covered)
    }

    /// A maximal clique around a pair. Each new member is one that covers the most further conflicts.
    fn grow(&mut self, mut clique: Vec<Literal>) -> Vec<Literal> {
        // The literals that conflict with every member, and with how many of those no row says so yet.
        let mut candidates = Vec::new();
        for conflict in &self.conflicts[clique[0]] {
            candidates.push((conflict.rival, 0));
        }
        self.keep_rivals_of(clique[0], &mut candidates);
        self.keep_rivals_of(clique[1], &mut candidates);
        while let Some(mut best) = candidates.first().copied() {
            for &candidate in &candidates {
                if candidate.1 > best.1 {
                    best = candidate;
                }
            }
            assert!(
                clique.iter().all(|member| member / 2 != best.0 / 2),
                "a column is in a clique once"
            );
            clique.push(best.0);
            self.keep_rivals_of(best.0, &mut candidates);
        }
        clique
    }

    fn keep_rivals_of(&mut self, member: Literal, candidates: &mut Vec<(Literal, usize)>) {
        const OPEN: u8 = 1;
        const COVERED: u8 = 2;
        for conflict in &self.conflicts[member] {
            self.marks[conflict.rival] |= if conflict.is_covered { COVERED } else { OPEN };
        }
        candidates.retain_mut(|(literal, gain)| {
            *gain += usize::from(self.marks[*literal] == OPEN);
            self.marks[*literal] != 0
        });
        for conflict in &self.conflicts[member] {
            self.marks[conflict.rival] = 0;
        }
        self.work += self.conflicts[member].len();
    }

    fn cover(&mut self, clique: &[Literal]) {
        for &member in clique {
            self.marks[member] = 1;
        }
        for &member in clique {
            for conflict in &mut self.conflicts[member] {
                conflict.is_covered |= self.marks[conflict.rival] != 0;
            }
        }
        for &member in clique {
            self.marks[member] = 0;
        }
    }
}
