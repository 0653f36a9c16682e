//! The linear programs that stand for a model at one stage. They have the same columns and rows.

use std::cmp::Ordering;
use std::sync::OnceLock;

use super::expansion::Stage;
use crate::model::{Bounds, Indicator, Program, Term};
use crate::number::Rational;

#[derive(Clone)]
pub(crate) struct Programs {
    /// With the sides that the user wrote.
    pub(crate) unwidened: Program,
    /// With those sides moved out by the tolerance. Most solves never need it, so it waits until
    /// it is asked for, unless it has big Ms of its own.
    pub(super) widened: OnceLock<Program>,
    /// With every indicator row as it is when on. Absent if there is none.
    pub(super) without_big_ms: Option<Program>,
    pub(crate) indicators: Vec<Indicator>,
    pub(crate) widening: Widening,
}

/// A tolerance, with the rows that it applies to: the user's comparisons, and not those that
/// define helpers.
#[derive(Clone)]
pub(crate) struct Widening {
    pub(crate) tolerance: Rational,
    pub(super) applies: Vec<bool>,
}

impl Widening {
    pub(crate) fn of_program(&self, program: &Program) -> Program {
        let mut widened = program.clone();
        for (index, row) in widened.rows.iter_mut().enumerate() {
            row.bounds = self.of_row(program, index);
        }
        widened
    }

    /// A widened program with its margins taken off again. Big Ms may have moved its sides since
    /// it was `written`.
    pub(super) fn undone(&self, widened: &Program, written: &Program) -> Program {
        let mut program = widened.clone();
        for (index, row) in program.rows.iter_mut().enumerate() {
            let (sides, wider) = (&written.rows[index].bounds, self.of_row(written, index));
            for side in [Ordering::Less, Ordering::Greater] {
                if let (Some(end), Some(own), Some(wider)) =
                    (row.bounds.side_mut(side), sides.toward(side), wider.toward(side))
                {
                    *end = if end == wider { own.clone() } else { &*end - wider + own };
                }
            }
        }
        program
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

impl Programs {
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
        self.without_big_ms.as_ref().unwrap_or(&self.unwidened)
    }

    /// The LP that is left once the integers have the values of a point, with the user's own
    /// sides. Rows that are switched off there have none.
    pub(crate) fn with_integers_of(&self, point: &[Rational]) -> Program {
        let mut program = self.as_written().with_integers_of(point);
        for indicator in &self.indicators {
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
        Self {
            unwidened,
            widened: OnceLock::new(),
            without_big_ms: None,
            indicators: Vec::new(),
            widening,
        }
    }

    fn each_mut(&mut self) -> impl Iterator<Item = &mut Program> {
        [Some(&mut self.unwidened), self.without_big_ms.as_mut(), self.widened.get_mut()]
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
        *sides.side_mut(self.unwidened.sense.better().reverse()) =
            Some(self.unwidened.cost_of(point));
        let wider = sides.widened(self.tolerance());
        let programs = [
            (Some(&mut self.unwidened), &sides),
            (self.without_big_ms.as_mut(), &sides),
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
