//! A model's solutions, best first.

use std::sync::Arc;

use super::options::Options;
use super::run::{SEARCH, not_lowered};
use crate::engine::{Budget, Outcome, Search};
use crate::lower::lower_fully;
use crate::model::{InvalidModel, Model};
use crate::optimize::{Partition, Rank, Subject};
use crate::results::{Error, Solution};

impl Model {
    /// Every solution, best first by all the objectives, each found when it is asked for.
    ///
    /// Any two differ in an integer variable, and each has the best values for the continuous ones.
    /// So a continuous model has one item. An error is the last item. [`Solution::is_optimal`] is
    /// true for those that tie with the first.
    ///
    /// ```
    /// # use lp_core::Model;
    /// let mut model = Model::new();
    /// let (x, y) = (model.add_integer("x", 0..), model.add_integer("y", 0..));
    /// model.maximize(5 * x + 8 * y);
    /// model.add_constraint("weight", (4 * x + 7 * y).at_most(11));
    ///
    /// let mut values = Vec::new();
    /// for solution in model.solutions() {
    ///     values.push(solution?.objective());
    /// }
    /// assert_eq!(values, [13, 10, 8, 5, 0]);
    /// # Ok::<(), lp_core::Error>(())
    /// ```
    pub fn solutions(&self) -> impl Iterator<Item = Result<Solution, Error>> + use<> {
        self.solutions_with(&Options::new())
    }

    /// As [`Self::solutions`]. The limits of `options` apply to each item, and
    /// [`Options::distinct_in`] chooses the variables that tell solutions apart.
    pub fn solutions_with(
        &self,
        options: &Options,
    ) -> impl Iterator<Item = Result<Solution, Error>> + use<> {
        Solutions::new(self, SEARCH, options)
    }
}

pub(crate) struct Solutions {
    model: Model,
    search: Option<Search>,
    options: Options,
    state: State,
}

enum State {
    AtStart,
    /// With the optimum, and the columns that tell solutions apart.
    AfterOptimum(Solution, Vec<usize>),
    Underway(Box<RunnersUp>),
    Ended,
}

struct RunnersUp {
    subject: Subject,
    partition: Partition,
    of_optimum: Rank,
}

impl Solutions {
    pub(crate) fn new(model: &Model, search: Option<Search>, options: &Options) -> Self {
        // The stamp stays, so that every solution takes the model's own handles.
        let model = Model::from_content(Arc::clone(&model.content), model.stamp);
        Self { model, search, options: options.clone(), state: State::AtStart }
    }

    fn distinguishing_columns(&self) -> Result<Vec<usize>, InvalidModel> {
        let content = &self.model.content;
        let columns = &content.checked_program()?.columns;
        let Some(variables) = &self.options.distinct_in else {
            return Ok((0..columns.len()).filter(|&column| columns[column].integer).collect());
        };
        let mut is_chosen = vec![false; columns.len()];
        for &variable in variables.iter() {
            let column = content.column_of(variable).map_err(|fault| {
                InvalidModel::new(format_args!("in `distinct_in`, {}", fault.cause()))
            })?;
            if !columns[column].integer {
                return Err(InvalidModel::new(format_args!(
                    "in `distinct_in`, `{}` is not an integer variable, so it has no next value",
                    content.column_name(column)
                )));
            }
            is_chosen[column] = true;
        }
        Ok((0..columns.len()).filter(|&column| is_chosen[column]).collect())
    }

    /// Leaves the state at its end, unless it finds a solution.
    fn advance(&mut self) -> Result<Option<Solution>, Error> {
        let (model, budget) = (&self.model, &mut Budget::new(&self.options.controls));
        let mut rest = match std::mem::replace(&mut self.state, State::Ended) {
            State::AtStart => {
                let columns = self.distinguishing_columns()?;
                let optimum = model.solve_by(self.search, &self.options)?;
                if !columns.is_empty() {
                    self.state = State::AfterOptimum(optimum.clone(), columns);
                }
                return Ok(Some(optimum));
            }
            State::AfterOptimum(optimum, columns) => {
                Box::new(RunnersUp::new(model, &optimum, columns, budget)?)
            }
            State::Underway(rest) => rest,
            State::Ended => return Ok(None),
        };
        let RunnersUp { subject, partition, of_optimum } = &mut *rest;
        let solution = |outcome: Outcome, is_optimal: bool| {
            Solution::new(subject.clone(), outcome, is_optimal, model.stamp)
        };
        let rank_of = |outcome: &Outcome| solution(outcome.clone(), false).rank();
        let ending = partition.take_best(&rank_of, self.options.solvers(self.search)?, budget);
        budget.report_end();
        let next = match ending {
            Ok(None) => return Ok(None),
            Ok(Some((outcome, rank))) => solution(outcome, rank <= *of_optimum),
            Err(stop) => {
                return model
                    .result(subject.clone(), Err(stop), self.search, &self.options)
                    .map(Some);
            }
        };
        self.state = State::Underway(rest);
        Ok(Some(next))
    }
}

impl RunnersUp {
    fn new(
        model: &Model,
        optimum: &Solution,
        columns: Vec<usize>,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let content = &model.content;
        let lowered =
            Arc::new(lower_fully(content, &content.tolerance, budget).map_err(not_lowered)?);
        let subject = Subject { content: Arc::clone(content), lowered: Some(Arc::clone(&lowered)) };
        let of_optimum = optimum.rank();
        let partition = Partition::new(
            lowered,
            content.program.columns.len(),
            columns,
            optimum.point(),
            &of_optimum,
        );
        Ok(Self { subject, partition, of_optimum })
    }
}

impl Iterator for Solutions {
    type Item = Result<Solution, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().transpose()
    }
}
