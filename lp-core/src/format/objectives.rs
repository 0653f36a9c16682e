//! Putting a file's piecewise costs and ranked objectives in the model's terms.

use std::collections::HashSet;

use super::constructs::{Constructs, RankedObjective};
use super::fault::{Fault, Parsed};
use super::restate::Restater;
use crate::model::{Allowance, Expression, Objective};
use crate::number::Rational;

impl<'a> Restater<'a, '_> {
    pub(super) fn add_objectives(&mut self, constructs: &Constructs<'a>) -> Parsed<'a> {
        let mut seen = HashSet::new();
        for (name, points) in &constructs.piecewise_costs {
            let variable = self.variable(name, "the piecewise objective")?;
            if !constructs.objectives.is_empty() {
                return Err(Fault::about(
                    name,
                    "has a piecewise cost, which belongs to none of the multiple objectives",
                ));
            }
            if !seen.insert(name) {
                return Err(Fault::about(name, "is given a piecewise cost twice"));
            }
            let cost = self.broken_line(variable, points, None, name)?;
            if !std::mem::take(&mut self.model.content_mut().program.columns[variable.index].cost)
                .is_zero()
            {
                self.draft.warn(name, "has a piecewise cost, which replaces its linear one");
            }
            self.add_to_objective(0, cost);
        }
        let mut ranked: Vec<&RankedObjective> = constructs.objectives.iter().collect();
        ranked.sort_by(|one, other| other.attributes[0].cmp(&one.attributes[0]));
        let levels: Vec<_> =
            ranked.chunk_by(|one, other| one.attributes[0] == other.attributes[0]).collect();
        for (rank, level) in levels.iter().enumerate() {
            let allowance = self.add_level(rank, level)?;
            if rank + 1 < levels.len() {
                if !allowance.is_zero() && !self.model.content.program.has_integers() {
                    let predicate = "may get worse by its AbsTol or RelTol, as in an integer model; in a continuous one, Gurobi and CPLEX apply AbsTol to reduced costs instead";
                    self.draft.warn(level[0].place, predicate);
                }
                self.model.content_mut().logic_mut().allowances.push(allowance);
            }
        }
        Ok(())
    }

    /// Adds up objectives of one priority by their weights. The level may get as much worse as any of them.
    fn add_level(&mut self, rank: usize, level: &[&RankedObjective<'a>]) -> Parsed<'a, Allowance> {
        let mut allowance = Allowance::default();
        for RankedObjective {
            place,
            attributes: [_, weight, absolute, relative],
            terms,
            constant,
        } in level
        {
            if absolute.is_negative() || relative.is_negative() {
                return Err(Fault::about(place, "has a negative AbsTol or RelTol"));
            }
            let greater = |own: Rational, other: &Rational| own.max(other.clone());
            allowance = Allowance {
                absolute: greater(allowance.absolute, absolute),
                relative: greater(allowance.relative, relative),
            };
            let sum: Expression = terms
                .iter()
                .map(|term| self.model.content.variable(term.column) * &term.coefficient)
                .sum();
            self.add_to_objective(rank, (sum + constant) * weight);
        }
        Ok(allowance)
    }

    fn add_to_objective(&mut self, rank: usize, sum: Expression) {
        let content = self.model.content_mut();
        let agrees =
            content.add_to_objective(rank, Objective { sense: content.program.sense, sum });
        assert!(agrees, "all objectives of a file have its sense");
    }
}
