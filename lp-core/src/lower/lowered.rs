//! The programs that stand for a model with functions, logic, several objectives or a tolerance.

use std::mem::take;
use std::sync::OnceLock;

use super::big_m::{Loose, OnLoose, with_big_ms};
use super::expand::expand;
use super::expansion::{Affine, Expansion, Source, Switch};
use super::owner::Owner;
use crate::engine::{Budget, Limit};
use crate::model::{Bounds, Content, InvalidModel, Program, Sense};
use crate::number::Rational;

#[derive(Clone)]
pub(crate) struct Lowered {
    /// With the sides that the user wrote.
    pub(crate) exact: Program,
    /// With those sides moved out by the tolerance. Most solves never need it, so it waits until
    /// it is asked for, unless it has big Ms of its own.
    widened: OnceLock<Program>,
    /// With no big M, and every switched row as it is when on. Absent if nothing is switched.
    unswitched: Option<Program>,
    pub(crate) tolerance: Rational,
    pub(crate) sources: Vec<Source>,
    pub(crate) switches: Vec<Switch>,
    pub(crate) later_objectives: Vec<(Sense, Affine)>,
    /// Each constraint with a further row that states one of its comparisons, in rising order.
    further_rows: Vec<(usize, usize)>,
}

/// Why a model was not lowered.
pub(crate) enum Unlowered {
    Invalid(InvalidModel),
    Stopped(Limit),
}

impl From<InvalidModel> for Unlowered {
    fn from(fault: InvalidModel) -> Self {
        Self::Invalid(fault)
    }
}

impl From<Limit> for Unlowered {
    fn from(limit: Limit) -> Self {
        Self::Stopped(limit)
    }
}

impl Unlowered {
    /// The fault, of a lowering that had no limit.
    pub(crate) fn into_fault(self) -> InvalidModel {
        match self {
            Self::Invalid(fault) => fault,
            Self::Stopped(limit) => InvalidModel::new(limit),
        }
    }
}

/// Lowers a model under a tolerance. It gives nothing if the model's own program says it all.
#[inline]
pub(crate) fn lower(
    content: &Content,
    tolerance: &Rational,
    budget: &mut Budget,
) -> Result<Option<Lowered>, Unlowered> {
    content.checked_program()?;
    if content.logic.is_none() && tolerance.is_zero() {
        return Ok(None);
    }
    lower_fully(content, tolerance, budget).map(Some)
}

fn lower_fully(
    content: &Content,
    tolerance: &Rational,
    budget: &mut Budget,
) -> Result<Lowered, Unlowered> {
    let mut expansion = match content.logic {
        Some(_) => expand(content)?,
        None => copied(&content.program),
    };
    let (mut exact, mut wider) = (None, OnceLock::new());
    if !expansion.switches.is_empty() {
        exact = Some(without_switches(content, &expansion, &expansion.program, budget)?);
        if !tolerance.is_zero() {
            let program = widened(&expansion.program, &expansion.sources, tolerance);
            wider = without_switches(content, &expansion, &program, budget)?.into();
        }
    }
    let plain = take(&mut expansion.program);
    let (exact, unswitched) = match exact {
        Some(exact) => (exact, Some(plain)),
        None => (plain, None),
    };
    let Expansion { sources, switches, later_objectives, .. } = expansion;
    let mut further_rows = Vec::new();
    for (row, source) in sources.iter().enumerate().skip(content.program.rows.len()) {
        if let Source { owner: Owner::Row(owner), comparison: Some(_) } = *source {
            further_rows.push((owner, row));
        }
    }
    let tolerance = tolerance.clone();
    Ok(Lowered {
        exact,
        widened: wider,
        unswitched,
        tolerance,
        sources,
        switches,
        later_objectives,
        further_rows,
    })
}

/// The expansion of a model that has nothing to expand.
fn copied(program: &Program) -> Expansion {
    let mut sources = Vec::with_capacity(program.rows.len());
    for row in 0..program.rows.len() {
        sources.push(Source { owner: Owner::Row(row), comparison: Some(0) });
    }
    Expansion { program: program.clone(), sources, ..Expansion::default() }
}

fn without_switches(
    content: &Content,
    expansion: &Expansion,
    program: &Program,
    budget: &mut Budget,
) -> Result<Program, Unlowered> {
    let (plain, loose) = with_big_ms(expansion, program, OnLoose::Stop, budget)?;
    let Some(Loose { switch, missing, .. }) = loose.first() else { return Ok(plain) };
    let source = expansion.sources[switch.row];
    let reason = match source.comparison {
        Some(_) => "a condition or an alternative can only be switched off",
        None => "a function that is not used in a convex way can only be stated",
    };
    let side = if missing.is_upper { "an upper" } else { "a lower" };
    let cause = format!(
        "`{}` needs {side} bound, as {reason} within finite limits; add that end to its range, \
         or a constraint that limits it",
        content.column_name(missing.column)
    );
    Err(source.owner.blame(content, &cause).into())
}

/// Lowers a model under its own tolerance, leaving out the rows that have no big M.
/// With `keeps_switches` false, it leaves out every switched row. Also gives each row's owner.
pub(crate) fn lower_loosely(
    content: &Content,
    keeps_switches: bool,
    budget: &mut Budget,
) -> Result<(Program, Vec<Loose>, Vec<Source>), Unlowered> {
    let expansion = expand(content)?;
    let mut program = widened(&expansion.program, &expansion.sources, &content.tolerance);
    let mut loose = Vec::new();
    if !keeps_switches {
        for switch in &expansion.switches {
            program.rows[switch.row].bounds = Bounds::FREE;
        }
    } else if !expansion.switches.is_empty() {
        (program, loose) = with_big_ms(&expansion, &program, OnLoose::Continue, budget)?;
    }
    Ok((program.without_objective(), loose, expansion.sources))
}

fn widened(program: &Program, sources: &[Source], tolerance: &Rational) -> Program {
    let mut widened = program.clone();
    for (row, source) in widened.rows.iter_mut().zip(sources) {
        row.bounds = widened_sides(&row.bounds, *source, tolerance);
    }
    widened
}

/// Only the user's comparisons are widened, not the rows that define helpers.
fn widened_sides(sides: &Bounds, source: Source, tolerance: &Rational) -> Bounds {
    let is_widened = source.comparison.is_some() && !tolerance.is_zero();
    if is_widened { sides.widened(tolerance) } else { sides.clone() }
}

impl Lowered {
    /// The program that a verdict and its certificate are about.
    pub(crate) fn judged(&self) -> &Program {
        if self.tolerance.is_zero() {
            return &self.exact;
        }
        self.widened.get_or_init(|| self.widen(&self.exact))
    }

    /// The user's own numbers, with no big M among them.
    pub(crate) fn as_written(&self) -> &Program {
        self.unswitched.as_ref().unwrap_or(&self.exact)
    }

    /// The LP that is left once the integers have the values of a point, with the user's own
    /// sides. Rows that are switched off there have none.
    pub(crate) fn with_integers_of(&self, point: &[Rational]) -> Program {
        let mut program = self.as_written().with_integers_of(point);
        for switch in &self.switches {
            if !switch.is_on_at(point) {
                program.rows[switch.row].bounds = Bounds::FREE;
            }
        }
        program
    }

    /// A program of these rows with the tolerance applied.
    pub(crate) fn widen(&self, program: &Program) -> Program {
        widened(program, &self.sources, &self.tolerance)
    }

    /// The sides of one row of such a program, with the tolerance applied.
    pub(crate) fn widen_row(&self, program: &Program, row: usize) -> Bounds {
        widened_sides(&program.rows[row].bounds, self.sources[row], &self.tolerance)
    }

    /// The rows that state one of a constraint's comparisons.
    pub(crate) fn rows_of(&self, constraint: usize, comparison: usize) -> Vec<usize> {
        let first = self.further_rows.partition_point(|(owner, _)| *owner < constraint);
        let mut rows = vec![constraint];
        for &(owner, row) in &self.further_rows[first..] {
            if owner != constraint {
                break;
            }
            rows.push(row);
        }
        rows.retain(|&row| self.sources[row].comparison == Some(comparison));
        rows
    }

    /// Holds the present objective at a value, and goes on to the next.
    pub(crate) fn advance(&mut self, reached: &Rational, (sense, next): &(Sense, Affine)) {
        let mut sides = Bounds::FREE;
        *sides.side_mut(self.exact.sense.better().reverse()) = Some(reached.clone());
        let wider = sides.widened(&self.tolerance);
        let programs = [
            (Some(&mut self.exact), &sides),
            (self.unswitched.as_mut(), &sides),
            (self.widened.get_mut(), &wider),
        ];
        for (program, sides) in programs {
            if let Some(program) = program {
                program.replace_objective(sides.clone(), *sense, &next.terms);
            }
        }
        self.sources.push(Source { owner: Owner::Objective, comparison: Some(0) });
    }
}
