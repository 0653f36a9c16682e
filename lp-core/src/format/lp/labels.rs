//! From the labels of an LP file to the names of its rows.

use crate::format::draft::Draft;
use crate::format::name_table::NameTable;
use crate::model::{Bounds, Term};
use crate::number::Rational;

/// Rows are looked up by name, so a label that is taken gets the row's number appended.
pub(super) fn name_rows<'a>(labels: &[Option<&'a str>], draft: &mut Draft<'a>) {
    let mut first_rows = NameTable::default();
    for (row, label) in labels.iter().enumerate().rev() {
        first_rows.extend(label.map(|label| (label, row)));
    }
    let has_numbered = first_rows.keys().any(|label: &&str| label.contains('#'));
    for (row, &label) in labels.iter().enumerate() {
        match label {
            Some(label) if first_rows[label] == row => draft.names.rows.push(label, None),
            None if !has_numbered => draft.names.rows.push("", None),
            _ => {
                let mut name = format!("{}#{}", label.unwrap_or_default(), row + 1);
                while first_rows.contains_key(name.as_str()) {
                    name.push('\'');
                }
                if let Some(label) = label {
                    draft.warn(label, "labels an earlier row too, so this one is numbered");
                }
                draft.names.rows.push(name, None);
            }
        }
    }
}

/// Warns where rows labelled `bounds` would mean something else as the section of that name.
pub(super) fn point_out_bounds<'a>(labels: &[Option<&'a str>], draft: &mut Draft<'a>) {
    let is_keyword =
        |word: &&str| ["bounds", "bound"].iter().any(|it| word.eq_ignore_ascii_case(it));
    let mut heading = None;
    for (row, label) in labels.iter().enumerate() {
        if label.is_some() {
            heading = label.filter(is_keyword);
        }
        let Some(place) = heading else { continue };
        let program = &draft.program;
        let [Term { column, coefficient }] = program.row_terms(row) else {
            heading = None;
            continue;
        };
        let Bounds { lower, upper } = &program.rows[row].bounds;
        let goes_below_zero = lower.as_ref().or(upper.as_ref()).is_none_or(Rational::is_negative);
        if *coefficient == 1 && program.columns[*column].lower_by_default && goes_below_zero {
            let predicate = "is read as the label of a constraint, so variables keep their lower \
                             bound of 0; for the section, write it without the colon";
            draft.warn(place, predicate);
            heading = None;
        }
    }
}
