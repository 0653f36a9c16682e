//! Shrinking an infeasible program to a part from which nothing can be dropped.

use std::cmp::Ordering;

use super::member::{Member, all_members};
use super::rotation;
use crate::certificate::Certificate;
use crate::engine::indicators::find_point;
use crate::engine::{Budget, Limit, Outcome, Solvers, solve_linear};
use crate::model::{Bounds, Column, Program, Term};
use crate::number::{Rational, ScaledVector};
use crate::order::sorted_by_key;

/// Members that contradict each other, each with its weight in Farkas' proof.
pub(super) type Weighted = Vec<(Member, Rational)>;

/// The members' part of a program, without objective, and the original index of each variable in it.
fn restricted(program: &Program, members: &[Member]) -> (Program, Vec<usize>) {
    let (mut part, mut columns, mut rows) = (program.empty_like(), Vec::new(), Vec::new());
    let mut places = vec![None; program.columns.len()];
    let mut place = |part: &mut Program, column: usize| {
        *places[column].get_or_insert_with(|| {
            part.columns.push(Column {
                integer: program.columns[column].integer,
                bounds: Bounds::FREE,
                ..Column::default()
            });
            columns.push(column);
            columns.len() - 1
        })
    };
    for &member in members {
        match member {
            Member::Row(row) => {
                for term in program.row_terms(row) {
                    let column = place(&mut part, term.column);
                    part.terms.push(Term { column, ..term.clone() });
                }
                part.finish_row(program.rows[row].relation, program.rows[row].bounds.clone(), 0);
                rows.push(program.columns.len() + row);
            }
            Member::Bound(column, side) => {
                let place = place(&mut part, column);
                *part.columns[place].bounds.side_mut(side) =
                    program.columns[column].bounds.toward(side).cloned();
            }
            Member::Domain(_) => {}
        }
    }
    columns.append(&mut rows);
    (part, columns)
}

/// What an outcome's proof of infeasibility uses, and whether that is known to be irreducible.
///
/// A proof with one basic variable is a row of the tableau. No other combination of the
/// constraints vanishes on all the variables that it leaves out, so none can do with fewer.
fn support(
    program: &Program,
    outcome: &Outcome,
    member_of: &dyn Fn(usize, Ordering) -> Member,
) -> Option<(Weighted, bool)> {
    let Certificate::Infeasible { multipliers } = &outcome.certificate else { return None };
    let unscaled = ScaledVector { numerators: multipliers.clone(), scale: Rational::ONE };
    let reduced_costs = program.all_reduced_costs(&unscaled, false);
    let (mut weighted, mut basic_count) = (Weighted::new(), 0);
    for (variable, reduced_cost) in reduced_costs.iter().enumerate() {
        if !reduced_cost.is_zero() {
            basic_count += usize::from(outcome.basis.is_basic(variable));
            weighted
                .push((member_of(variable, reduced_cost.sign().reverse()), reduced_cost.clone()));
        }
    }
    let order = sorted_by_key(weighted.len(), &|place| match weighted[place].0 {
        Member::Row(row) => row as u64,
        Member::Bound(column, _) | Member::Domain(column) => 1 << 63 | column as u64,
    });
    let mut sorted = Weighted::new();
    for place in order {
        sorted.push(weighted[place].clone());
    }
    Some((sorted, basic_count == 1))
}

/// A conflict of a relaxation whose bounds do not cross, from its proof of infeasibility, and
/// whether it is irreducible. It is unless the budget runs out.
pub(super) fn of_relaxation(
    program: &Program,
    outcome: &Outcome,
    budget: &mut Budget,
) -> (Weighted, bool) {
    let member = |variable: usize, side: Ordering| {
        variable
            .checked_sub(program.columns.len())
            .map_or(Member::Bound(variable, side), Member::Row)
    };
    let (mut weighted, mut is_irreducible) = support(program, outcome, &member).unwrap_or_default();
    // The first `needed` members are in every conflict among the rest, so they keep their places.
    let mut needed = 0;
    while !is_irreducible && needed < weighted.len() {
        let mut others: Vec<Member> = weighted.iter().map(|(member, _)| *member).collect();
        others.remove(needed);
        let (part, originals) = restricted(program, &others);
        let Ok(outcome) = solve_linear(&part, None, budget) else { return (weighted, false) };
        match support(&part, &outcome, &|variable, side| member(originals[variable], side)) {
            Some(smaller) => (weighted, is_irreducible) = smaller,
            None => needed += 1,
        }
    }
    (weighted, true)
}

/// A conflict of an integer program whose relaxation is feasible, and whether it is irreducible.
pub(super) fn of_integer_program(
    program: &Program,
    solvers: Solvers,
    budget: &mut Budget,
) -> (Vec<Member>, bool) {
    drop_needless(program, all_members(program), budget, &|kept, members, budget| {
        let (part, originals) = restricted(program, kept);
        let Some(values) = find_point(&part, solvers, budget)? else {
            return Ok(Finding::Conflicts);
        };
        let mut point = vec![Rational::ZERO; program.columns.len()];
        for (column, value) in originals.into_iter().zip(values) {
            point[column] = value;
        }
        Ok(Finding::Holds { needed: rotation::needed(program, members, point) })
    })
}

/// What became of the members that a trial kept.
pub(super) enum Finding {
    Conflicts,
    /// With any members, kept or not, that this has shown to be needed.
    Holds {
        needed: Vec<Member>,
    },
}

/// Is given the members to keep, and all that are left.
type Trial<'a> = dyn Fn(&[Member], &[Member], &mut Budget) -> Result<Finding, Limit> + 'a;

/// Drops from conflicting members all that the conflict does not need, several at a time while
/// that goes well. Also says whether the rest are proven to be needed.
///
/// Each trial may be an integer search of its own, so their work is limited.
pub(super) fn drop_needless(
    program: &Program,
    mut members: Vec<Member>,
    budget: &mut Budget,
    try_with: &Trial,
) -> (Vec<Member>, bool) {
    const NODES_PER_TRIAL: u64 = 5_000;
    const TOTAL_WORK: u64 = 2_000_000;
    let mut stays = vec![false; members.last().map_or(0, |last| last.number(program) + 1)];
    let (mut batch, mut work, mut is_irreducible) = (1, 0, true);
    loop {
        let (mut kept, mut dropped) = (Vec::with_capacity(members.len()), Vec::new());
        for &member in &members {
            let is_dropped = dropped.len() < batch && !stays[member.number(program)];
            if is_dropped { &mut dropped } else { &mut kept }.push(member);
        }
        if dropped.is_empty() {
            return (members, is_irreducible);
        }
        if work >= TOTAL_WORK || budget.spend_pivot().is_err() {
            return (members, false);
        }
        let mut trial = budget.aside(NODES_PER_TRIAL.min(budget.nodes_left()), TOTAL_WORK - work);
        let finding = try_with(&kept, &members, &mut trial);
        work += trial.progress.pivots + trial.progress.nodes;
        budget.progress.pivots += trial.progress.pivots;
        budget.progress.nodes += trial.progress.nodes;
        match &finding {
            Ok(Finding::Conflicts) => {
                (members, batch) = (kept, 2 * dropped.len());
                continue;
            }
            Ok(Finding::Holds { needed }) => {
                for member in needed {
                    stays[member.number(program)] = true;
                }
            }
            Err(_) => {}
        }
        if let [member] = dropped[..] {
            is_irreducible &= finding.is_ok();
            stays[member.number(program)] = true;
        }
        batch = dropped.len().div_ceil(2);
    }
}
