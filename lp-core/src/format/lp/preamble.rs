//! What stands before the first section of an LP file: comments, and the problem's name.

use super::cursor::Cursor;
use super::section::Section;

/// The comments that Gurobi and SCIP begin a file with.
const TOOL_HEADERS: [&str; 2] = ["LP format - for model browsing", "SCIP STATISTICS"];

/// The text after its first comments.
pub(in crate::format) fn skip_comments(text: &str) -> &str {
    Cursor::new(text).rest
}

/// Whether an LP file can begin with this text.
pub(in crate::format) fn can_begin(text: &str) -> bool {
    matches!(
        Section::take(&mut first_section(text)),
        Some(Section::Objective(_) | Section::Constraints)
    )
}

/// Whether the file says that it is from a tool that writes any name as it is.
pub(super) fn has_tool_header(text: &str) -> bool {
    let comments = Cursor::new(text).skipped;
    TOOL_HEADERS.iter().any(|header| comments.contains(header))
}

/// Passes the comments, and `Problem` with a name on its line or the next.
pub(super) fn first_section(text: &str) -> Cursor<'_> {
    let start = Cursor::new(text);
    let mut cursor = start;
    if cursor.take_word("problem") || cursor.take_word("prob") {
        // Only an objective ends the name, or one on the name's line would be lost with it.
        for _ in 0..2 {
            while cursor.is_on_same_line() {
                cursor.take(cursor.peek_word());
            }
            match Section::take(&mut { cursor }) {
                Some(Section::Objective(_)) => return cursor,
                _ => cursor.take(cursor.peek_word()),
            };
        }
    }
    start
}
