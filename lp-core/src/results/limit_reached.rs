//! A solve that was stopped.

use std::fmt::{self, Display};

use super::solution::Solution;
use super::wording::{decimal, objective_name, rounded};
use crate::engine::Limit;
use crate::number::Rational;

/// A solve that was stopped, with what it had found by then.
#[derive(Clone)]
pub struct LimitReached {
    pub(crate) limit: Limit,
    pub(crate) best: Option<Solution>,
    pub(crate) stage: usize,
    pub(crate) stage_bound: Option<Rational>,
    /// Whether stage 0 is the total miss of soft constraints.
    pub(crate) starts_with_miss: bool,
}

impl LimitReached {
    pub(crate) fn with_nothing(limit: Limit) -> Self {
        Self { limit, best: None, stage: 0, stage_bound: None, starts_with_miss: false }
    }

    /// Which limit it was.
    pub fn limit(&self) -> Limit {
        self.limit
    }

    /// The best solution found. It is exactly feasible, and not proven optimal.
    pub fn best(&self) -> Option<&Solution> {
        self.best.as_ref()
    }

    /// A value that no solution's first objective can beat, if one had been proven.
    pub fn bound(&self) -> Option<Rational> {
        match self.stage.checked_sub(self.starts_with_miss.into())? {
            0 => self.stage_bound(),
            _ => self.best.as_ref().map(Solution::objective),
        }
    }

    /// The first objective that is not proven optimal, counted from 0. Those before it are. With soft
    /// constraints, number 0 is their total miss.
    pub fn stage(&self) -> usize {
        self.stage
    }

    /// A value that the objective of [`Self::stage`] cannot beat while the earlier ones are
    /// optimal, if one had been proven.
    pub fn stage_bound(&self) -> Option<Rational> {
        self.stage_bound.clone()
    }
}

impl Display for LimitReached {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "stopped without a verdict: {}", self.limit)?;
        if let Some(best) = &self.best {
            let (objectives, stage) = (best.objectives(), self.stage);
            if objectives.len() > 1 {
                let name = match stage.checked_sub(self.starts_with_miss.into()) {
                    None => "the total miss".to_owned(),
                    Some(0) => "objective number 1".to_owned(),
                    Some(rank) => objective_name(rank),
                };
                write!(f, " in {name}, where the best solution so far has")?;
            } else {
                f.write_str("; the best solution so far has objective")?;
            }
            write!(f, " {}", decimal(&objectives[stage].1))?;
        }
        match &self.stage_bound {
            Some(bound) => write!(f, "; no solution can beat about {}", rounded(bound)),
            None => Ok(()),
        }
    }
}
