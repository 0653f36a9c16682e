//! A node's LP: solved in floats where that settles it, and exactly where it does not.

use std::cmp::Ordering;

use super::facts::{COST_ROW, Facts};
use super::leaf::Leaf;
use super::log::End;
use super::multipliers::{Multipliers, recognised, rounded};
use super::nogoods::Nogood;
use crate::certificate::Certificate;
use crate::engine::float::Guess;
use crate::engine::integer::float_program::FloatProgram;
use crate::engine::integer::propagation::Trail;
use crate::engine::integer::relaxation::{Relaxation, margin};
use crate::engine::{Budget, Limit, Solvers};
use crate::model::{Bounds, Program};
use crate::number::{Rational, ScaledVector};

/// The share of the gap that counts as spare when duals are rounded for reduced-cost fixing.
const FIXING_SHARE: f64 = 0.1;

pub(super) enum Verdict {
    Closed(Nogood),
    /// The fractional columns of the float optimum, with their values.
    Fractional(Vec<(usize, f64)>),
    /// A column that is not whole at the exact optimum, with its value.
    Exact(usize, Rational),
}

/// The LP of the facts as they were when it was made.
pub(super) struct Lp<'a> {
    pub(super) program: Program,
    /// Absent if floats may not or cannot be used.
    pub(super) relaxation: Option<Relaxation>,
    solvers: Solvers<'a>,
    root: Trail,
    pub(super) decisions: Vec<usize>,
    /// By row: how far its activity can move within the bounds.
    spreads: Vec<f64>,
    /// A node is closed if its costs are above the first, or as much as the second.
    pub(super) cutoff: f64,
    optimum: f64,
}

impl<'a> Lp<'a> {
    /// `optimum` is that of the goal's costs, if there is a goal.
    pub(super) fn new(
        facts: &Facts,
        optimum: Option<&Rational>,
        solvers: Solvers<'a>,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let (program, decisions) = (facts.program(facts.rows.len()), facts.decisions());
        let (root, mut basis) = (Trail::new(&program), facts.basis.clone());
        basis.fit_bounds(&program);
        let (mut relaxation, mut spreads) = (None, Vec::new());
        if let Some(floats) = FloatProgram::new(&program).filter(|_| solvers.may_guess) {
            for row in 0..program.rows.len() {
                let entries = floats.rows.get(row).iter();
                spreads.push(
                    entries
                        .map(|entry| entry.value.abs() * root.root_range(entry.index).width())
                        .sum(),
                );
            }
            let relaxation = relaxation
                .insert(Relaxation::new(&program, floats, &decisions, basis, &root, budget)?);
            relaxation.simplex.optimize(true, budget)?;
        }
        let optimum =
            optimum.map_or(f64::INFINITY, |optimum| (optimum - &facts.fixed_cost).to_f64());
        let cutoff = facts.row_side(COST_ROW, true).map_or(optimum, |side| side.value.to_f64());
        Ok(Self { program, relaxation, solvers, root, decisions, spreads, cutoff, optimum })
    }

    pub(super) fn solve(&mut self, leaf: &mut Leaf, budget: &mut Budget) -> Result<Verdict, End> {
        match self.solve_in_floats(leaf, budget)? {
            Some(verdict) => Ok(verdict),
            None => self.solve_exactly(leaf, budget),
        }
    }

    fn solve_in_floats(
        &mut self,
        leaf: &mut Leaf,
        budget: &mut Budget,
    ) -> Result<Option<Verdict>, Limit> {
        let Some(relaxation) = &mut self.relaxation else { return Ok(None) };
        let end = |column, is_upper, none: f64| {
            leaf.nogoods
                .side(leaf.facts, column, is_upper)
                .map_or(none, |side| side.value.roughly())
        };
        for &column in &self.decisions {
            relaxation.simplex.set_bounds(
                column,
                end(column, false, f64::NEG_INFINITY),
                end(column, true, f64::INFINITY),
            );
        }
        let margin = margin(self.cutoff);
        // The dual simplex may stop at the cutoff. If its duals then fall short, it goes on to the optimum.
        for is_hasty in [true, false] {
            let guess = match is_hasty {
                true => relaxation.simplex.reoptimize(self.cutoff + margin, budget)?,
                false => relaxation.simplex.optimize(true, budget)?,
            };
            relaxation.estimate = relaxation.simplex.objective();
            let (estimate, mut duals) = (relaxation.estimate, vec![0.0; self.spreads.len()]);
            if let Guess::Infeasible { side, by, .. } = guess {
                if let Some(nogood) =
                    refute(relaxation, (side, by), self.cutoff + margin, &self.spreads, leaf)
                {
                    return Ok(Some(Verdict::Closed(nogood)));
                }
                continue;
            }
            if estimate > self.cutoff || estimate >= self.optimum - margin {
                relaxation.simplex.read_duals(&mut duals);
                let is_tie = (estimate - self.optimum).abs() <= margin;
                let exact = is_tie
                    .then(|| recognised(&duals, leaf.facts))
                    .flatten()
                    .and_then(|duals| leaf.by_duals(duals, true));
                let near = || {
                    leaf.by_duals(
                        rounded(&duals, estimate - self.cutoff, &self.spreads, leaf.facts)?,
                        false,
                    )
                };
                if let Some(nogood) = exact.or_else(near) {
                    return Ok(Some(Verdict::Closed(nogood)));
                }
                if is_tie && guess == Guess::Optimal {
                    return Ok(None);
                }
            }
            if guess == Guess::Optimal && estimate <= self.cutoff + margin {
                relaxation.simplex.read_values(&mut relaxation.values);
                let mut fractional = relaxation.fractional(&self.root);
                fractional.retain(|&(column, value)| is_inside(leaf, column, value));
                return Ok((!fractional.is_empty()).then_some(Verdict::Fractional(fractional)));
            }
        }
        Ok(None)
    }

    fn solve_exactly(&mut self, leaf: &mut Leaf, budget: &mut Budget) -> Result<Verdict, End> {
        for &column in &self.decisions {
            let [lower, upper] = [false, true].map(|is_upper| {
                Some(leaf.nogoods.side(leaf.facts, column, is_upper)?.value.clone())
            });
            self.program.columns[column].bounds = Bounds { lower, upper };
        }
        let near = self
            .relaxation
            .as_ref()
            .map_or(&leaf.facts.basis, |relaxation| &relaxation.simplex.basis);
        let outcome = (self.solvers.linear)(&self.program, near.fitted(&self.program), budget)?;
        leaf.facts.basis.clone_from(&outcome.basis);
        let over_one_scale = |values: &[Rational]| {
            let ScaledVector { numerators, scale } = ScaledVector::new(values);
            Multipliers {
                numerators: numerators.into_iter().enumerate().skip(COST_ROW + 1).collect(),
                scale,
            }
        };
        match &outcome.certificate {
            Certificate::Infeasible { multipliers } => {
                let nogood = leaf.by_ray(&over_one_scale(multipliers).numerators);
                Ok(Verdict::Closed(nogood.expect("exact multipliers close their node")))
            }
            Certificate::Optimal { values, duals } => {
                if let Some(nogood) = leaf.by_duals(over_one_scale(duals), true) {
                    return Ok(Verdict::Closed(nogood));
                }
                let fractional =
                    self.decisions.iter().filter(|&&column| !values[column].is_integer());
                match fractional
                    .max_by_key(|&&column| (&values[column] - values[column].round()).abs())
                {
                    Some(&column) => Ok(Verdict::Exact(column, values[column].clone())),
                    None => Err(End::Refuted(values.clone())),
                }
            }
            _ => unreachable!("the costs are bounded, or there are none"),
        }
    }

    /// The duals of the last float solve, precise enough to leave most of its gap to the cutoff.
    pub(super) fn duals(&mut self, facts: &Facts) -> Option<Multipliers> {
        let (relaxation, mut duals) = (self.relaxation.as_mut()?, vec![0.0; self.spreads.len()]);
        relaxation.simplex.read_duals(&mut duals);
        rounded(&duals, FIXING_SHARE * (self.cutoff - relaxation.estimate), &self.spreads, facts)
    }
}

/// Whether a value lies strictly within a column's range at the node.
fn is_inside(leaf: &Leaf, column: usize, value: f64) -> bool {
    let end =
        |is_upper| leaf.nogoods.side(leaf.facts, column, is_upper).map(|side| side.value.to_f64());
    end(false).is_none_or(|lower| lower < value) && end(true).is_none_or(|upper| value < upper)
}

/// Closes a node that seems infeasible: by the ray, or by duals far enough along it to pass the cutoff.
fn refute(
    relaxation: &mut Relaxation,
    (side, violation): (Ordering, f64),
    cutoff: f64,
    spreads: &[f64],
    leaf: &mut Leaf,
) -> Option<Nogood> {
    let (simplex, mut ray) = (&mut relaxation.simplex, vec![0.0; spreads.len()]);
    // At this length, the ray's contradiction is 1.
    simplex.add_dual_ray(side, simplex.matrix.objective_scale / violation, &mut ray);
    let by_ray =
        |multipliers: Option<Multipliers>, leaf: &mut Leaf| leaf.by_ray(&multipliers?.numerators);
    if let Some(nogood) = by_ray(rounded(&ray, 1.0, spreads, leaf.facts), leaf) {
        return Some(nogood);
    }
    // Rounding can leave a weight on a bound that is missing. The ray's true fractions do not.
    let largest = ray.iter().fold(0.0, |largest: f64, entry| largest.max(entry.abs()));
    let unit: Vec<f64> = ray.iter().map(|entry| entry / largest).collect();
    if let Some(nogood) = by_ray(recognised(&unit, leaf.facts), leaf) {
        return Some(nogood);
    }
    let (spare, mut duals) = (1.0 + (cutoff - relaxation.estimate).abs(), unit);
    simplex.read_duals(&mut duals);
    duals.iter_mut().zip(ray).for_each(|(dual, entry)| *dual += 2.0 * spare * entry);
    leaf.by_duals(rounded(&duals, spare, spreads, leaf.facts)?, false)
}
