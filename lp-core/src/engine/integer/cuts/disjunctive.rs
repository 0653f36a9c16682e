//! Disjunctive scheduling cuts (Applegate and Cook): a job starts after all that come before it.
//!
//! An *arc* says that one signed column is at least a gap beyond another, if a binary is on. Take
//! some columns of which any two are joined by an arc that is on, one way or the other, as jobs on
//! one machine are. Those with an arc to a further column then stand in a line before it. So it is
//! beyond the least of their lower bounds by the sum of their least gaps.

use super::candidate::{Candidate, LpSolution, Source};
use crate::engine::integer::exact_sum::ExactSum;
use crate::engine::integer::formulation::{Cut, coefficient_of};
use crate::engine::integer::propagation::Signed;
use crate::engine::integer::relaxation::INTEGRALITY_TOLERANCE;
use crate::engine::integer::techniques::Technique;
use crate::engine::{Budget, Limit};
use crate::number::Rational;
use crate::order::sorted_by_key;

/// The arcs into one column that are looked at. The work grows with the cube of this.
const MOST_ARCS: usize = 60;

#[derive(Clone)]
struct Arc {
    from: Signed,
    gap: Rational,
    /// The binary, which is on at its greater value. An arc without one is always on.
    indicator: Option<Signed>,
}

/// A column in the line, with the least gap that it leaves to any other there.
#[derive(Clone, Copy)]
struct Member<'a> {
    arc: &'a Arc,
    gap: &'a Rational,
}

/// Returns its work.
pub(super) fn separate(
    point: &LpSolution,
    candidates: &mut Vec<Candidate>,
    budget: &Budget,
) -> Result<u64, Limit> {
    let arcs = find_arcs(point);
    let (mut work, mut sum) = (20 * point.own_rows() as u64, ExactSum::new(arcs.len() / 2));
    for (index, incoming) in arcs.iter().enumerate() {
        if incoming.len() < 2 || incoming.iter().all(|arc| arc.indicator.is_none()) {
            continue;
        }
        budget.poll()?;
        let last = Signed::new(index / 2, index % 2 == 1);
        let promise = |arc: &Arc| 1.0 + arc.gap.to_f64() * share_on(point, arc);
        let (mut line, mut reach) = (Vec::new(), f64::NEG_INFINITY);
        for place in sorted_by_key(incoming.len(), &|place| !promise(&incoming[place]).to_bits())
            .take(MOST_ARCS)
        {
            work += 100 + (line.len() * (30 + 4 * incoming.len())) as u64;
            if let Some(longer) = joined(&line, &incoming[place], &arcs, point) {
                let longer_reach = reach_of(&longer, last, point);
                if longer_reach > reach - INTEGRALITY_TOLERANCE {
                    (line, reach) = (longer, longer_reach);
                }
            }
        }
        if line.len() >= 2
            && reach > point.value_of(last) + INTEGRALITY_TOLERANCE
            && let Some(mut cut) = cut_of(&line, last, point, &mut sum)
        {
            let terms =
                cut.terms.iter().map(|term| (term.column, term.coefficient.to_f64())).collect();
            let rough = (terms, cut.limit.to_f64());
            point.propose(
                Technique::DisjunctiveCuts,
                rough,
                &mut || Source::Cut(std::mem::take(&mut cut)),
                candidates,
            );
        }
    }
    Ok(work)
}

/// The arcs into each signed column; none at all if no row has the form.
fn find_arcs(point: &LpSolution) -> Vec<Vec<Arc>> {
    let mut arcs = Vec::new();
    for row in 0..point.own_rows() {
        let entries = point.floats.rows.get(row);
        let (mut ends, mut binary) = (Vec::new(), None);
        for entry in if entries.len() <= 3 { entries } else { &[] } {
            match point.is_whole[entry.index]
                && point.formulation.is_decision(entry.index)
                && point.ranges[entry.index].width() <= 1.0
            {
                true => binary = Some(entry.index),
                false => ends.push(*entry),
            }
        }
        let [one, other] = ends[..] else { continue };
        if one.value.abs() != other.value.abs() {
            continue;
        }
        let (terms, bounds) = (point.program.row_terms(row), &point.program.rows[row].bounds);
        let scale = coefficient_of(terms, one.index).abs();
        for (sign, side) in [(1, &bounds.upper), (-1, &bounds.lower)] {
            let Some(side) =
                side.as_ref().filter(|_| scale == coefficient_of(terms, other.index).abs())
            else {
                continue;
            };
            let (mut excess, mut indicator) = (-side * sign, None);
            if let Some(column) = binary {
                let weight = coefficient_of(terms, column) * sign;
                let Some(on) = point.origin(column, weight.is_positive()) else { continue };
                indicator = Some(Signed::new(column, weight.is_negative()))
                    .filter(|_| point.ranges[column].width() > 0.0);
                excess += weight * on;
            }
            // With the binary on, the row reads `one + other <= -gap` in signed columns.
            let [one, other] =
                [one, other].map(|end| Signed::new(end.index, (end.value < 0.0) == (sign > 0)));
            if excess.is_positive() {
                let gap = excess / &scale;
                arcs.resize(2 * point.column_count(), Vec::new());
                arcs[other.opposite().index()].push(Arc { from: one, gap: gap.clone(), indicator });
                arcs[one.opposite().index()].push(Arc { from: other, gap, indicator });
            }
        }
    }
    arcs
}

fn share_on(point: &LpSolution, arc: &Arc) -> f64 {
    arc.indicator.map_or(1.0, |indicator| {
        point.measure(indicator.column(), indicator.is_negated()).1.max(0.0)
    })
}

/// The line with one more column, if that cannot overlap any that is in it.
fn joined<'a>(
    line: &[Member<'a>],
    arc: &'a Arc,
    arcs: &'a [Vec<Arc>],
    point: &LpSolution,
) -> Option<Vec<Member<'a>>> {
    let between = |from: Signed, to: Signed| arcs[to.index()].iter().find(|arc| arc.from == from);
    let (mut longer, mut gap) = (Vec::with_capacity(line.len() + 1), &arc.gap);
    for member in line {
        let (ahead, behind) =
            (between(member.arc.from, arc.from), between(arc.from, member.arc.from));
        let is_one_on = match (ahead.map(|arc| arc.indicator), behind.map(|arc| arc.indicator)) {
            (Some(None), _) | (_, Some(None)) => true,
            (Some(Some(one)), Some(Some(other))) => {
                one == other.opposite() || is_either_on(one, other, point)
            }
            _ => false,
        };
        if !is_one_on {
            return None;
        }
        gap = behind.map_or(gap, |behind| gap.min(&behind.gap));
        longer.push(Member {
            gap: ahead.map_or(member.gap, |ahead| member.gap.min(&ahead.gap)),
            ..*member
        });
    }
    longer.push(Member { arc, gap });
    Some(longer)
}

/// Whether a row of just these two binaries fails by far more than any rounding if both are off.
fn is_either_on(one: Signed, other: Signed, point: &LpSolution) -> bool {
    let off = |signed: Signed| point.measure(signed.column(), signed.is_negated()).0;
    point.floats.columns.get(one.column()).iter().any(|occurrence| {
        let &[first, second] = point.floats.rows.get(occurrence.index) else { return false };
        let partner = if first.index == one.column() { second } else { first };
        let parts = [occurrence.value * off(one), partner.value * off(other)];
        let activity = parts[0] + parts[1];
        let excess = (activity - point.floats.sides[occurrence.index].nearest(activity)).abs();
        partner.index == other.column()
            && excess > INTEGRALITY_TOLERANCE * (parts[0].abs() + parts[1].abs())
    })
}

/// How far the line pushes the last column at the point.
fn reach_of(line: &[Member], last: Signed, point: &LpSolution) -> f64 {
    let least =
        |signed: Signed| signed.sign() * point.measure(signed.column(), signed.is_negated()).0;
    let (mut start, mut gaps) = (least(last), 0.0);
    for member in line {
        start = start.min(least(member.arc.from));
        gaps += member.gap.to_f64() * share_on(point, member.arc);
    }
    start + gaps
}

/// `start + Σ gap * on <= last`.
fn cut_of(line: &[Member], last: Signed, point: &LpSolution, sum: &mut ExactSum) -> Option<Cut> {
    let sign = |signed: Signed| if signed.is_negated() { -1 } else { 1 };
    let least =
        |signed: Signed| Some(point.origin(signed.column(), signed.is_negated())? * sign(signed));
    let (mut start, mut limit) = (least(last)?, Rational::ZERO);
    for member in line {
        start = start.min(least(member.arc.from)?);
        limit += member.arc.indicator.map_or(Some(-Rational::ONE), least)? * member.gap;
    }
    sum.add(last.column(), Rational::from(-sign(last)));
    for member in line {
        if let Some(indicator) = member.arc.indicator {
            sum.add(indicator.column(), member.gap * sign(indicator));
        }
    }
    Some(Cut { terms: sum.take_terms(), limit: limit - start })
}
