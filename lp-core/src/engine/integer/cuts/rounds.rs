//! One round of cuts after another: find some, drop those that no longer bind, and rebuild the relaxation.

use std::mem::take;

use super::candidate::{Candidate, LpSolution};
use super::implications::Implications;
use super::mir_search::MirSearch;
use super::selection::select;
use super::{aggregation, covers, disjunctive, gomory, paths};
use crate::engine::integer::context::{Context, MILLION};
use crate::engine::integer::float_program::FloatProgram;
use crate::engine::integer::formulation::{Cut, add_row, at_most};
use crate::engine::integer::relaxation::Relaxation;
use crate::engine::integer::subproblem::Subproblem;
use crate::engine::integer::techniques::Technique;
use crate::engine::{Basis, Budget, Limit, Status};

/// A cut is dropped when it has been slack for this many rounds.
const MOST_IDLE_ROUNDS: usize = 2;
/// Dense cuts slow every pivot after them. One may have this many terms, and one more for each so
/// many columns.
const CUT_LENGTH: (usize, usize) = (40, 12);
/// The cuts of a round may have this many terms, and half as many as the program.
const ROUND_TERMS: usize = 300;
/// Gomory's cuts cost the most to find, so after a round that takes none they rest for this many.
const GOMORY_REST: usize = 3;
/// One round may spend this on probing, and this part of all the work so far.
const PROBING_WORK: u64 = MILLION;
const PROBING_PART: u64 = 20;

/// Adds to the candidates, and returns its work.
type Separator = fn(&LpSolution, &mut Vec<Candidate>, &Budget) -> Result<u64, Limit>;

const SEPARATORS: [(Technique, Separator); 3] = [
    (Technique::PathCuts, paths::separate),
    (Technique::DisjunctiveCuts, disjunctive::separate),
    (Technique::CoverCuts, covers::separate),
];

pub(crate) struct Rounds {
    /// Each with the number of rounds for which it has been slack.
    cuts: Vec<(Cut, usize)>,
    implications: Implications,
    count: usize,
    gomory_resumes: usize,
}

impl Rounds {
    /// Gives a subproblem its relaxation, with some cuts to begin with and a basis that covers them.
    pub(crate) fn new(
        cuts: Vec<Cut>,
        basis: Basis,
        subproblem: &mut Subproblem,
        context: &mut Context,
    ) -> Result<Self, Limit> {
        let implications = Implications::new(subproblem.formulation.program.columns.len());
        let mut rounds = Self { cuts: Vec::new(), implications, count: 0, gomory_resumes: 0 };
        for cut in cuts {
            subproblem.debug_solutions.check_cut(Technique::Restarts, &cut, context.incumbent);
            rounds.cuts.push((cut, 0));
        }
        rounds.rebuild(basis, subproblem, context).map(|()| rounds)
    }

    pub(crate) fn cuts(&self) -> Vec<Cut> {
        self.cuts.iter().map(|(cut, _)| cut.clone()).collect()
    }

    /// Cuts off the optimum of the relaxation, which must be solved at the root. Tells whether it could.
    pub(crate) fn add_cuts(
        &mut self,
        subproblem: &mut Subproblem,
        context: &mut Context,
    ) -> Result<bool, Limit> {
        self.count += 1;
        let found = self.separate(subproblem, context)?;
        subproblem.audit(Technique::Probing, context);
        for (cut, technique) in &found {
            subproblem.debug_solutions.check_cut(*technique, cut, context.incumbent);
        }
        if self.count >= self.gomory_resumes
            && found.iter().all(|(_, kind)| *kind != Technique::GomoryCuts)
        {
            self.gomory_resumes = self.count + GOMORY_REST;
        }
        if found.is_empty() {
            return Ok(false);
        }
        let mut basis = self.drop_idle(subproblem, MOST_IDLE_ROUNDS);
        for (cut, _) in found {
            basis.status.push(Status::Basic);
            self.cuts.push((cut, 0));
        }
        self.rebuild(basis, subproblem, context).map(|()| true)
    }

    /// Leaves only the cuts that bind at the root's optimum.
    pub(crate) fn keep_binding(
        &mut self,
        subproblem: &mut Subproblem,
        context: &mut Context,
    ) -> Result<(), Limit> {
        if self.cuts.is_empty() {
            return Ok(());
        }
        let basis = self.drop_idle(subproblem, 0);
        self.rebuild(basis, subproblem, context)
    }

    /// Goes back to the formulation's own rows, for which `basis` is optimal.
    pub(crate) fn drop_all(
        &mut self,
        basis: Basis,
        subproblem: &mut Subproblem,
        context: &mut Context,
    ) -> Result<(), Limit> {
        self.cuts.clear();
        self.rebuild(basis, subproblem, context)
    }

    fn separate(
        &mut self,
        subproblem: &mut Subproblem,
        context: &mut Context,
    ) -> Result<Vec<(Cut, Technique)>, Limit> {
        let Subproblem { formulation, domain, relaxation, with_cuts, .. } = subproblem;
        let Some(Relaxation { floats, simplex, values, .. }) = relaxation else {
            return Ok(Vec::new());
        };
        let own = &formulation.program;
        let point = LpSolution::new(formulation, with_cuts.as_ref().unwrap_or(own), floats, values);
        let (mut candidates, mut mir_search) = (Vec::new(), MirSearch::new(&point));
        let longest = CUT_LENGTH.0 + own.columns.len() / CUT_LENGTH.1;
        if context.techniques.allows(Technique::MirCuts) {
            aggregation::separate(&point, &mut mir_search, &mut candidates, context.budget)?;
        }
        if context.techniques.allows(Technique::GomoryCuts) && self.count >= self.gomory_resumes {
            gomory::separate(
                &point,
                simplex,
                longest,
                &mut mir_search,
                &mut candidates,
                context.budget,
            )?;
        }
        for (technique, separate) in SEPARATORS {
            if context.techniques.allows(technique) {
                let work = separate(&point, &mut candidates, context.budget)?;
                context.spend(work);
            }
        }
        context.spend(domain.take_work());
        self.implications.allowance = PROBING_WORK + context.work / PROBING_PART;
        self.implications.separate(
            &point,
            domain,
            context.techniques,
            &mut candidates,
            context.budget,
        )?;
        context.spend(mir_search.work + take(&mut self.implications.work));
        select(&candidates, &point, longest, ROUND_TERMS + own.terms.len() / 2, context)
    }

    /// Drops the cuts that have been slack for more than `most` rounds, and gives the basis without them.
    fn drop_idle(&mut self, subproblem: &Subproblem, most: usize) -> Basis {
        let own_count = subproblem.formulation.program.variable_count();
        let (own, of_cuts) = subproblem.root_basis.status.split_at(own_count);
        let mut status = own.to_vec();
        for ((cut, idle), &of_cut) in take(&mut self.cuts).into_iter().zip(of_cuts) {
            let idle = if of_cut == Status::Basic { idle + 1 } else { 0 };
            if idle <= most {
                self.cuts.push((cut, idle));
                status.push(of_cut);
            }
        }
        Basis { status }
    }

    fn rebuild(
        &self,
        mut basis: Basis,
        subproblem: &mut Subproblem,
        context: &mut Context,
    ) -> Result<(), Limit> {
        let mut program = subproblem.formulation.program.clone();
        subproblem.write_bounds(&mut program);
        for (cut, _) in &self.cuts {
            add_row(&mut program, &cut.terms, at_most(cut.limit.clone()));
        }
        basis.fit_bounds(&program);
        let floats = FloatProgram::new(&program);
        subproblem.work(context);
        (subproblem.root_basis, subproblem.with_cuts) = (basis, Some(program));
        subproblem.relax(floats, context)
    }
}
