//! The c-MIR heuristic (Marchand and Wolsey): choosing the bound to measure each variable from, and
//! the divisor, that give the most efficacious rounding of a combination of rows.
//!
//! All of this is guesswork in floats. `mir` derives the chosen cut exactly, and gives the formula.

use std::mem::take;

use super::candidate::{Candidate, LpSolution, MirRecipe, Source};
use crate::engine::integer::relaxation::INTEGRALITY_TOLERANCE;
use crate::engine::integer::techniques::Technique;
use crate::engine::safe_rounding::floor;

const MOST_DIVISORS: usize = 8;
/// A coefficient this small beside the largest is taken for one that has cancelled.
const CANCELLED: f64 = 1e-11;
/// The work of handling one term.
const TERM_WORK: u64 = 5;

/// Adds up terms by variable, in time that follows their number.
pub(super) struct FloatSum {
    pub(super) coefficients: Vec<f64>,
    is_listed: Vec<bool>,
    pub(super) variables: Vec<usize>,
}

impl FloatSum {
    pub(super) fn new(count: usize) -> Self {
        Self {
            coefficients: vec![0.0; count],
            is_listed: vec![false; count],
            variables: Vec::new(),
        }
    }

    #[inline]
    fn add(&mut self, variable: usize, coefficient: f64) {
        let sum = &mut self.coefficients[variable];
        *sum += coefficient;
        if sum.abs() <= CANCELLED * coefficient.abs() {
            *sum = 0.0;
        }
        if !std::mem::replace(&mut self.is_listed[variable], true) {
            self.variables.push(variable);
        }
    }

    pub(super) fn add_row(&mut self, point: &LpSolution, row: usize, multiplier: f64) {
        for entry in point.floats.rows.get(row) {
            self.add(entry.index, multiplier * entry.value);
        }
        self.add(point.column_count() + row, -multiplier);
    }

    /// Adds a column's term, or a row's terms in place of its activity.
    pub(super) fn add_over_columns(
        &mut self,
        point: &LpSolution,
        variable: usize,
        coefficient: f64,
    ) {
        match variable.checked_sub(point.column_count()) {
            _ if coefficient == 0.0 => {}
            None => self.add(variable, coefficient),
            Some(row) => {
                for entry in point.floats.rows.get(row) {
                    self.add(entry.index, coefficient * entry.value);
                }
            }
        }
    }

    /// Takes the sum, and leaves nothing.
    pub(super) fn take_terms(&mut self) -> Vec<(usize, f64)> {
        let mut terms = Vec::with_capacity(self.variables.len());
        for variable in self.variables.drain(..) {
            self.is_listed[variable] = false;
            if self.coefficients[variable] != 0.0 {
                terms.push((variable, take(&mut self.coefficients[variable])));
            }
        }
        terms
    }
}

/// A row in which a decision bounds a continuous column, as in `x <= 9 open`.
#[derive(Clone, Copy)]
pub(super) struct VariableBound {
    pub(super) row: usize,
    /// The continuous column's coefficient in it.
    pub(super) coefficient: f64,
    /// How far that column is from it.
    pub(super) distance: f64,
}

/// A variable's distance from one of its bounds, as a term of the inequality to round.
#[derive(Clone, Copy)]
struct Distance {
    variable: usize,
    is_from_upper: bool,
    coefficient: f64,
    value: f64,
}

/// `Σ whole + Σ continuous <= limit`, where continuous terms with a positive coefficient are left out.
#[derive(Default)]
struct Base {
    whole: Vec<Distance>,
    continuous: Vec<Distance>,
    continuous_value: f64,
    continuous_squares: f64,
    limit: f64,
}

pub(crate) struct MirSearch<'a> {
    point: &'a LpSolution<'a>,
    /// By column: the nearest variable bound below it and above it.
    pub(super) variable_bounds: Vec<[Option<VariableBound>; 2]>,
    scratch: FloatSum,
    base: Base,
    pub(super) work: u64,
}

impl<'a> MirSearch<'a> {
    pub(crate) fn new(point: &'a LpSolution<'a>) -> Self {
        let mut variable_bounds = vec![[None::<VariableBound>; 2]; point.column_count()];
        for row in 0..point.floats.rows.len() {
            let Some((entry, _)) = point.variable_bound(row) else { continue };
            let (below, above) = point.distances(point.column_count() + row);
            for (is_row_upper, slack) in [(false, below), (true, above)] {
                let (coefficient, distance) = (entry.value, slack / entry.value.abs());
                let is_upper = is_row_upper == (coefficient > 0.0);
                let known = &mut variable_bounds[entry.index][usize::from(is_upper)];
                // Of two that are as near, the later is a cut and so the tighter.
                if distance
                    < known.map_or(f64::INFINITY, |known| known.distance + INTEGRALITY_TOLERANCE)
                {
                    *known = Some(VariableBound { row, coefficient, distance });
                }
            }
        }
        let scratch = FloatSum::new(point.values.len());
        Self { point, variable_bounds, scratch, base: Base::default(), work: 0 }
    }

    /// Proposes the best rounding of `sign * sum`, which `recipe` leads to, if it cuts the point off.
    ///
    /// For a row of the tableau, `basic` is the column that it isolates.
    pub(super) fn try_rounding(
        &mut self,
        (sum, sign): (&FloatSum, f64),
        mut recipe: MirRecipe,
        basic: Option<usize>,
        candidates: &mut Vec<Candidate>,
    ) -> bool {
        for &variable in &sum.variables {
            let coefficient = sign * sum.coefficients[variable];
            self.scratch.add(variable, coefficient);
            if basic.is_none()
                && coefficient != 0.0
                && let Some(bound) = self.variable_bound_to_use(variable, coefficient)
            {
                self.scratch.add_row(self.point, bound.row, -coefficient / bound.coefficient);
                recipe.cancellations.push((bound.row, variable));
            }
        }
        let terms = self.scratch.take_terms();
        self.work += 100 + 6 * TERM_WORK * terms.len() as u64;
        if !self.measure_from_bounds(&terms, &mut recipe.from_upper) {
            return false;
        }
        let Some((variable, parts, divisor)) = self.choose_divisor(basic) else { return false };
        recipe.divisor = (variable, parts);
        for term in &self.base.whole {
            if term.is_from_upper {
                recipe.from_upper.push(term.variable);
            }
        }
        let technique = if basic.is_some() { Technique::GomoryCuts } else { Technique::MirCuts };
        let cut = self.over_columns(divisor);
        self.point.propose(technique, cut, &mut || Source::MirRecipe(take(&mut recipe)), candidates)
    }

    /// A variable bound that is nearer than the column's own, or as near and of more use.
    fn variable_bound_to_use(&self, column: usize, coefficient: f64) -> Option<VariableBound> {
        let [lower, upper] = *self.variable_bounds.get(column)?;
        let (below, above) = self.point.distances(column);
        // What is measured from the bound that the coefficient presses against drops out.
        let (lower_penalty, upper_penalty) = if coefficient > 0.0 {
            (0.0, 2.0 * INTEGRALITY_TOLERANCE)
        } else {
            (2.0 * INTEGRALITY_TOLERANCE, 0.0)
        };
        let (mut nearest, mut best) =
            ((below + lower_penalty).min(above + upper_penalty) + INTEGRALITY_TOLERANCE, None);
        for (bound, penalty) in [(lower, lower_penalty), (upper, upper_penalty)] {
            if let Some(bound) = bound.filter(|bound| bound.distance + penalty < nearest) {
                (nearest, best) = (bound.distance + penalty, Some(bound));
            }
        }
        best
    }

    /// Sets up the base, and tells whether it has a fractional term and every bound that it needs.
    fn measure_from_bounds(&mut self, terms: &[(usize, f64)], from_upper: &mut Vec<usize>) -> bool {
        let (point, base) = (self.point, &mut self.base);
        base.whole.clear();
        base.continuous.clear();
        (base.continuous_value, base.continuous_squares, base.limit) = (0.0, 0.0, 0.0);
        for &(variable, coefficient) in terms {
            let ((below, above), range) = (point.distances(variable), point.ranges[variable]);
            // A range as narrow as a tolerance is measured so that its term drops out.
            let is_narrow = !point.is_whole[variable] && range.is_narrow();
            let is_from_upper = if is_narrow { coefficient < 0.0 } else { above < below };
            let (origin, value, sign) =
                if is_from_upper { (range.upper, above, -1.0) } else { (range.lower, below, 1.0) };
            base.limit -= coefficient * origin;
            let term = Distance { variable, is_from_upper, coefficient: sign * coefficient, value };
            if range.width() == 0.0 {
                continue;
            } else if point.is_whole[variable] {
                base.whole.push(term);
                continue;
            } else if term.coefficient < 0.0 {
                base.continuous.push(term);
                base.continuous_value += term.coefficient * value;
                base.continuous_squares += coefficient * coefficient;
            }
            if is_from_upper {
                from_upper.push(variable);
            }
        }
        base.limit.is_finite()
    }

    /// A variable, and the number of parts of its coefficient that make the best divisor.
    fn choose_divisor(&mut self, basic: Option<usize>) -> Option<(usize, i64, f64)> {
        let (mut tried, mut best, mut best_efficacy) = (Vec::new(), None, 0.0);
        for term in &self.base.whole {
            let size = term.coefficient.abs();
            let is_eligible = match basic {
                Some(basic) => basic == term.variable,
                None => {
                    term.value > INTEGRALITY_TOLERANCE
                        && tried.len() < MOST_DIVISORS
                        && !tried.contains(&size)
                }
            };
            if is_eligible {
                tried.push(size);
                let efficacy = self.base.efficacy(size);
                if efficacy > best_efficacy {
                    (best, best_efficacy) = (Some((term.variable, size)), efficacy);
                }
            }
        }
        let evaluation_work = TERM_WORK * self.base.whole.len() as u64;
        self.work += evaluation_work * tried.len() as u64;
        let ((variable, size), mut best_parts) = (best?, 1);
        for parts in [2, 4, 8] {
            let efficacy = self.base.efficacy(size / parts as f64);
            if efficacy > best_efficacy {
                (best_parts, best_efficacy) = (parts, efficacy);
            }
        }
        let (divisor, mut flips_left) = (size / best_parts as f64, MOST_DIVISORS);
        for place in 0..self.base.whole.len() {
            let Distance { variable, value, .. } = self.base.whole[place];
            let width = self.point.ranges[variable].width();
            if basic.is_none()
                && value > INTEGRALITY_TOLERANCE
                && width.is_finite()
                && flips_left > 0
            {
                self.base.flip(place, width);
                let efficacy = self.base.efficacy(divisor);
                if efficacy > best_efficacy {
                    best_efficacy = efficacy;
                } else {
                    self.base.flip(place, width);
                }
                self.work += evaluation_work;
                flips_left -= 1;
            }
        }
        self.work += 4 * evaluation_work;
        Some((variable, best_parts, divisor))
    }

    /// The rounded base, restated for the columns.
    fn over_columns(&mut self, divisor: f64) -> (Vec<(usize, f64)>, f64) {
        let (point, rounding) = (self.point, MirFunction::new(self.base.limit, divisor));
        let mut limit = rounding.limit;
        for (place, term) in self.base.whole.iter().chain(&self.base.continuous).enumerate() {
            let is_whole = place < self.base.whole.len();
            let rounded = if is_whole { rounding.of(term.coefficient) } else { term.coefficient };
            let range = point.ranges[term.variable];
            let (coefficient, origin) =
                if term.is_from_upper { (-rounded, range.upper) } else { (rounded, range.lower) };
            limit += coefficient * origin;
            self.scratch.add_over_columns(point, term.variable, coefficient);
        }
        self.work += 4 * TERM_WORK * self.scratch.variables.len() as u64;
        let (mut terms, mut largest) = (self.scratch.take_terms(), 0.0_f64);
        for (_, coefficient) in &terms {
            largest = largest.max(coefficient.abs());
        }
        terms.retain(|&(column, coefficient)| {
            let is_negligible = coefficient.abs() < 1e-3 * INTEGRALITY_TOLERANCE * largest;
            limit -= if is_negligible { coefficient * point.values[column] } else { 0.0 };
            !is_negligible
        });
        (terms, limit)
    }
}

/// The rounding of an inequality in units of a divisor.
pub(crate) struct MirFunction {
    divisor: f64,
    limit_rest: f64,
    step: f64,
    pub(crate) limit: f64,
}

impl MirFunction {
    pub(crate) fn new(limit: f64, divisor: f64) -> Self {
        let whole = (limit / divisor).floor();
        let limit_rest = limit - whole * divisor;
        Self {
            divisor,
            limit_rest,
            step: divisor - limit_rest,
            limit: whole * (divisor - limit_rest),
        }
    }

    #[inline]
    pub(crate) fn of(&self, coefficient: f64) -> f64 {
        let whole = floor(coefficient / self.divisor);
        whole * self.step + (coefficient - whole * self.divisor - self.limit_rest).max(0.0)
    }
}

impl Base {
    /// How far the point lies beyond the rounding by a divisor.
    fn efficacy(&self, divisor: f64) -> f64 {
        let rounding = MirFunction::new(self.limit, divisor);
        // A small step is what a big M gives, and is sound; a small rest gives the base back.
        if rounding.limit_rest < 1e-3 * divisor
            || rounding.step < 10.0 * INTEGRALITY_TOLERANCE * divisor
        {
            return 0.0;
        }
        let (mut excess, mut squares) =
            (self.continuous_value - rounding.limit, self.continuous_squares);
        for term in &self.whole {
            let coefficient = rounding.of(term.coefficient);
            excess += coefficient * term.value;
            squares += coefficient * coefficient;
        }
        excess / f64::sqrt(squares)
    }

    /// Measures a whole term from its other bound.
    fn flip(&mut self, place: usize, width: f64) {
        let term = &mut self.whole[place];
        self.limit -= term.coefficient * width;
        term.is_from_upper = !term.is_from_upper;
        (term.coefficient, term.value) = (-term.coefficient, width - term.value);
    }
}
