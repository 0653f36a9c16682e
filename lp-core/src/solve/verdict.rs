//! From a model and its options to the engines' outcome.

use std::sync::Arc;

use super::route::{Route, Start, values_and_duals};
use super::subject::Subject;
use super::{guess, ranked, tolerant};
use crate::engine::integer::Stopped;
use crate::engine::{Basis, Budget, Limit, Outcome};
use crate::lower::{Unlowered, lower};
use crate::model::{Content, Program, Term};
use crate::number::Rational;

/// What a solve may start from.
#[derive(Clone, Copy, Default)]
pub(super) struct Guesses<'a> {
    /// A solution with the program that it solved.
    pub(super) earlier: Option<(&'a Outcome, &'a Subject)>,
    /// Values, each as the coefficient of its column.
    pub(super) suggested: &'a [Term],
}

pub(super) fn reach(
    content: &Arc<Content>,
    tolerance: &Rational,
    route: Route,
    guesses: Guesses,
    budget: &mut Budget,
) -> Result<(Subject, Result<Outcome, Stopped>), Unlowered> {
    let lowered = lower(content, tolerance, budget)?.map(Arc::new);
    let subject = Subject { content: Arc::clone(content), lowered };
    budget.poll()?;
    let mut start = Start::default();
    if let Some((earlier, solved)) = guesses.earlier {
        start.basis = carried_over(&earlier.basis, solved, &subject);
        start.values = values_and_duals(&earlier.certificate).map(|(values, _)| values);
    }
    let mut guess = None;
    if !guesses.suggested.is_empty() && subject.program().has_integers() {
        guess = guess::completed(subject.judged(), guesses.suggested, route, budget);
    }
    if let Some(guess) = &guess {
        start.values = values_and_duals(&guess.certificate).map(|(values, _)| values);
    }
    let mut ending = match &subject.lowered {
        None => route.solve(&content.program, start, budget),
        Some(lowered) => ranked::solve(lowered, route, start, budget),
    };
    // A limit may come before the search has looked at its start.
    if let Err(Stopped { best: best @ None, limit, .. }) = &mut ending
        && *limit != Limit::Gap
    {
        *best = guess.map(|guess| match &subject.lowered {
            Some(lowered) if !tolerance.is_zero() => {
                Box::new(tolerant::given_back(lowered, guess, route))
            }
            _ => Box::new(guess),
        });
    }
    Ok((subject, ending))
}

/// An earlier basis for a model that may have grown, which has moved its helpers further back.
fn carried_over(basis: &Basis, earlier: &Subject, now: &Subject) -> Option<Basis> {
    let (old, new) = (earlier.program(), now.program());
    if earlier.lowered.is_none() || basis.status.len() != old.variable_count() {
        return basis.carried_over(old, new).filter(|_| earlier.lowered.is_none());
    }
    let stretches = |subject: &Subject, whole: &Program| {
        let (own, columns) = (&subject.content.program, whole.columns.len());
        let own_rows_end = columns + own.rows.len();
        [
            0..own.columns.len(),
            own.columns.len()..columns,
            columns..own_rows_end,
            own_rows_end..whole.variable_count(),
        ]
    };
    let mut carried = Basis::of_rows(new);
    for (from, to) in stretches(earlier, old).into_iter().zip(stretches(now, new)) {
        carried.status[to].get_mut(..from.len())?.copy_from_slice(&basis.status[from]);
    }
    carried.fit_bounds(new);
    Some(carried)
}
