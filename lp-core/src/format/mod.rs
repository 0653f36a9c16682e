//! Model files: MPS and CPLEX LP.
//!
//! Reading goes from bytes (`encoding`) through a format's grammar (`mps`, `lp`) into a `draft`,
//! which holds what the two formats share. Writing first makes a `sheet`, the model restated in the
//! names, numbers and shapes that every solver reads, and a format only lays that out.

mod change;
mod decimal;
mod draft;
mod encoding;
mod fault;
mod literal;
mod lp;
mod mps;
mod name_table;
mod naming;
mod read;
mod replace;
mod sheet;
mod write;

pub use change::Change;
pub use fault::{ReadError, ReadWarning};
pub use read::Loaded;
pub use replace::replace_file;
pub use write::{Format, WriteError, Written};

use crate::model::Sense;

/// The direction that a word such as `MAX` or `Minimise` stands for, in either format.
fn sense_named(word: &str) -> Option<Sense> {
    let (stem, ending) = word.split_at_checked(3)?;
    let is_word = ["", "imize", "imise", "imum"].iter().any(|it| ending.eq_ignore_ascii_case(it));
    let senses = [("min", Sense::Minimize), ("max", Sense::Maximize)];
    senses.into_iter().find(|(it, _)| is_word && stem.eq_ignore_ascii_case(it)).map(|it| it.1)
}
