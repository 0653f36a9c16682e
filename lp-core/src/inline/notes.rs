//! What a macro call knows that its `Model` does not: the `let`s, and the lines of its blocks.

use crate::model::{Bounds, Call, Content, Program, Relation, Term};
use crate::number::Rational;
use crate::results::Solution;

/// The `let`s of a model, and what its blocks made.
#[derive(Default)]
pub struct Notes {
    /// The terms of each `let`, as a row over the model's columns.
    lets: Program,
    constants: Vec<Rational>,
    /// The functions of each `let`, up to the last that has any.
    calls: Vec<Vec<Call>>,
    /// The `let`s that name an objective, each with its rank.
    pub(super) objectives: Vec<(usize, usize)>,
    /// For each block, the line of each constraint that it made.
    pub(super) blocks: Vec<Vec<u32>>,
    /// Each label in a block, with the rows that it names.
    pub(super) labels: Vec<(&'static str, Vec<usize>)>,
}

impl Notes {
    pub(super) fn let_count(&self) -> usize {
        self.constants.len()
    }

    pub(super) fn add_let(
        &mut self,
        terms: std::vec::Drain<Term>,
        calls: Vec<Call>,
        constant: Rational,
    ) {
        if !calls.is_empty() {
            self.calls.resize_with(self.let_count(), Vec::new);
            self.calls.push(calls);
        }
        self.lets.terms.extend(terms);
        self.lets.finish_row(Relation::Between, Bounds::FREE, 0);
        self.constants.push(constant);
    }

    pub(super) fn let_parts(&self, index: usize) -> (&[Term], &[Call], &Rational) {
        let calls = self.calls.get(index).map_or(&[][..], Vec::as_slice);
        (self.lets.row_terms(index), calls, &self.constants[index])
    }

    /// The rank of the objective that a `let` names. The name follows edits and additions, but once
    /// the objective is replaced it stands for the expression as written.
    pub(super) fn rank_of(&self, index: usize, content: &Content) -> Option<usize> {
        let &(_, rank) = self.objectives.iter().find(|(own, _)| *own == index)?;
        (!content.objectives_were_replaced).then_some(rank)
    }

    pub(super) fn let_value(&self, index: usize, solution: &Solution) -> Rational {
        let rank = self.rank_of(index, solution.content());
        if rank == Some(0) {
            return solution.objective();
        }
        let later = rank.and_then(|rank| solution.content().logic().later_objectives.get(rank - 1));
        if let Some(Ok(value)) = later.map(|objective| solution.evaluate(&objective.sum)) {
            return value;
        }
        let (_, calls, constant) = self.let_parts(index);
        let linear = self.lets.activity(index, solution.point()).total() + constant;
        if calls.is_empty() { linear } else { linear + solution.value_of_calls(calls) }
    }
}
