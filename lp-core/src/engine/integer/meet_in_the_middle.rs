//! Meeting in the middle (Horowitz and Sahni), for a few integers whose weighted sum has to hit a
//! narrow window. Relaxations bound nothing there, since fractions always hit it.
//!
//! The window is the range of a row's decisions over the relaxation and the cutoff, from exact solves,
//! so it holds every better solution. The sums of each half of the decisions are listed in order, and
//! one pass over both lists finds each pair within the window. Those are all offered, so nothing better
//! is left. Weights are rounded down to words, and the window is widened by all that this can lose.

use std::cmp::Ordering;

use super::context::Context;
use super::debug_solutions::DebugSolutions;
use super::formulation::{Formulation, add_row, at_most, size_of};
use super::step::step_of;
use super::subproblem::EXACT_WORK;
use super::techniques::Technique;
use crate::certificate::Certificate;
use crate::engine::{Budget, Limit};
use crate::model::{Bounds, Program, Term};
use crate::number::Rational;
use crate::order::sorted_by_key;

/// With more decisions than this the lists would be too long, even of binaries.
const MOST_DECISIONS: usize = 48;
const MOST_ROWS: usize = 3;
/// The largest weight has to be this many times the window, or too many points would lie in that.
const NARROWNESS: i64 = 1000;
/// The top of the window becomes this word, so that two sums never overflow.
const TOP: i64 = 1 << 60;
/// The work of putting a sum in a list, and of passing it. Both lists together hold at most 128 MB.
const SUM_WORK: u64 = 12;
const MOST_SUMS: u64 = 1 << 23;
const SUMS_BETWEEN_POLLS: usize = 1 << 14;

/// A decision, counted from the bound at which its term is least.
struct Item {
    column: usize,
    origin: Rational,
    is_reversed: bool,
    weight: i64,
    most: u64,
}

/// The sum of some items, and their counts as digits with the last item's first.
#[derive(Clone, Copy)]
struct Sum {
    total: i64,
    digits: u64,
}

#[derive(Default)]
struct Half {
    items: Vec<Item>,
    /// Ascending.
    sums: Vec<Sum>,
}

/// A row's decisions in words: each better solution has its items' total in `window`.
struct Knapsack {
    terms: Vec<Term>,
    /// What the terms add up to at the items' origins, and the words in a unit above that.
    least: Rational,
    scale: Rational,
    /// The most by which rounding the weights can lower a total.
    loss: i64,
    window: (i64, i64),
}

/// How an attempt has ended.
#[derive(PartialEq)]
pub(super) enum Meeting {
    /// Nothing better is left.
    Finished,
    /// More work, or a better incumbent, may do.
    Unfinished,
}

/// The first few rows that hold every decision, each as its terms in those, if one of them is many steps of the row.
pub(super) fn knapsacks(formulation: &Formulation) -> Vec<Vec<Term>> {
    let (count, mut found) = (formulation.decisions().len(), Vec::new());
    for row in
        0..if (2..=MOST_DECISIONS).contains(&count) { formulation.program.rows.len() } else { 0 }
    {
        let mut terms = formulation.program.row_terms(row).to_vec();
        terms.retain(|term| formulation.is_decision(term.column) && !term.coefficient.is_zero());
        if terms.len() == count
            && found.len() < MOST_ROWS
            && step_of(&terms).is_some_and(|step| is_narrow(&step, &terms))
        {
            found.push(terms);
        }
    }
    found
}

fn is_narrow(width: &Rational, terms: &[Term]) -> bool {
    let least = width * NARROWNESS;
    terms.iter().any(|term| term.coefficient.abs() >= least)
}

/// Tries to search a formulation through one of its [`knapsacks`], within about this much work.
pub(super) fn search(
    formulation: &Formulation,
    terms: &[Term],
    allowance: u64,
    debug_solutions: &DebugSolutions,
    context: &mut Context,
) -> Result<Meeting, Limit> {
    let Some(range) = range_of(terms, &formulation.program, context)? else {
        return Ok(Meeting::Finished);
    };
    let Some((mut knapsack, items)) = Knapsack::new(terms, &range, &formulation.program) else {
        return Ok(Meeting::Unfinished);
    };
    let deadline = context.work + allowance;
    let (mut halves, mut room) =
        ([Half::default(), Half::default()], MOST_SUMS.min(allowance / SUM_WORK));
    for item in items {
        let shorter = usize::from(halves[1].sums.len() < halves[0].sums.len());
        let half = &mut halves[shorter];
        room += half.sums.len() as u64;
        let fits = half.add(item, knapsack.window.1, room as usize, context.budget)?;
        context.spend(SUM_WORK * half.sums.len() as u64);
        if !fits {
            return Ok(Meeting::Unfinished);
        }
        room -= half.sums.len() as u64;
    }
    let meeting =
        knapsack.offer_pairs(&halves, &formulation.program, deadline + allowance, context)?;
    if meeting == Meeting::Finished {
        debug_solutions
            .check(Technique::MeetInTheMiddle, "its window", context.incumbent, &|_| false);
    }
    Ok(meeting)
}

/// The range of some terms over the relaxation and the cutoff. `None` if those leave nothing.
fn range_of(
    terms: &[Term],
    program: &Program,
    context: &mut Context,
) -> Result<Option<Bounds>, Limit> {
    let (mut within, mut range) = (program.without_objective(), Bounds::FREE);
    if let Some(cutoff) = context.incumbent.exact_cutoff() {
        let mut objective = Vec::new();
        for (column, own) in program.columns.iter().enumerate() {
            if !own.cost.is_zero() {
                objective.push(Term { column, coefficient: own.cost.clone() });
            }
        }
        add_row(&mut within, &objective, at_most(cutoff));
    }
    for side in [Ordering::Less, Ordering::Greater] {
        let sign = side.reverse() as i8;
        for term in terms {
            within.columns[term.column].cost = &term.coefficient * sign;
        }
        context.spend(EXACT_WORK * size_of(&within));
        match (context.settings.solver)(&within, None, context.budget)?.certificate {
            Certificate::Optimal { values, .. } => {
                *range.side_mut(side) = Some(within.cost_of(&values) * sign);
            }
            Certificate::Infeasible { .. } => return Ok(None),
            _ => {}
        }
    }
    Ok(Some(range))
}

impl Knapsack {
    /// With its items, the heaviest first. `None` unless the range is narrow and each term has a least value.
    fn new(terms: &[Term], range: &Bounds, program: &Program) -> Option<(Self, Vec<Item>)> {
        let upper = range.upper.as_ref()?;
        if !is_narrow(&(upper - range.lower.as_ref()?), terms) {
            return None;
        }
        let mut least = Rational::ZERO;
        for term in terms {
            least +=
                program.columns[term.column].bounds.extreme(&term.coefficient, Ordering::Less)?;
        }
        let (room, mut items, mut loss) = (upper - &least, Vec::new(), 0_i64);
        let scale = Rational::from(TOP).checked_div(&room)?;
        let size = |place: usize| terms[place].coefficient.to_f64().abs();
        for place in sorted_by_key(terms.len(), &|place| !size(place).to_bits()) {
            let Term { column, coefficient } = &terms[place];
            let (Bounds { lower, upper }, weight) =
                (&program.columns[*column].bounds, coefficient.abs());
            let mut most = (&room / &weight).floor();
            if let (Some(lower), Some(upper)) = (lower, upper) {
                most = most.min(upper - lower);
            }
            let (is_reversed, most) = (coefficient.is_negative(), most.to_i64()?);
            loss = loss.checked_add(most).filter(|&loss| loss < TOP)?;
            items.push(Item {
                column: *column,
                origin: if is_reversed { upper } else { lower }.clone()?,
                is_reversed,
                weight: (weight.min(room.clone()) * &scale).floor().to_i64()?,
                most: u64::try_from(most).ok()?,
            });
        }
        let mut knapsack = Self { terms: terms.to_vec(), least, scale, loss, window: (0, TOP) };
        knapsack.narrow_to(range);
        Some((knapsack, items))
    }

    fn narrow_to(&mut self, range: &Bounds) {
        let in_words =
            |end: &Option<Rational>| ((end.as_ref()? - &self.least) * &self.scale).floor().to_i64();
        let (lower, upper) =
            (in_words(&range.lower).unwrap_or(0), in_words(&range.upper).unwrap_or(TOP));
        self.window = (self.window.0.max(lower - self.loss), self.window.1.min(upper));
    }

    /// Offers each pair within the window, which narrows with every better solution.
    fn offer_pairs(
        &mut self,
        [first, second]: &[Half; 2],
        program: &Program,
        deadline: u64,
        context: &mut Context,
    ) -> Result<Meeting, Limit> {
        let mut end = second.sums.len();
        for (place, &one) in first.sums.iter().enumerate() {
            if place.is_multiple_of(SUMS_BETWEEN_POLLS) {
                context.budget.poll()?;
            }
            while end > 0 && one.total + second.sums[end - 1].total > self.window.1 {
                end -= 1;
            }
            for &other in second.sums[..end].iter().rev() {
                if one.total + other.total < self.window.0 {
                    break;
                } else if one.total + other.total > self.window.1 {
                    continue;
                }
                context.budget.poll()?;
                let mut values = vec![Rational::ZERO; program.columns.len()];
                first.write(one, &mut values);
                second.write(other, &mut values);
                let improvements = context.incumbent.improvements;
                context.incumbent.offer(values, context.budget)?;
                if context.incumbent.improvements > improvements {
                    context.check_gap()?;
                    let Some(range) = range_of(&self.terms, program, context)? else {
                        return Ok(Meeting::Finished);
                    };
                    self.narrow_to(&range);
                }
                if context.spend(EXACT_WORK) > deadline {
                    return Ok(Meeting::Unfinished);
                }
            }
        }
        Ok(Meeting::Finished)
    }
}

impl Half {
    /// Adds each count of an item to the sums, up to a total of `top`. Tells whether there was room for them all.
    fn add(&mut self, item: Item, top: i64, room: usize, budget: &Budget) -> Result<bool, Limit> {
        let base = item.most + 1;
        let old =
            if self.items.is_empty() { &[Sum { total: 0, digits: 0 }] } else { &self.sums[..] };
        // The new list merges the old one with itself, shifted by one more of the item.
        let (mut sums, mut next_old, mut next_new) = (Vec::<Sum>::new(), 0, 0);
        let is_complete = loop {
            if sums.len().is_multiple_of(SUMS_BETWEEN_POLLS) {
                budget.poll()?;
            }
            while sums.get(next_new).is_some_and(|sum| sum.digits % base == item.most) {
                next_new += 1;
            }
            let shifted = sums.get(next_new).map_or(i64::MAX, |sum| sum.total + item.weight);
            let kept = old.get(next_old).map_or(i64::MAX, |sum| sum.total);
            if kept.min(shifted) > top || sums.len() >= room {
                break kept.min(shifted) > top;
            } else if shifted < kept {
                sums.push(Sum { total: shifted, digits: sums[next_new].digits + 1 });
                next_new += 1;
            } else {
                let digits = old[next_old].digits.checked_mul(base);
                let Some(digits) = digits.filter(|digits| digits.checked_add(base).is_some())
                else {
                    break false;
                };
                sums.push(Sum { total: kept, digits });
                next_old += 1;
            }
        };
        self.sums = sums;
        self.items.push(item);
        Ok(is_complete)
    }

    /// Gives the items' columns the values of a sum.
    fn write(&self, Sum { mut digits, .. }: Sum, values: &mut [Rational]) {
        for item in self.items.iter().rev() {
            let count = (digits % (item.most + 1)) as i64;
            values[item.column] = &item.origin + if item.is_reversed { -count } else { count };
            digits /= item.most + 1;
        }
        assert_eq!(digits, 0, "a sum has one digit for each item");
    }
}
