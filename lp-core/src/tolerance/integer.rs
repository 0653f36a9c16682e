//! An integer program under a tolerance.
//!
//! No duals bound what widening gains here: a miss of 1e-17 can save a whole fixed charge. So the
//! widened program is searched. Clean data is searched unwidened instead, as the tolerance has
//! nothing to mend there.
//!
//! Choices that tie in the model as it was meant differ in the widened one, by what each gains from
//! the margins: a row that is switched on leaks a little. Telling those apart takes an exact solve
//! of every node, and gains nothing that is not given back. So each choice of the integers is
//! completed as an LP under the tolerance, and the search passes over what beats it by no more than
//! a few times what widening is worth at its duals.

use super::linear::{complete, has_small_duals, is_as_good, weighted_margins};
use crate::certificate::{Certificate, check};
use crate::engine::{Basis, Budget, Limit, Outcome, Solvers, Start, Stopped};
use crate::lower::Programs;
use crate::model::{Bounds, Indicator, Program, Term};
use crate::noise;
use crate::number::Rational;

/// The search's margin is this many times `Σ abs(dual) * margin of the side`. An answer may miss one
/// side of an equality where the widened optimum leans on the other, which takes two of them. The
/// third lets floats prove the bound.
const MARGINS: f64 = 3.0;
/// Choices whose objectives differ by more than this share of its scale never count as tied.
const LARGEST_TIE: f64 = 1e-5;

pub(super) fn solve(
    programs: &Programs,
    solvers: Solvers,
    start: &Start,
    budget: &mut Budget,
) -> Result<Outcome, Stopped> {
    let (written, tolerance) = (programs.as_written(), programs.tolerance());
    let is_clean = noise::is_clean(written, tolerance);
    if is_clean {
        let strict = solvers.solve(&programs.unwidened, start, budget)?;
        let is_answer = match &strict.certificate {
            Certificate::IntegerPoint { .. } => true,
            Certificate::SearchExhausted => {
                programs.indicators().is_empty() && admits_no_more(written, programs.widened())
            }
            proof => check::certificate(programs.widened(), proof).is_ok(),
        };
        if is_answer {
            return Ok(strict);
        }
    }
    let completion = |point: &[Rational], basis: Option<&Basis>, budget: &mut Budget| {
        complete_with_margin(programs, point, solvers, basis, budget)
    };
    let answer = Solvers { completion: Some(&completion), ..solvers }.solve(
        programs.widened(),
        start,
        budget,
    )?;
    // Among equal optima, data without rounding gets the one that it gets with no tolerance.
    if !is_clean
        && let Some(point) = answer.point()
        && !noise::is_present(written)
        && programs.with_integers_of(point).is_satisfied_by(point)
        && let Ok(strict) =
            (Solvers { on_solution: None, ..solvers }).solve(&programs.unwidened, start, budget)
        && is_as_good(written, &strict, &answer, tolerance)
    {
        return Ok(strict);
    }
    Ok(answer)
}

/// The answer with the integers of a point, and by how much the widened program may beat it there.
fn complete_with_margin(
    programs: &Programs,
    point: &[Rational],
    solvers: Solvers,
    basis: Option<&Basis>,
    budget: &mut Budget,
) -> Result<Option<(Outcome, Rational)>, Limit> {
    let Some(answer) = complete(programs, point, solvers, basis, budget)?.into_integer_point()
    else {
        return Ok(None);
    };
    let Some((values, duals)) = answer.certificate.values_and_duals() else { return Ok(None) };
    let (written, widened) = (programs.as_written(), programs.widened());
    // A big M only allows for the true values of the helpers. Where that rules these integers out,
    // others say the same about the user's variables, and only those have a certificate.
    let breaks_big_m = |indicator: &Indicator| {
        !indicator.is_on_at(values)
            && widened.rows[indicator.row]
                .bounds
                .room(&widened.activity(indicator.row, values).total())
                < 0
    };
    if programs.indicators().iter().any(breaks_big_m)
        && (solvers.linear)(&widened.with_integers_of(point), None, budget)?.point().is_none()
    {
        return Ok(None);
    }
    let gain = programs.tolerance().to_f64() * weighted_margins(written, duals, written.sense);
    let is_negligible = MARGINS * gain <= LARGEST_TIE * noise::objective_scale(written, values);
    let margin = if has_small_duals(written, &answer) && is_negligible && gain.is_finite() {
        Rational::from_binary(MARGINS * gain)
    } else {
        // Large duals or a large tolerance would pass over real gains, so here the margin is what widening really gives.
        let held = programs.widening.of_program(&programs.with_integers_of(point));
        let wide = (solvers.linear)(&held, answer.basis.fitted(&held), budget)?;
        let gain = wide.point().map(|wide| written.cost_of(values) - written.cost_of(wide));
        written.sense.minimizing(&gain.unwrap_or_default())
    };
    Ok(Some((answer, margin)))
}

/// Whether every row is a whole number that the widening gives no further value.
fn admits_no_more(unwidened: &Program, widened: &Program) -> bool {
    let is_whole =
        |term: &Term| unwidened.columns[term.column].integer && term.coefficient.is_integer();
    let whole_sides = |row: &Bounds| {
        [row.lower.as_ref().map(Rational::ceil), row.upper.as_ref().map(Rational::floor)]
    };
    let mut rows = unwidened.rows.iter().zip(&widened.rows);
    unwidened.terms.iter().all(is_whole)
        && rows.all(|(row, wider)| whole_sides(&row.bounds) == whole_sides(&wider.bounds))
}
