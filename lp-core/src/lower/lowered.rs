//! Lowering a model that has functions, logic, several objectives or a tolerance.

use super::big_m::{Loose, OnLoose, with_big_ms};
use super::error::LowerError;
use super::expand::expand;
use super::expansion::{Expansion, Stage};
use super::programs::{Programs, Widening};
use super::provenance::{Owner, Provenance, Source};
use crate::engine::Budget;
use crate::model::{Bounds, Content, Indicator, Program};
use crate::noise;
use crate::number::Rational;

#[derive(Clone)]
pub(crate) struct Lowered {
    /// Of the first stage.
    pub(crate) programs: Programs,
    pub(crate) provenance: Provenance,
    pub(crate) stages: Vec<Stage>,
    /// Whether the first stage is the total miss of the soft constraints, and the user's come after it.
    pub(crate) starts_with_miss: bool,
}

impl Lowered {
    /// For the user's objectives, with the total miss held at its value at a point.
    pub(crate) fn holding_miss_at(&self, point: &[Rational]) -> Self {
        assert!(self.starts_with_miss, "the total miss is held once");
        let mut held = Self { starts_with_miss: false, ..self.clone() };
        held.stages.remove(0);
        held.programs.advance(point, &held.stages[0]);
        held
    }
}

/// Lowers a model under a tolerance. It gives nothing if the model's own program says it all.
#[inline]
pub(crate) fn lower(
    content: &Content,
    tolerance: &Rational,
    budget: &mut Budget,
) -> Result<Option<Lowered>, LowerError> {
    content.checked_program()?;
    if content.logic.is_none() && tolerance.is_zero() {
        return Ok(None);
    }
    lower_fully(content, tolerance, budget).map(Some)
}

/// As [`lower`], also for a model that needs none of it.
pub(crate) fn lower_fully(
    content: &Content,
    tolerance: &Rational,
    budget: &mut Budget,
) -> Result<Lowered, LowerError> {
    let expansion = match content.logic {
        Some(_) => expand(content, budget)?,
        None => copied(&content.program),
    };
    let widening = widening(&expansion, tolerance);
    let later_costs: Vec<_> =
        expansion.stages[1..].iter().flat_map(|stage| &stage.objective.terms).collect();
    let coefficient_tolerance =
        noise::coefficient_tolerance(&expansion.program, &later_costs, tolerance);
    let mut programs = if expansion.indicators.is_empty() {
        Programs::plain(expansion.program, widening)
    } else {
        let mut programs = Programs::plain(Program::default(), widening);
        if !tolerance.is_zero() {
            // Wider sides let the variables go further, so they take big Ms of their own.
            let widened = programs.widening.of_program(&expansion.program);
            programs.widened = without_indicators(content, &expansion, &widened, budget)?.into();
        }
        programs.unwidened = match programs.widened.get() {
            // Rounded data is never searched unwidened, so those big Ms are tight enough.
            Some(widened)
                if !coefficient_tolerance.is_zero() && noise::is_present(&expansion.program) =>
            {
                programs.widening.undone(widened, &expansion.program)
            }
            _ => without_indicators(content, &expansion, &expansion.program, budget)?,
        };
        Programs {
            without_big_ms: Some(expansion.program),
            indicators: expansion.indicators,
            ..programs
        }
    };
    // Only now, since a big M has to hold for the numbers as they are.
    programs.set_coefficient_tolerance(&coefficient_tolerance);
    assert_eq!(expansion.sources.len(), programs.unwidened.rows.len(), "each row has its source");
    let provenance = Provenance::new(expansion.sources, content.program.rows.len());
    Ok(Lowered {
        programs,
        provenance,
        stages: expansion.stages,
        starts_with_miss: content.has_soft(),
    })
}

/// The expansion of a model that has nothing to expand.
fn copied(program: &Program) -> Expansion {
    let mut sources = Vec::with_capacity(program.rows.len());
    for row in 0..program.rows.len() {
        sources.push(Source { owner: Owner::Row(row), comparison: Some(0) });
    }
    Expansion {
        program: program.clone(),
        sources,
        stages: vec![Stage::of(program)],
        ..Expansion::default()
    }
}

fn widening(expansion: &Expansion, tolerance: &Rational) -> Widening {
    let applies = expansion.sources.iter().map(|source| source.comparison.is_some()).collect();
    Widening { tolerance: tolerance.clone(), applies }
}

fn without_indicators(
    content: &Content,
    expansion: &Expansion,
    program: &Program,
    budget: &mut Budget,
) -> Result<Program, LowerError> {
    let (plain, loose) = with_big_ms(expansion, program, OnLoose::Stop, budget)?;
    let Some(Loose { indicator, missing, .. }) = loose.first() else { return Ok(plain) };
    let source = expansion.sources[indicator.row];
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

/// A model's constraints under its own tolerance, in which some indicator rows have no sides.
pub(crate) struct Relaxed {
    pub(crate) program: Program,
    /// Those that have no big M, each with its sides.
    pub(crate) left_out: Vec<(Indicator, Bounds)>,
    pub(crate) sources: Vec<Source>,
}

/// Leaves out the indicator rows that have no big M or, without `keeps_indicators`, all of them.
pub(crate) fn lower_relaxed(
    content: &Content,
    keeps_indicators: bool,
    budget: &mut Budget,
) -> Result<Relaxed, LowerError> {
    let expansion = expand(content, budget)?;
    let mut program = widening(&expansion, &content.tolerance).of_program(&expansion.program);
    let mut loose = Vec::new();
    if !keeps_indicators {
        for indicator in &expansion.indicators {
            program.rows[indicator.row].bounds = Bounds::FREE;
        }
    } else if !expansion.indicators.is_empty() {
        (program, loose) = with_big_ms(&expansion, &program, OnLoose::Continue, budget)?;
    }
    program.coefficient_tolerance =
        noise::coefficient_tolerance(&expansion.program, &[], &content.tolerance);
    let left_out = loose.into_iter().map(|loose| (loose.indicator, loose.sides)).collect();
    Ok(Relaxed { program: program.without_objective(), left_out, sources: expansion.sources })
}
