//! Looking ahead at what kind of statement comes next, without reading it into the model.

use super::cursor::Cursor;
use super::section::Section;

/// Whether a sum and a comparison come next.
pub(super) fn is_row(mut cursor: Cursor<'_>) -> bool {
    cursor.sign();
    loop {
        cursor.number();
        cursor.take("*");
        if is_at_heading(cursor) {
            return false;
        }
        cursor.name();
        if cursor.sign().is_none() {
            return cursor.relation().is_some();
        }
    }
}

/// Whether nothing but bounds comes before the next section.
pub(super) fn is_only_bounds(mut cursor: Cursor<'_>) -> bool {
    loop {
        let start = cursor;
        if !take_bound(&mut cursor) {
            return start.is_at_end() || Section::take(&mut { start }).is_some();
        }
    }
}

fn take_bound(cursor: &mut Cursor<'_>) -> bool {
    if is_at_heading(*cursor) {
        return false;
    }
    let has_left = cursor.side().is_some();
    if has_left && cursor.relation().is_none() || cursor.name().is_none() {
        return false;
    }
    match cursor.relation() {
        Some(_) => cursor.side().is_some(),
        None => has_left || cursor.take_word("free"),
    }
}

/// Whether a keyword has the next line to itself.
fn is_at_heading(mut cursor: Cursor<'_>) -> bool {
    cursor.indent.is_some() && Section::take(&mut cursor).is_some() && !cursor.is_on_same_line()
}
