//! Giving a tolerance back: finding an optimum that misses the true sides least.

use std::cmp::Ordering;

use crate::certificate::{Certificate, check};
use crate::engine::{Basis, Budget, Limit, Outcome, Solvers, Status, Vertex, solve_linear};
use crate::lower::Programs;
use crate::model::{Bounds, Column, Program, Sense};
use crate::noise;
use crate::number::{ProductSum, Rational, ScaledVector};

/// A miss of a rounded side costs a shade less, so that clean rows hold where there is a choice.
const COST_OF_MISS: i64 = 1024;

/// `Greater` if a reduced cost holds its variable at the upper bound.
pub(super) fn binding_side(sense: Sense, reduced_cost: &Rational) -> Ordering {
    sense.minimizing(reduced_cost).sign().reverse()
}

/// An optimum of a program that was found infeasible, if moving one side mends it.
///
/// No point misses the rows by less in total than the contradiction in Farkas' proof, divided by its
/// largest weight. So the row with that weight is moved by just that much. This is how totals that
/// ought to balance fail, and it saves solving the widened program.
pub(super) fn by_one_side(
    programs: &Programs,
    strict: &Outcome,
    solvers: Solvers,
    budget: &mut Budget,
) -> Result<Option<Outcome>, Limit> {
    let unwidened = &programs.unwidened;
    let Certificate::Infeasible { multipliers } = &strict.certificate else { return Ok(None) };
    // Among equals, a rounded side is to blame, and the vertex of the proof misses the basic row.
    let rank = |row: &usize| {
        let is_basic = strict.basis.is_basic(unwidened.columns.len() + row);
        (multipliers[*row].abs(), noise::has_long_side(&unwidened.rows[*row].bounds), is_basic)
    };
    let Some(row) = (0..unwidened.rows.len()).max_by_key(rank) else { return Ok(None) };
    let (sides, wider) = (&unwidened.rows[row].bounds, programs.widening.of_row(unwidened, row));
    let side = multipliers[row].sign().reverse();
    let (Some(from), Some(limit)) = (sides.toward(side), wider.toward(side)) else {
        return Ok(None);
    };
    let to = from - contradiction(unwidened, multipliers) / &multipliers[row];
    if to.cmp(limit) == side {
        return Ok(None);
    }
    let mut moved = unwidened.clone();
    *moved.rows[row].bounds.side_mut(side) = Some(to);
    // The last basis of a dual simplex has optimal duals, even if its verdict is "infeasible".
    if let Some(optimum) = optimum_at(&moved, &strict.basis, budget)? {
        return Ok(Some(optimum));
    }
    let outcome = solvers.try_linear(&moved, strict.basis.fitted(&moved), budget)?;
    Ok(outcome.ok().filter(|outcome| outcome.point().is_some()))
}

/// The vertex of a basis, if it is optimal.
fn optimum_at(program: &Program, basis: &Basis, budget: &Budget) -> Result<Option<Outcome>, Limit> {
    let vertex = Vertex::repaired(program, basis.clone(), budget)?;
    let (point, duals) = (vertex.point(budget)?, vertex.duals(budget)?);
    if check::optimal(program, &point, &duals, false).is_err() {
        return Ok(None);
    }
    let (values, duals) = (point.reduced(budget)?, duals.reduced(budget)?);
    Ok(Some(Outcome { certificate: Certificate::Optimal { values, duals }, basis: vertex.basis }))
}

/// By how much the sides of Farkas' proof contradict each other. Within the variables' bounds,
/// the weighted misses of the rows add up to at least this.
pub(crate) fn contradiction(program: &Program, multipliers: &[Rational]) -> Rational {
    let unscaled = ScaledVector { numerators: multipliers.to_vec(), scale: Rational::ONE };
    let reduced_costs = program.all_reduced_costs(&unscaled, false);
    let mut sum = ProductSum::ZERO;
    for (variable, reduced_cost) in reduced_costs.iter().enumerate() {
        if let Some(bound) = program.bounds(variable).toward(reduced_cost.sign().reverse()) {
            sum.add_product(reduced_cost, bound);
        }
    }
    sum.total()
}

/// Moves the widened optimum back, by an LP in which each miss of a true side is a column that
/// has a cost. What has a reduced cost keeps binding, so the duals and the basis stay those of that
/// optimum. Any other outcome stays as it is.
pub(super) fn moved_back(
    programs: &Programs,
    mut wide: Outcome,
    solvers: Solvers,
    budget: &mut Budget,
) -> Result<Outcome, Limit> {
    let Certificate::Optimal { values, duals } = &mut wide.certificate else { return Ok(wide) };
    let (unwidened, widened) = (&programs.unwidened, programs.widened());
    let mut elastic = unwidened.empty_like();
    let reduced_costs = unwidened.all_reduced_costs(&ScaledVector::new(duals), true);
    for ((column, reduced_cost), value) in unwidened.columns.iter().zip(reduced_costs).zip(&*values)
    {
        let is_held = !reduced_cost.is_zero();
        let bounds = if is_held { Bounds::fixed(value.clone()) } else { column.bounds.clone() };
        elastic.columns.push(Column { bounds, ..Column::default() });
    }
    for (row, dual) in duals.iter().enumerate() {
        elastic.terms.extend_from_slice(unwidened.row_terms(row));
        let mut reach = widened.rows[row].bounds.clone();
        let mut target = unwidened.rows[row].bounds.clone();
        if let (true, Some(upper)) = (target.is_empty(), &target.upper) {
            // Sides that rounding has crossed meet where both margins reach.
            target = Bounds::fixed(reach.lower.as_ref().unwrap_or(upper).max(upper).clone());
        }
        let binding = binding_side(unwidened.sense, dual);
        if let Some(side) = target.toward(binding).cloned() {
            if !target.is_fixed() {
                *reach.side_mut(binding.reverse()) = None;
            }
            target = Bounds::fixed(side);
        }
        let cost = COST_OF_MISS - i64::from(noise::has_long_side(&unwidened.rows[row].bounds));
        for side in [Ordering::Less, Ordering::Greater] {
            if let (Some(from), Some(to)) = (target.toward(side), reach.toward(side))
                && from != to
            {
                elastic.push_miss(side, Some((from - to).abs()), cost.into());
            }
        }
        elastic.finish_row(target.relation(), target, 0);
    }
    let (columns, rows) = wide.basis.status.split_at(unwidened.columns.len());
    let misses = vec![Status::AtLower; elastic.columns.len() - columns.len()];
    let start = Basis { status: [columns, &misses, rows].concat() }.fitted(&elastic);
    let nearest = (solvers.linear)(&elastic, start, budget)?;
    if let Certificate::Optimal { values: mut nearest, .. } = nearest.certificate {
        nearest.truncate(values.len());
        *values = nearest;
    }
    Ok(wide)
}

/// A program of which an answer is an optimal vertex, and that vertex. The rows that hold the
/// answer in place are moved to meet it, and the others keep the room that the tolerance gives.
pub(crate) fn as_vertex(programs: &Programs, answer: &Outcome) -> Option<(Program, Outcome)> {
    let (unwidened, point) = (&programs.unwidened, answer.point()?);
    let mut met = programs.widened().clone();
    for (index, row) in met.rows.iter_mut().enumerate() {
        if !answer.basis.is_basic(unwidened.columns.len() + index) {
            let reached = Bounds::fixed(unwidened.activity(index, point).total());
            let sides = &unwidened.rows[index].bounds;
            row.bounds = if sides.is_fixed() { reached } else { sides.hull(&reached) };
        }
    }
    let start = answer.basis.fitted(&met);
    let vertex = Budget::without_limits(|budget| solve_linear(&met, start, budget));
    vertex.point().is_some().then_some((met, vertex))
}
