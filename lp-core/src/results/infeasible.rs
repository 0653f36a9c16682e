//! The verdict "infeasible": its proof, its message, and what is worked out for them on demand.

use std::fmt::{self, Display};
use std::sync::{Arc, OnceLock};

use super::rounding;
use super::wording::{Mend, write_list};
use crate::certificate::Certificate;
use crate::engine::{Budget, Controls, KeptLimits, Outcome, Search, integer};
use crate::lower::Owner;
use crate::number::{Rational, ScaledVector};
use crate::optimize::Subject;

/// The verdict that a model has no feasible point.
#[derive(Clone)]
pub struct Infeasible {
    pub(crate) subject: Subject,
    pub(crate) outcome: Arc<Outcome>,
    pub(crate) search: Option<Search>,
    on_demand: Arc<OnDemand>,
}

struct OnDemand {
    limits: KeptLimits,
    /// For an integer model whose relaxation is feasible.
    refutation: OnceLock<Option<Certificate>>,
    mending_tolerance: OnceLock<Option<Rational>>,
}

impl Infeasible {
    pub(crate) fn new(
        subject: Subject,
        outcome: Outcome,
        search: Option<Search>,
        controls: &Controls,
    ) -> Self {
        let (refutation, mending_tolerance) = Default::default();
        let on_demand =
            Arc::new(OnDemand { limits: controls.kept(), refutation, mending_tolerance });
        Self { subject, outcome: Arc::new(outcome), search, on_demand }
    }

    /// A [tolerance](crate::Model::set_tolerance) that makes the model feasible, if it is
    /// infeasible only by as much as rounding could have changed its numbers.
    ///
    /// The first call may take further solves, within a fixed amount of work. They end when
    /// the solve is cancelled, or after as long again as its time limit. `Display` makes it too.
    pub fn mending_tolerance(&self) -> Option<Rational> {
        self.settle_mending_tolerance(&self.on_demand.limits.0)
    }

    /// Looks for the mending tolerance within limits, and never again.
    pub(crate) fn settle_mending_tolerance(&self, controls: &Controls) -> Option<Rational> {
        let found = self.mending_tolerance_within(&Budget::new(controls));
        self.on_demand.mending_tolerance.get_or_init(|| found).clone()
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
    /// [`Certificate::Split`] within a fixed amount of work. That search ends when the solve is
    /// cancelled, or after as long again as its time limit, and is then made anew by the next call.
    pub fn certificate(&self) -> &Certificate {
        let (found, refutation) = (&self.outcome.certificate, &self.on_demand.refutation);
        if matches!(found, Certificate::SearchExhausted)
            && refutation.get().is_none()
            && let Ok(proof) = integer::refute(
                self.subject.widened(),
                &self.subject.left_out(),
                &Budget::new(&self.on_demand.limits.0),
            )
        {
            refutation.get_or_init(|| proof);
        }
        refutation.get().and_then(Option::as_ref).unwrap_or(found)
    }
}

impl Infeasible {
    fn write_cause(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (content, program) = (&*self.subject.content, self.subject.widened());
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
                Owner::Row(owner) => {
                    is_used[owner] = true;
                    uses_other_rows |= self
                        .subject
                        .lowered
                        .as_ref()
                        .is_some_and(|lowered| lowered.provenance.is_derived(row));
                }
                Owner::Objective | Owner::Let => uses_other_rows = true,
            }
        }
        let rows: Vec<usize> = (0..is_used.len()).filter(|&row| is_used[row]).collect();
        if rows.is_empty() {
            return f.write_str(
                "the argument of a `piecewise` cannot lie between its first and last point; `extrapolate` puts no limit on it",
            );
        }
        write_list(f, rows.iter().map(|&row| format!("`{}`", content.row_label_or_algebra(row))))?;
        f.write_str(if rows.len() == 1 { " cannot hold" } else { " cannot hold together" })?;
        let indicators =
            self.subject.lowered.as_ref().map_or(&[][..], |lowered| lowered.programs.indicators());
        if uses_other_rows
            || indicators.iter().any(|indicator| !multipliers[indicator.row].is_zero())
        {
            return f.write_str(" within the limits that the rest of the model sets");
        }
        let reduced_costs = program.all_reduced_costs(&ScaledVector::new(multipliers), false);
        let uses_bounds =
            !reduced_costs[..content.program.columns.len()].iter().all(Rational::is_zero);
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
