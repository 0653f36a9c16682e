//! The value of a claim inside the compiler.

use lp_core::__private::{Global, all_of, between, condition_claim};
use lp_core::{Comparison, Variable};

use super::evaluator::Evaluator;
use super::integer::{self, Failure};
use crate::ast::{Comparator, RustStatement};
use crate::linear::{Claim, Indicator, Item, SymbolId};
use crate::token::Extent;

/// Is given each claim of a block, with its place and its label.
type Require<'r, 'e> =
    &'r mut dyn FnMut(&mut Evaluator<'e>, &Claim, Extent, Option<SymbolId>) -> Result<(), Failure>;

impl<'e> Evaluator<'e> {
    pub(super) fn items(
        &mut self,
        items: &[Item],
        require: Require<'_, 'e>,
    ) -> Result<(), Failure> {
        let outer = self.scope.len();
        for item in items {
            match item {
                Item::For(clauses, body) => {
                    self.each(clauses, &mut |evaluator| evaluator.items(body, require))?
                }
                Item::Choice(branches) => {
                    self.in_chosen(branches, |evaluator, body| evaluator.items(body, require))?
                }
                Item::Rust(RustStatement { code, pattern, .. }) if pattern.is_empty() => {
                    return Err(integer::unsupported(code));
                }
                Item::Rust(RustStatement { pattern, value, .. }) => {
                    integer::choose(value, &mut [&pattern[..]].into_iter(), &mut self.scope)?;
                }
                Item::Require(claim, extent, label) => require(self, claim, *extent, *label)?,
            }
        }
        self.scope.truncate(outer);
        Ok(())
    }

    pub(super) fn comparison(&mut self, claim: &Claim) -> Result<Comparison, Failure> {
        Ok(match claim {
            Claim::Compare(difference, operator) => {
                let difference = self.expression(difference)?;
                let closed = match operator.closed() {
                    Comparator::AtMost => difference.at_most(0),
                    Comparator::AtLeast => difference.at_least(0),
                    Comparator::Equal => difference.equal_to(0),
                };
                if operator.is_strict { !closed } else { closed }
            }
            Claim::Ranged { sides: [first, middle, last], operators } => {
                let sides =
                    [self.expression(first)?, self.expression(middle)?, self.expression(last)?];
                between(
                    sides,
                    operators[0].comparator == Comparator::AtLeast,
                    operators.map(|operator| operator.is_strict),
                )
            }
            Claim::Soft(claim, _) => self.comparison(claim)?,
            Claim::Is(indicator) => condition_claim(self.indicator(indicator)?, indicator.is_on),
            Claim::All(parts) | Claim::Any(parts) => {
                let join =
                    if matches!(claim, Claim::All(_)) { Comparison::and } else { Comparison::or };
                let first = self.comparison(&parts[0])?;
                parts[1..]
                    .iter()
                    .try_fold(first, |whole, part| Ok(join(whole, self.comparison(part)?)))?
            }
            Claim::Implies(conditions, consequence) => {
                let consequence = self.comparison(consequence)?;
                conditions.iter().try_rfold(consequence, |whole, condition| {
                    Ok(self.comparison(condition)?.implies(whole))
                })?
            }
            Claim::Equivalent(sides) => {
                self.comparison(&sides[0])?.iff(self.comparison(&sides[1])?)
            }
            Claim::Not(negated) => !self.comparison(negated)?,
            Claim::Global(Global::Sos1, call, _) => Comparison::sos1(self.arguments(call)?),
            Claim::Global(Global::Sos2, call, _) => Comparison::sos2(self.arguments(call)?),
            Claim::Global(_, call, _) => Comparison::all_different(self.arguments(call)?),
            Claim::Block(items) => {
                let mut parts = Vec::new();
                self.items(items, &mut |evaluator, claim, _, _| {
                    evaluator.comparison(claim).map(|part| parts.push(part))
                })?;
                all_of(parts)
            }
        })
    }

    fn indicator(&mut self, indicator: &Indicator) -> Result<Variable, Failure> {
        let column = self.affine(&indicator.variable)?.terms.into_keys().next();
        let variable = column.map(|column| self.output.columns[column].item);
        variable.ok_or((self.statement, "a condition has to be one binary variable".to_owned()))
    }
}
