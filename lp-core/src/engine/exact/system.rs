//! A sparse square system over the rationals: substitution where it is triangular, lifting elsewhere.

use super::lifting::{Lifter, Singular};
use super::modular::Modulus;
use crate::engine::sparse::{Lists, Peeled};
use crate::engine::{Budget, Limit};
use crate::number::{ProductSum, Rational, ScaledVector};

pub(super) struct System<'a> {
    equations: Lists<&'a Rational>,
    peeled: Peeled,
    /// The independent parts of the nucleus, with the largest last.
    blocks: Vec<Block>,
}

struct Block {
    equations: Vec<usize>,
    unknowns: Vec<usize>,
    lifter: Lifter,
}

impl<'a> System<'a> {
    /// Prepares a system that is known to be regular.
    pub(super) fn regular(equations: Lists<&'a Rational>, budget: &Budget) -> Result<Self, Limit> {
        let mut attempt = (equations, Modulus::FIRST);
        loop {
            match Self::modulo(attempt.0, attempt.1, budget)? {
                Ok(system) => return Ok(system),
                Err((equations, _)) => attempt = (equations, attempt.1.next()),
            }
        }
    }

    /// Prepares a system, or tells which equations and unknowns to drop for a regular one.
    pub(super) fn new(
        equations: Lists<&'a Rational>,
        budget: &Budget,
    ) -> Result<Result<Self, Singular>, Limit> {
        Ok(Self::modulo(equations, Modulus::FIRST, budget)?.map_err(|(_, singular)| singular))
    }

    fn modulo(
        equations: Lists<&'a Rational>,
        modulus: Modulus,
        budget: &Budget,
    ) -> Result<Result<Self, (Lists<&'a Rational>, Singular)>, Limit> {
        let by_unknown = equations.transposed(equations.len());
        let peeled = Peeled::new(&equations, &by_unknown);
        let (mut blocks, mut singular) = (Vec::new(), Singular::default());
        let mut equation_is_new = peeled.row_is_open.clone();
        let mut place_of_unknown = vec![None; equations.len()];
        for first in 0..equations.len() {
            if !std::mem::take(&mut equation_is_new[first]) {
                continue;
            }
            // Gather all that is connected to this equation, and copy it out on the way.
            let (mut members, mut unknowns, mut block) =
                (vec![first], Vec::new(), Lists::with_capacity(8, 64));
            while let Some(&equation) = members.get(block.len()) {
                for entry in equations
                    .get(equation)
                    .iter()
                    .filter(|entry| peeled.column_is_open[entry.index])
                {
                    let place = *place_of_unknown[entry.index].get_or_insert_with(|| {
                        let neighbours =
                            by_unknown.get(entry.index).iter().map(|other| other.index);
                        members.extend(
                            neighbours.filter(|&other| std::mem::take(&mut equation_is_new[other])),
                        );
                        unknowns.push(entry.index);
                        unknowns.len() - 1
                    });
                    block.push(place, entry.value);
                }
                block.finish_list();
            }
            match Lifter::new(&block, unknowns.len(), modulus, budget)? {
                Ok(lifter) => blocks.push(Block { equations: members, unknowns, lifter }),
                Err(spare) => {
                    singular.equations.extend(spare.equations.iter().map(|&place| members[place]));
                    singular.unknowns.extend(spare.unknowns.iter().map(|&place| unknowns[place]));
                }
            }
        }
        if !singular.equations.is_empty() {
            singular.unknowns.extend((0..equations.len()).filter(|&unknown| {
                peeled.column_is_open[unknown] && place_of_unknown[unknown].is_none()
            }));
            return Ok(Err((equations, singular)));
        }
        if let Some(largest) = (0..blocks.len()).max_by_key(|&block| blocks[block].unknowns.len()) {
            let last = blocks.len() - 1;
            blocks.swap(largest, last);
        }
        Ok(Ok(Self { equations, peeled, blocks }))
    }

    pub(super) fn solve(
        &self,
        right_side: &[Rational],
        budget: &Budget,
    ) -> Result<ScaledVector, Limit> {
        let mut solution = ScaledVector {
            numerators: vec![Rational::ZERO; right_side.len()],
            scale: Rational::ONE,
        };
        for &pivot in &self.peeled.row_singletons {
            self.substitute(pivot, right_side, &mut solution, budget)?;
        }
        for (index, block) in self.blocks.iter().enumerate() {
            let rests = block
                .equations
                .iter()
                .map(|&equation| -self.excess(equation, right_side, &solution));
            let (mut numerators, denominator) = block.lifter.solve(rests.collect(), budget)?;
            // Only one block's denominator is taken out: the product of many would swamp them all.
            if index + 1 == self.blocks.len() {
                solution.numerators.iter_mut().for_each(|numerator| *numerator *= &denominator);
                solution.scale = denominator;
            } else {
                numerators = ScaledVector { numerators, scale: denominator }.reduced(budget)?;
            }
            block
                .unknowns
                .iter()
                .zip(numerators)
                .for_each(|(&unknown, numerator)| solution.numerators[unknown] = numerator);
        }
        for &pivot in self.peeled.column_singletons.iter().rev() {
            self.substitute(pivot, right_side, &mut solution, budget)?;
        }
        Ok(solution)
    }

    fn substitute(
        &self,
        (equation, unknown): (usize, usize),
        right_side: &[Rational],
        solution: &mut ScaledVector,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let excess = self.excess(equation, right_side, solution);
        if excess.as_small().is_none() {
            budget.poll()?;
        }
        if !excess.is_zero() {
            let pivot = self
                .equations
                .get(equation)
                .iter()
                .find(|entry| entry.index == unknown)
                .expect("a pivot is an entry");
            solution.numerators[unknown] = excess / -pivot.value;
        }
        Ok(())
    }

    /// Left side less right side, with the unknowns still to be found at zero.
    fn excess(
        &self,
        equation: usize,
        right_side: &[Rational],
        solution: &ScaledVector,
    ) -> Rational {
        let mut sum = ProductSum::ZERO;
        sum.add_product(&-&right_side[equation], &solution.scale);
        for entry in self.equations.get(equation) {
            sum.add_product(entry.value, &solution.numerators[entry.index]);
        }
        sum.total()
    }
}

impl ScaledVector {
    /// The values in lowest terms.
    pub(crate) fn reduced(mut self, budget: &Budget) -> Result<Vec<Rational>, Limit> {
        if self.scale != 1 {
            let inverse = self.scale.reciprocal();
            for numerator in self.numerators.iter_mut().filter(|numerator| !numerator.is_zero()) {
                if inverse.as_small().is_none() {
                    budget.poll()?;
                }
                *numerator *= &inverse;
            }
        }
        Ok(self.numerators)
    }
}
