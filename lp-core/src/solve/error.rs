//! The ways a solve can end without an optimal solution.

use std::fmt::{self, Debug, Display};
use std::sync::{Arc, OnceLock};

use super::Solution;
use crate::certificate::Certificate;
use crate::engine::{Limit, Outcome, integer};
use crate::model::{Content, Figure, InvalidModel, Sense};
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
    pub(crate) content: Arc<Content>,
    pub(crate) outcome: Arc<Outcome>,
    /// Worked out on demand for an integer model whose relaxation is feasible.
    refutation: Arc<OnceLock<Option<Certificate>>>,
}

/// The verdict that a model's objective can be improved without end.
#[derive(Clone)]
pub struct Unbounded {
    pub(crate) content: Arc<Content>,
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
    pub(super) fn new(content: Arc<Content>, outcome: Outcome) -> Self {
        Self { content, outcome: Arc::new(outcome), refutation: Arc::default() }
    }

    /// The proof, for [`Model::verify`](crate::Model::verify).
    ///
    /// If only integrality stands in the way, the first call searches for a
    /// [`Certificate::Split`] within a fixed amount of work.
    pub fn certificate(&self) -> &Certificate {
        match &self.outcome.certificate {
            unproven @ Certificate::SearchExhausted => self
                .refutation
                .get_or_init(|| integer::refute(&self.content.program))
                .as_ref()
                .unwrap_or(unproven),
            proof => proof,
        }
    }
}

impl Unbounded {
    pub(super) fn new(content: Arc<Content>, certificate: Certificate) -> Self {
        Self { content, certificate: Arc::new(certificate) }
    }

    /// The proof, for [`Model::verify`](crate::Model::verify).
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// The name of each variable that runs away, with its rate: positive if it grows, negative
    /// if it falls. Moving all of them at these rates stays feasible and improves the objective.
    pub fn direction(&self) -> Vec<(String, Rational)> {
        let Certificate::Unbounded { ray, .. } = self.certificate() else {
            unreachable!("this verdict is made only from a certificate with a ray")
        };
        let moving = ray.iter().enumerate().filter(|(_, rate)| !rate.is_zero());
        moving
            .map(|(column, rate)| (self.content.column_name(column).into_owned(), rate.clone()))
            .collect()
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

impl Display for Infeasible {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (content, program) = (&*self.content, &self.content.program);
        f.write_str("the model is infeasible: ")?;
        let Certificate::Infeasible { multipliers } = &self.outcome.certificate else {
            return f.write_str("no whole numbers satisfy its constraints, though fractions do");
        };
        if let Some(variable) = program.crossed_bounds() {
            return write!(
                f,
                "the lower bound of `{}` is above its upper bound",
                content.name(variable)
            );
        }
        let rows: Vec<usize> =
            (0..multipliers.len()).filter(|&row| !multipliers[row].is_zero()).collect();
        write_list(f, rows.iter().map(|&row| format!("`{}`", content.row_label_or_algebra(row))))?;
        f.write_str(if rows.len() == 1 { " cannot hold" } else { " cannot hold together" })?;
        let uses_bounds = program
            .reduced_costs(&Rational::ZERO, multipliers)
            .into_iter()
            .any(|price| price.sign().is_ne());
        if uses_bounds { f.write_str(" within the variables' bounds") } else { Ok(()) }
    }
}

impl Display for Unbounded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let trend = if self.content.program.sense == Sense::Maximize { "rises" } else { "falls" };
        write!(f, "the model is unbounded: the objective {trend} without end as ")?;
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
