//! The checker. For a linear model, this file and the arithmetic under it are all that a user has to
//! trust. Functions, logic and a tolerance reach it as the rows that `lower` makes of them.
//!
//! A row's activity counts as one more variable, numbered after the columns. For any row
//! multipliers `y`, give row `i` the reduced cost `d = y[i]` and column `j` the reduced cost
//! `d = cost[j] - Σ y[i] a[i][j]`. Then at every point, `cost · x = Σ d * variable`, because the
//! multiples of the rows cancel. The proofs of optimality and infeasibility both bound that sum.
//! Where coefficients are rounded, a `residual` counts as zero.

use std::cell::LazyCell;
use std::cmp::Ordering;

use super::proof::Certificate;
use super::residual;
use crate::model::{Bounds, LeftOut, Program, Term};
use crate::number::{ProductSum, Rational, ScaledVector};

/// Where a proof fails. The number is a variable's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Violation {
    WrongLength,
    OutOfBounds(usize),
    Fractional(usize),
    NotAtBound(usize),
    NoSuchBound(usize),
    NoContradiction,
    RayBlocked(usize),
    RayDoesNotImprove,
    GapInCases,
    NoEvidence,
}

type Checked = Result<(), Violation>;

pub(crate) fn certificate(program: &Program, certificate: &Certificate) -> Checked {
    let scaled = |values: &[Rational], length: usize| {
        require(values.len() == length, Violation::WrongLength).map(|()| ScaledVector::new(values))
    };
    let (columns, rows) = (program.columns.len(), program.rows.len());
    match certificate {
        Certificate::Optimal { values, duals } | Certificate::IntegerPoint { values, duals } => {
            let integers_held = matches!(certificate, Certificate::IntegerPoint { .. });
            optimal(program, &scaled(values, columns)?, &scaled(duals, rows)?, integers_held)?;
            integral(program, values)
        }
        Certificate::Infeasible { multipliers } => {
            infeasible(program, &scaled(multipliers, rows)?.numerators)
        }
        Certificate::Unbounded { point, ray } => {
            unbounded(program, &scaled(point, columns)?, &scaled(ray, columns)?.numerators)?;
            // Some multiple of a rational ray is whole, so only the point has to be.
            integral(program, point)
        }
        Certificate::Split { .. } => refutation(program, &[], certificate),
        Certificate::SearchExhausted => Err(Violation::NoEvidence),
    }
}

/// For a program with indicator rows that have no big M. Such a row counts at a point that switches it
/// on, and in a case whose splits do. A ray moves no binary, so it switches nothing.
pub(crate) fn with_indicators(
    program: &Program,
    left_out: &[LeftOut],
    proof: &Certificate,
) -> Checked {
    match proof {
        _ if left_out.is_empty() => certificate(program, proof),
        Certificate::Optimal { values: point, .. }
        | Certificate::IntegerPoint { values: point, .. }
        | Certificate::Unbounded { point, .. } => {
            require(point.len() == program.columns.len(), Violation::WrongLength)?;
            let mut switched = program.clone();
            switched.switch(left_out, &|literal| literal.holds_at(point));
            // The duals of a switched program say nothing about other values of the binaries.
            if matches!(proof, Certificate::Optimal { .. }) {
                certificate(program, proof)?;
            }
            certificate(&switched, proof)
        }
        Certificate::Split { .. } => refutation(program, left_out, proof),
        _ => certificate(program, proof),
    }
}

/// The point is feasible, and each variable sits at the bound that its reduced cost favours, if any.
/// Every term of `Σ d * variable` is then as good as it can be.
pub(crate) fn optimal(
    program: &Program,
    point: &ScaledVector,
    duals: &ScaledVector,
    integers_held: bool,
) -> Checked {
    let places = places(program, point)?;
    let of_columns =
        program.reduced_costs(&duals.scale, &duals.numerators).into_iter().map(ProductSum::sign);
    let is_residual =
        LazyCell::new(|| residual::of_columns(program, &duals.scale, &duals.numerators));
    for (variable, reduced_cost) in
        of_columns.chain(duals.numerators.iter().map(Rational::sign)).enumerate()
    {
        let is_held =
            integers_held && program.columns.get(variable).is_some_and(|column| column.integer);
        let is_best = match reduced_cost {
            Ordering::Equal => true,
            _ if reduced_cost == program.sense.better() => places[variable].at_upper,
            _ => places[variable].at_lower,
        };
        require(
            is_best || is_held || is_residual.get(variable) == Some(&true),
            Violation::NotAtBound(variable),
        )?;
    }
    Ok(())
}

/// With no costs, `Σ d * variable` is zero at every point; yet within the bounds it is positive.
pub(crate) fn infeasible(program: &Program, multipliers: &[Rational]) -> Checked {
    if program.crossed_bounds().is_some() {
        return Ok(());
    }
    let is_residual = residual::of_columns(program, &Rational::ZERO, multipliers);
    let of_columns =
        program.reduced_costs(&Rational::ZERO, multipliers).into_iter().map(ProductSum::total);
    let mut least = ProductSum::ZERO;
    for (variable, reduced_cost) in of_columns.chain(multipliers.iter().cloned()).enumerate() {
        let bound = program.bounds(variable).toward(reduced_cost.sign().reverse());
        // A residual may count as zero, which is of use unless its term is positive.
        let is_forgiven = is_residual.get(variable) == Some(&true)
            && bound.is_none_or(|bound| bound.sign() != reduced_cost.sign());
        if !reduced_cost.is_zero() && !is_forgiven {
            least.add_product(&reduced_cost, bound.ok_or(Violation::NoSuchBound(variable))?);
        }
    }
    require(least.sign().is_gt(), Violation::NoContradiction)
}

/// The point is feasible, no bound lies ahead of the ray, and the objective improves along it.
pub(crate) fn unbounded(program: &Program, point: &ScaledVector, ray: &[Rational]) -> Checked {
    places(program, point)?;
    let row_moves = (0..program.rows.len()).map(|row| program.activity(row, ray).sign());
    for (variable, direction) in ray.iter().map(Rational::sign).chain(row_moves).enumerate() {
        let is_residual = |row: usize| residual::of_row(program, row, ray);
        require(
            program.bounds(variable).toward(direction).is_none()
                || variable.checked_sub(program.columns.len()).is_some_and(is_residual),
            Violation::RayBlocked(variable),
        )?;
    }
    require(program.cost_of(ray).sign() == program.sense.better(), Violation::RayDoesNotImprove)
}

/// What is left to do in a tree of splits. A list of these keeps its depth off the call stack.
enum Step<'a> {
    /// Add the row that holds a sum within bounds.
    Assume(&'a [(usize, Rational)], Bounds),
    Refute(&'a Certificate),
    /// Remove the row that was added last.
    Retract,
}

/// Each sum is whole at every integer point, so each such point falls in an infeasible case.
fn refutation(program: &Program, left_out: &[LeftOut], proof: &Certificate) -> Checked {
    let mut case = program.clone();
    let mut steps = vec![Step::Refute(proof)];
    while let Some(step) = steps.pop() {
        match step {
            Step::Assume(sum, bounds) => {
                for (column, weight) in sum {
                    let is_integer = case.columns.get(*column).is_some_and(|it| it.integer);
                    require(is_integer && weight.is_integer(), Violation::GapInCases)?;
                    case.terms.push(Term { column: *column, coefficient: weight.clone() });
                }
                case.finish_row(bounds.relation(), bounds, 0);
            }
            Step::Refute(Certificate::Split { terms, threshold, at_most, above }) => {
                require(threshold.is_integer(), Violation::GapInCases)?;
                let high = Bounds { lower: Some(threshold + 1), upper: None };
                let low = Bounds { lower: None, upper: Some(threshold.clone()) };
                for (bounds, proof) in [(high, above), (low, at_most)] {
                    steps.extend([Step::Retract, Step::Refute(proof), Step::Assume(terms, bounds)]);
                }
            }
            Step::Refute(leaf @ Certificate::Infeasible { .. }) => {
                let assumed = case.assumed_values(program.rows.len());
                case.switch(left_out, &|literal| assumed[literal.column] == Some(literal.is_on));
                certificate(&case, leaf)?;
            }
            Step::Refute(_) => return Err(Violation::GapInCases),
            Step::Retract => {
                let length = case.row_terms(case.rows.len() - 1).len();
                case.terms.truncate(case.terms.len() - length);
                case.rows.pop();
            }
        }
    }
    Ok(())
}

pub(crate) struct Place {
    pub(crate) at_lower: bool,
    pub(crate) at_upper: bool,
}

/// Checks that a point is feasible, and tells which bounds each variable touches.
pub(crate) fn places(program: &Program, point: &ScaledVector) -> Result<Vec<Place>, Violation> {
    let activities = (0..program.rows.len()).map(|row| program.activity(row, &point.numerators));
    let mut places = Vec::with_capacity(program.variable_count());
    for (variable, value) in
        point.numerators.iter().map(ProductSum::from).chain(activities).enumerate()
    {
        let bounds = program.bounds(variable);
        let against = |bound: &Rational| value.cmp_product(bound, &point.scale);
        let lower = bounds.lower.as_ref().map_or(Ordering::Greater, against);
        let upper = bounds.upper.as_ref().map_or(Ordering::Less, against);
        require(lower.is_ge() && upper.is_le(), Violation::OutOfBounds(variable))?;
        places.push(Place { at_lower: lower.is_eq(), at_upper: upper.is_eq() });
    }
    Ok(places)
}

pub(crate) fn integral(program: &Program, values: &[Rational]) -> Checked {
    let fractional = program
        .columns
        .iter()
        .zip(values)
        .position(|(column, value)| column.integer && !value.is_integer());
    fractional.map_or(Ok(()), |column| Err(Violation::Fractional(column)))
}

fn require(holds: bool, violation: Violation) -> Checked {
    if holds { Ok(()) } else { Err(violation) }
}
