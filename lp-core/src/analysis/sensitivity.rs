//! What if? How far costs and right-hand sides can move before the optimal basis changes.

use std::cmp::Ordering;
use std::fmt::{self, Debug, Display};

use super::uniqueness;
use crate::engine::{Basis, Budget, Limit, Status, Vertex};
use crate::model::{Bounds, Constraint, InvalidModel, Program, Relation, Variable};
use crate::number::{Rational, ScaledVector};
use crate::results::{Solution, Table};
use crate::solve::Options;

/// Reduced costs, ranges and uniqueness of an optimal solution. `Display` prints them all.
///
/// Each range takes an exact linear solve, made when it is asked for. A range holds for one change
/// at a time. At a degenerate optimum another basis may keep the same point optimal beyond it.
///
/// ```
/// # use lp_core::Model;
/// let mut model = Model::new();
/// let (tea, cake) = (model.add_variable("tea", 0..), model.add_variable("cake", 0..=2));
/// model.maximize(tea + 3 * cake);
/// let hours = model.add_constraint("hours", (tea + cake).at_most(5));
///
/// let sensitivity = model.solve()?.sensitivity()?;
/// // Cake stays in the plan while it earns as much as tea, and an hour is worth the same down to 2.
/// assert_eq!(sensitivity.cost_range(cake)?.lower(), Some(1.into()));
/// assert_eq!(sensitivity.rhs_range(hours)?.to_string(), "2 to inf");
/// # Ok::<(), lp_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Sensitivity {
    solution: Solution,
    /// The solution as it was given. Under a tolerance, only its program has the user's sides.
    given: Solution,
    /// Of the columns, then the rows.
    values: ScaledVector,
    reduced_costs: ScaledVector,
    /// Present if everything has been worked out ahead, within limits.
    known: Option<Ranging>,
}

/// All that takes further solves.
#[derive(Clone)]
struct Ranging {
    is_unique: bool,
    costs: Vec<StableRange>,
    /// By constraint: the side that is meant, if it is finite, and its range.
    sides: Vec<(Option<Rational>, StableRange)>,
}

/// Works out every range at once, so that the limits of `options` apply to them.
///
/// # Errors
///
/// If a limit is reached.
pub fn complete_sensitivity(
    sensitivity: Sensitivity,
    options: &Options,
) -> Result<Sensitivity, Limit> {
    let known = Some(sensitivity.ranging(&mut Budget::new(&options.controls))?);
    Ok(Sensitivity { known, ..sensitivity })
}

/// The values, ends included, over which a cost or a right-hand side keeps the basis optimal.
#[derive(Clone, PartialEq, Eq)]
pub struct StableRange(Bounds);

impl StableRange {
    /// The lower end, or `None` if there is none.
    pub fn lower(&self) -> Option<Rational> {
        self.0.lower.clone()
    }

    /// The upper end, or `None` if there is none.
    pub fn upper(&self) -> Option<Rational> {
        self.0.upper.clone()
    }

    fn ends(&self, precision: Option<usize>) -> [String; 2] {
        [(&self.0.lower, "-inf"), (&self.0.upper, "inf")].map(|(end, none)| {
            end.as_ref().map_or(none.into(), |end| Table::number(end, precision))
        })
    }
}

impl Display for StableRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [lower, upper] = self.ends(f.precision());
        write!(f, "{lower} to {upper}")
    }
}

impl Debug for StableRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

/// The changes `t` that keep a set of quantities `gap + t * rate` on their own side of zero.
#[derive(Default)]
struct Leeway {
    /// The sizes of the gap and the rate that bind first, downwards and upwards.
    tightest: [Option<(Rational, Rational)>; 2],
}

impl Leeway {
    /// Forbids the quantity to pass zero toward `forbidden`.
    fn keep(&mut self, gap: &Rational, rate: &Rational, forbidden: Ordering) {
        let tightest = &mut self.tightest[usize::from(rate.sign() == forbidden)];
        let (gap, rate) = (gap.abs(), rate.abs());
        if !rate.is_zero()
            && tightest
                .as_ref()
                .is_none_or(|(best_gap, best_rate)| &gap * best_rate < best_gap * &rate)
        {
            *tightest = Some((gap, rate));
        }
    }

    /// The range around `centre`, where `unit` undoes the scales of gaps and rates.
    fn around(self, centre: &Rational, unit: &Rational) -> StableRange {
        let [down, up] =
            self.tightest.map(|tightest| tightest.map(|(gap, rate)| gap / rate * unit));
        StableRange(Bounds {
            lower: down.map(|down| centre - down),
            upper: up.map(|up| centre + up),
        })
    }
}

impl Solution {
    /// How the solution depends on the model's numbers.
    ///
    /// ```
    /// # use lp_core::Model;
    /// let mut model = Model::new();
    /// let (x, y) = (model.add_variable("x", 0..), model.add_variable("y", 0..));
    /// model.maximize(3 * x + 2 * y);
    /// let hours = model.add_constraint("hours", (x + y).at_most(4));
    ///
    /// let sensitivity = model.solve()?.sensitivity()?;
    /// assert_eq!(sensitivity.reduced_cost(y)?, -1);
    /// assert_eq!(sensitivity.cost_range(x)?.to_string(), "2 to inf");
    /// assert_eq!(sensitivity.rhs_range(hours)?.to_string(), "0 to inf");
    /// assert!(sensitivity.is_unique());
    /// # Ok::<(), lp_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the model has integer variables, or logic or functions that need them, or ranks several
    /// objectives: its optimum has no basis whose ranges would mean anything.
    pub fn sensitivity(&self) -> Result<Sensitivity, InvalidModel> {
        let (content, solution) = (self.content(), self.at_vertex());
        let program = solution.program();
        let obstacle = if content.program.has_integers() {
            "with integer variables"
        } else if program.has_integers() {
            "with alternatives, or with a function that is not used in a convex way, as those take binary variables"
        } else if !content.logic().later_objectives.is_empty() {
            "with several ranked objectives"
        } else if content.has_soft() {
            "with soft constraints"
        } else {
            ""
        };
        if !obstacle.is_empty() {
            return Err(InvalidModel::new(format_args!(
                "ranges and reduced costs have no meaning {obstacle}; change the number and solve again"
            )));
        }
        let duals = ScaledVector::new(solution.duals());
        Ok(Sensitivity {
            solution: solution.clone(),
            given: self.clone(),
            known: None,
            values: program.with_activities(&ScaledVector::new(solution.point())),
            reduced_costs: ScaledVector {
                numerators: program.all_reduced_costs(&duals, true),
                scale: duals.scale,
            },
        })
    }
}

impl Sensitivity {
    /// The change of the objective per unit that the variable is forced up; zero for a basic one.
    ///
    /// # Errors
    ///
    /// If the variable is not one of the solved model.
    pub fn reduced_cost(&self, variable: Variable) -> Result<Rational, InvalidModel> {
        Ok(self.reduced_costs.value(self.solution.column_of(variable)?))
    }

    /// The values of the variable's objective coefficient for which the solution stays optimal.
    ///
    /// # Errors
    ///
    /// If the variable is not one of the solved model.
    pub fn cost_range(&self, variable: Variable) -> Result<StableRange, InvalidModel> {
        let column = self.solution.column_of(variable)?;
        Ok(match &self.known {
            Some(known) => known.costs[column].clone(),
            None => {
                Budget::without_limits(|budget| self.range_of_cost(&self.vertex(), column, budget))
            }
        })
    }

    /// The values of the right-hand side for which the duals stay the same.
    /// Of a two-sided constraint this is the side that binds, or else the nearer one.
    ///
    /// # Errors
    ///
    /// If the constraint is not one of the solved model.
    pub fn rhs_range(&self, constraint: Constraint) -> Result<StableRange, InvalidModel> {
        let row = self.solution.row_of(constraint)?;
        Ok(match &self.known {
            Some(known) => known.sides[row].1.clone(),
            None => {
                Budget::without_limits(|budget| self.range_of_side(&self.vertex(), row, budget)).1
            }
        })
    }

    /// Whether no other point is optimal. This is exact at a degenerate optimum too.
    pub fn is_unique(&self) -> bool {
        match &self.known {
            Some(known) => known.is_unique,
            None => Budget::without_limits(|budget| self.uniqueness(budget)),
        }
    }

    fn uniqueness(&self, budget: &mut Budget) -> Result<bool, Limit> {
        let (point, own_columns) =
            (self.solution.point(), self.solution.content().program.columns.len());
        uniqueness::is_unique(
            self.program(),
            self.basis(),
            &self.reduced_costs.numerators,
            point,
            own_columns,
            budget,
        )
    }

    fn ranging(&self, budget: &mut Budget) -> Result<Ranging, Limit> {
        let (own, vertex) = (&self.solution.content().program, self.vertex());
        let (mut costs, mut sides) = (Vec::new(), Vec::new());
        for column in 0..own.columns.len() {
            budget.poll()?;
            costs.push(self.range_of_cost(&vertex, column, budget)?);
        }
        for row in 0..own.rows.len() {
            budget.poll()?;
            sides.push(self.range_of_side(&vertex, row, budget)?);
        }
        Ok(Ranging { is_unique: self.uniqueness(budget)?, costs, sides })
    }

    fn program(&self) -> &Program {
        self.solution.program()
    }

    fn basis(&self) -> &Basis {
        &self.solution.found.outcome.basis
    }

    fn vertex(&self) -> Vertex<'_> {
        Vertex::regular(self.program(), self.basis().clone())
    }

    fn range_of_cost(
        &self,
        vertex: &Vertex,
        column: usize,
        budget: &Budget,
    ) -> Result<StableRange, Limit> {
        let (program, mut leeway) = (self.program(), Leeway::default());
        let mut keep_sign = |variable: usize, rate: &Rational| {
            let better = program.sense.better();
            let forbidden: &[Ordering] = match vertex.basis.status[variable] {
                _ if program.bounds(variable).is_fixed() => &[],
                Status::Basic => &[],
                Status::AtLower => &[better],
                Status::AtUpper => &[better.reverse()],
                Status::AtZero => &[Ordering::Less, Ordering::Greater],
            };
            forbidden.iter().for_each(|&side| {
                leeway.keep(&self.reduced_costs.numerators[variable], rate, side)
            });
        };
        let mut rate_scale = Rational::ONE;
        if vertex.basis.is_basic(column) {
            let multipliers = vertex.multipliers(&[(column, Ordering::Greater)], budget)?;
            program
                .all_reduced_costs(&multipliers, false)
                .iter()
                .enumerate()
                .for_each(|(variable, rate)| keep_sign(variable, rate));
            rate_scale = multipliers.scale;
        } else {
            keep_sign(column, &Rational::ONE);
        }
        Ok(leeway.around(&program.columns[column].cost, &(rate_scale / &self.reduced_costs.scale)))
    }

    /// The side that is meant, if it is finite, and its range.
    fn range_of_side(
        &self,
        vertex: &Vertex,
        constraint: usize,
        budget: &Budget,
    ) -> Result<(Option<Rational>, StableRange), Limit> {
        let (program, row) = (self.program(), self.solution.reading(constraint).row);
        let (own, written) = (program.columns.len() + row, &self.given.program().rows[row]);
        let (bounds, relation) = (&written.bounds, written.relation);
        let activity = self.values.value(own);
        let side = match (relation, &bounds.lower, &bounds.upper) {
            _ if vertex.basis.status[own] == Status::AtZero => {
                return Ok((None, StableRange(Bounds::FREE)));
            }
            (_, Some(lower), Some(upper)) if lower == upper => program
                .sense
                .minimizing(&self.reduced_costs.numerators[own])
                .sign()
                .reverse()
                .then(Ordering::Greater),
            (_, Some(lower), Some(upper)) => {
                (&activity * 2).cmp(&(lower + upper)).then(Ordering::Greater)
            }
            (Relation::AtLeast, ..) | (_, Some(_), None) => Ordering::Less,
            _ => Ordering::Greater,
        };
        let range = if vertex.basis.is_basic(own) {
            let mut range = if relation == Relation::Equal { bounds.clone() } else { Bounds::FREE };
            // Within a tolerance the activity may lie beyond the side.
            let end =
                bounds.toward(side).filter(|end| activity.cmp(end) == side || bounds.is_fixed());
            *range.side_mut(side.reverse()) = Some(end.cloned().unwrap_or(activity));
            StableRange(range)
        } else {
            let rates = program.with_activities(&vertex.edge(own, Ordering::Greater, budget)?);
            let mut leeway = Leeway::default();
            for (variable, rate) in
                rates.numerators.iter().enumerate().filter(|(_, rate)| !rate.is_zero())
            {
                let moves_along = |wall: &Ordering| {
                    variable == own && (*wall == side || relation == Relation::Equal)
                };
                for wall in [Ordering::Less, Ordering::Greater]
                    .into_iter()
                    .filter(|wall| !moves_along(wall))
                {
                    program
                        .beyond(&self.values, variable, wall)
                        .iter()
                        .for_each(|gap| leeway.keep(gap, rate, wall));
                }
            }
            leeway.around(&activity, &(rates.scale / &self.values.scale))
        };
        Ok((bounds.toward(side).cloned(), range))
    }
}

/// Prints exact fractions, or decimals when given a precision as in `{:.2}`.
impl Display for Sensitivity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (content, precision) = (self.solution.content(), f.precision());
        let ranging = self
            .known
            .clone()
            .unwrap_or_else(|| Budget::without_limits(|budget| self.ranging(budget)));
        let number = |value: &Rational| Table::number(value, precision);
        let mut variables = Table::new(["variable", "value", "reduced cost", "cost", "from", "to"]);
        for (index, (column, value)) in
            content.program.columns.iter().zip(self.solution.point()).enumerate()
        {
            let facts = [
                content.column_name(index).into_owned(),
                number(value),
                number(&self.reduced_costs.value(index)),
                number(&column.cost),
            ];
            variables.push(facts.into_iter().chain(ranging.costs[index].ends(precision)));
        }
        let mut constraints =
            Table::new(["constraint", "activity", "dual", "right-hand side", "from", "to"]);
        for (row, (side, range)) in ranging.sides.iter().enumerate() {
            let reading = self.solution.reading(row);
            let facts = [
                content.row_name(row).into_owned(),
                number(&reading.activity),
                number(&reading.dual),
                side.as_ref().map_or("none".into(), number),
            ];
            constraints.push(facts.into_iter().chain(range.ends(precision)));
        }
        f.write_str(if ranging.is_unique {
            "The optimum is unique."
        } else {
            "Other points are optimal too."
        })?;
        [variables, constraints]
            .iter()
            .filter(|table| table.has_entries())
            .try_for_each(|table| write!(f, "\n\n{table}"))
    }
}

impl Debug for Sensitivity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sensitivity").field("solution", &self.solution).finish_non_exhaustive()
    }
}
