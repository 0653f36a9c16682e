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
    /// Which of its owner's comparisons it states, if any.
    pub(crate) comparison: Option<usize>,
    pub(super) kind: RowKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RowKind {
    /// It has the side that the user wrote, so a tolerance applies to it.
    Tolerant,
    /// It defines a helper, or states a strict comparison.
    Exact,
    /// It is exact, and only valid within the ranges that the rest of the model implies.
    Derived,
}

impl Source {
    /// Of a plain row of the user's.
    pub(super) fn of_row(row: usize) -> Self {
        Self { owner: Owner::Row(row), comparison: Some(0), kind: RowKind::Tolerant }
    }

    pub(super) fn exact(owner: Owner) -> Self {
        Self { owner, comparison: None, kind: RowKind::Exact }
    }

    pub(super) fn derived(owner: Owner) -> Self {
        Self { owner, comparison: None, kind: RowKind::Derived }
    }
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
            if let Source { owner: Owner::Row(owner), comparison: Some(_), .. } = *source {
                further_rows.push((owner, row));
            }
        }
        Self { sources, further_rows }
    }

    /// A row beyond those of the lowering holds an earlier objective.
    pub(crate) fn owner(&self, row: usize) -> Owner {
        self.sources.get(row).map_or(Owner::Objective, |source| source.owner)
    }

    pub(crate) fn is_derived(&self, row: usize) -> bool {
        self.sources.get(row).is_some_and(|source| source.kind == RowKind::Derived)
    }

    /// Whether a row states a comparison that stands as a term, with the side that the user wrote.
    pub(super) fn is_in_term(&self, row: usize) -> bool {
        self.sources[row].kind == RowKind::Tolerant && self.sources[row].comparison.is_none()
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
