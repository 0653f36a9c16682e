//! A sparse square system over the rationals: substitution where it is triangular, lifting elsewhere.

use std::cell::{Cell, OnceCell};
use std::mem::take;

use num_bigint::BigInt;

use super::lifting::{Lifter, Singular};
use super::modular::Modulus;
use crate::engine::sparse::{Lists, Peeled};
use crate::engine::{Budget, Limit};
use crate::number::{ProductSum, Rational, ScaledVector};

/// Which lines of the matrix are the equations.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Equations {
    Rows,
    Columns,
}

pub(super) struct System<'a> {
    rows: Lists<&'a Rational>,
    columns: Lists<&'a Rational>,
    peeled: Peeled,
    /// The independent parts of the nucleus, with the largest last.
    blocks: Vec<Block>,
}

struct Block {
    rows: Vec<usize>,
    columns: Vec<usize>,
    /// What makes each row whole.
    scales: Vec<Rational>,
    by_rows: Lifter,
    by_columns: OnceCell<Lifter>,
    known_denominator: Cell<BigInt>,
}

/// The place in its block of a column that is in none yet.
const UNPLACED: usize = usize::MAX;

impl<'a> System<'a> {
    /// Prepares a system, or tells which rows and columns to drop for one that is regular modulo
    /// the prime.
    pub(super) fn new(
        rows: Lists<&'a Rational>,
        modulus: Modulus,
        budget: &Budget,
    ) -> Result<Result<Self, Singular>, Limit> {
        let (size, columns) = (rows.len(), rows.transposed(rows.len()));
        let peeled = Peeled::new(&rows, &columns);
        let (mut row_is_new, mut places) = (peeled.row_is_open.clone(), vec![UNPLACED; size]);
        let mut system = Self { rows, columns, peeled, blocks: Vec::new() };
        let mut singular = Singular::default();
        for first in 0..size {
            if !take(&mut row_is_new[first]) {
                continue;
            }
            let (rows, columns) = system.connected(first, &mut row_is_new, &mut places);
            let (block, scales) = system.copy_block(&rows, &places);
            match Lifter::new(&block, &scales, columns.len(), modulus, budget)? {
                Ok(by_rows) => system.add_block(Block {
                    rows,
                    columns,
                    scales,
                    by_rows,
                    by_columns: OnceCell::new(),
                    known_denominator: Cell::new(BigInt::ONE),
                }),
                Err(spare) => {
                    for &place in &spare.equations {
                        singular.equations.push(rows[place]);
                    }
                    for &place in &spare.unknowns {
                        singular.unknowns.push(columns[place]);
                    }
                }
            }
        }
        if singular.equations.is_empty() {
            return Ok(Ok(system));
        }
        for (column, &place) in places.iter().enumerate() {
            if system.peeled.column_is_open[column] && place == UNPLACED {
                singular.unknowns.push(column);
            }
        }
        Ok(Err(singular))
    }

    /// The rows and columns of the nucleus that are connected to one row.
    fn connected(
        &self,
        first: usize,
        row_is_new: &mut [bool],
        places: &mut [usize],
    ) -> (Vec<usize>, Vec<usize>) {
        let room = self.rows.get(first).len();
        let (mut rows, mut columns) = (Vec::with_capacity(room), Vec::with_capacity(room));
        rows.push(first);
        let mut next = 0;
        while next < rows.len() {
            for entry in self.rows.get(rows[next]) {
                if self.peeled.column_is_open[entry.index] && places[entry.index] == UNPLACED {
                    places[entry.index] = columns.len();
                    columns.push(entry.index);
                    for other in self.columns.get(entry.index) {
                        if take(&mut row_is_new[other.index]) {
                            rows.push(other.index);
                        }
                    }
                }
            }
            next += 1;
        }
        (rows, columns)
    }

    /// Some rows' entries in the nucleus, and what makes each row whole.
    fn copy_block(&self, rows: &[usize], places: &[usize]) -> (Lists<&'a Rational>, Vec<Rational>) {
        let mut entries = 0;
        for &row in rows {
            entries += self.rows.get(row).len();
        }
        let (mut block, mut scales) =
            (Lists::with_capacity(rows.len(), entries), Vec::with_capacity(rows.len()));
        for &row in rows {
            let mut scale = Rational::ONE;
            for entry in self.rows.get(row) {
                if self.peeled.column_is_open[entry.index] {
                    block.push(places[entry.index], entry.value);
                    scale.include_denominator(entry.value);
                }
            }
            block.finish_list();
            scales.push(scale);
        }
        (block, scales)
    }

    fn add_block(&mut self, block: Block) {
        let last = self.blocks.len();
        self.blocks.push(block);
        if last > 0 && self.blocks[last - 1].rows.len() > self.blocks[last].rows.len() {
            self.blocks.swap(last - 1, last);
        }
    }

    pub(super) fn solve(
        &self,
        equations: Equations,
        right_side: &[Rational],
        budget: &Budget,
    ) -> Result<ScaledVector, Limit> {
        let Peeled { row_singletons, column_singletons, .. } = &self.peeled;
        let (lines, before, after) = match equations {
            Equations::Rows => (&self.rows, row_singletons, column_singletons),
            Equations::Columns => (&self.columns, column_singletons, row_singletons),
        };
        let numerators = vec![Rational::ZERO; right_side.len()];
        let solution = ScaledVector { numerators, scale: Rational::ONE };
        let mut partial = Partial { equations, lines, right_side, solution };
        for &pivot in before {
            partial.substitute(pivot, budget)?;
        }
        for index in 0..self.blocks.len() {
            partial.solve_block(&self.blocks[index], index + 1 == self.blocks.len(), budget)?;
        }
        for step in (0..after.len()).rev() {
            partial.substitute(after[step], budget)?;
        }
        Ok(partial.solution)
    }
}

/// A solve under way, with the unknowns still to be found at zero.
struct Partial<'a> {
    equations: Equations,
    lines: &'a Lists<&'a Rational>,
    right_side: &'a [Rational],
    solution: ScaledVector,
}

impl Partial<'_> {
    /// Right side less left side.
    fn shortfall(&self, equation: usize) -> Rational {
        let mut excess = ProductSum::ZERO;
        excess.add_product(&-&self.right_side[equation], &self.solution.scale);
        for entry in self.lines.get(equation) {
            excess.add_product(entry.value, &self.solution.numerators[entry.index]);
        }
        excess.negated_total()
    }

    fn substitute(&mut self, (row, column): (usize, usize), budget: &Budget) -> Result<(), Limit> {
        let (equation, unknown) =
            if self.equations == Equations::Rows { (row, column) } else { (column, row) };
        let shortfall = self.shortfall(equation);
        if shortfall.as_small().is_none() {
            budget.poll()?;
        }
        if !shortfall.is_zero() {
            self.solution.numerators[unknown] = shortfall / self.lines.value(equation, unknown);
        }
        Ok(())
    }

    /// Only the largest block's denominator is taken out: the product of many would swamp them all.
    fn solve_block(
        &mut self,
        block: &Block,
        is_largest: bool,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let by_rows = self.equations == Equations::Rows;
        let (lifter, equations, unknowns) = if by_rows {
            (&block.by_rows, &block.rows, &block.columns)
        } else {
            (
                block.by_columns.get_or_init(|| block.by_rows.transposed()),
                &block.columns,
                &block.rows,
            )
        };
        let mut rests = Vec::with_capacity(equations.len());
        for &equation in equations {
            rests.push(self.shortfall(equation));
        }
        if by_rows {
            block.scale(&mut rests);
        }
        let mut known = block.known_denominator.replace(BigInt::ONE);
        let mut solved = lifter.solve(rests, &mut known, budget)?;
        block.known_denominator.set(known);
        if !by_rows {
            block.scale(&mut solved.numerators);
        }
        let mut values = if is_largest {
            self.solution.expand(&solved.scale);
            solved.numerators
        } else {
            solved.reduced(budget)?
        };
        for place in 0..unknowns.len() {
            self.solution.numerators[unknowns[place]] = take(&mut values[place]);
        }
        Ok(())
    }
}

impl Block {
    /// Multiplies a value for each row by that row's scale.
    fn scale(&self, values: &mut [Rational]) {
        for (row, scale) in self.scales.iter().enumerate() {
            values[row] *= scale;
        }
    }
}

impl ScaledVector {
    /// The values in lowest terms.
    pub(crate) fn reduced(self, budget: &Budget) -> Result<Vec<Rational>, Limit> {
        self.into_values(&|| budget.poll())
    }
}
