//! The searches of one subproblem, which take turns and share what they learn.

use super::cut_loop::CutLoop;
use super::restart::{is_worthwhile, narrowed};
use super::shares::{Searcher, Shares};
use super::side_trees::{SIDE_TREES, SideTree};
use super::task::{Ending, Scope, Task};
use crate::engine::Limit;
use crate::engine::integer::clauses::{ClauseSearch, has_short_objective};
use crate::engine::integer::context::{Context, MILLION};
use crate::engine::integer::float_program::FloatProgram;
use crate::engine::integer::formulation::{Formulation, size_of};
use crate::engine::integer::heuristics::feasibility_pump::FeasibilityPump;
use crate::engine::integer::heuristics::local_search::LocalSearch;
use crate::engine::integer::heuristics::neighbourhoods::Neighbourhoods;
use crate::engine::integer::meet_in_the_middle::{self, Meeting};
use crate::engine::integer::pseudo_costs::PseudoCosts;
use crate::engine::integer::subproblem::Subproblem;
use crate::engine::integer::symmetry::Symmetry;
use crate::engine::integer::techniques::Technique;
use crate::engine::integer::tree::Tree;
use crate::model::Term;

/// The shortest turn of a searcher with a whole share. Later ones take this part of all the work so far.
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
/// Sums decide a search soon if they do at all.
const SUM_SHARES: (f64, f64) = (0.5, 0.07);
const PUMP_SHARES: (f64, f64) = (1.0, 0.2);
/// Without continuous columns, the searches that need no relaxation do its job.
const PURE_PUMP_SHARES: (f64, f64) = (0.05, 0.02);
/// Meeting in the middle starts afresh each time. So it gets this many times all the work so far, and
/// then waits until that has grown by this factor.
const MEETING_MULTIPLE: u64 = 2;
const MEETING_PAUSE: u64 = 2;
/// The least work for a neighbourhood: for any program, and for each term and variable.
const NEIGHBOURHOOD_WORK: (u64, u64) = (4 * MILLION, 2000);
/// The search does not start again once this share of the tree is closed.
const NEARLY_CLOSED: f64 = 0.4;

/// A tree that has closed less than this share of its gap after this work will not end soon. What a time limit
/// would then leave matters more, so the least shares grow with the work, by up to this factor.
const FAR_FROM_CLOSED: f64 = 0.4;
const FAIR_TRY: u64 = 80 * MILLION;
const FAR_FAVOUR: f64 = 5.0;

/// What the root has only where floats can be used.
pub(super) struct Root {
    /// The formulation without cuts.
    pub(super) floats: FloatProgram,
    pub(super) symmetry: Symmetry,
    pub(super) cut_loop: CutLoop,
}

/// One searcher's stretch of work.
pub(super) struct Turn {
    searcher: Searcher,
    deadline: u64,
    /// The work and the incumbent's improvements when it began.
    work: u64,
    improvements: u64,
}

pub(super) enum Next {
    Turn(Turn),
    End(Ending),
}

pub(super) struct Portfolio {
    subproblem: Subproblem,
    root: Option<Root>,
    scope: Scope,
    /// The work at which the first turn began.
    first_work: u64,
    shares: Shares,
    tree: Tree,
    /// How often the root had changed when a restart was last considered.
    root_changes: Option<usize>,
    local: Option<LocalSearch>,
    clauses: Option<ClauseSearch>,
    neighbourhoods: Neighbourhoods,
    pump: Option<FeasibilityPump>,
    side_trees: Vec<SideTree>,
    /// The rows to meet in the middle of, and the work at which that is next tried.
    knapsacks: Vec<Vec<Term>>,
    next_meeting: u64,
}

impl Portfolio {
    pub(super) fn new(
        mut subproblem: Subproblem,
        root: Option<Root>,
        costs: PseudoCosts,
        scope: Scope,
        context: &mut Context,
    ) -> Result<Self, Limit> {
        let (mut shares, mut clauses, mut side_trees) = (Shares::default(), None, Vec::new());
        shares.add(Searcher::Tree, WHOLE_SHARES);
        if let Some(Root { floats, cut_loop, .. }) = &root {
            if scope.is_complete && context.techniques.allows(Technique::LocalSearch) {
                shares.add(Searcher::LocalSearch, LOCAL_SEARCH_SHARES);
            }
            if scope.is_complete && context.techniques.allows(Technique::FeasibilityPump) {
                let is_pure = subproblem.decisions.len() == floats.costs.len();
                shares.add(Searcher::Pump, if is_pure { PURE_PUMP_SHARES } else { PUMP_SHARES });
            }
            let is_short = has_short_objective(floats);
            if (scope.is_complete || is_short) && context.techniques.allows(Technique::ClauseSearch)
            {
                clauses = ClauseSearch::new(&subproblem, &cut_loop.values);
            }
            if clauses.is_some() {
                shares.add(Searcher::Clauses, if is_short { WHOLE_SHARES } else { CLAUSE_SHARES });
            }
        }
        for technique in SIDE_TREES {
            if scope.is_complete
                && context.techniques.allows(technique)
                && let Some(side_tree) = SideTree::new(technique, &subproblem.formulation, context)?
            {
                let own =
                    if technique == Technique::SumBranching { SUM_SHARES } else { LATTICE_SHARES };
                shares.add(Searcher::SideTree(technique), own);
                side_trees.push(side_tree);
            }
        }
        let is_exact = subproblem.formulation.program.coefficient_tolerance.is_zero();
        let mut knapsacks = Vec::new();
        if scope.is_complete
            && is_exact
            && root.is_some()
            && context.techniques.allows(Technique::MeetInTheMiddle)
        {
            knapsacks = meet_in_the_middle::knapsacks(&subproblem.formulation);
        }
        let tree = Tree::new(&subproblem, costs, usize::MAX, scope.is_complete, context);
        let (local, neighbourhoods) = (None, Neighbourhoods::new());
        Ok(Self {
            first_work: subproblem.work(context),
            subproblem,
            root,
            scope,
            shares,
            tree,
            root_changes: None,
            local,
            clauses,
            neighbourhoods,
            pump: None,
            side_trees,
            knapsacks,
            next_meeting: 0,
        })
    }

    /// Tells the incumbent what the trees have proven, when they are left unfinished.
    pub(super) fn publish_bounds(&self, context: &mut Context) {
        self.tree.publish_bound(context);
        for tree in &self.side_trees {
            tree.publish_bound(context);
        }
    }

    pub(super) fn next(&mut self, context: &mut Context) -> Result<Next, Limit> {
        if context.incumbent.best.is_some() {
            self.shares.remove(Searcher::Pump);
            self.pump = None;
        }
        let (searcher, share) = self.shares.next().ok_or(Limit::SearchSize)?;
        if !self.subproblem.return_to_root(context)
            || self.scope.is_complete && context.incumbent.is_proven()
            || self.meet_if_due(context)?
        {
            return Ok(Next::End(Ending::Finished));
        }
        context.check_gap()?;
        let (work, improvements) = (self.subproblem.work(context), context.incumbent.improvements);
        if work >= self.scope.deadline {
            return Ok(Next::End(Ending::OutOfWork));
        }
        if self.is_restart_due(context) {
            context.techniques.record(Technique::Restarts, true);
            let task = self.task_for(narrowed(&self.subproblem, context), true);
            return Ok(Next::End(Ending::Again(Box::new(task))));
        }
        let shortest =
            if context.techniques.is_eager { SHORTEST_TURN / EAGERNESS } else { SHORTEST_TURN };
        let length = share * shortest.max((work - self.first_work) / TURN_PART) as f64;
        let deadline = self.scope.deadline.min(work + 1 + length as u64);
        Ok(Next::Turn(Turn { searcher, deadline, work, improvements }))
    }

    /// Charges a turn to its searcher, given whether its search finished. Tells whether nothing
    /// better is left.
    pub(super) fn end_turn(
        &mut self,
        turn: Turn,
        ending: Result<bool, Limit>,
        context: &mut Context,
    ) -> Result<bool, Limit> {
        let has_improved = context.incumbent.improvements > turn.improvements;
        match (turn.searcher, ending) {
            // The end of a neighbourhood's search says nothing about the whole.
            (Searcher::Neighbourhood, Ok(was_finished)) => {
                context.techniques.record(Technique::Neighbourhoods, has_improved);
                self.neighbourhoods.note(was_finished, has_improved);
            }
            (Searcher::Neighbourhood, Err(Limit::SearchSize)) | (_, Ok(false)) => {}
            // One tree may still finish without the others.
            (_, Err(Limit::SearchSize)) if self.shares.tree_count() > 1 => {
                self.shares.remove(turn.searcher);
            }
            _ => return ending,
        }
        let is_far = context.work - self.first_work > FAIR_TRY
            && self.tree.gap_closed(context) < FAR_FROM_CLOSED;
        let favour = if is_far {
            FAR_FAVOUR.min((context.work - self.first_work) as f64 / FAIR_TRY as f64)
        } else {
            1.0
        };
        if is_far || self.tree.nodes() > 0 {
            self.admit_neighbourhoods(context);
        }
        let work = self.subproblem.work(context) - turn.work;
        self.shares.charge(turn.searcher, work, has_improved, favour);
        Ok(false)
    }

    /// Takes any turn but a neighbourhood's, and tells whether it has shown that nothing better is left.
    pub(super) fn take_turn(&mut self, turn: &Turn, context: &mut Context) -> Result<bool, Limit> {
        let deadline = turn.deadline;
        match (turn.searcher, &mut self.root) {
            (Searcher::Tree, Some(Root { cut_loop, .. })) if !cut_loop.is_over => {
                cut_loop.advance(&mut self.subproblem, self.tree.costs(), context)?;
            }
            (Searcher::Tree, _) => {
                return self.tree.explore(&mut self.subproblem, deadline, context);
            }
            (Searcher::SideTree(technique), _) => {
                if let Some(tree) =
                    self.side_trees.iter_mut().find(|tree| tree.technique == technique)
                {
                    return tree.explore(&self.subproblem.formulation, deadline, context);
                }
            }
            (Searcher::Pump, Some(Root { cut_loop, .. })) => {
                if let Some(relaxation) = &self.subproblem.relaxation {
                    let new = || FeasibilityPump::new(relaxation, &cut_loop.values);
                    self.pump.get_or_insert_with(new).pump(
                        &mut self.subproblem,
                        deadline,
                        context,
                    )?;
                }
            }
            (Searcher::LocalSearch, Some(Root { floats, cut_loop, .. })) => {
                let new =
                    || LocalSearch::new(&self.subproblem.formulation, floats, &cut_loop.values);
                self.local
                    .get_or_insert_with(new)
                    .walk(deadline.saturating_sub(context.work), context)?;
            }
            (Searcher::Clauses, _) => {
                let target = self.target(context);
                if let Some(clauses) = &mut self.clauses {
                    clauses.search(&mut self.subproblem, target, deadline, context)?;
                }
            }
            (Searcher::LocalSearch | Searcher::Pump | Searcher::Neighbourhood, _) => {}
        }
        Ok(false)
    }

    /// Tells whether meeting in the middle has shown that nothing better is left.
    fn meet_if_due(&mut self, context: &mut Context) -> Result<bool, Limit> {
        if context.work < self.next_meeting {
            return Ok(false);
        }
        let Subproblem { formulation, debug_solutions, .. } = &self.subproblem;
        let allowance = MEETING_MULTIPLE * context.work.max(SHORTEST_TURN);
        for terms in &self.knapsacks {
            let meeting = meet_in_the_middle::search(
                formulation,
                terms,
                allowance,
                debug_solutions,
                context,
            )?;
            if context.techniques.record(Technique::MeetInTheMiddle, meeting == Meeting::Finished) {
                return Ok(true);
            }
        }
        self.next_meeting = MEETING_PAUSE * context.work;
        Ok(false)
    }

    fn admit_neighbourhoods(&mut self, context: &Context) {
        let is_possible = self.root.is_some()
            && self.scope.is_complete
            && context.techniques.allows(Technique::Neighbourhoods);
        if is_possible && !self.shares.has(Searcher::Neighbourhood) {
            self.shares.add(Searcher::Neighbourhood, NEIGHBOURHOOD_SHARES);
        }
    }

    /// What to search in a turn that is a neighbourhood's.
    pub(super) fn neighbourhood(
        &mut self,
        turn: &Turn,
        context: &Context,
    ) -> Option<(Task, Scope)> {
        let Root { floats, cut_loop, .. } =
            self.root.as_ref().filter(|_| turn.searcher == Searcher::Neighbourhood)?;
        let target = self.target(context);
        let formulation =
            self.neighbourhoods.next(&self.subproblem, floats, &cut_loop.values, target.as_deref());
        let least = NEIGHBOURHOOD_WORK.0 + NEIGHBOURHOOD_WORK.1 * size_of(&formulation.program);
        let scope = Scope { is_complete: false, deadline: turn.deadline.max(context.work + least) };
        Some((self.task_for(formulation, false), scope))
    }

    /// The task of searching a part of the formulation, which may have to keep an optimum.
    fn task_for(&self, formulation: Formulation, must_keep_optimum: bool) -> Task {
        let mut task = Task::new(formulation, self.subproblem.root_basis.clone());
        task.costs = self.tree.costs().clone();
        // Cuts that rest on breaking a symmetry may leave only optima that the next reduction drops.
        if let Some(Root { symmetry, cut_loop, .. }) = &self.root
            && (!must_keep_optimum || symmetry.moved_count == 0)
        {
            task.warm_start = cut_loop.warm_start(&self.subproblem);
        }
        task
    }

    fn is_restart_due(&mut self, context: &mut Context) -> bool {
        let Some(Root { floats, symmetry, .. }) = &self.root else { return false };
        let changes = self.subproblem.domain.trail.root_changes;
        // What breaks a symmetry would be lost, and the bounds that it has set hide the symmetry.
        Some(changes) != self.root_changes.replace(changes)
            && 2 * symmetry.moved_count <= self.subproblem.decisions.len()
            && self.tree.closed_share < NEARLY_CLOSED
            && is_worthwhile(&self.subproblem, floats, context)
    }

    /// The incumbent, as the broken symmetry would have it.
    fn target(&self, context: &Context) -> Option<Vec<f64>> {
        let mut target = context.incumbent.target()?;
        self.root.as_ref()?.symmetry.put_in_order(&mut target);
        Some(target)
    }
}
