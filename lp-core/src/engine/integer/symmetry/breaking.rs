//! Symmetry breaking by lexicographic leaders: searching only one of each set of solutions that
//! symmetries turn into each other.
//!
//! Put the bounded decisions in any one order. Among a solution's images, which all cost the same,
//! one is lexicographically greatest, and no symmetry makes that one greater. So for each symmetry,
//! the search may require that a solution is no less than its image.

use super::detection::{Detector, Permutation};
use crate::engine::integer::context::Context;
use crate::engine::integer::float_program::{FloatProgram, Range};
use crate::engine::integer::formulation::Formulation;
use crate::engine::integer::propagation::{Bound, Domain};
use crate::engine::sparse::Entry;
use crate::engine::union_find::UnionFind;
use crate::engine::{Budget, Limit};
use crate::order::sorted_by_key;

/// A comparison becomes an inequality over as many pairs as fit in weights up to this.
const LARGEST_WEIGHT: f64 = (1 << 24) as f64;
/// And it becomes nogoods over at most this many.
const MOST_PAIRS: usize = 60;
/// Passes over the symmetries in bringing a solution into order.
const MOST_PASSES: usize = 100;

/// A symmetry, with the columns to compare with their images, in order.
struct Comparison {
    moves: Vec<(usize, usize)>,
    pairs: Vec<(usize, usize)>,
}

#[derive(Default)]
pub(crate) struct Symmetry {
    comparisons: Vec<Comparison>,
    /// How many decisions some symmetry moves.
    pub(crate) moved_count: usize,
}

impl Symmetry {
    /// `floats` is of the formulation without cuts.
    pub(crate) fn find(
        formulation: &Formulation,
        floats: &FloatProgram,
        allowance: u64,
        context: &mut Context,
    ) -> Result<Self, Limit> {
        let candidates = by_importance(formulation, floats);
        let mut detector = Detector::new(formulation, floats);
        let (permutations, mut orbits) = detector.detect(&candidates, allowance, context.budget)?;
        context.spend(detector.refiner.work);
        let ranks = rank(&candidates, &permutations, &mut orbits, floats.costs.len());
        let mut symmetry = Self::default();
        let mut is_moved = vec![false; ranks.len()];
        for Permutation { moves, .. } in permutations {
            let (mut pairs, mut image) = (Vec::new(), vec![usize::MAX; ranks.len()]);
            for place in sorted_by_key(moves.len(), &|place| ranks[moves[place].0]) {
                let (from, to) = moves[place];
                if ranks[from] == u64::MAX {
                    break;
                }
                symmetry.moved_count += usize::from(!std::mem::replace(&mut is_moved[from], true));
                // The second half of a swap is only reached when its two columns are equal.
                if image[to] != from {
                    pairs.push((from, to));
                }
                image[from] = to;
            }
            symmetry.comparisons.push(Comparison { moves, pairs });
        }
        Ok(symmetry)
    }

    /// Adds the requirements to a domain at its root.
    pub(crate) fn impose(
        &self,
        formulation: &Formulation,
        domain: &mut Domain,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let range_of =
            |column: usize| Range::enclosing(&formulation.program.columns[column].bounds);
        for Comparison { pairs, .. } in &self.comparisons {
            budget.poll()?;
            let pairs = &pairs[..pairs.len().min(MOST_PAIRS)];
            if domain.propagate() && !forbid_exclusive_pairs(pairs, &range_of, domain) {
                add_weighted_comparison(pairs, &range_of, domain);
            }
        }
        Ok(())
    }

    /// Turns a solution into one of its images that meets the requirements, or comes near to.
    pub(crate) fn put_in_order<T: Clone + PartialOrd>(&self, values: &mut [T]) {
        for _ in 0..MOST_PASSES {
            let mut has_changed = false;
            for Comparison { moves, pairs } in &self.comparisons {
                let difference = pairs.iter().find(|&&(from, to)| values[from] != values[to]);
                if difference.is_some_and(|&(from, to)| values[from] < values[to]) {
                    let images: Vec<T> = moves.iter().map(|&(_, to)| values[to].clone()).collect();
                    for (&(from, _), image) in moves.iter().zip(images) {
                        values[from] = image;
                    }
                    has_changed = true;
                }
            }
            if !has_changed {
                return;
            }
        }
    }
}

/// The bounded decisions: first those with a cost, and then those that weigh most in their rows.
/// Ordering the large items first leaves the least to search.
fn by_importance(formulation: &Formulation, floats: &FloatProgram) -> Vec<usize> {
    let mut weights = vec![0.0; floats.costs.len()];
    for row in 0..floats.rows.len() {
        let mut largest = 0.0_f64;
        for entry in floats.rows.get(row) {
            largest = largest.max(entry.value.abs());
        }
        for entry in floats.rows.get(row) {
            weights[entry.index] += entry.value.abs() / largest;
        }
    }
    let key = |column: usize| {
        u64::from(floats.costs[column] == 0.0) << 32
            | u64::from(!(weights[column] as f32).to_bits())
    };
    let mut candidates: Vec<usize> = sorted_by_key(weights.len(), &key).collect();
    candidates.retain(|&column| {
        let range = Range::enclosing(&formulation.program.columns[column].bounds);
        formulation.is_decision(column) && range.size() < LARGEST_WEIGHT
    });
    candidates
}

/// Each candidate's place in the order, and the greatest number for the other columns.
///
/// Orbits come one after another. Interchangeable blocks are swapped with their neighbours at one
/// level after another, so the levels put every orbit's blocks in the same sequence.
fn rank(
    candidates: &[usize],
    permutations: &[Permutation],
    orbits: &mut UnionFind,
    count: usize,
) -> Vec<u64> {
    let mut sequence = vec![u64::from(u32::MAX); count];
    for Permutation { moves, level } in permutations.iter().rev() {
        let first = 2 * *level as u64;
        for &(column, _) in moves {
            let is_next_level = sequence[column] + 2 == first;
            sequence[column] = sequence[column].min(first) + u64::from(is_next_level);
        }
    }
    let (mut orbit_places, mut keys) = (vec![u64::MAX; count], Vec::new());
    for (place, &column) in candidates.iter().enumerate() {
        let orbit_place = &mut orbit_places[orbits.first(column)];
        *orbit_place = (place as u64).min(*orbit_place);
        keys.push(*orbit_place << 32 | sequence[column]);
    }
    let mut ranks = vec![u64::MAX; count];
    for (rank, place) in sorted_by_key(keys.len(), &|place| keys[place]).enumerate() {
        ranks[candidates[place]] = rank as u64;
    }
    ranks
}

/// Requires the comparison of binary pairs as far as nogoods can, and tells whether that is all of it.
///
/// A pair's first column is no greater than its second if the first is off or the second is on.
/// While that holds for every earlier pair, the next may not have its second on and its first off.
/// Where the two cannot both be on, as with one item in two bins, no other case needs forbidding.
fn forbid_exclusive_pairs(
    pairs: &[(usize, usize)],
    range_of: &dyn Fn(usize) -> Range,
    domain: &mut Domain,
) -> bool {
    let (mut earlier, mut is_complete) = (Vec::<Bound>::new(), true);
    for &(first, second) in pairs {
        let range = range_of(first);
        let repeats = earlier.iter().any(|bound| [first, second].contains(&bound.column()));
        if range.width() != 1.0 || repeats || !domain.propagate() {
            return false;
        }
        let (first_off, second_on) =
            (Bound::at_most(first, range.lower), Bound::at_least(second, range.upper));
        domain.decide(second_on);
        let are_exclusive = !domain.propagate() || domain.trail.holds(first_off);
        domain.backtrack(0);
        let mut nogood = earlier.clone();
        nogood.push(second_on);
        if !are_exclusive {
            nogood.push(first_off);
        }
        domain.forbid(&nogood);
        earlier.push(if are_exclusive { first_off } else { second_on });
        is_complete &= are_exclusive;
    }
    is_complete
}

/// Requires the comparison as one inequality, in which each pair outweighs all that come after it.
fn add_weighted_comparison(
    pairs: &[(usize, usize)],
    range_of: &dyn Fn(usize) -> Range,
    domain: &mut Domain,
) {
    let (mut count, mut weight) = (0, 1.0);
    while count < pairs.len() && weight < LARGEST_WEIGHT {
        weight *= range_of(pairs[count].0).width() + 1.0;
        count += 1;
    }
    let mut entries = Vec::<Entry<f64>>::new();
    for &(first, second) in &pairs[..count] {
        weight /= range_of(first).width() + 1.0;
        for (index, value) in [(first, -weight), (second, weight)] {
            match entries.iter_mut().find(|entry| entry.index == index) {
                Some(entry) => entry.value += value,
                None => entries.push(Entry { index, value }),
            }
        }
    }
    domain.add_inequality(&entries, 1.0, 0.0);
}
