//! A model as linear rows, some of which only hold while binaries switch them on.

use super::owner::Owner;
use crate::model::{Bounds, Column, Program, Sense, Term};
use crate::number::Rational;

/// A binary column with one of its two values.
#[derive(Clone, Copy)]
pub(crate) struct Flag {
    pub(crate) column: usize,
    pub(crate) is_on: bool,
}

/// A row with one side, which has to hold when all of its flags do.
#[derive(Clone)]
pub(crate) struct Switch {
    pub(crate) row: usize,
    pub(crate) flags: Vec<Flag>,
}

/// Where a row comes from.
#[derive(Clone, Copy)]
pub(crate) struct Source {
    pub(crate) owner: Owner,
    /// Which of its owner's comparisons it states. A row that only defines a helper states none,
    /// and no tolerance applies to it.
    pub(crate) comparison: Option<usize>,
}

#[derive(Clone, Default)]
pub(crate) struct Affine {
    pub(crate) terms: Vec<Term>,
    pub(crate) constant: Rational,
}

/// A helper column whose true value is the greatest of some sums of earlier columns.
pub(super) struct Peak {
    pub(super) column: usize,
    pub(super) candidates: Vec<Affine>,
}

/// The user's columns and rows keep their numbers, and the helpers follow them.
#[derive(Default)]
pub(super) struct Expansion {
    /// With every switched row as it is when on.
    pub(super) program: Program,
    pub(super) sources: Vec<Source>,
    pub(super) switches: Vec<Switch>,
    /// By rising column.
    pub(super) peaks: Vec<Peak>,
    /// Sets of flags of which one holds, beyond the two values of each binary.
    pub(super) choices: Vec<Vec<Flag>>,
    pub(super) later_objectives: Vec<(Sense, Affine)>,
}

/// A row that has no place yet.
pub(super) struct Line {
    pub(super) terms: Vec<Term>,
    pub(super) bounds: Bounds,
    pub(super) flags: Vec<Flag>,
    pub(super) source: Source,
}

impl Flag {
    pub(super) fn on(column: usize) -> Self {
        Self { column, is_on: true }
    }

    pub(super) fn negated(self) -> Self {
        Self { is_on: !self.is_on, ..self }
    }

    pub(crate) fn holds_at(self, point: &[Rational]) -> bool {
        point[self.column].is_zero() != self.is_on
    }
}

impl Switch {
    pub(crate) fn is_on_at(&self, point: &[Rational]) -> bool {
        self.flags.iter().all(|flag| flag.holds_at(point))
    }
}

impl Affine {
    pub(super) fn of_column(column: usize) -> Self {
        let terms = vec![Term { column, coefficient: Rational::ONE }];
        Self { terms, constant: Rational::ZERO }
    }

    pub(super) fn add_term(&mut self, column: usize, coefficient: Rational) {
        self.terms.push(Term { column, coefficient });
    }

    pub(super) fn add_terms(&mut self, terms: &[Term], factor: &Rational) {
        for term in terms {
            self.add_term(term.column, &term.coefficient * factor);
        }
    }

    pub(super) fn add(&mut self, other: &Self, factor: &Rational) {
        self.add_terms(&other.terms, factor);
        self.constant += &other.constant * factor;
    }

    /// Adds a multiple of what is 1 if the flag holds, and otherwise 0.
    pub(super) fn add_flag(&mut self, flag: Flag, factor: &Rational) {
        if flag.is_on {
            self.add_term(flag.column, factor.clone());
        } else {
            self.add_term(flag.column, -factor);
            self.constant += factor;
        }
    }

    /// With each column once.
    pub(super) fn merged(self) -> Self {
        let mut scratch = Program { terms: self.terms, ..Program::default() };
        scratch.merge_terms_from(0);
        Self { terms: scratch.terms, constant: self.constant }
    }
}

impl Line {
    pub(super) fn new(sum: Affine, bounds: &Bounds, flags: &[Flag], source: Source) -> Self {
        let bounds = bounds.shifted(&-&sum.constant);
        Self { terms: sum.terms, bounds, flags: flags.to_vec(), source }
    }
}

impl Expansion {
    pub(super) fn add_column(&mut self, bounds: Bounds) -> usize {
        self.program.columns.push(Column { bounds, ..Column::default() });
        self.program.columns.len() - 1
    }

    pub(super) fn add_binary(&mut self) -> Flag {
        let column = self.add_column(Bounds::BINARY);
        self.program.columns[column].integer = true;
        Flag::on(column)
    }

    /// New flags of which exactly one holds. A row that says so, if one is needed, joins `lines`.
    pub(super) fn add_choice(
        &mut self,
        count: usize,
        owner: Owner,
        lines: &mut Vec<Line>,
    ) -> Vec<Flag> {
        if count == 2 {
            let first = self.add_binary();
            return vec![first, first.negated()];
        }
        let (mut flags, mut sum) = (Vec::new(), Affine::default());
        for _ in 0..count {
            let flag = self.add_binary();
            sum.add_flag(flag, &Rational::ONE);
            flags.push(flag);
        }
        let source = Source { owner, comparison: None };
        lines.push(Line::new(sum, &Bounds::fixed(Rational::ONE), &[], source));
        self.choices.push(flags.clone());
        flags
    }

    pub(super) fn add_row(&mut self, Line { terms, bounds, flags, source }: Line) {
        if !flags.is_empty() && bounds != Bounds::FREE {
            self.switches.push(Switch { row: self.program.rows.len(), flags });
        }
        self.program.push_row(&terms, bounds);
        self.sources.push(source);
    }
}
