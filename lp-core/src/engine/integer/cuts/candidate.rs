//! A cut that has been found, and the point that it is to cut off.

use crate::engine::integer::exact_sum::ExactSum;
use crate::engine::integer::float_program::{FloatProgram, Range};
use crate::engine::integer::formulation::{Cut, Formulation, coefficient_of};
use crate::engine::integer::propagation::Signed;
use crate::engine::integer::techniques::Technique;
use crate::engine::sparse::Entry;
use crate::model::Program;
use crate::number::Rational;

/// A cut that the point is not at least this far beyond is not worth its row.
const LEAST_EFFICACY: f64 = 1e-4;

/// The relaxation's optimum. Columns and rows are numbered together, as variables.
pub(crate) struct LpSolution<'a> {
    pub(super) formulation: &'a Formulation,
    /// The formulation with the root's bounds and the cuts so far, and the same in floats.
    pub(crate) program: &'a Program,
    pub(crate) floats: &'a FloatProgram,
    pub(crate) values: &'a [f64],
    pub(super) ranges: Vec<Range>,
    /// Whether a variable and its bounds are whole at every integer point.
    pub(crate) is_whole: Vec<bool>,
}

/// How to derive a mixed-integer rounding.
#[derive(Clone, Default)]
pub(crate) struct MirRecipe {
    /// Rows with whole multipliers.
    pub(crate) rows: Vec<(usize, f64)>,
    /// Further rows, each with the column that it is to cancel.
    pub(crate) cancellations: Vec<(usize, usize)>,
    /// The variables that are measured from their upper bound.
    pub(crate) from_upper: Vec<usize>,
    /// The divisor is a variable's coefficient over a number of parts.
    pub(crate) divisor: (usize, i64),
}

/// How to derive the cut of a path of rows.
#[derive(Clone, Default)]
pub(crate) struct Path {
    pub(crate) start: usize,
    pub(crate) sign: f64,
    pub(crate) cancellations: Vec<(usize, usize)>,
    /// The numbers of cancellations after which the combination counts as a stage.
    pub(crate) stages: Vec<usize>,
    /// Every variable in the rows, whether it is measured from its upper bound, and how it counts.
    pub(crate) supplies: Vec<(usize, bool, Supply)>,
}

#[derive(Clone, Copy)]
pub(crate) enum Supply {
    Flow,
    OwnIndicator,
    /// By the decision in this row.
    IndicatorIn(usize),
}

pub(crate) enum Source {
    Cut(Cut),
    Path(Path),
    MirRecipe(MirRecipe),
    /// The floats are themselves the cut, with this limit.
    Exact(Rational),
}

pub(crate) struct Candidate {
    pub(super) technique: Technique,
    pub(crate) source: Source,
    pub(crate) terms: Vec<(usize, f64)>,
    pub(crate) norm: f64,
    /// How far the point lies beyond it: the violation over the norm.
    pub(crate) efficacy: f64,
}

impl<'a> LpSolution<'a> {
    pub(crate) fn new(
        formulation: &'a Formulation,
        program: &'a Program,
        floats: &'a FloatProgram,
        values: &'a [f64],
    ) -> Self {
        let (mut ranges, mut is_whole) = (Vec::new(), Vec::<bool>::new());
        for variable in 0..program.variable_count() {
            let bounds = program.bounds(variable);
            ranges.push(Range::enclosing(bounds));
            let moves_in_steps = match variable.checked_sub(program.columns.len()) {
                None => program.columns[variable].integer,
                Some(row) => (program.row_terms(row).iter())
                    .all(|term| is_whole[term.column] && term.coefficient.is_integer()),
            };
            is_whole.push(
                moves_in_steps
                    && bounds.lower.as_ref().is_none_or(Rational::is_integer)
                    && bounds.upper.as_ref().is_none_or(Rational::is_integer),
            );
        }
        Self { formulation, program, floats, values, ranges, is_whole }
    }

    pub(super) fn column_count(&self) -> usize {
        self.program.columns.len()
    }

    /// The rows before the cuts.
    pub(crate) fn own_rows(&self) -> usize {
        self.formulation.program.rows.len()
    }

    /// How far a variable is from its lower and its upper bound.
    #[inline]
    pub(super) fn distances(&self, variable: usize) -> (f64, f64) {
        let (range, value) = (self.ranges[variable], self.values[variable]);
        (value - range.lower, range.upper - value)
    }

    #[inline]
    pub(super) fn distance(&self, variable: usize) -> f64 {
        let (below, above) = self.distances(variable);
        below.min(above)
    }

    /// One of a variable's bounds, and its distance from that.
    #[inline]
    pub(crate) fn measure(&self, variable: usize, is_from_upper: bool) -> (f64, f64) {
        let (range, (below, above)) = (self.ranges[variable], self.distances(variable));
        if is_from_upper { (range.upper, above) } else { (range.lower, below) }
    }

    /// The same bound, exactly.
    pub(crate) fn origin(&self, variable: usize, is_from_upper: bool) -> Option<&Rational> {
        let bounds = self.program.bounds(variable);
        if is_from_upper { bounds.upper.as_ref() } else { bounds.lower.as_ref() }
    }

    /// Adds a multiple of `terms - activity`, which is always zero.
    pub(crate) fn add_row(&self, sum: &mut ExactSum, row: usize, multiplier: Rational) {
        sum.add_terms(self.program.row_terms(row), &multiplier);
        sum.add(self.column_count() + row, -multiplier);
    }

    /// Adds the multiple of a row that cancels one of its columns.
    pub(crate) fn cancel(&self, sum: &mut ExactSum, row: usize, column: usize) {
        let multiplier = -sum.get(column) / coefficient_of(self.program.row_terms(row), column);
        self.add_row(sum, row, multiplier);
    }

    /// Adds a column's term, or a row's terms in place of its activity.
    pub(crate) fn add_over_columns(
        &self,
        sum: &mut ExactSum,
        variable: usize,
        coefficient: Rational,
    ) {
        match variable.checked_sub(self.column_count()) {
            None => sum.add(variable, coefficient),
            Some(row) => sum.add_terms(self.program.row_terms(row), &coefficient),
        }
    }

    /// The continuous column and the decision of a row that has just those two, as `x <= 9 open` does.
    pub(super) fn variable_bound(&self, row: usize) -> Option<(Entry<f64>, Entry<f64>)> {
        let &[one, other] = self.floats.rows.get(row) else { return None };
        match (self.formulation.is_decision(one.index), self.formulation.is_decision(other.index)) {
            (false, true) => Some((one, other)),
            (true, false) => Some((other, one)),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn value_of(&self, signed: Signed) -> f64 {
        signed.sign() * self.values[signed.column()]
    }

    /// Keeps `Σ terms <= limit` if it cuts the point off, and tells whether it does.
    pub(crate) fn propose(
        &self,
        technique: Technique,
        (terms, limit): (Vec<(usize, f64)>, f64),
        source: &mut dyn FnMut() -> Source,
        candidates: &mut Vec<Candidate>,
    ) -> bool {
        let (mut excess, mut squares) = (-limit, 0.0);
        for &(column, coefficient) in &terms {
            excess += coefficient * self.values[column];
            squares += coefficient * coefficient;
        }
        let norm = f64::sqrt(squares);
        let efficacy = excess / norm;
        let is_efficacious = efficacy > LEAST_EFFICACY && efficacy.is_finite();
        if is_efficacious {
            candidates.push(Candidate { technique, source: source(), terms, norm, efficacy });
        }
        is_efficacious
    }
}
