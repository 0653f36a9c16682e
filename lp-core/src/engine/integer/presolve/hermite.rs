//! The objective's step on the equalities, by Hermite's normal form.
//!
//! Write each integer column as the vector of its coefficients in the equalities, and then its cost.
//! An integer point is a whole combination of these that has the sides, and then its own cost.
//! Euclid's algorithm gives a triangular basis of the same combinations. The sides then settle the
//! multiple of every basic vector but the last, `(0, .., 0, step)`, so all integer points cost the
//! same modulo `step`. Bounds and other rows only take points away, so every solution is kept.

use std::mem::swap;

use super::working::{Halt, WorkingProgram};
use crate::engine::Budget;
use crate::engine::integer::step::{Progression, step_of};
use crate::number::Rational;
use crate::order::sorted_by_key;

/// Leaving out further equalities is valid, and only makes the step finer.
const MOST_EQUALITIES: usize = 150;
/// Operations on words, for each term of the equalities.
const WORK_PER_TERM: usize = 200;

/// Vectors of whole numbers, of which the one at each place is empty or has only zeros before that place.
struct Triangle {
    vectors: Vec<Vec<i64>>,
    work_left: usize,
}

/// The equalities among integers and then the objective, each in units of its own step.
struct System {
    /// By column: the places and values of its entries.
    columns: Vec<Vec<(usize, i64)>>,
    /// With a zero for the objective.
    sides: Vec<i64>,
    term_count: usize,
}

/// Tells whether the objective's grid has become coarser.
pub(super) fn coarsen_grid(working: &mut WorkingProgram, budget: &Budget) -> Result<bool, Halt> {
    let Some(plain) = working.objective_grid(&|_| Rational::ZERO) else { return Ok(false) };
    let Some(System { columns, mut sides, term_count }) = System::of(working, &plain.step) else {
        return Ok(false);
    };
    let last = sides.len() - 1;
    let mut triangle =
        Triangle { vectors: vec![Vec::new(); last + 1], work_left: WORK_PER_TERM * term_count };
    // Short columns go first, which keeps the numbers small.
    for column in sorted_by_key(columns.len(), &|column| columns[column].len() as u64) {
        budget.poll()?;
        if columns[column].is_empty() {
            continue;
        }
        let mut vector = vec![0; last + 1];
        for &(place, value) in &columns[column] {
            vector[place] = value;
        }
        if triangle.insert(vector).is_none() || triangle.step() == Some(1) {
            return Ok(false);
        }
    }
    triangle.work_left = usize::MAX;
    if triangle.reduce(&mut sides, 0).is_none() {
        return Ok(false);
    }
    if sides[..last].iter().any(|&rest| rest != 0) {
        return Err(Halt::NoIntegerPoint);
    }
    let Some(step) = triangle.step() else { return Ok(false) };
    // `(sides, 0) - (0, rest)` is a whole combination, so a point with these sides costs `-rest`.
    let origin = plain.origin - &plain.step * sides[last];
    working.postsolve.offer_grid(Progression { origin, step: plain.step * step });
    Ok(true)
}

impl System {
    /// `None` without an equality, or if a cost does not fit in a word.
    fn of(working: &WorkingProgram, cost_step: &Rational) -> Option<Self> {
        let (mut columns, mut sides) = (vec![Vec::new(); working.columns.len()], Vec::new());
        let mut term_count = 0;
        for row in &working.rows {
            let is_open =
                |column: usize| working.columns[column].integer && !working.is_fixed[column];
            if sides.len() < MOST_EQUALITIES
                && row.bounds.is_fixed()
                && row.terms.iter().all(|term| is_open(term.column))
                && let Some(step) = step_of(&row.terms)
                && row.terms.iter().all(|term| (&term.coefficient / &step).to_i64().is_some())
                && let Some(side) = (row.bounds.lower.as_ref()? / &step).to_i64()
            {
                for term in &row.terms {
                    columns[term.column].push((sides.len(), (&term.coefficient / &step).to_i64()?));
                }
                term_count += row.terms.len();
                sides.push(side);
            }
        }
        if sides.is_empty() {
            return None;
        }
        for (index, column) in working.columns.iter().enumerate() {
            if !working.is_fixed[index] && !column.cost.is_zero() {
                columns[index].push((sides.len(), (&column.cost / cost_step).to_i64()?));
            }
        }
        sides.push(0);
        Some(Self { columns, sides, term_count })
    }
}

/// Each method gives `None` if a word overflows or the work runs out.
impl Triangle {
    /// The size of the last vector's only entry.
    fn step(&self) -> Option<u64> {
        Some(self.vectors.last()?.last()?.unsigned_abs())
    }

    /// Makes the basis one of the combinations with a further vector.
    fn insert(&mut self, mut vector: Vec<i64>) -> Option<()> {
        self.work_left = self.work_left.checked_sub(vector.len())?;
        for place in 0..vector.len() {
            while vector[place] != 0 {
                self.reduce_at(&mut vector, place)?;
                if vector[place] != 0 {
                    self.reduce(&mut vector, place + 1)?;
                    swap(&mut vector, &mut self.vectors[place]);
                    if vector.is_empty() {
                        return Some(());
                    }
                }
            }
        }
        Some(())
    }

    /// Leaves each entry from `first` on as its remainder by the basis.
    fn reduce(&mut self, vector: &mut [i64], first: usize) -> Option<()> {
        for place in first..vector.len() {
            self.reduce_at(vector, place)?;
        }
        Some(())
    }

    fn reduce_at(&mut self, vector: &mut [i64], place: usize) -> Option<()> {
        let basic = &self.vectors[place];
        if basic.is_empty() || vector[place].unsigned_abs() < basic[place].unsigned_abs() {
            return Some(());
        }
        let multiple = vector[place].checked_div(basic[place])?;
        self.work_left = self.work_left.checked_sub(vector.len() - place)?;
        for later in place..vector.len() {
            vector[later] = vector[later].checked_sub(multiple.checked_mul(basic[later])?)?;
        }
        Some(())
    }
}
