//! The model that is solved, as its solution or its error keeps it.

use std::sync::Arc;

use crate::engine::Budget;
use crate::lower::{LowerError, Lowered, Owner, lower};
use crate::model::{Content, Evaluator, FunctionValues, LeftOut, Program};
use crate::number::Rational;

#[derive(Clone)]
pub(crate) struct Subject {
    pub(crate) content: Arc<Content>,
    /// Absent if the model's own program is solved.
    pub(crate) lowered: Option<Arc<Lowered>>,
}

impl Subject {
    #[inline]
    pub(crate) fn new(
        content: &Arc<Content>,
        tolerance: &Rational,
        budget: &mut Budget,
    ) -> Result<Self, LowerError> {
        let lowered = lower(content, tolerance, budget)?.map(Arc::new);
        budget.poll()?;
        Ok(Self { content: Arc::clone(content), lowered })
    }

    /// The whole program, helpers included, with the sides that the user wrote.
    #[inline]
    pub(crate) fn program(&self) -> &Program {
        self.lowered.as_ref().map_or(&self.content.program, |lowered| &lowered.programs.unwidened)
    }

    /// The program that a verdict and its certificate are about.
    pub(crate) fn widened(&self) -> &Program {
        self.lowered.as_ref().map_or(&self.content.program, |lowered| lowered.programs.widened())
    }

    /// The program before any big M was put in.
    pub(crate) fn as_written(&self) -> &Program {
        self.lowered.as_ref().map_or(&self.content.program, |lowered| lowered.programs.as_written())
    }

    /// The subject of a solution or a ray. Its program has the user's objective, so any total miss
    /// is held where the point has it, and has every row that the point switches on.
    #[inline]
    pub(crate) fn at(mut self, point: &[Rational]) -> Self {
        if let Some(lowered) = self.lowered.as_mut().filter(|lowered| lowered.starts_with_miss) {
            *lowered = Arc::new(lowered.holding_miss_at(point));
        }
        self.switched_at(point)
    }

    /// With the rows that have no big M put in, as far as a point switches them on.
    #[inline]
    pub(crate) fn switched_at(mut self, point: &[Rational]) -> Self {
        if let Some(lowered) =
            self.lowered.as_mut().filter(|lowered| lowered.programs.leaves_rows_out())
        {
            Arc::make_mut(lowered).programs.switch_at(point);
        }
        self
    }

    /// The rows that [`Self::widened`] leaves out for want of a big M.
    pub(crate) fn left_out(&self) -> Vec<LeftOut> {
        self.lowered.as_ref().map_or_else(Vec::new, |lowered| lowered.programs.left_out())
    }

    /// `known` has values that were worked out earlier at the same point.
    pub(crate) fn evaluator<'a>(
        &'a self,
        point: &'a [Rational],
        known: Option<&'a FunctionValues>,
    ) -> Evaluator<'a> {
        let mut evaluator = Evaluator::new(&self.content, point, known);
        evaluator.stand_ins = self.lowered.as_ref().map(|lowered| &lowered.stand_ins);
        evaluator
    }

    pub(crate) fn owner(&self, row: usize) -> Owner {
        self.lowered.as_ref().map_or(Owner::Row(row), |lowered| lowered.provenance.owner(row))
    }
}
