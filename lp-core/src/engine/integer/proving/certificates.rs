//! Restating a solve's own certificate of infeasibility as derivations.

use super::facts::{Facts, Role};
use super::log::End;
use crate::certificate::Certificate;
use crate::model::Term;
use crate::number::Rational;

/// Multipliers for the stated program's rows, as multipliers for the same rows among the facts.
pub(super) fn after_cost_row(
    multipliers: impl Iterator<Item = Rational>,
) -> Vec<(usize, Rational)> {
    (1..).zip(multipliers).collect()
}

/// Closes the root if the certificate shows that there is no solution.
pub(super) fn close_by(certificate: &Certificate, facts: &mut Facts) -> Result<(), End> {
    (0..facts.sides.len()).try_for_each(|variable| facts.refute_if_crossed(variable))?;
    refutation(certificate, facts).map_or(Ok(()), |closing| Err(End::Closed(closing)))
}

/// The solver nests few enough splits to recurse on.
fn refutation(certificate: &Certificate, facts: &mut Facts) -> Option<usize> {
    match certificate {
        Certificate::Infeasible { multipliers } => {
            facts.refute(&after_cost_row(multipliers.iter().cloned()))
        }
        Certificate::Split { terms, threshold, at_most, above } => {
            let terms = terms.iter().filter(|(_, weight)| !weight.is_zero());
            let terms =
                terms.map(|(column, weight)| Term { column: *column, coefficient: weight.clone() });
            let row = facts.push_row(terms.collect(), [None, None], Role::Own);
            let cases = facts.in_both_cases(
                facts.column_count() + row,
                threshold,
                &mut |facts, is_above| refutation(if is_above { above } else { at_most }, facts),
            );
            facts.truncate_rows(row);
            Some(facts.log.unsplit(cases?))
        }
        _ => None,
    }
}
