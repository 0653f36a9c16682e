//! Lifted cover cuts: of some binary items that do not all fit in a row, one has to stay out.
//!
//! The other items are brought in one at a time (Gu, Nemhauser and Savelsbergh). Each gets the
//! largest profit that keeps the cut true, found from the least weight that reaches each total
//! profit. The capacity is widened for rounding errors, so no set that fits is taken not to.

use super::candidate::{Candidate, LpSolution, Source};
use crate::engine::integer::propagation::Signed;
use crate::engine::integer::relaxation::INTEGRALITY_TOLERANCE;
use crate::engine::integer::techniques::Technique;
use crate::engine::safe_rounding::RoundedSum;
use crate::engine::{Budget, Limit};
use crate::number::Rational;
use crate::order::sorted_by_key;

/// A cut whose profits add up to more is given up, which bounds the work.
const MOST_PROFIT: usize = 1000;
/// With bounds below this, the cut's own arithmetic is exact in floats.
const LARGEST_BOUND: f64 = 1e6;

#[derive(Clone, Copy)]
struct Item {
    signed: Signed,
    least: f64,
    weight: f64,
    /// How much of it the point takes, from 0 to 1.
    taken: f64,
}

/// Returns its work.
pub(super) fn separate(
    point: &LpSolution,
    candidates: &mut Vec<Candidate>,
    budget: &Budget,
) -> Result<u64, Limit> {
    let mut work = 0;
    for row in 0..point.own_rows() {
        let sides = point.floats.sides[row];
        for (sign, limit) in [(1.0, sides.upper), (-1.0, -sides.lower)] {
            work += 5 * point.floats.rows.get(row).len() as u64;
            let Some((items, capacity)) = knapsack(point, row, sign, limit) else { continue };
            budget.poll()?;
            work += 300 * items.len() as u64;
            // By what leaving an item out would lose, in all and for each unit of weight.
            for power in [0, 1] {
                let loss = |item: &Item| {
                    (1.0 - item.taken + INTEGRALITY_TOLERANCE) / item.weight.powi(power)
                };
                let order: Vec<usize> =
                    sorted_by_key(items.len(), &|place| loss(&items[place]).to_bits()).collect();
                if let Some(cut) = lifted_cover(&items, &order, capacity) {
                    let limit = cut.1;
                    let source = &mut || Source::Exact(Rational::from_binary(limit));
                    point.propose(Technique::CoverCuts, cut, source, candidates);
                }
            }
        }
    }
    Ok(work)
}

/// The binary items of `sign * activity <= limit`, and the slack that the other terms leave at most.
fn knapsack(point: &LpSolution, row: usize, sign: f64, limit: f64) -> Option<(Vec<Item>, f64)> {
    let entries = point.floats.rows.get(row);
    if limit.is_infinite() || entries.len() < 3 {
        return None;
    }
    let (mut items, mut capacity) = (Vec::<Item>::new(), RoundedSum::of(limit));
    let mut total_weight = RoundedSum::default();
    let (mut is_fractional, mut is_uniform) = (false, true);
    for entry in entries {
        let (signed, range) =
            (Signed::new(entry.index, sign * entry.value < 0.0), point.ranges[entry.index]);
        let (weight, least) =
            (entry.value.abs(), if signed.is_negated() { -range.upper } else { range.lower });
        capacity.add(-weight * least);
        total_weight.add(weight);
        if point.is_whole[entry.index] && range.width() == 1.0 && range.size() < LARGEST_BOUND {
            let taken = (point.value_of(signed) - least).clamp(0.0, 1.0);
            is_fractional |= taken > INTEGRALITY_TOLERANCE && taken < 1.0 - INTEGRALITY_TOLERANCE;
            is_uniform &= items.first().is_none_or(|first| first.weight == weight);
            items.push(Item { signed, least, weight, taken });
        }
    }
    // Lifting adds each weight to a sum, and takes it off the capacity and puts it back, at most once.
    let operations = 4 * entries.len();
    let capacity = capacity.upper(operations) + total_weight.error(operations);
    (is_fractional && !is_uniform && capacity.is_finite()).then_some((items, capacity))
}

/// The cut from the cover that takes the items in this order, over the columns.
fn lifted_cover(
    items: &[Item],
    order: &[usize],
    capacity: f64,
) -> Option<(Vec<(usize, f64)>, f64)> {
    let (mut cover, mut excess) = (Vec::new(), -capacity);
    for &place in order {
        if excess <= 0.0 && items[place].taken > INTEGRALITY_TOLERANCE {
            cover.push(place);
            excess += items[place].weight;
        }
    }
    if excess <= 0.0 {
        return None;
    }
    // The items that the point takes whole are held in at first, and the rest make a minimal cover.
    let (mut lifting, mut held) = (Lifting::new(items.len(), capacity), Vec::new());
    let mut is_placed = vec![false; items.len()];
    for &place in cover.iter().rev() {
        let item = &items[place];
        if item.taken > 1.0 - INTEGRALITY_TOLERANCE && place != cover[cover.len() - 1] {
            held.push(place);
            lifting.capacity -= item.weight;
        } else if item.weight < excess {
            excess -= item.weight;
            continue;
        } else {
            lifting.add(place, item.weight, 1)?;
        }
        is_placed[place] = true;
    }
    lifting.limit = lifting.most_profit(lifting.capacity);
    for &place in order {
        if !is_placed[place]
            && items[place].taken > INTEGRALITY_TOLERANCE
            && items[place].weight <= lifting.capacity
        {
            lifting.lift_up(place, items[place].weight)?;
            is_placed[place] = true;
        }
    }
    // Lifting down: without a held item there is more capacity, and its profit is what that gains.
    for place in held {
        lifting.capacity += items[place].weight;
        let profit = lifting.most_profit(lifting.capacity).saturating_sub(lifting.limit);
        lifting.limit += profit;
        lifting.add(place, items[place].weight, profit)?;
    }
    for &place in order {
        if !is_placed[place] {
            lifting.least_weights.truncate(lifting.limit + 1);
            lifting.lift_up(place, items[place].weight)?;
        }
    }
    let (mut terms, mut limit) = (Vec::new(), lifting.limit as f64);
    for (item, &profit) in items.iter().zip(&lifting.profits) {
        if profit > 0 {
            terms.push((item.signed.column(), item.signed.sign() * profit as f64));
            limit += profit as f64 * item.least;
        }
    }
    Some((terms, limit))
}

/// The items so far have at most `limit` of profit within `capacity`.
struct Lifting {
    profits: Vec<usize>,
    /// The least weight that has at least each profit.
    least_weights: Vec<f64>,
    capacity: f64,
    limit: usize,
}

impl Lifting {
    fn new(count: usize, capacity: f64) -> Self {
        Self { profits: vec![0; count], least_weights: vec![0.0], capacity, limit: 0 }
    }

    fn most_profit(&self, capacity: f64) -> usize {
        self.least_weights.partition_point(|&weight| weight <= capacity).saturating_sub(1)
    }

    /// With the item in, the others have less capacity. What that costs them can be its profit.
    fn lift_up(&mut self, place: usize, weight: f64) -> Option<()> {
        self.add(place, weight, self.limit.saturating_sub(self.most_profit(self.capacity - weight)))
    }

    fn add(&mut self, place: usize, weight: f64, profit: usize) -> Option<()> {
        self.profits[place] = profit;
        if profit > 0 {
            let weights = &mut self.least_weights;
            weights.resize(weights.len() + profit, f64::INFINITY);
            for total in (1..weights.len()).rev() {
                weights[total] = weights[total].min(weights[total.saturating_sub(profit)] + weight);
            }
        }
        (self.least_weights.len() <= MOST_PROFIT).then_some(())
    }
}
