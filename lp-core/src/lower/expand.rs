//! From a model's rules and objectives to an [`Expansion`].

use std::mem::take;

use super::checked::{CheckedClaim, CheckedSum};
use super::claims::Statement;
use super::error::LowerError;
use super::expander::Expander;
use super::expansion::{Affine, Expansion, PendingRow, Stage};
use super::functions::{Confinement, Functions, Misestimate};
use super::product::idle_when_off;
use super::programs::Widening;
use super::provenance::{Owner, Source};
use crate::engine::{Budget, Limit};
use crate::model::{Bounds, Content, Expression, InvalidModel, Sense};
use crate::number::Rational;

/// The expansion serves any tolerance up to the one given.
pub(super) fn expand(
    content: &Content,
    tolerance: &Rational,
    confinement: Confinement,
    budget: &Budget,
) -> Result<Expansion, LowerError> {
    let logic = content.logic();
    let (mut functions, mut rules) = (Functions::new(content, confinement), Vec::new());
    for (row, claim) in &logic.rules {
        let checked = functions.claim(claim, Owner::Row(*row), budget)?;
        functions.forbid_in_claim(&checked, false, Owner::Row(*row));
        rules.push(checked);
    }
    let objectives = checked_objectives(content, &mut functions, budget)?;
    functions.enter(&logic.let_calls, Owner::Let, budget)?;
    functions.pass_inwards();

    let mut expander = Expander::new(content, &functions.nodes);
    expander.idle_when_off = idle_when_off(content, &functions.nodes, &rules, &objectives);
    for node in &functions.nodes {
        budget.poll()?;
        let value =
            node.needs_helper().then(|| expander.define(node, !tolerance.is_zero(), budget));
        expander.values.push(value.transpose()?);
    }
    let definitions = take(&mut expander.pending_rows);
    expander.set_objectives(&objectives);

    let (mut total_miss, mut further, mut rules) = (Affine::default(), Vec::new(), rules.iter());
    for row in 0..content.program.rows.len() {
        budget.poll()?;
        match (content.rule(row).and_then(|_| rules.next()), content.weight(row)) {
            (Some(claim), _) => expander.add_rule(row, claim, &mut further, budget)?,
            (None, Some(weight)) => {
                expander.add_soft_row(row, weight, &mut total_miss, &mut further)
            }
            (None, None) => expander.copy_row(row),
        }
    }
    expander.place(further, budget)?;
    expander.place(definitions, budget)?;
    if !expander.distinct.is_empty() {
        let widened =
            Widening::new(&expander.expansion, tolerance).of_program(&expander.expansion.program);
        expander.enforce_distinct(&widened, budget)?;
        let encodings = take(&mut expander.pending_rows);
        expander.place(encodings, budget)?;
    }
    if content.has_soft() {
        expander.expansion.rank_first(Stage::new(Sense::Minimize, total_miss));
    }
    Ok(expander.expansion)
}

/// The functions of the first objective, and the whole of each later one.
fn checked_objectives(
    content: &Content,
    functions: &mut Functions,
    budget: &Budget,
) -> Result<Vec<(Sense, CheckedSum)>, LowerError> {
    let logic = content.logic();
    if !logic.later_objectives.is_empty() && !content.is_optimizing() {
        return Err(InvalidModel::new(
            "an objective is ranked with `then`, but no `minimize` or `maximize` comes before it",
        )
        .into());
    }
    let first = Expression { calls: logic.objective_calls.clone(), ..Expression::default() };
    let mut checked =
        vec![(content.program.sense, functions.form(&first, Owner::Objective, budget)?)];
    for later in &logic.later_objectives {
        checked.push((later.sense, functions.form(&later.sum, Owner::Objective, budget)?));
    }
    for (sense, form) in &checked {
        let error = if *sense == Sense::Minimize { Misestimate::Under } else { Misestimate::Over };
        functions.forbid(form, error, Owner::Objective);
    }
    Ok(checked)
}

impl Expander<'_> {
    fn place(&mut self, rows: Vec<PendingRow>, budget: &Budget) -> Result<(), Limit> {
        for pending in rows {
            budget.poll()?;
            self.expansion.add_row(pending);
        }
        Ok(())
    }

    /// The first comparison takes the constraint's own row, so that its dual is found there.
    fn add_rule(
        &mut self,
        row: usize,
        claim: &CheckedClaim,
        further: &mut Vec<PendingRow>,
        budget: &Budget,
    ) -> Result<(), LowerError> {
        let owner = Owner::Row(row);
        self.enforce(claim, (claim.whole, Vec::new()), Statement { owner, is_rule: true }, budget)?;
        if self.pending_rows.is_empty() {
            self.require(Affine::default(), &Bounds::FREE, &[], Source::exact(owner));
        }
        let own = self
            .pending_rows
            .iter()
            .position(|pending| pending.source.comparison.is_some())
            .unwrap_or(0);
        self.expansion.add_row(self.pending_rows.remove(own));
        further.append(&mut self.pending_rows);
        Ok(())
    }

    fn set_objectives(&mut self, objectives: &[(Sense, CheckedSum)]) {
        for term in self.affine(&objectives[0].1).terms {
            self.expansion.program.columns[term.column].cost += term.coefficient;
        }
        self.expansion.program.sense = self.content.program.sense;
        self.expansion.program.constant = self.content.program.constant.clone();
        self.expansion.stages.push(Stage::of(&self.expansion.program));
        for (number, (sense, form)) in objectives[1..].iter().enumerate() {
            let allowance =
                self.content.logic().allowances.get(number).cloned().unwrap_or_default();
            self.expansion.stages.push(Stage {
                sense: *sense,
                objective: self.affine(form).merged(),
                allowance,
            });
        }
    }

    fn copy_row(&mut self, row: usize) {
        let (written, program) = (&self.content.program, &mut self.expansion.program);
        program.terms.extend_from_slice(written.row_terms(row));
        program.finish_row(written.rows[row].relation, written.rows[row].bounds.clone(), 0);
        self.expansion.sources.push(Source::of_row(row));
    }

    /// Gives each side of a row a helper for its miss, which joins `total_miss`.
    fn add_soft_row(
        &mut self,
        row: usize,
        weight: &Rational,
        total_miss: &mut Affine,
        further: &mut Vec<PendingRow>,
    ) {
        let written = &self.content.program;
        let (mut sides, source) = (written.rows[row].bounds.clone(), Source::of_row(row));
        let mut add_miss = || {
            let miss = self.expansion.add_column(Bounds::NON_NEGATIVE);
            total_miss.add_term(miss, weight.clone());
            miss
        };
        let below = sides.lower.is_some().then(&mut add_miss);
        // Crossed sides are both missed, and the larger miss counts. So they share one, in two rows.
        let above = if sides.is_empty() { below } else { sides.upper.is_some().then(add_miss) };
        let mut sum = Affine { terms: written.row_terms(row).to_vec(), constant: Rational::ZERO };
        if let Some(miss) = above {
            if sides.is_empty() {
                let (mut lessened, upper_side) =
                    (sum.clone(), Bounds { lower: None, upper: sides.upper.take() });
                lessened.add_term(miss, -Rational::ONE);
                further.push(PendingRow::new(lessened, &upper_side, &[], source));
            } else {
                sum.add_term(miss, -Rational::ONE);
            }
        }
        if let Some(miss) = below {
            sum.add_term(miss, Rational::ONE);
        }
        self.expansion.add_row(PendingRow::new(sum, &sides, &[], source));
    }
}
