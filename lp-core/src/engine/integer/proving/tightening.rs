//! Bound propagation at the root. A new bound is one row less the bounds of its other columns,
//! rounded if the column is an integer.

use std::rc::Rc;

use super::facts::{Facts, Side};
use super::log::End;
use crate::engine::Budget;
use crate::model::Term;
use crate::number::{ProductSum, Rational};
use crate::vipr::{Premises, Reason};

/// Propagation can creep on without end.
const MOST_PASSES: usize = 12;
/// A bound is worth deriving if it takes this share off the range, or makes it finite.
const LEAST_SHRINKING: f64 = 0.05;
/// The bounds of continuous columns are rounded outward to this denominator, to stay short.
const DENOMINATOR: i64 = 1000;
/// A far bound would only strain the floats.
const FARTHEST: f64 = 1e9;
/// A row that gives more bounds than this is first cut into this many parts.
const PARTS: usize = 4;

/// `Σ terms <= side`, or `>=`.
struct Half<'a> {
    terms: &'a [Term],
    is_upper: bool,
    side: &'a Side,
}

pub(super) fn round_integer_bounds(facts: &mut Facts) -> Result<(), End> {
    for column in 0..facts.column_count() {
        for is_upper in [false, true] {
            if let Some(side) =
                facts.side(column, is_upper).filter(|_| facts.is_integer(column)).cloned()
            {
                let rounded = facts.round(&facts.terms_of(column), is_upper, side);
                facts.set_side(column, is_upper, rounded)?;
            }
        }
    }
    Ok(())
}

pub(super) fn propagate_rows(facts: &mut Facts, budget: &Budget) -> Result<(), End> {
    // By column: the last pass that has to look at its rows.
    let mut due = vec![0; facts.column_count()];
    for pass in 0..MOST_PASSES {
        for row in 0..facts.rows.len() {
            let terms = Rc::clone(&facts.rows[row].terms);
            if pass > 0 && terms.iter().all(|term| due[term.column] < pass) {
                continue;
            }
            budget.poll()?;
            for is_upper in [false, true] {
                let Some(side) = facts.row_side(row, is_upper).cloned() else { continue };
                for column in propagate(facts, &terms, is_upper, &side)? {
                    due[column] = pass + 1;
                }
            }
        }
        if !due.contains(&(pass + 1)) {
            break;
        }
    }
    Ok(())
}

/// Derives the bounds that one inequality gives, and returns their columns.
pub(super) fn propagate(
    facts: &mut Facts,
    terms: &[Term],
    is_upper: bool,
    side: &Side,
) -> Result<Vec<usize>, End> {
    let half = Half { terms, is_upper, side };
    // What the side leaves when every column is at its most helpful bound.
    let (mut used, mut unbounded) = (ProductSum::ZERO, Vec::new());
    for term in terms {
        match half.helpful_bound(facts, term) {
            Some(bound) => used.add_product(&term.coefficient, &bound.value),
            None => unbounded.push(term.clone()),
        }
    }
    let room = &side.value - used.total();
    if unbounded.is_empty() && (if is_upper { room.is_negative() } else { room.is_positive() }) {
        let (_, premises) = half.relaxed_to(facts, &[]);
        return Err(End::Closed(facts.log.refute(premises)));
    }
    let candidates = match unbounded.len() {
        0 => terms,
        1 => &unbounded,
        _ => &[],
    };
    let wanted: Vec<_> = candidates
        .iter()
        .filter(|term| half.is_worth_deriving(facts, term, &room))
        .cloned()
        .collect();
    half.derive_bounds(facts, &wanted)?;
    Ok(wanted.iter().map(|term| term.column).collect())
}

impl Half<'_> {
    /// Whether it limits a term's column from above.
    fn caps(&self, term: &Term) -> bool {
        term.coefficient.is_positive() == self.is_upper
    }

    fn helpful_bound<'a>(&self, facts: &'a Facts, term: &Term) -> Option<&'a Side> {
        facts.side(term.column, !self.caps(term))
    }

    fn is_worth_deriving(&self, facts: &Facts, term: &Term, room: &Rational) -> bool {
        let (from, old) =
            (self.helpful_bound(facts, term), facts.side(term.column, self.caps(term)));
        let reach = room.roughly() / term.coefficient.roughly();
        let width = from.zip(old).map_or(f64::INFINITY, |(from, old)| {
            (old.value.roughly() - from.value.roughly()).abs()
        });
        if self.terms.len() > 1 && (reach.abs() > FARTHEST || reach.abs() > width || width == 0.0) {
            return false;
        }
        let Some(old) = old else { return true };
        let origin = from.map_or(Rational::ZERO, |from| from.value.clone());
        let new = self.tidied(facts, term, origin + room / &term.coefficient);
        let gain = if self.caps(term) { &old.value - new } else { new - &old.value };
        let size = if width.is_finite() { width } else { 1.0 + old.value.roughly().abs() };
        gain.is_positive() && (self.terms.len() == 1 || gain.roughly() >= LEAST_SHRINKING * size)
    }

    /// A bound as it is kept: rounded inward for an integer, and otherwise outward unless the row is
    /// only a bound or this fixes the column.
    fn tidied(&self, facts: &Facts, term: &Term, bound: Rational) -> Rational {
        let is_fixing = self.helpful_bound(facts, term).is_some_and(|from| from.value == bound);
        match (facts.is_integer(term.column), self.caps(term)) {
            (true, true) => bound.floor(),
            (true, false) => bound.ceil(),
            _ if is_fixing || self.terms.len() == 1 => bound,
            (false, true) => (bound * DENOMINATOR).ceil() / DENOMINATOR,
            (false, false) => (bound * DENOMINATOR).floor() / DENOMINATOR,
        }
    }

    /// The side that is left for some of the terms, given in order, when bounds cancel the others.
    fn relaxed_to(&self, facts: &Facts, kept: &[Term]) -> (Rational, Premises) {
        let (mut used, mut premises) = (ProductSum::ZERO, vec![(self.side.source, Rational::ONE)]);
        let mut kept = kept.iter().peekable();
        for term in self.terms {
            if kept.next_if(|kept| kept.column == term.column).is_none() {
                let bound =
                    self.helpful_bound(facts, term).expect("only a kept term may lack its bound");
                used.add_product(&term.coefficient, &bound.value);
                premises.push((bound.source, -&term.coefficient));
            }
        }
        (&self.side.value - used.total(), premises)
    }

    /// Each bound would cite the whole row, so many of them go through ever shorter rows.
    fn derive_bounds(&self, facts: &mut Facts, wanted: &[Term]) -> Result<(), End> {
        for part in wanted.chunks(wanted.len().div_ceil(PARTS).max(1)) {
            let (value, mut premises) = self.relaxed_to(facts, part);
            let [term] = part else {
                let side =
                    facts.derive(&part.into(), self.is_upper, value, Reason::Linear(premises));
                Half { terms: part, side: &side, ..*self }.derive_bounds(facts, part)?;
                continue;
            };
            premises.iter_mut().for_each(|(_, weight)| *weight /= &term.coefficient);
            let (unit, caps, mut bound) =
                (facts.terms_of(term.column), self.caps(term), value / &term.coefficient);
            if !facts.is_integer(term.column) {
                bound = self.tidied(facts, term, bound);
            }
            let mut side = facts.derive(&unit, caps, bound, Reason::Linear(premises));
            if facts.is_integer(term.column) {
                side = facts.round(&unit, caps, side);
            }
            facts.set_side(term.column, caps, side)?;
        }
        Ok(())
    }
}
