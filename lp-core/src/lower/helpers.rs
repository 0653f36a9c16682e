//! The helper columns and rows that stand for one function.

use super::checked::{CheckedClaim, Part};
use super::claims::Statement;
use super::error::LowerError;
use super::expander::{EXACTLY_ZERO, Expander, NON_POSITIVE};
use super::expansion::Affine;
use super::functions::{Node, Shape};
use super::provenance::Source;
use crate::engine::Budget;
use crate::model::{Bounds, StandIn};
use crate::number::Rational;

impl Expander<'_> {
    /// A sum of columns that stands for the function. It has no constant, so that a
    /// constraint's row keeps the side that the user wrote.
    ///
    /// Whatever the sum is, it can take the function's true value.
    pub(super) fn define(
        &mut self,
        node: &Node,
        is_tolerant: bool,
        budget: &Budget,
    ) -> Result<Affine, LowerError> {
        if !node.has_rows() {
            // No error of it would cheat anything, so any value in its range will do.
            return Ok(Affine::of_column(self.expansion.add_column(node.range.clone())));
        }
        let mut arguments: Vec<Affine> =
            node.arguments.iter().map(|argument| self.affine(argument).merged()).collect();
        let (value, is_open) = match &node.shape {
            Shape::Abs => (self.abs(node, arguments.swap_remove(0)), false),
            Shape::Max => (self.max(node, arguments), false),
            Shape::Product(binary) => {
                (self.product(node, *binary, arguments.swap_remove(0)), false)
            }
            Shape::Piecewise(line) => {
                (self.piecewise(node, line, arguments.swap_remove(0)), line.has_jump())
            }
            Shape::Truth(claim) => (self.truth(node, claim, budget)?, is_tolerant),
        };
        if is_open {
            let (is_never_under, is_never_over) =
                (node.forbids_under.is_some(), node.forbids_over.is_some());
            self.expansion.stand_ins.insert(
                node.address,
                StandIn { terms: value.terms.clone(), is_never_under, is_never_over },
            );
        }
        Ok(value)
    }

    /// With `e = plus - minus`, their sum is at least `abs(e)`, and equals it if one of them is 0.
    fn abs(&mut self, node: &Node, argument: Affine) -> Affine {
        let [plus, minus] = [argument.clone(), argument.negated()].map(|part| {
            self.expansion.add_selection(Bounds::NON_NEGATIVE, vec![part, Affine::default()], true)
        });
        let mut link = argument;
        link.add_term(plus, -Rational::ONE);
        link.add_term(minus, Rational::ONE);
        self.require(link, &EXACTLY_ZERO, &[], Source::exact(node.owner));
        if let Some(source) = node.forbids_over.map(Source::exact) {
            let is_positive = self.expansion.add_binary();
            self.require(Affine::of_column(minus), &NON_POSITIVE, &[is_positive], source);
            self.require(Affine::of_column(plus), &NON_POSITIVE, &[is_positive.negated()], source);
        }
        let mut value = Affine::of_column(plus);
        value.add_term(minus, Rational::ONE);
        value
    }

    /// The helper is at least every argument, and at most one that binaries choose.
    fn max(&mut self, node: &Node, arguments: Vec<Affine>) -> Affine {
        let column = self.expansion.add_selection(Bounds::FREE, arguments.clone(), true);
        let excess_over = |argument: &Affine| Affine::of_column(column).less(argument);
        if let Some(source) = node.forbids_under.map(Source::exact) {
            for argument in &arguments {
                if argument.terms.is_empty() {
                    let lower = &mut self.expansion.program.columns[column].bounds.lower;
                    *lower = lower.take().max(Some(argument.constant.clone()));
                } else {
                    self.require(excess_over(argument), &Bounds::NON_NEGATIVE, &[], source);
                }
            }
        }
        if let Some(source) = node.forbids_over.map(Source::exact) {
            for (argument, case) in
                arguments.iter().zip(self.add_cases(arguments.len(), &[], source))
            {
                self.require(excess_over(argument), &NON_POSITIVE, &case, source);
            }
        }
        Affine::of_column(column)
    }

    /// The helper is 1 only if the claim holds, and 0 only if it fails, as far as either matters.
    fn truth(
        &mut self,
        node: &Node,
        claim: &CheckedClaim,
        budget: &Budget,
    ) -> Result<Affine, LowerError> {
        if let Part::Is(literal) = claim.parts[claim.whole.part]
            && literal.is_on != claim.whole.is_negated
        {
            return Ok(Affine::of_column(literal.column));
        }
        let holds = self.expansion.add_binary();
        for (owner, is_negated, literal) in
            [(node.forbids_over, false, holds), (node.forbids_under, true, holds.negated())]
        {
            if let Some(owner) = owner {
                self.enforce(
                    claim,
                    (claim.whole.negated_if(is_negated), vec![literal]),
                    Statement { owner, is_rule: false },
                    budget,
                )?;
            }
        }
        Ok(Affine::of_column(holds.column))
    }
}
