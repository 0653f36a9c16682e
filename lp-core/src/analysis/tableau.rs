//! The simplex method one pivot at a time, for showing the work.

use std::error::Error;
use std::fmt::{self, Display};
use std::sync::Arc;

use crate::engine::tableau::{Entering, Grid, Move, Overflow, Pricing, Step, Units};
use crate::engine::{TABLEAU_CELLS, cells};
use crate::lower::flattened;
use crate::model::{Content, InvalidModel, Model};
use crate::number::Rational;

/// The condensed (Tucker) tableau of a model, in exact fractions.
///
/// It has a row for each basic variable and a column for each non-basic one. A constraint's name
/// stands for its slack. `Display` prints it with Bland's next pivot marked. Integer variables
/// are treated as continuous, functions and logic appear as their helpers, and a tolerance and
/// later objectives are left out.
///
/// ```
/// # use lp_core::{Model, Stage, Tableau};
/// let mut model = Model::new();
/// let (x, y) = (model.add_variable("x", 0..), model.add_variable("y", 0..));
/// model.maximize(x + 2 * y);
/// model.add_constraint("hours", (x + y).at_most(4));
///
/// let mut tableau = Tableau::new(&model)?;
/// assert_eq!(tableau.bland_pivot().unwrap().to_string(), "x enters, hours leaves");
/// assert_eq!(tableau.steps().count(), 3);
///
/// tableau.apply(&tableau.pivot_between("y", "hours")?)?;
/// assert_eq!(tableau.stage(), Stage::Optimal);
/// assert_eq!(tableau.objective(), 8);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Tableau {
    pub(super) content: Arc<Content>,
    pub(super) grid: Grid<Rational>,
    /// The grid's row that is being minimised.
    pub(super) objective_row: usize,
}

/// How far a [`Tableau`] has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Some basic variable is outside its bounds, and pivots reduce the total violation.
    PhaseOne,
    /// The point is feasible, and pivots improve the objective.
    PhaseTwo,
    /// No column improves the objective.
    Optimal,
    /// No column reduces the violation.
    Infeasible,
    /// Bland's column improves the objective, and no row stops it.
    Unbounded,
}

/// A step from one [`Tableau`] to the next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pivot {
    entering: String,
    leaving: String,
    pub(super) chosen: Move,
    /// The numbers of the two variables, which tell whether a tableau is the one it was chosen on.
    variables: (usize, usize),
}

/// Why a pivot cannot be made.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PivotError(String);

impl Display for PivotError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Error for PivotError {}

impl Pivot {
    /// The name of the variable that leaves its bound.
    pub fn entering(&self) -> &str {
        &self.entering
    }

    /// The name of the variable that comes to rest. It is the entering one if that only moves to
    /// its other bound.
    pub fn leaving(&self) -> &str {
        &self.leaving
    }
}

impl Display for Pivot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.chosen.row {
            Some(_) => write!(f, "{} enters, {} leaves", self.entering, self.leaving),
            None => write!(f, "{} moves to its other bound", self.entering),
        }
    }
}

fn exactly<T>(result: Result<T, Overflow>) -> T {
    result.expect("a Rational cannot overflow")
}

impl Tableau {
    /// The first tableau, in which every slack is basic.
    ///
    /// # Errors
    ///
    /// If the model is invalid, has a lower bound above its upper bound, or would need over a million cells.
    pub fn new(model: &Model) -> Result<Self, InvalidModel> {
        let content = flattened(&model.content, Some("a tableau"))?.content;
        let program = &content.program;
        if cells(program) > TABLEAU_CELLS {
            return Err(InvalidModel::new(format_args!(
                "its tableau would have {} cells; the limit is {TABLEAU_CELLS}",
                cells(program)
            )));
        }
        if let Some(crossed) = program.crossed_bounds() {
            return Err(InvalidModel::new(format_args!(
                "the lower bound of `{}` is above its upper bound, so it has no tableau",
                content.name(crossed)
            )));
        }
        let mut grid = exactly(Grid::new(program, Units::AsWritten));
        Ok(Self { content, objective_row: exactly(grid.current_objective()), grid })
    }

    /// The phase, or the verdict once there is one.
    pub fn stage(&self) -> Stage {
        match self.step(Pricing::Bland) {
            Step::Move(_) if self.objective_row == self.grid.rows => Stage::PhaseTwo,
            Step::Move(_) => Stage::PhaseOne,
            Step::Optimal => Stage::Optimal,
            Step::Infeasible => Stage::Infeasible,
            Step::Unbounded(_) => Stage::Unbounded,
        }
    }

    /// The objective at the tableau's point, which is feasible only after phase 1.
    pub fn objective(&self) -> Rational {
        self.content.program.cost_of(&self.grid.point()) + &self.content.program.constant
    }

    /// The name and value of each basic variable, row by row.
    pub fn basis(&self) -> Vec<(String, Rational)> {
        (0..self.grid.rows)
            .map(|row| {
                (self.content.name(self.grid.basic(row)).into_owned(), self.basic_value(row))
            })
            .collect()
    }

    /// The pivot of Bland's rule, or `None` once there is a verdict.
    pub fn bland_pivot(&self) -> Option<Pivot> {
        self.pivot_by(Pricing::Bland)
    }

    /// The pivot of the largest-coefficient rule, which can cycle; `None` once there is a verdict.
    pub fn largest_coefficient_pivot(&self) -> Option<Pivot> {
        self.pivot_by(Pricing::Greedy)
    }

    /// A pivot of your own choice. It need not improve the objective, nor keep the point feasible.
    ///
    /// # Errors
    ///
    /// If `entering` names no column, `leaving` names no row, or the entry where they cross is zero.
    pub fn pivot_between(&self, entering: &str, leaving: &str) -> Result<Pivot, PivotError> {
        let (grid, content) = (&self.grid, &self.content);
        let column =
            (0..grid.columns).find(|&column| content.name(grid.nonbasic(column)) == entering);
        let column = column.ok_or_else(|| {
            PivotError(format!("`{entering}` cannot enter: it is not a non-basic variable"))
        })?;
        let row = (0..grid.rows).find(|&row| content.name(grid.basic(row)) == leaving);
        let row = row.ok_or_else(|| {
            PivotError(format!("`{leaving}` cannot leave: it is not a basic variable"))
        })?;
        let by_ratio_test = grid
            .improving(self.objective_row, column)
            .and_then(|entering| exactly(grid.ratio_test(self.objective_row, entering)));
        let pivot =
            self.named(by_ratio_test.filter(|chosen| chosen.row == Some(row)).unwrap_or(Move {
                entering: Entering { column, direction: std::cmp::Ordering::Greater },
                row: Some(row),
                rests: self.zero_status(grid.basic(row)),
                is_degenerate: false,
            }));
        self.check(&pivot).map(|()| pivot)
    }

    /// Makes a pivot.
    ///
    /// # Errors
    ///
    /// If the pivot was chosen on another tableau and does not fit this one.
    pub fn apply(&mut self, pivot: &Pivot) -> Result<(), PivotError> {
        self.check(pivot)?;
        exactly(self.grid.apply(pivot.chosen));
        self.objective_row = exactly(self.grid.current_objective());
        Ok(())
    }

    /// This tableau and those that follow it under Bland's rule, through both phases to the verdict.
    pub fn steps(&self) -> impl Iterator<Item = Tableau> + use<> {
        std::iter::successors(Some(self.clone()), |tableau| {
            let mut next = tableau.clone();
            next.apply(&tableau.bland_pivot()?).ok().map(|()| next)
        })
    }

    pub(super) fn step(&self, pricing: Pricing) -> Step {
        exactly(self.grid.step_for(self.objective_row, pricing))
    }

    fn pivot_by(&self, pricing: Pricing) -> Option<Pivot> {
        match self.step(pricing) {
            Step::Move(chosen) => Some(self.named(chosen)),
            _ => None,
        }
    }

    fn variables_of(&self, chosen: &Move) -> (usize, usize) {
        let entering = self.grid.nonbasic(chosen.entering.column);
        (entering, chosen.row.map_or(entering, |row| self.grid.basic(row)))
    }

    fn named(&self, chosen: Move) -> Pivot {
        let variables = self.variables_of(&chosen);
        Pivot {
            entering: self.content.name(variables.0).into_owned(),
            leaving: self.content.name(variables.1).into_owned(),
            chosen,
            variables,
        }
    }

    pub(super) fn check(&self, pivot: &Pivot) -> Result<(), PivotError> {
        let Move { entering: Entering { column, .. }, row, rests, .. } = pivot.chosen;
        let fits = column < self.grid.columns
            && row.is_none_or(|row| row < self.grid.rows)
            && self.variables_of(&pivot.chosen) == pivot.variables
            && rests.resting_within(self.content.program.bounds(pivot.variables.1)) == rests
            && self.named(pivot.chosen) == *pivot;
        match row {
            _ if !fits => {
                Err(PivotError(format!("the pivot \"{pivot}\" was chosen on another tableau")))
            }
            Some(row) if self.grid.entry(row, column).is_zero() => Err(PivotError(format!(
                "`{}` cannot replace `{}`: the entry where they cross is zero",
                pivot.entering, pivot.leaving
            ))),
            _ => Ok(()),
        }
    }
}
