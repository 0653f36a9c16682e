//! The product of a binary and a sum. With its big Ms, it is McCormick's envelope (1976), which is exact for a binary.

use std::collections::HashMap;

use super::checked::{CheckedClaim, CheckedSum};
use super::expander::{Expander, NON_POSITIVE, SharedProduct};
use super::expansion::{Affine, Excess, PendingRow};
use super::functions::{Node, Shape};
use super::provenance::{Owner, Source};
use crate::model::{Bounds, Content, Literal, Sense, Term};
use crate::number::Rational;

impl Expander<'_> {
    pub(super) fn product(&mut self, node: &Node, binary: usize, factor: Affine) -> Affine {
        let (mut value, mut terms) = (Affine::default(), factor.terms);
        value.add_term(binary, factor.constant);
        // A binary times itself is itself.
        value.terms.extend(terms.extract_if(.., |term| term.column == binary));
        let forbidders = [node.forbids_under, node.forbids_over];
        match &terms[..] {
            [] => {}
            [only] => {
                let [under, over] = forbidders;
                let forbidders =
                    if only.coefficient.is_positive() { [under, over] } else { [over, under] };
                value.add_term(
                    self.shared_product(binary, only.column, forbidders, node.owner),
                    only.coefficient.clone(),
                );
            }
            _ => {
                let factor = Affine { terms, constant: Rational::ZERO };
                let mut product = self.add_product(&factor);
                self.tie_product(&mut product, binary, &factor, forbidders);
                value.add_term(product.column, Rational::ONE);
            }
        }
        value
    }

    fn shared_product(
        &mut self,
        binary: usize,
        column: usize,
        forbidders: [Option<Owner>; 2],
        owner: Owner,
    ) -> usize {
        let factor = Affine::of_column(column);
        let mut product = match self.products.get(&(binary, column)) {
            Some(product) => *product,
            None if self.idle_when_off.get(&column) == Some(&binary) => {
                self.require(
                    factor.clone(),
                    &NON_POSITIVE,
                    &[Literal::on(binary).negated()],
                    Source::derived(owner),
                );
                SharedProduct { column, has_rows: [true; 2] }
            }
            None => self.add_product(&factor),
        };
        self.tie_product(&mut product, binary, &factor, forbidders);
        self.products.insert((binary, column), product);
        product.column
    }

    fn add_product(&mut self, factor: &Affine) -> SharedProduct {
        let column = self.expansion.add_selection(
            Bounds::FREE,
            vec![factor.clone(), Affine::default()],
            false,
        );
        SharedProduct { column, has_rows: [false; 2] }
    }

    /// Adds the rows that are still missing against a helper that is too small, and too large.
    fn tie_product(
        &mut self,
        product: &mut SharedProduct,
        binary: usize,
        factor: &Affine,
        forbidders: [Option<Owner>; 2],
    ) {
        let (is_on, helper) = (Literal::on(binary), Affine::of_column(product.column));
        for (side, sign) in [(0, -Rational::ONE), (1, Rational::ONE)] {
            let Some(owner) = forbidders[side].filter(|_| !product.has_rows[side]) else {
                continue;
            };
            product.has_rows[side] = true;
            // While one of the two rows is off, the helper has the value that the other gives it.
            for (literal, target, when_off) in [
                (is_on, factor.clone(), factor.negated()),
                (is_on.negated(), Affine::default(), factor.clone()),
            ] {
                let (mut error, mut excess) = (Affine::default(), Affine::default());
                error.add(&helper.clone().less(&target), &sign);
                excess.add(&when_off, &sign);
                let row = PendingRow::new(error, &NON_POSITIVE, &[literal], Source::exact(owner));
                self.pending_rows.push(PendingRow { excess: Some(Excess::Equals(excess)), ..row });
            }
        }
    }
}

/// The continuous variables from 0 upwards that nothing needs to be positive but their product with one
/// binary, each with that binary.
///
/// Lowering such a variable to 0 while its binary is off harms no constraint and no objective, so some
/// optimum does. The variable then is its own product, as in a fixed charge written by hand.
pub(super) fn idle_when_off(
    content: &Content,
    nodes: &[Node],
    rules: &[CheckedClaim],
    objectives: &[(Sense, CheckedSum)],
) -> HashMap<usize, usize> {
    let (program, mut binary_of, mut other_uses) = (&content.program, HashMap::new(), Vec::new());
    for node in nodes.iter().filter(|node| node.has_rows()) {
        match (&node.shape, node.arguments.first().and_then(CheckedSum::sole_term)) {
            (Shape::Product(binary), Some(term))
                if *binary_of.entry(term.column).or_insert(*binary) == *binary => {}
            _ => other_uses.extend(node.sums()),
        }
    }
    if binary_of.is_empty() {
        return binary_of;
    }
    binary_of.retain(|&column, _| {
        let declared = &program.columns[column];
        !declared.integer
            && declared.bounds.lower == Some(Rational::ZERO)
            && !program.sense.minimizing(&declared.cost).is_negative()
    });
    let mut drop_if = |terms: &[Term], is_needed: &dyn Fn(&Rational) -> bool| {
        for term in terms.iter().filter(|term| is_needed(&term.coefficient)) {
            binary_of.remove(&term.column);
        }
    };
    for sum in other_uses.into_iter().chain(rules.iter().flat_map(CheckedClaim::sums)) {
        drop_if(&sum.terms, &|_| true);
    }
    for (sense, sum) in objectives {
        drop_if(&sum.terms, &|cost| sense.minimizing(cost).is_negative());
    }
    for (index, row) in program.rows.iter().enumerate() {
        drop_if(program.row_terms(index), &|coefficient| {
            row.bounds.toward(coefficient.sign().reverse()).is_some()
        });
    }
    binary_of
}
