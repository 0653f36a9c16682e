//! A linear program as data: its numbers, its names, and the ways to build, change and print it.

mod activity;
mod bounds;
mod builder;
mod claim;
mod comparison;
mod edit;
mod evaluate;
mod expression;
mod function;
mod handle;
mod indicator;
mod inspect;
mod invalid;
mod logic;
mod names;
mod objective;
mod polyline;
mod print;
mod program;
mod range;
mod soft;

use std::sync::{Arc, OnceLock};

pub(crate) use activity::ExtremeActivity;
pub(crate) use bounds::{Bounds, Relation};
pub use claim::Global;
pub(crate) use claim::{Claim, Connective, Inequality, Parts, Sides};
pub use comparison::Comparison;
pub(crate) use edit::checked_tolerance;
pub(crate) use evaluate::{Evaluator, FunctionValues, StandIn, StandIns};
pub(crate) use expression::{Call, Function};
pub use expression::{Expression, FunctionKind};

pub(crate) use function::{address, called, innermost_first};
pub(crate) use handle::new_stamp;
pub use handle::{Constraint, Variable};
pub(crate) use indicator::{Indicator, LeftOut, Literal};
pub use invalid::InvalidModel;
use logic::Disabled;
pub(crate) use logic::{Allowance, Logic, Objective};
pub(crate) use names::{Location, NameList, Names, Naming};
pub use polyline::Point;
pub(crate) use polyline::Polyline;
pub(crate) use print::{Algebra, Figure, Formula};
pub(crate) use program::{Column, Program, Sense, Term};
pub use range::Interval;
pub(crate) use soft::checked_weight;

use crate::number::Rational;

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
    /// What the program cannot say by itself. Most models have none.
    pub(crate) logic: Option<Box<Logic>>,
    /// The constraints that are switched off, by rising row. In the program each has no sides.
    disabled: Vec<Disabled>,
    /// Zero if the constraints must hold exactly.
    pub(crate) tolerance: Rational,
    /// Whether an objective was stated, even one that came to nothing.
    pub(crate) has_objective: bool,
    /// Whether `minimize` or `maximize` has set the objectives anew, so that they lost their names.
    pub(crate) objectives_were_replaced: bool,
    /// Left empty by `lp!` until something is printed.
    pub(crate) names: OnceLock<Names>,
    /// The names of the parts that were added since `names`, and all of them once they are wanted.
    part_names: Vec<Arc<dyn Naming>>,
    all_names: OnceLock<Box<Names>>,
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
        for column in &mut program.columns {
            column.stamp = stamp;
        }
        for row in &mut program.rows {
            row.stamp = stamp;
        }
        Self::from_content(Arc::new(Content::named(program, names)), stamp)
    }

    pub(crate) fn content_mut(&mut self) -> &mut Content {
        Arc::make_mut(&mut self.content)
    }
}

impl Content {
    #[inline]
    pub(crate) fn of(program: Program) -> Self {
        // Spelt out, since `..Self::default()` would build and drop a second program.
        Self {
            program,
            logic: None,
            disabled: Vec::new(),
            tolerance: Rational::ZERO,
            has_objective: false,
            objectives_were_replaced: false,
            names: OnceLock::new(),
            part_names: Vec::new(),
            all_names: OnceLock::new(),
            fault: None,
        }
    }

    pub(crate) fn named(program: Program, names: Names) -> Self {
        Self { names: names.into(), ..Self::of(program) }
    }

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
