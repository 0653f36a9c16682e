//! Branching on sums (constraint branching), for many general integers that can stand in for each other.
//!
//! Where columns count patterns or shifts, a branch on one only moves the fraction to the next. A
//! branch on how many there are of a kind moves the bound. A sum of integers is whole at every
//! integer point, so no solution is lost.

use super::formulation::Formulation;
use super::lattice::WholeSum;
use crate::number::Rational;
use crate::order::sorted_by_key;

/// The general integers have to be this many, and one in this many of the decisions.
const LEAST_GENERALS: usize = 4;
const GENERAL_PART: usize = 4;
/// A sum is worth a column if it has this many terms, and one in this many of the decisions.
const LEAST_TERMS: usize = 3;
const TERM_PART: usize = 100;
/// A row that counts columns has to hold one in this many of the decisions.
const ROW_PART: usize = 8;
/// With more kinds than this, the columns are not alike enough.
const MOST_KINDS: usize = 12;

/// The sums in the order in which to branch on them: of all decisions, of those with one cost, and
/// of those that a row counts.
pub(super) fn sums(formulation: &Formulation) -> Vec<WholeSum> {
    let (decisions, columns) = (formulation.decisions(), &formulation.program.columns);
    let generals = decisions.iter().filter(|&&column| columns[column].bounds.width() > 1.0).count();
    if generals < LEAST_GENERALS.max(decisions.len() / GENERAL_PART) {
        return Vec::new();
    }
    let mut kinds = vec![decisions.clone()];
    for found in [of_equal_cost(formulation, &decisions), counted_by_rows(formulation, &decisions)]
    {
        if found.len() <= MOST_KINDS {
            for kind in found {
                if !kinds.contains(&kind) {
                    kinds.push(kind);
                }
            }
        }
    }
    let mut sums = Vec::new();
    for kind in kinds {
        sums.push(kind.into_iter().map(|column| (column, Rational::ONE)).collect());
    }
    sums
}

/// The dearest first. Floats tell the costs apart, since any grouping is valid.
fn of_equal_cost(formulation: &Formulation, decisions: &[usize]) -> Vec<Vec<usize>> {
    let key = |place: usize| {
        !formulation.program.columns[decisions[place]].cost.to_f64().to_bits().rotate_left(1)
    };
    let (mut kinds, mut last_key) = (Vec::<Vec<usize>>::new(), None);
    for place in sorted_by_key(decisions.len(), &key) {
        match kinds.last_mut().filter(|_| last_key == Some(key(place))) {
            Some(kind) => kind.push(decisions[place]),
            None => kinds.push(vec![decisions[place]]),
        }
        last_key = Some(key(place));
    }
    kinds.retain(|kind| kind.len() >= LEAST_TERMS.max(decisions.len() / TERM_PART));
    kinds
}

/// The columns of each long inequality whose coefficients are all the same.
fn counted_by_rows(formulation: &Formulation, decisions: &[usize]) -> Vec<Vec<usize>> {
    let (program, mut kinds) = (&formulation.program, Vec::new());
    for (index, row) in program.rows.iter().enumerate() {
        let terms = program.row_terms(index);
        if !row.bounds.is_fixed()
            && terms.len() >= LEAST_TERMS.max(decisions.len() / ROW_PART)
            && terms.iter().all(|term| {
                formulation.is_decision(term.column) && term.coefficient == terms[0].coefficient
            })
        {
            kinds.push(terms.iter().map(|term| term.column).collect());
        }
    }
    kinds
}
