//! Special ordered sets (Beale and Tomlin, 1970): at most `width` members are not zero, and those are neighbours.

use super::expander::{AT_MOST_ONE, Distinct, EXACTLY_ZERO, Expander, NON_POSITIVE, WholeSum};
use super::expansion::{Affine, Excess, PendingRow};
use super::provenance::{Owner, Source};
use crate::model::{Literal, Term};
use crate::number::Rational;

/// Up to this many members, each inner one gets a binary. A longer set gets one for each bit of a position.
const MOST_INCREMENTAL: usize = 24;

/// The members that are zero when a binary is 1, and those that are when it is 0.
type Dichotomy = [Vec<usize>; 2];

impl Expander<'_> {
    pub(super) fn enforce_ordered_set(
        &mut self,
        members: &[Affine],
        width: usize,
        conditions: &[Literal],
        owner: Owner,
    ) {
        if members.len() <= width {
            return;
        }
        if width == 2
            && let Some(excess) = self.common_limit(members)
        {
            return self.enforce_by_dichotomies(members, &excess, conditions, owner);
        }
        let source = Source::exact(owner);
        let binaries: Option<Vec<Literal>> =
            members.iter().map(|member| self.as_binary(member)).collect();
        if let (1, Some(binaries)) = (width, binaries) {
            return self.require(Affine::count_of(&binaries), &AT_MOST_ONE, conditions, source);
        }
        // One window of `width` neighbours is chosen, and a member is zero unless it lies in that.
        let windows = self.add_choice(members.len() + 1 - width, source);
        for (place, member) in members.iter().enumerate() {
            let around = &windows[(place + 1).saturating_sub(width)..windows.len().min(place + 1)];
            if around.len() < windows.len() {
                let mut outside = conditions.to_vec();
                outside.extend(around.iter().map(|window| window.negated()));
                self.require_zero(member, &outside, source);
            }
        }
    }

    fn as_binary(&self, member: &Affine) -> Option<Literal> {
        match &member.terms[..] {
            [only]
                if member.constant.is_zero()
                    && self.expansion.program.columns[only.column].is_binary() =>
            {
                Some(Literal::on(only.column))
            }
            _ => None,
        }
    }

    fn is_non_negative(&self, term: &Term) -> bool {
        term.coefficient.is_positive()
            && self.expansion.program.columns[term.column]
                .bounds
                .lower
                .as_ref()
                .is_some_and(|lower| *lower >= 0)
    }

    fn require_zero(&mut self, member: &Affine, conditions: &[Literal], source: Source) {
        let is_non_negative =
            member.constant.is_zero() && member.terms.iter().all(|term| self.is_non_negative(term));
        let sides = if is_non_negative { NON_POSITIVE } else { EXACTLY_ZERO };
        self.require(member.clone(), &sides, conditions, source);
    }

    /// If the members are distinct non-negative variables that one row limits together, as that of
    /// convex weights does: the limit on the sum of any of them.
    fn common_limit(&mut self, members: &[Affine]) -> Option<Excess> {
        let mut columns = Vec::with_capacity(members.len());
        for member in members {
            match &member.terms[..] {
                [only] if member.constant.is_zero() && self.is_non_negative(only) => {
                    columns.push(Term { column: only.column, coefficient: Rational::ONE })
                }
                _ => return None,
            }
        }
        let columns = Term::merged(columns);
        self.index_packing_rows();
        let rows_of =
            |term: &Term| self.packing_rows.get(term.column).map_or(&[][..], Vec::as_slice);
        let holds_all =
            |row: &&usize| columns.iter().all(|term| rows_of(term).binary_search(row).is_ok());
        let program = &self.content.program;
        let limits = rows_of(&columns[0]).iter().filter(holds_all).filter_map(|&row| {
            let factor = Rational::ONE
                / program.row_terms(row).iter().map(|term| &term.coefficient).min()?;
            Some((program.rows[row].bounds.upper.as_ref()? * &factor, row, factor))
        });
        let (_, row, factor) = limits.min().filter(|_| columns.len() == members.len())?;
        Some(Excess::WithinRow { row, factor })
    }

    /// Lists the hard rows that have an upper side and only non-negative terms.
    fn index_packing_rows(&mut self) {
        let program = &self.content.program;
        if !self.packing_rows.is_empty() {
            return;
        }
        self.packing_rows.resize(program.columns.len(), Vec::new());
        for row in 0..program.rows.len() {
            let terms = program.row_terms(row);
            if program.rows[row].bounds.upper.is_some()
                && self.content.weight(row).is_none()
                && terms.iter().all(|term| self.is_non_negative(term))
            {
                terms.iter().for_each(|term| self.packing_rows[term.column].push(row));
            }
        }
    }

    /// Any two members that are not neighbours lie on opposite sides of some dichotomy, and no two
    /// neighbours do. For convex weights the relaxation is then the convex hull (Vielma and Nemhauser, 2011).
    fn enforce_by_dichotomies(
        &mut self,
        members: &[Affine],
        excess: &Excess,
        conditions: &[Literal],
        owner: Owner,
    ) {
        let count = members.len();
        for sides in
            if count <= MOST_INCREMENTAL { by_position(count) } else { by_gray_code(count) }
        {
            let binary = self.expansion.add_binary();
            for (places, literal) in sides.into_iter().zip([binary, binary.negated()]) {
                let mut sum = Affine::default();
                for place in places {
                    sum.add_term(members[place].terms[0].column, Rational::ONE);
                }
                let row = PendingRow::new(
                    sum,
                    &NON_POSITIVE,
                    &[conditions, &[literal]].concat(),
                    Source::exact(owner),
                );
                self.pending_rows.push(PendingRow { excess: Some(excess.clone()), ..row });
            }
        }
    }

    /// Two members that are at least `width` apart are not zero.
    pub(super) fn break_ordered_set(
        &mut self,
        members: Vec<WholeSum>,
        width: usize,
        conditions: &[Literal],
        owner: Owner,
    ) {
        let (source, mut non_zero) = (Source::exact(owner), Vec::new());
        for member in members {
            let (binary, zero) = (
                self.expansion.add_binary(),
                WholeSum { sum: Affine::default(), step: Rational::ZERO },
            );
            self.distinct.push(Distinct {
                members: vec![member, zero],
                conditions: vec![binary],
                owner,
            });
            non_zero.push(binary);
        }
        for (first, case) in self
            .add_cases(non_zero.len().saturating_sub(width), conditions, source)
            .iter()
            .enumerate()
        {
            self.require_one_of(&non_zero[first..=first], case, source);
            self.require_one_of(&non_zero[first + width..], case, source);
        }
    }
}

/// For each inner member, those before it and those after it.
fn by_position(count: usize) -> Vec<Dichotomy> {
    (1..count - 1).map(|inner| [(0..inner).collect(), (inner + 1..count).collect()]).collect()
}

/// The segments between members are numbered so that neighbours differ in one bit. For each bit, a
/// member is zero if the bit of the chosen segment is that of neither segment beside it.
fn by_gray_code(count: usize) -> Vec<Dichotomy> {
    let (code, last) = (|segment: usize| segment ^ (segment >> 1), count - 2);
    let mut dichotomies = Vec::new();
    for bit in 0..=last.ilog2() {
        let mut sides = Dichotomy::default();
        for place in 0..count {
            let [before, after] =
                [place.saturating_sub(1), place.min(last)].map(|segment| code(segment) >> bit & 1);
            if before == after {
                sides[before].push(place);
            }
        }
        dichotomies.push(sides);
    }
    dichotomies
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dichotomies_part_just_the_members_that_are_not_neighbours() {
        for count in 3..40 {
            for dichotomies in [by_position(count), by_gray_code(count)] {
                for (one, other) in
                    (0..count).flat_map(|one| (0..one).map(move |other| (one, other)))
                {
                    let parts = |sides: &Dichotomy| {
                        sides.iter().all(|side| side.contains(&one) || side.contains(&other))
                    };
                    assert_eq!(
                        dichotomies.iter().any(parts),
                        one > other + 1,
                        "{one} and {other} of {count}"
                    );
                }
            }
        }
    }
}
