//! `all_different` and `!=`.
//!
//! A member with few values gets a binary for each (the direct encoding), and a row for each value lets
//! at most one member take it. An integer keeps its binaries for all constraints. Any other pair of
//! members is held apart by a choice between `<` and `>`.
//!
//! The values are those of the ranges that the other rows imply, less those that a fixed member of the
//! same set takes. Every solution keeps to them.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::mem::take;

use super::expander::{AT_MOST_ONE, Distinct, EXACTLY_ZERO, Expander, WholeSum};
use super::expansion::Affine;
use super::implied_bounds::ImpliedBounds;
use super::provenance::Source;
use crate::engine::{Budget, Limit};
use crate::model::{Bounds, Literal, Program};
use crate::number::Rational;

/// A member is encoded if it has at most this many values, or the second number for each member.
const FEW_VALUES: i64 = 32;
const VALUES_PER_MEMBER: i64 = 8;

/// Each value of a sum, with the literal that says that it is taken. A sole value has none.
type Encoding = Vec<(Rational, Option<Literal>)>;

struct Encoder<'a, 'e> {
    expander: &'e mut Expander<'a>,
    ranges: &'e ImpliedBounds,
    of_column: HashMap<usize, Encoding>,
    /// By column: the values that it cannot have.
    excluded: Vec<Vec<Rational>>,
}

impl Expander<'_> {
    /// States all that has been put off in `distinct`. `widened` has the other rows, under the tolerance.
    pub(super) fn enforce_distinct(
        &mut self,
        widened: &Program,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let ranges = &ImpliedBounds::new(&self.expansion.switching, widened, budget)?;
        let sets = take(&mut self.distinct);
        let mut encoder = Encoder {
            expander: self,
            ranges,
            of_column: HashMap::new(),
            excluded: vec![Vec::new(); widened.columns.len()],
        };
        for set in sets.iter().filter(|set| set.conditions.is_empty()) {
            budget.poll()?;
            encoder.exclude_fixed_values(&set.members);
        }
        for set in &sets {
            encoder.enforce(set, budget)?;
        }
        encoder.restate_indicators(widened);
        Ok(())
    }
}

impl Encoder<'_, '_> {
    fn exclude_fixed_values(&mut self, members: &[WholeSum]) {
        let ranges: Vec<Bounds> = members.iter().map(|member| self.range(&member.sum)).collect();
        let taken: Vec<&Rational> = ranges
            .iter()
            .filter(|range| range.is_fixed())
            .filter_map(|range| range.lower.as_ref())
            .collect();
        for (WholeSum { sum, .. }, _) in
            members.iter().zip(&ranges).filter(|(_, range)| !range.is_fixed())
        {
            if let [term] = &sum.terms[..] {
                self.excluded[term.column]
                    .extend(taken.iter().map(|&value| (value - &sum.constant) / &term.coefficient));
            }
        }
    }

    fn enforce(&mut self, set: &Distinct, budget: &Budget) -> Result<(), Limit> {
        let (count, source) = (set.members.len(), Source::derived(set.owner));
        let most = FEW_VALUES.max(VALUES_PER_MEMBER * count as i64);
        // Two sums of several terms are held apart by one binary, which no encoding beats.
        let is_worthwhile = count > 2
            || count == 2
                && set.members.iter().all(|member| {
                    member.sum.terms.len() <= 1 && self.values(member, most).is_some()
                });
        let (mut takers, mut places, mut is_encoded): (Vec<Affine>, _, _) =
            (Vec::new(), HashMap::new(), Vec::new());
        for member in &set.members {
            budget.poll()?;
            let encoding = if is_worthwhile { self.encoding(member, most, source) } else { None };
            is_encoded.push(encoding.is_some());
            for (value, literal) in encoding.into_iter().flatten() {
                let place = *places.entry(value).or_insert(takers.len());
                takers.resize_with(takers.len().max(place + 1), Affine::default);
                match literal {
                    Some(literal) => takers[place].add_literal(literal, &Rational::ONE),
                    None => takers[place].constant += 1,
                }
            }
        }
        // With as many values as members, each value is taken.
        let is_permutation =
            takers.len() == is_encoded.iter().filter(|is_encoded| **is_encoded).count();
        let sides = if is_permutation && set.conditions.is_empty() {
            Bounds::fixed(Rational::ONE)
        } else {
            AT_MOST_ONE
        };
        for count in takers {
            let most = &count.constant
                + count.terms.iter().filter(|term| term.coefficient.is_positive()).count();
            if most > 1 || sides.is_fixed() {
                self.expander.require(count, &sides, &set.conditions, source);
            }
        }
        for (place, one) in set.members.iter().enumerate().filter(|(place, _)| !is_encoded[*place])
        {
            budget.poll()?;
            for (_, other) in set
                .members
                .iter()
                .enumerate()
                .filter(|&(other, _)| other < place || is_encoded[other])
            {
                self.hold_apart(one, other, &set.conditions, source);
            }
        }
        Ok(())
    }

    fn range(&self, sum: &Affine) -> Bounds {
        Bounds {
            lower: self.ranges.furthest(&sum.terms, false),
            upper: self.ranges.furthest(&sum.terms, true),
        }
        .shifted(&sum.constant)
    }

    /// In rising order, if there are some and at most `most`.
    fn values(&self, member: &WholeSum, most: i64) -> Option<Vec<Rational>> {
        let (Bounds { lower, upper }, WholeSum { sum, step }) = (self.range(&member.sum), member);
        if step.is_zero() {
            return Some(vec![sum.constant.clone()]);
        }
        let (first, last) =
            (((lower? - &sum.constant) / step).ceil(), ((upper? - &sum.constant) / step).floor());
        let count = (last - &first + 1_i64).to_i64().filter(|count| (1..=most).contains(count))?;
        Some((0..count).map(|number| (&first + number) * step + &sum.constant).collect())
    }

    fn encoding(&mut self, member: &WholeSum, most: i64, source: Source) -> Option<Encoding> {
        let term = match &member.sum.terms[..] {
            [only] if self.expander.expansion.program.columns[only.column].integer => only,
            _ => return Some(self.encode(&member.sum, self.values(member, most)?, source)),
        };
        if !self.of_column.contains_key(&term.column) {
            let variable = WholeSum { sum: Affine::of_column(term.column), step: Rational::ONE };
            let encoding = match self.values(&variable, most)? {
                values if values == [0, 1] => {
                    let is_one = Literal::on(term.column);
                    vec![(Rational::ZERO, Some(is_one.negated())), (Rational::ONE, Some(is_one))]
                }
                mut values => {
                    let excluded = &self.excluded[term.column];
                    if !values.iter().all(|value| excluded.contains(value)) {
                        values.retain(|value| !excluded.contains(value));
                    }
                    self.encode(&variable.sum, values, source)
                }
            };
            self.of_column.insert(term.column, encoding);
        }
        let moved = |(value, literal): &(Rational, Option<Literal>)| {
            (value * &term.coefficient + &member.sum.constant, *literal)
        };
        Some(self.of_column[&term.column].iter().map(moved).collect())
    }

    fn encode(&mut self, sum: &Affine, mut values: Vec<Rational>, source: Source) -> Encoding {
        if values.len() == 1 {
            if !self.range(sum).is_fixed() {
                self.expander.require(sum.clone(), &Bounds::fixed(values[0].clone()), &[], source);
            }
            return vec![(values.remove(0), None)];
        }
        let (literals, mut link) = (self.expander.add_choice(values.len(), source), sum.clone());
        link.constant -= &values[0];
        for (value, literal) in values.iter().zip(&literals) {
            link.add_literal(*literal, &(&values[0] - value));
        }
        self.expander.require(link, &EXACTLY_ZERO, &[], source);
        values.into_iter().zip(literals.into_iter().map(Some)).collect()
    }

    fn hold_apart(
        &mut self,
        one: &WholeSum,
        other: &WholeSum,
        conditions: &[Literal],
        source: Source,
    ) {
        let difference = WholeSum {
            sum: one.sum.clone().less(&other.sum).merged(),
            step: one.step.clone().joint_step(&other.step),
        };
        let range = self.range(&difference.sum);
        if range.room(&Rational::ZERO).is_negative() {
            return;
        }
        let mut sides = Vec::from(
            [Ordering::Less, Ordering::Greater]
                .map(|side| difference.beyond(&Rational::ZERO, side)),
        );
        sides.retain(|side| !side.intersection(&range).is_empty());
        for (side, case) in
            sides.iter().zip(self.expander.add_cases(sides.len(), conditions, source))
        {
            self.expander.require(difference.sum.clone(), side, &case, source);
        }
    }

    /// An indicator row on one encoded integer also says that one of the values that satisfy it is taken.
    /// That follows from the row, and is far tighter than its big M.
    fn restate_indicators(&mut self, widened: &Program) {
        let (expansion, mut clauses) = (&self.expander.expansion, Vec::new());
        for indicator in &expansion.switching.indicators {
            let [term] = expansion.program.row_terms(indicator.row) else { continue };
            let Some(encoding) =
                self.of_column.get(&term.column).filter(|encoding| encoding.len() > 2)
            else {
                continue;
            };
            let sides = &widened.rows[indicator.row].bounds;
            let satisfying = encoding
                .iter()
                .filter(|(value, _)| !sides.room(&(value * &term.coefficient)).is_negative());
            let literals: Vec<Literal> = satisfying.filter_map(|(_, literal)| *literal).collect();
            clauses.push((
                literals,
                indicator.literals.clone(),
                Source::derived(expansion.sources[indicator.row].owner),
            ));
        }
        for (literals, conditions, source) in clauses {
            self.expander.require_one_of(&literals, &conditions, source);
        }
    }
}
