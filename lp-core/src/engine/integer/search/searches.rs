//! The loop in which the searches of one subproblem take turns.

use super::cut_loop::CutLoop;
use super::restart::{is_worthwhile, narrowed};
use super::task::{Conclude, Ending, Scope, Task};
use super::turns::{Part, Turns};
use crate::engine::Limit;
use crate::engine::integer::clauses::{ClauseSearch, has_short_objective};
use crate::engine::integer::formulation::{Formulation, size_of};
use crate::engine::integer::heuristics::local_search::LocalSearch;
use crate::engine::integer::heuristics::neighbourhoods::Neighbourhoods;
use crate::engine::integer::lattice;
use crate::engine::integer::pseudo_costs::PseudoCosts;
use crate::engine::integer::run::{MILLION, Run};
use crate::engine::integer::shadow::Shadow;
use crate::engine::integer::subproblem::Subproblem;
use crate::engine::integer::symmetry::Symmetry;
use crate::engine::integer::tactics::Technique;
use crate::engine::integer::tree::Tree;

/// The shortest turn of a part with a whole share. Later ones take this part of all the work so far.
const SHORTEST_TURN: u64 = MILLION;
const TURN_PART: u64 = 10;
/// Eager turns are this much shorter, so that every search has some on a tiny program.
const EAGERNESS: u64 = 50;
/// The first and the least share of the work.
const WHOLE_SHARES: (f64, f64) = (1.0, 1.0);
const LOCAL_SEARCH_SHARES: (f64, f64) = (0.15, 0.03);
const NEIGHBOURHOOD_SHARES: (f64, f64) = (0.5, 0.15);
const CLAUSE_SHARES: (f64, f64) = (0.1, 0.03);
const LATTICE_SHARES: (f64, f64) = (0.5, 0.2);
/// The least work for a neighbourhood: for any program, and for each term and variable.
const NEIGHBOURHOOD_WORK: (u64, u64) = (4 * MILLION, 2000);
/// The search does not start again once this share of the tree is closed.
const NEARLY_CLOSED: f64 = 0.4;

/// A tree that has closed less than this share of its gap after this work will not end soon. What a time limit
/// would then leave matters more, so the least shares grow by this factor.
const FAR_FROM_CLOSED: f64 = 0.4;
const FAIR_TRY: u64 = 80 * MILLION;
const FAR_FAVOUR: f64 = 5.0;

/// What a search has only where floats can be used.
pub(super) struct Aids {
    /// The formulation without cuts.
    pub(super) shadow: Shadow,
    pub(super) symmetry: Symmetry,
    pub(super) cut_loop: CutLoop,
}

pub(super) struct Searches {
    subproblem: Subproblem,
    aids: Option<Aids>,
    scope: Scope,
    conclude: Conclude,
    turns: Turns,
    tree: Tree,
    /// How often the root had changed when a restart was last considered.
    root_changes: Option<usize>,
    local: Option<LocalSearch>,
    clauses: Option<ClauseSearch>,
    neighbourhoods: Neighbourhoods,
    /// The same program with sums to branch on first, and its tree.
    lattice: Option<(Subproblem, Tree)>,
}

impl Searches {
    pub(super) fn new(
        subproblem: Subproblem,
        aids: Option<Aids>,
        costs: PseudoCosts,
        scope: Scope,
        conclude: Conclude,
        run: &mut Run,
    ) -> Result<Self, Limit> {
        let (mut turns, mut clauses, mut lattice) = (Turns::default(), None, None);
        turns.add(Part::Tree, WHOLE_SHARES);
        if let Some(Aids { shadow, cut_loop, .. }) = &aids {
            if scope.is_complete && run.tactics.allows(Technique::LocalSearch) {
                turns.add(Part::LocalSearch, LOCAL_SEARCH_SHARES);
            }
            let is_short = has_short_objective(shadow);
            if (scope.is_complete || is_short) && run.tactics.allows(Technique::ClauseSearch) {
                clauses = ClauseSearch::new(&subproblem, &cut_loop.values);
            }
            if clauses.is_some() {
                turns.add(Part::Clauses, if is_short { WHOLE_SHARES } else { CLAUSE_SHARES });
            }
        }
        if scope.is_complete && run.tactics.allows(Technique::Lattice) {
            lattice = with_lattice(&subproblem.formulation, run)?;
        }
        if lattice.is_some() {
            turns.add(Part::Lattice, LATTICE_SHARES);
        }
        let tree = Tree::new(&subproblem, costs, usize::MAX, scope.is_complete, run);
        let (local, neighbourhoods) = (None, Neighbourhoods::new());
        Ok(Self {
            subproblem,
            aids,
            scope,
            conclude,
            turns,
            tree,
            root_changes: None,
            local,
            clauses,
            neighbourhoods,
            lattice,
        })
    }

    pub(super) fn take_turns(mut self, run: &mut Run) -> Result<Ending, Limit> {
        let ending = self.go_round(run);
        if !matches!(ending, Ok(Ending::Finished)) {
            self.tree.publish_bound(run);
            if let Some((_, tree)) = &self.lattice {
                tree.publish_bound(run);
            }
        }
        ending
    }

    fn go_round(&mut self, run: &mut Run) -> Result<Ending, Limit> {
        let first_work = self.subproblem.work(run);
        let shortest = if run.tactics.is_eager { SHORTEST_TURN / EAGERNESS } else { SHORTEST_TURN };
        while let Some((part, share)) = self.turns.next() {
            if !self.subproblem.return_to_root(run)
                || self.scope.is_complete && run.incumbent.is_proven()
            {
                return Ok(Ending::Finished);
            }
            run.check_gap()?;
            let (work, improvements) = (self.subproblem.work(run), run.incumbent.improvements);
            if work >= self.scope.deadline {
                return Ok(Ending::OutOfWork);
            }
            if self.is_restart_due(run) {
                run.tactics.record(Technique::Restarts, true);
                return Ok(Ending::Again(Box::new(
                    self.task_for(narrowed(&self.subproblem), true),
                )));
            }
            let turn = share * shortest.max((work - first_work) / TURN_PART) as f64;
            match self.take_turn(part, self.scope.deadline.min(run.work + 1 + turn as u64), run) {
                Ok(true) => return Ok(Ending::Finished),
                Ok(false) => {}
                Err(Limit::SearchSize) if part == Part::Neighbourhood => {}
                // One of the two trees may still finish without the other.
                Err(Limit::SearchSize)
                    if self.turns.has(Part::Tree) && self.turns.has(Part::Lattice) =>
                {
                    self.turns.remove(part);
                }
                Err(limit) => return Err(limit),
            }
            let has_improved = run.incumbent.improvements > improvements;
            let is_far =
                run.work - first_work > FAIR_TRY && self.tree.gap_closed(run) < FAR_FROM_CLOSED;
            let favour = if is_far { FAR_FAVOUR } else { 1.0 };
            if is_far || self.tree.nodes() > 0 {
                self.admit_neighbourhoods(run);
            }
            self.turns.charge(part, self.subproblem.work(run) - work, has_improved, favour);
        }
        Err(Limit::SearchSize)
    }

    /// Tells whether the part has shown that nothing better is left.
    fn take_turn(&mut self, part: Part, deadline: u64, run: &mut Run) -> Result<bool, Limit> {
        match (part, &mut self.aids) {
            (Part::Tree, Some(Aids { cut_loop, .. })) if !cut_loop.is_over => {
                cut_loop.advance(&mut self.subproblem, self.tree.costs(), run)?;
            }
            (Part::Tree, _) => return self.tree.explore(&mut self.subproblem, deadline, run),
            (Part::Lattice, _) => {
                if let Some((extended, tree)) = &mut self.lattice {
                    run.tactics.record(Technique::Lattice, true);
                    return tree.explore(extended, deadline, run);
                }
            }
            (Part::LocalSearch, Some(Aids { shadow, cut_loop, .. })) => {
                let new =
                    || LocalSearch::new(&self.subproblem.formulation, shadow, &cut_loop.values);
                self.local.get_or_insert_with(new).walk(deadline.saturating_sub(run.work), run)?;
            }
            (Part::Clauses, _) => {
                let guide = self.guide(run);
                if let Some(clauses) = &mut self.clauses {
                    clauses.search(&mut self.subproblem, guide, deadline, run)?;
                }
            }
            _ => self.search_neighbourhood(deadline, run)?,
        }
        Ok(false)
    }

    fn admit_neighbourhoods(&mut self, run: &Run) {
        let is_possible = self.aids.is_some()
            && self.scope.is_complete
            && run.tactics.allows(Technique::Neighbourhoods);
        if is_possible && !self.turns.has(Part::Neighbourhood) {
            self.turns.add(Part::Neighbourhood, NEIGHBOURHOOD_SHARES);
        }
    }

    fn search_neighbourhood(&mut self, deadline: u64, run: &mut Run) -> Result<(), Limit> {
        let Some(Aids { shadow, cut_loop, .. }) = &self.aids else { return Ok(()) };
        let (guide, improvements) = (self.guide(run), run.incumbent.improvements);
        let formulation =
            self.neighbourhoods.next(&self.subproblem, shadow, &cut_loop.values, guide.as_deref());
        let least = NEIGHBOURHOOD_WORK.0 + NEIGHBOURHOOD_WORK.1 * size_of(&formulation.program);
        let scope = Scope { is_complete: false, deadline: deadline.max(run.work + least) };
        let was_finished = (self.conclude)(self.task_for(formulation, false), scope, run)?;
        let has_improved = run.incumbent.improvements > improvements;
        self.neighbourhoods
            .note(was_finished, run.tactics.record(Technique::Neighbourhoods, has_improved));
        Ok(())
    }

    /// The task of searching a part of the formulation, which may have to keep an optimum.
    fn task_for(&self, formulation: Formulation, must_keep_optimum: bool) -> Task {
        let mut task = Task::new(formulation, self.subproblem.root_basis.clone());
        task.costs = self.tree.costs().clone();
        // Cuts that rest on breaking a symmetry may leave only optima that the next reduction drops.
        if let Some(Aids { symmetry, cut_loop, .. }) = &self.aids
            && (!must_keep_optimum || symmetry.moved_count == 0)
        {
            task.inheritance = cut_loop.bequeath(&self.subproblem);
        }
        task
    }

    fn is_restart_due(&mut self, run: &mut Run) -> bool {
        let Some(Aids { shadow, symmetry, .. }) = &self.aids else { return false };
        let changes = self.subproblem.domain.trail.root_changes;
        // What breaks a symmetry would be lost, and the bounds that it has set hide the symmetry.
        Some(changes) != self.root_changes.replace(changes)
            && 2 * symmetry.moved_count <= self.subproblem.decisions.len()
            && self.tree.closed_share < NEARLY_CLOSED
            && is_worthwhile(&self.subproblem, shadow, run)
    }

    /// The incumbent, as the broken symmetry would have it.
    fn guide(&self, run: &Run) -> Option<Vec<f64>> {
        let mut guide = run.incumbent.guide()?;
        self.aids.as_ref()?.symmetry.put_in_order(&mut guide);
        Some(guide)
    }
}

/// A formulation with columns for the lattice's sums, and a tree that branches on those first.
fn with_lattice(
    formulation: &Formulation,
    run: &mut Run,
) -> Result<Option<(Subproblem, Tree)>, Limit> {
    let columns = &formulation.program.columns;
    let is_wide = |column: &&usize| lattice::is_wide(&columns[**column]);
    if !lattice::WIDE_COLUMNS.contains(&formulation.decisions().iter().filter(is_wide).count()) {
        return Ok(None);
    }
    let plain = formulation.without_implied();
    let sums = lattice::coordinates(&plain);
    if sums.is_empty() {
        return Ok(None);
    }
    let program = lattice::with_columns_for(&plain, &sums);
    let basis = (run.settings.solver)(&program, None, run.budget)?.basis;
    let shadow = if run.settings.may_guess { Shadow::new(&program) } else { None };
    let (costs, is_implied) =
        (PseudoCosts::new(program.columns.len()), vec![false; program.columns.len()]);
    let mut extended = Subproblem::new(Formulation { program, is_implied }, shadow.as_ref(), basis);
    extended.relax(shadow, run)?;
    let tree = Tree::new(&extended, costs, columns.len(), true, run);
    Ok(Some((extended, tree)))
}
