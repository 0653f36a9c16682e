//! Under an audit, checks after each pass that it has kept what its `Technique` promises.

use super::working::{Halt, WorkingProgram};
use crate::audit::AUDIT;
use crate::engine::integer::enumeration::{Enumerated, assert_kept, best_solutions, objective_at};
use crate::engine::integer::techniques::{Keeps, Technique};
use crate::number::Rational;

/// Solutions of the program as it is now, of which the first is optimal. `None` without an audit.
pub(super) struct PassAudit(Option<Vec<Enumerated>>);

impl PassAudit {
    pub(super) fn new(working: &WorkingProgram) -> Self {
        Self(if AUDIT { best_solutions(&working.as_program()) } else { None })
    }

    /// Passes on how a pass has ended.
    #[inline]
    pub(super) fn check<T>(
        &mut self,
        technique: Technique,
        working: &WorkingProgram,
        ending: Result<T, Halt>,
    ) -> Result<T, Halt> {
        if AUDIT
            && let Some(known) = &self.0
            && let Some((_, optimum)) = known.first()
        {
            match &ending {
                Ok(_) => self.follow(technique, working),
                Err(Halt::NoIntegerPoint) => assert_kept(false, technique, "finding none", optimum),
                Err(Halt::Limit(_)) => {}
            }
        }
        ending
    }

    fn follow(&mut self, technique: Technique, working: &WorkingProgram) {
        let (program, before) = (working.as_program(), self.0.take().unwrap_or_default());
        let ((optimum, optimal_values), mut kept) = (before[0].clone(), Vec::new());
        for (objective, mut values) in before {
            for column in working.postsolve.eliminated() {
                values[column] = Rational::ZERO;
            }
            let is_kept =
                program.is_feasible(&values) && objective_at(&program, &values) == objective;
            assert_kept(
                is_kept || technique.keeps() == Keeps::SomeOptimum,
                technique,
                "a reduction",
                &values,
            );
            if is_kept {
                kept.push((objective, values));
            }
        }
        let has_optimum =
            |known: &Vec<Enumerated>| known.first().is_some_and(|best| best.0 == optimum);
        self.0 = Some(kept).filter(has_optimum).or_else(|| best_solutions(&program));
        assert_kept(
            self.0.as_ref().is_none_or(has_optimum),
            technique,
            "moving the optimum",
            &optimal_values,
        );
        if let Some(grid) = &working.postsolve.grid {
            assert_kept(
                grid.at_or_above(&optimum) == optimum,
                Technique::ObjectiveGrid,
                "its step",
                &optimal_values,
            );
        }
    }
}
