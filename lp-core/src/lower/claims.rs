//! The rows that make a claim hold. Negations are pushed inwards, down to the comparisons.

use std::cmp::Ordering;

use super::checked::{CheckedClaim, CheckedSum, Part, Signed};
use super::error::LowerError;
use super::expander::{Distinct, EXACTLY_ZERO, Expander, WholeSum};
use super::expansion::Affine;
use super::provenance::{Owner, RowKind, Source};
use crate::engine::Budget;
use crate::model::{Bounds, Global, InvalidModel, Literal};
use crate::number::Rational;

/// More conditions than this are replaced by one binary before several rows take them on, so that
/// the rows grow no faster than the logic.
const MOST_SHARED_CONDITIONS: usize = 16;

const STRICTNESS: &str = "this needs a strict inequality on it: a `<`, `>` or `!=` would have to hold, or a \
    `<=`, `>=` or `==` to fail. No value is nearest to such a side, so use integers, or write the opposite \
    comparison with the gap that you mean, as `x <= 4.99` for `x < 5`";

/// A part of a claim that has to hold whenever all of some conditions do.
type Obligation = (Signed, Vec<Literal>);

/// Whose claim is being stated.
#[derive(Clone, Copy)]
pub(super) struct Statement {
    pub(super) owner: Owner,
    /// It is the constraint itself, and no term within one.
    pub(super) is_rule: bool,
}

impl Expander<'_> {
    pub(super) fn enforce(
        &mut self,
        claim: &CheckedClaim,
        whole: Obligation,
        statement: Statement,
        budget: &Budget,
    ) -> Result<(), LowerError> {
        let (mut stack, logic) = (vec![whole], Source::exact(statement.owner));
        while let Some((signed @ Signed { part, is_negated }, mut conditions)) = stack.pop() {
            budget.poll()?;
            let is_shared = matches!(
                (&claim.parts[part], is_negated),
                (Part::All(_), false) | (Part::Any(_), true) | (Part::Global(..), _)
            );
            if is_shared && conditions.len() > MOST_SHARED_CONDITIONS {
                let all_hold = self.expansion.add_binary();
                self.require_one_of(&[all_hold], &conditions, logic);
                conditions = vec![all_hold];
            }
            match (&claim.parts[part], is_negated) {
                (Part::Compare { sum, sides, number }, _) => {
                    let source =
                        Source { comparison: statement.is_rule.then_some(*number), ..logic };
                    if is_negated {
                        self.enforce_outside(sum, sides, &conditions, source)?;
                    } else {
                        self.enforce_within(
                            sum,
                            sides,
                            &conditions,
                            Source { kind: RowKind::Tolerant, ..source },
                        );
                    }
                }
                (Part::Global(kind, arguments), _) => self.enforce_global(
                    *kind,
                    arguments,
                    is_negated,
                    &conditions,
                    statement.owner,
                    budget,
                )?,
                (Part::All(parts), false) | (Part::Any(parts), true) => {
                    stack.extend(
                        parts
                            .iter()
                            .rev()
                            .map(|part| (part.negated_if(is_negated), conditions.clone())),
                    );
                }
                _ => {
                    let others = alternatives(claim, signed, &mut conditions);
                    let cases = self.add_cases(others.len(), &conditions, logic);
                    stack.extend(others.into_iter().zip(cases).rev());
                }
            }
        }
        Ok(())
    }

    fn enforce_within(
        &mut self,
        form: &CheckedSum,
        sides: &Bounds,
        conditions: &[Literal],
        source: Source,
    ) {
        // A row without sides forbids nothing, so its functions may have no helpers.
        let sum = match *sides == Bounds::FREE {
            true => Affine { terms: form.terms.clone(), constant: Rational::ZERO },
            false => self.affine(form),
        };
        self.require(sum, sides, conditions, source);
    }

    fn enforce_outside(
        &mut self,
        form: &CheckedSum,
        sides: &Bounds,
        conditions: &[Literal],
        source: Source,
    ) -> Result<(), InvalidModel> {
        let logic = Source::exact(source.owner);
        if *sides == Bounds::FREE {
            self.require_one_of(&[], conditions, logic);
            return Ok(());
        }
        let whole = self.whole(form, source.owner, STRICTNESS)?;
        if let Some(value) = sides.lower.as_ref().filter(|_| sides.is_fixed()) {
            let members = self.split_unequal(whole, value);
            self.distinct.push(Distinct {
                members,
                conditions: conditions.to_vec(),
                owner: source.owner,
            });
            return Ok(());
        }
        let ends: Vec<_> = [Ordering::Less, Ordering::Greater]
            .into_iter()
            .filter_map(|side| Some((side, sides.toward(side)?)))
            .collect();
        for ((side, end), conditions) in
            ends.iter().zip(self.add_cases(ends.len(), conditions, logic))
        {
            self.require(whole.sum.clone(), &whole.beyond(end, *side), &conditions, source);
        }
        Ok(())
    }

    /// Two sums that differ just if `whole != value`. Where it has two integers, each gets one.
    fn split_unequal(&self, mut whole: WholeSum, value: &Rational) -> Vec<WholeSum> {
        let mut other = WholeSum {
            sum: Affine { terms: Vec::new(), constant: value.clone() },
            step: Rational::ZERO,
        };
        if let [first, second] = &whole.sum.terms[..]
            && [first, second]
                .iter()
                .all(|term| self.expansion.program.columns[term.column].integer)
        {
            other.sum.add_term(second.column, -&second.coefficient);
            (whole.step, other.step) = (first.coefficient.abs(), second.coefficient.abs());
            whole.sum.terms.pop();
        }
        vec![whole, other]
    }

    fn enforce_global(
        &mut self,
        kind: Global,
        arguments: &[CheckedSum],
        is_negated: bool,
        conditions: &[Literal],
        owner: Owner,
        budget: &Budget,
    ) -> Result<(), LowerError> {
        let (source, mut members) = (Source::exact(owner), Vec::new());
        let need = match (kind, is_negated) {
            (Global::AllDifferent, _) => Some(
                "`all_different` takes only integer variables, as no two values are nearest to each other",
            ),
            (Global::Sos1 | Global::Sos2, true) => Some(STRICTNESS),
            _ => None,
        };
        for argument in arguments {
            members.extend(need.map(|need| self.whole(argument, owner, need)).transpose()?);
        }
        let width = if kind == Global::Sos1 { 1 } else { 2 };
        match (kind, is_negated) {
            (Global::Equivalent, _) => {
                // Two truth values differ just if they add up to 1.
                let mut sum = self.affine(&arguments[0]);
                sum.add(
                    &self.affine(&arguments[1]),
                    &Rational::from(if is_negated { 1 } else { -1 }),
                );
                self.require(sum, &Bounds::fixed(u8::from(is_negated).into()), conditions, source);
            }
            (Global::AllDifferent, false) => {
                self.distinct.push(Distinct { members, conditions: conditions.to_vec(), owner })
            }
            (Global::AllDifferent, true) => {
                let mut cases = self.add_cases(
                    members.len() * members.len().saturating_sub(1) / 2,
                    conditions,
                    source,
                );
                for (place, one) in members.iter().enumerate() {
                    budget.poll()?;
                    for (other, case) in
                        members[..place].iter().zip(cases.split_off(cases.len() - place))
                    {
                        self.require(
                            one.sum.clone().less(&other.sum),
                            &EXACTLY_ZERO,
                            &case,
                            source,
                        );
                    }
                }
            }
            (Global::Sos1 | Global::Sos2, false) => {
                let members: Vec<Affine> =
                    arguments.iter().map(|argument| self.affine(argument).merged()).collect();
                self.enforce_ordered_set(&members, width, conditions, owner);
            }
            (Global::Sos1 | Global::Sos2, true) => {
                self.break_ordered_set(members, width, conditions, owner)
            }
        }
        Ok(())
    }
}

/// The cases of a disjunction, however it is nested, in the order written. A case that is only a
/// literal joins the conditions instead, since the others matter only if it fails.
fn alternatives(claim: &CheckedClaim, whole: Signed, conditions: &mut Vec<Literal>) -> Vec<Signed> {
    let (mut pending, mut others) = (vec![whole], Vec::new());
    while let Some(signed @ Signed { part, is_negated }) = pending.pop() {
        match (&claim.parts[part], is_negated) {
            (Part::Is(literal), _) => {
                conditions.push(if is_negated { *literal } else { literal.negated() })
            }
            (Part::Any(parts), false) | (Part::All(parts), true) => {
                pending.extend(parts.iter().rev().map(|part| part.negated_if(is_negated)))
            }
            _ => others.push(signed),
        }
    }
    others
}
