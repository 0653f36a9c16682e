//! Noticing that an exact answer hangs on the rounding of its data.

use std::sync::Arc;

use crate::certificate::Certificate;
use crate::engine::{Budget, Limit, Outcome, Search, Solvers};
use crate::lower::LowerError;
use crate::model::{Bounds, Content, Program, Sense};
use crate::noise;
use crate::number::Rational;
use crate::optimize::{Subject, optimize, start_from};
use crate::tolerance::{contradiction, weighted_margins};

/// The tolerances that are tried and advised, as powers of a tenth.
const TRIED_EXPONENTS: [u32; 4] = [9, 6, 5, 4];
/// The search for a point within a tolerance only words a message, so its work is limited.
const MOST_NODES: u64 = 2_000;
const MOST_PIVOTS: u64 = 50_000;
/// A change of the objective matters from this share of its scale.
const MATERIAL: f64 = 1e-4;
/// Duals only bound what rounding could do, so they have to promise this share to draw a warning.
const ALARMING: f64 = 1e-2;
/// No number that looks rounded is off by more than this share of itself.
const COARSEST_NOISE: f64 = 1e-5;

/// Rounding adds up along rows that depend on each other, so a tolerance has to be this much wider.
const HEADROOM: f64 = 4.0;

fn tenth_to_the(exponent: u32) -> Rational {
    Rational::new(1, 10_i64.pow(exponent))
}

/// Solves a model under a tolerance, from an outcome without it. `None` if it is then invalid.
fn solve_under(
    content: &Arc<Content>,
    tolerance: &Rational,
    earlier: (&Subject, &Outcome),
    solvers: Solvers,
    budget: &mut Budget,
) -> Result<Option<(Subject, Outcome)>, Limit> {
    let trial = match Subject::new(content, tolerance, budget) {
        Ok(trial) => trial,
        Err(LowerError::Stopped(limit)) => return Err(limit),
        Err(LowerError::Invalid(_)) => return Ok(None),
    };
    let start = start_from(&trial, earlier, budget)?;
    let outcome = optimize(&trial, solvers, &start, budget).map_err(|stop| stop.limit)?;
    Ok(Some((trial, outcome)))
}

/// A tolerance that makes an infeasible model feasible, if rounding explains why it is not.
pub(super) fn mending_tolerance(
    subject: &Subject,
    proof: &Outcome,
    search: Option<Search>,
    budget: &Budget,
) -> Result<Option<Rational>, Limit> {
    if !noise::is_present(subject.as_written()) {
        return Ok(None);
    }
    let least = least_tolerance(subject.widened(), &proof.certificate);
    let (mut content, budget) = (None, &mut budget.aside(MOST_NODES, MOST_PIVOTS));
    for tolerance in TRIED_EXPONENTS.map(tenth_to_the) {
        if tolerance <= subject.content.tolerance || tolerance.to_f64() < least {
            continue;
        }
        let content = content.get_or_insert_with(|| Arc::new(without_objectives(&subject.content)));
        let solved =
            solve_under(content, &tolerance, (subject, proof), Solvers::quickest(search), budget)?;
        let Some((trial, outcome)) = solved else { break };
        if let Some(point) = outcome.point() {
            if !is_fragile(subject, &proof.certificate, point) {
                break;
            }
            if is_within_noise(&trial, point) {
                return Ok(Some(tolerance));
            }
        }
    }
    Ok(None)
}

/// Whether the first crossed bounds are a variable's, which no tolerance moves, and differ by rounding.
pub(super) fn has_crossed_bounds(program: &Program) -> bool {
    let column = program.crossed_bounds().and_then(|variable| program.columns.get(variable));
    column.is_some_and(|column| -column.bounds.width() <= noise::of_bounds(&column.bounds))
}

fn without_objectives(content: &Content) -> Content {
    let mut content = content.clone();
    content.program = content.program.without_objective();
    if let Some(logic) = &mut content.logic {
        logic.let_calls.append(&mut logic.objective_calls);
        logic.later_objectives.clear();
        for (row, _) in logic.soft.drain(..) {
            content.program.rows[row].bounds = Bounds::FREE;
        }
    }
    content
}

/// Farkas' proof survives any tolerance below this.
fn least_tolerance(program: &Program, proof: &Certificate) -> f64 {
    let Certificate::Infeasible { multipliers } = proof else { return 0.0 };
    let margins = weighted_margins(program, multipliers, Sense::Minimize);
    if margins == 0.0 { 0.0 } else { contradiction(program, multipliers).to_f64() / margins }
}

/// Whether a point misses the rows by no more in all than rounding could have moved them.
fn is_within_noise(trial: &Subject, point: &[Rational]) -> bool {
    let Some(lowered) = &trial.lowered else { return true };
    let program = &lowered.programs.with_integers_of(point);
    let (mut missed, mut noise) = (0.0, 0.0);
    for (index, row) in program.rows.iter().enumerate() {
        missed -= row.bounds.room(&program.activity(index, point).total()).to_f64().min(0.0);
        noise += noise::of_row(program, index, point);
    }
    missed <= noise
}

/// Whether the rounding in the rows of Farkas' proof could have made its contradiction.
fn is_fragile(subject: &Subject, proof: &Certificate, point: &[Rational]) -> bool {
    let Certificate::Infeasible { multipliers } = proof else { return true };
    let program = subject.widened();
    if point.len() != program.columns.len() {
        return true;
    }
    let mut noise = 0.0;
    for (row, weight) in multipliers.iter().enumerate() {
        if !weight.is_zero() {
            noise += weight.to_f64().abs() * noise::of_row(subject.as_written(), row, point);
        }
    }
    contradiction(program, multipliers).to_f64() <= noise
}

/// Whether the duals alone show that rounding could move the objective far.
pub(super) fn is_shown_by_duals(
    subject: &Subject,
    values: &[Rational],
    duals: &[Rational],
) -> bool {
    if !subject.content.tolerance.is_zero() {
        return false;
    }
    let program = subject.as_written();
    let alarming = ALARMING * noise::objective_scale(program, values);
    // Reading digits is slow, so it waits until the sizes alone allow an alarm.
    let (mut roughly, mut by_digits) = (0.0, 0.0);
    for (row, dual) in duals.iter().enumerate() {
        for term in if dual.is_zero() { &[] } else { program.row_terms(row) } {
            let size =
                term.coefficient.to_f64().abs() * values[term.column].to_f64().abs().max(1.0);
            roughly += COARSEST_NOISE * dual.to_f64().abs() * size;
        }
    }
    if roughly <= alarming {
        return false;
    }
    for (row, dual) in duals.iter().enumerate() {
        if !dual.is_zero() {
            by_digits += dual.to_f64().abs() * noise::of_row(program, row, values);
        }
    }
    by_digits > alarming
}

/// Whether a point lies so far out that the rounding of the coefficients is as large as a side that
/// it meets, or as its objective.
pub(super) fn is_shown_by_values(
    subject: &Subject,
    values: &[Rational],
    objective: &Rational,
) -> bool {
    let program = subject.as_written();
    let is_swamped = |row: usize| {
        let terms =
            || program.row_terms(row).iter().map(|term| (&term.coefficient, &values[term.column]));
        let sides = &program.rows[row].bounds;
        [&sides.lower, &sides.upper].into_iter().flatten().any(|side| {
            noise::swamps(terms(), side) && program.activity(row, values).total() == *side
        })
    };
    let costs = program.columns.iter().map(|column| &column.cost);
    subject.content.tolerance.is_zero()
        && ((0..program.rows.len()).any(is_swamped) || noise::swamps(costs.zip(values), objective))
}

/// The least of the tolerances that covers rounding of this size, or else the largest.
fn covering(noise: f64) -> usize {
    let too_small = TRIED_EXPONENTS
        .partition_point(|&exponent| tenth_to_the(exponent).to_f64() < HEADROOM * noise);
    too_small.min(TRIED_EXPONENTS.len() - 1)
}

/// A tolerance under which an unbounded model is not, if rounding explains why it is.
pub(super) fn bounding_tolerance(
    subject: &Subject,
    proof: &Outcome,
    search: Option<Search>,
    budget: &Budget,
) -> Result<Option<Rational>, Limit> {
    let noise = noise::of_coefficients(subject.as_written());
    let tolerance = tenth_to_the(TRIED_EXPONENTS[covering(noise)]);
    if noise == 0.0 || tolerance <= subject.content.tolerance {
        return Ok(None);
    }
    let budget = &mut budget.aside(MOST_NODES, MOST_PIVOTS);
    let solved = solve_under(
        &subject.content,
        &tolerance,
        (subject, proof),
        Solvers::quickest(search),
        budget,
    )?;
    let is_bounded = |(_, outcome): &(Subject, Outcome)| {
        !matches!(outcome.certificate, Certificate::Unbounded { .. })
    };
    Ok(solved.filter(is_bounded).map(|_| tolerance))
}

/// Whether a tolerance of the size of the data's rounding changes the objective materially.
pub(crate) fn changes_objective(
    subject: &Subject,
    solved: &Outcome,
    solvers: Solvers,
    budget: &mut Budget,
) -> Result<bool, Limit> {
    let program = subject.as_written();
    let Some((values, duals)) = solved.certificate.values_and_duals() else { return Ok(false) };
    let mut needed = noise::of_coefficients(program);
    for (index, row) in program.rows.iter().enumerate() {
        let side = row.bounds.upper.as_ref().or(row.bounds.lower.as_ref());
        let size = side.map_or(1.0, |side| side.to_f64().abs().max(1.0));
        needed = needed.max(noise::of_row(program, index, values) / size);
    }
    if needed == 0.0 {
        return Ok(false);
    }
    let tolerances = TRIED_EXPONENTS.map(tenth_to_the);
    let first = covering(needed);
    // Rounding grows with the values, and alarming duals may be holding those near zero.
    let last = if is_shown_by_duals(subject, values, duals) { tolerances.len() - 1 } else { first };
    for (index, tolerance) in tolerances[..=last].iter().enumerate().rev() {
        if *tolerance <= subject.content.tolerance {
            break;
        }
        let again = solve_under(&subject.content, tolerance, (subject, solved), solvers, budget)?;
        let Some((trial, other)) = again else { return Ok(true) };
        let Some(others) = other.point() else { return Ok(true) };
        let [before, after] =
            [values, others].map(|point| program.cost_of(point) + &program.constant);
        let size = before.to_f64().abs().max(after.to_f64().abs());
        let floor = tolerance.to_f64() * noise::objective_scale(program, others);
        let is_material = (before - after).to_f64().abs() > floor.max(MATERIAL * size);
        // The tolerance that one row needs may give another far more than its rounding.
        if is_material && is_within_noise(&trial, others) {
            return Ok(true);
        }
        if !is_material && index <= first {
            break;
        }
    }
    Ok(false)
}
