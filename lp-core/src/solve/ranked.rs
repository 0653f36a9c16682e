//! Solving a lowered model for each of its objectives in turn.

use super::route::{Route, Start, as_integer_point, fitted, values_and_duals};
use super::tolerant;
use crate::certificate::{Certificate, check};
use crate::engine::integer::Stopped;
use crate::engine::{Budget, Outcome, Status};
use crate::lower::Lowered;
use crate::number::Rational;

/// The values of a solution are those of the last objective, and its duals those of the first.
pub(super) fn solve(
    lowered: &Lowered,
    route: Route,
    start: Start,
    budget: &mut Budget,
) -> Result<Outcome, Stopped> {
    let first = match tolerant::solve(lowered, route, start, budget) {
        Ok(first) => first,
        Err(stopped) => {
            let best = stopped.best.map(|best| Box::new(finished(lowered, *best, None, route)));
            return Err(Stopped { best, ..stopped });
        }
    };
    let Some((optimum, _)) = values_and_duals(&first.certificate) else { return Ok(first) };
    if lowered.later_objectives.is_empty() {
        return Ok(finished(lowered, first, None, route));
    }
    let (mut stage, mut point, mut basis) =
        (lowered.clone(), optimum.to_vec(), first.basis.clone());
    for objective in &lowered.later_objectives {
        stage.advance(&stage.exact.cost_of(&point), objective);
        basis.status.push(Status::Basic);
        let start = Start { basis: fitted(&basis, &stage.exact), values: Some(&point) };
        match tolerant::solve(&stage, route, start, budget) {
            Ok(outcome) => match values_and_duals(&outcome.certificate) {
                Some((values, _)) => (point, basis) = (values.to_vec(), outcome.basis),
                None if matches!(outcome.certificate, Certificate::Unbounded { .. }) => {
                    return Ok(outcome);
                }
                // Under a tolerance, a stage may find no room beside the point that it has.
                None => break,
            },
            Err(Stopped { limit, best, .. }) => {
                let later = best.as_ref().and_then(|best| values_and_duals(&best.certificate));
                let point = later.map_or(point, |(values, _)| values.to_vec());
                let bound = Some(lowered.exact.cost_of(optimum) + &lowered.exact.constant);
                let best = Some(Box::new(finished(lowered, first, Some(point), route)));
                return Err(Stopped { limit, best, bound });
            }
        }
    }
    Ok(finished(lowered, first, Some(point), route))
}

/// A solution for the first objective, moved to a point that is as good, with duals to match.
fn finished(
    lowered: &Lowered,
    mut first: Outcome,
    later_point: Option<Vec<Rational>>,
    route: Route,
) -> Outcome {
    let has_moved = later_point.is_some();
    if let Certificate::Optimal { values, .. } | Certificate::IntegerPoint { values, .. } =
        &mut first.certificate
        && let Some(point) = later_point
    {
        *values = point;
    }
    let Certificate::IntegerPoint { values, duals } = &first.certificate else { return first };
    // A row that is switched off can still touch the point, and take the dual that belongs to
    // the constraint from which its big M was derived.
    let is_misplaced = lowered
        .switches
        .iter()
        .any(|switch| !duals[switch.row].is_zero() && !switch.is_on_at(values));
    if !has_moved && !is_misplaced {
        return first;
    }
    let with_duals_of = |other: Outcome| {
        let (_, duals) = values_and_duals(&other.certificate)?;
        let certificate =
            Certificate::IntegerPoint { values: values.clone(), duals: duals.to_vec() };
        let fits = !lowered.tolerance.is_zero()
            || check::certificate(&lowered.exact, &certificate).is_ok();
        fits.then_some(Outcome { certificate, basis: other.basis })
    };
    let completed = Budget::without_limits(|budget| {
        tolerant::complete(lowered, values, route, &first.basis, budget)
    });
    let with_big_ms = || {
        let held = lowered.exact.with_integers_of(values);
        as_integer_point(Budget::without_limits(|budget| (route.linear)(&held, None, budget)))
    };
    let mended = completed.and_then(with_duals_of).or_else(|| with_duals_of(with_big_ms()?));
    mended.unwrap_or(first)
}
