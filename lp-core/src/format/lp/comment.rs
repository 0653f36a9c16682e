//! Where the comments of an LP file end.

/// The length of the comment that `text` begins with, at its `\`.
///
/// A comment ends with its line, unless it opens with `\*` and a later line closes it with `*\`.
pub(super) fn length(text: &str) -> usize {
    let line = text.split('\n').next().unwrap_or(text);
    let is_left_open = line.strip_prefix("\\*").is_some_and(|rest| !rest.contains("*\\"));
    if is_left_open && let Some(rest) = length_to_close(&text[line.len()..]) {
        return line.len() + rest;
    }
    line.len()
}

/// A `*\` within another comment closes nothing: to CPLEX, Gurobi and SCIP `\*` is then a comment
/// of one line, and the lines after it belong to the model.
fn length_to_close(text: &str) -> Option<usize> {
    let mut passed = 0;
    for line in text.split_inclusive('\n') {
        if let Some((before, after)) = line.split_once('\\') {
            if before.ends_with('*') {
                return Some(passed + before.len() + 1);
            }
            // Stopping at the next opening keeps reading linear in time.
            if after.starts_with('*') || after.contains("*\\") {
                return None;
            }
        }
        passed += line.len();
    }
    None
}
