//! A formulation under the bounds of the moment, and the three ways to reason about it: by
//! propagation, by its relaxation in floats, and by its relaxation solved exactly.

use std::cmp::Ordering;
use std::mem::take;

use super::context::Context;
use super::debug_solutions::DebugSolutions;
use super::float_program::FloatProgram;
use super::formulation::{Formulation, size_of};
use super::propagation::{Bound, Domain, Signed};
use super::reduced_cost_fixing::RootReducedCosts;
use super::relaxation::Relaxation;
use super::techniques::Technique;
use crate::certificate::Certificate;
use crate::engine::safe_rounding::EXACT_INTEGERS;
use crate::engine::{Basis, Limit};
use crate::model::Program;
use crate::number::Rational;

/// The work of an exact solve, for each term and variable.
pub(super) const EXACT_WORK: u64 = 500;

pub(super) struct Subproblem {
    pub(super) formulation: Formulation,
    pub(super) decisions: Vec<usize>,
    pub(super) domain: Domain,
    /// `None` if floats may not guess, or the numbers are too large or small to prove anything in them.
    pub(super) relaxation: Option<Relaxation>,
    /// What the relaxation is of, once cuts have been added to the formulation's rows.
    pub(super) with_cuts: Option<Program>,
    /// The relaxation's optimal basis at the root.
    pub(super) root_basis: Basis,
    pub(super) root_reduced_costs: RootReducedCosts,
    /// Empty unless the search is complete and under an audit.
    pub(super) debug_solutions: DebugSolutions,
    /// The cutoff that the domain knows of, and that the root has been tightened for.
    domain_cutoff: f64,
    root_cutoff: f64,
}

/// The result of an exact solve.
pub(super) enum Exact {
    /// Nothing better than the incumbent is left while these bounds of the trail hold.
    Closed(Vec<Bound>),
    Open {
        values: Vec<Rational>,
        cost: Rational,
        basis: Basis,
        binding: Vec<Bound>,
    },
}

impl Subproblem {
    /// It has no relaxation yet. Without floats it will never propagate either.
    pub(super) fn new(
        formulation: Formulation,
        floats: Option<&FloatProgram>,
        root_basis: Basis,
        is_complete: bool,
    ) -> Self {
        // A neighbourhood may inherit cuts that only hold for one side of a symmetry.
        let debug_solutions = if is_complete {
            DebugSolutions::of(&formulation.program)
        } else {
            DebugSolutions::default()
        };
        let mut domain = Domain::new(&formulation, floats);
        domain.propagate();
        Self {
            decisions: formulation.decisions(),
            formulation,
            domain,
            relaxation: None,
            with_cuts: None,
            root_basis,
            root_reduced_costs: RootReducedCosts::default(),
            debug_solutions,
            domain_cutoff: f64::INFINITY,
            root_cutoff: f64::INFINITY,
        }
    }

    /// Sets up the relaxation at the root's basis. `floats` is of the program with its cuts.
    pub(super) fn relax(
        &mut self,
        floats: Option<FloatProgram>,
        context: &Context,
    ) -> Result<(), Limit> {
        self.relaxation = None;
        if let Some(floats) = floats {
            let program = self.with_cuts.as_ref().unwrap_or(&self.formulation.program);
            let (basis, trail) = (self.root_basis.clone(), &self.domain.trail);
            self.relaxation = Some(Relaxation::new(
                program,
                floats,
                &self.decisions,
                basis,
                trail,
                context.budget,
            )?);
        }
        Ok(())
    }

    /// The total work of the context, with what has been done here.
    pub(super) fn work(&mut self, context: &mut Context) -> u64 {
        let of_relaxation = self.relaxation.as_mut().map_or(0, |own| take(&mut own.work));
        context.spend(self.domain.take_work() + of_relaxation)
    }

    /// Under an audit, checks the domain after a technique has worked on it.
    #[inline]
    pub(super) fn audit(&self, technique: Technique, context: &Context) {
        self.debug_solutions.check_domain(technique, &self.domain, context.incumbent);
    }

    /// Lets propagation know of a better incumbent.
    pub(super) fn follow_cutoff(&mut self, context: &Context) {
        if context.incumbent.cutoff < self.domain_cutoff {
            self.domain_cutoff = context.incumbent.cutoff;
            self.domain.set_cutoff(self.domain_cutoff);
        }
    }

    /// Takes back all decisions, and tightens the root. Returns false if nothing better is left.
    pub(super) fn return_to_root(&mut self, context: &mut Context) -> bool {
        self.follow_cutoff(context);
        let is_open = self.domain.return_to_root();
        self.audit(Technique::Propagation, context);
        if is_open
            && let Some(relaxation) = &self.relaxation
            && self.domain_cutoff < self.root_cutoff
        {
            self.root_cutoff = self.domain_cutoff;
            let has_gained = self.root_reduced_costs.apply(
                self.root_cutoff,
                &relaxation.floats,
                &mut self.domain,
            );
            context.techniques.record(Technique::ReducedCostFixing, has_gained);
            self.domain.propagate();
            self.audit(Technique::ReducedCostFixing, context);
        }
        self.domain.propagate()
    }

    /// Keeps the relaxation's dual bound, which must be of the root, to tighten the root by.
    pub(super) fn keep_root_duals(&mut self, context: &Context) {
        if let Some(Relaxation { dual_bound, floats, .. }) = &self.relaxation
            && context.techniques.allows(Technique::ReducedCostFixing)
        {
            assert!(self.domain.trail.level() == 0, "only the root's duals hold everywhere");
            let own_rows = self.formulation.program.rows.len();
            self.root_reduced_costs.add(dual_bound, floats, own_rows, &self.domain.trail);
            self.root_cutoff = f64::INFINITY;
        }
    }

    /// Narrows the integers of a program with the formulation's columns to their bounds on the trail.
    pub(super) fn write_bounds(&self, program: &mut Program) {
        for column in 0..program.columns.len() {
            for signed in [Signed::new(column, false), Signed::new(column, true)] {
                let least = self.domain.trail.least(signed);
                if program.columns[column].integer && least.abs() < EXACT_INTEGERS {
                    narrow(program, signed, (least as i64).into());
                }
            }
        }
    }

    /// The relaxation within the trail's bounds on the integers, and those too `huge` for the trail.
    pub(super) fn at_node(&self, huge: &[(Signed, Rational)]) -> Program {
        let mut program = self.with_cuts.as_ref().unwrap_or(&self.formulation.program).clone();
        self.write_bounds(&mut program);
        for (signed, least) in huge {
            narrow(&mut program, *signed, least.clone());
        }
        program
    }

    /// Solves [`Self::at_node`] exactly.
    pub(super) fn solve_exactly(
        &self,
        mut start: Basis,
        huge: &[(Signed, Rational)],
        context: &mut Context,
    ) -> Result<Exact, Limit> {
        let program = self.at_node(huge);
        start.fit_bounds(&program);
        context.spend(EXACT_WORK * size_of(&program));
        let outcome = (context.settings.solver)(&program, Some(start), context.budget)?;
        Ok(match outcome.certificate {
            Certificate::Optimal { values, duals } => {
                let cost = program.cost_of(&values);
                let binding = self.binding(&program, &Rational::ONE, &duals);
                match context.incumbent.is_as_good_as(&cost) {
                    true => Exact::Closed(binding),
                    false => Exact::Open { values, cost, basis: outcome.basis, binding },
                }
            }
            Certificate::Infeasible { multipliers } if program.crossed_bounds().is_none() => {
                Exact::Closed(self.binding(&program, &Rational::ZERO, &multipliers))
            }
            Certificate::Infeasible { .. } => Exact::Closed(self.all_bounds()),
            _ => {
                // The root is bounded, unless by a residual that this solve could not tell from data.
                assert!(!program.coefficient_tolerance.is_zero(), "a node lies within the root");
                return Err(Limit::SearchSize);
            }
        })
    }

    /// The integers' bounds that an exact proof rests on: those that its reduced costs press against.
    fn binding(&self, program: &Program, cost_weight: &Rational, duals: &[Rational]) -> Vec<Bound> {
        let mut bounds = Vec::new();
        if self.relaxation.is_some() {
            for (column, reduced) in
                program.reduced_costs(cost_weight, duals).into_iter().enumerate()
            {
                let sign = reduced.sign();
                if sign.is_ne() && program.columns[column].integer {
                    bounds.push(self.domain.trail.bound(Signed::new(column, sign.is_lt())));
                }
            }
        }
        bounds
    }

    /// Both bounds of every integer.
    pub(super) fn all_bounds(&self) -> Vec<Bound> {
        let (mut bounds, trail) = (Vec::new(), &self.domain.trail);
        for column in 0..self.formulation.program.columns.len() {
            if trail.is_whole(column) {
                bounds.push(trail.bound(Signed::new(column, false)));
                bounds.push(trail.bound(Signed::new(column, true)));
            }
        }
        bounds
    }
}

/// Applies `signed >= least` to a program.
pub(super) fn narrow(program: &mut Program, signed: Signed, least: Rational) {
    let (side, bound) =
        if signed.is_negated() { (Ordering::Greater, -least) } else { (Ordering::Less, least) };
    let current = program.columns[signed.column()].bounds.side_mut(side);
    if current.as_ref().is_none_or(|current| current.cmp(&bound) == side) {
        *current = Some(bound);
    }
}
