//! Deriving a cut by cases: in each case of a split, one combination bounds the cut's terms from
//! below, and the least of those bounds holds in all.

use std::cmp::Ordering;
use std::rc::Rc;

use super::facts::{COST_ROW, Facts, Role, Side, scaled};
use super::restating::extreme;
use crate::engine::integer::cuts::candidate::LpSolution;
use crate::engine::integer::cuts::mir::rounded;
use crate::engine::integer::exact_sum::ExactSum;
use crate::engine::integer::step::step_of;
use crate::engine::{Budget, Limit};
use crate::model::Term;
use crate::number::Rational;
use crate::vipr::{Inequality, Reason};

/// About the largest coefficient of a cut.
const LARGEST: f64 = (1 << 21) as f64;
/// A longer side is rounded down to this denominator.
const DENOMINATOR: i64 = 1 << 20;
/// Each coefficient that is tightened restates its row twice.
const LONGEST_TIGHTENED: usize = 40;

/// The terms of `Σ terms >= side`, while the side is being derived.
pub(super) struct Target {
    pub(super) terms: Rc<[Term]>,
    /// The terms are about this multiple of those that were asked for.
    scale: Rational,
    /// Whether its numbers stay as they are, however long.
    is_exact: bool,
}

impl Target {
    /// Short whole coefficients, nearly in proportion to a sum over columns and rows' activities.
    ///
    /// A cut that is exactly as tight as it can be lets an exact solve close a tie. So one that
    /// `is_first_hand`, from the own rows, may keep long numbers. Those of cuts from cuts would only grow.
    pub(super) fn shortened(
        over_variables: &[Term],
        is_first_hand: bool,
        point: &LpSolution,
        sum: &mut ExactSum,
    ) -> Option<Self> {
        for term in over_variables {
            point.add_over_columns(sum, term.column, term.coefficient.clone());
        }
        let exact = sum.take_terms();
        let largest = exact.iter().map(|term| term.coefficient.roughly().abs()).fold(0.0, f64::max);
        let finest = Some((largest / LARGEST).log2().ceil().exp2())
            .filter(|finest| finest.is_normal() && (finest * LARGEST).is_normal())?;
        let common = exact.iter().try_fold(Rational::ZERO, |step, term| {
            Some(step.joint_step(&term.coefficient)).filter(|step| step.roughly() >= finest)
        });
        let is_exact =
            is_first_hand && exact.iter().all(|term| term.coefficient.roughly().abs() >= finest);
        if is_exact && common.is_none() {
            let scale = Rational::from_binary(finest * LARGEST).reciprocal();
            return Some(Self { terms: scaled(&exact, &scale), scale, is_exact });
        }
        let mut scale = common.unwrap_or_else(|| Rational::from_binary(finest)).reciprocal();
        let mut terms = Vec::with_capacity(exact.len());
        for Term { column, coefficient } in exact {
            let mut coefficient = coefficient * &scale;
            if !coefficient.is_integer() {
                coefficient = -rounded(&-coefficient, column, point)?;
            }
            if !coefficient.is_zero() {
                terms.push(Term { column, coefficient });
            }
        }
        let reduction = step_of(&terms)?.reciprocal();
        scale *= &reduction;
        Some(Self { terms: scaled(&terms, &reduction), scale, is_exact })
    }

    /// The bound that multiples of some rows give, with the columns' bounds for what they leave.
    pub(super) fn bound(
        &self,
        facts: &mut Facts,
        multipliers: &[(usize, Rational)],
    ) -> Option<Side> {
        let multipliers: Vec<_> =
            multipliers.iter().map(|(row, weight)| (*row, weight * &self.scale)).collect();
        let weights = facts.weights(&self.terms, &Rational::ONE, &multipliers);
        let (mut least, premises) = facts.least(weights)?;
        if !self.is_exact && least.denominator() > DENOMINATOR {
            least = (least * DENOMINATOR).floor() / DENOMINATOR;
        }
        Some(facts.derive(&self.terms, false, least, Reason::Linear(premises)))
    }

    /// The lesser of the bounds with a whole variable at most at `threshold`, and above it.
    pub(super) fn bound_by_cases<'a>(
        &self,
        facts: &mut Facts<'a>,
        (variable, threshold): (usize, &Rational),
        bound_case: &mut dyn FnMut(&mut Facts<'a>, bool) -> Option<Side>,
    ) -> Option<Side> {
        let [(low, at_most), (high, above)] =
            facts.in_both_cases(variable, threshold, bound_case)?;
        let (cases, value) =
            ([(low.source, at_most), (high.source, above)], low.value.min(high.value));
        let claim = Inequality {
            terms: Rc::clone(&self.terms),
            sense: Ordering::Greater,
            side: value.clone(),
        };
        Some(Side { value, source: facts.log.push(claim, Reason::Unsplitting(cases)) })
    }
}

/// The part of a sum over variables that is on the rows' activities, by row.
pub(super) fn row_multipliers(terms: Vec<Term>, columns: usize) -> Vec<(usize, Rational)> {
    terms
        .into_iter()
        .filter_map(|term| Some((term.column.checked_sub(columns)?, term.coefficient)))
        .collect()
}

/// Coefficient tightening: shrinks each big M to what the bounds of the other columns call for.
pub(super) fn tighten_coefficients(facts: &mut Facts, budget: &Budget) -> Result<(), Limit> {
    for row in COST_ROW + 1..facts.rows.len() {
        if facts.rows[row].role == Role::Own && facts.rows[row].terms.len() <= LONGEST_TIGHTENED {
            budget.poll()?;
            for place in 0..facts.rows[row].terms.len() {
                tighten_coefficient(facts, row, place);
            }
        }
    }
    Ok(())
}

/// Say that `Σ terms >= side` fails by `shortfall` at worst. An integer with a larger coefficient
/// satisfies it by one step from its worst bound, and would with just that coefficient.
fn tighten_coefficient(facts: &mut Facts, row: usize, place: usize) -> Option<()> {
    let (variable, Term { column, coefficient }) =
        (facts.column_count() + row, facts.rows[row].terms[place].clone());
    let (sign, side) = match &facts.sides[variable] {
        _ if !facts.is_integer(column) || facts.is_fixed(column) => return None,
        [Some(lower), None] => (Rational::ONE, lower),
        [None, Some(upper)] => (-Rational::ONE, upper),
        _ => return None,
    };
    let shortfall =
        (&side.value - extreme(facts, &facts.rows[row].terms, sign.is_negative())?) * &sign;
    if !shortfall.is_positive() || shortfall >= coefficient.abs() {
        return None;
    }
    let mut terms = scaled(&facts.rows[row].terms, &sign).to_vec();
    let is_worst_above = terms[place].coefficient.is_negative();
    terms[place].coefficient = if is_worst_above { -shortfall } else { shortfall };
    let threshold = &facts.side(column, is_worst_above)?.value - i32::from(is_worst_above);
    let target = Target { terms: terms.into(), scale: Rational::ONE, is_exact: true };
    let side = target.bound_by_cases(facts, (column, &threshold), &mut |facts, is_above| {
        let own_row = [(row, sign.clone())];
        target.bound(facts, if is_above == is_worst_above { &own_row } else { &[] })
    })?;
    (facts.rows[row].terms, facts.sides[variable]) = (target.terms, [Some(side), None]);
    Some(())
}
