//! The ways a solve can end without an optimal solution.

use std::fmt::{self, Debug, Display};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use super::options::Options;
use super::rounding;
use super::route::Search;
use super::solution::Solution;
use super::subject::Subject;
use crate::certificate::Certificate;
use crate::engine::{Budget, Controls, Limit, Outcome, integer};
use crate::lower::Owner;
use crate::model::{Figure, InvalidModel, Sense};
use crate::number::Rational;

/// Why a solve gave no optimal solution.
///
/// `Debug` prints the same sentence as `Display`, since that is what `unwrap` and `main` show.
#[derive(Clone)]
#[non_exhaustive]
pub enum Error {
    /// No point satisfies every constraint.
    Infeasible(Infeasible),
    /// The objective can be improved without end.
    Unbounded(Unbounded),
    /// The model's data holds a mistake.
    InvalidModel(InvalidModel),
    /// A limit or a cancellation came first.
    LimitReached(LimitReached),
}

/// The verdict that a model has no feasible point.
#[derive(Clone)]
pub struct Infeasible {
    pub(crate) subject: Subject,
    pub(crate) outcome: Arc<Outcome>,
    pub(crate) search: Option<Search>,
    on_demand: Arc<OnDemand>,
}

#[derive(Default)]
struct OnDemand {
    /// That of the solve, if it went by the system's clock.
    time_limit: Option<Duration>,
    /// For an integer model whose relaxation is feasible.
    refutation: OnceLock<Option<Certificate>>,
    mending_tolerance: OnceLock<Option<Rational>>,
}

/// The verdict that a model's objective can be improved without end.
#[derive(Clone)]
pub struct Unbounded {
    subject: Subject,
    certificate: Arc<Certificate>,
}

/// A solve that was stopped, with what an integer search had found by then.
#[derive(Clone)]
pub struct LimitReached {
    limit: Limit,
    best: Option<Solution>,
    bound: Option<Rational>,
}

impl Infeasible {
    pub(super) fn new(
        subject: Subject,
        outcome: Outcome,
        search: Option<Search>,
        controls: &Controls,
    ) -> Self {
        let time_limit = controls.time_limit.filter(|_| controls.clock.is_none());
        let on_demand = Arc::new(OnDemand { time_limit, ..OnDemand::default() });
        Self { subject, outcome: Arc::new(outcome), search, on_demand }
    }

    /// A [tolerance](crate::Model::set_tolerance) that makes the model feasible, if it is
    /// infeasible only by as much as rounding could have changed its numbers.
    ///
    /// The first call may take further solves, within a fixed amount of work and for no longer
    /// than the solve's time limit. `Display` makes it too.
    pub fn mending_tolerance(&self) -> Option<Rational> {
        let mut options = Options::new();
        options.controls.time_limit = self.on_demand.time_limit;
        settle_mending_tolerance(self, &options)
    }

    /// As [`Self::mending_tolerance`], but a search that was cut short is not remembered.
    pub(crate) fn mending_tolerance_within(&self, budget: &Budget) -> Option<Rational> {
        let known = &self.on_demand.mending_tolerance;
        if let Some(known) = known.get() {
            return known.clone();
        }
        let found =
            rounding::mending_tolerance(&self.subject, &self.outcome, self.search, budget).ok()?;
        known.get_or_init(|| found).clone()
    }

    /// The proof, for [`Model::verify`](crate::Model::verify).
    ///
    /// If only integrality stands in the way, the first call searches for a
    /// [`Certificate::Split`] within a fixed amount of work.
    pub fn certificate(&self) -> &Certificate {
        match &self.outcome.certificate {
            unproven @ Certificate::SearchExhausted => (self.on_demand.refutation)
                .get_or_init(|| integer::refute(self.subject.judged()))
                .as_ref()
                .unwrap_or(unproven),
            proof => proof,
        }
    }
}

/// Looks for [`Infeasible::mending_tolerance`] within limits, and never again.
pub fn settle_mending_tolerance(infeasible: &Infeasible, options: &Options) -> Option<Rational> {
    let found = infeasible.mending_tolerance_within(&Budget::new(&options.controls));
    infeasible.on_demand.mending_tolerance.get_or_init(|| found).clone()
}

impl Unbounded {
    pub(super) fn new(subject: Subject, certificate: Certificate) -> Self {
        Self { subject, certificate: Arc::new(certificate) }
    }

    /// The proof, for [`Model::verify`](crate::Model::verify).
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// The name of each variable that runs away, with its rate: positive if it grows, negative
    /// if it falls. Moving all of them at these rates stays feasible and improves the objective.
    pub fn direction(&self) -> Vec<(String, Rational)> {
        let (content, mut moving) = (&self.subject.content, Vec::new());
        for (column, rate) in self.ray()[..content.program.columns.len()].iter().enumerate() {
            if !rate.is_zero() {
                moving.push((content.column_name(column).into_owned(), rate.clone()));
            }
        }
        moving
    }

    fn ray(&self) -> &[Rational] {
        let Certificate::Unbounded { ray, .. } = self.certificate() else {
            unreachable!("this verdict is made only from a certificate with a ray")
        };
        ray
    }

    /// The objective that the ray improves, in words, and its sense.
    fn objective(&self) -> (String, Sense) {
        let (program, ray) = (self.subject.program(), self.ray());
        if let Some(lowered) =
            self.subject.lowered.as_ref().filter(|_| program.cost_of(ray).is_zero())
        {
            for (rank, (sense, sum)) in lowered.later_objectives.iter().enumerate() {
                let rate: Rational =
                    sum.terms.iter().map(|term| &term.coefficient * &ray[term.column]).sum();
                if !rate.is_zero() {
                    return (format!("objective number {}", rank + 2), *sense);
                }
            }
        }
        ("the objective".to_owned(), program.sense)
    }
}

impl LimitReached {
    pub(super) fn new(limit: Limit, best: Option<Solution>, bound: Option<Rational>) -> Self {
        Self { limit, best, bound }
    }

    /// Which limit it was.
    pub fn limit(&self) -> Limit {
        self.limit
    }

    /// The best integer solution found. It is exactly feasible, and not proven optimal.
    pub fn best(&self) -> Option<&Solution> {
        self.best.as_ref()
    }

    /// A value that no solution's objective can beat, if the integer search had proven one.
    pub fn bound(&self) -> Option<Rational> {
        self.bound.clone()
    }
}

/// Writes the first few items as a list in a sentence.
fn write_list(
    f: &mut fmt::Formatter<'_>,
    items: impl ExactSizeIterator<Item = String>,
) -> fmt::Result {
    const SHOWN: usize = 6;
    let count = items.len();
    for (index, item) in items.take(SHOWN).enumerate() {
        let separator = match index {
            0 => "",
            _ if index + 1 == count => " and ",
            _ => ", ",
        };
        write!(f, "{separator}{item}")?;
    }
    if count > SHOWN { write!(f, " and {} more", count - SHOWN) } else { Ok(()) }
}

impl Infeasible {
    fn write_cause(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (content, program) = (&*self.subject.content, self.subject.judged());
        let Certificate::Infeasible { multipliers } = &self.outcome.certificate else {
            return f.write_str(match content.logic {
                Some(_) => {
                    "no choice among its alternatives and whole numbers satisfies its constraints"
                }
                None => "no whole numbers satisfy its constraints, though fractions do",
            });
        };
        if let Some(variable) = program.crossed_bounds() {
            let name = match variable
                .checked_sub(program.columns.len())
                .map(|row| self.subject.owner(row))
            {
                Some(Owner::Row(row)) => content.row_name(row),
                _ => content.column_name(variable),
            };
            return write!(f, "the lower bound of `{name}` is above its upper bound");
        }
        let mut is_used = vec![false; content.program.rows.len()];
        let mut uses_other_rows = false;
        for (row, multiplier) in multipliers.iter().enumerate() {
            match self.subject.owner(row) {
                _ if multiplier.is_zero() => {}
                Owner::Row(owner) => is_used[owner] = true,
                Owner::Objective | Owner::Let => uses_other_rows = true,
            }
        }
        let rows: Vec<usize> = (0..is_used.len()).filter(|&row| is_used[row]).collect();
        if rows.is_empty() {
            return f.write_str(
                "the argument of a `piecewise` cannot lie between its first and last point",
            );
        }
        write_list(f, rows.iter().map(|&row| format!("`{}`", content.row_label_or_algebra(row))))?;
        f.write_str(if rows.len() == 1 { " cannot hold" } else { " cannot hold together" })?;
        let switches = self.subject.lowered.as_ref().map_or(&[][..], |lowered| &lowered.switches);
        if uses_other_rows || switches.iter().any(|switch| !multipliers[switch.row].is_zero()) {
            return f.write_str(" within the limits that the rest of the model sets");
        }
        let reduced_costs = program.reduced_costs(&Rational::ZERO, multipliers);
        let uses_bounds = reduced_costs
            .into_iter()
            .take(content.program.columns.len())
            .any(|reduced_cost| reduced_cost.sign().is_ne());
        if uses_bounds { f.write_str(" within the variables' bounds") } else { Ok(()) }
    }
}

impl Display for Infeasible {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the model is infeasible: ")?;
        self.write_cause(f)?;
        rounding_advice(self).map_or(Ok(()), |advice| write!(f, "; {advice}"))
    }
}

/// That only rounding makes a model infeasible and how to mend that, if it is so.
pub fn rounding_advice(infeasible: &Infeasible) -> Option<String> {
    let mend = if rounding::has_crossed_bounds(&infeasible.subject.content.program) {
        "write one of the two bounds as a constraint, and state a tolerance".to_owned()
    } else {
        Mend(&infeasible.mending_tolerance()?).to_string()
    };
    Some(format!("it misses by no more than float rounding, so {mend}"))
}

/// The advice to state a tolerance.
pub(crate) struct Mend<'a>(pub(crate) &'a Rational);

impl Display for Mend<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let size = self.0.to_f64();
        write!(
            f,
            "add `tolerance {size:e};` to the model, or use `set_tolerance` or `--tolerance {size:e}`"
        )
    }
}

impl Display for Unbounded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (objective, sense) = self.objective();
        let trend = if sense == Sense::Maximize { "rises" } else { "falls" };
        write!(f, "the model is unbounded: {objective} {trend} without end as ")?;
        let moves = self.direction().into_iter();
        write_list(
            f,
            moves.map(|(name, rate)| {
                format!("`{name}` {}", if rate.is_positive() { "increases" } else { "decreases" })
            }),
        )
    }
}

impl Display for LimitReached {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "stopped without a verdict: {}", self.limit)?;
        if let Some(best) = &self.best {
            write!(f, "; the best solution so far has objective {}", Figure(&best.objective()))?;
        }
        self.bound
            .iter()
            .try_for_each(|bound| write!(f, "; no solution can beat about {}", bound.to_f64()))
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Infeasible(cause) => Display::fmt(cause, f),
            Self::Unbounded(cause) => Display::fmt(cause, f),
            Self::InvalidModel(cause) => Display::fmt(cause, f),
            Self::LimitReached(cause) => Display::fmt(cause, f),
        }
    }
}

macro_rules! readable_errors {
    ($($error:ty),*) => {$(
        impl Debug for $error {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                Display::fmt(self, f)
            }
        }

        impl std::error::Error for $error {}
    )*};
}

readable_errors!(Error, Infeasible, Unbounded, LimitReached);

impl From<InvalidModel> for Error {
    fn from(cause: InvalidModel) -> Self {
        Self::InvalidModel(cause)
    }
}
