//! Mending multipliers or a ray that nearly prove their claim. The result is judged like any other,
//! so all of this is guesswork.
//!
//! A basis cancels some sums exactly, and so heaps all the rounding on the others. It can also give
//! a weight of the size of the noise to a row or a column that has no part in the proof.

use crate::engine::float::{Guess, Simplex};
use crate::engine::{Basis, Budget, Limit};
use crate::model::{Bounds, Column, Program, Term};
use crate::number::Rational;

/// A weight whose terms are below this many tolerances of the largest term is dropped, and a sum
/// below this many tolerances of its terms is taken for one that should cancel.
const NEGLIGIBLE_TOLERANCES: f64 = 30.0;
const MOST_NEGLIGIBLE: f64 = 1e-3;
const CANCELLING_TOLERANCES: f64 = 3000.0;
const MOST_CANCELLING: f64 = 1e-2;
/// The residuals are spread until each takes at most this share of its allowance. For that no
/// weight changes by more than the second share of itself.
const ALLOWANCE_USED: f64 = 0.9;
const MOST_CHANGE: f64 = 0.05;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Farkas,
    Duals,
    Ray,
}

/// `constant + Σ terms`, where each term is a number times the weight with the given index.
#[derive(Clone, Default)]
struct WeightedSum {
    constant: f64,
    terms: Vec<(usize, f64)>,
}

/// The first of these that is accepted: the weights as they are, without the negligible ones, and
/// with their residuals spread.
pub(super) fn with_polish(
    program: &Program,
    kind: Kind,
    mut weights: Vec<Rational>,
    is_accepted: &dyn Fn(&[Rational]) -> bool,
    budget: &mut Budget,
) -> Result<Option<Vec<Rational>>, Limit> {
    if is_accepted(&weights) {
        return Ok(Some(weights));
    }
    let tolerance = program.coefficient_tolerance.to_f64();
    if drop_negligible(&sums(program, kind, &weights), tolerance, &mut weights)
        && is_accepted(&weights)
    {
        return Ok(Some(weights));
    }
    let is_changed =
        spread_residuals(&sums(program, kind, &weights), tolerance, &mut weights, budget)?;
    Ok(Some(weights).filter(|weights| is_changed && is_accepted(weights)))
}

/// The columns' reduced costs, or the rows' changes along a ray.
fn sums(program: &Program, kind: Kind, weights: &[Rational]) -> Vec<WeightedSum> {
    let count = if kind == Kind::Ray { program.rows.len() } else { program.columns.len() };
    let (mut sums, weights) = (
        vec![WeightedSum::default(); count],
        weights.iter().map(Rational::to_f64).collect::<Vec<_>>(),
    );
    for (sum, column) in
        sums.iter_mut().zip(if kind == Kind::Duals { &program.columns[..] } else { &[] })
    {
        sum.constant = -column.cost.roughly();
    }
    for row in 0..program.rows.len() {
        for Term { column, coefficient } in program.row_terms(row) {
            let (sum, weight) = if kind == Kind::Ray { (row, *column) } else { (*column, row) };
            if weights[weight] != 0.0 {
                sums[sum].terms.push((weight, weights[weight] * coefficient.roughly()));
            }
        }
    }
    sums
}

/// Tells whether there were any.
fn drop_negligible(sums: &[WeightedSum], tolerance: f64, weights: &mut [Rational]) -> bool {
    let (mut sizes, mut largest) = (vec![0.0_f64; weights.len()], 0.0_f64);
    for sum in sums {
        for &(weight, term) in &sum.terms {
            sizes[weight] = sizes[weight].max(term.abs());
            largest = largest.max(term.abs());
        }
    }
    let (least, mut has_dropped) =
        (MOST_NEGLIGIBLE.min(NEGLIGIBLE_TOLERANCES * tolerance) * largest, false);
    for (weight, size) in weights.iter_mut().zip(sizes) {
        if size > 0.0 && size < least {
            (*weight, has_dropped) = (Rational::ZERO, true);
        }
    }
    has_dropped
}

/// Looks for relative changes of the weights, in units of the tolerance, that bring every sum which
/// nearly cancels within its allowance. Tells whether it has made any.
fn spread_residuals(
    sums: &[WeightedSum],
    tolerance: f64,
    weights: &mut [Rational],
    budget: &mut Budget,
) -> Result<bool, Limit> {
    let within = |centre: f64, reach: f64| Bounds {
        lower: Some(Rational::from_binary(centre - reach)),
        upper: Some(Rational::from_binary(centre + reach)),
    };
    let (mut changes, mut is_needed) = (Program::default(), false);
    changes.columns.resize(weights.len(), Column { bounds: Bounds::FREE, ..Column::default() });
    for sum in sums {
        let (mut value, mut size) = (sum.constant, sum.constant.abs());
        for (_, term) in &sum.terms {
            (value, size) = (value + term, size + term.abs());
        }
        let residual = value / (tolerance * size);
        if residual.abs() <= CANCELLING_TOLERANCES.min(MOST_CANCELLING / tolerance) {
            is_needed |= residual.abs() > 1.0;
            for &(column, term) in &sum.terms {
                changes
                    .terms
                    .push(Term { column, coefficient: Rational::from_binary(term / size) });
            }
            changes.push_row(&[], within(-residual, ALLOWANCE_USED));
        }
    }
    if !is_needed {
        return Ok(false);
    }
    // As rows, these limits leave each change at zero until it is needed.
    for column in 0..weights.len() {
        let reach = (MOST_CHANGE / tolerance).min(f64::MAX);
        changes.push_row(&[Term { column, coefficient: Rational::ONE }], within(0.0, reach));
    }
    let mut simplex = Simplex::new(&changes, Basis::of_rows(&changes), budget)?;
    if simplex.optimize(true, budget)? != Guess::Optimal {
        return Ok(false);
    }
    let mut values = vec![0.0; weights.len()];
    simplex.read_values(&mut values);
    for (weight, change) in weights.iter_mut().zip(values) {
        let changed = weight.to_f64() * (1.0 + tolerance * change);
        if changed.is_finite() {
            *weight = Rational::from_binary(changed);
        }
    }
    Ok(true)
}
