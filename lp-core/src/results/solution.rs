//! A solved model, and what it says about each variable and constraint.

use std::cmp::Ordering;
use std::ops::Index;
use std::sync::{Arc, OnceLock};

use super::reading::{Reader, Reading};
use super::rounding;
use crate::audit::AUDIT;
use crate::certificate::Certificate;
use crate::engine::{Budget, Controls, Outcome, solve_linear};
use crate::lower::{Lowered, Programs, first_gives_way};
use crate::model::{
    Call, Constraint, Content, Expression, FunctionValues, InvalidModel, Program, Sense, Variable,
};
use crate::number::{Rational, ScaledVector};
use crate::optimize::Subject;
use crate::tolerance;

/// An exact solution of a [`Model`](crate::Model). `Display` prints a report.
///
/// It keeps the model as it was when solved, and is cheap to clone.
///
/// ```
/// # use lp_core::{Model, Rational};
/// let mut model = Model::new();
/// let (x, y) = (model.add_variable("x", 0..), model.add_variable("y", 0..=1));
/// model.maximize(x + y);
/// let cap = model.add_constraint("cap", (3 * x + y).at_most(8));
///
/// let solution = model.solve()?;
/// assert_eq!(solution[x], Rational::new(7, 3));
/// assert_eq!(solution.value(3 * x - y)?, 6);
/// assert_eq!(solution.constraint(cap)?.dual(), Rational::new(1, 3));
/// assert_eq!(format!("{:.2}", solution.objective()), "3.33");
/// # Ok::<(), lp_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Solution {
    pub(crate) found: Arc<Found>,
}

pub(crate) struct Found {
    pub(crate) subject: Subject,
    /// Holds the values and duals that the user sees.
    pub(crate) outcome: Outcome,
    objective: Rational,
    is_optimal: bool,
    /// That of the model that was solved, which also marks the variables that it gets later.
    stamp: u32,
    /// What the certificate holds, if that is not the outcome. It is worked out on demand.
    proof: OnceLock<Option<Box<Outcome>>>,
    /// Of the functions in the constraints, which may share their arguments.
    function_values: OnceLock<Box<FunctionValues>>,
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
    pub(crate) fn new(subject: Subject, outcome: Outcome, is_optimal: bool, stamp: u32) -> Self {
        let values = primal_and_dual(&outcome.certificate).0;
        let subject = subject.at(values);
        let content = &*subject.content;
        // At an exact optimum the objective's helpers have their true values; elsewhere they need not.
        let objective = if content.logic.is_none() || (is_optimal && content.tolerance.is_zero()) {
            let (cost, constant) = (subject.program().cost_of(values), &content.program.constant);
            if constant.is_zero() { cost } else { cost + constant }
        } else {
            let calls =
                subject.evaluator(values, None).value_of_calls(&content.logic().objective_calls);
            content.program.cost_of(values) + &content.program.constant + calls.expect(CHECKED)
        };
        let (proof, function_values) = Default::default();
        let found =
            Found { subject, outcome, objective, is_optimal, stamp, proof, function_values };
        let solution = Self { found: Arc::new(found) };
        if AUDIT {
            solution.audit();
        }
        solution
    }

    /// Checks the lowering: the point satisfies the model as it is written, and has the objective reported.
    fn audit(&self) {
        let content = self.content();
        if content.tolerance.is_zero() {
            for (row, _) in &content.logic().rules {
                assert!(self.reading(*row).holds, "lowering has loosened row {row}");
            }
            let linear = content.program.cost_of(self.point()) + &content.program.constant;
            let objective = linear + self.value_of_calls(&content.logic().objective_calls);
            assert_eq!(objective, self.found.objective, "a helper has cheated the objective");
        }
    }

    /// The value of the objective; zero if the model has none.
    pub fn objective(&self) -> Rational {
        self.found.objective.clone()
    }

    /// The weighted sum of the misses of the soft constraints; zero if there are none.
    pub fn total_miss(&self) -> Rational {
        let content = self.content();
        content
            .logic()
            .soft
            .iter()
            .map(|(row, weight)| weight * content.miss(*row, self.point()))
            .sum()
    }

    /// The sense and the true value of each stage's objective, in their order.
    pub(crate) fn objectives(&self) -> Vec<(Sense, Rational)> {
        let mut objectives = Vec::new();
        if self.content().has_soft() {
            objectives.push((Sense::Minimize, self.total_miss()));
        }
        objectives.push((self.content().program.sense, self.objective()));
        for later in &self.content().logic().later_objectives {
            objectives.push((later.sense, self.value_of(&later.sum).expect(CHECKED)));
        }
        objectives
    }

    /// Each of those as one to minimise, so that the lesser list is the better solution.
    pub(crate) fn rank(&self) -> Vec<Rational> {
        self.objectives().iter().map(|(sense, value)| sense.minimizing(value)).collect()
    }

    /// Whether no better solution exists. It is false if a limit ended the solve, and for a solution
    /// that a watcher is given during the search.
    pub fn is_optimal(&self) -> bool {
        self.found.is_optimal
    }

    /// The proof, for [`Model::verify`](crate::Model::verify).
    ///
    /// Under a tolerance it holds the optimum of the widened model, before that was moved back. With
    /// soft constraints and no tolerance, the duals are followed by those that prove the total miss least.
    pub fn certificate(&self) -> &Certificate {
        let find = || {
            let optimum = self.widened_optimum();
            self.with_duals_of_miss(optimum.as_ref().unwrap_or(&self.found.outcome))
                .or(optimum)
                .map(Box::new)
        };
        &self.found.proof.get_or_init(find).as_deref().unwrap_or(&self.found.outcome).certificate
    }

    /// The most by which a constraint that is not soft is missed. It is zero unless the model has a tolerance.
    pub fn violation(&self) -> Rational {
        let (content, mut worst) = (self.content(), Rational::ZERO);
        if content.tolerance.is_zero() {
            return worst;
        }
        // Long fractions add up slowly, so a plain row is first tested over one denominator.
        let (program, point) = (&content.program, ScaledVector::new(self.point()));
        for (index, row) in program.rows.iter().enumerate() {
            let activity = program.activity(index, &point.numerators);
            let is_beyond = |side: Ordering| {
                row.bounds
                    .toward(side)
                    .is_some_and(|end| activity.cmp_product(end, &point.scale) == side)
            };
            if content.weight(index).is_some() {
                continue;
            }
            if content.rule(index).is_some()
                || is_beyond(Ordering::Less)
                || is_beyond(Ordering::Greater)
            {
                worst = worst.max(-self.reading(index).effective_room());
            }
        }
        if let Some(lowered) = &self.found.subject.lowered {
            worst = worst.max(lowered.miss_in_terms(self.point()));
        }
        worst
    }

    /// Whether the duals alone show that the objective may hang on the rounding of the data.
    /// The printed report warns of that. [`Self::depends_on_rounding`] is the thorough test.
    pub fn has_alarming_duals(&self) -> bool {
        rounding::is_shown_by_duals(&self.found.subject, self.point(), self.duals())
    }

    /// The value of a variable, or of an expression such as `2 * x + y`. It is [`Self::evaluate`].
    ///
    /// # Errors
    ///
    /// As [`Self::evaluate`].
    pub fn value(&self, expression: impl Into<Expression>) -> Result<Rational, InvalidModel> {
        self.evaluate(expression)
    }

    /// The exact value of a variable or an expression, which need not be part of the model.
    ///
    /// # Errors
    ///
    /// If a variable is not one of the solved model, a number is not finite, or the argument of a
    /// piecewise function lies outside its points.
    pub fn evaluate(&self, expression: impl Into<Expression>) -> Result<Rational, InvalidModel> {
        self.value_of(&expression.into())
    }

    fn value_of(&self, expression: &Expression) -> Result<Rational, InvalidModel> {
        let known = (!expression.calls.is_empty()).then(|| self.function_values());
        let mut evaluator = self.found.subject.evaluator(self.point(), known);
        evaluator.stamp = Some(self.found.stamp);
        evaluator.value(expression).map_err(InvalidModel::new)
    }

    /// The column of one of the solved model's variables.
    pub(crate) fn column_of(&self, variable: Variable) -> Result<usize, InvalidModel> {
        self.content().solved_column(variable, Some(self.found.stamp))
    }

    /// The row of one of the solved model's constraints.
    pub(crate) fn row_of(&self, constraint: Constraint) -> Result<usize, InvalidModel> {
        self.content().solved_row(constraint, self.found.stamp)
    }

    /// The value of some of the model's own functions.
    pub(crate) fn value_of_calls(&self, calls: &[Call]) -> Rational {
        let known = Some(self.function_values());
        self.found.subject.evaluator(self.point(), known).value_of_calls(calls).expect(CHECKED)
    }

    fn function_values(&self) -> &FunctionValues {
        self.found.function_values.get_or_init(|| {
            let (content, mut sums) = (self.content(), Vec::new());
            for (_, claim) in &content.logic().rules {
                claim.list_sums(&mut sums);
            }
            let mut evaluator = self.found.subject.evaluator(self.point(), None);
            for sum in sums {
                evaluator.value_of_calls(&sum.calls).expect(CHECKED);
            }
            evaluator.value_of_calls(&content.logic().objective_calls).expect(CHECKED);
            Box::new(evaluator.found)
        })
    }

    pub(crate) fn reading(&self, row: usize) -> Reading {
        let (content, values, duals) = (self.content(), self.point(), self.duals());
        if let (Some(claim), Some(lowered)) = (content.rule(row), &self.found.subject.lowered) {
            let evaluator = self.found.subject.evaluator(values, Some(self.function_values()));
            return Reader { lowered, evaluator, values, duals, constraint: row, done: 0 }
                .read(claim);
        }
        let activity = content.program.activity(row, values).total();
        let room = content.program.rows[row].bounds.room(&activity);
        let mut reading = Reading::new(activity, room, row);
        reading.dual = duals[row].clone();
        reading
    }

    /// Of the user's variables, and then of the helpers.
    #[inline]
    pub(crate) fn point(&self) -> &[Rational] {
        primal_and_dual(&self.found.outcome.certificate).0
    }

    pub(crate) fn duals(&self) -> &[Rational] {
        primal_and_dual(&self.found.outcome.certificate).1
    }

    #[inline]
    pub(crate) fn content(&self) -> &Content {
        &self.found.subject.content
    }

    pub(crate) fn program(&self) -> &Program {
        self.found.subject.program()
    }

    fn widened_optimum(&self) -> Option<Outcome> {
        let Lowered { programs, stages, .. } = self.found.subject.lowered.as_deref()?;
        if programs.tolerance().is_zero() && !first_gives_way(stages) {
            return None;
        }
        tolerance::widened_optimum(programs, &self.found.outcome)
    }

    fn with_duals_of_miss(&self, optimum: &Outcome) -> Option<Outcome> {
        let content = &self.found.subject.content;
        if !content.has_soft() || !content.tolerance.is_zero() {
            return None;
        }
        let controls = Controls::default();
        let budget = &mut Budget::new(&controls);
        let program = Subject::new(content, &content.tolerance, budget)
            .ok()?
            .switched_at(self.point())
            .program()
            .with_integers_of(self.point());
        let least = solve_linear(&program, None, budget).ok()?;
        let mut outcome = optimum.clone();
        if let Some(duals) = outcome.certificate.duals_mut() {
            duals.extend_from_slice(least.certificate.values_and_duals()?.1);
        }
        Some(outcome)
    }

    /// A solution whose point is the vertex of its basis. An answer that misses a constraint is
    /// none, so the sides are moved to meet it.
    pub(crate) fn at_vertex(&self) -> Self {
        let (subject, outcome) = (&self.found.subject, &self.found.outcome);
        if let Some(lowered) = &subject.lowered
            && !self.violation().is_zero()
            && let Some((met, vertex)) = tolerance::as_vertex(&lowered.programs, outcome)
        {
            let mut widening = lowered.programs.widening.clone();
            widening.tolerance = Rational::ZERO;
            let (provenance, stages) = (lowered.provenance.clone(), lowered.stages.clone());
            let lowered = Lowered {
                programs: Programs::plain(met, widening),
                provenance,
                stages,
                starts_with_miss: false,
                stand_ins: lowered.stand_ins.clone(),
            };
            let subject = Subject { lowered: Some(Arc::new(lowered)), ..subject.clone() };
            return Self::new(subject, vertex, self.is_optimal(), self.found.stamp);
        }
        self.clone()
    }
}

/// The value of a variable.
///
/// # Panics
///
/// If the variable is not one of the solved model. [`Solution::value`] returns an error instead.
impl Index<Variable> for Solution {
    type Output = Rational;

    #[track_caller]
    fn index(&self, variable: Variable) -> &Rational {
        match self.column_of(variable) {
            Ok(column) => &self.point()[column],
            Err(fault) => panic!("{}", fault.cause()),
        }
    }
}

const CHECKED: &str = "the model's functions were checked when it was lowered";

#[inline]
fn primal_and_dual(certificate: &Certificate) -> (&[Rational], &[Rational]) {
    certificate.values_and_duals().expect("a solution is made only from values and duals")
}
