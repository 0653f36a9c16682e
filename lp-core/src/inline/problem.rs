//! The value of an `lp!`.

use std::fmt::{self, Debug, Display};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use super::answer::Answer;
use super::builder::Builder;
use super::reader::Reader;
use super::schema::{Entry, KeyTree, Schema};
use crate::engine::Search;
use crate::model::{Content, InvalidModel, Model};
use crate::results::{Error, LimitReached, Solution};
use crate::solve::{Options, SEARCH, Solutions, best_within};

/// The solution struct that `lp!` generates for one model.
pub trait Typed: Sized {
    /// The keys of its families.
    type Keys: KeyTree;
    /// The struct with a handle for each variable and labelled constraint.
    type Handles;
    /// Its names, in the order of the statements.
    const ENTRIES: &'static [Entry];

    /// Fills the fields of a solution.
    fn read(answer: Answer<Self::Keys>) -> Self;

    /// Fills the fields of the handles.
    fn handles(reader: &mut Reader<'_, Model>, keys: &Self::Keys) -> Self::Handles;
}

/// `T` is the solution struct that `lp!` generates for this one model.
///
/// It has a field for each variable, `let` and label, and dereferences to a [`Solution`]. `Typed`
/// marks such structs, and only the macro implements it. `T` cannot be named, so to store a problem
/// or return it from a function, take [`Self::into_model`] and the handles that you need.
#[must_use = "a problem does nothing until it is solved"]
pub struct Problem<T: Typed> {
    model: Model,
    schema: Schema<T::Keys>,
    origin: Origin,
    engines: Engines,
}

/// The engines that a problem may need. A program that only names [`Self::LINEAR`] is built
/// without the integer search.
#[derive(Clone, Copy)]
pub struct Engines(Option<Search>);

impl Engines {
    /// For continuous variables and linear rows.
    pub const LINEAR: Self = Self(None);
    /// For any model.
    pub const ALL: Self = Self(SEARCH);
}

/// Recognises the model that was built, through any later changes and additions.
#[derive(Clone, Copy)]
struct Origin {
    stamp: u32,
    columns: usize,
    rows: usize,
}

impl Origin {
    #[inline]
    fn is_of(self, content: &Content) -> bool {
        let (columns, rows) = (&content.program.columns, &content.program.rows);
        // Columns and rows are only ever appended, so the last of each vouches for the rest.
        self.columns
            .checked_sub(1)
            .is_none_or(|last| columns.get(last).is_some_and(|column| column.stamp == self.stamp))
            && (self.rows.checked_sub(1))
                .is_none_or(|last| rows.get(last).is_some_and(|row| row.stamp == self.stamp))
    }
}

impl<T: Typed> Problem<T> {
    #[doc(hidden)]
    #[inline]
    pub fn __new(mut builder: Builder, keys: T::Keys, engines: Engines) -> Self {
        let (program, stamp) = (std::mem::take(&mut builder.program), builder.stamp);
        let origin = Origin { stamp, columns: program.columns.len(), rows: program.rows.len() };
        let schema =
            Schema { entries: T::ENTRIES, keys, notes: builder.notes.take().map(Arc::from) };
        let mut content = Content::of(program);
        // A new model has no objective that its own could oppose.
        let _ = builder.move_into(&mut content);
        if let Some(fault) = builder.fault {
            let (names, lets) = schema.names();
            content.names = names.into();
            content.record_fault(fault.describe(&content, &lets, ""));
        }
        Self { model: Model::from_content(Arc::new(content), stamp), schema, origin, engines }
    }

    /// Finds an optimal solution, exactly.
    ///
    /// # Errors
    ///
    /// If the model is infeasible, unbounded or invalid, or an integer search grows too large.
    pub fn solve(&self) -> Result<T, Error> {
        self.solve_with(&Options::new())
    }

    /// Finds an optimal solution, exactly, within the limits of `options`.
    ///
    /// # Errors
    ///
    /// If the model is infeasible, unbounded or invalid, or a limit is reached.
    pub fn solve_with(&self, options: &Options) -> Result<T, Error> {
        self.solve_plainly(options).map(|solution| self.typed(solution))
    }

    /// The optimum or, if time runs out, the best solution found, whose `is_optimal()` is false.
    ///
    /// # Errors
    ///
    /// If the model is infeasible, unbounded or invalid, or time runs out before any solution.
    pub fn solve_within(&self, limit: Duration) -> Result<T, Error> {
        let ending = self.solve_plainly(&Options::new().time_limit(limit));
        best_within(ending).map(|solution| self.typed(solution))
    }

    /// As [`Self::solve_with`], and gives `watcher` each better solution as soon as it is found, with
    /// the problem's own fields. See [`Model::solve_watching`].
    ///
    /// # Errors
    ///
    /// If the model is infeasible, unbounded or invalid, a limit is reached, or the watcher stops it.
    pub fn solve_watching(
        &self,
        options: &Options,
        mut watcher: impl FnMut(&T) -> ControlFlow<()>,
    ) -> Result<T, Error> {
        if !self.origin.is_of(&self.model.content) {
            return Err(replaced());
        }
        let mut show = |solution: &Solution| watcher(&self.typed(solution.clone()));
        self.model()
            .watch_by(self.engines.0, options, &mut show)
            .map(|solution| self.typed(solution))
    }

    /// Every solution, best first, with the problem's own fields. See [`Model::solutions`].
    pub fn solutions(&self) -> impl Iterator<Item = Result<T, Error>> + use<T> {
        self.solutions_with(&Options::new())
    }

    /// As [`Self::solutions`]. The limits of `options` apply to each item, and
    /// [`Options::distinct_in`] chooses the variables that tell solutions apart.
    pub fn solutions_with(
        &self,
        options: &Options,
    ) -> impl Iterator<Item = Result<T, Error>> + use<T> {
        let (schema, is_own) = (self.schema.clone(), self.origin.is_of(&self.model.content));
        let solutions = is_own.then(|| Solutions::new(self.model(), self.engines.0, options));
        let items = solutions.into_iter().flatten().chain((!is_own).then(|| Err(replaced())));
        items.map(move |item| {
            item.map(|solution| T::read(Answer { solution, schema: schema.clone() }))
        })
    }

    #[inline]
    fn solve_plainly(&self, options: &Options) -> Result<Solution, Error> {
        let content = &self.model.content;
        if !self.origin.is_of(content) {
            return Err(replaced());
        }
        // A start is matched by name.
        if options.start.is_some() {
            self.schema.fill_names(content);
        }
        let mut ending = self.model.solve_by(self.engines.0, options);
        if ending.is_err() && content.names.get().is_none() {
            self.schema.fill_names(content);
            // A fault that lowering finds is worded on the spot, so it has to be found again.
            if matches!(ending, Err(Error::InvalidModel(_))) {
                ending = self.model.solve_by(self.engines.0, options);
            }
        }
        ending
    }

    /// The best solution that an integer search had found when a limit ended it.
    ///
    /// It is `None` if there was none, or if the limit was reached on another model.
    pub fn best_so_far(&self, limit: &LimitReached) -> Option<T> {
        let best = limit.best().filter(|best| self.origin.is_of(best.content()))?;
        Some(self.typed(best.clone()))
    }

    /// A handle for each variable and labelled constraint, and an expression for each `let`, to use
    /// with [`Self::model_mut`].
    ///
    /// `T::Handles` is a struct with the fields of the solution, each a
    /// [`Variable`](crate::Variable), a [`Constraint`](crate::Constraint), an
    /// [`Expression`](crate::Expression) or a [`Family`](crate::Family) of them. It does not borrow
    /// the problem.
    pub fn handles(&self) -> T::Handles {
        // A clone of a model stamps its additions differently from the parts it was built with.
        let as_built = Model::from_content(Arc::clone(&self.model.content), self.origin.stamp);
        T::handles(&mut Reader::new(&as_built, self.schema.notes.as_ref(), 0, 0), &self.schema.keys)
    }

    /// The model.
    pub fn model(&self) -> &Model {
        if self.origin.is_of(&self.model.content) {
            self.schema.fill_names(&self.model.content);
        }
        &self.model
    }

    /// The model, to change or add to before solving again.
    pub fn model_mut(&mut self) -> &mut Model {
        self.model();
        self.engines = Engines::ALL;
        &mut self.model
    }

    /// The model, as a type that can be named and that borrows nothing.
    pub fn into_model(self) -> Model {
        self.model();
        self.model
    }

    fn typed(&self, solution: Solution) -> T {
        T::read(Answer { solution, schema: self.schema.clone() })
    }
}

#[cold]
fn replaced() -> Error {
    Error::InvalidModel(InvalidModel::new(
        "this problem's model was replaced through `model_mut`, so the fields of its solution \
         would mean nothing; solve the new model itself",
    ))
}

impl<T: Typed> Clone for Problem<T> {
    fn clone(&self) -> Self {
        Self { model: self.model.clone(), schema: self.schema.clone(), ..*self }
    }
}

/// Prints the algebra.
impl<T: Typed> Display for Problem<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self.model(), f)
    }
}

impl<T: Typed> Debug for Problem<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Debug::fmt(self.model(), f)
    }
}
