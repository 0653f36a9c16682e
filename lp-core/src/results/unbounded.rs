//! The verdict "unbounded", with its ray in the user's names.

use std::fmt::{self, Display};
use std::sync::{Arc, OnceLock};

use super::rounding;
use super::wording::{Mend, objective_name, write_list};
use crate::certificate::Certificate;
use crate::engine::{Budget, Controls, KeptLimits, Outcome, Search};
use crate::model::Sense;
use crate::number::Rational;
use crate::optimize::Subject;

/// The verdict that a model's objective can be improved without end.
#[derive(Clone)]
pub struct Unbounded {
    subject: Subject,
    outcome: Arc<Outcome>,
    search: Option<Search>,
    /// For the message, which looks for a tolerance that mends the verdict when it is first printed.
    advice: Arc<(KeptLimits, OnceLock<Option<Rational>>)>,
}

impl Unbounded {
    pub(crate) fn new(
        subject: Subject,
        outcome: Outcome,
        search: Option<Search>,
        controls: &Controls,
    ) -> Self {
        Self {
            subject,
            outcome: Arc::new(outcome),
            search,
            advice: Arc::new((controls.kept(), OnceLock::new())),
        }
    }

    /// The proof, for [`Model::verify`](crate::Model::verify).
    pub fn certificate(&self) -> &Certificate {
        &self.outcome.certificate
    }

    /// A tolerance under which the model is not unbounded, if only rounding makes it so.
    fn mending_tolerance(&self) -> Option<&Rational> {
        let (limits, known) = &*self.advice;
        let find = || {
            rounding::bounding_tolerance(
                &self.subject,
                &self.outcome,
                self.search,
                &Budget::new(&limits.0),
            )
        };
        known.get_or_init(|| find().ok().flatten()).as_ref()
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
        let stages = self.subject.lowered.as_ref().map_or(&[][..], |lowered| &lowered.stages);
        for (number, stage) in stages.iter().enumerate() {
            if stage.value_at(self.ray()) != stage.objective.constant {
                return (objective_name(number), stage.sense);
            }
        }
        (objective_name(0), self.subject.program().sense)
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
        )?;
        match self.mending_tolerance() {
            Some(tolerance) => {
                write!(f, "; that rests on no more than float rounding, so {}", Mend(tolerance))
            }
            None => Ok(()),
        }
    }
}
