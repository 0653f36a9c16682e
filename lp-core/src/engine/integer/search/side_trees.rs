//! Further trees, on the same program with a column for each of some sums to branch on first.

use crate::engine::Limit;
use crate::engine::integer::context::Context;
use crate::engine::integer::float_program::FloatProgram;
use crate::engine::integer::formulation::{Formulation, size_of};
use crate::engine::integer::lattice::{self, WholeSum};
use crate::engine::integer::pseudo_costs::PseudoCosts;
use crate::engine::integer::subproblem::{EXACT_WORK, Subproblem};
use crate::engine::integer::techniques::Technique;
use crate::engine::integer::tree::Tree;
use crate::engine::integer::{basis_reduction, sum_branching};

/// The techniques that give sums.
pub(super) const SIDE_TREES: [Technique; 3] =
    [Technique::Lattice, Technique::BasisReduction, Technique::SumBranching];

pub(super) struct SideTree {
    pub(super) technique: Technique,
    sums: Vec<WholeSum>,
    /// From its first turn on.
    search: Option<(Subproblem, Tree)>,
}

impl SideTree {
    /// `None` if the technique finds no sums.
    pub(super) fn new(
        technique: Technique,
        formulation: &Formulation,
        context: &mut Context,
    ) -> Result<Option<Self>, Limit> {
        let sums = match technique {
            Technique::Lattice if has_few_wide(formulation) => {
                lattice::coordinates(&formulation.without_implied())
            }
            Technique::BasisReduction if context.settings.may_guess => {
                let (sums, work) = basis_reduction::coordinates(formulation, context.budget)?;
                context.spend(work);
                sums
            }
            Technique::SumBranching if context.settings.may_guess => {
                sum_branching::sums(formulation)
            }
            _ => Vec::new(),
        };
        Ok((!sums.is_empty()).then_some(Self { technique, sums, search: None }))
    }

    /// Searches until the context's work reaches `deadline`, and tells whether nothing better is left.
    pub(super) fn explore(
        &mut self,
        formulation: &Formulation,
        deadline: u64,
        context: &mut Context,
    ) -> Result<bool, Limit> {
        context.techniques.record(self.technique, true);
        let (extended, tree) = match &mut self.search {
            Some(search) => search,
            absent => absent.insert(plant(formulation, &self.sums, context)?),
        };
        let ending = tree.explore(extended, deadline, context);
        extended.work(context);
        ending
    }

    pub(super) fn publish_bound(&self, context: &mut Context) {
        if let Some((_, tree)) = &self.search {
            tree.publish_bound(context);
        }
    }
}

fn has_few_wide(formulation: &Formulation) -> bool {
    let is_wide = |column: &&usize| lattice::is_wide(&formulation.program.columns[**column]);
    lattice::WIDE_COLUMNS.contains(&formulation.decisions().iter().filter(is_wide).count())
}

fn plant(
    formulation: &Formulation,
    sums: &[WholeSum],
    context: &mut Context,
) -> Result<(Subproblem, Tree), Limit> {
    let program = lattice::with_columns_for(&formulation.without_implied(), sums);
    let basis = (context.settings.solver)(&program, None, context.budget)?.basis;
    context.spend(EXACT_WORK * size_of(&program));
    let floats = if context.settings.may_guess { FloatProgram::new(&program) } else { None };
    let count = program.columns.len();
    let formulation = Formulation { program, is_implied: vec![false; count] };
    let mut extended = Subproblem::new(formulation, floats.as_ref(), basis, true);
    extended.relax(floats, context)?;
    let tree = Tree::new(&extended, PseudoCosts::new(count), count - sums.len(), true, context);
    Ok((extended, tree))
}
