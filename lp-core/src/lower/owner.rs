//! Which of the user's statements a helper serves.

use crate::model::{Content, InvalidModel};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Owner {
    Row(usize),
    Objective,
    Let,
}

impl Owner {
    pub(crate) fn in_words(self, content: &Content) -> String {
        match self {
            Self::Row(row) => content.row_in_words(row),
            Self::Objective => "the objective".to_owned(),
            Self::Let => "a `let`".to_owned(),
        }
    }

    pub(super) fn blame(self, content: &Content, cause: &str) -> InvalidModel {
        InvalidModel::new(format_args!("in {}, {cause}", self.in_words(content)))
    }
}
