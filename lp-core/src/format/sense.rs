//! The words for minimising and maximising.

use crate::model::Sense;

/// The direction that a word such as `MAX` or `Minimise` stands for, in either format.
pub(super) fn sense_named(word: &str) -> Option<Sense> {
    let (stem, ending) = word.split_at_checked(3)?;
    let is_word = ["", "imize", "imise", "imum"].iter().any(|it| ending.eq_ignore_ascii_case(it));
    let senses = [("min", Sense::Minimize), ("max", Sense::Maximize)];
    senses.into_iter().find(|(it, _)| is_word && stem.eq_ignore_ascii_case(it)).map(|it| it.1)
}
