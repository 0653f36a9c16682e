//! Why a model is infeasible, in the user's own names.

use std::cmp::Ordering;
use std::fmt::{self, Debug, Display};
use std::sync::Arc;

use super::irreducible::{self, Member, Weighted};
use super::without_limits;
use crate::certificate::Certificate;
use crate::model::{Algebra, Constraint, Content, Figure, Program, Variable};
use crate::number::Rational;
use crate::solve::Infeasible;

/// Constraints and bounds that cannot hold together, though they can if any one is dropped.
///
/// `Display` prints each as algebra, with its name and its place in the source.
/// A model may hold further conflicts, which show once this one is mended.
#[derive(Clone)]
pub struct Conflict {
    content: Arc<Content>,
    members: Vec<Member>,
    failure: Failure,
}

#[derive(Clone)]
enum Failure {
    /// Moving one side of `member` by `shortfall` would resolve it.
    By { shortfall: Rational, member: Member, is_rounding: bool },
    /// Only integrality stands in the way.
    NoIntegerPoint { is_irreducible: bool },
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
        let program = &self.content.program;
        let (members, failure) =
            if !matches!(self.outcome.certificate, Certificate::Infeasible { .. }) {
                let (members, is_irreducible) = irreducible::of_integer_program(program);
                (members, Failure::NoIntegerPoint { is_irreducible })
            } else if let Some(crossed) = crossed_bounds(program) {
                crossed
            } else {
                let weighted = without_limits(|budget| {
                    irreducible::of_relaxation(program, &self.outcome, budget)
                });
                (weighted.iter().map(|(member, _)| *member).collect(), measure(program, &weighted))
            };
        Conflict { content: Arc::clone(&self.content), members, failure }
    }
}

fn crossed_bounds(program: &Program) -> Option<(Vec<Member>, Failure)> {
    let variable = program.crossed_bounds()?;
    let member = |side: Ordering| {
        variable
            .checked_sub(program.columns.len())
            .map_or(Member::Bound(variable, side), Member::Row)
    };
    let mut members = vec![member(Ordering::Less), member(Ordering::Greater)];
    let failure =
        measure(program, &vec![(members[0], Rational::ONE), (members[1], -Rational::ONE)]);
    members.dedup();
    Some((members, failure))
}

/// Adds up Farkas' proof. Its excess, divided by a member's weight, is how far that one must move.
fn measure(program: &Program, weighted: &Weighted) -> Failure {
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
    Failure::By { shortfall: excess / weight.abs(), member: *member, is_rounding }
}

impl Conflict {
    /// The constraints that take part, in the model's order.
    pub fn constraints(&self) -> impl Iterator<Item = Constraint> {
        self.members.iter().filter_map(|member| match *member {
            Member::Row(row) => Some(self.content.constraint(row)),
            Member::Bound(..) => None,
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
    /// this conflict. It is `None` if only the need for whole numbers stands in the way.
    pub fn shortfall(&self) -> Option<Rational> {
        match &self.failure {
            Failure::By { shortfall, .. } => Some(shortfall.clone()),
            Failure::NoIntegerPoint { .. } => None,
        }
    }

    /// Whether the shortfall is small enough to be rounding error in `f64` data.
    pub fn is_float_rounding(&self) -> bool {
        matches!(self.failure, Failure::By { is_rounding: true, .. })
    }

    /// Whether every member is proven to be needed. Only for an integer model can that fail, since
    /// the search for its conflict has a work limit. Where fractions conflict too, "needed" is
    /// judged for fractions.
    pub fn is_irreducible(&self) -> bool {
        !matches!(self.failure, Failure::NoIntegerPoint { is_irreducible: false })
    }

    fn write_member(&self, f: &mut fmt::Formatter<'_>, member: Member) -> fmt::Result {
        let (content, names) = (&*self.content, self.content.names());
        let location = match member {
            Member::Row(row) => {
                write!(f, "\n    {}: {}", content.row_name(row), Algebra { content, row })?;
                names.rows.location(row)
            }
            Member::Bound(index, side) => {
                let column = &content.program.columns[index];
                let bound = column.bounds.toward(side).expect("a member is a bound that exists");
                write!(
                    f,
                    "\n    {} {} {}",
                    content.column_name(index),
                    if side.is_gt() { "<=" } else { ">=" },
                    Figure(bound)
                )?;
                f.write_str(if side.is_lt() && column.lower_by_default {
                    " (the default bound)"
                } else {
                    " (bound)"
                })?;
                names.columns.location(index)
            }
        };
        location.iter().try_for_each(|location| write!(f, "    at {location}"))
    }
}

impl Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.members.len() == 1 {
            "This cannot hold"
        } else {
            "These cannot hold together"
        })?;
        f.write_str(if self.shortfall().is_some() {
            ":"
        } else {
            " with whole numbers for the integer variables:"
        })?;
        self.members.iter().try_for_each(|&member| self.write_member(f, member))?;
        match &self.failure {
            Failure::By { shortfall, member, is_rounding } => {
                let name = match *member {
                    Member::Row(row) => format!("`{}`", self.content.row_name(row)),
                    Member::Bound(column, _) => format!("a bound of `{}`", self.content.column_name(column)),
                };
                let amount = Figure(shortfall).to_string();
                let amount = if amount.len() > 60 { format!("about {:e}", shortfall.to_f64()) } else { amount };
                write!(f, "\nThe shortfall is {amount}: relaxing {name} by that much resolves this conflict.")?;
                if *is_rounding {
                    f.write_str(
                        "\nThat is no more than float rounding, as when 0.1 + 0.2 gives 0.30000000000000004. \
                         Do the arithmetic inside the model, where it is exact, or with `Rational`; or round the data first.",
                    )?;
                }
                Ok(())
            }
            Failure::NoIntegerPoint { is_irreducible: true } => Ok(()),
            Failure::NoIntegerPoint { .. } => f.write_str("\nSome of these may not be needed: the search for a smaller set reached its work limit."),
        }
    }
}

impl Debug for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
