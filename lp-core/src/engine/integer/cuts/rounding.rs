//! Mixed-integer rounding of a combination of rows.
//!
//! The result is valid whatever the multipliers and the divisor are. So floats try out many
//! choices, and the few that are kept are derived again, by the same code, in exact arithmetic.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::model::Program;
use crate::number::Rational;

pub(super) trait Arithmetic:
    Clone
    + Default
    + PartialOrd
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
{
    fn of(value: &Rational) -> Self;
    fn whole_part(self) -> Self;
}

impl Arithmetic for f64 {
    fn of(value: &Rational) -> Self {
        value.to_f64()
    }

    fn whole_part(self) -> Self {
        self.floor()
    }
}

impl Arithmetic for Rational {
    fn of(value: &Rational) -> Self {
        value.clone()
    }

    fn whole_part(self) -> Self {
        self.floor()
    }
}

/// A program with a fractional point to cut off. Columns and rows are numbered together.
pub(super) struct Target<'a> {
    pub(super) program: &'a Program,
    pub(super) values: Vec<f64>,
    /// Whether a variable and its bounds are whole at every integer point.
    pub(super) is_whole: Vec<bool>,
}

/// `Σ coefficient * variable <= limit`.
#[derive(Clone, Default)]
pub(super) struct Inequality<N> {
    pub(super) terms: Vec<(usize, N)>,
    pub(super) limit: N,
}

/// Adds up terms by variable, in time that follows their number.
pub(super) struct Collector {
    places: Vec<usize>,
}

impl Collector {
    pub(super) fn new(variables: usize) -> Self {
        Self { places: vec![0; variables] }
    }

    /// A place left from an earlier list is harmless: it is checked before it is used.
    fn add<N: Arithmetic>(&mut self, terms: &mut Vec<(usize, N)>, variable: usize, coefficient: N) {
        match terms.get_mut(self.places[variable]) {
            Some((known, sum)) if *known == variable => *sum = sum.clone() + coefficient,
            _ => {
                self.places[variable] = terms.len();
                terms.push((variable, coefficient));
            }
        }
    }
}

impl<'a> Target<'a> {
    pub(super) fn new(program: &'a Program, mut values: Vec<f64>) -> Self {
        let mut is_whole: Vec<bool> = program.columns.iter().map(|column| column.integer).collect();
        for row in 0..program.rows.len() {
            let terms = program.row_terms(row);
            values.push(
                terms.iter().map(|term| term.coefficient.to_f64() * values[term.column]).sum(),
            );
            is_whole.push(
                terms.iter().all(|term| is_whole[term.column] && term.coefficient.is_integer()),
            );
        }
        for (variable, is_whole) in is_whole.iter_mut().enumerate() {
            let bounds = program.bounds(variable);
            *is_whole &= bounds.lower.iter().chain(&bounds.upper).all(Rational::is_integer);
        }
        Self { program, values, is_whole }
    }

    /// The side of the bound nearest to a variable's value, and the distance to it.
    pub(super) fn nearest_bound(&self, variable: usize) -> (Ordering, f64) {
        let distance = |side: Ordering| {
            self.program
                .bounds(variable)
                .toward(side)
                .map_or(f64::INFINITY, |bound| (bound.to_f64() - self.values[variable]).abs())
        };
        let (below, above) = (distance(Ordering::Less), distance(Ordering::Greater));
        if below <= above { (Ordering::Less, below) } else { (Ordering::Greater, above) }
    }

    /// The terms of `Σ multiplier * (row's terms - row's activity)`, which is always zero.
    pub(super) fn combine<N: Arithmetic>(
        &self,
        multipliers: &[(usize, Rational)],
        collector: &mut Collector,
    ) -> Vec<(usize, N)> {
        let mut terms = Vec::new();
        for (row, multiplier) in multipliers {
            let multiplier = N::of(multiplier);
            for term in self.program.row_terms(*row) {
                collector.add(
                    &mut terms,
                    term.column,
                    multiplier.clone() * N::of(&term.coefficient),
                );
            }
            collector.add(&mut terms, self.program.columns.len() + row, -multiplier);
        }
        terms.retain(|(_, coefficient)| *coefficient != N::default());
        terms
    }

    /// `terms <= 0`, restated for each variable's distance from its nearest bound.
    pub(super) fn over_distances<N: Arithmetic>(
        &self,
        mut terms: Vec<(usize, N)>,
    ) -> Option<Inequality<N>> {
        let mut limit = N::default();
        for (variable, coefficient) in &mut terms {
            let side = self.nearest_bound(*variable).0;
            limit =
                limit - coefficient.clone() * N::of(self.program.bounds(*variable).toward(side)?);
            if side.is_gt() {
                *coefficient = -coefficient.clone();
            }
        }
        Some(Inequality { terms, limit })
    }

    /// Rounds an inequality over distances, in units of a positive divisor (Nemhauser and Wolsey).
    pub(super) fn rounded<N: Arithmetic>(
        &self,
        base: &Inequality<N>,
        divisor: &N,
    ) -> Inequality<N> {
        let divide = |value: &N| {
            let whole = (value.clone() / divisor.clone()).whole_part();
            (whole.clone(), value.clone() - whole * divisor.clone())
        };
        let positive_part = |value: N| if value > N::default() { value } else { N::default() };
        let (whole_limit, limit_rest) = divide(&base.limit);
        let step = divisor.clone() - limit_rest.clone();
        let round = |(variable, coefficient): &(usize, N)| {
            if !self.is_whole[*variable] {
                return (*variable, -positive_part(-coefficient.clone()));
            }
            let (whole, rest) = divide(coefficient);
            (*variable, whole * step.clone() + positive_part(rest - limit_rest.clone()))
        };
        Inequality { terms: base.terms.iter().map(round).collect(), limit: whole_limit * step }
    }

    /// An inequality over distances, restated for the columns.
    pub(super) fn over_columns<N: Arithmetic>(
        &self,
        Inequality { terms: distances, mut limit }: Inequality<N>,
        collector: &mut Collector,
    ) -> Option<Inequality<N>> {
        let mut terms = Vec::new();
        for (variable, coefficient) in
            distances.into_iter().filter(|(_, coefficient)| *coefficient != N::default())
        {
            let side = self.nearest_bound(variable).0;
            let coefficient = if side.is_gt() { -coefficient } else { coefficient };
            limit =
                limit + coefficient.clone() * N::of(self.program.bounds(variable).toward(side)?);
            match variable.checked_sub(self.program.columns.len()) {
                None => collector.add(&mut terms, variable, coefficient),
                Some(row) => {
                    for term in self.program.row_terms(row) {
                        collector.add(
                            &mut terms,
                            term.column,
                            coefficient.clone() * N::of(&term.coefficient),
                        );
                    }
                }
            }
        }
        Some(Inequality { terms, limit })
    }

    /// A cut with short whole coefficients. What each is rounded by is made up for at a bound.
    pub(super) fn shortened(
        &self,
        Inequality { terms, limit }: Inequality<Rational>,
    ) -> Option<Inequality<Rational>> {
        /// 720,720 is a multiple of every number to 16, so simple ratios stay exact.
        const LARGEST: i64 = 720_720;
        let scale = Rational::from(LARGEST)
            .checked_div(&terms.iter().map(|(_, coefficient)| coefficient.abs()).max()?)?;
        let mut cut = Inequality { terms: Vec::new(), limit: limit * &scale };
        for (column, coefficient) in terms {
            let exact = coefficient * &scale;
            let rounded_to = |whole: Rational| {
                let change = &whole - &exact;
                let bound = if change.is_zero() {
                    &change
                } else {
                    self.program.columns[column].bounds.toward(change.sign())?
                };
                // What it costs at the point, less a little for a term that vanishes.
                let loss = change.to_f64() * (bound.to_f64() - self.values[column])
                    - f64::from(u8::from(whole.is_zero()));
                Some((loss, &change * bound, whole))
            };
            let (_, allowance, whole) = [exact.floor(), exact.ceil()]
                .into_iter()
                .filter_map(rounded_to)
                .min_by(|a, b| a.0.total_cmp(&b.0))?;
            cut.limit += allowance;
            cut.terms.extend((!whole.is_zero()).then_some((column, whole)));
        }
        let is_whole = cut.terms.iter().all(|(column, _)| self.is_whole[*column]);
        cut.limit = if is_whole { cut.limit.floor() } else { (cut.limit * 1024).ceil() / 1024 };
        Some(cut)
    }
}
