//! Whether multipliers or a ray prove their claim, with residuals allowed.
//!
//! Each sum is judged in floats with a bound on their error, which settles nearly all, and exactly
//! where that leaves its sign open. This is stricter than the checker in two ways:
//!
//! - A residual only counts as one if a rounded number went into the proof, so a clean part of a
//!   program keeps its exact answer.
//! - A column with a near bound cannot go far enough for rounding to matter. If its residual does
//!   matter, it is what is left of two big Ms, and is taken as it is.

use std::cell::LazyCell;
use std::cmp::Ordering;

use crate::certificate::check::Place;
use crate::engine::safe_rounding::{RoundedSum, is_operand};
use crate::model::{Bounds, Program};
use crate::noise::{finest_clean_step, is_rounded};
use crate::number::{ProductSum, Rational, ScaledVector};

/// `Rational::roughly` and the product add this many roundings to those that a sum allows for.
const EXTRA_ROUNDINGS: usize = 4;

/// A bound of at most this size is near.
const NEAR_BOUND: f64 = 1e3;

/// What floats can tell about a sum.
#[derive(Clone, Copy, PartialEq)]
enum Sum {
    Residual,
    Signed(Ordering),
    Unclear,
}

/// The columns' reduced costs under some multipliers.
struct ReducedCosts {
    sums: Vec<RoundedSum>,
    count: usize,
    /// `Σ abs(cost)`.
    costs: f64,
    /// The share of a sum's size that counts as a residual, and the most that any may be.
    tolerance: f64,
    most: f64,
}

/// A number as a float that is safe to multiply, or else as NaN, which proves nothing.
#[inline(always)]
fn operand(number: &Rational) -> f64 {
    let value = number.roughly();
    if is_operand(value) || number.is_zero() { value } else { f64::NAN }
}

fn ends(bounds: &Bounds) -> (f64, f64) {
    (
        bounds.lower.as_ref().map_or(f64::NEG_INFINITY, operand),
        bounds.upper.as_ref().map_or(f64::INFINITY, operand),
    )
}

fn judge(sum: RoundedSum, count: usize, most_residual: f64) -> Sum {
    let (size, error) = (sum.value.abs(), sum.error(count + EXTRA_ROUNDINGS));
    if size + error <= most_residual {
        Sum::Residual
    } else if size > error {
        Sum::Signed(sum.value.total_cmp(&0.0))
    } else {
        Sum::Unclear
    }
}

/// The tolerance, less a margin for the rounding of the sizes that it is multiplied by.
fn safe_tolerance(program: &Program) -> f64 {
    program.coefficient_tolerance.to_f64() * (1.0 - 1e-6)
}

impl ReducedCosts {
    fn new(program: &Program, with_costs: bool, multipliers: &[Rational]) -> Self {
        let finest = finest_clean_step(&program.coefficient_tolerance);
        let mut sums = vec![RoundedSum::default(); program.columns.len()];
        let (mut costs, mut has_rounded_cost, mut has_rounded_row) = (0.0, false, false);
        for (sum, column) in
            sums.iter_mut().zip(if with_costs { &program.columns[..] } else { &[] })
        {
            *sum = RoundedSum::of(operand(&column.cost));
            costs += sum.size();
            has_rounded_cost = has_rounded_cost || is_rounded(&column.cost, finest);
        }
        let mut count = 0;
        for (row, multiplier) in multipliers.iter().enumerate() {
            if !multiplier.is_zero() {
                let weight = -operand(multiplier);
                for term in program.row_terms(row) {
                    sums[term.column].add(weight * operand(&term.coefficient));
                    has_rounded_row = has_rounded_row || is_rounded(&term.coefficient, finest);
                }
                count += 1;
            }
        }
        // Clean rows may have huge duals for a real reason, which must not excuse more than the costs can.
        let tolerance = safe_tolerance(program);
        let most = match (has_rounded_row, has_rounded_cost) {
            (true, _) => f64::INFINITY,
            (false, true) => tolerance * costs,
            (false, false) => 0.0,
        };
        Self { sums, count, costs, tolerance, most }
    }

    fn judge(&self, column: usize) -> Sum {
        let sum = self.sums[column];
        judge(sum, self.count, self.most.min(self.tolerance * sum.size()))
    }
}

/// A multiple of a vector of floats, rounded to whole numbers that fit a word.
pub(super) fn whole_multiple(values: &[f64]) -> Option<Vec<Rational>> {
    const LARGEST: f64 = (1_u64 << 53) as f64;
    let scale = LARGEST / values.iter().fold(0.0, |largest, value| value.abs().max(largest));
    scale
        .is_normal()
        .then(|| values.iter().map(|value| Rational::from((value * scale) as i64)).collect())
}

/// A positive number below the contradiction in Farkas' proof, if floats can show that there is one.
pub(crate) fn least_contradiction(program: &Program, multipliers: &[Rational]) -> Option<f64> {
    let (reduced_costs, mut least) =
        (ReducedCosts::new(program, false, multipliers), RoundedSum::default());
    for (index, column) in program.columns.iter().enumerate() {
        let sum = reduced_costs.sums[index];
        let error = sum.error(reduced_costs.count + EXTRA_ROUNDINGS);
        let (lower, upper) = ends(&column.bounds);
        // Where the column may be: anywhere, or for a residual not beyond the value nearest to zero
        // unless a near bound stops it. The checker counts no less.
        let (lower, upper) = match reduced_costs.judge(index) {
            Sum::Residual => {
                let nearest = 0.0_f64.max(lower).min(upper);
                let near = |end: f64| if end.abs() <= NEAR_BOUND { end } else { nearest };
                (near(lower).min(0.0), near(upper).max(0.0))
            }
            _ => (lower, upper),
        };
        if sum.value.abs() > error {
            let bound = if sum.value > 0.0 { lower } else { upper };
            least.add(sum.value * bound);
            least.add(-error * bound.abs());
        } else if error != 0.0 {
            least.add(-2.0 * error * lower.abs());
            least.add(-2.0 * error * upper.abs());
        }
    }
    for (row, multiplier) in program.rows.iter().zip(multipliers) {
        if !multiplier.is_zero() {
            least.add(
                operand(multiplier) * operand(row.bounds.toward(multiplier.sign().reverse())?),
            );
        }
    }
    Some(least.lower(2 * program.variable_count() + EXTRA_ROUNDINGS)).filter(|&least| least > 0.0)
}

pub(super) fn refutes(program: &Program, multipliers: &[Rational]) -> bool {
    if least_contradiction(program, multipliers).is_some() {
        return true;
    }
    // The contradiction may be too small for floats, as when totals differ in their last digit.
    let (rough, mut least) = (ReducedCosts::new(program, false, multipliers), ProductSum::ZERO);
    let of_columns =
        program.reduced_costs(&Rational::ZERO, multipliers).into_iter().map(ProductSum::total);
    for (variable, reduced_cost) in of_columns.chain(multipliers.iter().cloned()).enumerate() {
        let (bounds, side) = (program.bounds(variable), reduced_cost.sign().reverse());
        let is_residual =
            || variable < program.columns.len() && rough.judge(variable) == Sum::Residual;
        match bounds.toward(side) {
            _ if reduced_cost.is_zero() => {}
            Some(bound) if bound.roughly().abs() <= NEAR_BOUND || !is_residual() => {
                least.add_product(&reduced_cost, bound)
            }
            _ if !is_residual() => return false,
            // As above, the column counts at the value nearest to zero, if that is against the proof.
            _ => {
                if let Some(other) =
                    bounds.toward(side.reverse()).filter(|other| other.sign() == side)
                {
                    least.add_product(&reduced_cost, other);
                }
            }
        }
    }
    least.sign().is_gt()
}

/// Whether duals prove a feasible point optimal, given the bounds that it touches.
pub(super) fn are_optimal(program: &Program, places: &[Place], duals: &[Rational]) -> bool {
    let is_best = |variable: usize, sign: Ordering| match sign {
        Ordering::Equal => true,
        _ if sign == program.sense.better() => places[variable].at_upper,
        _ => places[variable].at_lower,
    };
    let reduced_costs = ReducedCosts::new(program, true, duals);
    let exact = LazyCell::new(|| {
        let scaled = ScaledVector::new(duals);
        program.reduced_costs(&scaled.scale, &scaled.numerators)
    });
    let columns = program.columns.len();
    let is_harmless = |column: usize| {
        let (lower, upper) = ends(&program.columns[column].bounds);
        let loss = reduced_costs.sums[column].value.abs() * (upper - lower);
        lower < -NEAR_BOUND
            || upper > NEAR_BOUND
            || loss <= reduced_costs.tolerance * reduced_costs.costs
    };
    duals.iter().enumerate().all(|(row, dual)| is_best(columns + row, dual.sign()))
        && (0..columns).all(|column| match reduced_costs.judge(column) {
            Sum::Residual if is_harmless(column) => true,
            Sum::Signed(sign) => is_best(column, sign),
            _ => is_best(column, exact[column].clone().sign()),
        })
}

/// Whether no bound lies ahead of a ray, and it gains more than the rounding of the costs.
pub(super) fn is_improving_ray(program: &Program, ray: &[Rational]) -> bool {
    let (finest, tolerance) =
        (finest_clean_step(&program.coefficient_tolerance), safe_tolerance(program));
    let rates: Vec<f64> = ray.iter().map(operand).collect();
    let (mut gain, mut has_rounded_cost) = (RoundedSum::default(), false);
    for (index, column) in program.columns.iter().enumerate() {
        if column.bounds.toward(ray[index].sign()).is_some() {
            return false;
        }
        gain.add(operand(&column.cost) * rates[index]);
        has_rounded_cost =
            has_rounded_cost || !ray[index].is_zero() && is_rounded(&column.cost, finest);
    }
    let has_rounded_row = program
        .terms
        .iter()
        .any(|term| !ray[term.column].is_zero() && is_rounded(&term.coefficient, finest));
    let share = |is_rounded: bool| if is_rounded { tolerance } else { 0.0 };
    let gain =
        match judge(gain, ray.len(), share(has_rounded_cost || has_rounded_row) * gain.size()) {
            Sum::Residual => Ordering::Equal,
            Sum::Signed(sign) => sign,
            Sum::Unclear => program.cost_of(ray).sign(),
        };
    gain == program.sense.better()
        && program.rows.iter().enumerate().all(|(index, row)| {
            let (terms, mut change) = (program.row_terms(index), RoundedSum::default());
            for term in terms {
                change.add(operand(&term.coefficient) * rates[term.column]);
            }
            match judge(change, terms.len(), share(has_rounded_row) * change.size()) {
                Sum::Residual => true,
                Sum::Signed(sign) => row.bounds.toward(sign).is_none(),
                Sum::Unclear => row.bounds.toward(program.activity(index, ray).sign()).is_none(),
            }
        })
}
