//! Why a model is infeasible, in the user's own names.

use std::cmp::Ordering;
use std::fmt::{self, Debug, Display};
use std::sync::Arc;

use super::irreducible::{self, Weighted};
use super::listing::write_members;
use super::logical;
use super::member::Member;
use crate::certificate::Certificate;
use crate::engine::{Budget, Solvers};
use crate::model::{Constraint, Content, Figure, Program, Variable};
use crate::number::Rational;
use crate::results::{Infeasible, Mend};
use crate::solve::Options;

/// Constraints and bounds that cannot hold together, though they can if any one is dropped.
///
/// `Display` prints each as algebra, with its name and its place in the source.
/// A long conflict is shortened to about a screen, and `{:#}` prints all of it.
/// A model may hold further conflicts, which show once this one is mended.
///
/// ```
/// # use lp_core::{Error, Model};
/// let mut model = Model::new();
/// let (x, y) = (model.add_variable("x", 0..=4), model.add_variable("y", 0..));
/// let need = model.add_constraint("need", x.at_least(y + 5));
/// model.add_constraint("cap", y.at_most(9));
///
/// let Err(Error::Infeasible(infeasible)) = model.solve() else { unreachable!() };
/// let conflict = infeasible.conflict();
/// assert!(conflict.constraints().eq([need]));
/// assert!(conflict.upper_bounds().eq([x]) && conflict.lower_bounds().eq([y]));
/// assert!(conflict.to_string().contains("relaxing `need`"));
/// ```
#[derive(Clone)]
pub struct Conflict {
    content: Arc<Content>,
    members: Vec<Member>,
    /// Absent if only integrality or the choice among alternatives stands in the way.
    shortfall: Option<Shortfall>,
    is_irreducible: bool,
    /// It would be none if each `piecewise` were an `extrapolate`.
    rests_on_confinement: bool,
    mending_tolerance: Option<Rational>,
}

/// Moving one side of `member` by `amount` would resolve a conflict.
#[derive(Clone)]
struct Shortfall {
    amount: Rational,
    member: Member,
    is_rounding: bool,
}

impl Infeasible {
    /// Finds constraints and bounds that explain the infeasibility. This may take further solves.
    ///
    /// ```
    /// # use lp_core::{Error, Model};
    /// let mut model = Model::new();
    /// let (x, y) = (model.add_variable("x", ..), model.add_variable("y", ..));
    /// let supply = model.add_constraint("supply", (x + y).at_most(10));
    /// model.add_constraint("mix", (x - y).at_most(3));
    /// let demand = model.add_constraint("demand", (x + y).at_least(12));
    ///
    /// let Err(Error::Infeasible(infeasible)) = model.solve() else { unreachable!() };
    /// let conflict = infeasible.conflict();
    /// assert!(conflict.constraints().eq([supply, demand]));
    /// assert_eq!(conflict.shortfall().unwrap(), 2);
    /// ```
    pub fn conflict(&self) -> Conflict {
        self.conflict_with(&Options::new())
    }

    /// As [`Self::conflict`], within the limits of `options`.
    ///
    /// A limit or a cancellation gives the conflict as far as it has been narrowed, and
    /// [`Conflict::is_irreducible`] is then false.
    pub fn conflict_with(&self, options: &Options) -> Conflict {
        let (content, program) = (&self.subject.content, self.subject.widened());
        let (solvers, mut budget) =
            (Solvers::quickest(self.search), Budget::new(&options.controls));
        if options.controls.lacks_clock() {
            // The time limit cannot be kept, so no time is spent.
            budget = budget.aside(0, 0);
        }
        let mending_tolerance = self.mending_tolerance_within(&budget);
        let (members, is_irreducible, shortfall) = if content.logic.is_some() {
            let (members, is_irreducible) = logical::conflict(content, solvers, &mut budget);
            let shortfall = logical::shortfall(content, &members, &mut budget);
            let shortfall =
                shortfall.map(|(member, amount)| Shortfall { amount, member, is_rounding: false });
            (members, is_irreducible, shortfall)
        } else if !matches!(self.outcome.certificate, Certificate::Infeasible { .. }) {
            let (members, is_irreducible) =
                irreducible::of_integer_program(program, solvers, &mut budget);
            (members, is_irreducible, None)
        } else if let Some((members, shortfall)) = crossed_bounds(program, self.subject.program()) {
            (members, true, Some(shortfall))
        } else {
            let (weighted, is_irreducible) =
                irreducible::of_relaxation(program, &self.outcome, &mut budget);
            let members = weighted.iter().map(|(member, _)| *member).collect();
            (members, is_irreducible, Some(measure(self.subject.program(), &weighted)))
        };
        Conflict {
            rests_on_confinement: content.logic.is_some()
                && logical::rests_on_confinement(content, &members, solvers, &budget),
            content: Arc::clone(content),
            members,
            shortfall,
            is_irreducible,
            mending_tolerance,
        }
    }
}

fn crossed_bounds(widened: &Program, program: &Program) -> Option<(Vec<Member>, Shortfall)> {
    let variable = widened.crossed_bounds()?;
    let member = |side: Ordering| {
        variable
            .checked_sub(program.columns.len())
            .map_or(Member::Bound(variable, side), Member::Row)
    };
    let mut members = vec![member(Ordering::Less), member(Ordering::Greater)];
    let shortfall =
        measure(program, &vec![(members[0], Rational::ONE), (members[1], -Rational::ONE)]);
    members.dedup();
    Some((members, shortfall))
}

/// Adds up Farkas' proof over the sides that the user wrote, with no tolerance. Its excess, divided
/// by a member's weight, is how far that one must move.
fn measure(program: &Program, weighted: &Weighted) -> Shortfall {
    let (mut excess, mut size, mut has_float) = (Rational::ZERO, Rational::ZERO, false);
    let mut column_sizes = vec![Rational::ZERO; program.columns.len()];
    let could_be_rounded = |number: &Rational| !number.is_integer() || number.abs() > 1_i64 << 53;
    for (member, weight) in weighted {
        let (bounds, full_weight) = match *member {
            Member::Row(row) => {
                for term in program.row_terms(row) {
                    column_sizes[term.column] += (weight * &term.coefficient).abs();
                    has_float |= could_be_rounded(&term.coefficient);
                }
                (&program.rows[row].bounds, weight.abs())
            }
            Member::Bound(column, _) => {
                (&program.columns[column].bounds, weight.abs().max(column_sizes[column].clone()))
            }
            Member::Domain(_) => continue,
        };
        let bound = bounds.toward(weight.sign().reverse()).cloned().unwrap_or_default();
        has_float |= could_be_rounded(&bound);
        size += full_weight * bound.abs();
        excess += weight * bound;
    }
    let (member, weight) = (weighted
        .iter()
        .max_by_key(|(member, weight)| (matches!(member, Member::Row(_)), weight.abs())))
    .expect("a conflict has members");
    // Some tens of roundings, each off by one part in 2⁵³.
    let is_rounding = has_float && &excess * (1_i64 << 47) <= size;
    Shortfall { amount: excess / weight.abs(), member: *member, is_rounding }
}

impl Conflict {
    /// The constraints that take part, in the model's order.
    pub fn constraints(&self) -> impl Iterator<Item = Constraint> {
        self.members.iter().filter_map(|member| match *member {
            Member::Row(row) => Some(self.content.constraint(row)),
            Member::Bound(..) | Member::Domain(_) => None,
        })
    }

    /// The variables whose lower bound takes part.
    pub fn lower_bounds(&self) -> impl Iterator<Item = Variable> {
        self.bounds(Ordering::Less)
    }

    /// The variables whose upper bound takes part.
    pub fn upper_bounds(&self) -> impl Iterator<Item = Variable> {
        self.bounds(Ordering::Greater)
    }

    fn bounds(&self, wanted: Ordering) -> impl Iterator<Item = Variable> {
        self.members.iter().filter_map(move |member| match *member {
            Member::Bound(column, side) if side == wanted => Some(self.content.variable(column)),
            _ => None,
        })
    }

    /// The least change to one constraint's side (or, if none takes part, to a bound) that resolves
    /// this conflict without the help of a tolerance. It is `None` if only whole numbers or alternatives stand in the way.
    pub fn shortfall(&self) -> Option<Rational> {
        self.shortfall.as_ref().map(|shortfall| shortfall.amount.clone())
    }

    /// Whether the conflict is small enough to be rounding error in the data.
    pub fn is_float_rounding(&self) -> bool {
        self.mending_tolerance.is_some()
            || self.shortfall.as_ref().is_some_and(|shortfall| shortfall.is_rounding)
    }

    /// Whether every member is proven to be needed. That can fail if a limit is reached, and for
    /// a model with integers or logic, whose search has a work limit of its own. Where fractions
    /// conflict too, "needed" is judged for fractions.
    pub fn is_irreducible(&self) -> bool {
        self.is_irreducible
    }
}

impl Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.members.len() == 1 {
            "This cannot hold"
        } else {
            "These cannot hold together"
        })?;
        f.write_str(if self.shortfall.is_none() && self.content.program.has_integers() {
            " with whole numbers for the integer variables:"
        } else {
            ":"
        })?;
        write_members(f, &self.content, &self.members)?;
        if let Some(Shortfall { amount, member, .. }) = &self.shortfall {
            const LONGEST_EXACT: usize = 60;
            let name = match *member {
                Member::Row(row) => format!("`{}`", self.content.row_name(row)),
                Member::Bound(column, _) => {
                    format!("a bound of `{}`", self.content.column_name(column))
                }
                Member::Domain(_) => "the range of a function".to_owned(),
            };
            let mut text = Figure(amount).to_string();
            if text.len() > LONGEST_EXACT {
                text = format!("about {:e}", amount.to_f64());
            }
            write!(
                f,
                "\nThe shortfall is {text}: relaxing {name} by that much resolves this conflict."
            )?;
        }
        if self.rests_on_confinement {
            f.write_str("\nThis rests on `piecewise` holding its argument between its first and last point, even where it is switched off or unused. `extrapolate` puts no limit on it.")?;
        }
        if self.is_float_rounding() {
            f.write_str("\nThat is no more than float rounding, as when 0.1 + 0.2 gives 0.30000000000000004.")?;
        }
        if let Some(tolerance) = &self.mending_tolerance {
            write!(f, " To allow for it, {}.", Mend(tolerance))?;
        }
        if !self.is_irreducible {
            f.write_str("\nSome of these may not be needed: the search for a smaller set reached its work limit.")?;
        }
        Ok(())
    }
}

impl Debug for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
