//! The greatest value of a sum over the rows that always hold, by an exact LP that the checker confirms.
//!
//! Any subset of those rows gives a valid limit. So the rows near the sum are tried first, and more only
//! while one of the others blocks the ray. A model of many blocks then costs as much as they are many.

use std::collections::{HashMap, HashSet};

use super::expansion::Switching;
use crate::certificate::{Certificate, check};
use crate::engine::{Basis, Budget, Limit, solve_linear};
use crate::model::{Bounds, Column, Program, Sense, Term};
use crate::number::Rational;

/// The first neighbourhood has up to this many terms, and each further one this many times more.
const FIRST_TERMS: usize = 100;
const GROWTH: usize = 4;

pub(super) enum Maximum {
    Finite(Rational),
    Unlimited,
    /// No point is feasible.
    Empty,
}

pub(super) struct Relaxation<'a> {
    program: &'a Program,
    always_holds: Vec<bool>,
    /// For each column, the rows that always hold with its coefficient in each.
    entries: Vec<Vec<(usize, &'a Rational)>>,
    /// All of it, with the basis of the last solve.
    whole: Option<(Program, Basis)>,
    /// The rays found so far, and for each column the last one along which it falls, and rises.
    rays: Vec<HashMap<usize, Rational>>,
    ray_of: Vec<[Option<usize>; 2]>,
}

impl<'a> Relaxation<'a> {
    pub(super) fn new(switching: &Switching, program: &'a Program) -> Self {
        let mut always_holds: Vec<bool> =
            program.rows.iter().map(|row| row.bounds != Bounds::FREE).collect();
        for indicator in &switching.indicators {
            always_holds[indicator.row] = false;
        }
        let mut entries = vec![Vec::new(); program.columns.len()];
        for row in (0..program.rows.len()).filter(|&row| always_holds[row]) {
            for term in program.row_terms(row) {
                entries[term.column].push((row, &term.coefficient));
            }
        }
        Self {
            program,
            always_holds,
            entries,
            whole: None,
            rays: Vec::new(),
            ray_of: vec![[None; 2]; program.columns.len()],
        }
    }

    pub(super) fn maximum(
        &mut self,
        sum: &[Term],
        ranges: &[Bounds],
        budget: &mut Budget,
    ) -> Result<Maximum, Limit> {
        if self.rises_along_known_ray(sum, ranges) {
            return Ok(Maximum::Unlimited);
        }
        let mut size = FIRST_TERMS;
        loop {
            let is_whole = size * GROWTH >= self.program.terms.len();
            let (mut part, columns, start) =
                if is_whole { self.all_rows(ranges) } else { self.rows_near(sum, ranges, size) };
            // A neighbourhood begins with the columns of the sum.
            for (place, term) in sum.iter().enumerate() {
                part.columns[if is_whole { term.column } else { place }].cost =
                    term.coefficient.clone();
            }
            let outcome = solve_linear(&part, start.and_then(|basis| basis.fitted(&part)), budget)?;
            let maximum = match &outcome.certificate {
                proof if check::certificate(&part, proof).is_err() => Some(Maximum::Unlimited),
                Certificate::Optimal { values, .. } => Some(Maximum::Finite(part.cost_of(values))),
                Certificate::Unbounded { ray, .. } => {
                    let moving = columns
                        .into_iter()
                        .zip(ray.iter().cloned())
                        .filter(|(_, rate)| !rate.is_zero());
                    self.keep_if_unblocked(moving.collect()).then_some(Maximum::Unlimited)
                }
                _ => Some(Maximum::Empty),
            };
            if is_whole {
                self.whole = Some((part, outcome.basis));
                return Ok(maximum.expect("the checker has found no row that blocks the ray"));
            }
            match maximum {
                Some(maximum) => return Ok(maximum),
                None => size *= GROWTH,
            }
        }
    }

    fn all_rows(&mut self, ranges: &[Bounds]) -> (Program, Vec<usize>, Option<Basis>) {
        let (mut whole, start) = match self.whole.take() {
            Some((whole, basis)) => (whole, Some(basis)),
            None => {
                let mut whole = Program { sense: Sense::Maximize, ..self.program.clone() };
                for (row, _) in
                    whole.rows.iter_mut().zip(&self.always_holds).filter(|(_, holds)| !**holds)
                {
                    row.bounds = Bounds::FREE;
                }
                (whole, None)
            }
        };
        whole.columns = ranges
            .iter()
            .map(|range| Column { bounds: range.clone(), ..Column::default() })
            .collect();
        (whole, (0..ranges.len()).collect(), start)
    }

    /// The rows that a breadth-first search reaches through columns that can run away, and the original of each column.
    fn rows_near(
        &self,
        sum: &[Term],
        ranges: &[Bounds],
        most_terms: usize,
    ) -> (Program, Vec<usize>, Option<Basis>) {
        let mut columns: Vec<usize> = sum.iter().map(|term| term.column).collect();
        let mut places: HashMap<usize, usize> = columns.iter().copied().zip(0..).collect();
        let (mut part, mut seen, mut next) =
            (Program { sense: Sense::Maximize, ..Program::default() }, HashSet::new(), 0);
        while let Some(&column) = columns.get(next) {
            next += 1;
            let is_open = ranges[column].lower.is_none() || ranges[column].upper.is_none();
            for &(row, _) in self.entries[column].iter().take(if is_open { most_terms } else { 0 })
            {
                let terms = self.program.row_terms(row);
                if part.terms.len() + terms.len() > most_terms || !seen.insert(row) {
                    continue;
                }
                for term in terms {
                    let place = *places.entry(term.column).or_insert(columns.len());
                    columns.extend((place == columns.len()).then_some(term.column));
                    part.terms.push(Term { column: place, ..term.clone() });
                }
                part.finish_row(
                    self.program.rows[row].relation,
                    self.program.rows[row].bounds.clone(),
                    0,
                );
            }
        }
        part.columns = columns
            .iter()
            .map(|&column| Column { bounds: ranges[column].clone(), ..Column::default() })
            .collect();
        (part, columns, None)
    }

    /// Whether no row at all blocks a ray. It is then kept, to spare other sums their LP.
    fn keep_if_unblocked(&mut self, ray: HashMap<usize, Rational>) -> bool {
        let mut moves: HashMap<usize, Rational> = HashMap::new();
        for (&column, rate) in &ray {
            for &(row, coefficient) in &self.entries[column] {
                *moves.entry(row).or_default() += coefficient * rate;
            }
        }
        if moves
            .iter()
            .any(|(&row, rate)| self.program.rows[row].bounds.toward(rate.sign()).is_some())
        {
            return false;
        }
        for (&column, rate) in &ray {
            self.ray_of[column][usize::from(rate.is_positive())] = Some(self.rays.len());
        }
        self.rays.push(ray);
        true
    }

    fn rises_along_known_ray(&self, sum: &[Term], ranges: &[Bounds]) -> bool {
        let mut known = sum.iter().filter_map(|term| {
            self.ray_of[term.column][usize::from(term.coefficient.is_positive())]
        });
        known.next().map(|number| &self.rays[number]).is_some_and(|ray| {
            let rise: Rational = sum
                .iter()
                .filter_map(|term| Some(ray.get(&term.column)? * &term.coefficient))
                .sum();
            rise.is_positive()
                && ray.iter().all(|(&column, rate)| ranges[column].toward(rate.sign()).is_none())
        })
    }
}
