//! How far a sum can go: by the columns' ranges if they tell, and otherwise by an exact LP whose
//! optimum the checker confirms.

use std::collections::HashSet;

use super::expansion::{Affine, Epigraph, Expansion};
use super::implied_bounds::{ImpliedBounds, rounded_up};
use crate::certificate::{Certificate, check};
use crate::engine::{Basis, Budget, Limit, solve_linear};
use crate::model::{Bounds, Program, Sense, Term};
use crate::number::Rational;
use crate::order::sorted_by_key;

/// The bound that a column would need for a sum to have an end.
#[derive(Clone, Copy)]
pub(crate) struct MissingBound {
    pub(super) column: usize,
    pub(super) is_upper: bool,
}

/// An upper limit on a sum, or why there is none.
type Ceiling = Result<Rational, MissingBound>;

pub(super) struct Ceilings<'a> {
    expansion: &'a Expansion,
    program: &'a Program,
    ranges: ImpliedBounds,
    /// The rows that always hold, with the basis of the last solve.
    relaxation: Option<(Program, Basis)>,
    /// For each epigraph variable that has been looked into, what keeps it from a lower and an upper bound.
    obstacles: Vec<Option<[Option<MissingBound>; 2]>>,
}

impl<'a> Ceilings<'a> {
    pub(super) fn new(
        expansion: &'a Expansion,
        program: &'a Program,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let ranges = ImpliedBounds::new(expansion, program, budget)?;
        let obstacles = vec![None; expansion.epigraphs.len()];
        Ok(Self { expansion, program, ranges, relaxation: None, obstacles })
    }

    pub(super) fn ceiling(&mut self, sum: &Affine, budget: &mut Budget) -> Result<Ceiling, Limit> {
        if self.ranges.furthest(&sum.terms, true).is_none() {
            self.bound_epigraphs_of(sum, budget)?;
        }
        let missing = match self.ceiling_by_lp(sum, budget)? {
            Ok(ceiling) => return Ok(Ok(ceiling)),
            Err(missing) => missing,
        };
        // In `max(x, y) - x`, the epigraph variable may have no bound where each `candidate - x` has one.
        let is_open_epigraph = |term: &&Term| {
            term.coefficient.is_positive()
                && self.ranges.end(term, true).is_none()
                && self.epigraph_number(term.column).is_some()
        };
        let Some(term) = sum.terms.iter().filter(is_open_epigraph).max_by_key(|term| term.column)
        else {
            return Ok(Err(missing));
        };
        let mut highest = None;
        for candidate in &self.epigraph_of(term.column).candidates {
            let mut replaced = sum.clone();
            replaced.add_term(term.column, -&term.coefficient);
            replaced.add(candidate, &term.coefficient);
            match self.ceiling_by_lp(&replaced.merged(), budget)? {
                Ok(ceiling) => highest = highest.max(Some(ceiling)),
                Err(missing) => return Ok(Err(missing)),
            }
        }
        Ok(highest.ok_or(missing))
    }

    fn epigraph_number(&self, column: usize) -> Option<usize> {
        self.expansion.epigraphs.binary_search_by_key(&column, |epigraph| epigraph.column).ok()
    }

    fn epigraph_of(&self, column: usize) -> &'a Epigraph {
        &self.expansion.epigraphs
            [self.epigraph_number(column).expect("the column is an epigraph variable's")]
    }

    /// No row keeps a helper from rising above its true value, so an LP cannot bound it. Its
    /// candidates have to be bounded instead, innermost first.
    fn bound_epigraphs_of(&mut self, sum: &Affine, budget: &mut Budget) -> Result<(), Limit> {
        let epigraphs = &self.expansion.epigraphs;
        let (mut pending, mut seen, mut wanted) = (vec![sum], HashSet::new(), Vec::new());
        while let Some(sum) = pending.pop() {
            for term in &sum.terms {
                if let Some(number) = self.epigraph_number(term.column)
                    && self.obstacles[number].is_none()
                    && seen.insert(number)
                {
                    wanted.push(number);
                    pending.extend(&epigraphs[number].candidates);
                }
            }
        }
        for place in sorted_by_key(wanted.len(), &|place| wanted[place] as u64) {
            budget.poll()?;
            let number = wanted[place];
            let obstacles = [
                self.bound_from_below(&epigraphs[number], budget)?,
                self.bound_from_above(&epigraphs[number], budget)?,
            ];
            self.obstacles[number] = Some(obstacles);
        }
        Ok(())
    }

    fn bound_from_above(
        &mut self,
        epigraph: &Epigraph,
        budget: &mut Budget,
    ) -> Result<Option<MissingBound>, Limit> {
        if self.ranges.of_column[epigraph.column].upper.is_none() {
            let mut upper = None;
            for candidate in &epigraph.candidates {
                match self.ceiling_by_lp(candidate, budget)? {
                    Ok(ceiling) => upper = upper.max(Some(ceiling)),
                    Err(missing) => return Ok(Some(missing)),
                }
            }
            self.ranges.narrow(self.program, epigraph.column, Bounds { lower: None, upper });
        }
        Ok(None)
    }

    fn bound_from_below(
        &mut self,
        epigraph: &Epigraph,
        budget: &mut Budget,
    ) -> Result<Option<MissingBound>, Limit> {
        let mut obstacle = None;
        for candidate in &epigraph.candidates {
            if self.ranges.of_column[epigraph.column].lower.is_some() {
                return Ok(None);
            }
            let mut negated = Affine::default();
            negated.add(candidate, &-Rational::ONE);
            match self.ceiling_by_lp(&negated, budget)? {
                Ok(ceiling) => {
                    let bounds = Bounds { lower: Some(-ceiling), upper: None };
                    self.ranges.narrow(self.program, epigraph.column, bounds);
                }
                Err(missing) => obstacle = obstacle.or(Some(missing)),
            }
        }
        Ok(obstacle)
    }

    fn ceiling_by_lp(&mut self, sum: &Affine, budget: &mut Budget) -> Result<Ceiling, Limit> {
        if let Some(most) = self.ranges.furthest(&sum.terms, true) {
            return Ok(Ok(most + &sum.constant));
        }
        if self.ranges.is_empty {
            return Ok(Ok(sum.constant.clone()));
        }
        let (mut relaxation, mut basis) = self.relaxation.take().unwrap_or_else(|| self.relaxed());
        for (column, range) in relaxation.columns.iter_mut().zip(&self.ranges.of_column) {
            (column.bounds, column.cost) = (range.clone(), Rational::ZERO);
        }
        for term in &sum.terms {
            relaxation.columns[term.column].cost += &term.coefficient;
        }
        basis.fit_bounds(&relaxation);
        let outcome = solve_linear(&relaxation, Some(basis), budget)?;
        let is_proven = check::certificate(&relaxation, &outcome.certificate).is_ok();
        let ceiling = match &outcome.certificate {
            Certificate::Optimal { values, .. } if is_proven => {
                let most = rounded_up(relaxation.cost_of(values));
                self.remember(&sum.terms, &most);
                Ok(most + &sum.constant)
            }
            Certificate::Infeasible { .. } if is_proven => {
                self.ranges.is_empty = true;
                Ok(sum.constant.clone())
            }
            Certificate::Unbounded { ray, .. } => Err(self.culprit(&sum.terms, Some(ray))),
            _ => Err(self.culprit(&sum.terms, None)),
        };
        self.relaxation = Some((relaxation, outcome.basis));
        Ok(ceiling)
    }

    /// A limit on one column spares the next sum with that column its LP.
    fn remember(&mut self, terms: &[Term], most: &Rational) {
        if let [term] = terms {
            let end = Some(most / &term.coefficient);
            let bounds = match term.coefficient.is_positive() {
                true => Bounds { lower: None, upper: end },
                false => Bounds { lower: end, upper: None },
            };
            self.ranges.narrow(self.program, term.column, bounds);
        }
    }

    fn relaxed(&self) -> (Program, Basis) {
        let mut relaxation = Program { sense: Sense::Maximize, ..self.program.without_objective() };
        for column in &mut relaxation.columns {
            column.integer = false;
        }
        for indicator in &self.expansion.indicators {
            relaxation.rows[indicator.row].bounds = Bounds::FREE;
        }
        let basis = Basis::of_rows(&relaxation);
        (relaxation, basis)
    }

    /// The user's variable that lets a sum without a ceiling run away.
    fn culprit(&self, terms: &[Term], ray: Option<&[Rational]>) -> MissingBound {
        let runs_away = |term: &&Term| {
            self.ranges.end(term, true).is_none()
                && ray.is_none_or(|ray| ray[term.column].sign() == term.coefficient.sign())
        };
        let term = terms.iter().find(runs_away).unwrap_or(&terms[0]);
        let own = MissingBound { column: term.column, is_upper: term.coefficient.is_positive() };
        let obstacles = self.epigraph_number(term.column).and_then(|number| self.obstacles[number]);
        obstacles.and_then(|obstacles| obstacles[usize::from(own.is_upper)]).unwrap_or(own)
    }
}
