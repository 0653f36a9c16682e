//! A solved model, and what it says about each variable and constraint.

use std::fmt::{self, Debug};
use std::sync::Arc;

use crate::certificate::Certificate;
use crate::engine::{Basis, Outcome};
use crate::model::{Constraint, Content, Expression, InvalidModel, Program};
use crate::number::Rational;

/// An exact solution of a [`Model`](crate::Model). `Display` prints a report.
///
/// It keeps the model as it was when solved, and is cheap to clone.
#[derive(Clone)]
pub struct Solution {
    pub(crate) found: Arc<Found>,
}

pub(crate) struct Found {
    pub(crate) content: Arc<Content>,
    pub(crate) outcome: Outcome,
    objective: Rational,
    is_optimal: bool,
}

/// A [`Solution`], or the solution of an `lp!` problem. It is not meant to be implemented elsewhere.
pub trait Solved {
    #[doc(hidden)]
    fn __solution(&self) -> &Solution;
}

impl Solved for Solution {
    fn __solution(&self) -> &Solution {
        self
    }
}

impl Solution {
    pub(crate) fn new(content: Arc<Content>, outcome: Outcome, is_optimal: bool) -> Self {
        let objective = content.program.cost_of(primal_and_dual(&outcome.certificate).0)
            + &content.program.constant;
        Self { found: Arc::new(Found { content, outcome, objective, is_optimal }) }
    }

    /// The value of the objective; zero if the model has none.
    pub fn objective(&self) -> Rational {
        self.found.objective.clone()
    }

    /// Whether no better solution exists. It is false only for one taken from
    /// [`LimitReached::best`](super::LimitReached::best).
    pub fn is_optimal(&self) -> bool {
        self.found.is_optimal
    }

    /// The proof, for [`Model::verify`](crate::Model::verify).
    pub fn certificate(&self) -> &Certificate {
        &self.found.outcome.certificate
    }

    /// The value of a variable, or of an expression such as `2 * x + y`.
    ///
    /// # Errors
    ///
    /// If a variable is not one of the solved model, or a coefficient is not finite.
    pub fn value(&self, expression: impl Into<Expression>) -> Result<Rational, InvalidModel> {
        let Expression { terms, constant } = expression.into();
        let flawed = |flaw| InvalidModel::new(format_args!("a number in the expression {flaw}"));
        terms.into_iter().try_fold(
            constant.finite().map_err(flawed)?,
            |sum, (variable, coefficient)| {
                Ok(sum
                    + coefficient.finite().map_err(flawed)?
                        * &self.values()[self.found.content.column_of(variable)?])
            },
        )
    }

    /// The dual value, slack and activity of a constraint.
    ///
    /// # Errors
    ///
    /// If the constraint is not one of the solved model.
    pub fn constraint(&self, constraint: Constraint) -> Result<ConstraintValue, InvalidModel> {
        Ok(self.row(self.found.content.row_of(constraint)?))
    }

    pub(crate) fn row(&self, row: usize) -> ConstraintValue {
        ConstraintValue { __source: ConstraintSource::Solved(self.clone(), row) }
    }

    pub(crate) fn values(&self) -> &[Rational] {
        primal_and_dual(self.certificate()).0
    }

    pub(crate) fn duals(&self) -> &[Rational] {
        primal_and_dual(self.certificate()).1
    }

    pub(crate) fn program(&self) -> &Program {
        &self.found.content.program
    }

    pub(super) fn basis_for(&self, program: &Program) -> Option<Basis> {
        self.found.outcome.basis.carried_over(self.program(), program)
    }
}

fn primal_and_dual(certificate: &Certificate) -> (&[Rational], &[Rational]) {
    match certificate {
        Certificate::Optimal { values, duals } | Certificate::IntegerPoint { values, duals } => {
            (values, duals)
        }
        _ => unreachable!("a solution is made only from a certificate with values and duals"),
    }
}

/// What a solution says about one constraint.
#[derive(Clone)]
pub struct ConstraintValue {
    // Public for the same reason as the storage of a `Rational`.
    #[doc(hidden)]
    pub __source: ConstraintSource,
}

/// Where a [`ConstraintValue`] finds its numbers.
#[derive(Clone)]
pub enum ConstraintSource {
    /// A row of a solution, evaluated when asked.
    Solved(Solution, usize),
    /// The dual, slack and activity that the compiler computed.
    Constant(&'static [Rational; 3]),
}

impl ConstraintValue {
    /// The change of the objective per unit added to the right-hand side, both as written.
    ///
    /// For a two-sided constraint it belongs to the side that binds. In an integer model it is
    /// the change while every integer variable is held at its value, so it tells what the
    /// continuous variables could gain, and nothing about other integer choices.
    pub fn dual(&self) -> Rational {
        match &self.__source {
            ConstraintSource::Solved(solution, row) => solution.duals()[*row].clone(),
            ConstraintSource::Constant([dual, ..]) => dual.clone(),
        }
    }

    /// The distance to the nearest side, which is never negative.
    ///
    /// It is zero for an equality, and for a constraint that an infinity has left with no side.
    pub fn slack(&self) -> Rational {
        match &self.__source {
            ConstraintSource::Solved(solution, row) => {
                let (activity, bounds) = (self.activity(), &solution.program().rows[*row].bounds);
                bounds
                    .lower
                    .iter()
                    .chain(&bounds.upper)
                    .map(|side| (&activity - side).abs())
                    .min()
                    .unwrap_or_default()
            }
            ConstraintSource::Constant([_, slack, _]) => slack.clone(),
        }
    }

    /// The value of the constraint's variable terms, with those on the right moved to the left.
    pub fn activity(&self) -> Rational {
        match &self.__source {
            ConstraintSource::Solved(solution, row) => {
                solution.program().activity(*row, solution.values()).total()
            }
            ConstraintSource::Constant([.., activity]) => activity.clone(),
        }
    }
}

impl Debug for ConstraintValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ConstraintValue")
            .field("activity", &self.activity())
            .field("slack", &self.slack())
            .field("dual", &self.dual())
            .finish()
    }
}
