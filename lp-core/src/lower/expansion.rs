//! A model as linear rows, some of which only hold while binaries switch them on.

use super::provenance::{Owner, Source};
use crate::model::{Bounds, Column, Indicator, Literal, Program, Sense, Term};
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
}

/// An epigraph variable: a helper column whose true value is the greatest of some sums of earlier columns.
pub(super) struct Epigraph {
    pub(super) column: usize,
    pub(super) candidates: Vec<Affine>,
}

/// The user's columns and rows keep their numbers, and the helpers follow them.
#[derive(Default)]
pub(super) struct Expansion {
    /// With every indicator row as it is when on.
    pub(super) program: Program,
    pub(super) sources: Vec<Source>,
    pub(super) indicators: Vec<Indicator>,
    /// By rising column.
    pub(super) epigraphs: Vec<Epigraph>,
    /// Sets of literals of which one holds, beyond the two values of each binary.
    pub(super) choices: Vec<Vec<Literal>>,
    /// The program has the objective of the first.
    pub(super) stages: Vec<Stage>,
}

/// A row that has no place yet.
pub(super) struct PendingRow {
    pub(super) terms: Vec<Term>,
    pub(super) bounds: Bounds,
    pub(super) literals: Vec<Literal>,
    pub(super) source: Source,
}

impl Stage {
    /// The objective that a program has.
    pub(super) fn of(program: &Program) -> Self {
        let mut objective = Affine { terms: Vec::new(), constant: program.constant.clone() };
        for (column, declared) in program.columns.iter().enumerate() {
            if !declared.cost.is_zero() {
                objective.add_term(column, declared.cost.clone());
            }
        }
        Self { sense: program.sense, objective }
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
        let mut scratch = Program { terms: self.terms, ..Program::default() };
        scratch.merge_terms_from(0);
        Self { terms: scratch.terms, constant: self.constant }
    }
}

impl PendingRow {
    pub(super) fn new(sum: Affine, bounds: &Bounds, literals: &[Literal], source: Source) -> Self {
        let bounds = bounds.shifted(&-&sum.constant);
        Self { terms: sum.terms, bounds, literals: literals.to_vec(), source }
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

    /// New literals of which exactly one holds. A row that says so, if one is needed, joins `pending_rows`.
    pub(super) fn add_choice(
        &mut self,
        count: usize,
        owner: Owner,
        pending_rows: &mut Vec<PendingRow>,
    ) -> Vec<Literal> {
        if count == 2 {
            let first = self.add_binary();
            return vec![first, first.negated()];
        }
        let (mut literals, mut sum) = (Vec::new(), Affine::default());
        for _ in 0..count {
            let literal = self.add_binary();
            sum.add_literal(literal, &Rational::ONE);
            literals.push(literal);
        }
        let source = Source { owner, comparison: None };
        pending_rows.push(PendingRow::new(sum, &Bounds::fixed(Rational::ONE), &[], source));
        self.choices.push(literals.clone());
        literals
    }

    pub(super) fn add_row(&mut self, PendingRow { terms, bounds, literals, source }: PendingRow) {
        if !literals.is_empty() && bounds != Bounds::FREE {
            assert!(
                bounds.lower.is_none() || bounds.upper.is_none(),
                "a big M frees only one side"
            );
            self.indicators.push(Indicator { row: self.program.rows.len(), literals });
        }
        self.program.push_row(&terms, bounds);
        self.sources.push(source);
    }
}
