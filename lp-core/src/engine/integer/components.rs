//! Connected components: the parts of a program that share no row. Its optimum is the sum of theirs.

use super::formulation::Formulation;
use crate::engine::union_find::UnionFind;
use crate::model::Term;
use crate::order::sorted_by_key;

pub(super) struct Component {
    /// Without the objective's constant.
    pub(super) formulation: Formulation,
    /// The index in the whole of each column.
    pub(super) columns: Vec<usize>,
}

/// The components from the smallest up, or none if fewer than two have anything to decide.
///
/// Those without a decision, and rows without terms, go with the largest.
pub(super) fn separate(whole: &Formulation) -> Vec<Component> {
    let program = &whole.program;
    let count = program.columns.len();
    let mut groups = UnionFind::new(count);
    for row in 0..program.rows.len() {
        let terms = program.row_terms(row);
        for term in terms {
            groups.join(terms[0].column, term.column);
        }
    }
    let mut decisions = vec![0; count];
    for column in whole.decisions() {
        decisions[groups.first(column)] += 1;
    }
    let (mut components, mut number_of) = (Vec::new(), vec![usize::MAX; count]);
    for first in sorted_by_key(count, &|first| decisions[first]) {
        if decisions[first] > 0 {
            number_of[first] = components.len();
            components.push(Component {
                formulation: Formulation { program: program.empty_like(), is_implied: Vec::new() },
                columns: Vec::new(),
            });
        }
    }
    if components.len() < 2 {
        return Vec::new();
    }
    let (largest, mut place) = (components.len() - 1, Vec::with_capacity(count));
    for column in 0..count {
        let component = &mut components[number_of[groups.first(column)].min(largest)];
        place.push(component.columns.len());
        component.columns.push(column);
        component.formulation.program.columns.push(program.columns[column].clone());
        component.formulation.is_implied.push(whole.is_implied[column]);
    }
    for (index, row) in program.rows.iter().enumerate() {
        let terms = program.row_terms(index);
        let number = terms.first().map_or(largest, |term| number_of[groups.first(term.column)]);
        let part = &mut components[number.min(largest)].formulation.program;
        for term in terms {
            part.terms.push(Term { column: place[term.column], ..term.clone() });
        }
        part.finish_row(row.relation, row.bounds.clone(), 0);
    }
    components
}
