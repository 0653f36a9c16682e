//! The CPLEX LP format.

mod cursor;
mod expression;
mod reader;
mod section;
mod writer;

use cursor::Cursor;
pub(super) use reader::read;
use section::Section;
pub(super) use section::is_keyword;
pub(super) use writer::write;

pub(super) fn can_begin(line: &str) -> bool {
    matches!(
        Section::take(&mut Cursor::new(line)),
        Some(Section::Objective(_) | Section::Constraints)
    )
}
