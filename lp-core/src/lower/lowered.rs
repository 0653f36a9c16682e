//! Lowering a model that has functions, logic, several objectives or a tolerance.

use super::big_m;
use super::error::LowerError;
use super::expand::expand;
use super::expansion::{Expansion, Stage};
use super::functions::Confinement;
use super::programs::{Programs, Widening, made_plain};
use super::provenance::{Provenance, Source};
use crate::engine::Budget;
use crate::model::{Content, InvalidModel, LeftOut, Program, StandIns, Term};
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
    pub(crate) stand_ins: StandIns,
}

impl Lowered {
    /// Refuses a model with a row that has no big M, for `what` only has plain rows.
    pub(crate) fn require_big_ms(&self, content: &Content, what: &str) -> Result<(), InvalidModel> {
        let Some(first) = self.programs.left_out().into_iter().next() else { return Ok(()) };
        let program = self.programs.as_written();
        let is_open = |term: &&Term| {
            let breaks_by_rising = term.coefficient.is_positive() == first.sides.upper.is_some();
            let range = &program.columns[term.column].bounds;
            term.column < content.program.columns.len()
                && if breaks_by_rising { range.upper.is_none() } else { range.lower.is_none() }
        };
        let open = program.row_terms(first.indicator.row).iter().find(is_open);
        let example = open.map_or_else(String::new, |term| {
            format!(", such as `{}`", content.column_name(term.column))
        });
        let cause = format!(
            "logic has no finite big M, and {what} has only plain rows; bound the variables in it{example}, by their ranges or by constraints"
        );
        Err(self.provenance.owner(first.indicator.row).blame(content, &cause))
    }

    /// The most by which a point misses a comparison that stands as a term and is taken to hold.
    pub(crate) fn miss_in_terms(&self, point: &[Rational]) -> Rational {
        let program = self.programs.as_written();
        let taken = self.programs.indicators().iter().filter(|indicator| {
            self.provenance.is_in_term(indicator.row) && indicator.is_on_at(point)
        });
        taken
            .map(|indicator| {
                -program.rows[indicator.row]
                    .bounds
                    .room(&program.activity(indicator.row, point).total())
            })
            .max()
            .unwrap_or_default()
    }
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
        Some(_) => expand(content, tolerance, Confinement::AsWritten, budget)?,
        None => copied(&content.program),
    };
    let widening = Widening::new(&expansion, tolerance);
    let later_costs: Vec<_> =
        expansion.stages[1..].iter().flat_map(|stage| &stage.objective.terms).collect();
    let coefficient_tolerance =
        noise::coefficient_tolerance(&expansion.program, &later_costs, tolerance);
    let mut programs = if expansion.switching.indicators.is_empty() {
        Programs::plain(expansion.program, widening)
    } else {
        let is_rounded = !coefficient_tolerance.is_zero() && noise::is_present(&expansion.program);
        Programs::with_indicators(
            expansion.program,
            expansion.switching,
            widening,
            !is_rounded,
            budget,
        )?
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
        stand_ins: expansion.stand_ins,
    })
}

/// The expansion of a model that has nothing to expand.
fn copied(program: &Program) -> Expansion {
    let mut sources = Vec::with_capacity(program.rows.len());
    for row in 0..program.rows.len() {
        sources.push(Source::of_row(row));
    }
    Expansion {
        program: program.clone(),
        sources,
        stages: vec![Stage::of(program)],
        ..Expansion::default()
    }
}

/// A model's constraints under its own tolerance, in which some indicator rows have no sides.
pub(crate) struct Relaxed {
    pub(crate) program: Program,
    pub(crate) left_out: Vec<LeftOut>,
    pub(crate) sources: Vec<Source>,
}

/// Leaves out the indicator rows that have no big M or, without `keeps_indicators`, all of them.
pub(crate) fn lower_relaxed(
    content: &Content,
    keeps_indicators: bool,
    confinement: Confinement,
    budget: &mut Budget,
) -> Result<Relaxed, LowerError> {
    let expansion = expand(content, &content.tolerance, confinement, budget)?;
    let (indicators, widened) = (
        &expansion.switching.indicators,
        Widening::new(&expansion, &content.tolerance).of_program(&expansion.program),
    );
    let mut big_ms = vec![None; indicators.len()];
    if keeps_indicators && !indicators.is_empty() {
        big_m::derive(&mut big_ms, &expansion.switching, &expansion.program, &widened, budget)?;
    }
    let mut program = made_plain(&widened, indicators, &big_ms).without_objective();
    program.coefficient_tolerance =
        noise::coefficient_tolerance(&expansion.program, &[], &content.tolerance);
    let without_big_m = indicators.iter().zip(&big_ms).filter(|(_, big_m)| big_m.is_none());
    let left_out = without_big_m
        .map(|(indicator, _)| LeftOut {
            indicator: indicator.clone(),
            sides: widened.rows[indicator.row].bounds.clone(),
        })
        .collect();
    Ok(Relaxed { program, left_out, sources: expansion.sources })
}
