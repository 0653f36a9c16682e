//! Whether multipliers or a ray prove their claim, with residuals allowed.
//!
//! Each sum is judged in floats with a bound on their error, which settles nearly all, and exactly
//! where that leaves its sign open. This is stricter than the checker: a residual only counts as
//! one if a rounded number went into the proof, so a clean part of a program keeps its exact answer.

use std::cell::LazyCell;
use std::cmp::Ordering;

use crate::certificate::check::{self, Place};
use crate::engine::safe_rounding::{RoundedSum, is_operand};
use crate::model::Program;
use crate::noise::{finest_clean_step, is_rounded};
use crate::number::{Rational, ScaledVector};

/// `Rational::roughly` and the product add this many roundings to those that a sum allows for.
const EXTRA_ROUNDINGS: usize = 4;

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
        Self { sums, count, tolerance, most }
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
        match reduced_costs.judge(index) {
            Sum::Residual => {}
            Sum::Unclear => return None,
            Sum::Signed(sign) => {
                let (sum, bound) =
                    (reduced_costs.sums[index], operand(column.bounds.toward(sign.reverse())?));
                // The checker leaves out whatever it can call a residual, or else nothing.
                if judge(sum, 0, 2.0 * reduced_costs.tolerance * sum.size()) == Sum::Residual {
                    return None;
                }
                least.add(sum.value * bound);
                least.add(-sum.error(reduced_costs.count + EXTRA_ROUNDINGS) * bound.abs());
            }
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
    let may_leave_residuals = ReducedCosts::new(program, false, multipliers).most > 0.0;
    match may_leave_residuals {
        true => check::infeasible(program, multipliers).is_ok(),
        false => {
            check::contradiction(program, multipliers, &[]).is_ok_and(|least| least.sign().is_gt())
        }
    }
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
    duals.iter().enumerate().all(|(row, dual)| is_best(columns + row, dual.sign()))
        && (0..columns).all(|column| match reduced_costs.judge(column) {
            Sum::Residual => true,
            Sum::Signed(sign) => is_best(column, sign),
            Sum::Unclear => is_best(column, exact[column].clone().sign()),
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
