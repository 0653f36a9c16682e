//! A linear program as data: its numbers, its names, and the ways to build, change and print it.

mod builder;
mod edit;
mod expression;
mod handle;
mod inspect;
mod invalid;
mod names;
mod print;
mod program;
mod range;

use std::sync::{Arc, OnceLock};

pub use expression::{Comparison, Expression};
pub(crate) use handle::new_stamp;
pub use handle::{Constraint, Variable};
pub use invalid::InvalidModel;
pub(crate) use names::{Location, NameList, Names};
pub(crate) use print::{Algebra, Figure};
pub(crate) use program::{Bounds, Column, Program, Relation, Sense, Term};
pub use range::Interval;

/// A linear program, with or without integer variables.
///
/// This is what `lp!` builds and what a model file is read into. Build one directly when its
/// shape is known only at run time. A clone shares the numbers until one of the two changes.
///
/// ```
/// # use lp_core::Model;
/// let mut model = Model::new();
/// let x = model.add_variable("x", 0..=4);
/// let y = model.add_variable("y", 0..);
/// model.maximize(3 * x + 5 * y);
/// model.add_constraint("plant2", (2 * y).at_most(12));
/// let plant3 = model.add_constraint("plant3", (3 * x + 2 * y).at_most(18));
///
/// let solution = model.solve()?;
/// assert_eq!(solution.objective(), 36);
/// assert_eq!(solution.value(x)?, 2);
/// assert_eq!(solution.constraint(plant3)?.dual(), 1);
/// # Ok::<(), lp_core::Error>(())
/// ```
///
/// Building never fails on the spot: the first bad number or foreign handle is remembered, and
/// [`Model::solve`] returns it as an error.
pub struct Model {
    pub(crate) content: Arc<Content>,
    /// Marks the variables and constraints added through this value, to recognise their handles.
    pub(crate) stamp: u32,
}

/// What a model shares with its clones, solutions and errors.
#[derive(Clone, Default)]
pub(crate) struct Content {
    pub(crate) program: Program,
    /// Left empty by `lp!` until something is printed.
    pub(crate) names: OnceLock<Names>,
    /// The first mistake made while building.
    pub(crate) fault: Option<InvalidModel>,
}

impl Model {
    /// A model with no variables, no constraints and no objective.
    pub fn new() -> Self {
        Self::from_content(Arc::default(), new_stamp())
    }

    pub(crate) fn from_content(content: Arc<Content>, stamp: u32) -> Self {
        Self { content, stamp }
    }

    /// A model of a program whose columns and rows carry no stamps yet.
    pub(crate) fn from_parts(mut program: Program, names: Names) -> Self {
        let stamp = new_stamp();
        program.columns.iter_mut().for_each(|column| column.stamp = stamp);
        program.rows.iter_mut().for_each(|row| row.stamp = stamp);
        Self::from_content(Arc::new(Content { program, names: names.into(), fault: None }), stamp)
    }

    pub(crate) fn content_mut(&mut self) -> &mut Content {
        Arc::make_mut(&mut self.content)
    }
}

impl Content {
    /// The program, unless a mistake was made while building it.
    pub(crate) fn checked_program(&self) -> Result<&Program, InvalidModel> {
        self.fault.clone().map_or(Ok(&self.program), Err)
    }
}

impl Default for Model {
    fn default() -> Self {
        Self::new()
    }
}

impl Clone for Model {
    fn clone(&self) -> Self {
        // Two clones may each add a different variable at the same index.
        Self::from_content(Arc::clone(&self.content), new_stamp())
    }
}
