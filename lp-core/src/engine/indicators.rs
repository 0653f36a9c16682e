//! Branching on indicator constraints, for those that have no big M.
//!
//! Such a row is left out until a point breaks it. Every solution either has one of its literals
//! failing, or all of them holding and the row with them, so the search goes on in each such case.

use super::{Budget, Limit, Solvers, Start};
use crate::model::{Bounds, Indicator, Program};
use crate::number::Rational;

/// A feasible point of a program, if it has one. Setting it up counts as work too.
pub(crate) fn find_point(
    program: &Program,
    solvers: Solvers,
    budget: &mut Budget,
) -> Result<Option<Vec<Rational>>, Limit> {
    const TERMS_PER_PIVOT: usize = 10;
    budget.progress.pivots += (program.terms.len() / TERMS_PER_PIVOT) as u64;
    let outcome = match solvers.solve(program, &Start::default(), budget) {
        Ok(outcome) => outcome,
        Err(stopped) => *stopped.best.ok_or(stopped.limit)?,
    };
    Ok(outcome.point().map(<[Rational]>::to_vec))
}

/// Whether a point satisfies a program and the indicator rows that were left out of it.
pub(crate) fn is_feasible(
    program: Program,
    left_out: &[(Indicator, Bounds)],
    solvers: Solvers,
    budget: &mut Budget,
) -> Result<bool, Limit> {
    let mut open = vec![program];
    while let Some(mut program) = open.pop() {
        budget.spend_node()?;
        let Some(point) = find_point(&program, solvers, budget)? else { continue };
        let is_broken = |(indicator, sides): &&(Indicator, Bounds)| {
            indicator.is_on_at(&point)
                && sides.room(&program.activity(indicator.row, &point).total()) < 0
        };
        let Some((indicator, sides)) = left_out.iter().find(is_broken) else { return Ok(true) };
        for literal in &indicator.literals {
            let mut failing = program.clone();
            for (program, is_on) in [(&mut failing, !literal.is_on), (&mut program, literal.is_on)]
            {
                let bounds = &mut program.columns[literal.column].bounds;
                *bounds = bounds.intersection(&Bounds::fixed(u8::from(is_on).into()));
            }
            open.push(failing);
        }
        program.rows[indicator.row].bounds = sides.clone();
        open.push(program);
    }
    Ok(false)
}
