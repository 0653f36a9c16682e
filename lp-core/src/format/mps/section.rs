//! The sections of an MPS file, and which lines begin one.

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Section {
    #[default]
    Name,
    Sense,
    ObjectiveName,
    Rows,
    Columns,
    RightSides,
    Ranges,
    Bounds,
    Logic(LogicSection),
    /// Harmless while empty.
    Unsupported(&'static str),
    End,
}

/// The sections that state more than linear rows.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum LogicSection {
    OrderedSets,
    Indicators,
    GeneralConstraints,
    PiecewiseCosts,
    PiecewiseNames,
    PiecewisePoints,
}

const KEYWORDS: [(&str, Section); 25] = [
    ("NAME", Section::Name),
    ("OBJSENSE", Section::Sense),
    ("OBJSENS", Section::Sense),
    ("OBJNAME", Section::ObjectiveName),
    ("ROWS", Section::Rows),
    ("LAZYCONS", Section::Rows),
    ("USERCUTS", Section::Rows),
    ("COLUMNS", Section::Columns),
    ("RHS", Section::RightSides),
    ("RANGES", Section::Ranges),
    ("BOUNDS", Section::Bounds),
    ("ENDATA", Section::End),
    ("QUADOBJ", Section::Unsupported("quadratic terms (QUADOBJ)")),
    ("QMATRIX", Section::Unsupported("quadratic terms (QMATRIX)")),
    ("QSECTION", Section::Unsupported("quadratic terms (QSECTION)")),
    ("QCMATRIX", Section::Unsupported("quadratic constraints (QCMATRIX)")),
    ("CSECTION", Section::Unsupported("conic constraints (CSECTION)")),
    ("SOS", Section::Logic(LogicSection::OrderedSets)),
    ("SETS", Section::Logic(LogicSection::OrderedSets)),
    ("INDICATORS", Section::Logic(LogicSection::Indicators)),
    ("GENCONS", Section::Logic(LogicSection::GeneralConstraints)),
    ("PWLOBJ", Section::Logic(LogicSection::PiecewiseCosts)),
    ("PWLNAM", Section::Logic(LogicSection::PiecewiseNames)),
    ("PWLCON", Section::Logic(LogicSection::PiecewisePoints)),
    ("SCENARIOS", Section::Unsupported("multiple scenarios (SCENARIOS)")),
];

impl Section {
    pub(super) fn named(word: &str) -> Option<Self> {
        let entry = KEYWORDS.iter().find(|(keyword, _)| word.eq_ignore_ascii_case(keyword));
        entry.map(|&(_, section)| section)
    }

    /// The section that a line of these words begins, while this one is being read.
    ///
    /// The margin alone cannot tell: people indent keywords, and free MPS need not indent data.
    pub(super) fn next(self, words: &[&str], is_indented: bool) -> Option<Self> {
        let is_preamble = matches!(self, Self::Name | Self::Sense | Self::ObjectiveName);
        let stands_alone = words.get(1).is_none_or(|word| *word == "$");
        if is_indented && !stands_alone && !is_preamble {
            return None;
        }
        let section = Self::named(words[0])?;
        let has_comment = words.get(1).is_some_and(|word| word.starts_with('$'));
        let may_have_details = matches!(section, Self::Unsupported(_)) || is_preamble;
        (words.len() <= 2 || has_comment || may_have_details).then_some(section)
    }
}
