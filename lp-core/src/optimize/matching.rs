//! Which column or row of an earlier model each of a new one corresponds to.
//!
//! What has a name is matched by that, which for a family's member includes its key. Helpers and
//! unlabelled constraints have none, so they are matched by the variables that they involve. Equal
//! names, and whatever is left over without one, are matched in their order.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::subject::Subject;
use crate::hashing::mix;
use crate::model::{Content, NameList, Program};

/// For each column and each row, helpers included, its number in the earlier program.
pub(super) struct Matching {
    pub(super) columns: Vec<Option<usize>>,
    pub(super) rows: Vec<Option<usize>>,
}

/// Whether a model is an earlier one, perhaps edited or added to. Positions then match, and no name is needed.
fn is_extension_of(content: &Content, earlier: &Content) -> bool {
    // Columns and rows are only ever appended, so the last that both have vouches for the rest.
    let (new, old) = (&content.program, &earlier.program);
    let last_column = new.columns.len().min(old.columns.len()).checked_sub(1);
    let last_row = new.rows.len().min(old.rows.len()).checked_sub(1);
    last_column.is_none_or(|last| new.columns[last].stamp == old.columns[last].stamp)
        && last_row.is_none_or(|last| new.rows[last].stamp == old.rows[last].stamp)
}

/// Fingerprints stand for names and sets of variables. A collision would only spoil a guess.
type Fingerprints = Vec<u64>;

impl Matching {
    pub(super) fn new(now: &Subject, earlier: &Subject) -> Self {
        let (new, old) = (now.as_written(), earlier.as_written());
        let (new_own, old_own) = (&now.content.program, &earlier.content.program);
        let shape = |program: &Program| (program.columns.len(), program.rows.len());
        let is_same_model = is_extension_of(&now.content, &earlier.content);
        let (is_plain, has_same_shape) = (
            shape(new) == shape(new_own) && shape(old) == shape(old_own),
            shape(new) == shape(old) && shape(new_own) == shape(old_own),
        );
        if is_same_model && (is_plain || has_same_shape)
            || has_same_shape && has_same_names(&now.content, &earlier.content)
        {
            let by_position = |count: usize, earlier: usize| {
                (0..count).map(|index| (index < earlier).then_some(index)).collect()
            };
            return Self {
                columns: by_position(new.columns.len(), old.columns.len()),
                rows: by_position(new.rows.len(), old.rows.len()),
            };
        }
        let (new_columns, new_rows) = fingerprints(now, is_same_model);
        let (old_columns, old_rows) = fingerprints(earlier, is_same_model);
        let mut rows = in_order(&new_rows, &old_rows);
        if !is_same_model {
            match_unlabelled(&mut rows, &now.content, &earlier.content);
        }
        Self { columns: in_order(&new_columns, &old_columns), rows }
    }
}

fn has_same_names(one: &Content, other: &Content) -> bool {
    one.names().columns.is_spelt_as(&other.names().columns)
        && one.names().rows.is_spelt_as(&other.names().rows)
}

/// Of a subject's columns and rows. With `by_position`, positions take the place of names.
fn fingerprints(subject: &Subject, by_position: bool) -> (Fingerprints, Fingerprints) {
    let (program, own, names) =
        (subject.as_written(), &subject.content.program, subject.content.names());
    let of_name = |list: &NameList, index: usize| {
        if by_position {
            return Some(mix(index as u64, 1));
        }
        let mut hasher = DefaultHasher::new();
        list.label(index)?.hash(&mut hasher);
        Some(hasher.finish())
    };
    let mut columns = vec![0; program.columns.len()];
    for (index, column) in columns[..own.columns.len()].iter_mut().enumerate() {
        *column = of_name(&names.columns, index).unwrap_or(1);
    }
    let of_terms = |columns: &[u64], row: usize, count: usize| {
        let mut sum = 0_u64;
        for term in program.row_terms(row) {
            if term.column < count {
                sum = sum.wrapping_add(mix(columns[term.column], 2));
            }
        }
        sum
    };
    // A helper is known by the user's variables in the rows that hold it.
    for row in 0..program.rows.len() {
        let of_row = mix(of_terms(&columns, row, own.columns.len()), 3);
        for term in program.row_terms(row) {
            if term.column >= own.columns.len() {
                columns[term.column] = columns[term.column].wrapping_add(of_row);
            }
        }
    }
    let mut rows = Vec::with_capacity(program.rows.len());
    for row in 0..program.rows.len() {
        let name = if row < own.rows.len() { of_name(&names.rows, row) } else { None };
        rows.push(name.unwrap_or_else(|| of_terms(&columns, row, columns.len())));
    }
    (columns, rows)
}

/// Matches the first occurrence of each fingerprint with its first, the second with its second, and so on.
fn in_order(new: &[u64], old: &[u64]) -> Vec<Option<usize>> {
    let (mut first, mut next) = (HashMap::with_capacity(old.len()), vec![None; old.len()]);
    for (index, &fingerprint) in old.iter().enumerate().rev() {
        next[index] = first.insert(fingerprint, Some(index)).flatten();
    }
    let mut matches = Vec::with_capacity(new.len());
    for fingerprint in new {
        matches.push(
            first.get_mut(fingerprint).and_then(|first| std::mem::replace(first, next[(*first)?])),
        );
    }
    matches
}

/// An unlabelled constraint that has gained or lost a variable, such as a total, is most likely the
/// next one that has no match either.
fn match_unlabelled(rows: &mut [Option<usize>], now: &Content, earlier: &Content) {
    let mut is_free: Vec<bool> = (0..earlier.program.rows.len())
        .map(|row| earlier.names().rows.label(row).is_none())
        .collect();
    for &row in rows.iter().flatten() {
        if let Some(is_free) = is_free.get_mut(row) {
            *is_free = false;
        }
    }
    let mut free = (0..is_free.len()).filter(|&row| is_free[row]);
    for (row, matched) in rows[..now.program.rows.len()].iter_mut().enumerate() {
        if matched.is_none() && now.names().rows.label(row).is_none() {
            *matched = free.next();
        }
    }
}
