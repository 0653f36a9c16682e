//! A program in floats, and the bounds that can be proven from it despite rounding.
//!
//! Each float here is the nearest to an exact number, and every result is widened by a bound on
//! all the rounding errors that went into it (Neumaier and Shcherbina). That needs numbers whose
//! products neither overflow nor underflow, so a program with others gets no shadow.

use crate::engine::sparse::Lists;
use crate::model::{Bounds, Program};
use crate::number::Rational;

pub(super) struct Shadow {
    pub(super) rows: Lists<f64>,
    pub(super) columns: Lists<f64>,
    pub(super) sides: Vec<Range>,
    pub(super) costs: Vec<f64>,
    pub(super) is_integer: Vec<bool>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Range {
    pub(super) lower: f64,
    pub(super) upper: f64,
}

/// A reduced cost, and how far the exact one can be from it.
#[derive(Clone, Copy, Default)]
pub(super) struct Price {
    pub(super) value: f64,
    pub(super) error: f64,
}

/// A float that is not above the value, and equal to a small whole one.
pub(super) fn below(value: &Rational) -> f64 {
    match value.to_i64() {
        Some(whole) if whole.unsigned_abs() <= 1 << 53 => whole as f64,
        _ => value.to_f64().next_down(),
    }
}

/// A float that is not below the value, and equal to a small whole one.
pub(super) fn above(value: &Rational) -> f64 {
    -below(&-value)
}

/// A bound on the error of a sum of `count` products of rounded numbers, per unit of their sizes.
///
/// Each step errs by at most half an epsilon, so this leaves a factor of two for its own rounding.
pub(super) fn error_rate(count: usize) -> f64 {
    (count + 4) as f64 * f64::EPSILON
}

impl Range {
    pub(super) fn enclosing(bounds: &Bounds) -> Self {
        Self {
            lower: bounds.lower.as_ref().map_or(f64::NEG_INFINITY, below),
            upper: bounds.upper.as_ref().map_or(f64::INFINITY, above),
        }
    }
}

impl Shadow {
    pub(super) fn new(program: &Program) -> Option<Self> {
        let bounds = (0..program.variable_count()).flat_map(|variable| {
            program.bounds(variable).lower.iter().chain(&program.bounds(variable).upper)
        });
        let mut numbers = bounds
            .chain(program.terms.iter().map(|term| &term.coefficient))
            .chain(program.columns.iter().map(|column| &column.cost));
        if numbers.any(|number| {
            number.as_small().is_none() && !(1e-40..1e40).contains(&number.to_f64().abs())
        }) {
            return None;
        }
        let mut rows = Lists::with_capacity(program.rows.len(), program.terms.len());
        for row in 0..program.rows.len() {
            program
                .row_terms(row)
                .iter()
                .for_each(|term| rows.push(term.column, term.coefficient.to_f64()));
            rows.finish_list();
        }
        Some(Self {
            columns: rows.transposed(program.columns.len()),
            rows,
            sides: program.rows.iter().map(|row| Range::enclosing(&row.bounds)).collect(),
            costs: program.columns.iter().map(|column| column.cost.to_f64()).collect(),
            is_integer: program.columns.iter().map(|column| column.integer).collect(),
        })
    }

    /// A number that the objective cannot fall below within `ranges`, proven from any multipliers.
    /// Without costs, a positive result proves that there is no feasible point.
    pub(super) fn proven_bound(
        &self,
        multipliers: &[f64],
        with_costs: bool,
        ranges: &[Range],
        prices: &mut [Price],
    ) -> f64 {
        for (price, &cost) in prices.iter_mut().zip(&self.costs) {
            *price = if with_costs {
                Price { value: cost, error: cost.abs() }
            } else {
                Price::default()
            };
        }
        let (mut sum, mut size) = (0.0, 0.0);
        for (row, (&multiplier, sides)) in multipliers.iter().zip(&self.sides).enumerate() {
            let side = if multiplier > 0.0 { sides.lower } else { sides.upper };
            // Any multiplier will do, so an unusable one counts as zero.
            if side.is_finite() && (1e-100..1e100).contains(&multiplier.abs()) {
                sum += multiplier * side;
                size += (multiplier * side).abs();
                for entry in self.rows.get(row) {
                    let (price, product) = (&mut prices[entry.index], multiplier * entry.value);
                    price.value -= product;
                    price.error += product.abs();
                }
            }
        }
        let rate = error_rate(self.rows.len());
        for (price, range) in prices.iter_mut().zip(ranges).filter(|(price, _)| price.error > 0.0) {
            price.error *= rate;
            let least = if price.value.abs() > price.error {
                let bound = if price.value > 0.0 { range.lower } else { range.upper };
                size += (price.value * bound).abs();
                price.value * bound - price.error * bound.abs()
            } else {
                -2.0 * price.error * range.lower.abs().max(range.upper.abs())
            };
            sum += least;
            size += least.abs();
        }
        let bound = sum - error_rate(prices.len() + multipliers.len()) * size;
        if bound.is_nan() { f64::NEG_INFINITY } else { bound }
    }
}
