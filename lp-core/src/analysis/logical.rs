//! Conflicts of models with functions or logic, in terms of the user's own constraints.
//!
//! A big M rests on constraints that its row does not show, so a conflict among lowered rows may
//! be none among their owners. Each trial therefore lowers only the members that it keeps.

use std::cmp::Ordering;

use super::irreducible::{self, Finding, drop_needless};
use super::member::{Member, all_members};
use crate::certificate::Certificate;
use crate::engine::{Budget, Limit, Solvers, indicators, solve_linear};
use crate::lower::{Confinement, LowerError, Owner, Relaxed, lower_relaxed};
use crate::model::{
    Bounds, Call, Claim, Column, Connective, Content, FunctionKind, Program, Term, Variable,
    innermost_first,
};
use crate::number::Rational;

/// The nodes that a question on the side may take.
const NODES_TO_CONFIRM: u64 = 1_000;

/// The calls outside the constraints that hold a `piecewise`, which confines its argument.
pub(super) fn confining_calls(content: &Content) -> Vec<Call> {
    let logic = content.logic();
    let mut lists = vec![&logic.objective_calls, &logic.let_calls];
    lists.extend(logic.later_objectives.iter().map(|objective| &objective.sum.calls));
    let mut confining = Vec::new();
    for call in lists.into_iter().flatten() {
        let functions = innermost_first(vec![&call.0], &|_| false);
        if functions.iter().any(|function| matches!(function.kind, FunctionKind::Piecewise(_))) {
            confining.push(call.clone());
        }
    }
    confining
}

struct Trials<'a> {
    content: &'a Content,
    confining: Vec<Call>,
    /// The variables that serve as conditions. Their bounds are part of being binary.
    is_condition: Vec<bool>,
}

impl<'a> Trials<'a> {
    fn new(content: &'a Content) -> Self {
        let mut is_condition = vec![false; content.program.columns.len()];
        for literal in conditions(content) {
            is_condition[literal.index] = true;
        }
        Self { content, confining: confining_calls(content), is_condition }
    }

    fn members(&self) -> Vec<Member> {
        let mut members = all_members(&self.content.program);
        members.retain(|member| match *member {
            Member::Bound(column, side) if self.is_condition[column] => {
                self.content.program.columns[column].bounds.toward(side)
                    != Bounds::BINARY.toward(side)
            }
            Member::Row(row) => self.content.weight(row).is_none(),
            _ => true,
        });
        members.extend((0..self.confining.len()).map(Member::Domain));
        members
    }

    /// The model with only these members. Its rows are theirs, in their order.
    fn part(&self, members: &[Member]) -> Content {
        let (whole, mut part) = (&self.content.program, Content::default());
        part.tolerance = self.content.tolerance.clone();
        for (column, is_condition) in whole.columns.iter().zip(&self.is_condition) {
            let bounds = if *is_condition { Bounds::BINARY } else { Bounds::FREE };
            part.program.columns.push(Column { bounds, cost: Rational::ZERO, ..column.clone() });
        }
        for &member in members {
            match member {
                Member::Row(row) => {
                    if let Some(claim) = self.content.rule(row) {
                        let rule = (part.program.rows.len(), claim.clone());
                        part.logic_mut().rules.push(rule);
                    }
                    part.program.push_row(whole.row_terms(row), whole.rows[row].bounds.clone());
                }
                Member::Bound(column, side) => {
                    let bound = whole.columns[column].bounds.toward(side).cloned();
                    *part.program.columns[column].bounds.side_mut(side) = bound;
                }
                Member::Domain(number) => {
                    part.logic_mut().let_calls.push(self.confining[number].clone())
                }
            }
        }
        part
    }

    fn can_hold(
        &self,
        members: &[Member],
        confinement: Confinement,
        solvers: Solvers,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let Relaxed { program, left_out, .. } =
            lower_relaxed(&self.part(members), true, confinement, budget).map_err(as_limit)?;
        indicators::is_feasible(&program, &left_out, solvers, budget)
    }

    /// The members behind a conflict of the rows that always hold, if those have one.
    fn narrowed_by_farkas(&self, members: &[Member], budget: &mut Budget) -> Option<Vec<Member>> {
        let Relaxed { program, sources, .. } =
            lower_relaxed(&self.part(members), false, Confinement::AsWritten, budget).ok()?;
        let outcome = solve_linear(&program, None, budget).ok()?;
        let Certificate::Infeasible { .. } = outcome.certificate else { return None };
        if program.crossed_bounds().is_some() {
            return None;
        }
        let mut is_row_used = vec![false; members.len()];
        let mut is_column_used = vec![false; program.columns.len()];
        for (member, _) in irreducible::of_relaxation(&program, &outcome, budget).0 {
            match member {
                Member::Row(row) => {
                    if let Owner::Row(owner) = sources[row].owner {
                        is_row_used[owner] = true;
                    }
                }
                Member::Bound(column, _) => is_column_used[column] = true,
                Member::Domain(_) => {}
            }
        }
        // The rows come first among the members, so a row's place there is its row in the part.
        let mut used = Vec::new();
        for (place, &member) in members.iter().enumerate() {
            match member {
                Member::Row(_) if !is_row_used[place] => {}
                Member::Bound(column, _) if !is_column_used[column] => {}
                _ => used.push(member),
            }
        }
        Some(used)
    }
}

/// A part of a valid model is valid, so only a limit can stop its lowering.
fn as_limit(cause: LowerError) -> Limit {
    match cause {
        LowerError::Stopped(limit) => limit,
        LowerError::Invalid(_) => Limit::SearchSize,
    }
}

/// A conflict, and whether it is irreducible.
pub(super) fn conflict(
    content: &Content,
    solvers: Solvers,
    budget: &mut Budget,
) -> (Vec<Member>, bool) {
    let trials = Trials::new(content);
    let mut members = trials.members();
    if let Some(fewer) = trials.narrowed_by_farkas(&members, budget)
        && trials.can_hold(
            &fewer,
            Confinement::AsWritten,
            solvers,
            &mut budget.aside(NODES_TO_CONFIRM, u64::MAX),
        ) == Ok(false)
    {
        members = fewer;
    }
    drop_needless(&content.program, members, budget, &|kept, _, budget| {
        let can_hold = trials.can_hold(kept, Confinement::AsWritten, solvers, budget)?;
        Ok(if can_hold { Finding::Holds { needed: Vec::new() } } else { Finding::Conflicts })
    })
}

/// Whether the members of a conflict could hold if no `piecewise` confined its argument.
pub(super) fn rests_on_confinement(
    content: &Content,
    members: &[Member],
    solvers: Solvers,
    budget: &Budget,
) -> bool {
    let trials = Trials::new(content);
    trials
        .part(members)
        .functions()
        .iter()
        .any(|function| matches!(function.kind, FunctionKind::Piecewise(_)))
        && trials.can_hold(
            members,
            Confinement::Lifted,
            solvers,
            &mut budget.aside(NODES_TO_CONFIRM, u64::MAX),
        ) == Ok(true)
}

/// A constraint of a conflict with the least amount by which its sides must move, if the conflict
/// holds for fractions too, and has only convex functions and no logic.
pub(super) fn shortfall(
    content: &Content,
    members: &[Member],
    budget: &mut Budget,
) -> Option<(Member, Rational)> {
    let mut part = Trials::new(content).part(members);
    part.tolerance = Rational::ZERO;
    let Relaxed { mut program, sources, .. } =
        lower_relaxed(&part, false, Confinement::AsWritten, budget).ok()?;
    let last = part.program.rows.len().checked_sub(1)?;
    if program.columns[part.program.columns.len()..].iter().any(|helper| helper.integer)
        || !conditions(&part).is_empty()
        || part.logic().rules.iter().any(|(_, claim)| has_logic(claim))
    {
        return None;
    }
    // Unlike an elastic program's, this one column moves both sides, and every row that states them.
    let give = program.columns.len();
    let mut elastic =
        Program { columns: std::mem::take(&mut program.columns), ..Program::default() };
    elastic.columns.push(Column {
        bounds: Bounds::NON_NEGATIVE,
        cost: Rational::ONE,
        ..Column::default()
    });
    for (index, (row, source)) in program.rows.iter().zip(sources).enumerate() {
        if source.owner != Owner::Row(last) || source.comparison.is_none() {
            elastic.push_row(program.row_terms(index), row.bounds.clone());
            continue;
        }
        for (side, sign) in [(Ordering::Less, 1), (Ordering::Greater, -1)] {
            let mut bounds = Bounds::FREE;
            *bounds.side_mut(side) = row.bounds.toward(side).cloned();
            elastic.terms.push(Term { column: give, coefficient: sign.into() });
            elastic.push_row(program.row_terms(index), bounds);
        }
    }
    match solve_linear(&elastic, None, budget).ok()?.certificate {
        Certificate::Optimal { values, .. } if !values[give].is_zero() => {
            Some((members[last], values[give].clone()))
        }
        _ => None,
    }
}

/// The variables that have to be binary.
fn conditions(content: &Content) -> Vec<Variable> {
    let mut list = Vec::new();
    for (_, claim) in &content.logic().rules {
        claim.list_conditions(&mut list);
    }
    for function in content.functions() {
        match &function.kind {
            FunctionKind::Truth(comparison) => comparison.claim.list_conditions(&mut list),
            FunctionKind::Product => list.push(function.arguments[0].terms[0].0),
            _ => {}
        }
    }
    list
}

fn has_logic(claim: &Claim) -> bool {
    !claim
        .parts_first()
        .iter()
        .all(|part| matches!(part, Claim::Compare(_) | Claim::Joined(Connective::All, _)))
}
