//! A model as linear rows, some of which only hold while binaries switch them on.

use super::provenance::Source;
use crate::model::{Allowance, Bounds, Column, Indicator, Literal, Program, Sense, StandIns, Term};
use crate::number::{ProductSum, Rational};

#[derive(Clone, Default)]
pub(crate) struct Affine {
    pub(crate) terms: Vec<Term>,
    pub(crate) constant: Rational,
}

/// One of a model's objectives. Each is optimised among the optima of those before it.
#[derive(Clone)]
pub(crate) struct Stage {
    pub(crate) sense: Sense,
    pub(crate) objective: Affine,
    /// How much worse it may make the objective before it.
    pub(super) allowance: Allowance,
}

/// A helper column whose true value is one of some sums of earlier columns.
#[derive(Clone)]
pub(super) struct Selection {
    pub(super) column: usize,
    pub(super) candidates: Vec<Affine>,
    /// Whether it is always the greatest of them.
    pub(super) is_greatest: bool,
}

/// What limits how far an indicator row is exceeded while it is off, beyond the ranges of its terms.
#[derive(Clone)]
pub(super) enum Excess {
    /// The row has one literal. While that fails and the helpers have their true values, the excess is this sum.
    Equals(Affine),
    /// It is at most this multiple of the upper side of a row.
    WithinRow { row: usize, factor: Rational },
}

/// All that big Ms are derived from, beyond the rows.
#[derive(Default)]
pub(super) struct Switching {
    /// By rising row.
    pub(super) indicators: Vec<Indicator>,
    /// One for each indicator.
    pub(super) excesses: Vec<Option<Excess>>,
    /// By rising column.
    pub(super) selections: Vec<Selection>,
    /// Sets of literals of which exactly one holds, beyond the two values of each binary.
    pub(super) choices: Vec<Vec<Literal>>,
}

/// The user's columns and rows keep their numbers, and the helpers follow them.
#[derive(Default)]
pub(super) struct Expansion {
    /// With every indicator row as it is when on.
    pub(super) program: Program,
    pub(super) sources: Vec<Source>,
    pub(super) switching: Switching,
    /// For the functions whose value the user's variables may leave open.
    pub(super) stand_ins: StandIns,
    /// The program has the objective of the first.
    pub(super) stages: Vec<Stage>,
}

/// A row that has no place yet.
pub(super) struct PendingRow {
    pub(super) terms: Vec<Term>,
    pub(super) bounds: Bounds,
    pub(super) literals: Vec<Literal>,
    pub(super) source: Source,
    pub(super) excess: Option<Excess>,
}

/// Whether the second of some stages may make the first one's objective worse.
pub(crate) fn first_gives_way(stages: &[Stage]) -> bool {
    stages.get(1).is_some_and(|second| !second.allowance.is_zero())
}

impl Stage {
    pub(super) fn new(sense: Sense, objective: Affine) -> Self {
        Self { sense, objective, allowance: Allowance::default() }
    }
    /// The objective that a program has.
    pub(super) fn of(program: &Program) -> Self {
        let mut objective = Affine { terms: Vec::new(), constant: program.constant.clone() };
        for (column, declared) in program.columns.iter().enumerate() {
            if !declared.cost.is_zero() {
                objective.add_term(column, declared.cost.clone());
            }
        }
        Self::new(program.sense, objective)
    }

    /// Gives its objective to a program that has no costs.
    pub(super) fn impose_on(&self, program: &mut Program) {
        for term in &self.objective.terms {
            program.columns[term.column].cost += &term.coefficient;
        }
        (program.sense, program.constant) = (self.sense, self.objective.constant.clone());
    }

    pub(crate) fn value_at(&self, point: &[Rational]) -> Rational {
        let mut sum = ProductSum::from(&self.objective.constant);
        for term in &self.objective.terms {
            sum.add_product(&term.coefficient, &point[term.column]);
        }
        sum.total()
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

    /// Adds a multiple of what is 1 if the literal holds, and otherwise 0.
    pub(super) fn add_literal(&mut self, literal: Literal, factor: &Rational) {
        if literal.is_on {
            self.add_term(literal.column, factor.clone());
        } else {
            self.add_term(literal.column, -factor);
            self.constant += factor;
        }
    }

    /// With each column once.
    pub(super) fn merged(self) -> Self {
        Self { terms: Term::merged(self.terms), constant: self.constant }
    }

    pub(super) fn negated(&self) -> Self {
        Self::default().less(self)
    }

    pub(super) fn less(mut self, other: &Self) -> Self {
        self.add(other, &-Rational::ONE);
        self
    }

    /// How many of some literals hold.
    pub(super) fn count_of(literals: &[Literal]) -> Self {
        let mut count = Self::default();
        for literal in literals {
            count.add_literal(*literal, &Rational::ONE);
        }
        count
    }
}

impl PendingRow {
    pub(super) fn new(sum: Affine, bounds: &Bounds, literals: &[Literal], source: Source) -> Self {
        let bounds = bounds.shifted(&-&sum.constant);
        Self { terms: sum.terms, bounds, literals: literals.to_vec(), source, excess: None }
    }
}

impl Expansion {
    pub(super) fn add_column(&mut self, bounds: Bounds) -> usize {
        self.program.columns.push(Column { bounds, ..Column::default() });
        self.program.columns.len() - 1
    }

    /// Puts an objective before all the others.
    pub(super) fn rank_first(&mut self, stage: Stage) {
        for column in &mut self.program.columns {
            column.cost = Rational::ZERO;
        }
        stage.impose_on(&mut self.program);
        self.stages.insert(0, stage);
    }

    pub(super) fn add_binary(&mut self) -> Literal {
        let column = self.add_column(Bounds::BINARY);
        self.program.columns[column].integer = true;
        Literal::on(column)
    }

    pub(super) fn add_selection(
        &mut self,
        bounds: Bounds,
        candidates: Vec<Affine>,
        is_greatest: bool,
    ) -> usize {
        let column = self.add_column(bounds);
        self.switching.selections.push(Selection { column, candidates, is_greatest });
        column
    }

    pub(super) fn add_row(
        &mut self,
        PendingRow { terms, bounds, literals, source, excess }: PendingRow,
    ) {
        if !literals.is_empty() && bounds != Bounds::FREE {
            assert!(
                bounds.lower.is_none() || bounds.upper.is_none(),
                "a big M frees only one side"
            );
            self.switching.indicators.push(Indicator { row: self.program.rows.len(), literals });
            self.switching.excesses.push(excess);
        }
        self.program.push_row(&terms, bounds);
        self.sources.push(source);
    }
}
