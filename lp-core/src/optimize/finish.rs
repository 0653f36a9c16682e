//! Giving a solution the duals of the first objective, whichever stage has found its point.

use std::borrow::Cow;

use crate::certificate::{Certificate, check};
use crate::engine::{Budget, Limit, Outcome, Solvers};
use crate::lower::Programs;
use crate::number::Rational;
use crate::tolerance;

pub(super) enum Duals {
    AreRight,
    Found(Outcome),
    /// Other continuous values would do better for the first objective.
    DoNotExist,
}

/// A solution with its duals kept, and its values replaced if others are given.
pub(super) fn moved(first: &Outcome, point: Option<&[Rational]>) -> Outcome {
    let mut moved = first.clone();
    if let Certificate::Optimal { values, .. } | Certificate::IntegerPoint { values, .. } =
        &mut moved.certificate
        && let Some(point) = point
    {
        *values = point.to_vec();
    }
    moved
}

/// For the first stage's solution, or for a later one's point. If the first objective `gives_way` to
/// later ones, the duals are those of its best value with the same integers.
pub(super) fn with_matching_duals(
    programs: &Programs,
    first: &Outcome,
    later_point: Option<&[Rational]>,
    gives_way: bool,
    solvers: Solvers,
    budget: &mut Budget,
) -> Result<Duals, Limit> {
    let (values, duals) = match &first.certificate {
        Certificate::IntegerPoint { values, duals } => (later_point.unwrap_or(values), duals),
        // In an LP, optimal duals suit every optimal point.
        _ if later_point.is_some() => return Ok(Duals::Found(moved(first, later_point))),
        _ => return Ok(Duals::AreRight),
    };
    // A row that is switched off can still touch the point, and take the dual that belongs to
    // the constraint from which its big M was derived.
    let is_misplaced = programs
        .indicators()
        .iter()
        .any(|indicator| !duals[indicator.row].is_zero() && !indicator.is_on_at(values));
    if later_point.is_none() && !is_misplaced {
        return Ok(Duals::AreRight);
    }
    let mut switched = Cow::Borrowed(programs);
    if programs.leaves_rows_out() {
        switched.to_mut().switch_at(values);
    }
    let program = &switched.unwidened;
    if !is_misplaced
        && program.columns.iter().all(|column| column.integer)
        && duals.iter().all(Rational::is_zero)
    {
        return Ok(Duals::Found(moved(first, later_point)));
    }
    let with_duals_of = |other: Outcome| {
        let (_, duals) = other.certificate.values_and_duals()?;
        let certificate =
            Certificate::IntegerPoint { values: values.to_vec(), duals: duals.to_vec() };
        let fits = gives_way
            || !programs.tolerance().is_zero()
            || check::certificate(program, &certificate).is_ok();
        fits.then_some(Outcome { certificate, basis: other.basis })
    };
    let mut found =
        with_duals_of(tolerance::complete(programs, values, solvers, Some(&first.basis), budget)?);
    if found.is_none() {
        // A big M only allows for the true values of the helpers, so it may be what holds one.
        found = with_duals_of((solvers.linear)(&program.with_integers_of(values), None, budget)?);
    }
    Ok(found.map_or(Duals::DoNotExist, Duals::Found))
}
