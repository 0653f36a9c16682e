//! The MPS format, fixed and free.

mod bounds;
mod fields;
mod logic;
mod matrix;
mod reader;
mod section;
mod vectors;

use super::draft::Draft;
use super::fault::Parsed;
pub(super) use fields::FIXED_FIELDS;
use fields::Layout;
use reader::Reader;
use section::Section;

pub(super) fn is_keyword(word: &str) -> bool {
    Section::named(word).is_some()
}

/// The two layouts agree on a file unless a name holds a blank or is left blank, and then the
/// free one fails. So trying both tells them apart, and the one that gets further names the fault.
pub(super) fn read(text: &str) -> Parsed<'_, Draft<'_>> {
    let (mut free_lines, mut fixed_lines) = (0, 0);
    Reader::read(text, Layout::Free, &mut free_lines).or_else(|free| {
        let outcome = Reader::read(text, Layout::Fixed, &mut fixed_lines);
        outcome.map_err(|fixed| if fixed_lines > free_lines { fixed } else { free })
    })
}
