//! Tightening an integer program before the search, in exact arithmetic.
//!
//! Every step keeps the set of integer points as it is, and only cuts off fractional ones.

use std::cmp::Ordering;

use crate::engine::{Budget, Limit};
use crate::model::{Bounds, Column, Program, Sense, Term};
use crate::number::Rational;
use crate::order::sorted_by_key;

/// A program to minimise, without the columns that turned out fixed and the rows that cannot bind.
pub(super) struct Reduced {
    pub(super) program: Program,
    /// The original index of each column.
    pub(super) kept: Vec<usize>,
    /// The value of each original column that was dropped, and zero for the others.
    pub(super) fixed_values: Vec<Rational>,
}

struct NoIntegerPoint;

struct OpenRow {
    terms: Vec<Term>,
    bounds: Bounds,
}

struct Presolve {
    columns: Vec<Column>,
    /// The round in which each column's bounds last changed.
    changed_in: Vec<usize>,
    is_fixed: Vec<bool>,
    round: usize,
}

/// `None` if the program has no integer point.
pub(super) fn reduce(original: &Program, budget: &Budget) -> Result<Option<Reduced>, Limit> {
    const ROUNDS: usize = 25;
    let mut columns = original.columns.clone();
    columns
        .iter_mut()
        .filter(|column| column.integer)
        .for_each(|column| round_inward(&mut column.bounds, &Rational::ONE));
    if columns.iter().any(|column| column.bounds.is_empty()) {
        return Ok(None);
    }
    let is_fixed = columns.iter().map(|column| column.bounds.is_fixed()).collect();
    let mut presolve = Presolve { changed_in: vec![0; columns.len()], columns, is_fixed, round: 0 };
    let open_row = |row: usize| OpenRow {
        terms: original.row_terms(row).to_vec(),
        bounds: original.rows[row].bounds.clone(),
    };
    let mut rows: Vec<OpenRow> = (0..original.rows.len()).map(open_row).collect();
    // Short rows fix the most, and so leave less to do in the long ones.
    let mut order: Vec<usize> =
        sorted_by_key(rows.len(), &|row| rows[row].terms.len() as u64).collect();
    while presolve.round < ROUNDS
        && (presolve.round == 0 || presolve.changed_in.contains(&presolve.round))
    {
        presolve.round += 1;
        for &index in &order {
            let row = &mut rows[index];
            if presolve.round == 1
                || row
                    .terms
                    .iter()
                    .any(|term| presolve.changed_in[term.column] + 1 >= presolve.round)
            {
                budget.poll()?;
                if presolve.tighten(row).is_err() {
                    return Ok(None);
                }
            }
        }
        order.retain(|&row| rows[row].bounds != Bounds::FREE);
    }
    rows.retain(|row| row.bounds != Bounds::FREE);
    Ok(Some(presolve.finish(original, rows)))
}

/// Moves each bound inward to a multiple of `step`.
fn round_inward(bounds: &mut Bounds, step: &Rational) {
    let is_off = |bound: &&mut Rational| !(*step == 1 && bound.is_integer());
    bounds
        .lower
        .iter_mut()
        .filter(is_off)
        .for_each(|lower| *lower = (&*lower / step).ceil() * step);
    bounds
        .upper
        .iter_mut()
        .filter(is_off)
        .for_each(|upper| *upper = (&*upper / step).floor() * step);
}

/// The largest number of which every value is a whole multiple; `None` if there is no value but zero.
pub(super) fn common_step<'a>(values: impl Iterator<Item = &'a Rational>) -> Option<Rational> {
    let mut values = values.filter(|value| !value.is_zero());
    let first = values.next()?.abs();
    Some(values.fold(first, |step, value| {
        if step == 1 && value.is_integer() { step } else { &step / (value / &step).denominator() }
    }))
}

/// How far a row's terms can go together.
struct Reach {
    /// Downwards and upwards: the sum of the finite extremes, and how many terms have none.
    ends: [(Rational, usize); 2],
    /// The widest range of one term, if all are finite.
    widest: Option<Rational>,
}

impl Reach {
    fn of(presolve: &Presolve, row: &OpenRow) -> Self {
        let mut reach = Self { ends: Default::default(), widest: Some(Rational::ZERO) };
        for term in &row.terms {
            let extremes =
                [presolve.extreme(term, Ordering::Less), presolve.extreme(term, Ordering::Greater)];
            for ((sum, unlimited), extreme) in reach.ends.iter_mut().zip(&extremes) {
                match extreme {
                    Some(extreme) => *sum += extreme,
                    None => *unlimited += 1,
                }
            }
            reach.widest = match (reach.widest, extremes) {
                (Some(widest), [Some(least), Some(most)]) => Some(widest.max(most - least)),
                _ => None,
            };
        }
        reach
    }

    fn toward(&self, side: Ordering) -> &(Rational, usize) {
        &self.ends[usize::from(side.is_gt())]
    }
}

impl Presolve {
    fn tighten(&mut self, row: &mut OpenRow) -> Result<(), NoIntegerPoint> {
        self.substitute_fixed(row);
        if row.terms.is_empty() {
            let Bounds { lower, upper } = std::mem::take(&mut row.bounds);
            let holds = lower.is_none_or(|lower| !lower.is_positive())
                && upper.is_none_or(|upper| !upper.is_negative());
            return if holds { Ok(()) } else { Err(NoIntegerPoint) };
        }
        // A sum of integers moves in steps, so a side between two steps moves in. For an equality
        // this is the divisibility test.
        if row.terms.iter().all(|term| self.columns[term.column].integer)
            && let Some(step) = common_step(row.terms.iter().map(|term| &term.coefficient))
        {
            round_inward(&mut row.bounds, &step);
        }
        if row.bounds.is_empty() {
            return Err(NoIntegerPoint);
        }
        let mut reach = Reach::of(self, row);
        for side in [Ordering::Less, Ordering::Greater] {
            if self.tighten_columns(row, side, &reach)? {
                self.substitute_fixed(row);
                reach = Reach::of(self, row);
            }
        }
        for side in [Ordering::Less, Ordering::Greater] {
            self.tighten_side(row, side, &reach);
        }
        Ok(())
    }

    fn substitute_fixed(&self, row: &mut OpenRow) {
        row.terms.retain(|term| {
            if self.is_fixed[term.column]
                && let Some(value) =
                    self.columns[term.column].bounds.lower.as_ref().filter(|value| !value.is_zero())
            {
                let part = &term.coefficient * value;
                row.bounds
                    .lower
                    .iter_mut()
                    .chain(&mut row.bounds.upper)
                    .for_each(|bound| *bound -= &part);
            }
            !self.is_fixed[term.column]
        });
    }

    /// The furthest that a term can go in a direction.
    #[inline(always)]
    fn extreme(&self, term: &Term, direction: Ordering) -> Option<Rational> {
        let toward = if term.coefficient.is_positive() { direction } else { direction.reverse() };
        Some(self.columns[term.column].bounds.toward(toward)? * &term.coefficient)
    }

    /// Bounds each variable by what one side of the row leaves when the others give way,
    /// and tells whether any bound may have changed.
    fn tighten_columns(
        &mut self,
        row: &OpenRow,
        side: Ordering,
        reach: &Reach,
    ) -> Result<bool, NoIntegerPoint> {
        let (Some(limit), (given_way, unlimited @ ..=1)) =
            (row.bounds.toward(side), reach.toward(side.reverse()))
        else {
            return Ok(false);
        };
        let room = limit - given_way;
        if *unlimited == 0 && room.sign() == side.reverse() {
            return Err(NoIntegerPoint);
        }
        if reach.widest.as_ref().is_some_and(|widest| *widest <= room.abs()) {
            return Ok(false);
        }
        for term in &row.terms {
            let own_limit = match self.extreme(term, side.reverse()) {
                Some(_) if *unlimited == 1 => continue,
                own => &room + own.unwrap_or_default(),
            };
            if self.extreme(term, side).is_none_or(|extreme| extreme.cmp(&own_limit) == side) {
                let toward = if term.coefficient.is_positive() { side } else { side.reverse() };
                self.offer_bound(
                    term.column,
                    toward,
                    own_limit / &term.coefficient,
                    row.terms.len() == 1,
                )?;
            }
        }
        Ok(true)
    }

    /// Takes a bound that is tighter than the column's own, if it is worth having.
    fn offer_bound(
        &mut self,
        index: usize,
        side: Ordering,
        mut bound: Rational,
        replaces_row: bool,
    ) -> Result<(), NoIntegerPoint> {
        const GRID: i64 = 1 << 12;
        let column = &mut self.columns[index];
        let (current, opposite) =
            (column.bounds.toward(side), column.bounds.toward(side.reverse()));
        if column.integer {
            bound = if side.is_gt() { bound.floor() } else { bound.ceil() };
        } else if !replaces_row && opposite != Some(&bound) {
            // Long fractions and tiny gains would only slow the exact solves.
            if bound.denominator() > GRID {
                bound = (if side.is_gt() { (bound * GRID).ceil() } else { (bound * GRID).floor() })
                    / GRID;
            }
            if let Some(current) = current {
                let (gain, span) = (
                    (current - &bound) * side as i8,
                    opposite.map_or(current.abs(), |opposite| (current - opposite).abs()),
                );
                if gain * 20 <= span {
                    return Ok(());
                }
            }
        }
        // Bounds that drive each other up without end are of no use to the search.
        if bound.as_small().is_none() && !replaces_row {
            return Ok(());
        }
        *column.bounds.side_mut(side) = Some(bound);
        (self.changed_in[index], self.is_fixed[index]) = (self.round, column.bounds.is_fixed());
        if column.bounds.is_empty() { Err(NoIntegerPoint) } else { Ok(()) }
    }

    /// Drops a side that cannot bind. If it is the only one, shrinks each integer's coefficient
    /// to what the row can exceed it by, as with a big M that is bigger than it has to be.
    fn tighten_side(&self, row: &mut OpenRow, side: Ordering, reach: &Reach) {
        let (Some(limit), (furthest, 0)) = (row.bounds.toward(side), reach.toward(side)) else {
            return;
        };
        let (mut limit, excess) = (limit.clone(), (furthest - limit) * side as i8);
        if !excess.is_positive() {
            *row.bounds.side_mut(side) = None;
        } else if row.bounds.toward(side.reverse()).is_none() {
            for term in row
                .terms
                .iter_mut()
                .filter(|term| self.columns[term.column].integer && term.coefficient.abs() > excess)
            {
                let before = self.extreme(term, side).unwrap_or_default();
                term.coefficient = &excess * term.coefficient.sign() as i8;
                limit += self.extreme(term, side).unwrap_or_default() - before;
            }
            *row.bounds.side_mut(side) = Some(limit);
        }
    }

    fn finish(self, original: &Program, rows: Vec<OpenRow>) -> Reduced {
        let fixed_value = |column: &Column| {
            column.bounds.lower.clone().filter(|_| column.bounds.is_fixed()).unwrap_or_default()
        };
        let fixed_values: Vec<Rational> = self.columns.iter().map(fixed_value).collect();
        let constant =
            original.sense.minimizing(&(original.cost_of(&fixed_values) + &original.constant));
        let mut program = Program { sense: Sense::Minimize, constant, ..Program::default() };
        let (mut kept, mut place) = (Vec::new(), vec![0; self.columns.len()]);
        for (index, column) in
            self.columns.iter().enumerate().filter(|(_, column)| !column.bounds.is_fixed())
        {
            place[index] = kept.len();
            kept.push(index);
            program
                .columns
                .push(Column { cost: original.sense.minimizing(&column.cost), ..column.clone() });
        }
        for mut row in rows {
            self.substitute_fixed(&mut row);
            program.terms.extend(
                row.terms.into_iter().map(|term| Term { column: place[term.column], ..term }),
            );
            program.finish_row(row.bounds.relation(), row.bounds, 0);
        }
        Reduced { program, kept, fixed_values }
    }
}
