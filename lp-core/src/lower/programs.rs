//! The linear programs that stand for a model at one stage. They have the same columns and rows.

use std::sync::{Arc, OnceLock};

use super::big_m::{self, BigMs};
use super::dominance::bound_dominated;
use super::expansion::{Expansion, Stage, Switching};
use super::provenance::RowKind;
use crate::engine::{Budget, Limit};
use crate::model::{Bounds, Indicator, LeftOut, Program, Term};
use crate::number::Rational;

#[derive(Clone)]
pub(crate) struct Programs {
    /// With the sides that the user wrote.
    pub(crate) unwidened: Program,
    /// With those sides moved out by the tolerance. Most solves never need it, so it waits until
    /// it is asked for, unless it has big Ms of its own.
    widened: OnceLock<Program>,
    /// Absent if there is no indicator row.
    switched: Option<Switched>,
    pub(crate) widening: Widening,
}

#[derive(Clone)]
struct Switched {
    /// With every indicator row as it is when on.
    written: Program,
    switching: Arc<Switching>,
    /// The numbers of the indicators that have no big M. In the other two programs, their rows have no sides.
    left_out: Vec<usize>,
}

/// A tolerance, with the rows that it applies to: the user's comparisons, and not those that
/// define helpers.
#[derive(Clone)]
pub(crate) struct Widening {
    pub(crate) tolerance: Rational,
    applies: Vec<bool>,
}

impl Widening {
    pub(super) fn new(expansion: &Expansion, tolerance: &Rational) -> Self {
        Self {
            tolerance: tolerance.clone(),
            applies: expansion
                .sources
                .iter()
                .map(|source| source.kind == RowKind::Tolerant)
                .collect(),
        }
    }
    pub(crate) fn of_program(&self, program: &Program) -> Program {
        let mut widened = program.clone();
        for (index, row) in widened.rows.iter_mut().enumerate() {
            row.bounds = self.of_row(program, index);
        }
        widened
    }

    pub(crate) fn of_row(&self, program: &Program, row: usize) -> Bounds {
        let sides = &program.rows[row].bounds;
        if self.applies[row] && !self.tolerance.is_zero() {
            sides.widened(&self.tolerance)
        } else {
            sides.clone()
        }
    }
}

/// A program in which the indicator rows have big Ms, or else no sides.
pub(super) fn made_plain(program: &Program, indicators: &[Indicator], big_ms: &BigMs) -> Program {
    let known: Vec<_> = indicators
        .iter()
        .zip(big_ms)
        .filter_map(|(indicator, big_m)| Some((indicator, big_m.as_ref()?)))
        .collect();
    let mut plain = program.with_big_ms(&known);
    for (indicator, _) in indicators.iter().zip(big_ms).filter(|(_, big_m)| big_m.is_none()) {
        plain.rows[indicator.row].bounds = Bounds::FREE;
    }
    plain
}

impl Programs {
    /// For a program with indicator rows. Unless it `is_searched_unwidened`, the big Ms of the widened one serve both.
    pub(super) fn with_indicators(
        written: Program,
        switching: Switching,
        widening: Widening,
        is_searched_unwidened: bool,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let mut derived_within = |within: &Program| {
            let mut big_ms = vec![None; switching.indicators.len()];
            big_m::derive(&mut big_ms, &switching, &written, within, budget).map(|()| big_ms)
        };
        let (widened, big_ms);
        if widening.tolerance.is_zero() {
            (widened, big_ms) = (OnceLock::new(), derived_within(&written)?);
        } else {
            // Wider sides let the variables go further, so they take big Ms of their own.
            let wider = widening.of_program(&written);
            let mut wide_ms = derived_within(&wider)?;
            let mut own_ms =
                if is_searched_unwidened { derived_within(&written)? } else { wide_ms.clone() };
            // Both leave out the same rows, and a point of the unwidened program is one of the widened.
            for (own, wide) in own_ms.iter_mut().zip(&mut wide_ms) {
                *own = wide.as_ref().map(|wide| {
                    own.take().map_or_else(|| wide.clone(), |own| own.min(wide.clone()))
                });
            }
            (widened, big_ms) =
                (made_plain(&wider, &switching.indicators, &wide_ms).into(), own_ms);
        }
        let unwidened = made_plain(&written, &switching.indicators, &big_ms);
        let left_out = (0..big_ms.len()).filter(|&number| big_ms[number].is_none()).collect();
        Ok(Self {
            unwidened,
            widened,
            switched: Some(Switched { written, switching: Arc::new(switching), left_out }),
            widening,
        })
    }

    pub(crate) fn indicators(&self) -> &[Indicator] {
        self.switched.as_ref().map_or(&[], |switched| &switched.switching.indicators)
    }

    #[inline]
    pub(crate) fn leaves_rows_out(&self) -> bool {
        self.switched.as_ref().is_some_and(|switched| !switched.left_out.is_empty())
    }

    /// The indicator rows that have no big M, with their sides in the widened program.
    pub(crate) fn left_out(&self) -> Vec<LeftOut> {
        let Some(Switched { written, switching, left_out }) = &self.switched else {
            return Vec::new();
        };
        let indicators = left_out.iter().map(|&number| &switching.indicators[number]);
        indicators
            .map(|indicator| LeftOut {
                indicator: indicator.clone(),
                sides: self.widening.of_row(written, indicator.row),
            })
            .collect()
    }

    /// Puts in those of them that a point switches on, and no others.
    pub(crate) fn switch_at(&mut self, point: &[Rational]) {
        let mut left_out = self.left_out();
        self.widened
            .get_mut()
            .into_iter()
            .for_each(|widened| widened.switch(&left_out, &|literal| literal.holds_at(point)));
        for row in &mut left_out {
            row.sides = self.as_written().rows[row.indicator.row].bounds.clone();
        }
        self.unwidened.switch(&left_out, &|literal| literal.holds_at(point));
    }

    /// Puts in the left-out rows that have a big M for the points that no other dominates, and that cost
    /// no more than `cutoff`. Only those points are sure to be kept. `own_columns` come before the helpers.
    pub(crate) fn derive_more_big_ms(
        &mut self,
        own_columns: usize,
        cutoff: Option<&Rational>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let Some(Switched { written, switching, left_out }) = &mut self.switched else {
            return Ok(());
        };
        let mut within =
            Program { coefficient_tolerance: Rational::ZERO, ..self.widening.of_program(written) };
        let has_new_bounds = bound_dominated(&mut within, own_columns);
        if let Some(cutoff) = cutoff {
            let mut sides = Bounds::FREE;
            *sides.side_mut(within.sense.better().reverse()) = Some(cutoff.clone());
            within.hold_objective(sides);
        } else if !has_new_bounds {
            return Ok(());
        }
        // Any value marks a row that has its big M already.
        let mut big_ms = vec![Some(Rational::ZERO); switching.indicators.len()];
        left_out.iter().for_each(|&number| big_ms[number] = None);
        big_m::derive(&mut big_ms, switching, written, &within, budget)?;
        let found: Vec<_> = left_out
            .iter()
            .filter_map(|&number| Some((&switching.indicators[number], big_ms[number].as_ref()?)))
            .collect();
        for (program, with_sides) in
            [(Some(&mut self.unwidened), &*written), (self.widened.get_mut(), &within)]
        {
            let Some(program) = program else { continue };
            for (indicator, _) in &found {
                program.rows[indicator.row].bounds = with_sides.rows[indicator.row].bounds.clone();
            }
            *program = program.with_big_ms(&found);
        }
        left_out.retain(|&number| big_ms[number].is_none());
        Ok(())
    }

    pub(crate) fn without_tolerance(&self) -> Self {
        let widening = Widening { tolerance: Rational::ZERO, ..self.widening.clone() };
        Self {
            unwidened: self.unwidened.clone(),
            widened: OnceLock::new(),
            switched: self.switched.clone(),
            widening,
        }
    }
    pub(crate) fn tolerance(&self) -> &Rational {
        &self.widening.tolerance
    }

    /// The program that a verdict and its certificate are about.
    pub(crate) fn widened(&self) -> &Program {
        if self.tolerance().is_zero() {
            return &self.unwidened;
        }
        self.widened.get_or_init(|| self.widening.of_program(&self.unwidened))
    }

    /// The user's own numbers, with no big M among them.
    pub(crate) fn as_written(&self) -> &Program {
        self.switched.as_ref().map_or(&self.unwidened, |switched| &switched.written)
    }

    /// The LP that is left once the integers have the values of a point, with the user's own
    /// sides. Rows that are switched off there have none.
    pub(crate) fn with_integers_of(&self, point: &[Rational]) -> Program {
        let mut program = self.as_written().with_integers_of(point);
        for indicator in self.indicators() {
            if !indicator.is_on_at(point) {
                program.rows[indicator.row].bounds = Bounds::FREE;
            }
        }
        program
    }

    /// The same LP, in the place of these programs.
    pub(crate) fn at_integers_of(&self, point: &[Rational]) -> Self {
        Self::plain(self.with_integers_of(point), self.widening.clone())
    }

    /// For a program without indicators.
    pub(crate) fn plain(unwidened: Program, widening: Widening) -> Self {
        Self { unwidened, widened: OnceLock::new(), switched: None, widening }
    }

    fn each_mut(&mut self) -> impl Iterator<Item = &mut Program> {
        [
            Some(&mut self.unwidened),
            self.switched.as_mut().map(|switched| &mut switched.written),
            self.widened.get_mut(),
        ]
        .into_iter()
        .flatten()
    }

    /// Narrows the range of a column. A big M holds for any part of the range that it was made for.
    pub(crate) fn narrow(&mut self, column: usize, bounds: &Bounds) {
        for program in self.each_mut() {
            program.columns[column].bounds = program.columns[column].bounds.intersection(bounds);
        }
    }

    /// Adds a row that no tolerance applies to.
    pub(crate) fn push_exact_row(&mut self, terms: &[Term], sides: &Bounds) {
        for program in self.each_mut() {
            program.push_row(terms, sides.clone());
        }
        self.widening.applies.push(false);
    }

    pub(super) fn set_coefficient_tolerance(&mut self, tolerance: &Rational) {
        for program in self.each_mut() {
            program.coefficient_tolerance = tolerance.clone();
        }
    }

    /// Holds the present objective at its value at a point, by one more row, and goes on to the next.
    pub(crate) fn advance(&mut self, point: &[Rational], next: &Stage) {
        let mut sides = Bounds::FREE;
        let (sense, cost) = (self.unwidened.sense, self.unwidened.cost_of(point));
        let allowance = next.allowance.at(&(&cost + &self.unwidened.constant));
        *sides.side_mut(sense.better().reverse()) = Some(cost + sense.minimizing(&allowance));
        let wider = sides.widened(self.tolerance());
        let programs = [
            (Some(&mut self.unwidened), &sides),
            (self.switched.as_mut().map(|switched| &mut switched.written), &sides),
            (self.widened.get_mut(), &wider),
        ];
        for (program, sides) in programs {
            if let Some(program) = program {
                program.hold_objective(sides.clone());
                next.impose_on(program);
            }
        }
        self.widening.applies.push(true);
    }
}
