//! Implied integers: continuous columns that move in steps at some optimum, and with them the objective.
//!
//! Hold the integers at their values in an optimum. What is left is a linear program, and each of its
//! optima is one of the whole. Two cases tell where such an optimum can be found.
//!
//! - A column `x` whose rows hold no other continuous one can move its cheaper way until a row
//!   `a x + Σ c z` meets its side `b`. Then `x = b / a - Σ (c / a) z`, which for whole `z` lies in
//!   steps of `gcd(c / a)` from `b / a`. One progression takes in those of all its rows. If its own
//!   bound can stop it first, that has to lie on the progression too.
//! - Where the matrix of a block of continuous columns is totally unimodular, every basis has a whole
//!   inverse. So at a vertex each value is a whole combination of sides, bounds and integer terms,
//!   and thus a multiple of any step that divides them all. Network matrices and their transposes
//!   are such, which is what `steps_in_networks` looks for.
//!
//! Either keeps some optimum, and not every solution.

use std::cmp::Ordering;

use super::postsolve::Definition;
use super::working::{Halt, WorkingProgram, in_units};
use crate::certificate::Certificate;
use crate::engine::integer::step::Progression;
use crate::engine::integer::techniques::{Technique, Techniques};
use crate::engine::union_find::UnionFind;
use crate::engine::{Budget, LinearSolver};
use crate::model::{Bounds, Column, Program, Term};
use crate::number::Rational;

/// A column with a finer step stays continuous: rounding to it would gain nothing and scale badly.
const FINEST_STEP: f64 = 1e-3;
/// A step that has become this small is given up, before its digits grow without end.
const VANISHING_STEP: f64 = 1e-20;
/// Linear programs to solve, to show that a bound is never reached.
const MOST_SOLVES: usize = 4;

type Places = [(usize, usize)];

/// Tells whether a column was made an integer. `source` is the program that the draft began as.
pub(super) fn infer(
    working: &mut WorkingProgram,
    source: &Program,
    solver: LinearSolver,
    techniques: &mut Techniques,
    budget: &mut Budget,
) -> Result<bool, Halt> {
    let (places, mut has_changed) = (working.places(), false);
    let mut continuous = Vec::with_capacity(working.rows.len());
    for row in &working.rows {
        let mut in_row = Vec::new();
        for (place, term) in row.terms.iter().enumerate() {
            if !row.is_dropped() && !working.columns[term.column].integer {
                in_row.push(place);
            }
        }
        continuous.push(in_row);
    }
    let (may_round, mut solves_left) = (techniques.allows(Technique::ImpliedIntegers), MOST_SOLVES);
    for (column, places) in places.iter().enumerate() {
        budget.poll()?;
        if !may_round
            || working.columns[column].integer
            || working.is_fixed[column]
            || places.iter().any(|&(row, _)| continuous[row].len() > 1)
        {
            continue;
        }
        let Some((grid, side)) = grid_of_lone_column(working, column, places) else { continue };
        if let Some(bound) = working.columns[column].bounds.toward(side)
            && grid.at_or_above(bound) != *bound
        {
            if solves_left == 0 {
                continue;
            }
            solves_left -= 1;
            if !stays_clear_of(bound, side, column, source, solver, budget)? {
                continue;
            }
        }
        make_whole(working, column, places, &grid)?;
        // One that the objective depends on is as good to branch on as any integer, unless its
        // range has no end: a search may give up on such a decision.
        let Column { cost, bounds, .. } = &working.columns[column];
        working.is_implied[column] =
            cost.is_zero() || bounds.lower.is_none() || bounds.upper.is_none();
        for &(row, _) in places {
            continuous[row].clear();
        }
        has_changed = true;
    }

    let steps = steps_in_networks(working, &places, &continuous, budget)?;
    if techniques.allows(Technique::ObjectiveGrid) {
        working.postsolve.grid = working.objective_grid(&|column| steps[column].clone());
        let is_new = working.objective_grid(&|_| Rational::ZERO).is_none();
        techniques.record(Technique::ObjectiveGrid, is_new && working.postsolve.grid.is_some());
    }
    for (column, step) in steps.into_iter().enumerate() {
        if may_round && step.to_f64() >= FINEST_STEP {
            make_whole(
                working,
                column,
                &places[column],
                &Progression { origin: Rational::ZERO, step },
            )?;
            (working.is_implied[column], has_changed) = (true, true);
        }
    }
    Ok(techniques.record(Technique::ImpliedIntegers, has_changed))
}

/// For a column that shares its rows with integers only: the values at which a row can stop it when
/// it moves the way that costs nothing, and that way. At some optimum a row or its bound has.
fn grid_of_lone_column(
    working: &WorkingProgram,
    column: usize,
    places: &Places,
) -> Option<(Progression, Ordering)> {
    let is_gainful = working.columns[column].cost.is_negative();
    let direction = if is_gainful { Ordering::Greater } else { Ordering::Less };
    let (mut origin, mut step) = (None, Rational::ZERO);
    for &(row, place) in places {
        let row = &working.rows[row];
        let own = &row.terms[place].coefficient;
        let side = if own.is_positive() { direction } else { direction.reverse() };
        let Some(limit) = row.bounds.toward(side) else { continue };
        let mut row_step = Rational::ZERO;
        for term in &row.terms {
            if term.column != column {
                row_step = row_step.joint_step(&term.coefficient);
            }
        }
        // The step divides this row's own, and the distance between its stop and the first row's.
        let stop = limit / own;
        step = step.joint_step(&(row_step / own));
        step = step.joint_step(&(&stop - &*origin.get_or_insert_with(|| stop.clone())));
        if !step.is_zero() && step.to_f64() < FINEST_STEP {
            return None;
        }
    }
    if step.is_zero() {
        return None;
    }
    let origin = Progression { origin: origin?, step: step.clone() }.at_or_above(&Rational::ZERO);
    Some((Progression { origin, step }, direction))
}

/// Whether even the relaxation keeps a column strictly within a bound.
fn stays_clear_of(
    bound: &Rational,
    side: Ordering,
    column: usize,
    source: &Program,
    solver: LinearSolver,
    budget: &mut Budget,
) -> Result<bool, Halt> {
    let mut program = source.without_objective();
    program.columns[column].cost = (side.reverse() as i8).into();
    Ok(match solver(&program, None, budget)?.certificate {
        Certificate::Optimal { values, .. } => bound.cmp(&values[column]) == side,
        _ => false,
    })
}

/// The step of each continuous column in a totally unimodular block, and zero for all other columns.
///
/// `continuous` has the places of each row's continuous terms. Up to the scale of each row, a block
/// qualifies if its entries are ±1, and either each row or each column has at most two, which some
/// choice of signs makes opposite. A row with one entry counts as a bound.
fn steps_in_networks(
    working: &WorkingProgram,
    places: &[Vec<(usize, usize)>],
    continuous: &[Vec<usize>],
    budget: &Budget,
) -> Result<Vec<Rational>, Halt> {
    let count = working.columns.len();
    let mut blocks = UnionFind::new(count);
    for (row, in_row) in working.rows.iter().zip(continuous) {
        for &place in in_row {
            blocks.join(row.terms[in_row[0]].column, row.terms[place].column);
        }
    }
    let mut steps = vec![Rational::ZERO; count];
    let (mut has_differences, mut has_flows) = (vec![true; count], vec![true; count]);
    let mut column_signs = UnionFind::new(count);
    for (row, in_row) in working.rows.iter().zip(continuous) {
        budget.poll()?;
        let Some(&first) = in_row.first() else { continue };
        let first = &row.terms[first];
        let (block, scale) = (blocks.first(first.column), first.coefficient.abs());
        if in_row.iter().any(|&place| row.terms[place].coefficient.abs() != scale) {
            (has_differences[block], has_flows[block]) = (false, false);
        }
        if let [_, second, rest @ ..] = &in_row[..] {
            let second = &row.terms[*second];
            // Each row of two is to read `x - y` once some columns are negated.
            let are_alike = first.coefficient == second.coefficient;
            has_differences[block] &=
                rest.is_empty() && column_signs.relate(first.column, second.column, are_alike);
        }
        if has_differences[block] || has_flows[block] {
            let mut step = with_bounds(&steps[block] * &scale, &row.bounds);
            for term in &row.terms {
                if working.columns[term.column].integer {
                    step = step.joint_step(&term.coefficient);
                }
            }
            steps[block] = step / scale;
            if !steps[block].is_zero() && steps[block].to_f64() < VANISHING_STEP {
                (has_differences[block], has_flows[block]) = (false, false);
            }
        }
    }
    let mut row_signs = UnionFind::new(working.rows.len());
    let is_open = |column: usize| !working.columns[column].integer && !working.is_fixed[column];
    for (column, places) in places.iter().enumerate() {
        let block = blocks.first(column);
        if working.columns[column].integer || !has_differences[block] && !has_flows[block] {
            continue;
        }
        steps[block] = with_bounds(steps[block].clone(), &working.columns[column].bounds);
        let mut ends = Vec::new();
        for &(row, place) in places {
            if continuous[row].len() > 1 {
                ends.push((row, working.rows[row].terms[place].coefficient.sign()));
            }
        }
        // Each column is to leave one row and enter another once some rows are negated.
        if let [one, other, rest @ ..] = &ends[..] {
            has_flows[block] &=
                rest.is_empty() && row_signs.relate(one.0, other.0, one.1 == other.1);
        }
    }
    // A block's first column holds its step, and so is overwritten last.
    for column in (0..count).rev() {
        let block = blocks.first(column);
        let qualifies = is_open(column) && (has_differences[block] || has_flows[block]);
        steps[column] = if qualifies { steps[block].clone() } else { Rational::ZERO };
    }
    Ok(steps)
}

fn with_bounds(mut step: Rational, bounds: &Bounds) -> Rational {
    for bound in [&bounds.lower, &bounds.upper].into_iter().flatten() {
        step = step.joint_step(bound);
    }
    step
}

/// Replaces a column by an integer that counts the steps of a grid.
fn make_whole(
    working: &mut WorkingProgram,
    index: usize,
    places: &Places,
    grid: &Progression,
) -> Result<(), Halt> {
    for &(row, place) in places {
        let row = &mut working.rows[row];
        row.move_to_sides(&(&row.terms[place].coefficient * &grid.origin));
        row.terms[place].coefficient *= &grid.step;
    }
    let column = &mut working.columns[index];
    working.constant += &column.cost * &grid.origin;
    column.cost *= &grid.step;
    column.bounds = in_units(&column.bounds, &grid.origin, &grid.step);
    column.integer = true;
    let terms = vec![Term { column: index, coefficient: grid.step.clone() }];
    working.postsolve.definitions.push(Definition {
        column: index,
        offset: grid.origin.clone(),
        terms,
    });
    working.note_new_bounds(index)
}
