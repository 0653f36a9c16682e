//! The best solutions of a small program, by implicit enumeration, for audits to check against.
//!
//! It shares nothing with the search: it splits at a fractional column, solves each case exactly,
//! and passes over a case only if that is infeasible or worse than all the solutions kept.

use std::cmp::Ordering;

use super::formulation::size_of;
use super::techniques::Technique;
use crate::certificate::Certificate;
use crate::engine::{Budget, solve_linear};
use crate::model::Program;
use crate::number::Rational;

/// A larger program, or one with more cases, goes without an audit.
const MOST_SIZE: u64 = 1500;
const MOST_CASES: usize = 1500;
/// The runners-up catch an unsound step that happens to spare the optimum.
const KEPT: usize = 6;

/// A solution, with its objective to minimise.
pub(super) type Enumerated = (Rational, Vec<Rational>);

/// The best first. `None` if the program is too large or its relaxation is unbounded.
pub(super) fn best_solutions(program: &Program) -> Option<Vec<Enumerated>> {
    // Rounded coefficients leave open which of two nearly equal solutions is the better.
    if size_of(program) > MOST_SIZE || !program.coefficient_tolerance.is_zero() {
        return None;
    }
    let (mut open, mut best) = (vec![(program.clone(), None)], Vec::<Enumerated>::new());
    for _ in 0..MOST_CASES {
        let Some((case, start)) = open.pop() else { return Some(best) };
        let outcome = Budget::without_limits(|budget| solve_linear(&case, start, budget));
        let values = match outcome.certificate {
            Certificate::Optimal { values, .. } => values,
            Certificate::Unbounded { .. } => return None,
            _ => continue,
        };
        let objective = objective_at(program, &values);
        let place = best.partition_point(|(other, _)| *other <= objective);
        if place == KEPT {
            continue;
        }
        let is_fractional =
            |&column: &usize| program.columns[column].integer && !values[column].is_integer();
        let Some(column) = (0..values.len()).find(is_fractional) else {
            best.insert(place, (objective, values));
            best.truncate(KEPT);
            continue;
        };
        for (side, bound) in
            [(Ordering::Greater, values[column].floor()), (Ordering::Less, values[column].ceil())]
        {
            let mut half = case.clone();
            *half.columns[column].bounds.side_mut(side) = Some(bound);
            let start = outcome.basis.fitted(&half);
            open.push((half, start));
        }
    }
    None
}

pub(super) fn objective_at(program: &Program, point: &[Rational]) -> Rational {
    program.sense.minimizing(&(program.cost_of(point) + &program.constant))
}

#[track_caller]
pub(super) fn assert_kept(is_kept: bool, technique: Technique, by: &str, solution: &[Rational]) {
    assert!(is_kept, "{technique:?} has cut off a solution by {by}: {solution:?}");
}
