//! Which combinations of rows to round: short aggregations (Marchand and Wolsey), and rows of the
//! tableau (Gomory). All of this is guesswork in floats.

use super::rounding::{Collector, Inequality, Target};
use crate::engine::float::Simplex;
use crate::engine::sparse::Lists;
use crate::engine::{Budget, Limit};
use crate::number::Rational;
use crate::order::sorted_by_key;

/// A value this near a bound or a whole number counts as on it.
const NEAR: f64 = 1e-6;

type Multipliers = Vec<(usize, Rational)>;

/// How to derive a cut, and what it looks like in floats.
pub(super) struct Candidate {
    multipliers: Multipliers,
    /// The divisor is this fraction of a variable's coefficient in the combination.
    divisor: (usize, i64),
    /// Of unit length.
    pub(super) direction: Vec<(usize, f64)>,
    /// How far the point lies beyond it.
    pub(super) depth: f64,
}

pub(super) struct Separator<'a> {
    target: &'a Target<'a>,
    collector: Collector,
    /// The model's own rows, listed by column.
    columns: Lists<&'a Rational>,
    own_rows: usize,
    pub(super) candidates: Vec<Candidate>,
}

impl<'a> Separator<'a> {
    /// The rows after `own_rows` are earlier cuts.
    pub(super) fn new(target: &'a Target<'a>, own_rows: usize) -> Self {
        let program = target.program;
        let mut rows = Lists::with_capacity(own_rows, program.terms.len());
        for row in 0..own_rows {
            program
                .row_terms(row)
                .iter()
                .for_each(|term| rows.push(term.column, &term.coefficient));
            rows.finish_list();
        }
        Self {
            target,
            collector: Collector::new(program.variable_count()),
            columns: rows.transposed(program.columns.len()),
            own_rows,
            candidates: Vec::new(),
        }
    }

    pub(super) fn try_tableau_rows(
        &mut self,
        simplex: &mut Simplex,
        budget: &Budget,
    ) -> Result<(), Limit> {
        const MOST_ROWS: usize = 100;
        const GRID: f64 = (1_u64 << 36) as f64;
        let (program, values) = (self.target.program, &self.target.values);
        let off_centre = |column: usize| (values[column] - values[column].floor() - 0.5).abs();
        let fractional: Vec<usize> = (0..program.columns.len())
            .filter(|&column| program.columns[column].integer && off_centre(column) < 0.49)
            .collect();
        for place in
            sorted_by_key(fractional.len(), &|place| off_centre(fractional[place]).to_bits())
                .take(MOST_ROWS)
        {
            budget.poll()?;
            let row = simplex.multipliers_isolating(fractional[place]);
            let on_grid = row
                .iter()
                .enumerate()
                .map(|(row, multiplier)| (row, (multiplier * GRID).round()))
                .filter(|(_, multiplier)| multiplier.is_normal());
            self.try_rounding(
                on_grid.map(|(row, multiplier)| (row, Rational::from_binary(multiplier))).collect(),
                Some(fractional[place]),
            );
        }
        Ok(())
    }

    pub(super) fn try_aggregations(&mut self, budget: &Budget) -> Result<(), Limit> {
        const MOST_STEPS: usize = 4;
        for (row, sign) in (0..self.own_rows).flat_map(|row| [(row, 1), (row, -1)]) {
            budget.poll()?;
            let mut multipliers = vec![(row, Rational::from(sign))];
            for _ in 0..MOST_STEPS {
                if self.slack(row) > 0.1
                    || self.try_with_variable_bounds(&multipliers)
                    || !self.eliminate_furthest(&mut multipliers)
                {
                    break;
                }
            }
        }
        Ok(())
    }

    fn slack(&self, row: usize) -> f64 {
        self.target.nearest_bound(self.target.program.columns.len() + row).1
    }

    fn continuous_terms(&mut self, multipliers: &Multipliers) -> Vec<(usize, Rational)> {
        let mut terms: Vec<(usize, Rational)> =
            self.target.combine(multipliers, &mut self.collector);
        terms.retain(|(variable, _)| {
            self.target.program.columns.get(*variable).is_some_and(|column| !column.integer)
        });
        terms
    }

    /// The multiple of a tight, unused row of a suitable kind that cancels a term.
    fn cancelling(
        &self,
        (column, coefficient): &(usize, Rational),
        used: &Multipliers,
        is_link: bool,
    ) -> Option<(usize, Rational)> {
        let program = self.target.program;
        let links_to_integer = |row: usize| matches!(program.row_terms(row), [a, b] if program.columns[a.column].integer || program.columns[b.column].integer);
        let rows = self.columns.get(*column).iter().filter(|entry| {
            links_to_integer(entry.index) == is_link && self.slack(entry.index) < NEAR
        });
        let entry = rows
            .filter(|entry| used.iter().all(|(row, _)| *row != entry.index))
            .min_by_key(|entry| program.row_terms(entry.index).len())?;
        Some((entry.index, -coefficient / entry.value))
    }

    /// Rounds with each continuous variable replaced by an integer that bounds it, as in `x <= 9 open`.
    fn try_with_variable_bounds(&mut self, multipliers: &Multipliers) -> bool {
        let mut all = multipliers.clone();
        for term in self.continuous_terms(multipliers) {
            if self.target.nearest_bound(term.0).1 > NEAR || term.1.is_negative() {
                all.extend(self.cancelling(&term, multipliers, true));
            }
        }
        self.try_rounding(all, None)
    }

    /// Cancels the continuous variable that lies furthest from its bounds.
    fn eliminate_furthest(&mut self, multipliers: &mut Multipliers) -> bool {
        let terms = self.continuous_terms(multipliers);
        let distance = |term: &(usize, Rational)| self.target.nearest_bound(term.0).1;
        let loose = terms.iter().filter(|term| {
            distance(term) > NEAR && self.cancelling(term, multipliers, true).is_none()
        });
        let best = loose
            .filter_map(|term| Some((distance(term), self.cancelling(term, multipliers, false)?)))
            .max_by(|a, b| a.0.total_cmp(&b.0));
        best.map(|(_, multiplier)| multipliers.push(multiplier)).is_some()
    }

    /// Keeps the best rounding of a combination, if it cuts the point off.
    fn try_rounding(&mut self, multipliers: Multipliers, basic: Option<usize>) -> bool {
        let found = self.best_rounding(multipliers, basic);
        found.map(|candidate| self.candidates.push(candidate)).is_some()
    }

    fn best_rounding(
        &mut self,
        multipliers: Multipliers,
        basic: Option<usize>,
    ) -> Option<Candidate> {
        const MOST_DIVISORS: usize = 8;
        let target = self.target;
        let base: Inequality<f64> =
            target.over_distances(target.combine(&multipliers, &mut self.collector))?;
        let distances: Vec<f64> =
            base.terms.iter().map(|(variable, _)| target.nearest_bound(*variable).1).collect();
        let merit = |divisor: f64| {
            let (cut, share) =
                (target.rounded(&base, &divisor), (base.limit / divisor).rem_euclid(1.0));
            let excess = cut
                .terms
                .iter()
                .zip(&distances)
                .map(|((_, coefficient), distance)| coefficient * distance)
                .sum::<f64>()
                - cut.limit;
            if (0.01..0.99).contains(&share) { excess / length(&cut.terms) } else { 0.0 }
        };
        let inside = base.terms.iter().zip(&distances).filter(|((variable, _), distance)| {
            target.is_whole[*variable]
                && **distance > NEAR
                && basic.is_none_or(|basic| basic == *variable)
        });
        let sizes = inside
            .map(|((variable, coefficient), _)| (*variable, coefficient.abs()))
            .take(MOST_DIVISORS);
        let (variable, size, _) = sizes
            .map(|(variable, size)| (variable, size, merit(size)))
            .filter(|tried| tried.2 > NEAR)
            .max_by(|a, b| a.2.total_cmp(&b.2))?;
        let (parts, _) = [8, 4, 2, 1]
            .map(|parts| (parts, merit(size / parts as f64)))
            .into_iter()
            .max_by(|a, b| a.1.total_cmp(&b.1))?;

        let Inequality { mut terms, limit } = target
            .over_columns(target.rounded(&base, &(size / parts as f64)), &mut self.collector)?;
        let length = length(&terms);
        let depth = (terms
            .iter()
            .map(|(column, coefficient)| coefficient * target.values[*column])
            .sum::<f64>()
            - limit)
            / length;
        terms.retain_mut(|(_, coefficient)| {
            *coefficient /= length;
            coefficient.abs() > NEAR
        });
        // Dense cuts slow every pivot after them.
        let is_sparse = terms.len() <= 50 + target.program.columns.len() / 10;
        (depth > 1e-4 && depth.is_finite() && is_sparse).then_some(Candidate {
            multipliers,
            divisor: (variable, parts),
            direction: terms,
            depth,
        })
    }
}

fn length(terms: &[(usize, f64)]) -> f64 {
    terms.iter().map(|(_, coefficient)| coefficient * coefficient).sum::<f64>().sqrt()
}

impl Candidate {
    pub(super) fn derive_exactly(
        &self,
        target: &Target,
        collector: &mut Collector,
    ) -> Option<Inequality<Rational>> {
        let base: Inequality<Rational> =
            target.over_distances(target.combine(&self.multipliers, collector))?;
        let divisor = base.terms.iter().find(|(variable, _)| *variable == self.divisor.0)?.1.abs()
            / self.divisor.1;
        target.shortened(target.over_columns(target.rounded(&base, &divisor), collector)?)
    }
}
