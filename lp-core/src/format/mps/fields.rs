//! Splitting a line of an MPS file into its fields.

use std::ops::Range;

use crate::format::fault::{Fault, Parsed};

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Layout {
    /// Blanks separate the fields.
    #[default]
    Free,
    /// Each field has its columns, so a name may hold blanks.
    Fixed,
}

/// The columns of the six fields, from 0. A number may run on into the gap that follows it.
pub(in crate::format) const FIXED_FIELDS: [Range<usize>; 6] =
    [1..3, 4..12, 14..22, 24..38, 39..47, 49..71];

/// Punched cards carried a serial number from here on.
const SERIAL_NUMBER: usize = 72;

/// Replaces `fields` with the words of `line`.
pub(super) fn split_free<'a>(line: &'a str, fields: &mut Vec<&'a str>) {
    fields.clear();
    let (bytes, mut end) = (line.as_bytes(), 0);
    let is_blank = |byte: &u8| matches!(byte, b' ' | b'\t' | b'\r');
    while let Some(gap) = bytes[end..].iter().position(|byte| !is_blank(byte)) {
        let start = end + gap;
        end = bytes[start..].iter().position(is_blank).map_or(bytes.len(), |length| start + length);
        fields.push(&line[start..end]);
        // One more than any line may have is enough to tell that there are too many.
        if fields.len() > FIXED_FIELDS.len() {
            return;
        }
    }
}

/// Replaces `fields` with the fields of `line` that are not blank, up to any `$` comment.
pub(super) fn split_fixed<'a>(
    line: &'a str,
    fields: &mut Vec<&'a str>,
    is_comment: &dyn Fn(&[&str], &str) -> bool,
) -> Parsed<'a> {
    let is_ascii = line.is_ascii();
    let offset = |column: usize| match is_ascii {
        true => column.min(line.len()),
        false => line.char_indices().nth(column).map_or(line.len(), |(offset, _)| offset),
    };
    fields.clear();
    let mut end = 0;
    for columns in FIXED_FIELDS.into_iter().chain(Some(SERIAL_NUMBER..SERIAL_NUMBER)) {
        let (start, gap_start) = (offset(columns.start), end);
        end = offset(columns.end);
        let (gap, field) = (line[gap_start..start].trim_ascii(), line[start..end].trim_ascii());
        if gap.starts_with('$') || gap.is_empty() && is_comment(fields, field) {
            break;
        }
        if !gap.is_empty() {
            let cause = "text stands between the columns of fixed MPS, which this file must \
                         keep to because a name holds a blank or is left out";
            return Err(Fault::new(gap, cause));
        }
        if !field.is_empty() {
            fields.push(field);
        }
    }
    Ok(())
}

pub(super) fn no_more<'a>(rest: &[&'a str]) -> Parsed<'a> {
    rest.first().map_or(Ok(()), |extra| Err(Fault::about(extra, "is one field too many")))
}
