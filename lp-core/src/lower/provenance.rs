//! Which of the user's statements each row of a lowered model serves.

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

/// Where a row comes from.
#[derive(Clone, Copy)]
pub(crate) struct Source {
    pub(crate) owner: Owner,
    /// Which of its owner's comparisons it states. A row that only defines a helper states none,
    /// and no tolerance applies to it.
    pub(crate) comparison: Option<usize>,
}

#[derive(Clone)]
pub(crate) struct Provenance {
    sources: Vec<Source>,
    /// Each constraint with a further row that states one of its comparisons, in rising order.
    further_rows: Vec<(usize, usize)>,
}

impl Provenance {
    /// The first `constraints` rows are the user's own.
    pub(super) fn new(sources: Vec<Source>, constraints: usize) -> Self {
        let mut further_rows = Vec::new();
        for (row, source) in sources.iter().enumerate().skip(constraints) {
            if let Source { owner: Owner::Row(owner), comparison: Some(_) } = *source {
                further_rows.push((owner, row));
            }
        }
        Self { sources, further_rows }
    }

    /// A row beyond those of the lowering holds an earlier objective.
    pub(crate) fn owner(&self, row: usize) -> Owner {
        self.sources.get(row).map_or(Owner::Objective, |source| source.owner)
    }

    /// The rows that state one of a constraint's comparisons.
    pub(crate) fn rows_of(&self, constraint: usize, comparison: usize) -> Vec<usize> {
        let key = |&(owner, row): &(usize, usize)| (owner, self.sources[row].comparison);
        let wanted = (constraint, Some(comparison));
        let mut rows = Vec::new();
        if self.sources[constraint].comparison == Some(comparison) {
            rows.push(constraint);
        }
        for entry in
            &self.further_rows[self.further_rows.partition_point(|entry| key(entry) < wanted)..]
        {
            if key(entry) != wanted {
                break;
            }
            rows.push(entry.1);
        }
        rows
    }
}
