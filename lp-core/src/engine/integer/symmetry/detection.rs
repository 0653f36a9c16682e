//! Symmetry detection by individualisation and refinement. Colours only suggest a permutation; it
//! is then checked exactly.
//!
//! One column after another is given a colour of its own, until all differ. Then, from the last of
//! those back to the first, each is swapped with the columns that it could not be told from.

use super::colouring::{Refiner, fingerprint};
use crate::engine::integer::float_program::{FloatProgram, Range};
use crate::engine::integer::formulation::Formulation;
use crate::engine::union_find::UnionFind;
use crate::engine::{Budget, Limit};
use crate::hashing::mix;
use crate::number::Rational;
use crate::order::sorted_by_key;

/// Failed swaps after which a column is taken to have no more.
const MOST_FAILURES: usize = 2;
/// How often a swap may be made more definite before it counts as failed.
const MOST_GUESSES: u64 = 20;

pub(super) struct Permutation {
    /// The columns that move, each with where it goes.
    pub(super) moves: Vec<(usize, usize)>,
    /// How many columns had been singled out when it was found.
    pub(super) level: usize,
}

pub(super) struct Detector<'a> {
    formulation: &'a Formulation,
    floats: &'a FloatProgram,
    pub(super) refiner: Refiner<'a>,
    /// The identity, but for the permutation being checked.
    image: Vec<usize>,
    /// All zero, but for the row being compared.
    spread: Vec<Rational>,
}

impl<'a> Detector<'a> {
    pub(super) fn new(formulation: &'a Formulation, floats: &'a FloatProgram) -> Self {
        let count = floats.costs.len();
        let (image, spread) = ((0..count).collect(), vec![Rational::ZERO; count]);
        Self { formulation, floats, refiner: Refiner::new(floats), image, spread }
    }

    /// Symmetries that move the `candidates`, which are tried in order, and the orbits under them.
    pub(super) fn detect(
        &mut self,
        candidates: &[usize],
        allowance: u64,
        budget: &Budget,
    ) -> Result<(Vec<Permutation>, UnionFind), Limit> {
        let mut colours = Vec::new();
        for (index, column) in self.formulation.program.columns.iter().enumerate() {
            let kind = u64::from(column.integer) + u64::from(self.formulation.is_implied[index]);
            let cost = (self.floats.costs[index] + 0.0).to_bits();
            colours.push(mix(mix(fingerprint(Range::enclosing(&column.bounds)), cost), kind));
        }
        self.refiner.most_work = 2 * allowance;
        self.refiner.refine(&mut colours, budget)?;
        let mut levels = Vec::new();
        for &column in candidates {
            // Each level will take several more refinements.
            if self.refiner.count_of(colours[column]) > 1 && 5 * self.refiner.work < allowance {
                levels.push((column, colours.clone()));
                colours[column] = mix(colours[column], 1);
                self.refiner.refine(&mut colours, budget)?;
            }
        }
        let (mut found, mut orbits) = (Vec::new(), UnionFind::new(colours.len()));
        for (level, (column, colours)) in levels.iter().enumerate().rev() {
            let mut failures = 0;
            for &other in candidates {
                if colours[other] != colours[*column]
                    || orbits.first(other) == orbits.first(*column)
                {
                    continue;
                }
                if failures == MOST_FAILURES || self.refiner.work > self.refiner.most_work {
                    break;
                }
                let Some(moves) = self.swap(*column, other, colours, budget)? else {
                    failures += 1;
                    continue;
                };
                for &(from, to) in &moves {
                    orbits.join(from, to);
                }
                found.push(Permutation { moves, level });
            }
        }
        Ok((found, orbits))
    }

    /// A symmetry that keeps the colours and exchanges two columns.
    fn swap(
        &mut self,
        mut one: usize,
        mut other: usize,
        colours: &[u64],
        budget: &Budget,
    ) -> Result<Option<Vec<(usize, usize)>>, Limit> {
        let (mut before, mut after) = (colours.to_vec(), colours.to_vec());
        for guess in 0..MOST_GUESSES {
            budget.poll()?;
            if before[other] == after[one] {
                let colour = mix(before[other], 2 * guess + 2);
                (before[other], after[one]) = (colour, colour);
            }
            let colour = mix(before[one], 2 * guess + 3);
            (before[one], after[other]) = (colour, colour);
            self.refiner.refine(&mut before, budget)?;
            self.refiner.refine(&mut after, budget)?;
            let Some(moves) = match_colours(&before, &after) else { break };
            if self.is_symmetry(&moves) {
                return Ok(Some(moves));
            }
            match moves.iter().find(|(from, _)| self.refiner.count_of(before[*from]) > 1) {
                Some(&doubtful) => (one, other) = doubtful,
                None => break,
            }
        }
        Ok(None)
    }

    /// Whether each column goes to one like it, and each row to a row.
    fn is_symmetry(&mut self, moves: &[(usize, usize)]) -> bool {
        let Formulation { program, is_implied } = self.formulation;
        let (mut holds, mut is_checked) = (true, vec![false; program.rows.len()]);
        for &(from, to) in moves {
            let (one, other) = (&program.columns[from], &program.columns[to]);
            holds &= (&one.bounds, &one.cost, one.integer, is_implied[from])
                == (&other.bounds, &other.cost, other.integer, is_implied[to]);
            self.image[from] = to;
        }
        for &(from, to) in moves {
            for entry in self.floats.columns.get(from) {
                if holds && !std::mem::replace(&mut is_checked[entry.index], true) {
                    holds = self.has_image(entry.index, to);
                }
            }
        }
        for &(from, _) in moves {
            self.image[from] = from;
        }
        holds
    }

    /// Whether a row's image is among the rows of a column.
    fn has_image(&mut self, row: usize, column: usize) -> bool {
        let program = &self.formulation.program;
        let terms = program.row_terms(row);
        for term in terms {
            self.spread[self.image[term.column]] = term.coefficient.clone();
        }
        let occurrences = self.floats.columns.get(column);
        let is_found = occurrences.iter().any(|occurrence| {
            let others = program.row_terms(occurrence.index);
            others.len() == terms.len()
                && others.iter().all(|term| self.spread[term.column] == term.coefficient)
                && program.rows[occurrence.index].bounds == program.rows[row].bounds
        });
        for term in terms {
            self.spread[self.image[term.column]] = Rational::ZERO;
        }
        self.refiner.work += 10 * (terms.len() + occurrences.len()) as u64;
        is_found
    }
}

/// Sends each column whose colour differs to one that has that colour afterwards, in order.
fn match_colours(before: &[u64], after: &[u64]) -> Option<Vec<(usize, usize)>> {
    let mut moving = Vec::new();
    for column in 0..before.len() {
        if before[column] != after[column] {
            moving.push(column);
        }
    }
    let sources = sorted_by_key(moving.len(), &|place| before[moving[place]]);
    let phases = sorted_by_key(moving.len(), &|place| after[moving[place]]);
    let mut moves = Vec::with_capacity(moving.len());
    for (from, to) in sources.zip(phases) {
        if before[moving[from]] != after[moving[to]] {
            return None;
        }
        moves.push((moving[from], moving[to]));
    }
    Some(moves)
}
